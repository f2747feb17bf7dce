//! Writes a function of the IR, one operation after another.
//!
//! A number is a list of words, lowest first. An integer narrower than a word is kept extended as
//! its sign says.

mod floats;
mod integers;
mod switches;

use smallvec::SmallVec;

use super::ir::{
    Access, Block, BlockId, End, Function, Inst, Local, Name, Op, STACK, STACK_LIMIT, Unused,
    Value, Var, Words, name_of_piece,
};
use super::runtime::{Routine, Runtime};
use super::span::Span;
use crate::tape::computer::{Operation, Width};
pub(crate) use integers::Integer;

/// A place to jump to. Until a function is finished, its jumps name these in place of blocks.
pub(crate) type Label = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    And,
    Or,
    Xor,
    ShiftLeft,
    ShiftRight,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

impl Operator {
    pub(crate) fn compares(self) -> bool {
        self as u8 >= Self::Equal as u8
    }
}

/// A value that is not zero where a condition holds, or if `is_inverted`, where it does not.
#[derive(Clone, Copy)]
pub(crate) struct Truth {
    pub value: Value,
    pub is_inverted: bool,
}

/// The accesses that cover so many bytes, each with its offset.
pub(crate) fn pieces(size: u32) -> SmallVec<[(u32, Width); 4]> {
    let (mut pieces, mut offset) = (SmallVec::new(), 0);
    for width in [Width::Whole, Width::Half, Width::Byte] {
        while size - offset >= width.bytes() as u32 {
            pieces.push((offset, width));
            offset += width.bytes() as u32;
        }
    }
    pieces
}

pub(crate) fn constant(value: u64, words: usize) -> Words {
    (0..words as u32).map(|word| Value::Const(value.unbounded_shr(32 * word) as u32)).collect()
}

pub(crate) struct Builder {
    pub function: Function,
    /// These two hold for the operations that follow.
    pub at: Span,
    pub if_unused: Unused,
    labels: Vec<Option<BlockId>>,
    insts: Vec<Inst>,
    emitted: usize,
}

impl Builder {
    /// The front end has numbered the first `labels` itself.
    pub(crate) fn new(function: Function, labels: usize) -> Self {
        Self {
            at: function.at,
            function,
            if_unused: Unused::Stays,
            labels: vec![None; labels],
            insts: Vec::new(),
            emitted: 0,
        }
    }

    /// The error is the place of a jump to a label that was never placed.
    pub(crate) fn finish(mut self) -> Result<Function, Span> {
        for block in &mut self.function.blocks {
            for target in block.end.targets_mut() {
                *target = self.labels[*target].ok_or(block.at)?;
            }
        }
        Ok(self.function)
    }

    pub(crate) fn emit(&mut self, op: Op) {
        self.insts.push(Inst { op, at: self.at });
        self.emitted += 1;
    }

    /// How many instructions there are so far.
    pub(crate) fn emitted(&self) -> usize {
        self.emitted
    }

    /// What follows is reached only by a label.
    pub(crate) fn end(&mut self, end: End) {
        self.function.blocks.push(Block {
            insts: std::mem::take(&mut self.insts),
            end,
            at: self.at,
        });
    }

    pub(crate) fn label(&mut self) -> Label {
        self.labels.push(None);
        self.labels.len() - 1
    }

    pub(crate) fn place_label(&mut self, label: Label) {
        self.end(End::Jump(label));
        self.labels[label] = Some(self.function.blocks.len());
    }

    pub(crate) fn fresh(&mut self, count: usize) -> SmallVec<[Var; 2]> {
        (0..count).map(|_| self.function.fresh()).collect()
    }

    pub(crate) fn copy_of(&mut self, from: Value) -> Value {
        let to = self.function.fresh();
        self.emit(Op::Copy { to, from });
        Value::Var(to)
    }

    pub(crate) fn compute(&mut self, operation: Operation, a: Value, b: Value) -> Value {
        if let (Value::Const(a), Value::Const(b)) = (a, b)
            && let Some(result) = operation.result(a, b)
        {
            return Value::Const(result);
        }
        let to = self.function.fresh();
        self.emit(Op::Compute { operation, to, a, b });
        Value::Var(to)
    }

    pub(crate) fn with_constant(&mut self, operation: Operation, a: Value, b: u32) -> Value {
        self.compute(operation, a, Value::Const(b))
    }

