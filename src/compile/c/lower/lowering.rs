//! The function that is being lowered, and how values of each shape are held.
//!
//! A number is held as the back end's builder holds it. A small struct is a word for each of its
//! [`pieces`], and a large one is its address.

use smallvec::smallvec;

use super::symbols::Symbols;
use crate::compile::backend::builder::{self, Builder, pieces};
use crate::compile::backend::ir::{Function, Unused, Value, Words, ZERO};
use crate::compile::c::files::Checked;
use crate::compile::c::tree::{BitField, Body, Shape};
use crate::tape::computer::{Operation, Width};

const LARGEST_IN_WORDS: u32 = 16;

pub(super) fn is_by_address(shape: Shape) -> bool {
    shape.size() > LARGEST_IN_WORDS
}

pub(super) fn word_count(shape: Shape) -> usize {
    if is_by_address(shape) { 1 } else { pieces(shape.size()).len() }
}

pub(super) fn constant(value: u64, shape: Shape) -> Words {
    builder::constant(value, word_count(shape))
}

pub(super) struct Lowering<'a, 's, 'f> {
    pub symbols: &'a mut Symbols<'s, 'f>,
    pub body: &'a Body,
    pub code: Builder,
    pub result_address: Value,
    /// Where its own unnamed arguments are, and where it puts those of its calls.
    pub unnamed: Value,
    pub passed_unnamed: Value,
    /// The old value and the operand of the compound assignment that is being worked out.
    pub update: (Words, Words),
}

impl<'a, 's, 'f> Lowering<'a, 's, 'f> {
    pub(super) fn new(
        symbols: &'a mut Symbols<'s, 'f>,
        body: &'a Body,
        function: Function,
    ) -> Self {
        let mut code = Builder::new(function, body.labels);
        // C leaves it undefined what a bad load or division does.
        code.if_unused = Unused::Goes;
        Self {
            symbols,
            body,
            code,
            result_address: ZERO,
            unnamed: ZERO,
            passed_unnamed: ZERO,
            update: Default::default(),
        }
    }

    /// Calls a function of the library.
    pub(super) fn routine(
        &mut self,
        name: &str,
        arguments: &[Value],
        results: usize,
    ) -> Checked<Words> {
        let callee = self.symbols.library_function(name)?;
        Ok(self.code.call_words(callee, arguments.to_vec(), results))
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
        let mut words: Words = pieces(shape.size())
            .into_iter()
            .map(|piece| self.code.load_piece(address, piece))
            .collect();
        if let Shape::Int { bytes: ..4, is_signed: true } = shape {
            words[0] =
                self.code.compute(Operation::Extend(pieces(shape.size())[0].1), words[0], ZERO);
        }
        words
    }

    pub(super) fn load_volatile(
        &mut self,
        address: Value,
        field: Option<BitField>,
        shape: Shape,
    ) -> Words {
        self.code.if_unused = Unused::Stays;
        let words = self.load_part(address, field, shape);
        if is_by_address(shape) {
            self.code.load_piece(address, (0, Width::Byte));
        }
        self.code.if_unused = Unused::Goes;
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
            self.code.store_piece(address, piece, word);
        }
        Ok(())
    }
}
