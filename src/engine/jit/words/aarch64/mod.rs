//! Word code for AArch64. `x10` to `x13` are spare, and `x16` serves for far places in the frame. `x0`,
//! `x1`, `x2` and `x3` point to the frame, address 0, the ports and the tables.
//!
//! A conditional branch reaches only a megabyte, so each one skips an unconditional one.

macro_rules! asm {
    ($this:expr; $($line:tt)*) => {
        dynasmrt::dynasm!($this.ops ; .arch aarch64 ; $($line)*)
    };
}

mod arithmetic;
mod floats;
mod jumps;

use std::mem::offset_of;

use dynasmrt::aarch64::Aarch64Relocation;
use dynasmrt::{DynamicLabel, DynasmApi, DynasmError, DynasmLabelApi, VecAssembler};

use super::encoder::{FIRST_FLOAT, Place, Reg, Setting, WordEncoder};
use crate::engine::handover::Ports;
use crate::ir::steps::{Access, Condition, Fused, Test};
use crate::tape::computer::{FloatOperation, MemoryMap, Operation, Width, Word};

pub(super) type Entry = unsafe extern "C" fn(*mut u32, *mut u8, *const u8) -> u32;

/// It has the code that a jump goes by.
const CODE: Reg = 10;
const FIRST: Reg = 11;
const SECOND: Reg = 12;
const THIRD: Reg = 13;
const FAR: Reg = 16;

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
    /// Jumps by that code.
    by_code: DynamicLabel,
    /// Forgets all calls before it does.
    astray: DynamicLabel,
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
            Place::Stored(offset) => {
                let (base, offset) = self.in_frame(offset);
                asm!(self; ldr W(reg), [XSP(base), offset]);
            }
        }
    }

    fn in_register(&mut self, place: Place, spare: Reg) -> Reg {
        let reg = if let Place::Reg(reg) = place { reg } else { spare };
        self.set(reg, place);
        reg
    }

    /// A register and an offset from it that an instruction can name.
    fn in_frame(&mut self, offset: i32) -> (Reg, u32) {
        const PAGE_BITS: u32 = 12;
        let offset = offset.cast_unsigned();
        if offset >> PAGE_BITS == 0 {
            return (0, offset);
        }
        self.set(FAR, Place::Const(offset));
        asm!(self; add x16, x0, x16);
        (FAR, 0)
    }

    /// Leaves in `x12` where so many bytes of output go.
    fn make_room(&mut self, count: u32, failed: DynamicLabel) {
        asm!(self
            ; ldr x11, [x2, FILLED] ; ldr x12, [x11] ; ldr x13, [x2, CAPACITY]
            ; add x10, x12, count ; cmp x10, x13 ; b.ls >fine ; b =>failed ; fine:
            ; ldr x13, [x2, OUTPUT] ; add x12, x13, x12
        );
    }

    fn publish(&mut self) {
        asm!(self; stlr x10, [x11]);
    }

    /// The register that has the address.
    fn address(&mut self, base: Place, displacement: u32) -> Reg {
        let base = self.in_register(base, FIRST);
        match displacement {
            0 => return base,
            1..4096 => asm!(self; add w11, WSP(base), displacement),
            _ => {
                self.set(SECOND, Place::Const(displacement));
                asm!(self; add w11, W(base), w12);
            }
        }
        FIRST
    }
}

impl WordEncoder for Processor {
    /// `x17` is the linker's, and `x18` is the system's on Apple's and on Windows.
    const POOL: &'static [Reg] = &[6, 7, 8, 9, 14, 15, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28];
    const FLOATS: std::ops::Range<Reg> =
        FIRST_FLOAT + floats::FIRST_FREE..FIRST_FLOAT + floats::SPARE;
    const SCRATCH: Reg = THIRD;

