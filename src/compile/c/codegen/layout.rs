//! Where things are on the tape.
//!
//! ```text
//! ... slots 4-7 | flags | next segment | scratch | slots 0-3, 8-11, ... | memory ...
//! ```
//!
//! Most commands are moves to the scratch cells and back, so the slots spread out on both sides.

use crate::tape::{Array, Cell, SCRATCH_CELLS};

const GROUP: usize = 4;

/// The flags that have cells near the middle. The rest follow the variables' slots.
const NEAR_FLAGS: usize = 3;

pub(super) const SCRATCH: Cell = Cell(0);

/// The column and the row of the segment to run next.
pub(super) const NEXT: [Cell; 2] = [Cell(-1), Cell(-2)];

#[derive(Clone, Copy)]
pub(super) struct Layout {
    pub variable_slots: usize,
    pub flags: usize,
    pub fixed_bytes: usize,
}

pub(super) fn slot(number: usize) -> Cell {
    let (group, within) = (number / GROUP, number % GROUP);
    let distance = (group / 2 * GROUP + within) as isize;
    if group % 2 == 0 {
        Cell(SCRATCH_CELLS + distance)
    } else {
        NEXT[1].plus(-1 - NEAR_FLAGS as isize - distance)
    }
}

impl Layout {
    pub(super) fn flag(self, number: usize) -> Cell {
        match number.checked_sub(NEAR_FLAGS) {
            None => NEXT[1].plus(-1 - number as isize),
            Some(far) => slot(self.variable_slots + far),
        }
    }

    /// Raised until the program ends.
    pub(super) fn running(self) -> Cell {
        self.flag(self.flags)
    }

    pub(super) fn fixed(self, byte: usize) -> Cell {
        self.flag(NEAR_FLAGS.max(self.flags + 1) + byte)
    }

    fn cells(self) -> impl Iterator<Item = isize> {
        let slots =
            self.variable_slots + (self.flags + 1).saturating_sub(NEAR_FLAGS) + self.fixed_bytes;
        (0..slots)
            .map(|number| slot(number).0)
            .chain([SCRATCH_CELLS - 1, self.flag(NEAR_FLAGS - 1).0])
    }

    pub(super) fn leftmost(self) -> Cell {
        Cell(self.cells().fold(0, isize::min))
    }

    pub(super) fn memory(self) -> Array {
        Array::from(Cell(self.cells().fold(0, isize::max) + 1))
    }
}
