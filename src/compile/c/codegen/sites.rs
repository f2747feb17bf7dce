//! What each case came from, and how to find its callers on the tape. None of it is in the commands.

use std::sync::Arc;

use crate::compile::c::files::Span;
use crate::compile::c::watch::Watch;
use crate::tape::computer::Word;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(in crate::compile::c) enum Role {
    Plain,
    /// Its operation may stop the program. No other such case, and no call, leads to the same one.
    Checked,
    Call,
    Fault(Arc<str>),
    /// A statement begins when it ends.
    Statement,
}

#[derive(Clone, Debug)]
pub(in crate::compile::c) struct Site {
    pub at: Span,
    pub function: u32,
    pub role: Role,
    /// The variables that are in scope, as a [`Watch`] names them.
    pub scope: u32,
    /// What the counter names after it, or for a call the way back.
    pub next: usize,
    /// The word that holds its function's way back, if one does.
    pub way_back: Option<Word>,
}

#[derive(Clone, Debug, Default)]
pub(in crate::compile::c) struct Frame {
    pub name: String,
    pub is_watched: bool,
    pub watches: Vec<Watch>,
    pub size: u32,
    pub moves_stack: bool,
    /// These two are offsets in the frame.
    pub way_back: Option<u32>,
    pub offsets: Vec<Option<u32>>,
}

#[derive(Debug, Default)]
pub(in crate::compile::c) struct Sites {
    pub of_cases: Vec<Site>,
    /// By function.
    pub frames: Vec<Frame>,
    /// The addresses of the globals that have one.
    pub globals: Vec<Option<u32>>,
    pub watches: Vec<Watch>,
    /// The words of the two registers, if the program uses them.
    pub stack: Option<Word>,
    pub frame: Option<Word>,
}

impl Sites {
    /// The checked case or the call that leads to a case.
    pub(in crate::compile::c) fn leading_to(&self, case: usize) -> Option<&Site> {
        let is_it =
            |site: &&Site| site.next == case && matches!(site.role, Role::Checked | Role::Call);
        // Nearly always it is the case before.
        let before = self.of_cases.get(case.wrapping_sub(1));
        before.filter(is_it).or_else(|| self.of_cases.iter().find(is_it))
    }
}
