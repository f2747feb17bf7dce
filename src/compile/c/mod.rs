//! C to tape commands.
//!
//! ```text
//! text → preprocess → parse → typed tree → link → lower → the back end
//! ```
//!
//! The library is C too, in `library/`, and goes the same way. Only what `main` can reach is
//! lowered, so a function that is never called may name what is not defined.

mod files;
mod floats;
mod inspect;
mod lending;
mod lex;
mod library;
mod link;
mod lower;
mod outline;
mod parse;
mod preprocess;
mod suggest;
#[cfg(test)]
mod tests;
mod tree;
mod types;
mod unit;
mod watch;

use std::sync::Arc;
use std::{panic, thread};

use super::backend::compiled::Written;
use super::backend::passes::Passes;
use super::backend::{Build, Pipeline, Refusal, Saving, Settings, Span};
use crate::ast::Program;
use crate::ast::language::Language;
use crate::base::error::{Error, Result};
use crate::host::wire;
use crate::parse::ParseOptions;
use crate::source::{Findings, Source};
use files::{Files, Problem};
use inspect::Debugger;
pub(crate) use lending::{Library, with_library};
use link::Linker;
pub(crate) use outline::{may_begin_well, outline};
use watch::Watches;

/// The deepest nesting that is accepted takes 4 MB, and more in a debug build.
const STACK_BYTES: usize = 64 << 20;

pub(crate) fn compile(mut findings: Findings<'_>, options: &ParseOptions) -> Result<Program> {
    findings.conclude()?;
    for source in &options.more_sources {
        Findings::new(source, options.exact).conclude()?;
    }
    let work = || program(findings.source, options);
    // The caller's stack may be small. Where there are no threads, it has to do.
    thread::scope(|scope| {
        match thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work) {
            Ok(compiler) => compiler.join().unwrap_or_else(|cause| panic::resume_unwind(cause)),
            Err(_) => work(),
        }
    })
}

fn program(first: &Source, options: &ParseOptions) -> Result<Program> {
    let sources = [first].into_iter().chain(&options.more_sources).cloned().collect();
    let mut files = Files::new(sources, options.headers.clone());
    library::check_embedded(options)?;
    let built = build(&mut files, options, Pipeline::new(Passes::ALL, settings(options)));
    let warnings = files.diagnostics();
    files.problems = std::mem::take(&mut files.idle_calls);
    let idle_calls = files.diagnostics();
    let Some((build, watches)) = built else { return Err(Error::Invalid(warnings)) };
    let Written { mut program, build, ranges } =
        Build { sources: files.sources, ..build }.write(Language::C, options.annotate)?;
    if options.debug {
        program.inspector = Some(Arc::new(Debugger::new(build, watches, &ranges)));
    }
    Ok(Program { warnings, idle_calls, file_names: files.names, ..program })
}

pub(crate) fn settings(options: &ParseOptions) -> Settings {
    Settings {
        memory: options.memory,
        stack: library::stack_bytes(options),
        report: if options.hosted { wire::fault_report } else { plain_report },
        explains: options.explain,
        saving: Saving::FEWEST_LOADS,
    }
}

fn advised(refusal: &Refusal) -> Box<Problem> {
    let (at, help) = match *refusal {
        Refusal::Globals { .. } | Refusal::Data { .. } => (Span::default(), "use smaller arrays"),
        Refusal::Memory { .. } => {
            (Span::default(), "leave out `--memory`, to get all that there is")
        }
        Refusal::Values { function, .. } => (function, ""),
        Refusal::Operations { .. } => (Span::default(), ""),
    };
    Problem::new(at, refusal.to_string()).help(help)
}

/// The program may be anywhere within a line of its output.
fn plain_report(cause: &str) -> Vec<u8> {
    format!("\nerror: {cause}\n").into_bytes()
}

/// `None` if the files have errors.
fn build(
    files: &mut Files,
    options: &ParseOptions,
    mut pipeline: Pipeline,
) -> Option<(Build, Watches)> {
    files.settings = library::settings(options, None);
    let units = files.sources.len() as u32;
    let mut linker = Linker::new(files);
    linker.unit.is_for_debugger = options.debug;
    linker.unit.is_hosted = options.hosted;
    for file in 0..units {
        let added =
            preprocess::program(linker.files, &mut linker.library_tokens, file, &options.defines)
                .and_then(|tokens| linker.add(&tokens, false));
        linker.files.problems.extend(added.err().map(|problem| *problem));
    }
    if !linker.files.is_sound() {
        return None;
    }
    let module = lower::program(&mut linker, &mut pipeline)
        .map_err(|problem| linker.files.problems.push(*problem))
        .ok()?;
    if !linker.files.is_sound() {
        return None;
    }
    let names = linker.needs.first_opening.map(|_| linker.file_names());
    if !options.hosted {
        linker.warn_of_plain_form(!options.embedded.is_empty());
    }
    let types = std::mem::take(&mut linker.unit.shown);
    let watches = Watches { types, ..std::mem::take(&mut linker.watches) };
    drop(linker);
    files.names = names;
    let build = pipeline.finish(module).map_err(|refusal| files.problems.push(*advised(&refusal)));
    Some((build.ok()?, watches))
}
