//! The margin, tested where it matters: at both ends of a tape that lies between guard pages.

mod fence;
mod first_values;
mod generated;
mod generations;
mod structured;
mod tiers;
mod wasm;
mod words;

use std::num::NonZeroU64;
use std::os::unix::process::ExitStatusExt;
use std::process::Command;

use fastrand::Rng;

use super::{Engine, RunOptions, execute};
use crate::ir::{Margin, Side};
use crate::optimize::optimize;
use crate::{CellWidth, Error, Language, ParseOptions, Source, random};

fn run_fenced(
    text: &str,
    width: CellWidth,
    limit: u64,
    input: &[u8],
    shrink: impl Fn(&mut Margin),
) -> crate::Result<()> {
    let options = ParseOptions { cell_width: width, ..Default::default() };
    let program = crate::parse(&Source::new("test", text)?, Language::Brainfuck, &options)?;
    let mut code = optimize(&program, program.tape_limit(NonZeroU64::new(limit)))?;
    shrink(&mut code.margin);
    let run = |side, engine| {
        let options = RunOptions { engine, ..Default::default() };
        fence::with(side, || {
            execute(&code, &options, (&mut &input[..], &mut std::io::sink()), None)
        })
    };
    let sides = [Side::Left, Side::Right].map(|side| run(side, Engine::Auto));
    sides.into_iter().fold(run(Side::Left, Engine::Interpreter), Result::and)
}

fn mirrored(text: &str) -> String {
    text.replace('<', "x").replace('>', "<").replace('x', ">")
}

#[test]
fn no_program_touches_a_guard_page() {
    let mut checked = 0;
    for seed in 0..600 {
        let rng = &mut Rng::with_seed(seed);
        let width = [CellWidth::Bits8, CellWidth::Bits16, CellWidth::Bits32][rng.usize(..3)];
        let text = format!("+[{}{}[-]+]", random::brainfuck(rng), ">".repeat(rng.usize(1..20)));
        let (text, input) = (if rng.bool() { mirrored(&text) } else { text }, random::input(rng));
        let parsing = ParseOptions { cell_width: width, ..Default::default() };
        let program = crate::parse(
            &Source::new("test", text.as_str()).unwrap(),
            Language::Brainfuck,
            &parsing,
        )
        .unwrap();
        let options = RunOptions {
            tape_limit: NonZeroU64::new(1000),
            max_steps: Some(300_000),
            ..Default::default()
        };
        if let Err(Error::TapeLimit(_)) =
            crate::run(&program, &options, &input[..], std::io::sink())
        {
            let outcome = run_fenced(&text, width, rng.u64(30..100), &input, |_| {});
            assert!(matches!(outcome, Err(Error::TapeLimit(_))), "{text}");
            checked += 1;
        }
    }
    assert!(checked > 150, "only {checked} programs ran away");
}

/// For each term of the margin, a program that needs nearly all of it.
fn witness(term: &str) -> String {
    let (right, left) = (">".repeat(200), "<".repeat(200));
    match term {
        "drift" => format!(",[>]{}+.", ",[>>>[-]]".repeat(1000)),
        // Fills the cells on both sides of a pointer at the end, and walks over them from the left.
        "offsets" => format!(
            ",[>,]{left}{}+{left}{left}[{right}{right}<+{left}{left}>>>]<.",
            "+>".repeat(400)
        ),
        _ => format!(",[>]+[-{right}+]."),
    }
}

fn run_witness(term: &str, is_mirrored: bool, shrinks: bool) {
    let text = if is_mirrored { mirrored(&witness(term)) } else { witness(term) };
    let input = if term == "offsets" {
        [&[1; 500][..], &[0]].concat()
    } else {
        [&[0][..], &[1; 1000]].concat()
    };
    let outcome = run_fenced(&text, CellWidth::Bits8, 301, &input, |margin| {
        let term = match term {
            "drift" => &mut margin.drift,
            "offsets" => &mut margin.offsets,
            _ => &mut margin.look_ahead,
        };
        *term -= if shrinks { *term * 2 / 5 } else { 0 };
    });
    assert!(matches!(outcome, Ok(()) | Err(Error::TapeLimit(_))));
}

#[test]
fn shrinking_any_term_of_the_margin_is_caught() {
    const NAME: &str = "engine::tests::shrinking_any_term_of_the_margin_is_caught";
    if let Ok(case) = std::env::var("KAOTRANS_SHRINK") {
        return run_witness(case.trim_end_matches('<'), case.ends_with('<'), true);
    }
    // The interpreter panics instead, and under an emulator a test cannot start itself.
    let can_crash = Engine::Jit.is_available() && cfg!(target_arch = "x86_64");
    for term in ["drift", "offsets", "look_ahead"] {
        for way in ["", "<"] {
            run_witness(term, way == "<", false);
            if can_crash {
                let mut child = Command::new("sh");
                child
                    .args(["-c", "ulimit -c 0; exec \"$@\"", "sh"])
                    .arg(std::env::current_exe().unwrap());
                let child =
                    child.args(["--exact", NAME]).env("KAOTRANS_SHRINK", format!("{term}{way}"));
                assert_eq!(
                    child.output().unwrap().status.signal(),
                    Some(libc::SIGSEGV),
                    "{term}{way}"
                );
            }
        }
    }
}
