//! Only the way from Brainfuck to KaoLang, as a filter. This much fits the limit on sources as kaomoji.

use std::io;

use kaotrans::{Language, Result, Source, Target};

fn main() -> Result<()> {
    let source = Source::read("<stdin>", io::stdin())?;
    let program = kaotrans::parse(&source, Language::Brainfuck, &Default::default())?;
    kaotrans::translate(&program, Target::KaoLang, &Default::default(), io::stdout().lock())
        .map(drop)
}
