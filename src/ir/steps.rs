//! [Word code](super::words) as steps on values.
//!
//! Most cases only pass words round, and here that is gone. A step names the earlier steps whose
//! values it uses, and a word is written only if something may read it later.

use std::ops::Range;

use super::word_set::WordSet;
use crate::tape::computer::{FloatOperation, Operation, Width, Word};

/// The index of the step that gives it. That of a `Join` or a `Float` has two words.
pub(crate) type Value = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operand {
    Const(u32),
    Value(Value),
}

impl Operand {
    pub(crate) const ZERO: Self = Self::Const(0);

    pub(crate) fn value(self) -> Option<Value> {
        if let Self::Value(value) = self { Some(value) } else { None }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Test {
    Equal,
    Less,
    LessSigned,
    /// No bit is set in both.
    Apart,
}

/// It holds if the test of its operands gives the answer `when`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Condition<T = Operand> {
    pub test: Test,
    pub operands: [T; 2],
    pub when: bool,
}

impl<T> Condition<T> {
    /// When an operation of arithmetic on A, B and the extra word fails, if it can.
    pub(crate) fn of_failure(operation: Operation, [a, b, extra]: [T; 3], zero: T) -> Option<Self> {
        let (test, operands, when) = match operation {
            Operation::Limit => (Test::Less, [a, b], true),
            Operation::Divide => (Test::Equal, [b, zero], true),
            Operation::DivideWide => (Test::Less, [extra, b], false),
            _ => return None,
        };
        Some(Self { test, operands, when })
    }

    pub(crate) fn map<U>(self, change: impl FnMut(T) -> U) -> Condition<U> {
        Condition { test: self.test, operands: self.operands.map(change), when: self.when }
    }
}

/// What a processor does at once, where the computer takes several operations. The operands are
/// `a`, `b`, `c` and `d`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fused {
    /// `a + (b << bits)`, for 1 to 3 bits.
    Indexed(u8),
    /// `a << bits | b >> (32 - bits)`, for 1 to 31 bits: a rotation, or half of a long shift.
    Funnel(u8),
    /// `a + (b < c)` and `a - (b < c)`: the high word of a long sum or difference.
    Carry,
    Borrow,
    /// Whether the long number with the high word `a` and the low `c` is less than that of `b` and `d`.
    LongLess {
        is_signed: bool,
    },
}

/// Its address is known to be within reach.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Access<T = Operand> {
    pub width: Width,
    pub base: T,
    pub displacement: u32,
}

