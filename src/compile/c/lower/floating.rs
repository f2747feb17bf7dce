//! Floating point, as calls to the library. A `float` is worked on as a `double`, which has more than
//! twice its bits, so rounding twice gives what rounding once would.

use smallvec::smallvec;

use super::arithmetic::Truth;
use super::builder::Builder;
use crate::compile::backend::ir::{Value, Words, ZERO};
use crate::compile::c::files::Checked;
use crate::compile::c::tree::{Operator, Shape};
use crate::tape::computer::Operation;

impl Builder<'_, '_, '_> {
    fn as_double(&mut self, words: &[Value]) -> Checked<Words> {
        match *words {
            [Value::Const(bits)] if !f32::from_bits(bits).is_nan() => {
                let bits = f64::from(f32::from_bits(bits)).to_bits();
                Ok(smallvec![Value::Const(bits as u32), Value::Const((bits >> 32) as u32)])
            }
            [_] => self.routine("__widen", words, 2),
            _ => Ok(words.into()),
        }
    }

    fn rounded_to(&mut self, double: Words, words: usize) -> Checked<Words> {
        if words == 1 { self.routine("__narrow", &double, 1) } else { Ok(double) }
    }

    fn on_doubles(
        &mut self,
        routine: &str,
        a: &[Value],
        b: &[Value],
        results: usize,
    ) -> Checked<Words> {
        let arguments = [self.as_double(a)?, self.as_double(b)?].concat();
        self.routine(routine, &arguments, results)
    }

    pub(super) fn floating_arithmetic(
        &mut self,
        operator: Operator,
        a: &[Value],
        b: &[Value],
    ) -> Checked<Words> {
        let routine = match operator {
            Operator::Add => "__sum",
            Operator::Subtract => "__difference",
            Operator::Multiply => "__product",
            Operator::Divide => "__quotient",
            // A minus sign flips one bit.
            _ => return self.arithmetic(operator, a, b, false),
        };
        let result = self.on_doubles(routine, a, b, 2)?;
        self.rounded_to(result, a.len())
    }

    pub(super) fn floating_comparison(
        &mut self,
        operator: Operator,
        a: &[Value],
        b: &[Value],
    ) -> Checked<Truth> {
        let (a, b) = if matches!(operator, Operator::Greater | Operator::GreaterOrEqual) {
            (b, a)
        } else {
            (a, b)
        };
        let routine = match operator {
            Operator::Equal | Operator::NotEqual => "__is_equal",
            Operator::Less | Operator::Greater => "__is_less",
            _ => "__is_at_most",
        };
        Ok(Truth {
            value: self.on_doubles(routine, a, b, 1)?[0],
            is_inverted: operator == Operator::NotEqual,
        })
    }

    /// Zero only for either zero.
    pub(super) fn magnitude(&mut self, mut words: Words) -> Words {
        let last = words.len() - 1;
        words[last] = self.with_constant(Operation::And, words[last], i32::MAX as u32);
        words
    }

    /// One of the shapes is floating.
    pub(super) fn floating_conversion(
        &mut self,
        words: Words,
        from: Shape,
        to: Shape,
    ) -> Checked<Words> {
        let results = to.size().div_ceil(4) as usize;
        if let Shape::Int { is_signed, .. } = from {
            let long = self.resized(words, from, Shape::Int { bytes: 8, is_signed });
            let sign = if is_signed { long[1] } else { ZERO };
            return self.routine(
                if results == 1 { "__float_from_integer" } else { "__double_from_integer" },
                &[long[0], long[1], sign],
                results,
            );
        }
        let double = self.as_double(&words)?;
        let Shape::Int { bytes, is_signed } = to else { return self.rounded_to(double, results) };
        let (routine, whole) = match (bytes, is_signed) {
            (8, false) => ("__to_unsigned_long", to),
            (8, true) | (4, false) => ("__to_long", Shape::Int { bytes: 8, is_signed: true }),
            _ => ("__to_int", Shape::INT),
        };
        let integer = self.routine(routine, &double, whole.size() as usize / 4)?;
        Ok(self.resized(integer, whole, to))
    }
}
