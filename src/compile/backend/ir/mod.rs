//! Functions as blocks of operations on words, close to what the computer has.
//!
//! A variable may be assigned many times. Addresses stay symbolic until the end, so the passes can
//! tell which objects need none.

pub(crate) mod liveness;
mod module;
pub(crate) mod text;

use std::rc::Rc;

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::span::Span;
use crate::tape::computer::{FloatOperation, Operation, Width};
pub(crate) use module::{Epilogue, Global, Module};

pub(crate) type Var = u32;
pub(crate) type BlockId = usize;

/// The variables below [`REGISTERS`] are the same in all functions, and any call may change them.
pub(crate) const STACK: Var = 0;
/// Where the frame is, in a function that moves the stack as it runs.
pub(crate) const FRAME: Var = 1;
pub(crate) const STACK_LIMIT: Var = 2;
/// The [arena](Module::arena)'s first address, and its size.
pub(crate) const ARENA_START: Var = 3;
pub(crate) const ARENA_SIZE: Var = 4;
/// For an [`Epilogue`]: the address of a text that says where the program is, or else 0.
pub(crate) const PLACE: Var = 5;
pub(crate) const FIRST_GLOBAL_REGISTER: Var = 6;
pub(crate) const REGISTERS: Var = FIRST_GLOBAL_REGISTER + 12;
/// The case to return to.
pub(crate) const WAY_BACK: Var = REGISTERS;
/// The first that a function may use as it likes.
pub(crate) const FIRST_FREE: Var = WAY_BACK + 1;

/// The function where the program begins.
pub(crate) const START: u32 = 0;
/// A global without a size, which lies after all others. Any bytes that it has begin the heap.
pub(crate) const HEAP: u32 = 0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Value {
    Const(u32),
    Var(Var),
    /// These two are addresses: an object, and an offset.
    Global(u32, u32),
    Local(u32, u32),
    Function(u32),
}

pub(crate) const ZERO: Value = Value::Const(0);

impl Value {
    pub(crate) fn var(self) -> Option<Var> {
        if let Self::Var(var) = self { Some(var) } else { None }
    }

    /// The sum, if it takes no instruction.
    pub(crate) fn plus(self, amount: u32) -> Option<Self> {
        match self {
            _ if amount == 0 => Some(self),
            Self::Const(value) => Some(Self::Const(value.wrapping_add(amount))),
            Self::Global(id, offset) => Some(Self::Global(id, offset.wrapping_add(amount))),
            Self::Local(id, offset) => Some(Self::Local(id, offset.wrapping_add(amount))),
            Self::Var(_) | Self::Function(_) => None,
        }
    }
}

pub(crate) type Words = SmallVec<[Value; 2]>;

/// What becomes of an operation that may fault, if nothing uses its result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Unused {
    Stays,
    Goes,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Access {
    pub address: Value,
    pub displacement: u8,
    pub width: Width,
    pub if_unused: Unused,
    /// The address is an offset there, and its sum with the displacement does not wrap round.
    pub is_in_arena: bool,
}

impl Access {
    /// To an address that cannot fault.
    pub(crate) fn new(address: Value, width: Width) -> Self {
        Self { address, displacement: 0, width, if_unused: Unused::Goes, is_in_arena: false }
    }

    pub(crate) fn load(self) -> Operation {
        (if self.is_in_arena { Operation::LoadArena } else { Operation::Load })(self.width)
    }

