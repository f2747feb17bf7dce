//! C99 to tape commands.
//!
//! ```text
//! text → preprocess → parse → typed tree → link → lower → ir → passes → codegen → commands
//! ```
//!
//! The library is C too, in `library/`, and goes the same way. Only what `main` can reach is
//! lowered, so a function that is never called may name what is not defined.

mod codegen;
mod compiled;
mod files;
mod floats;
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

use crate::ast::Program;
use crate::ast::language::Language;
use crate::base::error::{Error, Result};
use crate::parse::ParseOptions;
use crate::source::Findings;
use crate::tape::{Dialect, computer};
use compiled::Build;
use files::{Checked, Files};
use link::Linker;
pub(crate) use outline::outline;

pub(crate) fn compile(mut findings: Findings<'_>, options: &ParseOptions) -> Result<Program> {
    let warnings = findings.conclude()?;
    let mut files = Files::new(vec![findings.source.clone()], options.headers.clone());
    let (image, sites) = module(&mut files, options)
        .and_then(|module| codegen::image(module, options.memory))
        .map_err(|problem| Error::Invalid(files.locate(*problem)))?;
    let written = computer::write(&image, Dialect::Bitwise)?;
    let build = Build { image, sites, sources: files.sources };
    Ok(Program {
        stops: written.stops,
        warnings,
        compiled: Some(Arc::new(build)),
        ..Program::new(Language::C, written.commands)
    })
}

fn module(files: &mut Files, options: &ParseOptions) -> Checked<ir::Module> {
    files.settings = library::settings(options);
    let (units, mut linker) = (files.sources.len() as u32, Linker::new(files));
    for file in 0..units {
        let tokens = preprocess::program(linker.files, file, &options.defines)?;
        linker.add(&tokens, false)?;
    }
    let mut module = lower::program(&mut linker)?;
    drop(linker);
    passes::optimize(&mut module);
    Ok(module)
}
