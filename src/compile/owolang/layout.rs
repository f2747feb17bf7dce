//! Where a compiled OwOlang program keeps things.
//!
//! ```text
//! | the string | empty frame | frame of cell 0 | frame of cell 1 | ...
//! ```
//!
//! Each OwOlang cell has a frame, and the origin is the selected cell's. The machine's registers
//! live in that frame and move with the selection, so a neighbour is always a fixed offset away.
//! In every other frame the same places are zero.

use crate::tape::{Cell, Scratch, TapeCode};

/// 1 in the frames from cell 0 to the selected one: the way home, and back.
pub(super) const TRAIL: Cell = Cell(0);
/// 1 along the way to a far cell, while it is visited.
pub(super) const PATH: Cell = Cell(1);
/// Two values that travel from frame to frame.
pub(super) const LOAD_A: Cell = Cell(2);
pub(super) const LOAD_B: Cell = Cell(3);
pub(super) const DATA: Cell = Cell(4);
/// The value of the cell that the current face refers to.
pub(super) const VALUE: Cell = Cell(5);
pub(super) const SCRATCH: Scratch = Scratch { test: Cell(6), flag: Cell(7) };
/// How far the face number goes forward, and back, at the end of this pass.
pub(super) const STEPS_ON: Cell = Cell(8);
pub(super) const STEPS_BACK: Cell = Cell(9);
/// How many more faces are characters of the string.
pub(super) const QUOTING: Cell = Cell(10);
pub(super) const RUNNING: Cell = Cell(11);
/// What the current face asks for; 0 is nothing.
pub(super) const ROUTINE: Cell = Cell(12);
pub(super) const FAR_MOTION: Cell = Cell(13);
/// The character to append.
pub(super) const EYE: Cell = Cell(14);
/// 1 if a far cell turned out to be left of cell 0.
pub(super) const LOST: Cell = Cell(15);

/// The base of the face number. Picking a face takes up to this many tests for each digit.
pub(super) const BASE: usize = 16;

/// A digit of the face number, lowest first.
pub(super) const fn digit(place: u32) -> Cell {
    Cell(16 + place as isize)
}

#[derive(Clone, Copy)]
pub(super) struct Layout {
    pub digits: u32,
    /// The width of a frame.
    pub frame: isize,
}

impl Layout {
    pub(super) fn for_faces(count: usize) -> Self {
        let digits = count.max(1).ilog(BASE) + 1;
        Self { digits, frame: digit(digits).0 }
    }

    /// Walks to cell 0 with `cargo`, runs `errand` there, and returns with the same cells.
    pub(super) fn at_cell_zero(
        self,
        code: &mut TapeCode,
        cargo: &[Cell],
        errand: impl FnOnce(&mut TapeCode),
    ) {
        code.walk(TRAIL.plus(-self.frame), cargo, -self.frame);
        errand(code);
        code.walk(TRAIL.plus(self.frame), cargo, self.frame);
    }
}
