//! Word code for AArch64. A is in `w9` and B in `w10`, and `w11` to `w13` are spare. `x0`, `x1`, `x2`
//! and `x3` point to the words, address 0, the ports and the tables.
//!
//! A conditional branch reaches only a megabyte, so each one skips an unconditional one.

macro_rules! asm {
    ($this:expr; $($line:tt)*) => {
        dynasmrt::dynasm!($this.ops ; .arch aarch64 ; $($line)*)
    };
}

mod arithmetic;
mod floats;

use std::mem::offset_of;

use dynasmrt::aarch64::Aarch64Relocation;
use dynasmrt::{DynamicLabel, DynasmApi, DynasmError, DynasmLabelApi, VecAssembler};

use super::encoder::{LOST, Place, Reg, Setting, Tables, WordEncoder};
use crate::engine::handover::Ports;
use crate::ir::steps::{FloatRegister, Test};
use crate::ir::words::Reach;
use crate::tape::computer::{FloatOperation, MemoryMap, Operation, Width, Word};

pub(super) type Entry = unsafe extern "C" fn(*mut u32, *mut u8, *mut Ports, *const u8) -> u32;

const FIRST: Reg = 11;
const SECOND: Reg = 12;
const THIRD: Reg = 13;
/// These hold the lowest address, and the bits that are off the tracks.
const CONSTANTS: [Reg; 2] = [4, 5];

const OUTPUT: u32 = offset_of!(Ports, output) as u32;
const FILLED: u32 = offset_of!(Ports, filled) as u32;
const CAPACITY: u32 = offset_of!(Ports, capacity) as u32;
const INPUT: u32 = offset_of!(Ports, input) as u32;
const INPUT_END: u32 = offset_of!(Ports, input_end) as u32;
const PASSES: u32 = offset_of!(Ports, passes) as u32;

pub(super) struct Processor {
    ops: VecAssembler<Aarch64Relocation>,
    setting: Setting,
    /// Returns the number in `w11`.
    exit: DynamicLabel,
    /// Finds the case for a code in `w10` that is not in its bucket.
    by_shares: DynamicLabel,
    lost_offset: u32,
}

impl Processor {
    fn set(&mut self, reg: Reg, from: Place) {
        match from {
            Place::Const(value) => {
                asm!(self; movz W(reg), value & 0xFFFF);
                if value > 0xFFFF {
                    asm!(self; movk W(reg), value >> 16, lsl 16);
                }
            }
            Place::Reg(other) if other == reg => {}
            Place::Reg(other) => asm!(self; mov W(reg), W(other)),
            Place::Stored(offset) => asm!(self; ldr W(reg), [x0, offset.cast_unsigned()]),
        }
    }

    fn in_register(&mut self, place: Place, spare: Reg) -> Reg {
        let reg = if let Place::Reg(reg) = place { reg } else { spare };
        self.set(reg, place);
        reg
    }

    fn enter(&mut self, held: &[(Word, Reg)]) {
        let reach = self.setting.reach;
        // `bti c`, without which branch tracking forbids the call.
        asm!(self
            ; start: ; .u32 0xD503_245F
            ; stp x19, x20, [sp, -80]! ; stp x21, x22, [sp, 16] ; stp x23, x24, [sp, 32]
            ; stp x25, x26, [sp, 48] ; stp x27, x28, [sp, 64]
            ; mov x12, x3 ; adr x3, <start
        );
        self.set(FIRST, Place::Const(self.setting.tables.bytes() as u32));
        asm!(self; sub x3, x3, x11);
        for (reg, value) in CONSTANTS.into_iter().zip([reach.lowest_address(), Reach::OFF_TRACK]) {
            self.set(reg, Place::Const(value));
        }
        for &(word, reg) in held.iter().chain(&[(Word::A, Self::A)]) {
            self.set(reg, Place::stored(word));
        }
        asm!(self; br x12);
    }

    fn write_by_shares(&mut self) {
        let tables = self.setting.tables;
        self.bind(self.by_shares);
        self.assign(Place::stored(Word::COUNTER), Place::Reg(Self::B));
        self.set(THIRD, Place::Const(tables.shares_offset()));
        asm!(self; add x13, x3, x13; mov w11, wzr);
        for _ in 0..4 {
            asm!(self; uxtb w12, w10; lsr w10, w10, 8; ldr w12, [x13, x12, lsl 2]; add w11, w11, w12; add x13, x13, 1024);
        }
        self.set(SECOND, Place::Const(tables.cases));
        asm!(self; cmp w11, w12; b.hs >lost; ldr w11, [x13, x11, lsl 2]; add x11, x3, x11; br x11; lost:);
        self.lost_offset = self.offset();
        self.assign(Place::stored(Word::A), Place::Reg(Self::A));
        self.set(FIRST, Place::Const(LOST));
    }

