//! The values that cells have whatever the input is.

use rustc_hash::FxHashMap;

use super::loops::Touched;

pub(super) struct Known {
    listed: FxHashMap<i32, Option<u32>>,
    others: Option<u32>,
}

impl Known {
    pub(super) fn at_start() -> Self {
        Self { listed: FxHashMap::default(), others: Some(0) }
    }

    pub(super) fn get(&self, cell: i32) -> Option<u32> {
        self.listed.get(&cell).copied().unwrap_or(self.others)
    }

    pub(super) fn set(&mut self, cell: i32, value: Option<u32>) {
        self.listed.insert(cell, value);
    }

    /// Keeps what holds in every pass of a loop.
    pub(super) fn forget(&mut self, touched: Option<&Touched>) {
        match touched {
            Some(touched) => touched.written.iter().for_each(|&cell| self.set(cell, None)),
            None => *self = Self { listed: FxHashMap::default(), others: None },
        }
    }
}
