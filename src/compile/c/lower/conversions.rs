//! From one shape to another.

use smallvec::smallvec;

use super::builder::{Builder, pieces};
use crate::compile::backend::ir::{Words, ZERO};
use crate::compile::c::files::Checked;
use crate::compile::c::tree::Shape;
use crate::tape::computer::Operation;

impl Builder<'_, '_, '_> {
    pub(super) fn converted(&mut self, words: Words, from: Shape, to: Shape) -> Checked<Words> {
        Ok(match (from, to) {
            (_, Shape::Void) => Words::new(),
            _ if from == to => words,
            (Shape::Int { .. }, Shape::Int { .. }) => self.resized(words, from, to),
            (Shape::Complex { .. }, _) | (_, Shape::Complex { .. }) => {
                self.complex_conversion(&words, from, to)?
            }
            (Shape::Float { .. }, _) | (_, Shape::Float { .. }) => {
                self.floating_conversion(words, from, to)?
            }
            _ => words,
        })
    }

    pub(super) fn resized(&mut self, words: Words, from: Shape, to: Shape) -> Words {
        let always_fits = from.size() < to.size() && (to.is_signed() || !from.is_signed());
        match (to.size(), words.len()) {
            (8, 1) if from.is_signed() => {
                smallvec![words[0], self.with_constant(Operation::ShiftSigned, words[0], 31)]
            }
            (8, 1) => smallvec![words[0], ZERO],
            (8, _) => words,
            (size @ ..4, _) if !always_fits => {
                let width = pieces(size)[0].1;
                let operation = if to.is_signed() {
                    Operation::Extend(width)
                } else {
                    Operation::Truncate(width)
                };
                smallvec![self.compute(operation, words[0], ZERO)]
            }
            _ => smallvec![words[0]],
        }
    }
}
