//! Floating point. A single has one word, and a double two.

use super::{Builder, Integer, Operator, Truth};
use crate::compile::backend::ir::{Op, Value, Words, ZERO};
use crate::compile::backend::runtime::{Routine, Runtime};
use crate::tape::computer::{FloatOperation, Operation};

const INT: Integer = Integer { bytes: 4, is_signed: true };
const LONG: Integer = Integer { bytes: 8, is_signed: true };

impl Builder {
    pub(crate) fn float(&mut self, operation: FloatOperation, a: &[Value], b: &[Value]) -> Words {
        let mut operands = [ZERO; 4];
        operands[..a.len()].copy_from_slice(a);
        operands[2..][..b.len()].copy_from_slice(b);
        let to = [self.function.fresh(), self.function.fresh()];
        self.emit(Op::Float { operation, to, operands });
        to.into_iter().take(operation.words().1).map(Value::Var).collect()
    }

    /// The result has so many words.
    pub(crate) fn resized_float(&mut self, number: &[Value], words: usize) -> Words {
        match (number.len(), words) {
            (1, 2) => self.float(FloatOperation::Widen, number, &[]),
            (2, 1) => self.float(FloatOperation::Narrow, number, &[]),
            _ => number.into(),
        }
    }

    pub(crate) fn floating_arithmetic(
        &mut self,
        operator: Operator,
        a: &[Value],
        b: &[Value],
    ) -> Words {
        let [single, double] = match operator {
            Operator::Add => [FloatOperation::AddSingle, FloatOperation::Add],
            Operator::Subtract => [FloatOperation::SubtractSingle, FloatOperation::Subtract],
            Operator::Multiply => [FloatOperation::MultiplySingle, FloatOperation::Multiply],
            Operator::Divide => [FloatOperation::DivideSingle, FloatOperation::Divide],
            // A minus sign flips one bit.
            _ => {
                return a
                    .iter()
                    .zip(b)
                    .map(|(&a, &b)| self.compute(Operation::Xor, a, b))
                    .collect();
            }
        };
        self.float(if a.len() == 1 { single } else { double }, a, b)
    }

    pub(crate) fn floating_comparison(
        &mut self,
        operator: Operator,
        a: &[Value],
        b: &[Value],
    ) -> Truth {
        let is_reversed = matches!(operator, Operator::Greater | Operator::GreaterOrEqual);
        let [a, b] =
            (if is_reversed { [b, a] } else { [a, b] }).map(|number| self.resized_float(number, 2));
        let operation = match operator {
            Operator::Equal | Operator::NotEqual => FloatOperation::IsEqual,
            Operator::Less | Operator::Greater => FloatOperation::IsLess,
            _ => FloatOperation::IsAtMost,
        };
        Truth {
            value: self.float(operation, &a, &b)[0],
            is_inverted: operator == Operator::NotEqual,
        }
    }

    /// Zero only for either zero.
    pub(crate) fn magnitude(&mut self, mut words: Words) -> Words {
        let last = words.len() - 1;
        words[last] = self.with_constant(Operation::And, words[last], i32::MAX as u32);
        words
    }

    /// The result has so many words. A long integer cannot go to a single by way of a double, since
    /// that would round twice.
    pub(crate) fn integer_to_float<R: Runtime>(
        &mut self,
        runtime: &mut R,
        number: Words,
        from: Integer,
        words: usize,
    ) -> Result<Words, R::Error> {
        let double = match (from.bytes, from.is_signed, words) {
            (8, true, 1) => {
                return self.routine(runtime, Routine::SingleFromSignedLong, &number, 1);
            }
            (8, false, 1) => return self.routine(runtime, Routine::SingleFromLong, &number, 1),
            (8, false, _) => return self.routine(runtime, Routine::DoubleFromLong, &number, 2),
            (8, true, _) | (4, false, _) => {
                let long = self.resized(number, from, LONG);
                self.float(FloatOperation::FromLong, &long, &[])
            }
            _ => self.float(FloatOperation::FromInt, &number, &[]),
        };
        Ok(self.resized_float(&double, words))
    }

    pub(crate) fn float_to_integer<R: Runtime>(
        &mut self,
        runtime: &mut R,
        number: &[Value],
        to: Integer,
    ) -> Result<Words, R::Error> {
        let double = self.resized_float(number, 2);
        let (operation, whole) = match (to.bytes, to.is_signed) {
            (8, false) => return self.routine(runtime, Routine::DoubleToLong, &double, 2),
            (8, true) | (4, false) => (FloatOperation::ToLong, LONG),
            _ => (FloatOperation::ToInt, INT),
        };
        let integer = self.float(operation, &double, &[]);
        Ok(self.resized(integer, whole, to))
    }
}
