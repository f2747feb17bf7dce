//! The optimizer's view of a program, and what it hands to the C emitter and the engines.
//!
//! There is a base pointer, and a [`Place::Cell`] is an offset from it. The pointer moves only
//! where a loop's passes do not end where they began, so most of a program has fixed addresses.
//! Values are [`Expr`]essions that wrap at the cell width. The passes work on a tree of
//! [`Stmt`]s, and the result is flat [`Code`], which its users can walk without recursion.

mod arithmetic;
mod bitwise;
mod effects;
mod expr;
mod select;
mod table;

use crate::ast::language::{CellWidth, Semantics};
use crate::base::limits::TapeLimit;

pub(crate) use effects::Effects;
pub(crate) use expr::{BitOp, Expr, Exprs, Node, Sum, UnsignedOp};
pub(crate) use table::Table;

/// Somewhere a value is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Place {
    Cell(i32),
    /// KaoLang's register. Where its state varies, it is 0 when empty.
    Register,
    /// Where the register's state varies: all ones when it is full, else 0.
    IsFull,
    /// A value shared within a run of [`Op::Set`].
    Temp(u32),
}

impl Place {
    /// The name of the same place after the base pointer has moved.
    pub(crate) fn after_move(self, cells: i32) -> Self {
        match self {
            Self::Cell(offset) => Self::Cell(offset - cells),
            other => other,
        }
    }
}

/// Assignments that happen at once: every value reads the state from before all of them.
pub(crate) type Stores = Vec<(Place, Expr)>;

/// An end of the tape.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Left,
    Right,
}

impl Side {
    pub(crate) fn towards(cells: i32) -> Self {
        if cells < 0 { Self::Left } else { Self::Right }
    }
}

/// Moves the pointer by `stride` until the cell at offset `cell` holds `until`, and checks it
/// against the end of the tape that it moves towards.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Scan {
    pub cell: i32,
    pub stride: i32,
    pub until: u32,
}

/// How a scan tests [`Window::BYTES`] of tape at once.
#[derive(Clone, Copy)]
pub(crate) struct Window {
    /// A bit for the first byte of each cell to test. The current cell is the window's first going
    /// forward, and its last going back.
    pub lanes: u64,
    /// How far the pointer moves if none of them matches.
    pub leap: i32,
}

impl Window {
    pub(crate) const BYTES: i32 = 64;
    const WIDEST_STEP: i32 = 8;
}

impl Scan {
    /// `None` if a window would hold too few of the cells to pay.
    pub(crate) fn window(self, width: CellWidth) -> Option<Window> {
        let (step, last) =
            (self.stride * width.bytes() as i32, Window::BYTES - width.bytes() as i32);
        let steps = last / step.abs() + 1;
        let current = if step > 0 { 0 } else { last };
        let lanes = (0..steps).map(|index| 1u64 << (current + index * step)).sum();
        (step.abs() <= Window::WIDEST_STEP).then_some(Window { lanes, leap: steps * self.stride })
    }
}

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
    /// Stops the program if the pointer has passed one end of the tape.
    Check(Side),
    Fail(usize),
    Block(Box<Block>),
    /// Assignments that run if a value is not zero. Only the last pass makes these.
    When(Expr, Vec<Stmt>),
}

/// A body that runs if, or while, a cell is not zero.
#[derive(Debug)]
pub(crate) struct Block {
    pub test: i32,
    pub repeats: bool,
    /// The cell is known not to be zero on arrival.
    pub entered: bool,
    pub body: Vec<Stmt>,
    /// What one pass over the body does. A pass that changes the body rebuilds it.
    pub effects: Effects,
}

impl Block {
    pub(crate) fn with_body(&self, body: Vec<Stmt>, exprs: &Exprs) -> Self {
        Self { effects: Effects::of(&body, exprs), body, ..*self }
    }
}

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
    Fail(usize),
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
    pub exprs: Exprs,
    pub semantics: Semantics,
    pub failures: Vec<String>,
    pub limit: TapeLimit,
    /// A check fails when the pointer is more than this many cells from its start.
    pub reach: u64,
    /// No access lands more than this many cells beyond `reach`. Memory safety rests on it.
    pub margin: u64,
}
