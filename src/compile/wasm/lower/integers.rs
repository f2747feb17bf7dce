//! The operators on integers, of one word or of two.

use smallvec::smallvec;
use wasmparser::Operator as Wasm;

use super::lowering::Lowering;
use crate::compile::backend::builder::{Integer, Operator, constant};
use crate::compile::backend::ir::{Value, Words, ZERO};
use crate::tape::computer::Operation;

pub(super) const fn integer(bytes: u32, is_signed: bool) -> Integer {
    Integer { bytes, is_signed }
}

/// What the back end calls an operator on two integers, and whether they have a sign.
fn binary(operator: &Wasm<'_>) -> Option<(Operator, bool)> {
    Some(match operator {
        Wasm::I32Add | Wasm::I64Add => (Operator::Add, false),
        Wasm::I32Sub | Wasm::I64Sub => (Operator::Subtract, false),
        Wasm::I32Mul | Wasm::I64Mul => (Operator::Multiply, false),
        Wasm::I32DivS | Wasm::I64DivS => (Operator::Divide, true),
        Wasm::I32DivU | Wasm::I64DivU => (Operator::Divide, false),
        Wasm::I32RemS | Wasm::I64RemS => (Operator::Remainder, true),
        Wasm::I32RemU | Wasm::I64RemU => (Operator::Remainder, false),
        Wasm::I32And | Wasm::I64And => (Operator::And, false),
        Wasm::I32Or | Wasm::I64Or => (Operator::Or, false),
        Wasm::I32Xor | Wasm::I64Xor => (Operator::Xor, false),
        Wasm::I32Shl | Wasm::I64Shl => (Operator::ShiftLeft, false),
        Wasm::I32ShrS | Wasm::I64ShrS => (Operator::ShiftRight, true),
        Wasm::I32ShrU | Wasm::I64ShrU => (Operator::ShiftRight, false),
        Wasm::I32Eq | Wasm::I64Eq => (Operator::Equal, false),
        Wasm::I32Ne | Wasm::I64Ne => (Operator::NotEqual, false),
        Wasm::I32LtS | Wasm::I64LtS => (Operator::Less, true),
        Wasm::I32LtU | Wasm::I64LtU => (Operator::Less, false),
        Wasm::I32LeS | Wasm::I64LeS => (Operator::LessOrEqual, true),
        Wasm::I32LeU | Wasm::I64LeU => (Operator::LessOrEqual, false),
        Wasm::I32GtS | Wasm::I64GtS => (Operator::Greater, true),
        Wasm::I32GtU | Wasm::I64GtU => (Operator::Greater, false),
        Wasm::I32GeS | Wasm::I64GeS => (Operator::GreaterOrEqual, true),
        Wasm::I32GeU | Wasm::I64GeU => (Operator::GreaterOrEqual, false),
        _ => return None,
    })
}

/// From which integer to which an operator resizes, and then to which again.
fn resizing(operator: &Wasm<'_>) -> Option<[Integer; 3]> {
    let (from, kept, is_signed, to) = match operator {
        Wasm::I32WrapI64 => (8, 4, false, 4),
        Wasm::I64ExtendI32S => (4, 4, true, 8),
        Wasm::I64ExtendI32U => (4, 4, false, 8),
        Wasm::I32Extend8S => (4, 1, true, 4),
        Wasm::I32Extend16S => (4, 2, true, 4),
        Wasm::I64Extend8S => (8, 1, true, 8),
        Wasm::I64Extend16S => (8, 2, true, 8),
        Wasm::I64Extend32S => (8, 4, true, 8),
        _ => return None,
    };
    Some([from, kept, to].map(|bytes| integer(bytes, is_signed)))
}

/// Whether a divisor is a constant that makes no division trap.
fn is_safe(divisor: &[Value]) -> bool {
    let is_all = |word: u32| divisor.iter().all(|&it| it == Value::Const(word));
    divisor.iter().all(|word| word.var().is_none()) && !is_all(0) && !is_all(u32::MAX)
}

