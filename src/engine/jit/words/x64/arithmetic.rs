//! The operations on integers.

use dynasmrt::DynasmApi;

use super::{MIDDLE, Processor, RAX, RCX, RDX};
use crate::engine::jit::words::encoder::{Place, Reg, WordEncoder};
use crate::engine::jit::words::frame;
use crate::ir::steps::{Fused, Test};
use crate::tape::computer::{Operation, Width};

impl Processor {
    /// Sets the flags. Says whether it has swapped the operands for that.
    pub(super) fn compare(&mut self, test: Test, a: Place, b: Place) -> bool {
        let is_swapped = !matches!(a, Place::Reg(_))
            && (matches!(a, Place::Const(_)) || matches!(b, Place::Reg(_)));
        let (a, b) = if is_swapped { (b, a) } else { (a, b) };
        let a = self.in_register(a, RDX);
        match (test, b) {
            (Test::Apart, Place::Const(mask)) => asm!(self; test Rd(a), mask.cast_signed()),
            (Test::Apart, Place::Reg(mask)) => asm!(self; test Rd(a), Rd(mask)),
            (Test::Apart, Place::Stored(offset)) => in_frame!(self; [test Rd(a),] offset;),
            (_, Place::Const(0)) => asm!(self; test Rd(a), Rd(a)),
            _ => with_place!(self; cmp a, b),
        }
        is_swapped
    }

    pub(super) fn arithmetic(&mut self, operation: Operation, to: Reg, a: Place, b: Place) {
        let is_b_first =
            operation.commutes() && (b == Place::Reg(to) || matches!(a, Place::Const(_)));
        let (a, b) = if is_b_first { (b, a) } else { (a, b) };
        match operation {
            Operation::Equal => self.truth(Test::Equal, to, a, b),
            Operation::Less => self.truth(Test::Less, to, a, b),
            Operation::LessSigned => self.truth(Test::LessSigned, to, a, b),
            Operation::ShiftLeft | Operation::ShiftRight | Operation::ShiftSigned => {
                self.shift(operation, to, a, b)
            }
            _ if operation.takes_b() => self.binary(operation, to, a, b),
            _ => self.unary(operation, to, a),
        }
    }

    fn truth(&mut self, test: Test, to: Reg, a: Place, b: Place) {
        match (test, self.compare(test, a, b)) {
            (Test::Equal | Test::Apart, _) => asm!(self; sete dl),
            (Test::Less, false) => asm!(self; setb dl),
            (Test::Less, true) => asm!(self; seta dl),
            (Test::LessSigned, false) => asm!(self; setl dl),
            (Test::LessSigned, true) => asm!(self; setg dl),
        }
        asm!(self; movzx Rd(to), dl);
    }

    fn binary(&mut self, operation: Operation, to: Reg, a: Place, mut b: Place) {
        match (operation, a, b) {
            (_, Place::Reg(a), _) if a == to => {}
            (Operation::Add, Place::Reg(a), Place::Reg(b)) => {
                return asm!(self; lea Rd(to), [Rq(a) + Rq(b)]);
            }
            (Operation::Add | Operation::Subtract, Place::Reg(a), Place::Const(b)) => {
                let amount = if operation == Operation::Add { b } else { b.wrapping_neg() };
                return asm!(self; lea Rd(to), [Rq(a) + amount.cast_signed()]);
            }
            (Operation::Multiply, Place::Reg(a), Place::Const(factor)) => {
                return asm!(self; imul Rd(to), Rd(a), factor.cast_signed());
            }
            _ if b == Place::Reg(to) => {
                b = Place::Reg(self.copied(b, RDX));
            }
            _ => {}
        }
        self.set(to, a);
        match (operation, b) {
            (Operation::Add, _) => with_place!(self; add to, b),
            (Operation::Subtract, _) => with_place!(self; sub to, b),
            (Operation::And, _) => with_place!(self; and to, b),
            (Operation::Or, _) => with_place!(self; or to, b),
            (Operation::Xor, _) => with_place!(self; xor to, b),
            (Operation::Multiply, Place::Const(factor)) => {
                asm!(self; imul Rd(to), Rd(to), factor.cast_signed())
            }
            (Operation::Multiply, _) => {
                let factor = self.in_register(b, RDX);
                asm!(self; imul Rd(to), Rd(factor));
            }
            _ => unreachable!("{operation} has another form"),
        }
    }

    fn unary(&mut self, operation: Operation, to: Reg, a: Place) {
        let a = self.in_register(a, RDX);
        match operation {
            // With a bit below the word, the scan always finds one.
            Operation::LeadingZeros => {
                asm!(self; lea rdx, [Rq(a) + Rq(a) + 1]; bsr rdx, rdx; mov Rd(to), 32; sub Rd(to), edx)
            }
            Operation::Truncate(Width::Byte) => asm!(self; movzx Rd(to), Rb(a)),
            Operation::Truncate(Width::Half) => asm!(self; movzx Rd(to), Rw(a)),
            Operation::Extend(Width::Byte) => asm!(self; movsx Rd(to), Rb(a)),
            Operation::Extend(Width::Half) => asm!(self; movsx Rd(to), Rw(a)),
            _ => unreachable!("{operation} has another form"),
        }
    }

