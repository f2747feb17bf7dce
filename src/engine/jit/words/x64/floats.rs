//! The operations on floats, with SSE2. Its results are the computer's own, NaNs included.

use dynasmrt::DynasmApi;

use super::{MIDDLE, Processor, RDX};
use crate::engine::jit::words::encoder::{Place, Reg};
use crate::tape::computer::FloatOperation;

/// The number of an `xmm` register.
type Xmm = u8;
pub(super) const SPARE: Xmm = 15;

impl Processor {
    fn set_float(&mut self, to: Xmm, from: Place) {
        if let Place::Stored(offset) = from {
            return in_frame!(self; [movd Rx(to), DWORD] offset;);
        }
        let reg = self.in_register(from, RDX);
        asm!(self; movd Rx(to), Rd(reg));
    }

    pub(super) fn join_words(&mut self, to: Xmm, low: Place, high: Option<Place>) {
        if let (Place::Const(low), Some(Place::Const(high))) = (low, high) {
            let bits = u64::from(high) << 32 | u64::from(low);
            return asm!(self; mov rdx, QWORD bits.cast_signed(); movq Rx(to), rdx);
        }
        self.set_float(to, low);
        if let Some(high) = high {
            self.set_float(SPARE, high);
            asm!(self; punpckldq Rx(to), Rx(SPARE));
        }
    }

    pub(super) fn take_half(&mut self, to: Reg, mut from: Xmm, is_high: bool) {
        if is_high {
            asm!(self; pshufd Rx(SPARE), Rx(from), 1);
            from = SPARE;
        }
        asm!(self; movd Rd(to), Rx(from));
    }

    pub(super) fn floating(&mut self, operation: FloatOperation, [to, a, b]: [Xmm; 3]) {
        asm!(self; movaps Rx(to), Rx(a));
        match operation {
            FloatOperation::Add => asm!(self; addsd Rx(to), Rx(b)),
            FloatOperation::Subtract => asm!(self; subsd Rx(to), Rx(b)),
            FloatOperation::Multiply => asm!(self; mulsd Rx(to), Rx(b)),
            FloatOperation::Divide => asm!(self; divsd Rx(to), Rx(b)),
            FloatOperation::SquareRoot => asm!(self; sqrtsd Rx(to), Rx(to)),
            FloatOperation::AddSingle => asm!(self; addss Rx(to), Rx(b)),
            FloatOperation::SubtractSingle => asm!(self; subss Rx(to), Rx(b)),
            FloatOperation::MultiplySingle => asm!(self; mulss Rx(to), Rx(b)),
            FloatOperation::DivideSingle => asm!(self; divss Rx(to), Rx(b)),
            // A comparison gives all ones, of which one is kept.
            FloatOperation::IsEqual => asm!(self; cmpeqsd Rx(to), Rx(b); psrlq Rx(to), 63),
            FloatOperation::IsLess => asm!(self; cmpltsd Rx(to), Rx(b); psrlq Rx(to), 63),
            FloatOperation::IsAtMost => asm!(self; cmplesd Rx(to), Rx(b); psrlq Rx(to), 63),
            FloatOperation::Widen => asm!(self; cvtss2sd Rx(to), Rx(to)),
            FloatOperation::Narrow => asm!(self; cvtsd2ss Rx(to), Rx(to)),
            FloatOperation::FromInt => asm!(self; cvtdq2pd Rx(to), Rx(to)),
            FloatOperation::FromLong => asm!(self; movq rdx, Rx(to); cvtsi2sd Rx(to), rdx),
            FloatOperation::ToInt => asm!(self; cvttpd2dq Rx(to), Rx(to)),
            FloatOperation::ToLong => asm!(self; cvttsd2si rdx, Rx(to); movq Rx(to), rdx),
        }
    }
}
