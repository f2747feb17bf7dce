//! A parsed program.

use std::any::Any;
use std::fmt;
use std::num::NonZeroU64;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::annotations::Annotations;
use super::command::{Command, declared_spacing};
use super::inspection::{Inspector, Landmark};
use super::language::{Language, Semantics};
use crate::base::diagnostic::Diagnostic;
use crate::base::error::{Error, Result};
use crate::base::limits::{self, TapeLimit};
use crate::base::text::Position;

/// How the cells that a programmer counts map to the cells that the commands use.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Footprint {
    pub per_cell: u64,
    pub fixed: u64,
}

/// What a [`Command::Fail`] means.
#[derive(Clone, Debug)]
pub(crate) struct Stop {
    /// The index of the command.
    pub command: usize,
    pub verdict: Verdict,
}

#[derive(Clone, Debug)]
pub(crate) enum Verdict {
    Fault {
        position: Option<Position>,
        message: String,
    },
    /// The current cell is the exit status.
    Exit,
}

impl Stop {
    /// What a target has to say here. `None` for an exit.
    pub(crate) fn message(&self) -> Option<String> {
        self.outcome(0).err().map(|error| error.to_string())
    }
    /// How the run ends, given the value of the current cell.
    pub(crate) fn outcome(&self, cell: u32) -> Result<()> {
        match &self.verdict {
            Verdict::Exit if cell == 0 => Ok(()),
            Verdict::Exit => Err(Error::Exited(cell as u8)),
            Verdict::Fault { position: Some(position), message } => {
                Err(Error::Failed(format!("{position}: {message}")))
            }
            Verdict::Fault { position: None, message } => Err(Error::Failed(message.clone())),
        }
    }
}

/// A compiled program, which can also be written with Brainfuck's commands.
pub(crate) trait Compiled: Any + fmt::Debug + Send + Sync + RefUnwindSafe {
    fn counting_commands(&self, annotate: bool) -> Result<(Vec<Command>, Annotations)>;
    /// The fault at a stop, with its place in the source, which the cells of the tape give away.
    fn fault_at(&self, stop: usize, cell: &dyn Fn(isize) -> u8) -> Error;
    /// For a target, which cannot ask later: what each case that is a fault says. `None` if the
    /// program is to say that itself, as it would from a file.
    fn faults(&self) -> Option<FxHashMap<usize, String>>;
}

/// A valid program in any of the languages, ready to be translated or run.
#[derive(Clone, Debug)]
pub struct Program {
    pub(crate) language: Language,
    pub(crate) commands: Vec<Command>,
    pub(crate) semantics: Semantics,
    pub(crate) footprint: Footprint,
    /// One for each [`Command::Fail`], in order.
    pub(crate) stops: Vec<Stop>,
    pub(crate) annotations: Annotations,
    pub(crate) warnings: Vec<Diagnostic>,
    /// The warnings that only a translation gives.
    pub(crate) idle_calls: Vec<Diagnostic>,
    pub(crate) input: Option<Vec<u8>>,
    pub(crate) file_names: Option<Vec<String>>,
    /// Present if `commands` are KaoLang's, compiled from something that has a Brainfuck form too.
    pub(crate) compiled: Option<Arc<dyn Compiled>>,
    pub(crate) inspector: Option<Arc<dyn Inspector>>,
}

impl Program {
    pub(crate) fn new(language: Language, commands: Vec<Command>) -> Self {
        Self {
            language,
            commands,
            semantics: Semantics::default(),
            footprint: Footprint { per_cell: 1, fixed: 0 },
            stops: Vec::new(),
            annotations: Annotations::default(),
            warnings: Vec::new(),
            idle_calls: Vec::new(),
            input: None,
            file_names: None,
            compiled: None,
            inspector: None,
        }
    }

    /// Whether any command is KaoLang's alone.
    pub(crate) fn is_bitwise(&self) -> bool {
        !matches!(self.language, Language::Brainfuck | Language::OwoLang)
            && self.commands.iter().any(|command| command.is_bitwise())
    }

    /// The number of the stop that the command with this index is.
    pub(crate) fn stop_at(&self, command: usize) -> usize {
        self.stops
            .binary_search_by_key(&command, |stop| stop.command)
            .expect("each `Fail` has a stop")
    }

    /// How a run ends at a stop, given the value of the current cell and of any other.
    pub(crate) fn verdict(
        &self,
        stop: usize,
        current: u32,
        cell: &dyn Fn(isize) -> u8,
    ) -> Result<()> {
        match (&self.stops[stop].verdict, &self.compiled) {
            (Verdict::Fault { .. }, Some(compiled)) => Err(compiled.fault_at(stop, cell)),
            _ => self.stops[stop].outcome(current),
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

    /// If a C program opens files, the strings in it that could name one. It finds only those that
    /// are [`embedded`](crate::ParseOptions::embedded), or that it has written.
    pub fn file_names(&self) -> Option<&[String]> {
        self.file_names.as_deref()
    }

    /// The bound for the user's tape limit, or for the default one.
    pub(crate) fn tape_limit(&self, cells: Option<NonZeroU64>) -> TapeLimit {
        let Footprint { per_cell, fixed } = self.footprint;
        let usual = limits::TAPE_CELLS * self.spacing() as u64 / per_cell;
        let stated = cells.map_or(usual, NonZeroU64::get);
        TapeLimit {
            stated,
            cells: stated.saturating_mul(per_cell).saturating_add(fixed),
            is_default: cells.is_none(),
        }
    }

    /// The language that the program was written in.
    pub fn language(&self) -> Language {
        self.language
    }

    /// For each command, by [index](crate::Machine::next_index), the byte offset in the source where
    /// it stands. That needs [`annotate`](crate::ParseOptions::annotate). What the library of C or
    /// another of its files has made has none.
    pub fn offsets(&self) -> impl Iterator<Item = Option<usize>> + '_ {
        let position = |index: usize| {
            self.annotations.position_of(index).filter(|position| position.file == 0)
        };
        (0..self.commands.len()).map(move |index| Some(position(index)?.offset as usize))
    }

    /// Each place where a statement begins, with its function's name. That needs
    /// [`debug`](crate::ParseOptions::debug).
    pub fn statements(&self) -> impl Iterator<Item = (Landmark, &str)> {
        let posts = self.inspector.iter().flat_map(|inspector| inspector.posts());
        posts.map(|post| (post.landmark, &*post.function)).filter(|(at, _)| !at.is_return)
    }

    /// What the parser found odd but not wrong.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }
}
