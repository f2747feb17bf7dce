//! A parsed program.

use std::num::NonZeroU64;

use super::annotations::Annotations;
use super::command::{Command, declared_spacing};
use super::language::{Language, Semantics};
use crate::base::diagnostic::Diagnostic;
use crate::base::limits::{self, TapeLimit};

/// How the cells that a programmer counts map to the cells that the commands use.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Footprint {
    pub per_cell: u64,
    pub fixed: u64,
}

/// A valid program in any of the languages, ready to be translated or run.
#[derive(Clone, Debug)]
pub struct Program {
    pub(crate) language: Language,
    pub(crate) commands: Vec<Command>,
    pub(crate) semantics: Semantics,
    pub(crate) footprint: Footprint,
    pub(crate) failures: Vec<String>,
    pub(crate) annotations: Annotations,
    pub(crate) warnings: Vec<Diagnostic>,
    pub(crate) input: Option<Vec<u8>>,
}

impl Program {
    pub(crate) fn new(language: Language, commands: Vec<Command>) -> Self {
        Self {
            language,
            commands,
            semantics: Semantics::default(),
            footprint: Footprint { per_cell: 1, fixed: 0 },
            failures: Vec::new(),
            annotations: Annotations::default(),
            warnings: Vec::new(),
            input: None,
        }
    }

    /// How many times the usual tape the program gets by default.
    pub(crate) fn spacing(&self) -> usize {
        let usual = if self.language.is_kaolang() { limits::KAOLANG_SPACING } else { 1 };
        declared_spacing(&self.commands).unwrap_or(usual)
    }

    /// The input that stood in the source, under [`bang_input`](crate::ParseOptions::bang_input).
    pub fn input(&self) -> Option<&[u8]> {
        self.input.as_deref()
    }

    /// The bound for the user's tape limit, or for the default one.
    pub(crate) fn tape_limit(&self, cells: Option<NonZeroU64>) -> TapeLimit {
        let Footprint { per_cell, fixed } = self.footprint;
        let usual = limits::TAPE_CELLS * self.spacing() as u64 / per_cell;
        let stated = cells.map_or(usual, NonZeroU64::get);
        TapeLimit { stated, cells: stated.saturating_mul(per_cell).saturating_add(fixed) }
    }

    /// The language that the program was written in.
    pub fn language(&self) -> Language {
        self.language
    }

    /// What the parser found odd but not wrong.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }
}
