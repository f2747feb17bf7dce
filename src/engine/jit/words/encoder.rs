//! What a processor has to supply for word code.

use dynasmrt::{DynamicLabel, DynasmError};

use crate::ir::steps::{FloatRegister, Test};
use crate::ir::words::{MOST_WORDS, Reach};
use crate::tape::computer::{FloatOperation, Operation, Width, Word};

/// What the code returns for a counter that leads to no entry.
pub(super) const LOST: u32 = u32::MAX;

/// The farthest that a load or a store of AArch64 can name.
const MOST_OFFSET: usize = 4 * 4095;
const _: () = assert!(4 * (MOST_WORDS - 1) <= MOST_OFFSET);

/// A general register, by its number in the instruction set. Its upper half is always zero.
pub(super) type Reg = u8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Place {
    Const(u32),
    Reg(Reg),
    /// An offset in the array of words.
    Stored(i32),
}

impl Place {
    pub(super) fn stored(word: Word) -> Self {
        Self::Stored(offset_of_word(word))
    }
}

pub(super) fn offset_of_word(word: Word) -> i32 {
    4 * i32::from(word.0)
}

/// The tables that stand before the code, all of `u32`s. Each names code by its offset.
#[derive(Clone, Copy)]
pub(super) struct Tables {
    /// The first has `1 << hash_bits` pairs of a code and its entry, by [`Self::bucket`].
    pub hash_bits: u32,
    /// After it stand the counter's shares, and then an entry for each of so many cases.
    pub cases: u32,
}

impl Tables {
    pub(super) const HASH_FACTOR: u32 = 0x9E37_79B1;
    pub(super) const SHARES_BYTES: u32 = 4 * 4 * 256;

    pub(super) fn bucket(self, code: u32) -> usize {
        (code.wrapping_mul(Self::HASH_FACTOR) >> (32 - self.hash_bits)) as usize
    }

    pub(super) fn shares_offset(self) -> u32 {
        8 << self.hash_bits
    }

    pub(super) fn bytes(self) -> usize {
        (self.shares_offset() + Self::SHARES_BYTES + 4 * self.cases).next_multiple_of(64) as usize
    }
}

/// What is fixed for one piece of code.
#[derive(Clone, Copy)]
pub(super) struct Setting {
    pub reach: Reach,
    pub tables: Tables,
    pub extra: Place,
}

/// B's register is free once an operation has read it, and so is A's in one that has a result or
/// stores. Nothing changes before a jump to `failed`.
pub(super) trait WordEncoder {
    const A: Reg;
    const B: Reg;
    /// The registers for other words.
    const POOL: &'static [Reg];

    /// Leaves room for the tables, and begins a function of the words, the address where address 0
    /// would be, the ports and the entry to start at. It keeps the `held` words in registers.
    fn new(setting: Setting, held: &[(Word, Reg)]) -> Self;
    fn label(&mut self) -> DynamicLabel;
    fn bind(&mut self, label: DynamicLabel);
    fn offset(&self) -> u32;
    /// Where the code goes on with a counter that leads to no entry.
    fn lost_offset(&self) -> u32;
    fn count_passes(&mut self, passes: u32);
    /// Stores a number at an address.
    fn tell_place(&mut self, address: u64, place: u32);
    fn assign(&mut self, to: Place, from: Place);
    /// Fails unless the division has a result.
    fn check_division(&mut self, operation: Operation, divisor: Place, failed: DynamicLabel);
    fn compute(&mut self, operation: Operation, to: Reg, a: Place, b: Place);
    /// Fails unless the addresses at both displacements are on one track, and within reach.
    fn check_addresses(&mut self, base: Place, displacements: [u8; 2], failed: DynamicLabel);
    fn load(&mut self, width: Width, to: Reg, base: Place, displacement: u8);
    fn store(&mut self, width: Width, from: Place, base: Place, displacement: u8);
    fn join(&mut self, to: FloatRegister, low: Place, high: Option<Place>);
    fn float(
        &mut self,
        operation: FloatOperation,
        to: FloatRegister,
        a: FloatRegister,
        b: FloatRegister,
    );
    fn split(&mut self, to: Place, from: FloatRegister, is_high: bool);
    /// Fails if the output has no room.
    fn write(&mut self, bytes: &[Place], failed: DynamicLabel);
    /// Fails unless a byte waits that is no NUL.
    fn read(&mut self, to: Reg, failed: DynamicLabel);
    fn branch(&mut self, test: Test, a: Place, b: Place, when: bool, label: DynamicLabel);
    fn jump(&mut self, label: DynamicLabel);
    fn jump_by_code(&mut self, code: Place);
    /// Stores the held words, but not A, and returns a number.
    fn leave(&mut self, number: u32);
    fn finish(self) -> Result<Vec<u8>, DynasmError>;
}
