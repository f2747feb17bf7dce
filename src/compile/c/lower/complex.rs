//! Complex numbers: the words of the real part, and then those of the imaginary one.

use super::lowering::{Lowering, constant};
use crate::compile::backend::builder::Truth;
use crate::compile::backend::ir::{Value, Words};
use crate::compile::c::files::Checked;
use crate::compile::c::tree::{Operator, Shape};
use crate::tape::computer::Operation;

/// A real number has no second part.
fn parts(words: &[Value], shape: Shape) -> (&[Value], Option<&[Value]>) {
    match shape.part() {
        Some(_) => (&words[..words.len() / 2], Some(&words[words.len() / 2..])),
        None => (words, None),
    }
}

fn joined(real: Words, imaginary: Words) -> Words {
    real.into_iter().chain(imaginary).collect()
}

impl Lowering<'_, '_, '_> {
    /// One of the shapes is complex.
    pub(super) fn complex_conversion(
        &mut self,
        words: &[Value],
        from: Shape,
        to: Shape,
    ) -> Checked<Words> {
        let (real, imaginary) = parts(words, from);
        let from = from.part().unwrap_or(from);
        let real = self.converted(real.into(), from, to.part().unwrap_or(to))?;
        Ok(match (to.part(), imaginary) {
            (None, _) => real,
            (Some(part), None) => joined(real, constant(0, part)),
            (Some(part), Some(imaginary)) => {
                joined(real, self.converted(imaginary.into(), from, part)?)
            }
        })
    }

    /// One of the operands may be real.
    pub(super) fn complex_arithmetic(
        &mut self,
        operator: Operator,
        left: (&[Value], Shape),
        right: (&[Value], Shape),
        shape: Shape,
    ) -> Checked<Words> {
        use Operator::{Add, Divide, Multiply, Subtract};
        let (a, b) = parts(left.0, left.1);
        let (c, d) = parts(right.0, right.1);
        let imaginary = match (operator, b, d) {
            (Multiply, Some(_), Some(_)) if a.len() == 1 => {
                return self.routine("__complex_float_product", &[left.0, right.0].concat(), 2);
            }
            (Divide, _, Some(_)) | (Multiply, Some(_), Some(_)) => {
                let routine =
                    if operator == Divide { "__complex_quotient" } else { "__complex_product" };
                let double = Shape::Complex { bytes: 8 };
                let first = self.complex_conversion(left.0, left.1, double)?;
                let second = self.complex_conversion(right.0, right.1, double)?;
                let result = self.routine(routine, &joined(first, second), 4)?;
                return self.converted(result, double, shape);
            }
            (_, Some(b), Some(d)) => self.code.floating_arithmetic(operator, b, d),
            (Add | Subtract, Some(kept), None) | (Add, None, Some(kept)) => kept.into(),
            (Subtract, None, Some(d)) => self.with_other_sign(d),
            (_, Some(b), None) => self.code.floating_arithmetic(operator, b, c),
            (_, None, d) => self.code.floating_arithmetic(operator, a, d.unwrap_or(c)),
        };
        Ok(joined(self.code.floating_arithmetic(operator, a, c), imaginary))
    }

    fn with_other_sign(&mut self, number: &[Value]) -> Words {
        let mut words: Words = number.into();
        words[number.len() - 1] =
            self.code.with_constant(Operation::Xor, words[number.len() - 1], 1 << 31);
        words
    }

    pub(super) fn complex_equality(
        &mut self,
        operator: Operator,
        a: &[Value],
        b: &[Value],
    ) -> Checked<Truth> {
        let half = a.len() / 2;
        let real = self.code.floating_comparison(Operator::Equal, &a[..half], &b[..half]);
        let imaginary = self.code.floating_comparison(Operator::Equal, &a[half..], &b[half..]);
        let value = self.code.compute(Operation::And, real.value, imaginary.value);
        Ok(Truth { value, is_inverted: operator == Operator::NotEqual })
    }

    /// Zero only if both parts are.
    pub(super) fn magnitudes(&mut self, words: &[Value]) -> Words {
        let (real, imaginary) = words.split_at(words.len() / 2);
        joined(self.code.magnitude(real.into()), self.code.magnitude(imaginary.into()))
    }
}