    pub(crate) fn store(self) -> Operation {
        (if self.is_in_arena { Operation::StoreArena } else { Operation::Store })(self.width)
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Op {
    Copy {
        to: Var,
        from: Value,
    },
    /// `b` is zero for an operation that does not take it.
    Compute {
        operation: Operation,
        to: Var,
        a: Value,
        b: Value,
    },
    /// An operation with a second result. Only a wide division reads `extra`.
    Wide {
        operation: Operation,
        to: [Var; 2],
        a: Value,
        b: Value,
        extra: Value,
        if_unused: Unused,
    },
    /// The operands are as the operation has them: two words for each.
    Float {
        operation: FloatOperation,
        to: [Var; 2],
        operands: [Value; 4],
    },
    Load {
        to: Var,
        from: Access,
    },
    Store {
        to: Access,
        from: Value,
    },
    Call {
        callee: Value,
        arguments: Vec<Value>,
        results: SmallVec<[Var; 2]>,
    },
    /// A stack overflow, if `a` is below `b`.
    Limit {
        a: Value,
        b: Value,
    },
    Get {
        to: Var,
    },
    Put(Value),
    Print(Vec<u8>),
    /// Where a debugger stops, with the number of the scope there.
    Statement(u32),
    /// Where it stops after a call, with the number of that in its function.
    Returned(u32),
}

#[derive(Clone, Debug)]
pub(crate) struct Inst {
    pub op: Op,
    pub at: Span,
}

/// The values that an instruction reads, by either kind of reference.
macro_rules! reads {
    ($op:expr) => {
        match $op {
            Op::Copy { from: value, .. }
            | Op::Load { from: Access { address: value, .. }, .. }
            | Op::Put(value) => smallvec![value],
            Op::Compute { a, b, .. }
            | Op::Limit { a, b }
            | Op::Store { to: Access { address: a, .. }, from: b } => smallvec![a, b],
            Op::Wide { a, b, extra, .. } => smallvec![a, b, extra],
            Op::Float { operands, .. } => operands.into_iter().collect(),
            Op::Call { callee, arguments, .. } => {
                std::iter::once(callee).chain(arguments).collect()
            }
            Op::Get { .. } | Op::Print(_) | Op::Statement(_) | Op::Returned(_) => SmallVec::new(),
        }
    };
}

impl Op {
    pub(crate) fn reads(&self) -> SmallVec<[&Value; 4]> {
        reads!(self)
    }

    pub(crate) fn reads_mut(&mut self) -> SmallVec<[&mut Value; 4]> {
        reads!(self)
    }

    pub(crate) fn read_vars(&self) -> impl Iterator<Item = Var> + '_ {
        self.reads().into_iter().filter_map(|value| value.var())
    }

    pub(crate) fn writes(&self) -> &[Var] {
        match self {
            Self::Copy { to, .. }
            | Self::Compute { to, .. }
            | Self::Load { to, .. }
            | Self::Get { to } => std::slice::from_ref(to),
            Self::Wide { to, .. } | Self::Float { to, .. } => to,
            Self::Call { results, .. } => results,
            _ => &[],
        }
    }

    pub(crate) fn writes_mut(&mut self) -> &mut [Var] {
        match self {
            Self::Copy { to, .. }
            | Self::Compute { to, .. }
            | Self::Load { to, .. }
            | Self::Get { to } => std::slice::from_mut(to),
            Self::Wide { to, .. } | Self::Float { to, .. } => to,
            Self::Call { results, .. } => results,
            _ => &mut [],
        }
    }

    /// Whether it can go if nothing reads its results.
    pub(crate) fn is_pure(&self) -> bool {
        match self {
            Self::Copy { .. } | Self::Compute { .. } | Self::Float { .. } => true,
            Self::Wide { operation, if_unused, .. } => {
                operation.trap().is_none() || *if_unused == Unused::Goes
            }
            Self::Load { from, .. } => from.if_unused == Unused::Goes,
            _ => false,
        }
    }

    pub(crate) fn access(&self) -> Option<Access> {
        match self {
            Self::Load { from: access, .. } | Self::Store { to: access, .. } => Some(*access),
            _ => None,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) enum End {
    Jump(BlockId),
    /// To the first block unless the value is zero.
    Branch(Value, [BlockId; 2]),
    /// To a code that was loaded from a global, which holds one for each target.
    Table {
        code: Value,
        table: u32,
        targets: Vec<BlockId>,
    },
    Return(Vec<Value>),
    /// A return from some other call that is in progress, or has been.
    Resume {
        way_back: Value,
        result: Value,
    },
    /// A call of a function that never returns. It gets no way back.
    GoTo {
        callee: Value,
        arguments: Vec<Value>,
    },
    Exit(Value),
    Fault(Rc<str>),
}

macro_rules! end_reads {
    ($end:expr) => {
        match $end {
            End::Branch(value, _) | End::Table { code: value, .. } | End::Exit(value) => {
                smallvec![value]
            }
            End::Return(values) => values.into_iter().collect(),
            End::Resume { way_back, result } => smallvec![way_back, result],
            End::GoTo { callee, arguments } => std::iter::once(callee).chain(arguments).collect(),
            End::Jump(_) | End::Fault(_) => SmallVec::new(),
        }
    };
}

impl End {
    pub(crate) fn reads(&self) -> SmallVec<[&Value; 4]> {
        end_reads!(self)
    }

    pub(crate) fn reads_mut(&mut self) -> SmallVec<[&mut Value; 4]> {
        end_reads!(self)
    }

    /// A fault keeps the way back, since that tells which call is to blame.
    pub(crate) fn read_vars(&self) -> impl Iterator<Item = Var> + '_ {
        let way_back = matches!(self, Self::Return(_) | Self::Fault(_)).then_some(WAY_BACK);
        self.reads().into_iter().filter_map(|value| value.var()).chain(way_back)
    }

    /// The function of a [`Self::GoTo`].
    pub(crate) fn destination(&self) -> Option<Value> {
        if let Self::GoTo { callee, .. } = *self { Some(callee) } else { None }
    }

    pub(crate) fn targets(&self) -> &[BlockId] {
        match self {
            Self::Jump(target) => std::slice::from_ref(target),
            Self::Branch(_, targets) => targets,
            Self::Table { targets, .. } => targets,
            _ => &[],
        }
    }

    pub(crate) fn targets_mut(&mut self) -> &mut [BlockId] {
        match self {
            Self::Jump(target) => std::slice::from_mut(target),
            Self::Branch(_, targets) => targets,
            Self::Table { targets, .. } => targets,
            _ => &mut [],
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Block {
    pub insts: Vec<Inst>,
    pub end: End,
    /// Where the end stands.
    pub at: Span,
}

/// What the source calls a thing. Names change nothing, and serve only for reading.
pub(crate) type Name = Rc<str>;

/// The name for the word at an offset in an object of this size.
pub(crate) fn name_of_piece(name: &Name, offset: u32, size: u32) -> Name {
    if size <= 4 && offset == 0 { name.clone() } else { format!("{name}.{offset}").into() }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Local {
    pub name: Option<Name>,
    pub size: u32,
    /// It stays in the frame, even if a variable could hold it.
    pub is_pinned: bool,
}

/// One without blocks is not reached.
#[derive(Clone, Debug, Default)]
pub(crate) struct Function {
    pub name: Name,
    pub at: Span,
    pub parameters: Vec<Var>,
    /// No jump leads to the first.
    pub blocks: Vec<Block>,
    pub vars: Var,
    pub var_names: FxHashMap<Var, Name>,
    pub locals: Vec<Local>,
    /// It moves the stack as it runs, and so finds its frame by [`FRAME`].
    pub moves_stack: bool,
    pub is_never_inlined: bool,
    /// No variable survives a call to it, since it may return again after a [`End::Resume`].
    pub spoils_variables: bool,
    /// A debugger has to find its locals and its caller.
    pub is_watched: bool,
}

impl Function {
    pub(crate) fn fresh(&mut self) -> Var {
        self.vars += 1;
        self.vars - 1
    }

    pub(crate) fn insts(&self) -> impl Iterator<Item = &Inst> {
        self.blocks.iter().flat_map(|block| &block.insts)
    }

    /// Each value that is read, with its place in the source.
    pub(crate) fn values(&self) -> impl Iterator<Item = (Value, Span)> + '_ {
        self.blocks.iter().flat_map(|block| {
            let readers = block.insts.iter().map(|inst| (inst.op.reads(), inst.at));
            let readers = readers.chain([(block.end.reads(), block.at)]);
            readers.flat_map(|(values, at)| values.into_iter().map(move |&value| (value, at)))
        })
    }

    /// What each call leads to, whether or not it returns.
    pub(crate) fn callees(&self) -> impl Iterator<Item = Value> + '_ {
        let calls = self.insts().filter_map(|inst| match inst.op {
            Op::Call { callee, .. } => Some(callee),
            _ => None,
        });
        calls.chain(self.blocks.iter().filter_map(|block| block.end.destination()))
    }

    pub(crate) fn predecessors(&self) -> Vec<SmallVec<[BlockId; 2]>> {
        let mut predecessors = vec![SmallVec::new(); self.blocks.len()];
        for (id, block) in self.blocks.iter().enumerate() {
            for &target in block.end.targets() {
                predecessors[target].push(id);
            }
        }
        predecessors
    }
}
