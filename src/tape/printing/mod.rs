//! Bytes to a short program that prints them, and never goes left of its first cell.
//!
//! A *prelude* gives a row of cells values near those of the text. Then a [`beam`] search chooses for
//! each byte which cell is to be changed to it.

mod beam;
mod multiplying;
mod nest;
mod two_cells;
mod wrapping;

use std::cmp::Reverse;
use std::collections::TryReserveError;

use super::Dialect;
use super::constants::Routes;
use crate::ast::Command;
use crate::base::order::OrderBy;
use beam::{Distances, MOST_CELLS, Row};

/// How long a search may take.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Effort {
    /// Hundredths of a second, for a compiler. Its Brainfuck is right with cells of any width that wrap.
    Brief = 1,
    /// About a second.
    Full = 40,
}

/// Preludes are compared on so many bytes of a text.
const SAMPLE_BYTES: usize = 1500;

struct Prelude {
    commands: Vec<Command>,
    row: Row,
}

/// The same text always gives the same program.
struct Dice(u64);

impl Dice {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (((self.0 >> 32) * bound as u64) >> 32) as usize
    }

    fn within(&mut self, most: i32) -> i32 {
        self.below(2 * most as usize + 1) as i32 - most
    }
}

fn run_of([down, up]: [Command; 2], amount: i32) -> impl Iterator<Item = Command> {
    std::iter::repeat_n(if amount < 0 { down } else { up }, amount.unsigned_abs() as usize)
}

fn moves(distance: i32) -> impl Iterator<Item = Command> {
    run_of([Command::Left, Command::Right], distance)
}

fn additions(amount: i32) -> impl Iterator<Item = Command> {
    run_of([Command::Decrement, Command::Increment], amount)
}

/// Stretches from all over a long text.
fn sample(text: &[u8]) -> Vec<u8> {
    const STRETCH: usize = 100;
    let stride = text.len().div_ceil(SAMPLE_BYTES).max(1);
    text.chunks(STRETCH).step_by(stride).flatten().copied().collect()
}

/// For KaoLang, whose cells are set one by one: the commonest bytes, with the very commonest in the middle.
fn rows_of_common_bytes(text: &[u8], routes: &mut Routes) -> Vec<Prelude> {
    let mut counts = [0usize; 256];
    text.iter().for_each(|&byte| counts[usize::from(byte)] += 1);
    let mut common: Vec<u8> = (0..=u8::MAX).filter(|&byte| counts[usize::from(byte)] > 0).collect();
    common.order_by(|&byte| Reverse(counts[usize::from(byte)]));
    let prelude = |length: usize| {
        let chosen = common[..length].iter().copied();
        let values: Vec<u8> =
            chosen.clone().step_by(2).rev().chain(chosen.skip(1).step_by(2)).collect();
        let mut commands = Vec::new();
        for (index, &value) in values.iter().enumerate() {
            commands.extend(
                moves(i32::from(index > 0)).chain(routes.between(Some(0), value).iter().copied()),
            );
        }
        Prelude { commands, row: Row::new(&values, length - 1) }
    };
    (1..=common.len().min(MOST_CELLS)).map(prelude).collect()
}

/// Tries all with a narrow beam, and ever fewer with ever wider ones.
fn best(
    mut preludes: Vec<Prelude>,
    text: &[u8],
    sample: &[u8],
    distances: &Distances,
    effort: Effort,
) -> Prelude {
    let work = 20_000 * effort as usize;
    while preludes.len() > 1 {
        let width = (work / preludes.len() / sample.len()).clamp(1, 200);
        let cost = |prelude: &Prelude| {
            let (_, cost) = beam::search(prelude.row, sample, distances, width);
            prelude.commands.len() as u64 + cost as u64 * text.len() as u64 / sample.len() as u64
        };
        let mut costed: Vec<(u64, Prelude)> =
            preludes.into_iter().map(|it| (cost(&it), it)).collect();
        costed.order_by(|&(cost, _)| cost);
        costed.truncate(costed.len().div_ceil(5));
        preludes = costed.into_iter().map(|(_, prelude)| prelude).collect();
    }
    preludes.remove(0)
}

/// It ends on any cell, and may leave KaoLang's register full.
pub(crate) fn printing(
    text: &[u8],
    dialect: Dialect,
    effort: Effort,
) -> Result<Vec<Command>, TryReserveError> {
    /// The beam keeps its history for so many bytes.
    const PIECE: usize = 1 << 14;
    if text.is_empty() {
        return Ok(Vec::new());
    }
    let (mut routes, sample) = (Routes::new(), sample(text));
    let (distances, preludes) = match dialect {
        Dialect::Counting => {
            let distances = Distances::new(
                |_| true,
                |from, to| to.wrapping_sub(from).cast_signed().unsigned_abs(),
            );
            let mut preludes = multiplying::preludes(&sample, text.len(), &distances, effort);
            preludes.extend(wrapping::preludes(text, &distances, effort));
            (distances, preludes)
        }
        Dialect::Bitwise => {
            let mut is_used = [false; 256];
            text.iter().for_each(|&byte| is_used[usize::from(byte)] = true);
            let distances = Distances::new(
                |from| is_used[usize::from(from)],
                |from, to| routes.between(Some(from), to).len() as u8,
            );
            (distances, rows_of_common_bytes(text, &mut routes))
        }
    };
    let Prelude { mut commands, mut row } = best(preludes, text, &sample, &distances, effort);
    let width = (60_000 * effort as usize / text.len())
        .clamp(if effort == Effort::Full { 12 } else { 1 }, 50 * effort as usize);
    for piece in text.chunks(PIECE) {
        let (cells, _) = beam::search(row, piece, &distances, width);
        for (cell, &byte) in cells.into_iter().zip(piece) {
            let (held, mut step) =
                (row.value(cell), Vec::from_iter(moves(i32::from(cell) - i32::from(row.pointer))));
            match dialect {
                Dialect::Counting => {
                    step.extend(additions(byte.wrapping_sub(held).cast_signed().into()))
                }
                Dialect::Bitwise => step.extend(routes.between(Some(held), byte)),
            }
            step.push(Command::Write);
            commands.try_reserve(step.len())?;
            commands.extend(step);
            row = row.after(cell, byte);
        }
    }
    let other = (dialect == Dialect::Bitwise).then(|| two_cells::printing(text, effort)).flatten();
    Ok(other.filter(|other| other.len() <= commands.len()).unwrap_or(commands))
}
