//! Any text as C: a printable diagnostic, or a program on which the engines agree. Never a panic.
#![no_main]

use kaotrans::{Engine, Error, Language, Program, RunOptions, Source, Target};

const STEPS: u64 = 1_000_000;

fn outcome(program: &Program, options: &RunOptions) -> (Vec<u8>, String) {
    let mut output = Vec::new();
    let result = kaotrans::run(program, options, &b"12 ab\n"[..], &mut output);
    (output, result.err().map(|error| error.to_string()).unwrap_or_default())
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let source = Source::new("fuzz.c", data).unwrap();
    match kaotrans::parse(&source, Language::C, &Default::default()) {
        Ok(program) => {
            kaotrans::translate(&program, Target::Brainfuck, &Default::default(), std::io::sink())
                .unwrap();
            let mut options = RunOptions::default();
            options.max_steps = Some(STEPS);
            let expected = outcome(&program, &options);
            if !expected.1.contains("step limit") {
                for engine in [Engine::Auto, Engine::Interpreter] {
                    (options.engine, options.max_steps) = (engine, None);
                    assert_eq!(outcome(&program, &options), expected);
                }
            }
        }
        Err(Error::Invalid(diagnostics)) => {
            let text = diagnostics[0].render(false);
            assert!(!text.contains(|character: char| character.is_control() && character != '\n'));
        }
        Err(other) => panic!("{other}"),
    }
});
