//! The operators on integers of one word and of two.

use smallvec::smallvec;

use super::{Builder, Operator, Truth, pieces};
use crate::compile::backend::ir::{Value, Words, ZERO};
use crate::compile::backend::runtime::{Routine, Runtime};
use crate::tape::computer::Operation::{
    self, Add, And, Divide, Equal, Less, LessSigned, Multiply, MultiplyWide, Or, ShiftLeft,
    ShiftRight, ShiftSigned, Subtract, Xor,
};

#[derive(Clone, Copy)]
pub(crate) struct Integer {
    pub bytes: u32,
    pub is_signed: bool,
}

fn power_of_two(number: &[Value]) -> Option<u32> {
    let value = match *number {
        [Value::Const(low)] => low.into(),
        [Value::Const(low), Value::Const(high)] => u64::from(high) << 32 | u64::from(low),
        _ => return None,
    };
    value.is_power_of_two().then(|| value.ilog2())
}

impl Builder {
    pub(crate) fn arithmetic<R: Runtime>(
        &mut self,
        runtime: &mut R,
        operator: Operator,
        a: &[Value],
        b: &[Value],
        is_signed: bool,
    ) -> Result<Words, R::Error> {
        let right = if is_signed { ShiftSigned } else { ShiftRight };
        let mut each = |operation: Operation| {
            a.iter().zip(b).map(|(&a, &b)| self.compute(operation, a, b)).collect()
        };
        Ok(match (operator, a.len(), power_of_two(b)) {
            (Operator::And, ..) => each(And),
            (Operator::Or, ..) => each(Or),
            (Operator::Xor, ..) => each(Xor),
            (Operator::Add, 1, _) => each(Add),
            (Operator::Subtract, 1, _) => each(Subtract),
            (Operator::Multiply, 1, _) => each(Multiply),
            (Operator::ShiftLeft, 1, _) => each(ShiftLeft),
            (Operator::ShiftRight, 1, _) => each(right),
            (Operator::Add | Operator::Subtract, ..) => {
                let operation = if operator == Operator::Add { Add } else { Subtract };
                let sums: Words = each(operation);
                let carry = if operation == Add {
                    self.compute(Less, sums[0], b[0])
                } else {
                    self.compute(Less, a[0], b[0])
                };
                smallvec![sums[0], self.compute(operation, sums[1], carry)]
            }
            (Operator::Multiply, _, Some(bits)) => self.shifted(ShiftLeft, a, bits),
            (Operator::Multiply, ..) => {
                let mut product = self.wide(MultiplyWide, a[0], b[0], ZERO);
                for (one, other) in [(a[0], b[1]), (a[1], b[0])] {
                    let part = self.compute(Multiply, one, other);
                    product[1] = self.compute(Add, product[1], part);
                }
                product
            }
            (Operator::ShiftLeft | Operator::ShiftRight, ..) => {
                let (operation, routine) = match (operator, is_signed) {
                    (Operator::ShiftLeft, _) => (ShiftLeft, Routine::ShiftLeft),
                    (_, false) => (ShiftRight, Routine::ShiftRight),
                    (_, true) => (ShiftSigned, Routine::ShiftSigned),
                };
                match b[0] {
                    Value::Const(bits) => self.shifted(operation, a, bits % 64),
                    bits => self.routine(runtime, routine, &[a[0], a[1], bits], 2)?,
                }
            }
            (Operator::Divide, _, Some(bits)) if !is_signed => self.shifted(ShiftRight, a, bits),
            (Operator::Remainder, _, Some(bits)) if !is_signed => {
                let mask = (1u64 << bits) - 1;
                a.iter()
                    .zip([mask as u32, (mask >> 32) as u32])
                    .map(|(&word, mask)| self.with_constant(And, word, mask))
                    .collect()
            }
            (_, 1, _) if !is_signed => smallvec![
                self.wide(Divide, a[0], b[0], ZERO)[usize::from(operator == Operator::Remainder)]
            ],
            (_, 1, _) if matches!(b[0], Value::Const(1..0x8000_0000)) => {
                smallvec![self.signed_by_constant(operator, a[0], b[0])]
            }
            (_, words, _) => {
                let routine = match (words, is_signed) {
                    (1, _) => Routine::DivideSigned,
                    (_, true) => Routine::DivideSignedLong,
                    (_, false) => Routine::DivideLong,
                };
                let results = self.routine(runtime, routine, &[a, b].concat(), 2 * words)?;
                results[if operator == Operator::Remainder { words } else { 0 }..][..words].into()
            }
        })
    }

