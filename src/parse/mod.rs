//! Source text to [`Program`], one file a language.
//!
//! A language's file only finds commands and problems, and hands them to a [`Collector`], which
//! does what all languages share.

mod annotator;
mod asm;
mod brainfuck;
mod collector;
mod comment_loops;
mod kaolang;
mod owolang;
mod prose;
mod recognize;

use crate::ast::Program;
use crate::diagnostic::Diagnostic;
use crate::error::{Error, Result};
use crate::language::{CellWidth, Eof, Language, Semantics};
use crate::source::Source;
use collector::Collector;

pub(crate) use asm::{comment_text, escape, unescape};
pub(crate) use brainfuck::bang;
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
    /// Brainfuck: the program ends at the first `!`, and the rest is its [`Program::input`].
    pub bang_input: bool,
}

/// Parses a source, or lists what is wrong with it in [`Error::Invalid`](crate::Error::Invalid).
pub fn parse(source: &Source, language: Language, options: &ParseOptions) -> Result<Program> {
    let parsed = read(source, language, options);
    let commands = match &parsed {
        Ok(program) if matches!(language, Language::KaoLang | Language::Brainfuck) => {
            &program.commands[..]
        }
        Err(Error::Invalid(_)) => &[],
        _ => return parsed,
    };
    let bytes_a_command = if language == Language::KaoLang { 40 } else { 2 };
    let is_beyond_doubt =
        commands.len() > 10_000 && commands.len() > source.text().len() / bytes_a_command;
    // KaoLang's own name holds a shift right, and may be in any comment.
    let has_commands = !matches!(commands, [] | [crate::ast::Command::ShiftRight]);
    if options.exact || is_beyond_doubt || (options.bang_input && parsed.is_ok()) {
        return parsed;
    }
    match recognize::other_language(source, language, has_commands) {
        // An error in a file that has the other language only in its comments stands.
        Some(finding)
            if parsed.is_ok()
                || language != Language::KaoLang
                || crate::kaomoji::find_exact(source.text()).next().is_none() =>
        {
            Err(Error::Invalid(Diagnostic::locate_all(source, vec![finding], false)))
        }
        _ => parsed,
    }
}

fn read(source: &Source, language: Language, options: &ParseOptions) -> Result<Program> {
    let mut collector = Collector::new(source, language, options);
    let mut input = None;
    match language {
        Language::KaoLang => kaolang::scan(&mut collector, options)?,
        Language::Asm => asm::scan(&mut collector)?,
        Language::Brainfuck => input = brainfuck::scan(&mut collector, options)?,
        Language::OwoLang => return owolang::parse(collector),
        Language::C => return Err(Error::Unsupported("C is a target, not a source".to_owned())),
    }
    let semantics = match language {
        Language::Brainfuck => {
            Semantics { width: options.cell_width, eof: options.eof, skip_whitespace: false }
        }
        _ => Semantics { skip_whitespace: options.skip_whitespace, ..Semantics::default() },
    };
    Ok(Program { semantics, input, ..collector.finish()? })
}
