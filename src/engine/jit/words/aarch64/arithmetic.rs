//! The operations on integers.

use dynasmrt::DynasmApi;

use super::{FIRST, Processor, SECOND, THIRD};
use crate::engine::jit::words::encoder::{Place, Reg};
use crate::ir::steps::{Fused, Test};
use crate::tape::computer::{Operation, Width};

/// An addition or a comparison can have a constant below this.
const SHORT: u32 = 1 << 12;

impl Processor {
    pub(super) fn compare(&mut self, test: Test, a: Place, b: Place) {
        let a = self.in_register(a, FIRST);
        if let Place::Const(short @ ..SHORT) = b
            && test != Test::Apart
        {
            return asm!(self; cmp WSP(a), short);
        }
        let b = self.in_register(b, SECOND);
        if test == Test::Apart { asm!(self; tst W(a), W(b)) } else { asm!(self; cmp W(a), W(b)) }
    }

    pub(super) fn arithmetic(&mut self, operation: Operation, to: Reg, a: Place, b: Place) {
        let a = self.in_register(a, FIRST);
        match (operation, b) {
            (Operation::Add, Place::Const(short @ ..SHORT)) => {
                asm!(self; add WSP(to), WSP(a), short)
            }
            (Operation::Subtract, Place::Const(short @ ..SHORT)) => {
                asm!(self; sub WSP(to), WSP(a), short)
            }
            (Operation::LeadingZeros, _) => asm!(self; clz W(to), W(a)),
            (Operation::Truncate(Width::Byte), _) => asm!(self; uxtb W(to), W(a)),
            (Operation::Truncate(Width::Half), _) => asm!(self; uxth W(to), W(a)),
            (Operation::Extend(Width::Byte), _) => asm!(self; sxtb W(to), W(a)),
            (Operation::Extend(Width::Half), _) => asm!(self; sxth W(to), W(a)),
            _ => {
                let b = self.in_register(b, SECOND);
                self.on_registers(operation, to, a, b);
            }
        }
    }

    fn on_registers(&mut self, operation: Operation, to: Reg, a: Reg, b: Reg) {
        match operation {
            Operation::Add => asm!(self; add W(to), W(a), W(b)),
            Operation::Subtract => asm!(self; sub W(to), W(a), W(b)),
            Operation::Multiply => asm!(self; mul W(to), W(a), W(b)),
            Operation::And => asm!(self; and W(to), W(a), W(b)),
            Operation::Or => asm!(self; orr W(to), W(a), W(b)),
            Operation::Xor => asm!(self; eor W(to), W(a), W(b)),
            Operation::ShiftLeft => asm!(self; lsl W(to), W(a), W(b)),
            Operation::ShiftRight => asm!(self; lsr W(to), W(a), W(b)),
            Operation::ShiftSigned => asm!(self; asr W(to), W(a), W(b)),
            Operation::Equal => asm!(self; cmp W(a), W(b); cset W(to), eq),
            Operation::Less => asm!(self; cmp W(a), W(b); cset W(to), lo),
            Operation::LessSigned => asm!(self; cmp W(a), W(b); cset W(to), lt),
            _ => unreachable!("{operation} has another form"),
        }
    }

    pub(super) fn at_once(&mut self, fused: Fused, to: Reg, [a, b, c, d]: [Place; 4]) {
        match fused {
            Fused::Carry | Fused::Borrow => self.compare(Test::Less, b, c),
            Fused::LongLess { .. } => self.compare(Test::Less, c, d),
            Fused::Indexed(_) | Fused::Funnel(_) => {}
        }
        let a = self.in_register(a, FIRST);
        match fused {
            Fused::Indexed(bits) => {
                let index = self.in_register(b, SECOND);
                asm!(self; add W(to), W(a), W(index), lsl u32::from(bits));
            }
            Fused::Funnel(bits) => {
                let low = self.in_register(b, SECOND);
                asm!(self; extr W(to), W(a), W(low), 32 - u32::from(bits));
            }
            Fused::LongLess { is_signed } => {
                let b = self.in_register(b, SECOND);
                asm!(self; sbcs wzr, W(a), W(b));
                if is_signed { asm!(self; cset W(to), lt) } else { asm!(self; cset W(to), lo) }
            }
            Fused::Carry => asm!(self; cinc W(to), W(a), lo),
            Fused::Borrow => asm!(self; sbc W(to), W(a), wzr),
        }
    }

    /// The second goes to `w13`.
    pub(super) fn with_two_results(&mut self, operation: Operation, to: Reg, operands: [Place; 3]) {
        let [a, b, extra] = operands;
        let (a, b) = (self.in_register(a, FIRST), self.in_register(b, SECOND));
        if operation == Operation::MultiplyWide {
            return asm!(self; umull x13, W(a), W(b); mov W(to), w13; lsr x13, x13, 32);
        }
        self.set(THIRD, extra);
        asm!(self; orr x13, X(a), x13, lsl 32; udiv x11, x13, X(b); msub x13, x11, X(b), x13; mov W(to), w11);
    }
}
