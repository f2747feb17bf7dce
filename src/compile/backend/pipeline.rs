//! The order of the back end's work.

use super::authors::Authors;
use super::codegen::{self, Report};
use super::compiled::Build;
use super::ir::{Function, Module};
use super::passes::Passes;
use super::refusal::Refusal;
use super::stages::{self, Stages};

#[derive(Clone, Copy)]
pub(crate) struct Settings {
    pub passes: Passes,
    /// What the stack and the heap may take together, if not all that there is.
    pub memory: Option<u32>,
    pub report: Report,
    /// Whether to keep the [`Stages`], and the names of the words in each case.
    pub explains: bool,
}

pub(crate) struct Pipeline {
    settings: Settings,
    lowered: Vec<Function>,
}

impl Pipeline {
    pub(crate) fn new(settings: Settings) -> Self {
        Self { settings, lowered: Vec::new() }
    }

    /// Takes each function as soon as it is written. What it no longer names need not be.
    pub(crate) fn tidy(&mut self, function: &mut Function) {
        if self.settings.explains {
            self.lowered.push(function.clone());
        }
        (self.settings.passes.on_function)(function);
    }

    /// The front end has yet to give the build its sources.
    pub(crate) fn finish(self, mut module: Module) -> Result<Build, Refusal> {
        let Settings { passes, memory, report, explains } = self.settings;
        let authors = Authors::new(&module);
        let lowered = stages::texts(&self.lowered, &module, &authors);
        (passes.on_module)(&mut module);
        let stages = explains.then(|| Stages {
            lowered,
            optimized: stages::texts(&module.functions, &module, &authors),
        });
        let (image, sites) = codegen::image(module, memory, report, explains)?;
        Ok(Build { image, sites, authors, stages, stopped_by: Vec::new(), sources: Vec::new() })
    }
}
