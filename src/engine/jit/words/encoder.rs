//! What a processor has to supply for word code.

use dynasmrt::{DynamicLabel, DynasmError};

use crate::ir::words::{Content, MOST_WORDS, Reach};
use crate::tape::computer::{Operation, Word};

/// What the code returns for a counter that leads nowhere.
pub(super) const LOST: u32 = u32::MAX;
/// Where among the tables the offsets of the cases begin.
pub(super) const CASE_OFFSETS: usize = 4 * 256;

/// The farthest that a load or a store of AArch64 can name.
const MOST_OFFSET: usize = 4 * 4095;
const _: () = assert!(4 * (MOST_WORDS - 1) <= MOST_OFFSET);

pub(super) fn offset_of(word: Word) -> i32 {
    4 * i32::from(word.0)
}

/// Where an operation may lead, besides the next case.
pub(super) struct Exits {
    /// For a branch.
    pub target: DynamicLabel,
    /// Made by the operation that needs it.
    pub failed: Option<DynamicLabel>,
}

pub(super) trait WordEncoder {
    /// Begins a function of the words, the memory, the tables and the address to start at.
    fn new(reach: Reach, cases: u32) -> Self;
    fn label(&mut self) -> DynamicLabel;
    fn failure(&mut self, exits: &mut Exits) -> DynamicLabel {
        *exits.failed.insert(self.label())
    }
    fn bind(&mut self, label: DynamicLabel);
    fn offset(&self) -> u32;
    /// The count is the high half of what the function returns.
    fn count_pass(&mut self);
    /// Stores a number at an address.
    fn tell_place(&mut self, address: u64, place: u32);
    fn assign(&mut self, to: Word, from: Content);
    /// An operation that fails changes nothing, and goes to the exits' `failed`.
    fn operate(&mut self, operation: Operation, displacement: u8, exits: &mut Exits);
    fn jump(&mut self, label: DynamicLabel);
    fn jump_by_counter(&mut self);
    /// Stores A, and returns a number.
    fn leave(&mut self, number: u32);
    /// Stores B too.
    fn fail(&mut self, number: u32);
    fn finish(self) -> Result<Vec<u8>, DynasmError>;
}
