//! The ways into the code and out of it, and the jumps by a code, which is in `ecx`. These use `rax` and
//! `rbx` too, which hold no word.

use dynasmrt::{DynasmApi, DynasmLabelApi};

use super::{MIDDLE, Processor, RCX};
use crate::engine::jit::words::encoder::{LOST, Place, Reg, STACK_BYTES, WordEncoder};
use crate::engine::jit::words::frame;
use crate::engine::jit::words::tables::Tables;
use crate::tape::computer::Word;

impl Processor {
    pub(super) fn write_start(&mut self, held: &[(Word, Reg)]) {
        // `endbr64`, without which branch tracking forbids the call.
        asm!(self; .bytes [0xF3, 0x0F, 0x1E, 0xFA]);
        asm!(self; push rbx; push rbp; push r12; push r13; push r14; push r15; add rdi, MIDDLE);
        for &(word, reg) in held {
            self.set(reg, Place::stored(word));
        }
        in_frame!(self; [mov] frame::STACK_BASE; , rsp);
        asm!(self; lea rax, [rsp - STACK_BYTES.cast_signed()]);
        in_frame!(self; [mov] frame::STACK_LIMIT; , rax);
        asm!(self; call rdx; jmp =>self.astray);
    }

    /// A return for which no call is left always comes here.
    pub(super) fn write_astray(&mut self) {
        self.bind(self.astray);
        in_frame!(self; [mov rsp,] frame::STACK_BASE;);
        asm!(self; call =>self.by_code; jmp =>self.astray; =>self.by_code);
        self.find_entry();
        asm!(self; jmp rax);
    }

    /// Leaves in `rax` the entry in the code's bucket or else the way by shares.
    pub(super) fn find_entry(&mut self) {
        let unused_bits = (32 - self.setting.tables.hash_bits) as i8;
        asm!(self; imul edx, ecx, Tables::HASH_FACTOR.cast_signed(); shr edx, unused_bits);
        in_frame!(self; [mov rbx,] frame::TABLES;);
        asm!(self
            ; mov eax, self.by_shares.cast_signed() ; cmp ecx, [rbx + 8 * rdx]
            ; cmove eax, [rbx + 8 * rdx + 4] ; add rax, rbx
        );
    }

    pub(super) fn write_by_shares(&mut self) {
        let Tables { cases, .. } = self.setting.tables;
        let shares = self.setting.tables.shares_offset().cast_signed();
        let lost = self.label();
        self.by_shares = self.offset();
        self.assign(Place::stored(Word::COUNTER), Place::Reg(RCX));
        asm!(self; xor edx, edx);
        for byte in 0..4 {
            in_frame!(self; [movzx ecx, BYTE] frame::of_word(Word::COUNTER) + byte;);
            asm!(self; add edx, [rbx + 4 * rcx + shares + 1024 * byte]);
        }
        asm!(self
            ; cmp edx, cases.cast_signed() ; jae =>lost
            ; mov edx, [rbx + 4 * rdx + shares + Tables::SHARES_BYTES.cast_signed()] ; add rdx, rbx ; jmp rdx
            ; =>lost
        );
        self.lost_offset = self.offset();
        asm!(self; mov edx, LOST.cast_signed());
    }

    pub(super) fn write_exit(&mut self) {
        self.bind(self.exit);
        for &reg in Self::POOL {
            self.assign(Place::Stored(frame::of_register(reg)), Place::Reg(reg));
        }
        Self::FLOATS.for_each(|reg| self.save_float(frame::of_register(reg), reg));
        in_frame!(self; [mov rsp,] frame::STACK_BASE;);
        asm!(self; mov eax, edx; pop r15; pop r14; pop r13; pop r12; pop rbp; pop rbx; ret);
    }
}
