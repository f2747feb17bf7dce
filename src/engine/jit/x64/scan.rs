//! Scanning 64 bytes at a time: with AVX2 where the processor has it, and else with SSE2.

use dynasmrt::{DynasmApi, DynasmLabelApi};

use super::cells::X64;
use crate::ast::language::CellWidth;
use crate::engine::jit::encoder::Encoder;
use crate::ir::{Scan, Side, Window};

/// dynasm does not take these two: `vpmovmskb eax, ymm0` and `vpmovmskb ecx, ymm0`.
const MASK_TO_EAX: [u8; 4] = [0xC5, 0xFD, 0xD7, 0xC0];
const MASK_TO_ECX: [u8; 4] = [0xC5, 0xFD, 0xD7, 0xC8];

impl X64 {
    pub(super) fn windows(&mut self, scan: Scan, window: Window) {
        let current = if scan.stride > 0 { 0 } else { window.lanes.ilog2().cast_signed() };
        let low = self.shape.bytes(scan.cell) - current;
        let until = scan.until.wrapping_mul(u32::MAX / self.shape.width.max()).cast_signed();
        let [again, test] = [(); 2].map(|()| self.label());
        let has_avx2 = self.shape.may_use_extensions && std::arch::is_x86_feature_detected!("avx2");

        self.broadcast(until, has_avx2);
        self.jump(test);
        self.align_loop();
        self.bind(again);
        self.move_pointer(window.leap);
        // The margin is zero, so it stops only a scan for zero. A check may lose the vector.
        if until != 0 {
            self.check(Side::towards(scan.stride));
            self.broadcast(until, has_avx2);
        }
        self.bind(test);
        for byte in (0..Window::BYTES).step_by(if has_avx2 { 32 } else { 16 }) {
            if has_avx2 {
                self.mask_of_32(low + byte, byte == 0)
            } else {
                self.mask_of_16(low + byte, byte == 0)
            }
            if byte > 0 {
                asm!(self.ops ; shl rcx, byte as i8 ; or rax, rcx);
            }
        }
        asm!(self.ops ; mov rcx, QWORD window.lanes.cast_signed());
        self.keep_together(9);
        asm!(self.ops ; and rax, rcx ; jz =>again);
        if scan.stride > 0 {
            asm!(self.ops ; bsf rax, rax ; add rbx, rax);
        } else {
            asm!(self.ops ; bsr rax, rax ; lea rbx, [rbx + rax - current]);
        }
        if has_avx2 {
            asm!(self.ops ; vzeroupper);
        }
    }

    fn broadcast(&mut self, cells: i32, has_avx2: bool) {
        asm!(self.ops ; mov eax, cells);
        if has_avx2 {
            asm!(self.ops ; vmovd xmm1, eax ; vpbroadcastd ymm1, xmm1);
        } else {
            asm!(self.ops ; movd xmm1, eax ; pshufd xmm1, xmm1, 0);
        }
    }

    /// A bit for each byte, set where a cell matches: in `eax` if it is the first, else in `ecx`.
    fn mask_of_32(&mut self, offset: i32, is_first: bool) {
        match self.shape.width {
            CellWidth::Bits8 => asm!(self.ops ; vpcmpeqb ymm0, ymm1, [rbx + offset]),
            CellWidth::Bits16 => asm!(self.ops ; vpcmpeqw ymm0, ymm1, [rbx + offset]),
            CellWidth::Bits32 => asm!(self.ops ; vpcmpeqd ymm0, ymm1, [rbx + offset]),
        }
        self.ops.extend(if is_first { MASK_TO_EAX } else { MASK_TO_ECX });
    }

    fn mask_of_16(&mut self, offset: i32, is_first: bool) {
        asm!(self.ops ; movdqu xmm0, [rbx + offset]);
        match self.shape.width {
            CellWidth::Bits8 => asm!(self.ops ; pcmpeqb xmm0, xmm1),
            CellWidth::Bits16 => asm!(self.ops ; pcmpeqw xmm0, xmm1),
            CellWidth::Bits32 => asm!(self.ops ; pcmpeqd xmm0, xmm1),
        }
        if is_first {
            asm!(self.ops ; pmovmskb eax, xmm0)
        } else {
            asm!(self.ops ; pmovmskb ecx, xmm0)
        }
    }
}
