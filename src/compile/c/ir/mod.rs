//! The form between C and the tape: blocks of instructions on single bytes.
//!
//! A C value is a list of [`Byte`]s, lowest first, each a constant or a variable of its own. So
//! widening, narrowing and shifting by eight cost nothing, and a byte that is known or never read
//! drops out by itself. Multiplying, dividing and shifting by a variable are calls to the library.

#[cfg(test)]
pub(super) mod interpret;

use std::sync::Arc;

use smallvec::SmallVec;

use crate::ast::Verdict;
pub(super) use crate::tape::Gate;

pub(super) type Var = u32;
pub(super) type BlockId = usize;
pub(super) type FunctionId = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Byte {
    Const(u8),
    Var(Var),
}

impl Byte {
    pub(super) fn var(self) -> Option<Var> {
        if let Self::Var(var) = self { Some(var) } else { None }
    }
}

pub(super) type Number = SmallVec<[Byte; 8]>;

/// Where the bytes of a result go. One that nothing reads has no variable.
pub(super) type Results = SmallVec<[Option<Var>; 4]>;

pub(super) fn constant(value: u64, bytes: usize) -> Number {
    (0..bytes).map(|place| Byte::Const(value.unbounded_shr(8 * place as u32) as u8)).collect()
}

pub(super) fn as_constant(number: &[Byte]) -> Option<u64> {
    number.iter().rev().try_fold(0, |value, byte| match *byte {
        Byte::Const(byte) => Some(value << 8 | u64::from(byte)),
        Byte::Var(_) => None,
    })
}

/// Something that has an address, until the linker has placed it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) enum Object {
    Local(usize),
    Global(usize),
    /// The first byte after the globals.
    Heap,
}

/// Every operand is read before any result is written.
#[derive(Clone, Debug)]
pub(super) struct Inst {
    pub to: Results,
    pub op: Op,
    pub from: Number,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Op {
    Copy,
    /// The operands of these four are two numbers of one length.
    Add,
    Subtract,
    /// 1 if the first is less, without sign, else 0.
    Less,
    /// Zero only if they are equal.
    Differ,
    Bits(Gate),
    /// The low byte of a pair that is shifted right by 1 to 7 bits.
    Funnel(u32),
    Choose {
        nonzero: u8,
        zero: u8,
    },
    /// A function's number is its first two operands if it is not named.
    Call(Option<FunctionId>),
    Print(Arc<[u8]>),
    Put,
    Get,
    /// The globals that have cells of their own, from the byte with this number on.
    LoadFixed(usize),
    StoreFixed(usize),
    /// Memory, at the address in the first four operands.
    Peek,
    Poke,
    /// The linker replaces these three. An access without an object is through a pointer, in the
    /// first four operands.
    Address(Object, i64),
    Load(Option<(Object, i64)>),
    Store(Option<(Object, i64)>),
}

impl Op {
    pub(super) fn is_pure(&self) -> bool {
        !matches!(
            self,
            Self::Call(_)
                | Self::Print(_)
                | Self::Put
                | Self::Get
                | Self::StoreFixed(_)
                | Self::Poke
                | Self::Store(_)
        )
    }

    /// The results, as one number, of an operation on constants that needs nothing else.
    pub(super) fn evaluate(&self, from: &[Byte]) -> Option<u64> {
        let (left, right) = from.split_at(from.len() / 2);
        let (left, right) = (as_constant(left)?, as_constant(right)?);
        Some(match *self {
            Self::Add => left.wrapping_add(right),
            Self::Subtract => left.wrapping_sub(right),
            Self::Less => (left < right).into(),
            Self::Differ => (left != right).into(),
            Self::Bits(gate) => gate.apply(left as u8, right as u8).into(),
            Self::Funnel(bits) => (right << 8 | left) >> bits,
            Self::Choose { nonzero, zero } => if right != 0 { nonzero } else { zero }.into(),
            _ => return None,
        })
    }
}

#[derive(Clone, Debug)]
pub(super) enum End {
    Jump(BlockId),
    /// To the first block unless the byte is zero.
    Branch(Byte, [BlockId; 2]),
    Return(Number),
    Stop(Byte, Verdict),
}

impl End {
    pub(super) fn targets(&self) -> &[BlockId] {
        match self {
            Self::Jump(target) => std::slice::from_ref(target),
            Self::Branch(_, targets) => targets,
            Self::Return(_) | Self::Stop(..) => &[],
        }
    }

