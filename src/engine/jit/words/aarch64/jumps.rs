//! The ways into the code and out of it, and the jumps by a code. The innermost call returns to `x30`,
//! and the others wait on the stack.

use dynasmrt::{DynamicLabel, DynasmApi, DynasmLabelApi};

use super::{CODE, FIRST, Processor, SECOND, THIRD};
use crate::engine::jit::words::encoder::{LOST, Place, Reg, STACK_BYTES, WordEncoder};
use crate::engine::jit::words::frame;
use crate::engine::jit::words::tables::Tables;
use crate::ir::words::Reach;
use crate::tape::computer::Word;

/// These hold the lowest address, and the bits that are off the tracks.
const CONSTANTS: [Reg; 2] = [4, 5];

const PORTS: u32 = frame::PORTS.cast_unsigned();
const TABLES: u32 = frame::TABLES.cast_unsigned();
const STACK_BASE: u32 = frame::STACK_BASE.cast_unsigned();
const STACK_LIMIT: u32 = frame::STACK_LIMIT.cast_unsigned();

impl Processor {
    pub(super) fn write_start(&mut self, held: &[(Word, Reg)]) {
        let reach = self.setting.reach;
        // `bti c`, without which branch tracking forbids the call.
        asm!(self
            ; .u32 0xD503_245F
            ; stp x19, x20, [sp, -96]! ; stp x21, x22, [sp, 16] ; stp x23, x24, [sp, 32]
            ; stp x25, x26, [sp, 48] ; stp x27, x28, [sp, 64] ; str x30, [sp, 80]
            ; mov x12, x2 ; ldr x2, [x0, PORTS] ; ldr x3, [x0, TABLES]
        );
        for (reg, value) in CONSTANTS.into_iter().zip([reach.lowest_address(), Reach::OFF_TRACK]) {
            self.set(reg, Place::Const(value));
        }
        for &(word, reg) in held {
            self.set(reg, Place::stored(word));
        }
        self.set(FIRST, Place::Const(STACK_BYTES));
        asm!(self
            ; mov x13, sp ; str x13, [x0, STACK_BASE] ; sub x13, x13, x11 ; str x13, [x0, STACK_LIMIT]
            ; str x30, [sp, -16]! ; blr x12
        );
    }

    /// It follows the start. So a return for which no call is left always comes here.
    pub(super) fn write_astray(&mut self) {
        asm!(self
            ; =>self.astray ; ldr x11, [x0, STACK_BASE] ; sub sp, x11, 16
            ; bl =>self.by_code ; b =>self.astray ; =>self.by_code
        );
        self.jump_by_bucket();
    }

    pub(super) fn call_if_room(&mut self, callee: DynamicLabel) {
        asm!(self
            ; ldr x11, [x0, STACK_LIMIT] ; mov x12, sp ; cmp x12, x11 ; b.hs >room ; b =>callee ; room:
            ; str x30, [sp, -16]! ; bl =>callee
        );
    }

    pub(super) fn jump_by_bucket(&mut self) {
        self.set(FIRST, Place::Const(Tables::HASH_FACTOR));
        asm!(self
            ; mul w11, w10, w11 ; lsr w11, w11, 32 - self.setting.tables.hash_bits
            ; add x11, x3, x11, lsl 3 ; ldp w12, w13, [x11]
            ; cmp w12, w10 ; b.eq >found ; b =>self.by_shares ; found: ; add x13, x3, x13 ; br x13
        );
    }

    pub(super) fn write_by_shares(&mut self) {
        let tables = self.setting.tables;
        self.bind(self.by_shares);
        self.assign(Place::stored(Word::COUNTER), Place::Reg(CODE));
        self.set(THIRD, Place::Const(tables.shares_offset()));
        asm!(self; add x13, x3, x13; mov w11, wzr);
        for _ in 0..4 {
            asm!(self; uxtb w12, w10; lsr w10, w10, 8; ldr w12, [x13, x12, lsl 2]; add w11, w11, w12; add x13, x13, 1024);
        }
        self.set(SECOND, Place::Const(tables.cases));
        asm!(self; cmp w11, w12; b.hs >lost; ldr w11, [x13, x11, lsl 2]; add x11, x3, x11; br x11; lost:);
        self.lost_offset = self.offset();
        self.set(FIRST, Place::Const(LOST));
    }

    pub(super) fn write_exit(&mut self) {
        self.bind(self.exit);
        for &reg in Self::POOL {
            self.assign(Place::Stored(frame::of_register(reg)), Place::Reg(reg));
        }
        Self::FLOATS.for_each(|reg| self.save_float(frame::of_register(reg), reg));
        asm!(self
            ; ldr x12, [x0, STACK_BASE] ; mov sp, x12 ; ldr x30, [sp, 80]
            ; mov w0, w11 ; ldp x21, x22, [sp, 16] ; ldp x23, x24, [sp, 32] ; ldp x25, x26, [sp, 48]
            ; ldp x27, x28, [sp, 64] ; ldp x19, x20, [sp], 96 ; ret
        );
    }
}