    fn write_exit(&mut self, held: &[(Word, Reg)]) {
        self.bind(self.exit);
        held.iter().for_each(|&(word, reg)| self.assign(Place::stored(word), Place::Reg(reg)));
        asm!(self
            ; mov w0, w11 ; ldp x21, x22, [sp, 16] ; ldp x23, x24, [sp, 32] ; ldp x25, x26, [sp, 48]
            ; ldp x27, x28, [sp, 64] ; ldp x19, x20, [sp], 80 ; ret
        );
    }

    /// The register that has the address.
    fn address(&mut self, base: Place, displacement: u8) -> Reg {
        let base = self.in_register(base, FIRST);
        if displacement == 0 {
            return base;
        }
        asm!(self; add w11, WSP(base), u32::from(displacement));
        FIRST
    }
}

impl WordEncoder for Processor {
    const A: Reg = 9;
    const B: Reg = 10;
    /// `x16` and `x17` are the linker's, and `x18` is the system's on Apple's and on Windows.
    const POOL: &'static [Reg] = &[6, 7, 8, 14, 15, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28];

    fn new(setting: Setting, held: &[(Word, Reg)]) -> Self {
        let mut ops = VecAssembler::new(0);
        let [exit, by_shares] = [(); 2].map(|()| ops.new_dynamic_label());
        let mut this = Self { ops, setting, exit, by_shares, lost_offset: 0 };
        this.ops.extend(std::iter::repeat_n(0u8, setting.tables.bytes()));
        this.enter(held);
        this.write_by_shares();
        this.write_exit(held);
        this
    }

    fn label(&mut self) -> DynamicLabel {
        self.ops.new_dynamic_label()
    }

    fn bind(&mut self, label: DynamicLabel) {
        asm!(self; =>label);
    }

    fn offset(&self) -> u32 {
        self.ops.offset().0 as u32
    }

    fn lost_offset(&self) -> u32 {
        self.lost_offset
    }

    fn count_passes(&mut self, passes: u32) {
        self.set(SECOND, Place::Const(passes));
        asm!(self; ldr x11, [x2, PASSES]; add x11, x11, x12; str x11, [x2, PASSES]);
    }

    fn tell_place(&mut self, address: u64, place: u32) {
        self.set(SECOND, Place::Const(address as u32));
        self.set(THIRD, Place::Const((address >> 32) as u32));
        self.set(FIRST, Place::Const(place));
        asm!(self; orr x12, x12, x13, lsl 32; str w11, [x12]);
    }

    fn assign(&mut self, to: Place, from: Place) {
        match to {
            Place::Reg(reg) => self.set(reg, from),
            Place::Stored(offset) => {
                let reg = self.in_register(from, THIRD);
                asm!(self; str W(reg), [x0, offset.cast_unsigned()]);
            }
            Place::Const(_) => unreachable!("a constant is never assigned"),
        }
    }

    fn check_division(&mut self, operation: Operation, divisor: Place, failed: DynamicLabel) {
        match (operation, divisor) {
            (Operation::DivideWide, _) => {
                self.branch(Test::Less, self.setting.extra, divisor, false, failed)
            }
            (_, Place::Const(1..)) => {}
            _ => self.branch(Test::Equal, divisor, Place::Const(0), true, failed),
        }
    }

    fn compute(&mut self, operation: Operation, to: Reg, a: Place, b: Place) {
        self.arithmetic(operation, to, a, b);
    }

    fn check_addresses(&mut self, base: Place, [least, greatest]: [u8; 2], failed: DynamicLabel) {
        let spread = u32::from(greatest - least);
        let address = self.address(base, least);
        if !self.setting.reach.is_masked() {
            let (first, count) = self.setting.reach.addresses();
            let gap = self.setting.reach.memory.stack_end - spread;
            self.set(SECOND, Place::Const(first));
            asm!(self; sub w11, W(address), w12);
            self.branch(Test::Less, Place::Reg(FIRST), Place::Const(count - spread), false, failed);
            self.set(SECOND, Place::Const(gap.wrapping_sub(first)));
            asm!(self; sub w11, w11, w12);
            let width = Place::Const(MemoryMap::REGION + spread);
            return self.branch(Test::Less, Place::Reg(FIRST), width, true, failed);
        }
        asm!(self; sub w11, W(address), w4);
        if spread == 0 {
            asm!(self; tst w11, w5);
        } else {
            // The gap between the tracks is wider than any spread.
            asm!(self; add w12, w11, spread; orr w12, w12, w11; tst w12, w5);
        }
        asm!(self; b.eq >fine; b =>failed; fine:);
    }

