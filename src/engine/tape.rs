//! The tape's memory, which grows as the pointer roams.

use std::ops::RangeInclusive;

use bytemuck::Pod;

use crate::base::error::{Error, Result};

/// How far the pointer can go each way before the tape first grows.
const FIRST_REACH: u64 = 1 << 15;

/// A cell of one of the three widths.
pub(super) trait Cell: Pod + Eq + Into<u32> {
    fn wrap(value: u32) -> Self;
}

macro_rules! cell {
    ($($width:ty),*) => {$(
        impl Cell for $width {
            fn wrap(value: u32) -> Self {
                value as Self
            }
        }
    )*};
}

cell!(u8, u16, u32);

/// `| fixed | margin | the cells that the pointer may be on | margin |`
pub(super) struct Tape<T> {
    pub cells: Vec<T>,
    /// The index of cell 0.
    pub zero: usize,
    /// How many elements at the start are the engine's own, and never move.
    fixed: usize,
    margin: usize,
    /// The farthest from cell 0 that the pointer may ever be.
    reach: u64,
    stated_limit: u64,
}

impl<T: Pod> Tape<T> {
    pub(super) fn new(fixed: usize, margin: u64, reach: u64, stated_limit: u64) -> Result<Self> {
        let margin = usize::try_from(margin).map_err(|_| Error::OutOfMemory)?;
        let half = margin + reach.min(FIRST_REACH) as usize;
        let cells = zeroed(fixed + 2 * half + 1)?;
        Ok(Self { cells, zero: fixed + half, fixed, margin, reach, stated_limit })
    }

    /// The indices that the pointer may have until the tape grows.
    pub(super) fn allowed(&self) -> RangeInclusive<usize> {
        self.fixed + self.margin..=self.cells.len() - 1 - self.margin
    }

    pub(super) fn is_within_limit(&self, cell: isize) -> bool {
        cell.unsigned_abs() as u64 <= self.reach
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
        let wanted =
            (offset.unsigned_abs() + held / 2).min(self.reach.try_into().unwrap_or(usize::MAX));
        self.extend(offset < 0, wanted.saturating_sub(held))?;
        Ok(self.zero.wrapping_add_signed(offset))
    }

    fn extend(&mut self, leftwards: bool, more: usize) -> Result<()> {
        let length = self.cells.len();
        self.cells.try_reserve_exact(more)?;
        self.cells.resize(length + more, T::zeroed());
        if leftwards {
            self.cells.copy_within(self.fixed..length, self.fixed + more);
            self.cells[self.fixed..length.min(self.fixed + more)].fill(T::zeroed());
            self.zero += more;
        }
        Ok(())
    }
}

pub(super) fn zeroed<T: Pod>(length: usize) -> Result<Vec<T>> {
    bytemuck::allocation::try_zeroed_vec(length).map_err(|()| Error::OutOfMemory)
}
