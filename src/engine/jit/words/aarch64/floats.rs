//! The operations on floats. This processor picks other NaNs than the computer, and clamps what it
//! cannot convert, so those results are put right.

use dynasmrt::{DynasmApi, DynasmLabelApi};

use super::{FIRST, Processor, SECOND};
use crate::engine::jit::words::encoder::{Place, Reg};
use crate::tape::computer::FloatOperation;

/// The number of a vector register.
type Vector = u8;
/// A function may use those from this one on as it likes.
pub(super) const FIRST_FREE: Vector = 16;
pub(super) const SPARE: Vector = 31;

/// An operation in one width, after which a NaN becomes the first operand that is one, or else
/// negative. A sum makes a NaN quiet.
macro_rules! with_nans {
    ($this:expr, $width:ident, $to:expr, $a:expr, $b:expr; $($operation:tt)*) => {
        asm!($this
            ; $($operation)* ; fcmp $width($to), $width($to) ; b.vc >done ; fneg $width($to), $width($to)
            ; fcmp $width($b), $width($b) ; b.vc >other ; fadd $width($to), $width($b), $width($b) ; other:
            ; fcmp $width($a), $width($a) ; b.vc >done ; fadd $width($to), $width($a), $width($a) ; done:
        )
    };
}

impl Processor {
    pub(super) fn join_words(&mut self, to: Vector, low: Place, high: Option<Place>) {
        let low = self.in_register(low, FIRST);
        let high = high.map_or(low, |high| self.in_register(high, SECOND));
        asm!(self; orr x11, X(low), X(high), lsl 32; fmov D(to), x11);
    }

    pub(super) fn take_half(&mut self, to: Reg, from: Vector, is_high: bool) {
        if is_high {
            asm!(self; fmov X(to), D(from); lsr X(to), X(to), 32);
        } else {
            asm!(self; fmov W(to), S(from));
        }
    }

    /// Sets the flags by whether a double is below 2 to a power.
    fn compare_with_power(&mut self, a: u8, power: u32) {
        self.set(SECOND, Place::Const((((1u64 << power) as f64).to_bits() >> 32) as u32));
        asm!(self; lsl x12, x12, 32; fmov D(SPARE), x12; fcmp D(a), D(SPARE));
    }

    pub(super) fn floating(&mut self, operation: FloatOperation, [to, a, b]: [Vector; 3]) {
        match operation {
            FloatOperation::Add => with_nans!(self, D, to, a, b; fadd D(to), D(a), D(b)),
            FloatOperation::Subtract => with_nans!(self, D, to, a, b; fsub D(to), D(a), D(b)),
            FloatOperation::Multiply => with_nans!(self, D, to, a, b; fmul D(to), D(a), D(b)),
            FloatOperation::Divide => with_nans!(self, D, to, a, b; fdiv D(to), D(a), D(b)),
            FloatOperation::SquareRoot => with_nans!(self, D, to, a, a; fsqrt D(to), D(a)),
            FloatOperation::AddSingle => with_nans!(self, S, to, a, b; fadd S(to), S(a), S(b)),
            FloatOperation::SubtractSingle => with_nans!(self, S, to, a, b; fsub S(to), S(a), S(b)),
            FloatOperation::MultiplySingle => with_nans!(self, S, to, a, b; fmul S(to), S(a), S(b)),
            FloatOperation::DivideSingle => with_nans!(self, S, to, a, b; fdiv S(to), S(a), S(b)),
            FloatOperation::IsEqual => asm!(self; fcmp D(a), D(b); cset w11, eq; fmov S(to), w11),
            FloatOperation::IsLess => asm!(self; fcmp D(a), D(b); cset w11, mi; fmov S(to), w11),
            FloatOperation::IsAtMost => asm!(self; fcmp D(a), D(b); cset w11, ls; fmov S(to), w11),
            FloatOperation::Widen => asm!(self; fcvt D(to), S(a)),
            FloatOperation::Narrow => asm!(self; fcvt S(to), D(a)),
            FloatOperation::FromInt => asm!(self; fmov w11, S(a); scvtf D(to), w11),
            FloatOperation::FromLong => asm!(self; scvtf D(to), D(a)),
            FloatOperation::ToInt => {
                self.compare_with_power(a, 31);
                asm!(self; fcvtzs w11, D(a); movz w12, 0x8000, lsl 16; csel w11, w11, w12, mi; fmov S(to), w11);
            }
            FloatOperation::ToLong => {
                self.compare_with_power(a, 63);
                asm!(self; fcvtzs x11, D(a); movz x12, 0x8000, lsl 48; csel x11, x11, x12, mi; fmov D(to), x11);
            }
        }
    }
}
