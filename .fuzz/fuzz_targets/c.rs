//! Any text as C: a program or a printable diagnostic, and never a panic.
#![no_main]

use kaotrans::{Error, Language, Source, Target};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let source = Source::new("fuzz.c", data).unwrap();
    match kaotrans::parse(&source, Language::C, &Default::default()) {
        Ok(program) => {
            kaotrans::translate(&program, Target::Brainfuck, &Default::default(), std::io::sink())
                .unwrap();
        }
        Err(Error::Invalid(diagnostics)) => {
            let text = diagnostics[0].render(false);
            assert!(!text.contains(|character: char| character.is_control() && character != '\n'));
        }
        Err(other) => panic!("{other}"),
    }
});
