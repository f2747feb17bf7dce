//! Laying out a source file afresh.

use crate::ast::language::Language;
use crate::base::diagnostic::Diagnostic;
use crate::base::error::{Error, Result};
use crate::emit::listing::Listing;
use crate::parse::{self, ParseOptions};
use crate::read::parse;
use crate::source::{self, Source};

/// A source in its standard layout.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Formatted {
    /// UTF-8, with every command in its exact code points.
    pub text: Vec<u8>,
    /// The warnings on the source as it was.
    pub warnings: Vec<Diagnostic>,
    /// Whether comments had bytes that are not UTF-8, which were read as Windows-1252.
    pub recoded_comments: bool,
}

/// Indents loops and evens out the spacing. Comments and commands stay as they are, and in their
/// order, and so does a line of Brainfuck that reads as prose. The other languages are not formatted.
pub fn format(source: &Source, language: Language, options: &ParseOptions) -> Result<Formatted> {
    if matches!(language, Language::OwoLang | Language::C | Language::Wasm) {
        return Err(Error::Unsupported(format!("{language} has no standard layout")));
    }
    let has_input = options.bang_input && language == Language::Brainfuck;
    let (code, input) = source.split_at(has_input.then(|| parse::bang(source)).flatten());
    let program = parse(&code, language, &ParseOptions { annotate: true, ..options.clone() })?;
    let mut text = FallibleBuffer(source.text()[..source.after_shebang().start].to_vec());
    if let Some(indented) =
        (language == Language::Asm).then(|| parse::asm::indented(source)).flatten()
    {
        text.0 = indented.into_bytes();
    } else {
        text.0.extend((!text.0.is_empty()).then_some(b'\n'));
        let mut listing = Listing::new(&mut text, language);
        listing
            .program(&program, str::to_owned)
            .and_then(|()| listing.finish())
            .map_err(Error::from_sink)?;
    }
    text.0.extend_from_slice(input);

    // The caller is about to replace what may be the only copy, so prove that nothing changed.
    let is_read_as_utf8 = !source::looks_wide(&text.0);
    let formatted = Source::new(source.name(), text.0)?;
    if !is_read_as_utf8
        || !parse(&formatted, language, options)
            .is_ok_and(|again| again.commands == program.commands)
    {
        return Err(Error::Unsupported(
            "formatting would change how this program is read".to_owned(),
        ));
    }
    Ok(Formatted {
        text: formatted.into_text(),
        warnings: program.warnings,
        recoded_comments: program.annotations.has_legacy_comments,
    })
}

/// A buffer that reports a lack of memory instead of aborting.
struct FallibleBuffer(Vec<u8>);

impl std::io::Write for FallibleBuffer {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        self.0.try_reserve(bytes.len())?;
        self.0.write(bytes)
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}
