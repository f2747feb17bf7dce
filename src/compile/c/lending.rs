//! The library, lent to another front end as its run-time library.

use std::convert::Infallible;

use super::files::{Checked, Files, Span};
use super::library;
use super::link::Linker;
use super::lower::{self, Symbols};
use crate::base::error::{Error, Result};
use crate::compile::backend::Pipeline;
use crate::compile::backend::ir::{Global, Module, Value, ZERO};
use crate::compile::backend::runtime::{Routine, Runtime};
use crate::parse::ParseOptions;

/// The module that both write to.
pub(crate) struct Library<'a, 'f>(Symbols<'a, 'f>);

/// `write` adds its own functions, of which the first is the start. The library then adds all
/// that it has been asked for, and what that reaches.
pub(crate) fn with_library(
    options: &ParseOptions,
    stack_bytes: u32,
    pipeline: &mut Pipeline,
    write: impl FnOnce(&mut Library<'_, '_>, &mut Pipeline) -> Result<()>,
) -> Result<Module> {
    let mut files = Files::new(Vec::new(), None);
    library::check_embedded(options)?;
    files.settings = library::settings(options, Some(stack_bytes));
    let mut linker = Linker::new(&mut files);
    linker.unit.is_hosted = options.hosted;
    let mut library = Library(Symbols::new(&mut linker));
    write(&mut library, pipeline)?;
    let count = library.module().functions.len() as u32;
    let open = (0..count).map(|id| (Value::Function(id), Span::default())).collect();
    let reached = lower::all_reached(&mut library.0, open, pipeline);
    library.settle(reached.map(|()| ZERO));
    let module = library.0.module;
    if files.is_sound() { Ok(module) } else { Err(Error::Invalid(files.diagnostics())) }
}

impl Library<'_, '_> {
    /// Keeps a problem for the end, since the other front end can do nothing about it.
    fn settle(&mut self, found: Checked<Value>) -> Value {
        found.map_err(|problem| self.0.linker.files.problems.push(*problem)).unwrap_or(ZERO)
    }

    pub(crate) fn function(&mut self, name: &str) -> Value {
        let found = self.0.library_function(name);
        self.settle(found)
    }

    /// The number of a function that the caller is to write.
    pub(crate) fn new_function(&mut self) -> u32 {
        self.0.foreign_function()
    }

    pub(crate) fn module(&mut self) -> &mut Module {
        &mut self.0.module
    }
}

impl Runtime for Library<'_, '_> {
    type Error = Infallible;

    fn routine(&mut self, routine: Routine) -> std::result::Result<Value, Infallible> {
        let found = self.0.routine(routine);
        Ok(self.settle(found))
    }

    fn new_global(&mut self, global: Global) -> u32 {
        self.0.new_global(global)
    }
}
