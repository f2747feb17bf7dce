//! The function that is being written, and how values of each shape are held.
//!
//! A value is a list of words, lowest first. An integer narrower than a word is kept extended as its
//! sign says. A small struct is a word for each of its [`pieces`], and a large one is its address.

use smallvec::{SmallVec, smallvec};

use super::symbols::Symbols;
use crate::compile::backend::ir::{
    Access, Block, BlockId, End, Function, Inst, Local, Op, Value, Var, Words, ZERO,
};
use crate::compile::c::files::{Checked, Span};
use crate::compile::c::tree::{BitField, Body, Label, Shape};
use crate::tape::computer::{Operation, Width};

const LARGEST_IN_WORDS: u32 = 16;

pub(super) fn is_by_address(shape: Shape) -> bool {
    shape.size() > LARGEST_IN_WORDS
}

/// The accesses that cover so many bytes, each with its offset.
pub(super) fn pieces(size: u32) -> SmallVec<[(u32, Width); 4]> {
    let (mut pieces, mut offset) = (SmallVec::new(), 0);
    for width in [Width::Whole, Width::Half, Width::Byte] {
        while size - offset >= width.bytes() as u32 {
            pieces.push((offset, width));
            offset += width.bytes() as u32;
        }
    }
    pieces
}

pub(super) fn word_count(shape: Shape) -> usize {
    if is_by_address(shape) { 1 } else { pieces(shape.size()).len() }
}

pub(super) fn constant(value: u64, shape: Shape) -> Words {
    (0..word_count(shape) as u32)
        .map(|word| Value::Const(value.unbounded_shr(32 * word) as u32))
        .collect()
}

pub(super) struct Builder<'a, 's, 'f> {
    pub symbols: &'a mut Symbols<'s, 'f>,
    pub body: &'a Body,
    pub function: Function,
    /// Until the function is finished, jumps name these.
    pub labels: Vec<Option<BlockId>>,
    insts: Vec<Inst>,
    pub at: Span,
    pub result_address: Value,
    /// Where its own unnamed arguments are, and where it puts those of its calls.
    pub unnamed: Value,
    pub passed_unnamed: Value,
    /// The old value and the operand of the compound assignment that is being worked out.
    pub update: (Words, Words),
}

impl<'a, 's, 'f> Builder<'a, 's, 'f> {
    pub(super) fn new(
        symbols: &'a mut Symbols<'s, 'f>,
        body: &'a Body,
        function: Function,
    ) -> Self {
        let (at, labels) = (function.at, vec![None; body.labels]);
        Self {
            symbols,
            body,
            function,
            labels,
            insts: Vec::new(),
            at,
            result_address: ZERO,
            unnamed: ZERO,
            passed_unnamed: ZERO,
            update: Default::default(),
        }
    }

    pub(super) fn emit(&mut self, op: Op) {
        self.insts.push(Inst { op, at: self.at });
    }

    /// What follows is reached only by a label.
    pub(super) fn end(&mut self, end: End) {
        self.function.blocks.push(Block {
            insts: std::mem::take(&mut self.insts),
            end,
            at: self.at,
        });
    }

    pub(super) fn label(&mut self) -> Label {
        self.labels.push(None);
        self.labels.len() - 1
    }

    pub(super) fn place_label(&mut self, label: Label) {
        self.end(End::Jump(label));
        self.labels[label] = Some(self.function.blocks.len());
    }

    pub(super) fn fresh(&mut self, count: usize) -> SmallVec<[Var; 2]> {
        (0..count).map(|_| self.function.fresh()).collect()
    }

    pub(super) fn copy_of(&mut self, from: Value) -> Value {
        let to = self.function.fresh();
        self.emit(Op::Copy { to, from });
        Value::Var(to)
    }

    pub(super) fn compute(&mut self, operation: Operation, a: Value, b: Value) -> Value {
        if let (Value::Const(a), Value::Const(b)) = (a, b)
            && let Some((result, _)) = operation.apply(a, b, 0)
        {
            return Value::Const(result);
        }
        let to = self.function.fresh();
        self.emit(Op::Compute { operation, to, a, b });
        Value::Var(to)
    }

