//! Any bytes, as every language: no panic, printable diagnostics, and a formatter that is stable.
#![no_main]

use kaotrans::{Diagnostic, Error, Language, ParseOptions, Source, Target};

/// Pieces of commands, and of what damages them. A byte from 0xE0 up, after a 0xFF, picks one.
const PIECES: [&str; 32] = [
    "👈(ﾟヮﾟ👈)",
    "(👉ﾟヮﾟ)👉",
    "👈(⌒▽⌒)👉",
    "ᕦ(ò_óˇ)ᕤ",
    "o(( >ω<))o",
    "o((>ω< ))o",
    "(ヘ･_･)ヘ┳━┳",
    "(╯°□°）╯︵ ┻━┻",
    "✍️(◔◡◔)",
    "(⓿_⓿)",
    "o((",
    ">ω<",
    "))o",
    "👈",
    "✍",
    "(◔◡◔)",
    "(⌒▽⌒)",
    "ᕦ(ò_ó",
    "(╯°□°)╯",
    "\u{FE0F}",
    "🏽",
    "\u{A0}",
    "\u{2028}",
    "\u{FEFF}",
    "&gt;",
    "&#x3c9;",
    "\\ud83d",
    "loop ",
    "end ",
    "right 3",
    "^wU ",
    "UwT ",
];

fn render(diagnostics: &[Diagnostic]) {
    for text in diagnostics.iter().map(|diagnostic| diagnostic.render(false)) {
        assert!(!text.contains(|character: char| character.is_control() && character != '\n'));
    }
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let mut bytes = Vec::new();
    for &byte in data {
        if byte >= 0xE0 && bytes.pop_if(|last| *last == 0xFF).is_some() {
            bytes.extend(PIECES[usize::from(byte - 0xE0)].bytes());
        } else {
            bytes.push(byte);
        }
    }
    let source = Source::new("fuzz", bytes).unwrap();
    let mut options = ParseOptions::default();
    (options.lint, options.annotate) = (true, true);
    for language in [Language::KaoLang, Language::Brainfuck, Language::Asm, Language::OwoLang] {
        let program = match kaotrans::parse(&source, language, &options) {
            Ok(program) => program,
            Err(Error::Invalid(diagnostics)) => {
                render(&diagnostics);
                continue;
            }
            Err(other) => panic!("{other}"),
        };
        render(program.warnings());
        if let Ok(once) = kaotrans::format(&source, language, &options) {
            let again = Source::new("again", once.text.clone()).unwrap();
            assert_eq!(kaotrans::format(&again, language, &options).unwrap().text, once.text);
        }
        if matches!(language, Language::KaoLang | Language::Asm) {
            for (target, language) in
                [(Target::KaoLang, Language::KaoLang), (Target::Asm, Language::Asm)]
            {
                let mut text = Vec::new();
                kaotrans::translate(&program, target, &Default::default(), &mut text).unwrap();
                kaotrans::parse(&Source::new("spelled", text).unwrap(), language, &options)
                    .unwrap();
            }
        }
    }
});
