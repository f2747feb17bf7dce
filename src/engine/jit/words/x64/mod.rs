//! Word code for x86-64. A is in `eax` and B in `ecx`, and `edx` is spare. `rdi` points to the
//! words and `rsi` to address 0. A copy of the ports is on the stack, and then their address and the tables'.

macro_rules! asm {
    ($this:expr; $($line:tt)*) => {
        dynasmrt::dynasm!($this.ops ; .arch x64 ; $($line)*)
    };
}

/// An instruction on a register and a place.
macro_rules! with_place {
    ($this:expr; $name:ident $reg:expr, $place:expr) => {
        match $place {
            Place::Const(value) => asm!($this; $name Rd($reg), value.cast_signed()),
            Place::Reg(other) => asm!($this; $name Rd($reg), Rd(other)),
            Place::Stored(offset) => asm!($this; $name Rd($reg), [rdi + offset]),
        }
    };
}

mod arithmetic;
mod floats;

use std::mem::offset_of;

use dynasmrt::x64::X64Relocation;
use dynasmrt::{DynamicLabel, DynasmApi, DynasmError, DynasmLabelApi, VecAssembler};

use super::encoder::{LOST, Place, Reg, Setting, Tables, WordEncoder, offset_of_word};
use crate::engine::handover::Ports;
use crate::ir::steps::{FloatRegister, Test};
use crate::ir::words::Reach;
use crate::tape::computer::{FloatOperation, MemoryMap, Operation, Width, Word};

pub(super) type Entry = unsafe extern "sysv64" fn(*mut u32, *mut u8, *mut Ports, *const u8) -> u32;

const RAX: Reg = 0;
const RCX: Reg = 1;
const RDX: Reg = 2;

const OUTPUT: i32 = offset_of!(Ports, output) as i32;
const FILLED: i32 = offset_of!(Ports, filled) as i32;
const CAPACITY: i32 = offset_of!(Ports, capacity) as i32;
const INPUT: i32 = offset_of!(Ports, input) as i32;
const INPUT_END: i32 = offset_of!(Ports, input_end) as i32;
const PASSES: i32 = offset_of!(Ports, passes) as i32;
const PORTS_BYTES: i32 = size_of::<Ports>() as i32;
const TABLES: i32 = PORTS_BYTES + 8;

pub(super) struct Processor {
    ops: VecAssembler<X64Relocation>,
    setting: Setting,
    tables: DynamicLabel,
    /// Returns the number in `edx`.
    exit: DynamicLabel,
    /// Finds the case for a code in `ecx` that is not in its bucket.
    by_shares: DynamicLabel,
    lost_offset: u32,
}

impl Processor {
    fn set(&mut self, reg: Reg, from: Place) {
        match from {
            Place::Const(0) => asm!(self; xor Rd(reg), Rd(reg)),
            Place::Const(value) => asm!(self; mov Rd(reg), value.cast_signed()),
            Place::Reg(other) if other == reg => {}
            Place::Reg(other) => asm!(self; mov Rd(reg), Rd(other)),
            Place::Stored(offset) => asm!(self; mov Rd(reg), [rdi + offset]),
        }
    }

    fn in_register(&mut self, place: Place, spare: Reg) -> Reg {
        let reg = if let Place::Reg(reg) = place { reg } else { spare };
        self.set(reg, place);
        reg
    }

    fn enter(&mut self, held: &[(Word, Reg)]) {
        // `endbr64`, without which branch tracking forbids the call.
        asm!(self; .bytes [0xF3, 0x0F, 0x1E, 0xFA]; push rbx; push rbp; push r12; push r13; push r14; push r15);
        asm!(self; lea rax, [=>self.tables]; push rax; push rdx);
        for offset in (0..PORTS_BYTES).step_by(8).rev() {
            asm!(self; push QWORD [rdx + offset]);
        }
        for &(word, reg) in held.iter().chain(&[(Word::A, RAX)]) {
            self.set(reg, Place::stored(word));
        }
        asm!(self; jmp rcx);
    }

