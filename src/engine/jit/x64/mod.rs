//! The encoder for x86-64.

/// `dynasm!` for x86-64.
macro_rules! asm {
    ($assembler:expr $(; $($line:tt)*)?) => {
        dynasmrt::dynasm!($assembler ; .arch x64 $(; $($line)*)?)
    };
}

mod cells;
mod scan;
mod values;

use dynasmrt::{DynamicLabel, DynasmApi, DynasmError, DynasmLabelApi, VecAssembler};

use super::encoder::{Argument, Encoder, FINISHED, FrameWord, INTERRUPTED, Reg, Shape, Test};
use crate::engine::instructions::Value;
use crate::ir::{Place, Scan, Side, Window};
pub(super) use cells::X64 as Processor;
use cells::{RAX, X64};

/// Many Intel processors decode a jump slowly if it, with its comparison, touches the end of so
/// many bytes.
const FETCH_BYTES: usize = 32;
const JUMP_BYTES: usize = 6;

const NOPS: [&[u8]; 9] = [
    &[],
    &[0x90],
    &[0x66, 0x90],
    &[0x0F, 0x1F, 0x00],
    &[0x0F, 0x1F, 0x40, 0x00],
    &[0x0F, 0x1F, 0x44, 0x00, 0x00],
    &[0x66, 0x0F, 0x1F, 0x44, 0x00, 0x00],
    &[0x0F, 0x1F, 0x80, 0x00, 0x00, 0x00, 0x00],
    &[0x0F, 0x1F, 0x84, 0x00, 0x00, 0x00, 0x00, 0x00],
];

impl X64 {
    fn pad(&mut self, mut bytes: usize) {
        while bytes > 0 {
            let nop = NOPS[bytes.min(NOPS.len() - 1)];
            self.ops.extend(nop);
            bytes -= nop.len();
        }
    }

    /// Pads so that the next so many bytes end within one fetch.
    fn keep_together(&mut self, bytes: usize) {
        let room = FETCH_BYTES - self.ops.offset().0 % FETCH_BYTES;
        self.pad(if bytes >= room { room } else { 0 });
    }
}

impl Encoder for X64 {
    /// `rdx`, `rsi`, `rdi` and `r8` to `r15`.
    const POOL: &'static [Reg] = &[2, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];

    fn new(shape: Shape) -> Self {
        let mut ops = VecAssembler::new(0);
        asm!(ops
            // `endbr64`, without which branch tracking forbids the call.
            ; .bytes [0xF3, 0x0F, 0x1E, 0xFA]
            ; push rbx ; push rbp ; push r12 ; push r13 ; push r14 ; push r15
            ; mov rbp, rdi
            ; mov rbx, [rbp + FrameWord::Pointer.offset()]
        );
        Self { ops, shape, detours: Vec::new() }
    }

    fn label(&mut self) -> DynamicLabel {
        self.ops.new_dynamic_label()
    }

    fn bind(&mut self, label: DynamicLabel) {
        asm!(self.ops ; =>label);
    }

    fn align_loop(&mut self) {
        self.pad(self.ops.offset().0.wrapping_neg() % FETCH_BYTES);
    }

    fn jump(&mut self, label: DynamicLabel) {
        self.keep_together(JUMP_BYTES - 1);
        asm!(self.ops ; jmp =>label);
    }

    fn branch(&mut self, test: Test, if_equal: bool, label: DynamicLabel) {
        match test {
            Test::IsZero(reg) => {
                self.keep_together(3 + JUMP_BYTES);
                self.test(reg);
            }
            Test::Holds(cell, value) => {
                let is_near = i8::try_from(self.shape.bytes(cell)).is_ok();
                self.keep_together(if is_near { 4 } else { 7 } + JUMP_BYTES);
                self.compare(Place::Cell(cell), value);
            }
        }
        if if_equal { asm!(self.ops ; je =>label) } else { asm!(self.ops ; jne =>label) }
    }

    fn load(&mut self, reg: Reg, place: Place) {
        self.load_cell(reg, place);
    }

    fn store(&mut self, place: Place, source: Argument) {
        match source {
            Argument::Const(value) => self.store_constant(place, value.cast_unsigned()),
            Argument::Reg(reg) => self.store_register(place, reg),
        }
    }