/// A step that has an `exit` may give up, and then has changed nothing. That is an index of
/// [`Stretch::exits`].
#[derive(Clone, Copy, Debug)]
pub(crate) enum Step {
    /// Stands for one that is not needed.
    Dropped,
    /// A case begins, for those who count or watch them.
    Pass(u32),
    /// What a word held when the stretch began. It has not been written since.
    Read(Word),
    Write(Word, Operand),
    /// An operation with one result.
    Compute(Operation, [Operand; 2]),
    Fused(Fused, [Operand; 4]),
    /// One with two, on A, B and the extra word. It is sure not to fail.
    Wide(Operation, [Operand; 3]),
    /// The other result of the step before.
    Second,
    /// Gives up unless the addresses at both displacements are on one track, and within reach.
    Check {
        base: Operand,
        displacements: [u8; 2],
        exit: usize,
    },
    /// Gives up unless `offset` plus `end` is at most the arena's `size`.
    CheckArena {
        offset: Operand,
        end: u32,
        size: Operand,
        exit: usize,
    },
    Load(Access),
    Store(Access, Operand),
    Put {
        byte: Operand,
        exit: usize,
    },
    Get {
        exit: usize,
    },
    /// Writes the text of a case.
    Print {
        case: u32,
        exit: usize,
    },
    /// Without a high word, that half has any value.
    Join {
        low: Operand,
        high: Option<Operand>,
    },
    Float(FloatOperation, [Value; 2]),
    Split(Half),
    /// Gives up if the condition holds.
    Guard {
        condition: Condition,
        exit: usize,
    },
    /// These two lead to the first case of a stretch, and come with the words that are live there.
    #[allow(dead_code, reason = "only the JIT asks what is live")]
    Branch {
        condition: Condition,
        target: u32,
        live: WordSet,
    },
    #[allow(dead_code, reason = "only the JIT asks what is live")]
    Jump {
        target: u32,
        live: WordSet,
    },
    JumpByCode(Operand),
    Leave {
        exit: usize,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Half {
    pub of: Value,
    pub is_high: bool,
}

impl Step {
    /// Not counting those of its exit.
    pub(crate) fn for_each_operand(&self, mut visit: impl FnMut(Value)) {
        let mut all = |operands: &[Operand]| {
            operands.iter().filter_map(|operand| operand.value()).for_each(&mut visit)
        };
        match self {
            Self::Write(_, operand)
            | Self::Check { base: operand, .. }
            | Self::Load(Access { base: operand, .. })
            | Self::Put { byte: operand, .. }
            | Self::JumpByCode(operand) => all(&[*operand]),
            Self::Compute(_, operands)
            | Self::Guard { condition: Condition { operands, .. }, .. }
            | Self::Branch { condition: Condition { operands, .. }, .. } => all(operands),
            Self::CheckArena { offset, size, .. } => all(&[*offset, *size]),
            Self::Fused(_, operands) => all(operands),
            Self::Wide(_, operands) => all(operands),
            Self::Store(access, stored) => all(&[access.base, *stored]),
            Self::Join { low, high } => all(&[*low, high.unwrap_or(*low)]),
            Self::Float(_, operands) => all(&operands.map(Operand::Value)),
            Self::Split(half) => all(&[Operand::Value(half.of)]),
            Self::Dropped
            | Self::Pass(_)
            | Self::Read(_)
            | Self::Second
            | Self::Get { .. }
            | Self::Print { .. }
            | Self::Jump { .. }
            | Self::Leave { .. } => {}
        }
    }

    pub(crate) fn exit(&self) -> Option<usize> {
        match *self {
            Self::Check { exit, .. }
            | Self::CheckArena { exit, .. }
            | Self::Put { exit, .. }
            | Self::Get { exit }
            | Self::Print { exit, .. }
            | Self::Guard { exit, .. }
            | Self::Leave { exit } => Some(exit),
            _ => None,
        }
    }

    /// Whether it only gives a value.
    pub(crate) fn is_pure(&self) -> bool {
        matches!(
            self,
            Self::Read(_)
                | Self::Compute(..)
                | Self::Fused(..)
                | Self::Wide(..)
                | Self::Second
                | Self::Load(_)
                | Self::Join { .. }
                | Self::Float(..)
                | Self::Split(_)
        )
    }

    pub(crate) fn gives_float(&self) -> bool {
        matches!(self, Self::Join { .. } | Self::Float(..))
    }
}

/// A way out that is seldom taken. It leaves a case, or only its operation, to an interpreter.
#[derive(Clone, Debug)]
pub(crate) struct Exit {
    pub case: u32,
    /// Whether the moves of the case have been made.
    pub has_moved: bool,
    /// The words that have to be as the steps before have left them.
    pub kept: WordSet,
    /// Indices of [`Stretch::late_writes`].
    pub writes: Range<usize>,
}

/// A write that is made only if an exit is taken. All those of one exit happen at once.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LateWrite {
    pub to: Word,
    pub from: Late,
    /// The step that may yet turn out to make this write anyway.
    pub rival: Option<usize>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Late {
    Whole(Operand),
    Half(Half),
}

/// Steps that are entered only at their top. There, and wherever they are left, each live word is
/// exact and the words of the block of floating point are zero.
#[derive(Clone, Debug, Default)]
pub(crate) struct Stretch {
    pub first_case: u32,
    pub last_case: u32,
    pub steps: Vec<Step>,
    pub exits: Vec<Exit>,
    pub late_writes: Vec<LateWrite>,
    /// For each value, the last step that uses it, or else 0.
    pub last_uses: Vec<usize>,
}

impl Stretch {
    pub(crate) fn writes_of(&self, exit: usize) -> &[LateWrite] {
        &self.late_writes[self.exits[exit].writes.clone()]
    }

    pub(crate) fn push(&mut self, step: Step) -> Operand {
        self.steps.push(step);
        Operand::Value(self.steps.len() - 1)
    }

    /// The step that gives an operand, unless that is a constant.
    pub(crate) fn origin(&self, operand: Operand) -> Option<Step> {
        Some(self.steps[operand.value()?])
    }
}
