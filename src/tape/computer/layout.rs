//! The computer's words, and the cells that they have today. Cell 0 is the first of [`Word::EXTRA`].

use crate::tape::{Cell, SCRATCH_CELLS, Value};

/// Four cells, lowest byte first. Words are numbered leftwards.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Word(pub u16);

impl Word {
    /// The second result of a multiplication or a division.
    pub(crate) const EXTRA: Self = Self(0);
    /// An operation's right operand, which it uses up.
    pub(crate) const B: Self = Self(1);
    /// An operation's left operand, and its result.
    pub(crate) const A: Self = Self(2);
    /// The code of the next case.
    pub(crate) const COUNTER: Self = Self(3);
    /// [`TEST`], [`FLAG`], [`OPCODE`] and [`DISPLACEMENT`].
    pub(crate) const CONTROL: Self = Self(4);
    /// Four raised cells, along which one loop moves all the bytes of a word.
    pub(crate) const MARKS: Self = Self(5);
    pub(crate) const FIRST_SLOT: u16 = 6;
    /// The [arena](super::arena)'s first address and its size. In a program that has no arena,
    /// these are slots like any other.
    pub(crate) const ARENA_START: Self = Self::slot(30);
    pub(crate) const ARENA_SIZE: Self = Self::slot(31);
    pub(crate) const ARENA: [Self; 2] = [Self::ARENA_START, Self::ARENA_SIZE];

    pub(crate) const fn slot(number: u16) -> Self {
        Self(Self::FIRST_SLOT + number)
    }

    pub(super) const fn cell(self, byte: usize) -> Cell {
        Cell(byte as isize - 4 * self.0 as isize)
    }

    pub(super) fn cells(self) -> [Cell; 4] {
        [0, 1, 2, 3].map(|byte| self.cell(byte))
    }
}

/// A dispatch counts this down, and lowers the flag in the arm that it reaches.
pub(super) const TEST: Cell = Word::CONTROL.cell(0);
pub(super) const FLAG: Cell = Word::CONTROL.cell(1);
pub(super) const OPCODE: Cell = Word::CONTROL.cell(2);
/// What an access to memory adds to the address in B.
pub(super) const DISPLACEMENT: Cell = Word::CONTROL.cell(3);

/// What the control word holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Control {
    pub opcode: u8,
    pub displacement: u8,
}

impl Control {
    /// The word when a case begins: only [`FLAG`] is raised.
    pub(crate) const AT_A_CASE: u32 = u32::from_le_bytes([0, 1, 0, 0]);

    /// The word when a case has ended.
    pub(crate) fn packed(self) -> u32 {
        u32::from_le_bytes([0, 0, self.opcode, self.displacement])
    }

    /// `None` if a dispatch's cells are not zero.
    pub(crate) fn unpacked(word: u32) -> Option<Self> {
        let [0, 0, opcode, displacement] = word.to_le_bytes() else { return None };
        Some(Self { opcode, displacement })
    }
}

/// The main loop tests the last mark.
pub(super) const RUNNING: Cell = Word::MARKS.cell(3);

pub(super) const SCRATCH: Cell = Cell(4);
/// The routines' own variables: some bytes, and then two words.
pub(super) const LOCALS: Cell = SCRATCH.plus(SCRATCH_CELLS);
pub(super) const LOCAL_CELLS: isize = 12;
pub(super) const MEMORY: Cell = LOCALS.plus(LOCAL_CELLS);

pub(super) fn kept<const N: usize>(cells: [Cell; N]) -> [Value; N] {
    cells.map(Value::Keep)
}

pub(super) fn taken<const N: usize>(cells: [Cell; N]) -> [Value; N] {
    cells.map(Value::Take)
}
