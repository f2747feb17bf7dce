//! Writing tape code, for the compilers and the rewrites alike.
//!
//! [`TapeCode`] names cells and emits the moves. On that, an [`Alu`] works on bytes in one of two
//! [`Dialect`]s, because KaoLang copies and NANDs in a step where Brainfuck has to count. Numbers
//! of several bytes are written once for both, and so is the [`computer`] that C is compiled for.

mod alu;
mod bitwise;
mod code;
pub(crate) mod computer;
pub(crate) mod constants;
mod counting;
mod numbers;
pub(crate) mod paired;
pub(crate) mod printing;
pub(crate) mod tokens;

pub(crate) use alu::{ADDER_CELLS, Alu, Dialect, Gate, SCRATCH_CELLS, Value};
pub(crate) use code::{Cell, Scratch, TapeCode};

impl Dialect {
    /// `scratch` is the first of [`SCRATCH_CELLS`] that the operations may use.
    pub(crate) fn alu(self, code: TapeCode, scratch: Cell) -> Alu {
        match self {
            Self::Counting => Alu::new(code, &counting::Counting, scratch),
            Self::Bitwise => Alu::new(code, &bitwise::Bitwise, scratch),
        }
    }
}
