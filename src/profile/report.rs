//! Samples as tables.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::fmt::Write;

use super::sampler::{Counts, Samples};
use crate::ast::Program;
use crate::compile::backend::Build;
use crate::engine::Beacon;
use crate::ir::{Code, Op};
use crate::optimize::origins::{self, Origin};

const MOST_ROWS: usize = 12;
/// With fewer, the shares are mostly chance.
const FEWEST_TELLING: u64 = 100;

fn total(counts: &Counts) -> u64 {
    counts.values().sum()
}

fn share(count: u64, counts: &Counts) -> String {
    format!("{:5.1}%", 100.0 * count as f64 / total(counts).max(1) as f64)
}

fn summary(samples: &Samples) -> String {
    let busy = total(&samples.places);
    let seconds = |count: u64| {
        samples.time.as_secs_f64() * count as f64 / (busy + samples.waits).max(1) as f64
    };
    let mut text = format!("profile: {:.2} s of work in {busy} samples", seconds(busy));
    if seconds(samples.waits) >= 0.005 {
        _ = write!(text, ", and {:.2} s of waiting for input or output", seconds(samples.waits));
    }
    if busy < FEWEST_TELLING {
        text += "; a longer run would tell more";
    }
    text + "\n"
}

/// `name` says what row a place counts for.
fn table(heading: &str, counts: &Counts, name: impl Fn(usize) -> String, nowhere: &str) -> String {
    let mut rows: BTreeMap<String, u64> = BTreeMap::new();
    for (&place, count) in counts {
        let name = if place == Beacon::NOWHERE { nowhere.to_owned() } else { name(place as usize) };
        *rows.entry(name).or_default() += count;
    }
    let mut rows: Vec<(String, u64)> = rows.into_iter().collect();
    rows.sort_by_key(|&(_, count)| Reverse(count));
    let others = rows.split_off(rows.len().min(MOST_ROWS));
    if !others.is_empty() {
        rows.push((
            format!("{} others", others.len()),
            others.iter().map(|(_, count)| count).sum(),
        ));
    }
    let mut text = format!("\n  time  {heading}\n");
    for (name, count) in rows {
        _ = writeln!(text, "{}  {name}", share(count, counts));
    }
    text
}

const NOT_WORD_CODE: &str = "the start, and any code that is not recognized";

pub(super) fn of_build(samples: &Samples, build: &Build) -> String {
    let line = |case: usize| build.line_at(build.sites.of_cases[case].at);
    let function = |case: usize| build.author_of(case);
    let (own, name): (&str, &dyn Fn(usize) -> String) =
        if build.sources.is_empty() { ("function", &function) } else { ("line", &line) };
    let heading = format!("{own}, with its calls of the library");
    summary(samples)
        + &table("function", &samples.places, function, NOT_WORD_CODE)
        + &table(&heading, &samples.own_places, name, NOT_WORD_CODE)
}

fn position(program: &Program, origin: &Origin) -> String {
    match program.annotations.position_of(origin.start) {
        Some(position) => position.to_string(),
        None => format!("command {}", origin.start),
    }
}

pub(super) fn of_cases(samples: &Samples, program: &Program, origins: &[Origin]) -> String {
    let name = |case: usize| format!("{case} at {}", position(program, &origins[case]));
    summary(samples) + &table("case of compiled C", &samples.places, name, NOT_WORD_CODE)
}

pub(super) fn of_loops(samples: &Samples, program: &Program, code: &Code) -> String {
    let origins = origins::of_code(program, code);
    let with_inner = with_inner_loops(&samples.places, &code.ops);
    let name = |op: usize| {
        let all = share(with_inner[&(op as u32)], &samples.places);
        format!("{} ({} with its inner loops)", position(program, &origins[op]), all.trim_start())
    };
    summary(samples) + &table("loop", &samples.places, name, "outside all loops")
}

fn with_inner_loops(counts: &Counts, ops: &[Op]) -> Counts {
    let mut sums = Counts::default();
    let mut open_blocks = Vec::new();
    let mut so_far = 0;
    for (index, op) in (0..).zip(ops) {
        if let Op::If(_) | Op::Loop { .. } = op {
            open_blocks.push((index, so_far));
        } else if let Some((start, before)) = open_blocks.pop_if(|_| *op == Op::End) {
            sums.insert(start, so_far - before);
        }
        so_far += counts.get(&index).unwrap_or(&0);
    }
    sums
}
