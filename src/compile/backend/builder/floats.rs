//! Floating point, as calls to the library. A `float` is worked on as a `double`, which has more than
//! twice its bits, so rounding twice gives what rounding once would.

use smallvec::smallvec;

use super::{Builder, Integer, Operator, Truth};
use crate::compile::backend::ir::{Value, Words, ZERO};
use crate::compile::backend::runtime::{Routine, Runtime};
use crate::tape::computer::Operation;

impl Builder {
    fn as_double<R: Runtime>(
        &mut self,
        runtime: &mut R,
        words: &[Value],
    ) -> Result<Words, R::Error> {
        match *words {
            [Value::Const(bits)] if !f32::from_bits(bits).is_nan() => {
                let bits = f64::from(f32::from_bits(bits)).to_bits();
                Ok(smallvec![Value::Const(bits as u32), Value::Const((bits >> 32) as u32)])
            }
            [_] => self.routine(runtime, Routine::Widen, words, 2),
            _ => Ok(words.into()),
        }
    }

    fn rounded_to<R: Runtime>(
        &mut self,
        runtime: &mut R,
        double: Words,
        words: usize,
    ) -> Result<Words, R::Error> {
        if words == 1 { self.routine(runtime, Routine::Narrow, &double, 1) } else { Ok(double) }
    }

    fn on_doubles<R: Runtime>(
        &mut self,
        runtime: &mut R,
        routine: Routine,
        a: &[Value],
        b: &[Value],
        results: usize,
    ) -> Result<Words, R::Error> {
        let arguments = [self.as_double(runtime, a)?, self.as_double(runtime, b)?].concat();
        self.routine(runtime, routine, &arguments, results)
    }

    pub(crate) fn floating_arithmetic<R: Runtime>(
        &mut self,
        runtime: &mut R,
        operator: Operator,
        a: &[Value],
        b: &[Value],
    ) -> Result<Words, R::Error> {
        let routine = match operator {
            Operator::Add => Routine::Sum,
            Operator::Subtract => Routine::Difference,
            Operator::Multiply => Routine::Product,
            Operator::Divide => Routine::Quotient,
            // A minus sign flips one bit.
            _ => return self.arithmetic(runtime, operator, a, b, false),
        };
        let result = self.on_doubles(runtime, routine, a, b, 2)?;
        self.rounded_to(runtime, result, a.len())
    }

    pub(crate) fn floating_comparison<R: Runtime>(
        &mut self,
        runtime: &mut R,
        operator: Operator,
        a: &[Value],
        b: &[Value],
    ) -> Result<Truth, R::Error> {
        let (a, b) = if matches!(operator, Operator::Greater | Operator::GreaterOrEqual) {
            (b, a)
        } else {
            (a, b)
        };
        let routine = match operator {
            Operator::Equal | Operator::NotEqual => Routine::IsEqual,
            Operator::Less | Operator::Greater => Routine::IsLess,
            _ => Routine::IsAtMost,
        };
        Ok(Truth {
            value: self.on_doubles(runtime, routine, a, b, 1)?[0],
            is_inverted: operator == Operator::NotEqual,
        })
    }

    /// Zero only for either zero.
    pub(crate) fn magnitude(&mut self, mut words: Words) -> Words {
        let last = words.len() - 1;
        words[last] = self.with_constant(Operation::And, words[last], i32::MAX as u32);
        words
    }

    /// The result has so many words.
    pub(crate) fn integer_to_float<R: Runtime>(
        &mut self,
        runtime: &mut R,
        number: Words,
        from: Integer,
        words: usize,
    ) -> Result<Words, R::Error> {
        let long = self.resized(number, from, Integer { bytes: 8, ..from });
        let sign = if from.is_signed { long[1] } else { ZERO };
        let routine =
            if words == 1 { Routine::FloatFromInteger } else { Routine::DoubleFromInteger };
        self.routine(runtime, routine, &[long[0], long[1], sign], words)
    }

    pub(crate) fn resized_float<R: Runtime>(
        &mut self,
        runtime: &mut R,
        number: &[Value],
        words: usize,
    ) -> Result<Words, R::Error> {
        let double = self.as_double(runtime, number)?;
        self.rounded_to(runtime, double, words)
    }

    pub(crate) fn float_to_integer<R: Runtime>(
        &mut self,
        runtime: &mut R,
        number: &[Value],
        to: Integer,
    ) -> Result<Words, R::Error> {
        let double = self.as_double(runtime, number)?;
        let (routine, whole) = match (to.bytes, to.is_signed) {
            (8, false) => (Routine::ToLong, to),
            (8, true) | (4, false) => {
                (Routine::ToSignedLong, Integer { bytes: 8, is_signed: true })
            }
            _ => (Routine::ToSigned, Integer { bytes: 4, is_signed: true }),
        };
        let integer = self.routine(runtime, routine, &double, whole.bytes as usize / 4)?;
        Ok(self.resized(integer, whole, to))
    }
}