    fn load(&mut self, width: Width, to: Reg, base: Place, displacement: u8) {
        let address = self.address(base, displacement);
        match width {
            Width::Byte => asm!(self; ldrb W(to), [x1, X(address)]),
            Width::Half => asm!(self; ldrh W(to), [x1, X(address)]),
            Width::Whole => asm!(self; ldr W(to), [x1, X(address)]),
        }
    }

    fn store(&mut self, width: Width, from: Place, base: Place, displacement: u8) {
        let address = self.address(base, displacement);
        let from = self.in_register(from, SECOND);
        match width {
            Width::Byte => asm!(self; strb W(from), [x1, X(address)]),
            Width::Half => asm!(self; strh W(from), [x1, X(address)]),
            Width::Whole => asm!(self; str W(from), [x1, X(address)]),
        }
    }

    fn join(&mut self, to: FloatRegister, low: Place, high: Option<Place>) {
        self.join_words(to, low, high);
    }

    fn float(
        &mut self,
        operation: FloatOperation,
        to: FloatRegister,
        a: FloatRegister,
        b: FloatRegister,
    ) {
        self.floating(operation, to, a, b);
    }

    fn split(&mut self, to: Place, from: FloatRegister, is_high: bool) {
        self.take_half(to, from, is_high);
    }

    fn write(&mut self, bytes: &[Place], failed: DynamicLabel) {
        asm!(self
            ; ldr x11, [x2, FILLED] ; ldr x12, [x11] ; ldr x13, [x2, CAPACITY]
            ; add x10, x12, bytes.len() as u32 ; cmp x10, x13 ; b.ls >fine ; b =>failed ; fine:
            ; ldr x13, [x2, OUTPUT] ; add x12, x13, x12
        );
        for (offset, &byte) in (0u32..).zip(bytes) {
            let byte = self.in_register(byte, THIRD);
            asm!(self; strb W(byte), [x12, offset]);
        }
        asm!(self; stlr x10, [x11]);
    }

    fn read(&mut self, to: Reg, failed: DynamicLabel) {
        asm!(self
            ; ldr x11, [x2, INPUT] ; ldr x12, [x2, INPUT_END] ; cmp x11, x12 ; b.eq >none
            ; ldrb w12, [x11], 1 ; cbnz w12, >fine ; none: ; b =>failed ; fine:
            ; str x11, [x2, INPUT] ; mov W(to), w12
        );
    }

    fn branch(&mut self, test: Test, a: Place, b: Place, when: bool, label: DynamicLabel) {
        self.compare(test, a, b);
        match (test, when) {
            (Test::Equal | Test::Apart, true) => asm!(self; b.ne >skip),
            (Test::Equal | Test::Apart, false) => asm!(self; b.eq >skip),
            (Test::Less, true) => asm!(self; b.hs >skip),
            (Test::Less, false) => asm!(self; b.lo >skip),
            (Test::LessSigned, true) => asm!(self; b.ge >skip),
            (Test::LessSigned, false) => asm!(self; b.lt >skip),
        }
        asm!(self; b =>label; skip:);
    }

    fn jump(&mut self, label: DynamicLabel) {
        asm!(self; b =>label);
    }

    fn jump_by_code(&mut self, code: Place) {
        self.set(Self::B, code);
        self.set(FIRST, Place::Const(Tables::HASH_FACTOR));
        asm!(self
            ; mul w11, w10, w11 ; lsr w11, w11, 32 - self.setting.tables.hash_bits
            ; add x11, x3, x11, lsl 3 ; ldp w12, w13, [x11]
            ; cmp w12, w10 ; b.eq >found ; b =>self.by_shares ; found: ; add x13, x3, x13 ; br x13
        );
    }

    fn leave(&mut self, number: u32) {
        self.set(FIRST, Place::Const(number));
        asm!(self; b =>self.exit);
    }

    fn finish(self) -> Result<Vec<u8>, DynasmError> {
        self.ops.finalize()
    }
}