    /// A quotient or a remainder by a positive divisor, without a branch or a call.
    fn signed_by_constant(&mut self, operator: Operator, number: Value, divisor: Value) -> Value {
        let sign = self.with_constant(ShiftSigned, number, 31);
        if let Some(bits) = power_of_two(&[divisor]) {
            // A shift rounds down, so a negative number first gets one less than the divisor.
            let mask = (1 << bits) - 1;
            let lift = self.with_constant(And, sign, mask);
            let lifted = self.compute(Add, number, lift);
            if operator == Operator::Divide {
                return self.with_constant(ShiftSigned, lifted, bits);
            }
            let rest = self.with_constant(And, lifted, mask);
            return self.compute(Subtract, rest, lift);
        }
        let size = self.with_sign(number, sign);
        let results = self.wide(Divide, size, divisor, ZERO);
        self.with_sign(results[usize::from(operator == Operator::Remainder)], sign)
    }

    /// The negative of a number if `sign` is all ones, and the number if that is zero.
    fn with_sign(&mut self, number: Value, sign: Value) -> Value {
        let flipped = self.compute(Xor, number, sign);
        self.compute(Subtract, flipped, sign)
    }

    /// By fewer bits than the number has.
    pub(crate) fn shifted(&mut self, operation: Operation, number: &[Value], bits: u32) -> Words {
        let &[low, high] = number else {
            return smallvec![self.with_constant(operation, number[0], bits)];
        };
        let mut shift = |operation: Operation, word: Value, bits: u32| {
            self.with_constant(operation, word, bits)
        };
        match (operation, bits) {
            (_, 0) => number.into(),
            (ShiftLeft, 32..) => smallvec![ZERO, shift(ShiftLeft, low, bits - 32)],
            (ShiftRight, 32..) => smallvec![shift(ShiftRight, high, bits - 32), ZERO],
            (_, 32..) => {
                smallvec![shift(ShiftSigned, high, bits - 32), shift(ShiftSigned, high, 31)]
            }
            _ => {
                let down = if operation == ShiftLeft { 32 - bits } else { bits };
                let (below, above) =
                    (shift(ShiftRight, low, down), shift(ShiftLeft, high, 32 - down));
                let middle = self.compute(Or, below, above);
                match operation {
                    ShiftLeft => smallvec![self.with_constant(ShiftLeft, low, bits), middle],
                    _ => smallvec![middle, self.with_constant(operation, high, bits)],
                }
            }
        }
    }

    pub(crate) fn any_of(&mut self, words: &[Value]) -> Value {
        words[1..].iter().fold(words[0], |any, &word| self.compute(Or, any, word))
    }

    /// The value is 0 or 1.
    pub(crate) fn comparison(
        &mut self,
        operator: Operator,
        a: &[Value],
        b: &[Value],
        is_signed: bool,
    ) -> Truth {
        let less = if is_signed { LessSigned } else { Less };
        let (a, b) = if matches!(operator, Operator::Greater | Operator::LessOrEqual) {
            (b, a)
        } else {
            (a, b)
        };
        let value = match (operator, a.len()) {
            (Operator::Equal | Operator::NotEqual, 1) => self.compute(Equal, a[0], b[0]),
            (Operator::Equal | Operator::NotEqual, _) => {
                let differences = [self.compute(Xor, a[0], b[0]), self.compute(Xor, a[1], b[1])];
                let any = self.any_of(&differences);
                self.compute(Equal, any, ZERO)
            }
            (_, 1) => self.compute(less, a[0], b[0]),
            _ => {
                let (low, same) = (self.compute(Less, a[0], b[0]), self.compute(Equal, a[1], b[1]));
                let (by_low, by_high) =
                    (self.compute(And, low, same), self.compute(less, a[1], b[1]));
                self.compute(Or, by_high, by_low)
            }
        };
        Truth {
            value,
            is_inverted: matches!(
                operator,
                Operator::NotEqual | Operator::LessOrEqual | Operator::GreaterOrEqual
            ),
        }
    }

    pub(crate) fn resized(&mut self, words: Words, from: Integer, to: Integer) -> Words {
        let always_fits = from.bytes < to.bytes && (to.is_signed || !from.is_signed);
        match (to.bytes, words.len()) {
            (8, 1) if from.is_signed => {
                smallvec![words[0], self.with_constant(Operation::ShiftSigned, words[0], 31)]
            }
            (8, 1) => smallvec![words[0], ZERO],
            (8, _) => words,
            (size @ ..4, _) if !always_fits => {
                let width = pieces(size)[0].1;
                let operation = if to.is_signed {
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
