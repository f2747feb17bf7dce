//! The tape's memory, which grows as the pointer roams.

use std::ops::RangeInclusive;

use bytemuck::Pod;

use crate::base::error::{Error, Result};
use crate::ir::{Code, Margin};

/// How far the pointer can go each way before the tape first grows.
const FIRST_REACH: u64 = 1 << 13;

const LEAPS_UNTIL: usize = 1 << 24;
const PAGE_CELLS: usize = 1024;

/// A cell of one of the three widths.
pub(super) trait Cell: Pod + Eq + Into<u32> {
    fn wrap(value: u32) -> Self;
}

macro_rules! cell {
    ($($width:ty),*) => {$(
        impl Cell for $width {
            #[inline(always)]
            fn wrap(value: u32) -> Self {
                value as Self
            }
        }
    )*};
}

cell!(u8, u16, u32);

/// How optimized code ended.
pub(super) struct Exit {
    /// `None` if it ran to its end.
    pub stop: Option<usize>,
    /// The index of the base pointer.
    pub pointer: usize,
}

/// `| margin | the cells that the pointer may be on | margin |`
#[derive(Clone)]
pub(super) struct Tape<T> {
    pub cells: Vec<T>,
    /// The index of cell 0.
    pub zero: usize,
    terms: Margin,
    margin: usize,
    /// The farthest from cell 0 that the pointer may ever be.
    reach: u64,
    stated_limit: u64,
}

impl<T: Pod> Tape<T> {
    pub(super) fn new(terms: Margin, reach: u64, stated_limit: u64) -> Result<Self> {
        let margin = usize::try_from(terms.cells()).map_err(|_| Error::OutOfMemory)?;
        let zero = margin + reach.min(FIRST_REACH) as usize;
        Ok(Self { cells: zeroed(2 * zero + 1)?, zero, terms, margin, reach, stated_limit })
    }

    /// The indices that the pointer may have until the tape grows.
    #[inline]
    pub(super) fn allowed(&self) -> RangeInclusive<usize> {
        self.margin..=self.cells.len() - 1 - self.margin
    }

    /// Whether code that needs so much margin may begin here.
    pub(super) fn is_ready_for(&self, margin: u64, pointer: usize) -> bool {
        self.margin as u64 >= margin && self.allowed().contains(&pointer)
    }

    /// Makes the tape fit for more code, and returns the pointer's new index.
    pub(super) fn prepare_for(&mut self, code: &Code, pointer: usize) -> Result<usize> {
        (self.terms, self.reach) = (self.terms.with(code.margin), self.reach.max(code.reach));
        let needed = usize::try_from(self.terms.cells()).map_err(|_| Error::OutOfMemory)?;
        // With some to spare, since each step copies the tape.
        let more = if needed > self.margin { needed - self.margin + needed / 2 } else { 0 };
        self.extend(more, more)?;
        self.margin += more;
        Ok(pointer + more)
    }

    pub(super) fn is_within_limit(&self, cell: isize) -> bool {
        cell.unsigned_abs() as u64 <= self.reach
    }

    /// The index of a cell, for which room is made.
    pub(super) fn index_of(&mut self, cell: isize) -> Result<usize> {
        let index = self.zero.wrapping_add_signed(cell);
        if self.allowed().contains(&index) { Ok(index) } else { self.admit(index) }
    }

    /// Makes room for a pointer that has left [`Self::allowed`], and returns its new index.
    #[cold]
    pub(super) fn admit(&mut self, pointer: usize) -> Result<usize> {
        let offset = pointer.wrapping_sub(self.zero).cast_signed();
        if !self.is_within_limit(offset) {
            return Err(Error::TapeLimit(self.stated_limit));
        }
        let allowed = self.allowed();
        let held = if offset < 0 { self.zero - allowed.start() } else { allowed.end() - self.zero };
        // Pages that are never touched cost nothing, so a short tape grows by leaps.
        let spare = if held < LEAPS_UNTIL { 3 * held } else { held / 2 };
        let wanted =
            (offset.unsigned_abs() + spare).min(self.reach.try_into().unwrap_or(usize::MAX));
        let more = wanted.saturating_sub(held);
        if offset < 0 { self.extend(more, 0) } else { self.extend(0, more) }?;
        Ok(self.zero.wrapping_add_signed(offset))
    }

    fn extend(&mut self, left: usize, right: usize) -> Result<()> {
        if left + right > 0 {
            let mut cells = zeroed(self.cells.len().saturating_add(left).saturating_add(right))?;
            // Copying only what is not zero leaves the rest of the new pages untouched.
            for (old, new) in
                self.cells.chunks(PAGE_CELLS).zip(cells[left..].chunks_mut(PAGE_CELLS))
            {
                if bytemuck::cast_slice::<T, u8>(old).iter().fold(0, |any, byte| any | byte) != 0 {
                    new[..old.len()].copy_from_slice(old);
                }
            }
            (self.cells, self.zero) = (cells, self.zero + left);
        }
        Ok(())
    }
}

pub(super) fn zeroed<T: Pod>(length: usize) -> Result<Vec<T>> {
    bytemuck::allocation::try_zeroed_vec(length).map_err(|()| Error::OutOfMemory)
}