    pub(super) fn with_constant(&mut self, operation: Operation, a: Value, b: u32) -> Value {
        self.compute(operation, a, Value::Const(b))
    }

    pub(super) fn wide(&mut self, operation: Operation, a: Value, b: Value, extra: Value) -> Words {
        let to = [self.function.fresh(), self.function.fresh()];
        self.emit(Op::Wide { operation, to, a, b, extra });
        to.map(Value::Var).into()
    }

    pub(super) fn plus(&mut self, value: Value, amount: u32) -> Value {
        value.plus(amount).unwrap_or_else(|| self.with_constant(Operation::Add, value, amount))
    }

    pub(super) fn call_words(
        &mut self,
        callee: Value,
        arguments: Vec<Value>,
        results: usize,
    ) -> Words {
        let results = self.fresh(results);
        self.emit(Op::Call { callee, arguments, results: results.clone() });
        results.into_iter().map(Value::Var).collect()
    }

    /// Calls a function of the library.
    pub(super) fn routine(
        &mut self,
        name: &str,
        arguments: &[Value],
        results: usize,
    ) -> Checked<Words> {
        let callee = self.symbols.library_function(name)?;
        Ok(self.call_words(callee, arguments.to_vec(), results))
    }

    /// The address of a new local.
    pub(super) fn temporary(&mut self, size: u32) -> Value {
        self.function.locals.push(Local { size, is_pinned: false });
        Value::Local(self.function.locals.len() as u32 - 1, 0)
    }

    pub(super) fn load_piece(&mut self, address: Value, (offset, width): (u32, Width)) -> Value {
        let (from, to) = (Access::new(self.plus(address, offset), width), self.function.fresh());
        self.emit(Op::Load { to, from });
        Value::Var(to)
    }

    pub(super) fn store_piece(
        &mut self,
        address: Value,
        (offset, width): (u32, Width),
        from: Value,
    ) {
        let to = Access::new(self.plus(address, offset), width);
        self.emit(Op::Store { to, from });
    }

    /// A narrow local whose address is never taken fills its word, so that it needs no extending.
    fn stored_shape(&self, address: Value, shape: Shape) -> Shape {
        match (address, shape) {
            (Value::Local(id, 0), Shape::Int { bytes: ..4, .. })
                if self.body.locals.get(id as usize).is_some_and(|local| local.fills_word()) =>
            {
                Shape::INT
            }
            _ => shape,
        }
    }

    pub(super) fn load(&mut self, address: Value, shape: Shape) -> Words {
        let shape = self.stored_shape(address, shape);
        if is_by_address(shape) {
            return smallvec![address];
        }
        let mut words: Words =
            pieces(shape.size()).into_iter().map(|piece| self.load_piece(address, piece)).collect();
        if let Shape::Int { bytes: ..4, is_signed: true } = shape {
            words[0] = self.compute(Operation::Extend(pieces(shape.size())[0].1), words[0], ZERO);
        }
        words
    }

    pub(super) fn load_volatile(
        &mut self,
        address: Value,
        field: Option<BitField>,
        shape: Shape,
    ) -> Words {
        let first = self.insts.len();
        let words = self.load_part(address, field, shape);
        if is_by_address(shape) {
            self.load_piece(address, (0, Width::Byte));
        }
        for inst in &mut self.insts[first..] {
            if let Op::Load { from, .. } = &mut inst.op {
                from.is_volatile = true;
            }
        }
        words
    }

    pub(super) fn store(&mut self, address: Value, shape: Shape, words: &[Value]) -> Checked<()> {
        let shape = self.stored_shape(address, shape);
        if is_by_address(shape) {
            return self
                .routine("memcpy", &[address, words[0], Value::Const(shape.size())], 0)
                .map(drop);
        }
        for (piece, &word) in pieces(shape.size()).into_iter().zip(words) {
            self.store_piece(address, piece, word);
        }
        Ok(())
    }
}
