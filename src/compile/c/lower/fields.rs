//! Bit-fields. One may lie in up to nine bytes, and no other byte is touched.

use smallvec::smallvec;

use super::lowering::{Lowering, word_count};
use crate::compile::backend::builder::pieces;
use crate::compile::backend::ir::{Value, Words, ZERO};
use crate::compile::c::files::Checked;
use crate::compile::c::tree::{BitField, Shape};
use crate::tape::computer::Operation::{And, Or, ShiftLeft, ShiftRight, ShiftSigned};

impl Lowering<'_, '_, '_> {
    /// Moves a number's bits up, or down by a negative count.
    fn moved(&mut self, number: &[Value], up: i32) -> Words {
        self.code.shifted(if up < 0 { ShiftRight } else { ShiftLeft }, number, up.unsigned_abs())
    }

    /// Keeps the field's width of a number, and extends that.
    fn cut(&mut self, number: &[Value], field: BitField, shape: Shape) -> Words {
        let unused = 32 * number.len() as u32 - u32::from(field.width);
        let raised = self.code.shifted(ShiftLeft, number, unused);
        self.code.shifted(if shape.is_signed() { ShiftSigned } else { ShiftRight }, &raised, unused)
    }

    pub(super) fn load_part(
        &mut self,
        address: Value,
        field: Option<BitField>,
        shape: Shape,
    ) -> Words {
        let Some(field) = field else { return self.load(address, shape) };
        let mut number: Words = smallvec![ZERO; word_count(shape)];
        for piece in pieces(field.bytes() as u32) {
            let part = [self.code.load_piece(address, piece), ZERO];
            let part =
                self.moved(&part[..number.len()], 8 * piece.0 as i32 - i32::from(field.first));
            for (word, part) in number.iter_mut().zip(part) {
                *word = self.code.compute(Or, *word, part);
            }
        }
        self.cut(&number, field, shape)
    }

    /// Returns the value that the part then has.
    pub(super) fn store_part(
        &mut self,
        address: Value,
        field: Option<BitField>,
        shape: Shape,
        value: Words,
    ) -> Checked<Words> {
        let Some(field) = field else { return self.store(address, shape, &value).map(|()| value) };
        for piece in pieces(field.bytes() as u32) {
            let mask = (((1u128 << field.width) - 1) << field.first >> (8 * piece.0)) as u32;
            let part = self.moved(&value, i32::from(field.first) - 8 * piece.0 as i32)[0];
            let (new, old) =
                (self.code.with_constant(And, part, mask), self.code.load_piece(address, piece));
            let kept = self.code.with_constant(And, old, !mask & piece.1.mask());
            let both = self.code.compute(Or, kept, new);
            self.code.store_piece(address, piece, both);
        }
        Ok(self.cut(&value, field, shape))
    }
}
