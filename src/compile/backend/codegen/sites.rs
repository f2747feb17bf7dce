//! What each case came from, and how to find its callers on the tape. None of it is in the commands.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::compile::backend::Span;
use crate::compile::backend::ir::Epilogue;
use crate::tape::computer::Word;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Plain,
    /// Its operation may stop the program. No other such case, and no call, leads to the same one.
    Checked,
    Call,
    Fault(Arc<str>),
    /// A statement begins when it ends.
    Statement,
    /// The call with this number in its function has returned when it ends.
    Returned(u32),
}

#[derive(Clone, Debug)]
pub(crate) struct Site {
    pub at: Span,
    pub function: u32,
    pub role: Role,
    /// The number that the last statement had.
    pub scope: u32,
    /// What the counter names after it, or for a call the way back.
    pub next: usize,
    /// The word that holds its function's way back, if one does.
    pub way_back: Option<Word>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Frame {
    pub name: String,
    pub is_watched: bool,
    pub size: u32,
    pub moves_stack: bool,
    /// These two are offsets in the frame.
    pub way_back: Option<u32>,
    pub offsets: Vec<Option<u32>>,
}

/// The variables that some words hold when a case begins, and when its moves are made.
#[derive(Clone, Debug, Default)]
pub(crate) struct WordNames {
    pub before: Vec<(Word, String)>,
    pub after: Vec<(Word, String)>,
}

#[derive(Debug, Default)]
pub(crate) struct Sites {
    /// The block of floating point follows these cases, and has none.
    pub of_cases: Vec<Site>,
    /// The words of the first arguments of a call.
    #[cfg(test)]
    pub first_slots: Vec<Word>,
    /// By case, if they were asked for.
    pub names: FxHashMap<usize, WordNames>,
    /// The most bytes of stack that the program can take. `None` if it has a recursion, calls
    /// through a pointer, or moves the stack as it runs.
    pub stack_need: Option<u32>,
    /// By function.
    pub frames: Vec<Frame>,
    /// The addresses of the globals that have one.
    pub globals: Vec<Option<u32>>,
    /// The words of these registers, if the program uses them.
    pub stack: Option<Word>,
    pub frame: Option<Word>,
    pub place: Option<Word>,
    pub epilogue: Option<Epilogue>,
}

impl Sites {
    /// The checked case or the call that leads to a case.
    pub(crate) fn leading_to(&self, case: usize) -> Option<&Site> {
        let is_it =
            |site: &&Site| site.next == case && matches!(site.role, Role::Checked | Role::Call);
        // Nearly always it is the case before.
        let before = self.of_cases.get(case.wrapping_sub(1));
        before.filter(is_it).or_else(|| self.of_cases.iter().find(is_it))
    }
}
