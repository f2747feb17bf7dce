//! What a processor has to supply. Registers, unrolling and checks are decided above this.
//!
//! The code has the pointer in one register and its frame in another. A cell in a register has
//! arbitrary bits above its width.

use dynasmrt::{DynamicLabel, DynasmError};

use crate::ast::language::CellWidth;
use crate::engine::instructions::Value;
use crate::ir::{Place, Scan, Side, Window};

/// A general register, by its number in the instruction set.
pub(super) type Reg = u8;

/// What the code returns, unless it is the number of a stop.
pub(super) const FINISHED: u32 = u32::MAX;
/// A call to the host failed, and the host knows why.
pub(super) const INTERRUPTED: u32 = u32::MAX - 1;

/// The frame is an array of words: these, then the variables, and then the tables.
#[derive(Clone, Copy)]
pub(super) enum FrameWord {
    /// The pointer on entry and exit, and during a call, which may move the tape.
    Pointer,
    LowestPointer,
    HighestPointer,
    Host,
    /// The address where [`Encoder::tell_place`] stores.
    Beacon,
    /// The host's functions. Each takes the host and a number, and a negative result stops the code.
    WriteByte,
    PrintText,
    ReadByte,
    GrowTape,
    FirstVariable,
}

impl FrameWord {
    pub(super) fn offset(self) -> i32 {
        8 * self as i32
    }
}

/// What is fixed for one piece of code.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    pub width: CellWidth,
    pub variables: usize,
    /// Whether the code may be too long for the short branches that some processors have.
    #[cfg_attr(target_arch = "x86_64", expect(dead_code))]
    pub is_long: bool,
    /// Whether instructions beyond the processor's baseline may be used, where it has them.
    #[cfg_attr(target_arch = "aarch64", expect(dead_code))]
    pub may_use_extensions: bool,
}

impl Shape {
    /// A number of cells, in bytes.
    pub(super) fn bytes(self, cells: i32) -> i32 {
        cells * self.width.bytes() as i32
    }

    /// A value as the nearest signed number, so that 255 in a byte is a short -1.
    pub(super) fn signed(self, value: u32) -> i32 {
        let unused = 32 - self.width.bits();
        (value << unused).cast_signed() >> unused
    }

    /// These two give offsets in the frame.
    pub(super) fn variable(self, index: usize) -> i32 {
        FrameWord::FirstVariable.offset() + 8 * index as i32
    }

    pub(super) fn table(self, number: usize) -> i32 {
        self.variable(self.variables) + 256 * number as i32
    }
}

/// An operand that is ready for an instruction.
#[derive(Clone, Copy)]
pub(super) enum Argument {
    Const(i32),
    Reg(Reg),
}

#[derive(Clone, Copy)]
pub(super) enum Test {
    IsZero(Reg),
    /// Whether the cell at an offset has a value.
    Holds(i32, u32),
}

pub(super) trait Encoder: Sized {
    /// The registers that hold places. Everything here keeps them, apart from a result.
    const POOL: &'static [Reg];

    /// Begins a function that takes its frame.
    fn new(shape: Shape) -> Self;
    fn label(&mut self) -> DynamicLabel;
    fn bind(&mut self, label: DynamicLabel);
    /// Pads to where a hot loop had best begin.
    fn align_loop(&mut self);
    fn jump(&mut self, label: DynamicLabel);
    /// Jumps if the test's answer is `if_equal`.
    fn branch(&mut self, test: Test, if_equal: bool, label: DynamicLabel);
    fn load(&mut self, reg: Reg, place: Place);
    fn store(&mut self, place: Place, source: Argument);
    fn add_in_memory(&mut self, place: Place, term: Argument, factor: i32);
    /// `result` may be the register of any source.
    fn compute(&mut self, result: Reg, value: Value<Argument>);
    fn move_pointer(&mut self, cells: i32);
    /// The mark lasts only through moves from it, and branches.
    fn mark_pointer(&mut self);
    fn move_from_mark(&mut self, cells: i32);
    /// Has the host grow the tape, if the pointer has passed that end.
    fn check(&mut self, side: Side);
    /// Goes on from a cell that may match until one does. It checks after each leap, unless the
    /// scan is for zero.
    fn scan_windows(&mut self, scan: Scan, window: Window);
    fn call(&mut self, function: FrameWord, argument: Argument, result: Option<Reg>);
    fn tell_place(&mut self, place: u32);
    /// Returns the number of a stop, or [`FINISHED`].
    fn leave(&mut self, stop: Option<u32>);
    fn finish(self) -> Result<Vec<u8>, DynasmError>;
}