    fn write_by_shares(&mut self) {
        let Tables { cases, .. } = self.setting.tables;
        let shares = self.setting.tables.shares_offset().cast_signed();
        let counter = offset_of_word(Word::COUNTER);
        let lost = self.label();
        asm!(self; =>self.by_shares; mov [rdi + counter], ecx; push rax; lea rax, [=>self.tables]; xor edx, edx);
        for byte in 0..4 {
            asm!(self; movzx ecx, BYTE [rdi + counter + byte]; add edx, [rax + 4 * rcx + shares + 1024 * byte]);
        }
        asm!(self
            ; mov rcx, rax ; pop rax ; cmp edx, cases.cast_signed() ; jae =>lost
            ; mov edx, [rcx + 4 * rdx + shares + Tables::SHARES_BYTES.cast_signed()] ; add rdx, rcx ; jmp rdx
            ; =>lost
        );
        self.lost_offset = self.offset();
        self.assign(Place::stored(Word::A), Place::Reg(RAX));
        asm!(self; mov edx, LOST.cast_signed());
    }

    fn write_exit(&mut self, held: &[(Word, Reg)]) {
        asm!(self; =>self.exit; mov eax, edx);
        held.iter().for_each(|&(word, reg)| self.assign(Place::stored(word), Place::Reg(reg)));
        asm!(self; mov rdx, [rsp + PORTS_BYTES]);
        for offset in [INPUT, PASSES] {
            asm!(self; mov rcx, [rsp + offset]; mov [rdx + offset], rcx);
        }
        asm!(self; add rsp, TABLES + 8; pop r15; pop r14; pop r13; pop r12; pop rbp; pop rbx; ret);
    }
}

impl WordEncoder for Processor {
    const A: Reg = RAX;
    const B: Reg = RCX;
    /// `rbx`, `rbp` and `r8` to `r15`.
    const POOL: &'static [Reg] = &[3, 5, 8, 9, 10, 11, 12, 13, 14, 15];

    fn new(setting: Setting, held: &[(Word, Reg)]) -> Self {
        let mut ops = VecAssembler::new(0);
        let [tables, exit, by_shares] = [(); 3].map(|()| ops.new_dynamic_label());
        let mut this = Self { ops, setting, tables, exit, by_shares, lost_offset: 0 };
        this.bind(tables);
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
        asm!(self; add QWORD [rsp + PASSES], passes.cast_signed());
    }

    fn tell_place(&mut self, address: u64, place: u32) {
        asm!(self; mov rdx, QWORD address.cast_signed(); mov DWORD [rdx], place.cast_signed());
    }

