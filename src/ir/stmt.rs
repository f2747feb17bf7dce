//! The tree that the passes work on.

use super::expr::{Expr, Exprs, Place};
use super::scan::{Scan, Side};

/// Assignments that happen at once: every value reads the state from before all of them.
pub(crate) type Stores = Vec<(Place, Expr)>;

#[derive(Debug)]
pub(crate) enum Stmt {
    Assign(Stores),
    Write(Expr),
    Print(Vec<u8>),
    Read {
        cell: i32,
        keeps_at_eof: bool,
    },
    Move(i32),
    Scan(Scan),
    /// Makes room for a pointer that has passed one end of the tape, or stops the program.
    Check(Side),
    /// Leaves the code by the stop of this number, with the source's pointer on this cell.
    Stop(usize, i32),
    Block(Box<Block>),
    /// One end of a loop on this cell that has too many levels within it to be a [`Block`].
    /// No pass looks across one, so none has to recurse that deep.
    Bracket(Bracket, i32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Bracket {
    Open,
    Close,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Head {
    pub test: i32,
    pub repeats: bool,
    /// The cell is known not to be zero on arrival.
    pub entered: bool,
    /// The index of the command that opens it.
    pub bracket: u32,
}

/// A body that runs if, or while, a cell is not zero. The body can be changed only by making a new
/// block, so the effects always describe it.
#[derive(Debug)]
pub(crate) struct Block {
    pub head: Head,
    body: Vec<Stmt>,
    effects: Effects,
}

impl Block {
    pub(crate) fn new(head: Head, mut body: Vec<Stmt>, exprs: &Exprs) -> Box<Self> {
        body.shrink_to_fit();
        Box::new(Self { head, effects: Effects::of(&body, exprs), body })
    }

    pub(crate) fn body(&self) -> &[Stmt] {
        &self.body
    }

    pub(crate) fn into_body(self) -> Vec<Stmt> {
        self.body
    }

    /// What one pass over the body does.
    pub(crate) fn effects(&self) -> &Effects {
        &self.effects
    }

    /// Whether the tested cell is zero afterwards, whether or not the body ran.
    pub(crate) fn ends_on_zero(&self) -> bool {
        self.head.repeats || self.effects.final_value(Place::Cell(self.head.test)) == Some(0)
    }
}

/// Every list is in order of place.
#[derive(Debug)]
pub(crate) enum Effects {
    /// The pointer stays where it is, and this is all that the body touches.
    Local(Accesses),
    /// The pointer stays, but the body touches too much to list. It ends with these constants.
    TooLarge(Vec<(Place, u32)>),
    /// The pointer may move, so any cell may be touched. The body ends with these constants.
    Moves(Vec<(Place, u32)>),
}

#[derive(Debug)]
pub(crate) struct Accesses {
    /// Places that may be read before they are written.
    pub reads: Vec<Place>,
    pub writes: Vec<(Place, Write)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Write {
    /// The only value that the place can have been given.
    pub value: Option<u32>,
    /// Whether every path writes the place.
    pub is_certain: bool,
}
