//! The encoder for AArch64.

/// `dynasm!` for AArch64.
macro_rules! asm {
    ($assembler:expr $(; $($line:tt)*)?) => {
        dynasmrt::dynasm!($assembler ; .arch aarch64 $(; $($line)*)?)
    };
}

mod cells;
mod scan;
mod values;

use dynasmrt::{DynamicLabel, DynasmApi, DynasmError, DynasmLabelApi, VecAssembler};

use super::encoder::{Argument, Encoder, FINISHED, FrameWord, INTERRUPTED, Reg, Shape, Test};
use crate::engine::instructions::Value;
use crate::ir::{Place, Scan, Side, Window};
pub(super) use cells::AArch64 as Processor;
use cells::{AArch64, FIRST, MARK, POINTER, SECOND};

impl Encoder for AArch64 {
    /// `x16` and `x17` are the linker's, and `x18` is the system's on Apple's and on Windows.
    const POOL: &'static [Reg] = &[23, 24, 25, 26, 27, 28, 1, 2, 3, 4, 5, 6, 7, 8, 13, 14];

    fn new(shape: Shape) -> Self {
        let mut ops = VecAssembler::new(0);
        asm!(ops
            // `bti c`, without which branch tracking forbids the call.
            ; .u32 0xD503_245F
            ; stp x29, x30, [sp, -96]!
            ; mov x29, sp
            ; stp x19, x20, [sp, 16] ; stp x21, x22, [sp, 32] ; stp x23, x24, [sp, 48]
            ; stp x25, x26, [sp, 64] ; stp x27, x28, [sp, 80]
            ; mov x20, x0
        );
        let mut this = Self { ops, shape };
        this.load_pointers();
        this
    }

    fn label(&mut self) -> DynamicLabel {
        self.ops.new_dynamic_label()
    }

    fn bind(&mut self, label: DynamicLabel) {
        asm!(self.ops ; =>label);
    }

    fn align_loop(&mut self) {}

    fn jump(&mut self, label: DynamicLabel) {
        asm!(self.ops ; b =>label);
    }

    fn branch(&mut self, test: Test, if_equal: bool, label: DynamicLabel) {
        match test {
            Test::IsZero(reg) => self.zero_extend(FIRST, reg),
            Test::Holds(cell, value) => {
                self.load(FIRST, Place::Cell(cell));
                if value != 0 {
                    self.constant(SECOND, value.into());
                    asm!(self.ops ; eor W(FIRST), W(FIRST), W(SECOND));
                }
            }
        }
        // A conditional branch reaches only 1 MiB.
        match (self.shape.is_long, if_equal) {
            (false, true) => asm!(self.ops ; cbz W(FIRST), =>label),
            (false, false) => asm!(self.ops ; cbnz W(FIRST), =>label),
            (true, true) => asm!(self.ops ; cbnz W(FIRST), >stay ; b =>label ; stay:),
            (true, false) => asm!(self.ops ; cbz W(FIRST), >stay ; b =>label ; stay:),
        }
    }

    fn load(&mut self, reg: Reg, place: Place) {
        self.load_cell(reg, place);
    }

    fn store(&mut self, place: Place, source: Argument) {
        let reg = self.in_register(source, FIRST);
        self.store_cell(reg, place);
    }

    fn add_in_memory(&mut self, place: Place, term: Argument, factor: i32) {
        self.load_cell(MARK, place);
        self.value(
            MARK,
            Value::MulAdd { base: Argument::Reg(MARK), term, factor: factor.cast_unsigned() },
        );
        self.store_cell(MARK, place);
    }

    fn compute(&mut self, result: Reg, value: Value<Argument>) {
        self.value(result, value);
    }

    fn move_pointer(&mut self, cells: i32) {
        self.add_offset(POINTER, POINTER, self.shape.bytes(cells));
    }

    fn mark_pointer(&mut self) {
        asm!(self.ops ; mov X(MARK), X(POINTER));
    }

    fn move_from_mark(&mut self, cells: i32) {
        self.add_offset(POINTER, MARK, self.shape.bytes(cells));
    }

    fn check(&mut self, side: Side) {
        match side {
            Side::Left => asm!(self.ops ; cmp x19, x21 ; b.hs >within),
            Side::Right => asm!(self.ops ; cmp x19, x22 ; b.ls >within),
        }
        asm!(self.ops ; bl ->grow ; within:);
    }

    fn scan_windows(&mut self, scan: Scan, window: Window) {
        self.windows(scan, window);
    }

    fn call(&mut self, function: FrameWord, argument: Argument, result: Option<Reg>) {
        self.value(FIRST, Value::Copy(argument));
        asm!(self.ops ; ldr X(SECOND), [x20, function.offset() as u32] ; bl ->call_host);
        if let Some(result) = result {
            asm!(self.ops ; mov W(result), w0);
        }
    }

    fn tell_place(&mut self, place: u32) {
        self.constant(FIRST, place.into());
        asm!(self.ops ; ldr X(SECOND), [x20, FrameWord::Beacon.offset() as u32] ; str W(FIRST), [X(SECOND)]);
    }

    fn leave(&mut self, stop: Option<u32>) {
        self.constant(0, stop.unwrap_or(FINISHED).into());
        asm!(self.ops ; b ->exit);
    }

    fn finish(mut self) -> Result<Vec<u8>, DynasmError> {
        asm!(self.ops
            ; ->grow:
            ; ldr X(SECOND), [x20, FrameWord::GrowTape.offset() as u32]
            // Calls `SECOND` with `FIRST`, and keeps the pool.
            ; ->call_host:
            ; str x19, [x20, FrameWord::Pointer.offset() as u32]
            ; stp x29, x30, [sp, -96]!
            ; stp x1, x2, [sp, 16] ; stp x3, x4, [sp, 32] ; stp x5, x6, [sp, 48]
            ; stp x7, x8, [sp, 64] ; stp x13, x14, [sp, 80]
            ; ldr x0, [x20, FrameWord::Host.offset() as u32]
            ; mov w1, W(FIRST)
            ; blr X(SECOND)
            ; ldp x1, x2, [sp, 16] ; ldp x3, x4, [sp, 32] ; ldp x5, x6, [sp, 48]
            ; ldp x7, x8, [sp, 64] ; ldp x13, x14, [sp, 80]
            ; ldp x29, x30, [sp], 96
        );
        self.load_pointers();
        asm!(self.ops ; tbnz x0, 63, >interrupted ; ret ; interrupted:);
        self.constant(0, INTERRUPTED.into());
        asm!(self.ops
            ; ->exit:
            ; str x19, [x20, FrameWord::Pointer.offset() as u32]
            ; ldp x19, x20, [sp, 16] ; ldp x21, x22, [sp, 32] ; ldp x23, x24, [sp, 48]
            ; ldp x25, x26, [sp, 64] ; ldp x27, x28, [sp, 80]
            ; ldp x29, x30, [sp], 96
            ; ret
        );
        self.ops.finalize()
    }
}
