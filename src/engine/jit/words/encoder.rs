//! What a processor has to supply for word code.

use dynasmrt::{DynamicLabel, DynasmError};

use crate::ir::words::{Reach, Source};
use crate::tape::computer::{Operation, Word};

/// What the code returns for a counter that leads nowhere.
pub(super) const LOST: u32 = u32::MAX;
/// Where among the tables the offsets of the cases begin.
pub(super) const CASE_OFFSETS: usize = 4 * 256;

pub(super) fn offset_of(word: Word) -> i32 {
    4 * i32::from(word.0)
}

pub(super) trait WordEncoder {
    /// Begins a function of the words, the memory, the tables and the address to start at.
    fn new(reach: Reach, cases: u32) -> Self;
    fn label(&mut self) -> DynamicLabel;
    fn bind(&mut self, label: DynamicLabel);
    fn offset(&self) -> u32;
    fn assign(&mut self, to: Word, from: Source);
    /// An operation that cannot fail.
    fn compute(&mut self, operation: Operation);
    /// One that can. It then changes nothing.
    fn checked(&mut self, operation: Operation, displacement: u8, failed: DynamicLabel);
    fn branch(&mut self, if_zero: bool, label: DynamicLabel);
    fn jump(&mut self, label: DynamicLabel);
    fn jump_by_counter(&mut self);
    /// Stores A, and returns a number.
    fn leave(&mut self, number: u32);
    /// Stores B too.
    fn fail(&mut self, number: u32);
    fn finish(self) -> Result<Vec<u8>, DynasmError>;
}
