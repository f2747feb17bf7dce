//! Code for values.

use dynasmrt::DynasmApi;

use super::cells::{AArch64, ADDRESS, FIRST, FRAME, MOST_IMMEDIATE, SECOND};
use crate::engine::instructions::Value;
use crate::engine::jit::encoder::{Argument, Reg};
use crate::ir::{BitOp, UnsignedOp};

impl AArch64 {
    fn both(&mut self, left: Argument, right: Argument) -> (Reg, Reg) {
        (self.in_register(left, FIRST), self.in_register(right, SECOND))
    }

    /// Puts a source in a scratch register, with no bits beyond the cell's.
    fn exactly(&mut self, source: Argument, scratch: Reg) {
        let reg = self.in_register(source, scratch);
        self.zero_extend(scratch, reg);
    }

    pub(super) fn value(&mut self, result: Reg, value: Value<Argument>) {
        match value {
            Value::Copy(Argument::Reg(from)) => asm!(self.ops ; mov W(result), W(from)),
            Value::Copy(constant) => _ = self.in_register(constant, result),
            Value::MulAdd { base, term, factor } => {
                self.multiply_add(result, base, term, self.shape.signed(factor))
            }
            Value::Mul(left, right) => {
                let (left, right) = self.both(left, right);
                asm!(self.ops ; mul W(result), W(left), W(right));
            }
            Value::Bits(op, left, right) => match (op, self.both(left, right)) {
                (BitOp::And, (left, right)) => asm!(self.ops ; and W(result), W(left), W(right)),
                (BitOp::Or, (left, right)) => asm!(self.ops ; orr W(result), W(left), W(right)),
                (BitOp::Xor, (left, right)) => asm!(self.ops ; eor W(result), W(left), W(right)),
            },
            Value::ShiftRight(operand, bits) => {
                self.exactly(operand, FIRST);
                asm!(self.ops ; lsr W(result), W(FIRST), bits);
            }
            Value::Unsigned(op, left, right) => {
                self.exactly(left, FIRST);
                self.exactly(right, SECOND);
                match op {
                    UnsignedOp::Min => {
                        asm!(self.ops ; cmp W(FIRST), W(SECOND) ; csel W(result), W(FIRST), W(SECOND), lo)
                    }
                    UnsignedOp::Below => {
                        asm!(self.ops ; cmp W(FIRST), W(SECOND) ; cset W(result), lo)
                    }
                    // Division by zero gives zero here by itself.
                    UnsignedOp::Divide => asm!(self.ops ; udiv W(result), W(FIRST), W(SECOND)),
                }
            }
            Value::Select { test, nonzero, zero } => {
                self.exactly(test, ADDRESS);
                let (nonzero, zero) = self.both(nonzero, zero);
                asm!(self.ops ; cmp W(ADDRESS), wzr ; csel W(result), W(nonzero), W(zero), ne);
            }
            Value::Lookup(table, index) => {
                self.exactly(index, FIRST);
                self.add_offset(ADDRESS, FRAME, self.shape.table(table));
                asm!(self.ops ; ldrb W(result), [XSP(ADDRESS), X(FIRST)]);
            }
        }
    }

    fn multiply_add(&mut self, result: Reg, base: Argument, term: Argument, factor: i32) {
        let base = self.in_register(base, FIRST);
        let (term, factor) = match term {
            Argument::Const(amount) => {
                match self.shape.signed(amount.wrapping_mul(factor).cast_unsigned()) {
                    small if small.unsigned_abs() <= MOST_IMMEDIATE => {
                        return self.add_offset(result, base, small);
                    }
                    large => (self.in_register(Argument::Const(large), SECOND), 1),
                }
            }
            Argument::Reg(term) => (term, factor),
        };
        let shift = factor.trailing_zeros();
        match (factor.unsigned_abs().is_power_of_two(), factor < 0) {
            (true, false) => asm!(self.ops ; add W(result), W(base), W(term), lsl shift),
            (true, true) => asm!(self.ops ; sub W(result), W(base), W(term), lsl shift),
            (false, _) => {
                self.in_register(Argument::Const(factor), SECOND);
                asm!(self.ops ; madd W(result), W(term), W(SECOND), W(base));
            }
        }
    }
}