    pub(super) fn targets_mut(&mut self) -> &mut [BlockId] {
        match self {
            Self::Jump(target) => std::slice::from_mut(target),
            Self::Branch(_, targets) => targets,
            Self::Return(_) | Self::Stop(..) => &mut [],
        }
    }

    pub(super) fn operands(&self) -> &[Byte] {
        match self {
            Self::Jump(_) => &[],
            Self::Branch(byte, _) | Self::Stop(byte, _) => std::slice::from_ref(byte),
            Self::Return(bytes) => bytes,
        }
    }

    pub(super) fn operands_mut(&mut self) -> &mut [Byte] {
        match self {
            Self::Jump(_) => &mut [],
            Self::Branch(byte, _) | Self::Stop(byte, _) => std::slice::from_mut(byte),
            Self::Return(bytes) => bytes,
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Block {
    pub insts: Vec<Inst>,
    pub end: End,
}

/// The first block is the entry, and no jump leads to it. The rest are in the source's order, so a
/// loop's blocks are together.
#[derive(Clone, Debug, Default)]
pub(super) struct Function {
    pub parameters: Vec<Var>,
    pub blocks: Vec<Block>,
    pub vars: Var,
    /// The size and alignment of each [`Object::Local`].
    pub locals: Vec<(u32, u32)>,
}

impl Function {
    pub(super) fn fresh(&mut self, bytes: usize) -> Number {
        self.vars += bytes as Var;
        (self.vars - bytes as Var..self.vars).map(Byte::Var).collect()
    }

    pub(super) fn insts(&self) -> impl Iterator<Item = &Inst> {
        self.blocks.iter().flat_map(|block| &block.insts)
    }

    /// The function that each call names, if it does.
    pub(super) fn calls(&self) -> impl Iterator<Item = Option<FunctionId>> {
        self.insts()
            .filter_map(|inst| if let Op::Call(callee) = inst.op { Some(callee) } else { None })
    }

    pub(super) fn predecessors(&self) -> Vec<SmallVec<[BlockId; 2]>> {
        let mut lists = vec![SmallVec::new(); self.blocks.len()];
        for (id, block) in self.blocks.iter().enumerate() {
            block.end.targets().iter().for_each(|&target| lists[target].push(id));
        }
        lists
    }
}

impl Inst {
    pub(super) fn new(to: &[Byte], op: Op, from: impl IntoIterator<Item = Byte>) -> Self {
        Self {
            to: to.iter().map(|byte| byte.var()).collect(),
            op,
            from: from.into_iter().collect(),
        }
    }
}

/// The library's functions that calls are added to after lowering, by their place in the module.
#[derive(Clone, Copy)]
pub(super) enum Routine {
    Start,
    LoadByte,
    LoadWord,
    StoreByte,
    StoreWord,
    Push,
    Pop,
    Enter,
    Leave,
}

impl Routine {
    pub(super) const NAMES: [&str; 9] = [
        "__start", "__load1", "__load4", "__store1", "__store4", "__push", "__pop", "__enter",
        "__leave",
    ];

    pub(super) fn call(self) -> Op {
        Op::Call(Some(self as FunctionId))
    }
}

/// No object lies below this address, on either track, so a null pointer is caught with an offset.
pub(super) const FIRST_ADDRESS: u32 = 0x1000;

/// How many functions have their number in one row of the dispatcher.
const POINTERS_A_ROW: usize = 16;

/// The column and the row for an entry of [`Module::pointed_to`].
pub(super) fn function_number(index: usize) -> [u8; 2] {
    [(index % POINTERS_A_ROW) as u8, (index / POINTERS_A_ROW) as u8]
}

pub(super) const MOST_POINTED_TO: usize = 256 * POINTERS_A_ROW;

/// A whole program, with what it needs of the library.
#[derive(Clone, Debug, Default)]
pub(super) struct Module {
    pub functions: Vec<Function>,
    /// The functions whose address is taken. The first is the one that a null pointer calls.
    pub pointed_to: Vec<FunctionId>,
    /// The first values of the globals that have cells of their own.
    pub fixed: Vec<u8>,
    /// The bytes of memory that do not start as zero, in order, by their distance from the first.
    pub data: Vec<(usize, u8)>,
}
