//! A module of WebAssembly to tape commands.
//!
//! ```text
//! bytes → validate → decode → lower → the back end
//! ```
//!
//! The module has to be a WASI command. Its memory becomes the computer's arena, and WASI and whatever
//! else is long come from C's library, in its folders `wasi` and `wasm`.

mod decode;
mod instance;
mod lower;
mod problem;
mod start;
mod validate;
mod wasi;

use super::backend::ir::START;
use super::backend::passes::Passes;
use super::backend::{Pipeline, Refusal, Saving, Settings};
use super::c::{self, Library};
use crate::ast::Program;
use crate::ast::language::Language;
use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::parse::ParseOptions;
use crate::tape::computer::MOST_CASES;
use decode::Decoded;
use instance::Instance;
use problem::{Checked, Problem};

/// For the calls in progress. The module keeps its own data in its memory.
const STACK_BYTES: u32 = 8 << 20;

/// The passes never take away so much that a module with more could still fit.
const MOST_OPERATIONS: usize = 3 * MOST_CASES;

pub(crate) fn compile(name: &str, bytes: &[u8], options: &ParseOptions) -> Result<Program> {
    if bytes.len() > limits::SOURCE_BYTES {
        return Err(Error::SourceTooLarge);
    }
    let invalid = |problem: Problem| Error::Invalid(vec![problem.in_file(name)]);
    validate::module(bytes).map_err(invalid)?;
    let decoded = decode::module(bytes).map_err(invalid)?;
    let settings =
        Settings { stack: STACK_BYTES, saving: Saving::NEAREST_SLOTS, ..c::settings(options) };
    let mut pipeline = Pipeline::new(Passes::AFTER_A_COMPILER, settings);
    let mut idle_calls = Vec::new();
    let module = c::with_library(options, STACK_BYTES, &mut pipeline, |library, pipeline| {
        idle_calls = write(&decoded, options, library, pipeline).map_err(invalid)?;
        Ok(())
    })?;
    let build = pipeline.finish(module).map_err(|refusal| invalid(advised(&refusal)))?;
    let program = build.write(Language::Wasm, options.annotate)?.program;
    let idle_calls = idle_calls.into_iter().map(|problem| problem.in_file(name)).collect();
    Ok(Program { idle_calls, ..program })
}

/// Lowers all that the start can reach. Returns the warnings of calls that need a host.
fn write(
    decoded: &Decoded<'_>,
    options: &ParseOptions,
    library: &mut Library<'_, '_>,
    pipeline: &mut Pipeline,
) -> Checked<Vec<Problem>> {
    let mut instance = Instance::new(decoded, library);
    let mut start = start::function(&mut instance, options)?;
    pipeline.tidy(&mut start);
    let mut operations = 0;
    while let Some((index, id)) = instance.next_unwritten() {
        let mut function = lower::function(&mut instance, index)?;
        pipeline.tidy(&mut function);
        operations += function.insts().count() + function.blocks.len();
        if operations > MOST_OPERATIONS {
            return Err(advised(&Refusal::Operations { most: MOST_CASES }));
        }
        instance.library.module().functions[id as usize] = function;
    }
    let warnings = if options.hosted { Vec::new() } else { wasi::idle_calls(instance.imports()) };
    library.module().functions[START as usize] = start;
    Ok(warnings)
}

fn advised(refusal: &Refusal) -> Problem {
    let help = match refusal {
        Refusal::Operations { .. } => "build it for size, as with `-Os` or `opt-level = \"s\"`",
        Refusal::Values { .. } => "build it with optimization",
        Refusal::Memory { .. } => "leave out `--memory`, to get all that there is",
        Refusal::Globals { .. } | Refusal::Data { .. } => "",
    };
    match refusal {
        Refusal::Values { function, .. } => Problem::at(function.start.into(), refusal),
        _ => Problem::new(refusal),
    }
    .help(help)
}
