//! Source text to [`Program`], one file a language.
//!
//! A language's file only finds commands and problems, and hands them to a [`Collector`], which
//! does what all languages share.

mod annotator;
mod asm;
mod brainfuck;
mod collector;
mod kaolang;
mod owolang;

use crate::ast::Program;
use crate::error::Result;
use crate::language::{CellWidth, Eof, Language, Semantics};
use crate::source::Source;
use collector::Collector;

pub(crate) use asm::comment_text;
pub(crate) use kaolang::is_inert;
pub(crate) use owolang::{Face, Motion};

/// How to read a source. An option for another language has no effect.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ParseOptions {
    /// Brainfuck: what the program expects at the end of input.
    pub eof: Eof,
    /// Brainfuck: the width of a cell.
    pub cell_width: CellWidth,
    /// KaoLang: reading passes over ASCII white space, as in the original interpreter.
    pub skip_whitespace: bool,
    /// Only the exact commands count, and nothing else in the text is questioned.
    pub exact: bool,
    /// Also warn of things that are legal but seldom meant.
    pub lint: bool,
    /// Keep comments for translations between KaoLang's spellings, and positions for traces.
    pub annotate: bool,
}

/// Parses a source, or lists what is wrong with it in [`Error::Invalid`](crate::Error::Invalid).
pub fn parse(source: &Source, language: Language, options: &ParseOptions) -> Result<Program> {
    let mut collector = Collector::new(source, language, options);
    match language {
        Language::KaoLang => kaolang::scan(&mut collector, options.exact)?,
        Language::Asm => asm::scan(&mut collector)?,
        Language::Brainfuck => brainfuck::scan(&mut collector, options.exact)?,
        Language::OwoLang => return owolang::parse(collector),
    }
    let semantics = match language {
        Language::Brainfuck => {
            Semantics { width: options.cell_width, eof: options.eof, skip_whitespace: false }
        }
        _ => Semantics { skip_whitespace: options.skip_whitespace, ..Semantics::default() },
    };
    Ok(Program { semantics, ..collector.finish()? })
}
