//! Finished code: flat, so that its users can walk it without recursion.

use super::expr::{Expr, Exprs, Place};
use super::scan::{Scan, Side};
use super::words::WholeWordCode;
use crate::ast::Stop;
use crate::ast::language::Semantics;
use crate::base::limits::TapeLimit;

/// One step of finished code. Each `If` and `Loop` has its `End`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Op {
    /// The expression is a tree: whatever was shared has been put in a [`Place::Temp`].
    Set(Place, Expr),
    Write(Expr),
    Print(Vec<u8>),
    Read(i32),
    Move(i32),
    Scan(Scan),
    Check(Side),
    Stop(usize, i32),
    If(Expr),
    Loop {
        test: i32,
        entered: bool,
    },
    End,
}

/// An optimized program.
pub(crate) struct Code {
    pub ops: Vec<Op>,
    /// For each `If` and `Loop`, the index of the command that opens it, if that is known.
    pub brackets: Vec<Option<u32>>,
    pub exprs: Exprs,
    pub semantics: Semantics,
    pub stops: Vec<Stop>,
    pub limit: TapeLimit,
    /// A check fails when the pointer is more than this many cells from its start.
    pub reach: u64,
    pub margin: Margin,
    /// For a target, this may stand in place of the ops. Its memory is then the tape's margins.
    pub words: Option<WholeWordCode>,
}

impl Code {
    pub(crate) fn of_words(words: WholeWordCode, semantics: Semantics, limit: TapeLimit) -> Self {
        let margin = Margin { drift: words.reach.span().div_ceil(2) as u64, ..Margin::default() };
        let exprs = Exprs::new(semantics.width);
        Self {
            ops: Vec::new(),
            brackets: Vec::new(),
            exprs,
            semantics,
            stops: Vec::new(),
            limit,
            reach: 0,
            margin,
            words: Some(words),
        }
    }
    /// How many of the ops, from the first, are assignments that share temporaries.
    pub(crate) fn sharing_temps(&self, ops: &[Op]) -> usize {
        let [Op::Set(Place::Temp(_), _), later @ ..] = ops else { return 0 };
        let values = later.iter().map_while(|op| match *op {
            Op::Set(place, value) if place != Place::Temp(0) => Some(value),
            _ => None,
        });
        let is_temp = |read: &Place| matches!(read, Place::Temp(_));
        let readers =
            values.enumerate().filter(|&(_, value)| self.exprs.reads(value).iter().any(is_temp));
        readers.last().map_or(1, |(index, _)| index + 2)
    }
}

/// How far beyond the checked part of the tape an access can land, in cells. Memory safety rests
/// on it; `optimize::bounds` gives the argument.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Margin {
    /// How far the pointer can stray between two checks.
    pub drift: u64,
    /// What offsets from the pointer add to that.
    pub offsets: u64,
    /// What a scan, or the last step of a walk, adds.
    pub look_ahead: u64,
}

impl Margin {
    /// What two pieces of code need if they take turns on one tape.
    pub(crate) fn with(self, other: Self) -> Self {
        Self {
            drift: self.drift.max(other.drift),
            offsets: self.offsets.max(other.offsets),
            look_ahead: self.look_ahead.max(other.look_ahead),
        }
    }

    pub(crate) fn cells(self) -> u64 {
        self.drift + self.offsets + self.look_ahead
    }
}
