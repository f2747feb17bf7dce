//! Code for assignments.

use dynasmrt::{DynasmApi, DynasmLabelApi};

use super::compiler::Compiler;
use super::machine::{RAX, RCX, Reg};
use crate::engine::instructions::{Operand, Value};
use crate::ir::{BitOp, Place, UnsignedOp};

/// An operand that is ready for an instruction.
#[derive(Clone, Copy)]
enum Source {
    Const(i32),
    Reg(Reg),
}

impl Compiler<'_> {
    pub(super) fn set(&mut self, to: Place, value: Value<Operand>) {
        if !self.set_in_memory(to, value) {
            let sources = value.map(|operand| self.source(operand));
            // An operand that dies here may lend its register to the result.
            value.map(|operand| self.release(operand, to));
            let result = self.registers.claim(to, &mut self.machine);
            self.compute(result, sources);
            self.write_through(to, result);
        }
    }

    /// Puts an operand in `rax`, for a call.
    pub(super) fn argument(&mut self, operand: Operand) {
        match self.source(operand) {
            Source::Const(value) => asm!(self.machine.ops ; mov eax, value),
            Source::Reg(reg) => self.machine.zero_extend(RAX, reg),
        }
    }

    pub(super) fn write_through(&mut self, to: Place, reg: Reg) {
        if !matches!(to, Place::Temp(_)) && !self.registers.is_pinned(to) {
            self.machine.store(to, reg);
        }
    }

    fn source(&mut self, operand: Operand) -> Source {
        match operand {
            Operand::Const(value) => Source::Const(self.machine.signed(value)),
            Operand::Place(place) => Source::Reg(self.registers.fetch(place, &mut self.machine)),
        }
    }

    fn release(&mut self, operand: Operand, except: Place) {
        if let Operand::Place(place @ Place::Temp(_)) = operand
            && place != except
            && !self.is_wanted(place)
        {
            self.registers.forget(|held| held == place);
        }
    }

    /// Stores or updates a place without giving it a register, if nothing wants it in one.
    fn set_in_memory(&mut self, to: Place, value: Value<Operand>) -> bool {
        if matches!(to, Place::Temp(_)) || self.registers.is_pinned(to) || self.is_wanted(to) {
            return false;
        }
        match value {
            Value::Copy(from) => {
                match self.source(from) {
                    Source::Const(value) => self.machine.store_constant(to, value.cast_unsigned()),
                    Source::Reg(reg) => self.machine.store(to, reg),
                }
                self.release(from, to);
            }
            Value::MulAdd { base, term, factor }
                if base == Operand::Place(to) && self.registers.holding(to).is_none() =>
            {
                match (self.source(term), self.machine.signed(factor)) {
                    (Source::Const(amount), factor) => self
                        .machine
                        .add_constant_to(to, amount.wrapping_mul(factor).cast_unsigned()),
                    (Source::Reg(reg), 1) => self.machine.add_to(to, reg),
                    (Source::Reg(reg), -1) => self.machine.subtract_from(to, reg),
                    (Source::Reg(reg), factor) => {
                        self.multiply(RAX, reg, factor);
                        self.machine.add_to(to, RAX);
                    }
                }
                self.release(term, to);
            }
            _ => return false,
        }
        self.registers.forget(|held| held == to);
        true
    }

    /// The register that holds a source, which for a constant is `scratch`.
    fn in_register(&mut self, source: Source, scratch: Reg) -> Reg {
        match source {
            Source::Reg(reg) => reg,
            Source::Const(value) => {
                asm!(self.machine.ops ; mov Rd(scratch), value);
                scratch
            }
        }
    }

    fn copy(&mut self, to: Reg, from: Source) {
        let from = self.in_register(from, to);
        self.machine.copy(to, from);
    }

    /// `result` may be the register of any source, so it is written only once they are all read.
    fn compute(&mut self, result: Reg, value: Value<Source>) {
        match value {
            Value::Copy(from) => self.copy(result, from),
            Value::MulAdd { base, term, factor } => {
                self.multiply_add(result, base, term, self.machine.signed(factor))
            }
            Value::Mul(left, right) => {
                let other = self.commute_into(result, left, right);
                let other = self.in_register(other, RAX);
                asm!(self.machine.ops ; imul Rd(result), Rd(other));
            }
            Value::Bits(op, left, right) => match (op, self.commute_into(result, left, right)) {
                (BitOp::And, Source::Reg(other)) => {
                    asm!(self.machine.ops ; and Rd(result), Rd(other))
                }
                (BitOp::Or, Source::Reg(other)) => {
                    asm!(self.machine.ops ; or Rd(result), Rd(other))
                }
                (BitOp::Xor, Source::Reg(other)) => {
                    asm!(self.machine.ops ; xor Rd(result), Rd(other))
                }
                (BitOp::And, Source::Const(mask)) => asm!(self.machine.ops ; and Rd(result), mask),
                (BitOp::Or, Source::Const(mask)) => asm!(self.machine.ops ; or Rd(result), mask),
                (BitOp::Xor, Source::Const(mask)) => asm!(self.machine.ops ; xor Rd(result), mask),
            },
            Value::ShiftRight(operand, bits) => {
                let operand = self.in_register(operand, RAX);
                self.machine.zero_extend(result, operand);
                asm!(self.machine.ops ; shr Rd(result), bits as i8);
            }
            Value::Unsigned(op, left, right) => {
                for (source, scratch) in [(left, RAX), (right, RCX)] {
                    let reg = self.in_register(source, scratch);
                    self.machine.zero_extend(scratch, reg);
                }
                match op {
                    UnsignedOp::Min => asm!(self.machine.ops ; cmp ecx, eax ; cmovb eax, ecx),
                    UnsignedOp::Below => {
                        asm!(self.machine.ops ; cmp eax, ecx ; sbb eax, eax ; neg eax)
                    }
                    // Division needs `edx`, which belongs to the pool. Zero divides nothing: 0 / 1.
                    UnsignedOp::Divide => asm!(self.machine.ops
                        ; push rdx
                        ; xor edx, edx
                        ; cmp ecx, 1
                        ; cmovb eax, edx
                        ; adc ecx, edx
                        ; div ecx
                        ; pop rdx
                    ),
                }
                self.machine.copy(result, RAX);
            }
            Value::Select { test, nonzero, zero } => {
                let test = self.in_register(test, RAX);
                self.machine.test(test);
                // Moves leave the flags alone.
                if matches!(nonzero, Source::Reg(reg) if reg == result) {
                    let zero = self.in_register(zero, RAX);
                    asm!(self.machine.ops ; cmovz Rd(result), Rd(zero));
                } else {
                    let nonzero = self.in_register(nonzero, RAX);
                    self.copy(result, zero);
                    asm!(self.machine.ops ; cmovnz Rd(result), Rd(nonzero));
                }
            }
            Value::Lookup(table, index) => {
                let (index, table) = (self.in_register(index, RAX), self.table_label(table));
                self.machine.zero_extend(RAX, index);
                asm!(self.machine.ops ; lea rcx, [=>table] ; movzx Rd(result), BYTE [rcx + rax]);
            }
        }
    }

    /// Brings one operand of a commutative operation into `result`, and returns the other.
    fn commute_into(&mut self, result: Reg, left: Source, right: Source) -> Source {
        let (first, second) = if matches!(right, Source::Reg(reg) if reg == result) {
            (right, left)
        } else {
            (left, right)
        };
        self.copy(result, first);
        second
    }

    fn multiply(&mut self, result: Reg, term: Reg, factor: i32) {
        match factor {
            2 => asm!(self.machine.ops ; lea Rd(result), [Rq(term) + Rq(term)]),
            3 => asm!(self.machine.ops ; lea Rd(result), [Rq(term) + Rq(term) * 2]),
            5 => asm!(self.machine.ops ; lea Rd(result), [Rq(term) + Rq(term) * 4]),
            9 => asm!(self.machine.ops ; lea Rd(result), [Rq(term) + Rq(term) * 8]),
            _ if factor.count_ones() == 1 => {
                self.machine.copy(result, term);
                asm!(self.machine.ops ; shl Rd(result), factor.trailing_zeros() as i8);
            }
            _ => asm!(self.machine.ops ; imul Rd(result), Rd(term), factor),
        }
    }

    fn multiply_add(&mut self, result: Reg, base: Source, term: Source, factor: i32) {
        match (base, term, factor) {
            (base, Source::Const(amount), _) => {
                let base = self.in_register(base, RAX);
                asm!(self.machine.ops ; lea Rd(result), [Rq(base) + amount.wrapping_mul(factor)]);
            }
            (Source::Const(_), Source::Reg(_), 1) => self.multiply_add(result, term, base, 1),
            (Source::Reg(base), Source::Reg(term), 1) => {
                asm!(self.machine.ops ; lea Rd(result), [Rq(base) + Rq(term)])
            }
            (Source::Reg(base), Source::Reg(term), 2) => {
                asm!(self.machine.ops ; lea Rd(result), [Rq(base) + Rq(term) * 2])
            }
            (_, Source::Reg(term), -1) => {
                let difference = if term == result { RAX } else { result };
                self.copy(difference, base);
                asm!(self.machine.ops ; sub Rd(difference), Rd(term));
                self.machine.copy(result, difference);
            }
            (Source::Const(0), Source::Reg(term), _) => self.multiply(result, term, factor),
            (_, Source::Reg(term), _) => {
                self.multiply(RCX, term, factor);
                self.multiply_add(result, base, Source::Reg(RCX), 1);
            }
        }
    }
}
