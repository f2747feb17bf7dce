//! From one shape to another.

use super::lowering::{Lowering, word_count};
use crate::compile::backend::builder::Integer;
use crate::compile::backend::ir::Words;
use crate::compile::c::files::Checked;
use crate::compile::c::tree::Shape;

fn integer(shape: Shape) -> Integer {
    Integer { bytes: shape.size(), is_signed: shape.is_signed() }
}

impl Lowering<'_, '_, '_> {
    pub(super) fn converted(&mut self, words: Words, from: Shape, to: Shape) -> Checked<Words> {
        match (from, to) {
            (_, Shape::Void) => Ok(Words::new()),
            _ if from == to => Ok(words),
            (Shape::Int { .. }, Shape::Int { .. }) => {
                Ok(self.code.resized(words, integer(from), integer(to)))
            }
            (Shape::Complex { .. }, _) | (_, Shape::Complex { .. }) => {
                self.complex_conversion(&words, from, to)
            }
            (Shape::Int { .. }, Shape::Float { .. }) => {
                self.code.integer_to_float(self.symbols, words, integer(from), word_count(to))
            }
            (Shape::Float { .. }, Shape::Int { .. }) => {
                self.code.float_to_integer(self.symbols, &words, integer(to))
            }
            (Shape::Float { .. }, Shape::Float { .. }) => {
                Ok(self.code.resized_float(&words, word_count(to)))
            }
            _ => Ok(words),
        }
    }
}