    fn assign(&mut self, to: Place, from: Place) {
        match (to, from) {
            (Place::Reg(reg), _) => self.set(reg, from),
            (Place::Stored(offset), Place::Const(value)) => {
                asm!(self; mov DWORD [rdi + offset], value.cast_signed())
            }
            (Place::Stored(offset), _) => {
                let reg = self.in_register(from, RDX);
                asm!(self; mov [rdi + offset], Rd(reg));
            }
            (Place::Const(_), _) => unreachable!("a constant is never assigned"),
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
        let reach = self.setting.reach;
        let spread = u32::from(greatest - least);
        let distance_from = |this: &mut Self, address: u32| {
            let base = this.in_register(base, RDX);
            let distance = u32::from(least).wrapping_sub(address);
            asm!(this; lea edx, [Rq(base) + distance.cast_signed()]);
        };
        if !reach.is_masked() {
            let (first, count) = reach.addresses();
            distance_from(self, first);
            asm!(self; cmp edx, (count - spread).cast_signed(); jae =>failed);
            distance_from(self, reach.memory.stack_end - spread);
            return asm!(self; cmp edx, (MemoryMap::REGION + spread).cast_signed(); jb =>failed);
        }
        distance_from(self, reach.lowest_address());
        if spread == 0 {
            asm!(self; test edx, Reach::OFF_TRACK.cast_signed(); jnz =>failed);
        } else {
            let room = MemoryMap::REGION - spread;
            asm!(self; and edx, (!reach.heap_offset()).cast_signed(); cmp edx, room.cast_signed(); jae =>failed);
        }
    }

    fn load(&mut self, width: Width, to: Reg, base: Place, displacement: u8) {
        let base = self.in_register(base, RDX);
        let offset = i32::from(displacement);
        match width {
            Width::Byte => asm!(self; movzx Rd(to), BYTE [rsi + Rq(base) + offset]),
            Width::Half => asm!(self; movzx Rd(to), WORD [rsi + Rq(base) + offset]),
            Width::Whole => asm!(self; mov Rd(to), [rsi + Rq(base) + offset]),
        }
    }

    fn store(&mut self, width: Width, from: Place, base: Place, displacement: u8) {
        let base = self.in_register(base, RCX);
        let from = self.in_register(from, RDX);
        let offset = i32::from(displacement);
        match width {
            Width::Byte => asm!(self; mov [rsi + Rq(base) + offset], Rb(from)),
            Width::Half => asm!(self; mov [rsi + Rq(base) + offset], Rw(from)),
            Width::Whole => asm!(self; mov [rsi + Rq(base) + offset], Rd(from)),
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
        let count = bytes.len() as i32;
        asm!(self
            ; mov rdx, [rsp + FILLED] ; mov rdx, [rdx] ; add rdx, count
            ; cmp rdx, [rsp + CAPACITY] ; ja =>failed ; add rdx, [rsp + OUTPUT]
        );
        for (offset, &byte) in (-count..).zip(bytes) {
            let byte = self.in_register(byte, RCX);
            asm!(self; mov [rdx + offset], Rb(byte));
        }
        asm!(self; sub rdx, [rsp + OUTPUT]; mov rcx, [rsp + FILLED]; mov [rcx], rdx);
    }

    fn read(&mut self, to: Reg, failed: DynamicLabel) {
        asm!(self
            ; mov rdx, [rsp + INPUT] ; cmp rdx, [rsp + INPUT_END] ; je =>failed
            ; movzx ecx, BYTE [rdx] ; test ecx, ecx ; jz =>failed
            ; inc rdx ; mov [rsp + INPUT], rdx ; mov Rd(to), ecx
        );
    }

    fn branch(&mut self, test: Test, a: Place, b: Place, when: bool, label: DynamicLabel) {
        let is_swapped = self.compare(test, a, b);
        match (test, is_swapped, when) {
            (Test::Equal | Test::Apart, _, true) => asm!(self; je =>label),
            (Test::Equal | Test::Apart, _, false) => asm!(self; jne =>label),
            (Test::Less, false, true) => asm!(self; jb =>label),
            (Test::Less, false, false) => asm!(self; jae =>label),
            (Test::Less, true, true) => asm!(self; ja =>label),
            (Test::Less, true, false) => asm!(self; jbe =>label),
            (Test::LessSigned, false, true) => asm!(self; jl =>label),
            (Test::LessSigned, false, false) => asm!(self; jge =>label),
            (Test::LessSigned, true, true) => asm!(self; jg =>label),
            (Test::LessSigned, true, false) => asm!(self; jle =>label),
        }
    }

    fn jump(&mut self, label: DynamicLabel) {
        asm!(self; jmp =>label);
    }

    fn jump_by_code(&mut self, code: Place) {
        let unused_bits = (32 - self.setting.tables.hash_bits) as i8;
        self.set(RCX, code);
        asm!(self
            ; imul edx, ecx, Tables::HASH_FACTOR.cast_signed() ; shr edx, unused_bits
            ; shl edx, 3 ; add rdx, [rsp + TABLES]
            ; cmp ecx, [rdx] ; jne =>self.by_shares
            ; mov edx, [rdx + 4] ; add rdx, [rsp + TABLES] ; jmp rdx
        );
    }

    fn leave(&mut self, number: u32) {
        asm!(self; mov edx, number.cast_signed(); jmp =>self.exit);
    }

    fn finish(self) -> Result<Vec<u8>, DynasmError> {
        self.ops.finalize()
    }
}
