//! Where a generation of the computer has its words and its memory, and how it numbers its cases.

use super::layout::Word;
use super::numbering::{Digit, Numbering, Selector};
use crate::tape::{Cell, Dialect};

pub(crate) struct Plan {
    /// The words from cell 0 leftwards, up to the slots. The marks must follow the control word.
    pub(super) fixed_words: &'static [Word],
    pub memory: MemoryMap,
    /// Whether an operation that fails goes on to a case, instead of ending the program.
    pub has_traps: bool,
    pub(super) counted: Digits,
    pub(super) shifted: Digits,
}

pub(super) struct Digits {
    pub of_cases: &'static [Digit],
    pub of_opcodes: &'static [Digit],
}

impl Plan {
    pub(crate) fn cell(&self, word: Word, byte: usize) -> Cell {
        let position = match word.0.checked_sub(Word::FIRST_SLOT) {
            Some(slot) => self.fixed_words.len() + usize::from(slot),
            None => self.fixed_words.iter().take_while(|&&fixed| fixed != word).count(),
        };
        Cell(byte as isize - 4 * position as isize)
    }

    /// The word that a cell is in, and its place there.
    #[inline]
    pub(crate) fn word_at(&self, cell: Cell) -> Option<(Word, usize)> {
        let position = usize::try_from(-cell.0.div_euclid(4)).ok()?;
        let word = match position.checked_sub(self.fixed_words.len()) {
            Some(slot) => Word(u16::try_from(slot).ok()?.checked_add(Word::FIRST_SLOT)?),
            None => self.fixed_words[position],
        };
        Some((word, cell.0.rem_euclid(4) as usize))
    }

    /// The first cell of a computer with so many words, its slots included.
    pub(crate) fn leftmost(&self, words: usize) -> Cell {
        let positions = self.fixed_words.len() + words - usize::from(Word::FIRST_SLOT);
        Cell(-4 * (positions as isize - 1))
    }

    /// The cell that each arm of a dispatch begins and ends on.
    pub(crate) fn flag(&self) -> Cell {
        self.cell(Word::CONTROL, 1)
    }

    /// The cell that the main loop tests.
    pub(crate) fn running(&self) -> Cell {
        self.cell(Word::MARKS, 3)
    }

    /// With all of its digits.
    pub(crate) fn numbering(&self, selector: Selector, dialect: Dialect) -> Numbering {
        let spelling = if selector == Selector::ForeignCounter { dialect.other() } else { dialect };
        let digits = if spelling == Dialect::Counting { &self.counted } else { &self.shifted };
        let digits = match selector {
            Selector::Counter | Selector::ForeignCounter => digits.of_cases,
            Selector::Opcode => digits.of_opcodes,
        };
        Numbering { selector, spelling, digits }
    }
}

/// Memory is a row of elements. Each has a cell of the lane, a byte of the heap's track and one of
/// the stack's. The heap's addresses rise along the row and the stack's fall.
#[derive(Clone, Copy, Debug)]
pub(crate) struct MemoryMap {
    /// The stack's addresses lie below this one.
    pub stack_end: u32,
    /// The elements that an address can name: a multiple of [`Self::REGION`].
    pub track_bytes: u32,
    pub(super) first_lane: Cell,
    pub stride: isize,
    /// How far a walk goes beyond its element.
    pub frame_elements: u32,
}

impl MemoryMap {
    /// The addresses that share their highest byte.
    pub(crate) const REGION: u32 = 1 << 24;

    /// One region lies between the tracks, so that no access at the stack's end reaches the heap.
    pub(crate) const fn heap_start(self) -> u32 {
        self.stack_end + Self::REGION
    }

    /// The first address and their number, with the gap between the tracks.
    pub(crate) fn addresses(self) -> (u32, u32) {
        (self.stack_end - self.track_bytes, 2 * self.track_bytes + Self::REGION)
    }

    /// The element of an address, if that is on one of the tracks.
    #[inline(always)]
    pub(crate) fn element_of(self, address: u32) -> Option<u32> {
        let on_heap = address.wrapping_sub(self.heap_start());
        let on_stack = (self.stack_end - 1).wrapping_sub(address);
        Some(on_heap.min(on_stack)).filter(|&element| element < self.track_bytes)
    }

    pub(crate) fn is_valid(self, address: u32) -> bool {
        self.element_of(address).is_some()
    }

    /// The last cell that a walk can touch.
    pub(crate) fn last_cell(self) -> Cell {
        self.first_lane.plus((self.track_bytes + self.frame_elements) as isize * self.stride)
    }

    /// The cell of the lane that lies beside an address's byte.
    pub(super) fn lane_of(self, address: u32) -> Cell {
        let element = match address.checked_sub(self.heap_start()) {
            Some(distance) => distance as isize,
            None => (self.stack_end - 1) as isize - address as isize,
        };
        self.first_lane.plus(element * self.stride)
    }

    /// The cell that holds an address's byte.
    pub(crate) fn cell_of(self, address: u32) -> Cell {
        self.lane_of(address).plus(if address < self.heap_start() { 2 } else { 1 })
    }

    /// The address of a cell, if an access can touch it.
    #[inline]
    pub(crate) fn address_of(self, cell: Cell) -> Option<u32> {
        let distance = cell.0 - self.first_lane.0;
        let element = distance.div_euclid(self.stride);
        let elements = self.track_bytes as isize;
        match distance.rem_euclid(self.stride) {
            1 if (0..elements + 3).contains(&element) => Some(self.heap_start() + element as u32),
            2 if (-3..elements).contains(&element) => {
                Some(((self.stack_end - 1) as isize - element) as u32)
            }
            _ => None,
        }
    }

    /// How many elements can be reached without going beyond a cell.
    pub(crate) fn elements_within(self, last: Cell) -> u32 {
        let elements = (last.0 - self.first_lane.0) / self.stride - self.frame_elements as isize;
        elements.clamp(0, self.track_bytes as isize) as u32
    }
}
