//! Word code for x86-64. `rcx` and `rdx` are spare. `rdi` points into the frame, and `rsi` to
//! address 0.

macro_rules! asm {
    ($this:expr; $($line:tt)*) => {
        dynasmrt::dynasm!($this.ops ; .arch x64 ; $($line)*)
    };
}

/// An instruction with a place in the frame between two lists of tokens, in its shortest form.
macro_rules! in_frame {
    ($this:expr; [$($before:tt)*] $offset:expr; $($after:tt)*) => {{
        let far: i32 = $offset - MIDDLE;
        match i8::try_from(far) {
            Ok(near) => asm!($this; $($before)* [BYTE rdi + near] $($after)*),
            Err(_) => asm!($this; $($before)* [rdi + far] $($after)*),
        }
    }};
}

/// The same with a place in the computer's memory.
macro_rules! in_memory {
    ($this:expr; [$($before:tt)*] $address:expr; $($after:tt)*) => {
        match $address {
            Address::Fixed(address) => asm!($this; $($before)* [rsi + address] $($after)*),
            Address::Based(base, far) => match i8::try_from(far) {
                Ok(near) => asm!($this; $($before)* [BYTE rsi + Rq(base) + near] $($after)*),
                Err(_) => asm!($this; $($before)* [rsi + Rq(base) + far] $($after)*),
            },
        }
    };
}

/// An instruction on a register and a place.
macro_rules! with_place {
    ($this:expr; $name:ident $reg:expr, $place:expr) => {
        match $place {
            Place::Const(value) => asm!($this; $name Rd($reg), value.cast_signed()),
            Place::Reg(other) => asm!($this; $name Rd($reg), Rd(other)),
            Place::Stored(offset) => in_frame!($this; [$name Rd($reg),] offset;),
        }
    };
}

mod arithmetic;
mod floats;
mod jumps;

use std::mem::offset_of;

use dynasmrt::x64::X64Relocation;
use dynasmrt::{DynamicLabel, DynasmApi, DynasmError, DynasmLabelApi, VecAssembler};

use super::encoder::{FIRST_FLOAT, Place, Reg, Setting, WordEncoder};
use super::frame;
use crate::engine::handover::Ports;
use crate::ir::steps::{Access, Condition, Fused, Test};
use crate::ir::words::Reach;
use crate::tape::computer::{FloatOperation, MemoryMap, Operation, Width, Word};

pub(super) type Entry = unsafe extern "sysv64" fn(*mut u32, *mut u8, *const u8) -> u32;

const RAX: Reg = 0;
const RCX: Reg = 1;
const RDX: Reg = 2;

/// Where `rdi` points, so that one byte of displacement reaches the first 64 words.
const MIDDLE: i32 = frame::WORDS + 128;

const OUTPUT: i32 = offset_of!(Ports, output) as i32;
const FILLED: i32 = offset_of!(Ports, filled) as i32;
const CAPACITY: i32 = offset_of!(Ports, capacity) as i32;
const INPUT: i32 = offset_of!(Ports, input) as i32;
const INPUT_END: i32 = offset_of!(Ports, input_end) as i32;
const PASSES: i32 = offset_of!(Ports, passes) as i32;

#[derive(Clone, Copy)]
enum Address {
    Fixed(i32),
    Based(Reg, i32),
}

pub(super) struct Processor {
    ops: VecAssembler<X64Relocation>,
    setting: Setting,
    /// Returns the number in `edx`.
    exit: DynamicLabel,
    /// The offset of what finds the case for a code that is not in its bucket.
    by_shares: u32,
    /// Jumps by the code in `ecx`.
    by_code: DynamicLabel,
    /// Forgets all calls before it does.
    astray: DynamicLabel,
    lost_offset: u32,
}

impl Processor {
    fn set(&mut self, reg: Reg, from: Place) {
        match from {
            Place::Const(0) => asm!(self; xor Rd(reg), Rd(reg)),
            Place::Const(value) => asm!(self; mov Rd(reg), value.cast_signed()),
            Place::Reg(other) if other == reg => {}
            Place::Reg(other) => asm!(self; mov Rd(reg), Rd(other)),
            Place::Stored(offset) => in_frame!(self; [mov Rd(reg),] offset;),
        }
    }

    fn in_register(&mut self, place: Place, spare: Reg) -> Reg {
        let reg = if let Place::Reg(reg) = place { reg } else { spare };
        self.set(reg, place);
        reg
    }

    fn address(&mut self, Access { base, displacement, .. }: Access<Place>) -> Address {
        if let Place::Const(base) = base
            && let Ok(address) = i32::try_from(base.wrapping_add(displacement))
        {
            return Address::Fixed(address);
        }
        Address::Based(self.in_register(base, RCX), displacement.cast_signed())
    }

    /// Leaves the ports in `rcx`, and in `rdx` the end of so many more bytes of output.
    fn make_room(&mut self, count: i32, failed: DynamicLabel) {
        in_frame!(self; [mov rcx,] frame::PORTS;);
        asm!(self
            ; mov rdx, [rcx + FILLED] ; mov rdx, [rdx] ; add rdx, count
            ; cmp rdx, [rcx + CAPACITY] ; ja =>failed ; add rdx, [rcx + OUTPUT]
        );
    }

    fn publish(&mut self) {
        asm!(self; sub rdx, [rcx + OUTPUT]; mov rcx, [rcx + FILLED]; mov [rcx], rdx);
    }
}

impl WordEncoder for Processor {
    /// `rax`, `rbx`, `rbp` and `r8` to `r15`.
    const POOL: &'static [Reg] = &[RAX, 3, 5, 8, 9, 10, 11, 12, 13, 14, 15];
    const FLOATS: std::ops::Range<Reg> = FIRST_FLOAT..FIRST_FLOAT + floats::SPARE;
    const SCRATCH: Reg = RDX;

