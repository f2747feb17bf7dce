//! [Word code](super::words) as steps that name their operands and their result.
//!
//! Most cases only pass words through A and B, and here that is gone. Control enters only at an
//! [`Step::Entry`], and the words are exact at each entry and at each way out, but for an A that
//! nothing will read. At both, the words of the block of floating point are zero.

use super::words::Content;
use crate::tape::computer::{FloatOperation, Operation, Width, Word};

/// One of the [`FLOAT_REGISTERS`], which has two words. None is live at an entry.
pub(crate) type FloatRegister = u8;
pub(crate) const FLOAT_REGISTERS: FloatRegister = 14;

/// What a branch asks of its two operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Test {
    Equal,
    Less,
    LessSigned,
    /// No bit is set in both.
    Apart,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Access {
    pub width: Width,
    pub base: Content,
    pub displacement: u8,
    /// The least and the greatest displacement to check the base for, on behalf of later accesses
    /// too. `None` if this one is known to be valid.
    pub check: Option<[u8; 2]>,
}

/// A step that has a `case` may give up before it has changed anything. The moves of that case have
/// then been made, and its operation is left to do, with the step's operands for A and B.
///
/// A step that has a `to` also spoils A, unless it is a move.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Step {
    Entry(u32),
    /// A case begins, for those who count or watch them.
    Pass(u32),
    Move {
        to: Word,
        from: Content,
    },
    /// It reads and writes the extra word as its operation does.
    Compute {
        operation: Operation,
        to: Word,
        a: Content,
        b: Content,
        case: u32,
    },
    Limit {
        a: Content,
        b: Content,
        case: u32,
    },
    Load {
        to: Word,
        from: Access,
        case: u32,
    },
    /// It spoils A.
    Store {
        to: Access,
        from: Content,
        case: u32,
    },
    Put {
        byte: Content,
        case: u32,
    },
    Get {
        to: Word,
        case: u32,
    },
    /// Without a high word, that half has any value.
    Join {
        to: FloatRegister,
        low: Content,
        high: Option<Content>,
    },
    /// `to` is neither of the operands.
    Float {
        operation: FloatOperation,
        to: FloatRegister,
        a: FloatRegister,
        b: FloatRegister,
    },
    Split {
        to: Word,
        from: FloatRegister,
        is_high: bool,
    },
    /// Gives an operand of the block its zero back.
    Clear(Word),
    /// Writes the text of a case. If it gives up, all of that case is left to do, with this for A.
    Print {
        a: Content,
        case: u32,
    },
    /// To an entry, if the answer is `when`.
    Branch {
        test: Test,
        a: Content,
        b: Content,
        when: bool,
        target: u32,
    },
    Jump(u32),
    JumpByCode(Content),
    /// Leaves all of this case to do.
    Leave(u32),
}
