//! Each pass against the plain machine: alone, and left out of the whole list.

use std::num::NonZeroU64;

use fastrand::Rng;

use super::{ARITHMETIC_PASSES, BITWISE_PASSES, Pass, with_passes};
use crate::engine::{self, Engine, RunOptions};
use crate::{CellWidth, Language, ParseOptions, Source};

#[path = "../../tests/suite/common/random.rs"]
mod random;

fn check_passes(passes: &[Pass], generate: impl Fn(&mut Rng) -> (String, Language, CellWidth)) {
    let mut lists = vec![Vec::new()];
    for index in 0..passes.len() {
        lists.push(vec![passes[index]]);
        lists.push([&passes[..index], &passes[index + 1..]].concat());
    }
    let mut checked = 0;
    for seed in 0..400 {
        let rng = &mut Rng::with_seed(seed);
        let ((text, language, cell_width), input) = (generate(rng), random::input(rng));
        let source = Source::new("test", text.as_str()).unwrap();
        let program =
            crate::parse(&source, language, &ParseOptions { cell_width, ..Default::default() })
                .unwrap();
        let mut options = RunOptions {
            tape_limit: NonZeroU64::new(2000),
            max_steps: Some(100_000),
            ..Default::default()
        };
        let mut expected = Vec::new();
        if crate::run(&program, &options, &input[..], &mut expected).is_err() {
            continue;
        }
        checked += 1;
        for (number, list) in lists.iter().enumerate() {
            let code = with_passes(
                &program,
                &program.commands,
                program.tape_limit(options.tape_limit),
                list,
            )
            .unwrap();
            for engine in [Engine::Interpreter, Engine::Auto] {
                options.engine = engine;
                let mut output = Vec::new();
                engine::execute(&code, &options, &mut &input[..], &mut output).unwrap();
                assert_eq!(output, expected, "list {number} on {engine:?}, seed {seed}");
            }
        }
    }
    assert!(checked > 150, "only {checked} programs ended");
}

#[test]
fn each_pass_keeps_the_meaning_of_brainfuck() {
    let widths = [CellWidth::Bits8, CellWidth::Bits8, CellWidth::Bits16, CellWidth::Bits32];
    check_passes(&ARITHMETIC_PASSES, |rng| {
        (random::brainfuck(rng), Language::Brainfuck, widths[rng.usize(..4)])
    });
}

#[test]
fn each_pass_keeps_the_meaning_of_kaolang() {
    check_passes(&BITWISE_PASSES, |rng| {
        (random::kaomoji(&random::kaolang(rng)), Language::KaoLang, CellWidth::Bits8)
    });
}
