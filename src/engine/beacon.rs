//! Where a running program is, for a profile.
//!
//! The code stores a number whenever it comes to another place, which costs little, and another
//! thread looks at that now and then.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU32};

/// A place is the index of a case of word code, or else of the op that opens a loop.
pub(crate) struct Beacon {
    pub place: AtomicU32,
    /// The last place that was one of the `own`.
    pub own_place: AtomicU32,
    pub is_waiting: AtomicBool,
    /// By case, whether it is the program's own, and not its library's.
    own: Vec<bool>,
}

impl Beacon {
    /// Outside all loops, or outside word code.
    pub(crate) const NOWHERE: u32 = u32::MAX;

    pub(crate) fn new(own: Vec<bool>) -> Self {
        let [place, own_place] = [Self::NOWHERE; 2].map(AtomicU32::new);
        Self { place, own_place, is_waiting: AtomicBool::new(false), own }
    }

    /// The numbers that a case sets.
    pub(super) fn lights_of(&self, case: u32) -> impl Iterator<Item = &AtomicU32> {
        let is_own = self.own.get(case as usize) == Some(&true);
        [&self.place].into_iter().chain(is_own.then_some(&self.own_place))
    }

    pub(super) fn go_dark(&self) {
        self.place.store(Self::NOWHERE, Relaxed);
        self.own_place.store(Self::NOWHERE, Relaxed);
    }
}
