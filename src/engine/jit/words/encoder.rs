//! What a processor has to supply for word code.

use dynasmrt::{DynamicLabel, DynasmError};

use super::frame;
use super::tables::Tables;
use crate::ir::steps::{Access, Condition, Fused};
use crate::ir::words::Reach;
use crate::tape::computer::{FloatOperation, Operation, Word};

/// What the code returns for a counter that leads to no entry.
pub(super) const LOST: u32 = u32::MAX;

/// Calls take at most so much of the processor's stack. Deeper ones are mere jumps.
pub(super) const STACK_BYTES: u32 = 32 << 10;

/// A general register, by its number in the instruction set. Its upper half is always zero.
/// The registers for floats follow those.
pub(super) type Reg = u8;
pub(super) const FIRST_FLOAT: Reg = 32;

/// So many registers hold no word, so that a value always finds one.
pub(super) const UNHELD: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Place {
    Const(u32),
    Reg(Reg),
    /// An offset in the [`frame`].
    Stored(i32),
}

impl Place {
    pub(super) fn stored(word: Word) -> Self {
        Self::Stored(frame::of_word(word))
    }
}

/// What is fixed for one piece of code.
#[derive(Clone, Copy)]
pub(super) struct Setting {
    pub reach: Reach,
    pub tables: Tables,
}

/// A result may go to the register of an operand. Nothing changes before a jump to `failed`.
pub(super) trait WordEncoder {
    /// The general registers for words and values. The first [`UNHELD`] never hold a word.
    const POOL: &'static [Reg];
    /// The same for floats.
    const FLOATS: std::ops::Range<Reg>;
    /// It is not in the pool, and lasts only until the next call of the encoder.
    const SCRATCH: Reg;

    /// Leaves room for the tables, and begins a function of the frame, the address where address 0
    /// would be, and the entry to start at. That loads the `held` words into their registers.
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
    fn compute(&mut self, operation: Operation, to: Reg, operands: [Place; 2]);
    fn fused(&mut self, fused: Fused, to: Reg, operands: [Place; 4]);
    /// Leaves the second result in [`Self::SCRATCH`], where a move to the frame does not spoil it.
    fn wide(&mut self, operation: Operation, to: Reg, operands: [Place; 3]);
    /// Fails unless the addresses at both displacements are on one track, and within reach.
    fn check_addresses(&mut self, base: Place, displacements: [u8; 2], failed: DynamicLabel);
    /// Fails if the whole sum of `offset` and `end` is above `size`.
    fn check_arena(&mut self, offset: Place, end: u32, size: Place, failed: DynamicLabel);
    fn load(&mut self, to: Reg, from: Access<Place>);
    fn store(&mut self, to: Access<Place>, from: Place);
    fn save_float(&mut self, offset: i32, from: Reg);
    fn restore_float(&mut self, to: Reg, offset: i32);
    fn join(&mut self, to: Reg, low: Place, high: Option<Place>);
    /// `to` is neither of the operands.
    fn float(&mut self, operation: FloatOperation, to: Reg, operands: [Reg; 2]);
    fn split(&mut self, to: Reg, from: Reg, is_high: bool);
    /// These two fail if the output has no room.
    fn put(&mut self, byte: Reg, failed: DynamicLabel);
    fn print(&mut self, text: &[u8], failed: DynamicLabel);
    /// Fails unless a byte waits that is no NUL.
    fn get(&mut self, to: Reg, failed: DynamicLabel);
    fn branch(&mut self, condition: Condition<Place>, label: DynamicLabel);
    fn jump(&mut self, label: DynamicLabel);
    fn jump_by_code(&mut self, code: Place);
    /// These two are jumps too, which leave the processor a return to expect. The code after them
    /// is reached if a return comes there, and by the code `way_back`.
    fn call(&mut self, callee: DynamicLabel, way_back: u32);
    fn call_by_code(&mut self, code: Place, way_back: u32);
    /// A jump by a code that is probably the last call's way back. If it is not, all calls in progress
    /// are forgotten, so a wrong guess costs only time.
    fn return_by_code(&mut self, code: Place);
    /// Stores the registers in the frame, and returns a number.
    fn leave(&mut self, number: u32);
    fn finish(self) -> Result<Vec<u8>, DynasmError>;
}
