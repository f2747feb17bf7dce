//! The languages that are already tape commands, one file each.
//!
//! A language's file only finds commands and problems, and hands them to a [`Collector`], which
//! does what all of them share.

mod annotator;
pub(crate) mod asm;
pub(crate) mod brainfuck;
mod collector;
mod comment_loops;
mod kaolang;
mod options;
mod prose;

use std::io::BufRead;

use crate::ast::Program;
use crate::ast::language::{Language, Semantics};
use crate::base::error::Result;
use crate::source::Findings;
use collector::Collector;

pub(crate) use asm::{comment_text, escape, unescape};
pub(crate) use brainfuck::bang;
pub(crate) use kaolang::{find_kaomoji, is_inert};
pub use options::{Headers, ParseOptions};

pub(crate) fn kaolang(findings: Findings<'_>, options: &ParseOptions) -> Result<Program> {
    let mut collector = Collector::new(findings, Language::KaoLang, options);
    kaolang::scan(&mut collector, options)?;
    finish_kaolang(collector, options)
}

pub(crate) fn asm(findings: Findings<'_>, options: &ParseOptions) -> Result<Program> {
    let mut collector = Collector::new(findings, Language::Asm, options);
    asm::scan(&mut collector, options)?;
    finish_kaolang(collector, options)
}

fn finish_kaolang(collector: Collector<'_>, options: &ParseOptions) -> Result<Program> {
    Ok(Program { semantics: kaolang_semantics(options), ..collector.finish()? })
}

fn kaolang_semantics(options: &ParseOptions) -> Semantics {
    Semantics { skip_whitespace: options.skip_whitespace, ..Semantics::default() }
}

/// The program, if the text is KaoLang that needs no closer look.
pub(crate) fn plain_kaolang(text: impl BufRead, options: &ParseOptions) -> Option<Program> {
    let commands =
        (!options.lint && !options.annotate).then(|| kaolang::plain_text::read(text))??;
    Some(Program {
        semantics: kaolang_semantics(options),
        ..Program::new(Language::KaoLang, commands)
    })
}

pub(crate) fn brainfuck(findings: Findings<'_>, options: &ParseOptions) -> Result<Program> {
    let mut collector = Collector::new(findings, Language::Brainfuck, options);
    let input = brainfuck::scan(&mut collector, options)?;
    let semantics =
        Semantics { width: options.cell_width, eof: options.eof, skip_whitespace: false };
    Ok(Program { semantics, input, ..collector.finish()? })
}
