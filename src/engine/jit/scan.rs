//! Code for scans.
//!
//! Most scans stop within a few steps, where plain compares win: a vector load has to wait for
//! any recent store that it overlaps. A scan that goes on jumps out of line to test 64 bytes at
//! a time.

use dynasmrt::{DynamicLabel, DynasmApi, DynasmLabelApi};

use super::machine::Machine;
use crate::ast::language::CellWidth;
use crate::ir::{Place, Scan, Side, Window};

/// The rest of a scan, to be emitted after the program.
pub(super) struct LongScan {
    scan: Scan,
    window: Window,
    start: DynamicLabel,
    done: DynamicLabel,
}

impl Machine {
    pub(super) fn scan(&mut self, scan: Scan) -> Option<LongScan> {
        let (again, done) = (self.ops.new_dynamic_label(), self.ops.new_dynamic_label());
        let (cell, side) = (Place::Cell(scan.cell), Side::towards(scan.stride));
        let window = scan.window(self.width);
        self.compare(cell, scan.until);
        asm!(self.ops ; je =>done);
        if window.is_none() {
            asm!(self.ops ; =>again);
        }
        // Each step counts from the same base, so that none waits for the one before.
        asm!(self.ops ; mov rax, rbx);
        for step in 1..scan.unchecked_steps(self.width) {
            let distance = self.bytes(step * scan.stride);
            asm!(self.ops ; lea rbx, [rax + distance]);
            self.compare(cell, scan.until);
            asm!(self.ops ; je =>done);
        }
        self.move_pointer(scan.stride);
        // The margin is zero, so it stops only a scan for zero.
        if scan.until != 0 {
            self.check(side);
        }
        self.compare(cell, scan.until);
        asm!(self.ops ; jne =>again ; =>done);
        self.check(side);
        window.map(|window| LongScan { scan, window, start: again, done })
    }

    pub(super) fn long_scan(&mut self, LongScan { scan, window, start, done }: LongScan) {
        let current = if scan.stride > 0 { 0 } else { window.lanes.ilog2().cast_signed() };
        let low = self.bytes(scan.cell) - current;
        let until = scan.until.wrapping_mul(u32::MAX / self.width.max()).cast_signed();
        let (again, found) = (self.ops.new_dynamic_label(), self.ops.new_dynamic_label());

        asm!(self.ops ; =>start);
        asm!(self.ops ; mov eax, until ; movd xmm1, eax ; pshufd xmm1, xmm1, 0 ; =>again);
        // SSE2 is part of x86-64, so this needs no test of the processor.
        for byte in (0..Window::BYTES).step_by(16) {
            asm!(self.ops ; movdqu xmm0, [rbx + (low + byte)]);
            match self.width {
                CellWidth::Bits8 => asm!(self.ops ; pcmpeqb xmm0, xmm1),
                CellWidth::Bits16 => asm!(self.ops ; pcmpeqw xmm0, xmm1),
                CellWidth::Bits32 => asm!(self.ops ; pcmpeqd xmm0, xmm1),
            }
            if byte == 0 {
                asm!(self.ops ; pmovmskb eax, xmm0);
            } else {
                asm!(self.ops ; pmovmskb ecx, xmm0 ; shl rcx, byte as i8 ; or rax, rcx);
            }
        }
        asm!(self.ops
            ; mov rcx, QWORD window.lanes.cast_signed()
            ; and rax, rcx
            ; jnz =>found
        );
        self.move_pointer(window.leap);
        if until != 0 {
            self.check(Side::towards(scan.stride));
        }
        asm!(self.ops ; jmp =>again ; =>found);
        if scan.stride > 0 {
            asm!(self.ops ; bsf rax, rax ; add rbx, rax);
        } else {
            asm!(self.ops ; bsr rax, rax ; lea rbx, [rbx + rax - current]);
        }
        asm!(self.ops ; jmp =>done);
    }
}
