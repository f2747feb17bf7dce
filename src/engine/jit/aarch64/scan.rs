//! Scanning 64 bytes at a time with NEON.

use dynasmrt::{DynasmApi, DynasmLabelApi};

use super::cells::{AArch64, FIRST, POINTER, SECOND};
use crate::ast::language::CellWidth;
use crate::engine::jit::encoder::Encoder;
use crate::ir::{Scan, Side, Window};

/// Each byte has the bit of its own place among eight.
const PLACE_BITS: u64 = 0x8040_2010_0804_0201;

impl AArch64 {
    pub(super) fn windows(&mut self, scan: Scan, window: Window) {
        let current = if scan.stride > 0 { 0 } else { window.lanes.ilog2().cast_signed() };
        let [start, again, found] = [(); 3].map(|()| self.label());
        self.bind(start);
        self.constant(FIRST, scan.until.wrapping_mul(u32::MAX / self.shape.width.max()).into());
        self.constant(SECOND, PLACE_BITS);
        asm!(self.ops ; dup v4.s4, W(FIRST) ; dup v5.d2, X(SECOND));
        self.constant(SECOND, window.lanes);
        self.bind(again);
        self.add_offset(FIRST, POINTER, self.shape.bytes(scan.cell) - current);
        asm!(self.ops ; ldp q0, q1, [XSP(FIRST)] ; ldp q2, q3, [XSP(FIRST), 32]);
        for quarter in 0..4u8 {
            match self.shape.width {
                CellWidth::Bits8 => asm!(self.ops ; cmeq V(quarter).b16, V(quarter).b16, v4.b16),
                CellWidth::Bits16 => asm!(self.ops ; cmeq V(quarter).h8, V(quarter).h8, v4.h8),
                CellWidth::Bits32 => asm!(self.ops ; cmeq V(quarter).s4, V(quarter).s4, v4.s4),
            }
            asm!(self.ops ; and V(quarter).b16, V(quarter).b16, v5.b16);
        }
        // Adding neighbours three times over leaves a bit for each byte.
        asm!(self.ops
            ; addp v0.b16, v0.b16, v1.b16 ; addp v2.b16, v2.b16, v3.b16
            ; addp v0.b16, v0.b16, v2.b16 ; addp v0.b16, v0.b16, v0.b16
            ; fmov X(FIRST), d0
            ; and X(FIRST), X(FIRST), X(SECOND)
            ; cbnz X(FIRST), =>found
        );
        self.move_pointer(window.leap);
        // The margin is zero, so it stops only a scan for zero. A check may lose the constants.
        if scan.until != 0 {
            self.check(Side::towards(scan.stride));
        }
        self.jump(if scan.until != 0 { start } else { again });
        self.bind(found);
        if scan.stride > 0 {
            asm!(self.ops ; rbit X(FIRST), X(FIRST) ; clz X(FIRST), X(FIRST) ; add x19, x19, X(FIRST));
        } else {
            asm!(self.ops ; clz X(FIRST), X(FIRST) ; sub x19, x19, X(FIRST));
            self.add_offset(POINTER, POINTER, 63 - current);
        }
    }
}