    fn new(setting: Setting, held: &[(Word, Reg)]) -> Self {
        let mut ops = VecAssembler::new(0);
        let [exit, by_code, astray] = [(); 3].map(|()| ops.new_dynamic_label());
        let mut this = Self { ops, setting, exit, by_shares: 0, by_code, astray, lost_offset: 0 };
        this.ops.extend(std::iter::repeat_n(0u8, setting.tables.bytes()));
        this.write_start(held);
        this.write_by_shares();
        this.write_exit();
        this.write_astray();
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
        in_frame!(self; [mov rcx,] frame::PORTS;);
        asm!(self; add QWORD [rcx + PASSES], passes.cast_signed());
    }

    fn tell_place(&mut self, address: u64, place: u32) {
        asm!(self; mov rdx, QWORD address.cast_signed(); mov DWORD [rdx], place.cast_signed());
    }

    fn assign(&mut self, to: Place, from: Place) {
        match (to, from) {
            (Place::Reg(reg), _) => self.set(reg, from),
            (Place::Stored(offset), Place::Const(value)) => {
                in_frame!(self; [mov DWORD] offset; , value.cast_signed())
            }
            (Place::Stored(offset), _) => {
                let reg = self.in_register(from, RCX);
                in_frame!(self; [mov] offset; , Rd(reg));
            }
            (Place::Const(_), _) => unreachable!("a constant is never assigned"),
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
        let reach = self.setting.reach;
        let spread = u32::from(greatest - least);
        let base = self.in_register(base, RCX);
        let distance_from = |this: &mut Self, address: u32| {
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

    fn check_arena(&mut self, offset: Place, end: u32, size: Place, failed: DynamicLabel) {
        let offset = self.in_register(offset, RCX);
        let size = self.in_register(size, RDX);
        asm!(self; lea rcx, [Rq(offset) + end.cast_signed()]; cmp rcx, Rq(size); ja =>failed);
    }

    fn load(&mut self, to: Reg, from: Access<Place>) {
        let address = self.address(from);
        match from.width {
            Width::Byte => in_memory!(self; [movzx Rd(to), BYTE] address;),
            Width::Half => in_memory!(self; [movzx Rd(to), WORD] address;),
            Width::Whole => in_memory!(self; [mov Rd(to),] address;),
        }
    }

    fn store(&mut self, to: Access<Place>, from: Place) {
        let address = self.address(to);
        if let (Width::Whole, Place::Const(value)) = (to.width, from) {
            return in_memory!(self; [mov DWORD] address; , value.cast_signed());
        }
        let from = self.in_register(from, RDX);
        match to.width {
            Width::Byte => in_memory!(self; [mov] address; , Rb(from)),
            Width::Half => in_memory!(self; [mov] address; , Rw(from)),
            Width::Whole => in_memory!(self; [mov] address; , Rd(from)),
        }
    }

    fn save_float(&mut self, offset: i32, from: Reg) {
        in_frame!(self; [movq QWORD] offset; , Rx(from - FIRST_FLOAT));
    }

    fn restore_float(&mut self, to: Reg, offset: i32) {
        in_frame!(self; [movq Rx(to - FIRST_FLOAT), QWORD] offset;);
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
        asm!(self; mov [rdx - 1], Rb(byte));
        self.publish();
    }

    fn print(&mut self, text: &[u8], failed: DynamicLabel) {
        let count = text.len() as i32;
        self.make_room(count, failed);
        let (words, rest) = text.as_chunks();
        for (offset, &word) in (-count..).step_by(4).zip(words) {
            asm!(self; mov DWORD [rdx + offset], i32::from_le_bytes(word));
        }
        for (offset, &byte) in (-(rest.len() as i32)..).zip(rest) {
            asm!(self; mov BYTE [rdx + offset], byte.cast_signed());
        }
        self.publish();
    }

    fn get(&mut self, to: Reg, failed: DynamicLabel) {
        in_frame!(self; [mov rcx,] frame::PORTS;);
        asm!(self
            ; mov rdx, [rcx + INPUT] ; cmp rdx, [rcx + INPUT_END] ; je =>failed
            ; cmp BYTE [rdx], 0 ; je =>failed
            ; movzx Rd(to), BYTE [rdx] ; inc rdx ; mov [rcx + INPUT], rdx
        );
    }

    fn branch(
        &mut self,
        Condition { test, operands: [a, b], when }: Condition<Place>,
        label: DynamicLabel,
    ) {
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
        self.set(RCX, code);
        self.find_entry();
        asm!(self; jmp rax);
    }

    fn call(&mut self, callee: DynamicLabel, way_back: u32) {
        in_frame!(self; [cmp rsp,] frame::STACK_LIMIT;);
        asm!(self; jb =>callee; call =>callee; cmp ecx, way_back.cast_signed(); jne =>self.astray);
    }

    fn call_by_code(&mut self, code: Place, way_back: u32) {
        self.set(RCX, code);
        self.find_entry();
        in_frame!(self; [cmp rsp,] frame::STACK_LIMIT;);
        asm!(self; jb =>self.by_code; call rax; cmp ecx, way_back.cast_signed(); jne =>self.astray);
    }

    fn return_by_code(&mut self, code: Place) {
        self.set(RCX, code);
        asm!(self; ret);
    }

    fn leave(&mut self, number: u32) {
        asm!(self; mov edx, number.cast_signed(); jmp =>self.exit);
    }

    fn finish(self) -> Result<Vec<u8>, DynasmError> {
        self.ops.finalize()
    }
}
