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

use crate::ast::Program;
use crate::ast::language::{Language, Semantics};
use crate::base::error::Result;
use crate::source::Findings;
use collector::Collector;

pub(crate) use asm::{comment_text, escape, unescape};
pub(crate) use brainfuck::bang;
pub(crate) use kaolang::is_inert;
pub use options::{Headers, ParseOptions};

pub(crate) fn kaolang(findings: Findings<'_>, options: &ParseOptions) -> Result<Program> {
    let mut collector = Collector::new(findings, Language::KaoLang, options);
    kaolang::scan(&mut collector, options)?;
    finish_kaolang(collector, options)
}

pub(crate) fn asm(findings: Findings<'_>, options: &ParseOptions) -> Result<Program> {
    let mut collector = Collector::new(findings, Language::Asm, options);
    asm::scan(&mut collector)?;
    finish_kaolang(collector, options)
}

fn finish_kaolang(collector: Collector<'_>, options: &ParseOptions) -> Result<Program> {
    let semantics = Semantics { skip_whitespace: options.skip_whitespace, ..Semantics::default() };
    Ok(Program { semantics, ..collector.finish()? })
}

pub(crate) fn brainfuck(findings: Findings<'_>, options: &ParseOptions) -> Result<Program> {
    let mut collector = Collector::new(findings, Language::Brainfuck, options);
    let input = brainfuck::scan(&mut collector, options)?;
    let semantics =
        Semantics { width: options.cell_width, eof: options.eof, skip_whitespace: false };
    Ok(Program { semantics, input, ..collector.finish()? })
}
