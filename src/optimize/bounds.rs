//! Places the checks that keep every access on the tape, as few as will do.
//!
//! No access is checked. Instead the tape has a margin of zeros beyond each end, and the pointer
//! is checked often enough that no access can cross it:
//!
//! - Each pass of a loop that moves towards an end checks that end, unless something in its body
//!   always does. So between two checks of an end each move runs at most once, and the pointer is
//!   never further out than their sum, the drift.
//! - Hence every cell that is not zero lies within the drift plus one offset of the end.
//! - A walk that cannot write to the cells that it will test stops at the first zero, at most one
//!   step beyond those. It is checked once, afterwards. So is a scan for zero.
//!
//! This works on the finished code, and takes nothing on trust from the passes.

use crate::ir::{Exprs, Margin, Op, Place, Side};

/// Beyond this much drift, every further move gets its own check.
const MOST_DRIFT: u64 = 1 << 20;

/// What the code in a block has done so far, with a flag for each [`Side`].
#[derive(Default)]
struct Frame {
    /// Where the block's head is in the new code.
    start: usize,
    moves: usize,
    moved_unchecked: [bool; 2],
    always_checks: [bool; 2],
}

#[derive(Default)]
struct Checker {
    ops: Vec<Op>,
    frame: Frame,
    outer_frames: Vec<Frame>,
    margin: Margin,
}

pub(super) fn insert_checks(ops: Vec<Op>, exprs: &Exprs) -> (Vec<Op>, Margin) {
    let mut checker = Checker { ops: Vec::with_capacity(ops.len()), ..Checker::default() };
    // An offset to the last cell that is not zero, one back to the pointer that tests it, and one
    // to the cell that this pointer then writes.
    checker.margin.offsets = 3 * ops.iter().map(|op| farthest_offset(op, exprs)).max().unwrap_or(0);
    let mut ops = ops.into_iter().peekable();
    while let Some(op) = ops.next() {
        match op {
            Op::Move(cells)
                if ops.peek() == Some(&Op::End) && checker.is_stopped_by_margin(cells, exprs) =>
            {
                checker.ops.extend([op, Op::End]);
                ops.next();
                checker.leave_block();
                checker.checked_move(cells.unsigned_abs().into());
                checker.check(Side::towards(cells));
            }
            Op::Move(cells) => {
                let is_checked = ops.next_if_eq(&Op::Check(Side::towards(cells))).is_some();
                checker.ops.push(op);
                checker.stray(cells, is_checked);
            }
            Op::Scan(scan) => {
                checker.ops.push(op);
                checker.checked_move(scan.look_ahead(exprs.width));
                checker.frame.always_checks[Side::towards(scan.stride) as usize] = true;
            }
            Op::If(_) | Op::Loop { .. } => {
                let frame = Frame { start: checker.ops.len(), ..Frame::default() };
                checker.outer_frames.push(std::mem::replace(&mut checker.frame, frame));
                checker.ops.push(op);
            }
            Op::End => checker.end_block(),
            _ => checker.ops.push(op),
        }
    }
    (checker.ops, checker.margin)
}

fn farthest_offset(op: &Op, exprs: &Exprs) -> u64 {
    let (named, value) = match *op {
        Op::Set(place, value) => (Some(place), Some(value)),
        Op::Write(value) | Op::If(value) => (None, Some(value)),
        Op::Read(cell) | Op::Stop(_, cell) | Op::Loop { test: cell, .. } => {
            (Some(Place::Cell(cell)), None)
        }
        Op::Scan(scan) => (Some(Place::Cell(scan.cell)), None),
        Op::Print(_) | Op::Move(_) | Op::Check(_) | Op::End => (None, None),
    };
    let places = named.iter().chain(value.map_or(&[][..], |value| exprs.reads(value)));
    let distance = |place: &Place| {
        if let Place::Cell(offset) = place { offset.unsigned_abs().into() } else { 0 }
    };
    places.map(distance).max().unwrap_or(0)
}

impl Checker {
    fn check(&mut self, side: Side) {
        self.ops.push(Op::Check(side));
        self.frame.always_checks[side as usize] = true;
    }

    fn checked_move(&mut self, distance: u64) {
        self.frame.moves += 1;
        self.margin.look_ahead = self.margin.look_ahead.max(distance);
    }

    fn stray(&mut self, cells: i32, is_checked: bool) {
        let (side, distance) = (Side::towards(cells), cells.unsigned_abs().into());
        if is_checked || self.margin.drift + distance > MOST_DRIFT {
            self.checked_move(distance);
            self.check(side);
        } else {
            self.margin.drift += distance;
            self.frame.moves += 1;
            self.frame.moved_unchecked[side as usize] = true;
        }
    }

    fn leave_block(&mut self) -> Frame {
        let outer = self.outer_frames.pop().expect("an `End` has its block");
        let inner = std::mem::replace(&mut self.frame, outer);
        self.frame.moves += inner.moves;
        inner
    }

    fn end_block(&mut self) {
        let inner = self.leave_block();
        for side in [Side::Left, Side::Right] {
            if inner.moved_unchecked[side as usize] && !inner.always_checks[side as usize] {
                match self.ops[inner.start] {
                    Op::Loop { .. } => self.ops.push(Op::Check(side)),
                    _ => self.frame.moved_unchecked[side as usize] = true,
                }
            }
        }
        self.ops.push(Op::End);
    }

    /// Whether the open block is a loop with just this one move, at its end, that does not pave
    /// its own way.
    fn is_stopped_by_margin(&self, stride: i32, exprs: &Exprs) -> bool {
        let (&[Op::Loop { test, .. }, ref work @ ..], 0) =
            (&self.ops[self.frame.start..], self.frame.moves)
        else {
            return false;
        };
        let will_be_tested =
            |offset: i32| (offset - test) % stride == 0 && (offset - test) / stride > 0;
        !work.iter().any(|op| match *op {
            Op::Set(Place::Cell(offset), value) => {
                will_be_tested(offset) && exprs.as_constant(value) != Some(0)
            }
            Op::Read(offset) => will_be_tested(offset),
            _ => false,
        })
    }
}
