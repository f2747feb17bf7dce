//! The library as a filter, which builds for WASI: `translator [FROM [TO]]`, by default `bf kao`.

use std::io;
use std::process::ExitCode;

use kaotrans::{Error, Language, Result, Source, Target};

fn unknown(name: &str) -> Error {
    Error::Unsupported(format!("`{name}` is none of kao, kasm, bf, c and wasm"))
}

fn translate(from: &str, to: &str) -> Result<()> {
    let language = Language::from_path(format!("input.{from}")).ok_or_else(|| unknown(from))?;
    let target = match to {
        "kao" => Target::KaoLang,
        "kasm" => Target::Asm,
        "bf" => Target::Brainfuck,
        "c" => Target::C,
        "wasm" => Target::Wasm,
        _ => return Err(unknown(to)),
    };
    let source = Source::read("<stdin>", io::stdin())?;
    let program = kaotrans::parse(&source, language, &Default::default())?;
    kaotrans::translate(&program, target, &Default::default(), io::stdout().lock()).map(drop)
}

fn main() -> ExitCode {
    let argument =
        |index: usize, default: &str| std::env::args().nth(index).unwrap_or(default.to_owned());
    let Err(error) = translate(&argument(1, "bf"), &argument(2, "kao")) else {
        return ExitCode::SUCCESS;
    };
    eprintln!("error: {error}");
    ExitCode::FAILURE
}