    fn new(setting: Setting, held: &[(Word, Reg)]) -> Self {
        let mut ops = VecAssembler::new(0);
        let [exit, by_shares, by_code, astray] = [(); 4].map(|()| ops.new_dynamic_label());
        let mut this = Self { ops, setting, exit, by_shares, by_code, astray, lost_offset: 0 };
        this.ops.extend(std::iter::repeat_n(0u8, setting.tables.bytes()));
        this.write_start(held);
        this.write_astray();
        this.write_by_shares();
        this.write_exit();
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
                let reg = self.in_register(from, FIRST);
                let (base, offset) = self.in_frame(offset);
                asm!(self; str W(reg), [XSP(base), offset]);
            }
            Place::Const(_) => unreachable!("a constant is never assigned"),
        }
    }

    fn compute(&mut self, operation: Operation, to: Reg, [a, b]: [Place; 2]) {
        self.arithmetic(operation, to, a, b);
    }

    fn fused(&mut self, fused: Fused, to: Reg, operands: [Place; 4]) {
        self.at_once(fused, to, operands);
    }

    fn wide(&mut self, operation: Operation, to: Reg, operands: [Place; 3]) {
        self.with_two_results(operation, to, operands);
    }

    fn check_addresses(&mut self, base: Place, [least, greatest]: [u8; 2], failed: DynamicLabel) {
        let spread = u32::from(greatest - least);
        let address = self.address(base, least.into());
        if !self.setting.reach.is_masked() {
            let is_below = |bound: u32, when: bool| Condition {
                test: Test::Less,
                operands: [Place::Reg(FIRST), Place::Const(bound)],
                when,
            };
            let (first, count) = self.setting.reach.addresses();
            let gap = self.setting.reach.memory.stack_end - spread;
            self.set(SECOND, Place::Const(first));
            asm!(self; sub w11, W(address), w12);
            self.branch(is_below(count - spread, false), failed);
            self.set(SECOND, Place::Const(gap.wrapping_sub(first)));
            asm!(self; sub w11, w11, w12);
            return self.branch(is_below(MemoryMap::REGION + spread, true), failed);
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

    fn check_arena(&mut self, offset: Place, end: u32, size: Place, failed: DynamicLabel) {
        let offset = self.in_register(offset, FIRST);
        let size = self.in_register(size, SECOND);
        asm!(self; add x11, XSP(offset), end; cmp x11, X(size); b.ls >fine; b =>failed; fine:);
    }

    fn load(&mut self, to: Reg, Access { width, base, displacement }: Access<Place>) {
        let address = self.address(base, displacement);
        match width {
            Width::Byte => asm!(self; ldrb W(to), [x1, X(address)]),
            Width::Half => asm!(self; ldrh W(to), [x1, X(address)]),
            Width::Whole => asm!(self; ldr W(to), [x1, X(address)]),
        }
    }

    fn store(&mut self, Access { width, base, displacement }: Access<Place>, from: Place) {
        let address = self.address(base, displacement);
        let from = self.in_register(from, SECOND);
        match width {
            Width::Byte => asm!(self; strb W(from), [x1, X(address)]),
            Width::Half => asm!(self; strh W(from), [x1, X(address)]),
            Width::Whole => asm!(self; str W(from), [x1, X(address)]),
        }
    }

    fn save_float(&mut self, offset: i32, from: Reg) {
        let (base, offset) = self.in_frame(offset);
        asm!(self; str D(from - FIRST_FLOAT), [XSP(base), offset]);
    }

    fn restore_float(&mut self, to: Reg, offset: i32) {
        let (base, offset) = self.in_frame(offset);
        asm!(self; ldr D(to - FIRST_FLOAT), [XSP(base), offset]);
    }

    fn join(&mut self, to: Reg, low: Place, high: Option<Place>) {
        self.join_words(to - FIRST_FLOAT, low, high);
    }

    fn float(&mut self, operation: FloatOperation, to: Reg, [a, b]: [Reg; 2]) {
        self.floating(operation, [to, a, b].map(|reg| reg - FIRST_FLOAT));
    }

    fn split(&mut self, to: Reg, from: Reg, is_high: bool) {
        self.take_half(to, from - FIRST_FLOAT, is_high);
    }

    fn put(&mut self, byte: Reg, failed: DynamicLabel) {
        self.make_room(1, failed);
        asm!(self; strb W(byte), [x12]);
        self.publish();
    }

    fn print(&mut self, text: &[u8], failed: DynamicLabel) {
        self.make_room(text.len() as u32, failed);
        for (offset, &byte) in (0u32..).zip(text) {
            asm!(self; movz w13, u32::from(byte); strb w13, [x12, offset]);
        }
        self.publish();
    }

    fn get(&mut self, to: Reg, failed: DynamicLabel) {
        asm!(self
            ; ldr x11, [x2, INPUT] ; ldr x12, [x2, INPUT_END] ; cmp x11, x12 ; b.eq >none
            ; ldrb w12, [x11], 1 ; cbnz w12, >fine ; none: ; b =>failed ; fine:
            ; str x11, [x2, INPUT] ; mov W(to), w12
        );
    }

    fn branch(
        &mut self,
        Condition { test, operands: [a, b], when }: Condition<Place>,
        label: DynamicLabel,
    ) {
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
        self.set(CODE, code);
        self.jump_by_bucket();
    }

    fn call(&mut self, callee: DynamicLabel, way_back: u32) {
        self.call_if_room(callee);
        let operands = [Place::Reg(CODE), Place::Const(way_back)];
        self.branch(Condition { test: Test::Equal, operands, when: false }, self.astray);
    }

    fn call_by_code(&mut self, code: Place, way_back: u32) {
        self.set(CODE, code);
        self.call(self.by_code, way_back);
    }

    fn return_by_code(&mut self, code: Place) {
        self.set(CODE, code);
        asm!(self; mov x11, x30; ldr x30, [sp], 16; ret x11);
    }

    fn leave(&mut self, number: u32) {
        self.set(FIRST, Place::Const(number));
        asm!(self; b =>self.exit);
    }

    fn finish(self) -> Result<Vec<u8>, DynasmError> {
        self.ops.finalize()
    }
}
