//! Code for values.

use dynasmrt::DynasmApi;

use super::cells::{RAX, RCX, X64};
use crate::ast::language::CellWidth;
use crate::engine::instructions::Value;
use crate::engine::jit::encoder::{Argument, Reg};
use crate::ir::{BitOp, UnsignedOp};

impl X64 {
    /// The register that holds a source, which for a constant is `scratch`.
    fn in_register(&mut self, source: Argument, scratch: Reg) -> Reg {
        match source {
            Argument::Reg(reg) => reg,
            Argument::Const(value) => {
                asm!(self.ops ; mov Rd(scratch), value);
                scratch
            }
        }
    }

    pub(super) fn copy(&mut self, to: Reg, from: Argument) {
        let from = self.in_register(from, to);
        self.mov(to, from);
    }

    /// `result` may be the register of any source, so it is written only once they are all read.
    pub(super) fn value(&mut self, result: Reg, value: Value<Argument>) {
        match value {
            Value::Copy(from) => self.copy(result, from),
            Value::MulAdd { base, term, factor } => {
                self.multiply_add(result, base, term, self.shape.signed(factor))
            }
            Value::Mul(left, right) => {
                let other = self.commute_into(result, left, right);
                let other = self.in_register(other, RAX);
                asm!(self.ops ; imul Rd(result), Rd(other));
            }
            Value::Bits(op, left, right) => match (op, self.commute_into(result, left, right)) {
                (BitOp::And, Argument::Reg(other)) => {
                    asm!(self.ops ; and Rd(result), Rd(other))
                }
                (BitOp::Or, Argument::Reg(other)) => {
                    asm!(self.ops ; or Rd(result), Rd(other))
                }
                (BitOp::Xor, Argument::Reg(other)) => {
                    asm!(self.ops ; xor Rd(result), Rd(other))
                }
                (BitOp::And, Argument::Const(mask)) => asm!(self.ops ; and Rd(result), mask),
                (BitOp::Or, Argument::Const(mask)) => asm!(self.ops ; or Rd(result), mask),
                (BitOp::Xor, Argument::Const(mask)) => asm!(self.ops ; xor Rd(result), mask),
            },
            Value::ShiftRight(operand, bits) => {
                let operand = self.in_register(operand, RAX);
                self.zero_extend(result, operand);
                asm!(self.ops ; shr Rd(result), bits as i8);
            }
            Value::Unsigned(UnsignedOp::Below, Argument::Reg(left), right)
                if self.shape.width == CellWidth::Bits8 =>
            {
                match right {
                    Argument::Reg(right) => asm!(self.ops ; xor eax, eax ; cmp Rb(left), Rb(right)),
                    Argument::Const(bound) => {
                        asm!(self.ops ; xor eax, eax ; cmp Rb(left), bound as i8)
                    }
                }
                asm!(self.ops ; setb al ; mov Rd(result), eax);
            }
            Value::Unsigned(op, left, right) => {
                for (source, scratch) in [(left, RAX), (right, RCX)] {
                    let reg = self.in_register(source, scratch);
                    self.zero_extend(scratch, reg);
                }
                match op {
                    UnsignedOp::Min => asm!(self.ops ; cmp ecx, eax ; cmovb eax, ecx),
                    UnsignedOp::Below => {
                        asm!(self.ops ; cmp eax, ecx ; sbb eax, eax ; neg eax)
                    }
                    // Division needs `edx`, which belongs to the pool. Zero divides nothing: 0 / 1.
                    UnsignedOp::Divide => asm!(self.ops
                        ; push rdx
                        ; xor edx, edx
                        ; cmp ecx, 1
                        ; cmovb eax, edx
                        ; adc ecx, edx
                        ; div ecx
                        ; pop rdx
                    ),
                }
                self.mov(result, RAX);
            }
            Value::Select { test, nonzero, zero } => {
                let test = self.in_register(test, RAX);
                self.test(test);
                // Moves leave the flags alone.
                if matches!(nonzero, Argument::Reg(reg) if reg == result) {
                    let zero = self.in_register(zero, RAX);
                    asm!(self.ops ; cmovz Rd(result), Rd(zero));
                } else {
                    let nonzero = self.in_register(nonzero, RAX);
                    self.copy(result, zero);
                    asm!(self.ops ; cmovnz Rd(result), Rd(nonzero));
                }
            }
            Value::Lookup(table, index) => {
                let (index, table) = (self.in_register(index, RAX), self.shape.table(table));
                self.zero_extend(RAX, index);
                asm!(self.ops ; movzx Rd(result), BYTE [rbp + rax + table]);
            }
        }
    }

    /// Brings one operand of a commutative operation into `result`, and returns the other.
    fn commute_into(&mut self, result: Reg, left: Argument, right: Argument) -> Argument {
        let (first, second) = if matches!(right, Argument::Reg(reg) if reg == result) {
            (right, left)
        } else {
            (left, right)
        };
        self.copy(result, first);
        second
    }

    pub(super) fn multiply(&mut self, result: Reg, term: Reg, factor: i32) {
        match factor {
            2 => asm!(self.ops ; lea Rd(result), [Rq(term) + Rq(term)]),
            3 => asm!(self.ops ; lea Rd(result), [Rq(term) + Rq(term) * 2]),
            5 => asm!(self.ops ; lea Rd(result), [Rq(term) + Rq(term) * 4]),
            9 => asm!(self.ops ; lea Rd(result), [Rq(term) + Rq(term) * 8]),
            _ if factor.count_ones() == 1 => {
                self.mov(result, term);
                asm!(self.ops ; shl Rd(result), factor.trailing_zeros() as i8);
            }
            _ => asm!(self.ops ; imul Rd(result), Rd(term), factor),
        }
    }

    fn multiply_add(&mut self, result: Reg, base: Argument, term: Argument, factor: i32) {
        match (base, term, factor) {
            (base, Argument::Const(amount), _) => {
                let base = self.in_register(base, RAX);
                asm!(self.ops ; lea Rd(result), [Rq(base) + amount.wrapping_mul(factor)]);
            }
            (Argument::Const(_), Argument::Reg(_), 1) => self.multiply_add(result, term, base, 1),
            (Argument::Reg(base), Argument::Reg(term), 1) => {
                asm!(self.ops ; lea Rd(result), [Rq(base) + Rq(term)])
            }
            (Argument::Reg(base), Argument::Reg(term), 2) => {
                asm!(self.ops ; lea Rd(result), [Rq(base) + Rq(term) * 2])
            }
            (_, Argument::Reg(term), -1) => {
                let difference = if term == result { RAX } else { result };
                self.copy(difference, base);
                asm!(self.ops ; sub Rd(difference), Rd(term));
                self.mov(result, difference);
            }
            (Argument::Const(0), Argument::Reg(term), _) => self.multiply(result, term, factor),
            (_, Argument::Reg(term), _) => {
                self.multiply(RCX, term, factor);
                self.multiply_add(result, base, Argument::Reg(RCX), 1);
            }
        }
    }
}