impl Lowering<'_, '_, '_, '_> {
    pub(super) fn integer(&mut self, operator: &Wasm<'_>) -> Option<()> {
        if let Some((operator, is_signed)) = binary(operator) {
            let [a, b] = self.pop();
            if operator.compares() {
                let truth = self.code.comparison(operator, &a, &b, is_signed);
                self.push_truth(truth);
            } else {
                let result = self.arithmetic(operator, &a, &b, is_signed);
                self.stack.push(result);
            }
            return Some(());
        }
        let result = match *operator {
            Wasm::I32Const { value } => constant(value.cast_unsigned().into(), 1),
            Wasm::I64Const { value } => constant(value.cast_unsigned(), 2),
            Wasm::I32Eqz | Wasm::I64Eqz | Wasm::RefIsNull => {
                let [number] = self.pop();
                let any = self.code.any_of(&number);
                smallvec![self.code.compute(Operation::Equal, any, ZERO)]
            }
            Wasm::I32Rotl | Wasm::I64Rotl => self.rotated(false),
            Wasm::I32Rotr | Wasm::I64Rotr => self.rotated(true),
            Wasm::I32Clz | Wasm::I64Clz => self.zeros(false),
            Wasm::I32Ctz | Wasm::I64Ctz => self.zeros(true),
            Wasm::I32Popcnt => self.counted("__builtin_popcount"),
            Wasm::I64Popcnt => self.counted("__builtin_popcountll"),
            _ => {
                let ([from, kept, to], [number]) = (resizing(operator)?, self.pop());
                let narrowed = self.code.resized(number, from, kept);
                self.code.resized(narrowed, kept, to)
            }
        };
        self.stack.push(result);
        Some(())
    }

    /// The computer's own division of one word without a sign traps as it should.
    fn arithmetic(
        &mut self,
        operator: Operator,
        a: &[Value],
        b: &[Value],
        is_signed: bool,
    ) -> Words {
        if matches!(operator, Operator::Divide | Operator::Remainder) && !is_safe(b) {
            let result = if operator == Operator::Divide { "quotient" } else { "remainder" };
            let kind = match (a.len(), is_signed) {
                (1, false) => None,
                (1, true) => Some(""),
                (_, true) => Some("long_"),
                (_, false) => Some("unsigned_long_"),
            };
            self.set_place();
            if let Some(kind) = kind {
                return self.routine(&format!("__wasm_{kind}{result}"), &[a, b].concat(), a.len());
            }
        }
        let Ok(result) = self.code.arithmetic(self.instance.library, operator, a, b, is_signed);
        result
    }

    fn rotated(&mut self, is_right: bool) -> Words {
        let [number, count] = self.pop();
        let negated = |this: &mut Self| this.code.compute(Operation::Subtract, ZERO, count[0]);
        let (left, right) =
            if is_right { (negated(self), count[0]) } else { (count[0], negated(self)) };
        // Written out so that a constant count is one fused step.
        let funnel = |this: &mut Self, high: Value, low: Value| {
            let [left, right] = [left, right].map(|count| match count {
                Value::Const(bits) => Value::Const(bits % 32),
                count => count,
            });
            let above = this.code.compute(Operation::ShiftLeft, high, left);
            let below = this.code.compute(Operation::ShiftRight, low, right);
            this.code.compute(Operation::Or, above, below)
        };
        match (&number[..], left) {
            (&[word], _) => smallvec![funnel(self, word, word)],
            (&[low, high], Value::Const(bits)) => {
                let (low, high) = if bits & 32 == 0 { (low, high) } else { (high, low) };
                match bits % 32 {
                    0 => smallvec![low, high],
                    _ => smallvec![funnel(self, low, high), funnel(self, high, low)],
                }
            }
            _ => self.routine("__wasm_rotate_long", &[&number[..], &[left]].concat(), 2),
        }
    }

    /// Counts those at one end. The second word's count adds only if the first word's is 32.
    fn zeros(&mut self, at_low_end: bool) -> Words {
        let [mut number] = self.pop();
        if !at_low_end {
            number.reverse();
        }
        let code = &mut self.code;
        let count_in = |&word: &Value| {
            if !at_low_end {
                return code.compute(Operation::LeadingZeros, word, ZERO);
            }
            let less_one = code.with_constant(Operation::Subtract, word, 1);
            let inverted = code.with_constant(Operation::Xor, word, u32::MAX);
            let below_lowest = code.compute(Operation::And, less_one, inverted);
            let others = code.compute(Operation::LeadingZeros, below_lowest, ZERO);
            code.compute(Operation::Subtract, Value::Const(32), others)
        };
        let counts: Words = number.iter().map(count_in).collect();
        let [first, second] = counts[..] else { return counts };
        let is_all = code.with_constant(Operation::ShiftRight, first, 5);
        let mask = code.compute(Operation::Subtract, ZERO, is_all);
        let more = code.compute(Operation::And, second, mask);
        smallvec![code.compute(Operation::Add, first, more), ZERO]
    }

    /// The count has the size of the number.
    fn counted(&mut self, routine: &str) -> Words {
        let [number] = self.pop();
        let mut count = self.routine(routine, &number, 1);
        count.resize(number.len(), ZERO);
        count
    }
}