    pub(crate) fn wide(&mut self, operation: Operation, a: Value, b: Value, extra: Value) -> Words {
        let to = [self.function.fresh(), self.function.fresh()];
        self.emit(Op::Wide { operation, to, a, b, extra, if_unused: self.if_unused });
        to.map(Value::Var).into()
    }

    pub(crate) fn plus(&mut self, value: Value, amount: u32) -> Value {
        value.plus(amount).unwrap_or_else(|| self.with_constant(Operation::Add, value, amount))
    }

    pub(crate) fn call_words(
        &mut self,
        callee: Value,
        arguments: Vec<Value>,
        results: usize,
    ) -> Words {
        let results = self.fresh(results);
        self.emit(Op::Call { callee, arguments, results: results.clone() });
        results.into_iter().map(Value::Var).collect()
    }

    fn routine<R: Runtime>(
        &mut self,
        runtime: &mut R,
        routine: Routine,
        arguments: &[Value],
        results: usize,
    ) -> Result<Words, R::Error> {
        let callee = runtime.routine(routine)?;
        Ok(self.call_words(callee, arguments.to_vec(), results))
    }

    pub(crate) fn parameter(&mut self, words: usize, name: Option<&Name>) -> Words {
        let vars = self.fresh(words);
        for (word, &var) in (0..).zip(&vars) {
            let name = name.map(|name| name_of_piece(name, 4 * word, 4 * words as u32));
            self.function.var_names.extend(name.map(|name| (var, name)));
        }
        self.function.parameters.extend(&vars);
        vars.into_iter().map(Value::Var).collect()
    }

    /// The address of a new local.
    pub(crate) fn temporary(&mut self, size: u32) -> Value {
        self.function.locals.push(Local { size, ..Local::default() });
        Value::Local(self.function.locals.len() as u32 - 1, 0)
    }

    fn access(&mut self, address: Value, (offset, width): (u32, Width)) -> Access {
        Access { if_unused: self.if_unused, ..Access::new(self.plus(address, offset), width) }
    }

    pub(crate) fn load_piece(&mut self, address: Value, piece: (u32, Width)) -> Value {
        let from = self.access(address, piece);
        self.load(from)
    }

    pub(crate) fn store_piece(&mut self, address: Value, piece: (u32, Width), from: Value) {
        let to = self.access(address, piece);
        self.emit(Op::Store { to, from });
    }

    /// An access to the arena, at an offset and a distance beyond that. Their sum does not wrap round.
    pub(crate) fn in_arena(&mut self, offset: Value, distance: u32, width: Width) -> Access {
        let access = |address: Value, width: Width| Access {
            is_in_arena: true,
            if_unused: Unused::Stays,
            ..Access::new(address, width)
        };
        let far = distance & !u32::from(u8::MAX);
        let address = match offset {
            Value::Const(offset) => {
                return access(Value::Const(offset.saturating_add(distance)), width);
            }
            _ if far == 0 => offset,
            _ => {
                // No arena fills half of all addresses, so once this has passed the sum is exact.
                self.load(access(offset, Width::Byte));
                self.with_constant(Operation::Add, offset, far.min(1 << 31))
            }
        };
        Access { displacement: distance as u8, ..access(address, width) }
    }

    pub(crate) fn load(&mut self, from: Access) -> Value {
        let to = self.function.fresh();
        self.emit(Op::Load { to, from });
        Value::Var(to)
    }

    pub(crate) fn branch_on(&mut self, truth: Truth, [yes, no]: [Label; 2]) {
        self.end(End::Branch(truth.value, if truth.is_inverted { [no, yes] } else { [yes, no] }));
    }

    /// Takes bytes from the stack, aligned at least as any basic type is.
    pub(crate) fn allocate(&mut self, size: Value, alignment: u32) -> Value {
        self.function.moves_stack = true;
        let (stack, limit) = (Value::Var(STACK), Value::Var(STACK_LIMIT));
        // Checked first, since a huge size would wrap round.
        let room = self.compute(Operation::Subtract, stack, limit);
        self.emit(Op::Limit { a: room, b: size });
        let lowered = self.compute(Operation::Subtract, stack, size);
        let aligned = self.with_constant(Operation::And, lowered, alignment.max(16).wrapping_neg());
        self.emit(Op::Limit { a: aligned, b: limit });
        self.emit(Op::Copy { to: STACK, from: aligned });
        aligned
    }
}