    fn shift(&mut self, operation: Operation, to: Reg, a: Place, b: Place) {
        if let Place::Const(bits) = b {
            let bits = (bits % 32) as i8;
            self.set(to, a);
            match operation {
                Operation::ShiftLeft => asm!(self; shl Rd(to), bits),
                Operation::ShiftRight => asm!(self; shr Rd(to), bits),
                _ => asm!(self; sar Rd(to), bits),
            }
            return;
        }
        self.set(RCX, b);
        self.set(to, a);
        match operation {
            Operation::ShiftLeft => asm!(self; shl Rd(to), cl),
            Operation::ShiftRight => asm!(self; shr Rd(to), cl),
            _ => asm!(self; sar Rd(to), cl),
        }
    }

    pub(super) fn at_once(&mut self, fused: Fused, to: Reg, [a, b, c, d]: [Place; 4]) {
        match fused {
            Fused::Indexed(bits) => self.indexed(to, a, b, bits),
            Fused::Funnel(bits) if a == b => {
                self.set(to, a);
                asm!(self; rol Rd(to), bits.cast_signed());
            }
            Fused::Funnel(bits) => {
                let low = if b == Place::Reg(to) {
                    self.copied(b, RDX)
                } else {
                    self.in_register(b, RDX)
                };
                self.set(to, a);
                asm!(self; shld Rd(to), Rd(low), bits.cast_signed());
            }
            Fused::LongLess { is_signed } => {
                let low = self.in_register(c, RDX);
                with_place!(self; cmp low, d);
                with_place!(self; mov RDX, a);
                with_place!(self; sbb RDX, b);
                if is_signed {
                    asm!(self; setl dl)
                } else {
                    asm!(self; setb dl)
                }
                asm!(self; movzx Rd(to), dl);
            }
            Fused::Carry | Fused::Borrow => {
                let left = self.in_register(b, RDX);
                with_place!(self; cmp left, c);
                with_place!(self; mov to, a);
                if fused == Fused::Carry {
                    asm!(self; adc Rd(to), 0)
                } else {
                    asm!(self; sbb Rd(to), 0)
                }
            }
        }
    }

    fn copied(&mut self, place: Place, to: Reg) -> Reg {
        self.set(to, place);
        to
    }

    fn indexed(&mut self, to: Reg, base: Place, index: Place, bits: u8) {
        let index = self.in_register(index, RDX);
        if let Place::Const(base) = base {
            let base = base.cast_signed();
            return match bits {
                1 => asm!(self; lea Rd(to), [2 * Rq(index) + base]),
                2 => asm!(self; lea Rd(to), [4 * Rq(index) + base]),
                _ => asm!(self; lea Rd(to), [8 * Rq(index) + base]),
            };
        }
        let base = self.in_register(base, RCX);
        match bits {
            1 => asm!(self; lea Rd(to), [Rq(base) + 2 * Rq(index)]),
            2 => asm!(self; lea Rd(to), [Rq(base) + 4 * Rq(index)]),
            _ => asm!(self; lea Rd(to), [Rq(base) + 8 * Rq(index)]),
        }
    }

    /// The second goes to `rdx`.
    pub(super) fn with_two_results(&mut self, operation: Operation, to: Reg, operands: [Place; 3]) {
        let [a, b, extra] = operands;
        if operation == Operation::MultiplyWide {
            self.set(RDX, a);
            let factor = self.in_register(b, RCX);
            return asm!(self; imul rdx, Rq(factor); mov Rd(to), edx; shr rdx, 32);
        }
        // These instructions have their operand in `rax`, which is in the pool.
        let saved = Place::Stored(frame::SPARE);
        if to != RAX {
            self.assign(saved, Place::Reg(RAX));
        }
        if let (Operation::Divide, Place::Const(divisor @ 2..)) = (operation, b) {
            // The high half of the product with 2^64 / divisor, rounded up, is the quotient.
            let inverse = u64::MAX / u64::from(divisor) + 1;
            self.set(RCX, a);
            asm!(self
                ; mov rax, QWORD inverse.cast_signed() ; mul rcx ; mov Rd(to), edx
                ; imul edx, edx, divisor.wrapping_neg().cast_signed() ; add edx, ecx
            );
        } else {
            self.set(RCX, b);
            self.set(RDX, extra);
            self.set(RAX, a);
            asm!(self; div ecx);
            self.set(to, Place::Reg(RAX));
        }
        if to != RAX {
            self.set(RAX, saved);
        }
    }
}
