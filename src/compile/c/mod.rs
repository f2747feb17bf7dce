//! C99 to tape commands.
//!
//! ```text
//! text → preprocess → parse → typed tree → lower → ir → link → passes → codegen → commands
//! ```
//!
//! The library is C too, in `library/`, and goes the same way. Only what `main` can reach is
//! lowered, so a function that is never called may use what the tape cannot do.

mod codegen;
mod files;
mod ir;
mod lex;
mod library;
mod link;
mod lower;
mod outline;
mod parse;
mod passes;
mod preprocess;
#[cfg(test)]
mod tests;
mod tree;
mod types;

use std::sync::Arc;

use crate::ast::language::Language;
use crate::ast::{Command, Compiled, Program};
use crate::base::error::{Error, Result};
use crate::parse::ParseOptions;
use crate::source::Findings;
use crate::tape::Dialect;
use codegen::Plan;
use files::{Checked, Files, Problem};
pub(crate) use outline::outline;

const DEFAULT_MEMORY: u32 = 1 << 20;

/// An address on the tape has three bytes, and the last value of the highest is not used.
const ADDRESSES: u64 = 255 << 16;

pub(crate) fn compile(mut findings: Findings<'_>, options: &ParseOptions) -> Result<Program> {
    let warnings = findings.conclude()?;
    let mut files = Files::new(findings.source.clone(), options.headers.clone());
    let module =
        module(&mut files, options).map_err(|problem| Error::Invalid(files.locate(*problem)))?;
    let plan = Plan::new(module);
    let (commands, stops) = plan.commands(Dialect::Bitwise)?;
    Ok(Program {
        stops,
        warnings,
        compiled: Some(Arc::new(plan)),
        ..Program::new(Language::C, commands)
    })
}

fn module(files: &mut Files, options: &ParseOptions) -> Checked<ir::Module> {
    let memory = options.memory.unwrap_or(DEFAULT_MEMORY);
    let mut unit = tree::Unit::default();
    parse::translation_unit(preprocess::program(files, &options.defines)?, &mut unit)?;
    unit.begin_library();
    parse::translation_unit(preprocess::library(files, memory)?, &mut unit)?;
    let (mut module, globals) = lower::program(&unit, files)?;
    let heap = link::link(&mut module, globals);
    if heap + u64::from(memory) > ADDRESSES {
        let message = format!(
            "the globals ({} bytes) and the memory ({memory} bytes) pass the limit of {ADDRESSES} bytes",
            heap - u64::from(ir::FIRST_ADDRESS)
        );
        return Err(Problem::new(files::Span::default(), message)
            .help("use smaller arrays, or a smaller `--memory`"));
    }
    passes::optimize(&mut module);
    Ok(module)
}

impl Compiled for Plan {
    fn explain(&self, cause: &str, _: &dyn Fn(isize) -> u8) -> Error {
        Error::Failed(cause.to_owned())
    }
    fn counting_commands(&self) -> Result<Vec<Command>> {
        Ok(self.commands(Dialect::Counting)?.0)
    }
}
