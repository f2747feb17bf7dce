//! The instructions whose form depends on the cell width.
//!
//! `rbx` is the pointer and `rbp` the frame; `rax` and `rcx` are scratch. A cell in a register
//! has arbitrary bits above its width, so only tests, shifts and lookups have to mind it.

use dynasmrt::x64::X64Relocation;
use dynasmrt::{DynamicLabel, DynasmApi, DynasmLabelApi, VecAssembler};

use super::FrameWord;
use crate::ast::language::CellWidth;
use crate::engine::instructions::Home;
use crate::ir::{Place, Side};

/// A general register, by its number in the instruction set.
pub(super) type Reg = u8;

pub(super) const RAX: Reg = 0;
pub(super) const RCX: Reg = 1;

impl FrameWord {
    pub(super) fn offset(self) -> i32 {
        8 * self as i32
    }
}

pub(super) struct Machine {
    pub ops: VecAssembler<X64Relocation>,
    pub width: CellWidth,
    /// For each check, where it goes when it fails, and where it goes on.
    pub detours: Vec<[DynamicLabel; 2]>,
}

/// Emits an instruction with `@` replaced by a place's address, in its shortest form.
macro_rules! with_address {
    ($self:ident, $place:expr; [$($before:tt)*] @ [$($after:tt)*]) => {
        match Home::of($place) {
            Home::Tape(offset) => match ($self.bytes(offset), i8::try_from($self.bytes(offset))) {
                (_, Ok(near)) => asm!($self.ops ; $($before)* [BYTE rbx + near] $($after)*),
                (far, Err(_)) => asm!($self.ops ; $($before)* [rbx + far] $($after)*),
            },
            Home::Variable(index) => {
                let at = FrameWord::FirstVariable.offset() + 8 * index as i32;
                asm!($self.ops ; $($before)* [rbp + at] $($after)*)
            }
        }
    };
}

/// Emits `$op [place], operand` at the cell width, with a register or a constant.
macro_rules! on_memory {
    ($self:ident, $op:ident, $place:ident, register $reg:ident) => {
        match $self.width {
            CellWidth::Bits8 => with_address!($self, $place; [$op BYTE] @ [, Rb($reg)]),
            CellWidth::Bits16 => with_address!($self, $place; [$op WORD] @ [, Rw($reg)]),
            CellWidth::Bits32 => with_address!($self, $place; [$op DWORD] @ [, Rd($reg)]),
        }
    };
    ($self:ident, $op:ident, $place:ident, constant $value:ident) => {
        match $self.width {
            CellWidth::Bits8 => with_address!($self, $place; [$op BYTE] @ [, $value as i8]),
            CellWidth::Bits16 => with_address!($self, $place; [$op WORD] @ [, $value as i16]),
            CellWidth::Bits32 => with_address!($self, $place; [$op DWORD] @ [, $value as i32]),
        }
    };
}

impl Machine {
    /// A number of cells, in bytes.
    pub(super) fn bytes(&self, cells: i32) -> i32 {
        cells * self.width.bytes() as i32
    }

    /// A value as the nearest signed number, so that 255 in a byte is a short -1.
    pub(super) fn signed(&self, value: u32) -> i32 {
        let unused = 32 - self.width.bits();
        (value << unused).cast_signed() >> unused
    }

    pub(super) fn load(&mut self, reg: Reg, place: Place) {
        match self.width {
            CellWidth::Bits8 => with_address!(self, place; [movzx Rd(reg), BYTE] @ []),
            CellWidth::Bits16 => with_address!(self, place; [movzx Rd(reg), WORD] @ []),
            CellWidth::Bits32 => with_address!(self, place; [mov Rd(reg), DWORD] @ []),
        }
    }

    pub(super) fn store(&mut self, place: Place, reg: Reg) {
        on_memory!(self, mov, place, register reg);
    }

    pub(super) fn store_constant(&mut self, place: Place, value: u32) {
        on_memory!(self, mov, place, constant value);
    }

    pub(super) fn add_to(&mut self, place: Place, reg: Reg) {
        on_memory!(self, add, place, register reg);
    }

    pub(super) fn subtract_from(&mut self, place: Place, reg: Reg) {
        on_memory!(self, sub, place, register reg);
    }

    pub(super) fn add_constant_to(&mut self, place: Place, value: u32) {
        on_memory!(self, add, place, constant value);
    }

    pub(super) fn compare(&mut self, place: Place, value: u32) {
        on_memory!(self, cmp, place, constant value);
    }

    pub(super) fn test(&mut self, reg: Reg) {
        match self.width {
            CellWidth::Bits8 => asm!(self.ops ; test Rb(reg), Rb(reg)),
            CellWidth::Bits16 => asm!(self.ops ; test Rw(reg), Rw(reg)),
            CellWidth::Bits32 => asm!(self.ops ; test Rd(reg), Rd(reg)),
        }
    }

    pub(super) fn zero_extend(&mut self, to: Reg, from: Reg) {
        match self.width {
            CellWidth::Bits8 => asm!(self.ops ; movzx Rd(to), Rb(from)),
            CellWidth::Bits16 => asm!(self.ops ; movzx Rd(to), Rw(from)),
            CellWidth::Bits32 => asm!(self.ops ; mov Rd(to), Rd(from)),
        }
    }

    pub(super) fn copy(&mut self, to: Reg, from: Reg) {
        if to != from {
            asm!(self.ops ; mov Rd(to), Rd(from));
        }
    }

    pub(super) fn move_pointer(&mut self, cells: i32) {
        let bytes = self.bytes(cells);
        match i8::try_from(bytes) {
            Ok(short) => asm!(self.ops ; add rbx, BYTE short),
            Err(_) => asm!(self.ops ; add rbx, bytes),
        }
    }

    pub(super) fn check(&mut self, side: Side) {
        let [detour, back] = [(); 2].map(|()| self.ops.new_dynamic_label());
        match side {
            Side::Left => {
                asm!(self.ops ; cmp rbx, [BYTE rbp + FrameWord::LowestPointer.offset() as i8] ; jb =>detour)
            }
            Side::Right => {
                asm!(self.ops ; cmp rbx, [BYTE rbp + FrameWord::HighestPointer.offset() as i8] ; ja =>detour)
            }
        }
        asm!(self.ops ; =>back);
        self.detours.push([detour, back]);
    }
}
