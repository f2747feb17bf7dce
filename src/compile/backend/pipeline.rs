//! The order of the back end's work.

use super::authors::Authors;
use super::codegen::{self, Settings};
use super::compiled::Build;
use super::ir::{Function, Module};
use super::passes::Passes;
use super::refusal::Refusal;
use super::stages::{self, Stages};

pub(crate) struct Pipeline {
    passes: Passes,
    settings: Settings,
    lowered: Vec<Function>,
}

impl Pipeline {
    pub(crate) fn new(passes: Passes, settings: Settings) -> Self {
        Self { passes, settings, lowered: Vec::new() }
    }

    /// Takes each function as soon as it is written. What it no longer names need not be.
    pub(crate) fn tidy(&mut self, function: &mut Function) {
        if self.settings.explains {
            self.lowered.push(function.clone());
        }
        (self.passes.on_function)(function);
    }

    /// The front end has yet to give the build its sources.
    pub(crate) fn finish(self, mut module: Module) -> Result<Build, Refusal> {
        let authors = Authors::new(&module);
        let lowered = stages::texts(&self.lowered, &module, &authors);
        (self.passes.on_module)(&mut module);
        let stages = self.settings.explains.then(|| Stages {
            lowered,
            optimized: stages::texts(&module.functions, &module, &authors),
        });
        let (image, sites) = codegen::image(module, self.settings)?;
        Ok(Build { image, sites, authors, stages, stopped_by: Vec::new(), sources: Vec::new() })
    }
}