    fn add_in_memory(&mut self, place: Place, term: Argument, factor: i32) {
        match (term, factor) {
            (Argument::Const(amount), _) => {
                self.add_constant_to(place, amount.wrapping_mul(factor).cast_unsigned())
            }
            (Argument::Reg(reg), 1) => self.add_to(place, reg),
            (Argument::Reg(reg), -1) => self.subtract_from(place, reg),
            (Argument::Reg(reg), _) => {
                self.multiply(RAX, reg, factor);
                self.add_to(place, RAX);
            }
        }
    }

    fn compute(&mut self, result: Reg, value: Value<Argument>) {
        self.value(result, value);
    }

    fn move_pointer(&mut self, cells: i32) {
        let bytes = self.shape.bytes(cells);
        match i8::try_from(bytes) {
            Ok(short) => asm!(self.ops ; add rbx, BYTE short),
            Err(_) => asm!(self.ops ; add rbx, bytes),
        }
    }

    fn mark_pointer(&mut self) {
        asm!(self.ops ; mov rax, rbx);
    }

    fn move_from_mark(&mut self, cells: i32) {
        let bytes = self.shape.bytes(cells);
        match i8::try_from(bytes) {
            Ok(short) => asm!(self.ops ; lea rbx, [BYTE rax + short]),
            Err(_) => asm!(self.ops ; lea rbx, [rax + bytes]),
        }
    }

    fn check(&mut self, side: Side) {
        let [detour, back] = [(); 2].map(|()| self.label());
        self.keep_together(4 + JUMP_BYTES);
        match side {
            Side::Left => {
                asm!(self.ops ; cmp rbx, [BYTE rbp + FrameWord::LowestPointer.offset() as i8] ; jb =>detour)
            }
            Side::Right => {
                asm!(self.ops ; cmp rbx, [BYTE rbp + FrameWord::HighestPointer.offset() as i8] ; ja =>detour)
            }
        }
        self.bind(back);
        self.detours.push([detour, back]);
    }

    fn scan_windows(&mut self, scan: Scan, window: Window) {
        self.windows(scan, window);
    }

    fn call(&mut self, function: FrameWord, argument: Argument, result: Option<Reg>) {
        self.copy(RAX, argument);
        asm!(self.ops ; mov rcx, [BYTE rbp + function.offset() as i8] ; call ->call_host);
        result.into_iter().for_each(|result| self.mov(result, RAX));
    }

    fn tell_place(&mut self, place: u32) {
        asm!(self.ops ; mov rax, [rbp + FrameWord::Beacon.offset()] ; mov DWORD [rax], place.cast_signed());
    }

    fn leave(&mut self, stop: Option<u32>) {
        asm!(self.ops ; mov eax, stop.unwrap_or(FINISHED).cast_signed() ; jmp ->exit);
    }

    fn finish(mut self) -> Result<Vec<u8>, DynasmError> {
        for [detour, back] in self.detours {
            asm!(self.ops ; =>detour ; call ->grow ; jmp =>back);
        }
        asm!(self.ops
            ; ->grow:
            ; mov rcx, [rbp + FrameWord::GrowTape.offset()]
            // Calls `rcx` with `eax`, and keeps the pool. With its return address and these seven
            // registers on top of the function's own, and one word more, the stack is aligned.
            ; ->call_host:
            ; mov [rbp + FrameWord::Pointer.offset()], rbx
            ; push rdx ; push rsi ; push rdi ; push r8 ; push r9 ; push r10 ; push r11 ; push rax
            ; mov rdi, [rbp + FrameWord::Host.offset()]
            ; mov esi, eax
            ; call rcx
            ; pop rcx ; pop r11 ; pop r10 ; pop r9 ; pop r8 ; pop rdi ; pop rsi ; pop rdx
            ; mov rbx, [rbp + FrameWord::Pointer.offset()]
            ; test rax, rax
            ; js >interrupted
            ; ret
            ; interrupted:
            ; pop rcx
            ; mov eax, INTERRUPTED.cast_signed()
            ; ->exit:
            ; mov [rbp + FrameWord::Pointer.offset()], rbx
            ; pop r15 ; pop r14 ; pop r13 ; pop r12 ; pop rbp ; pop rbx
            ; ret
        );
        self.ops.finalize()
    }
}
