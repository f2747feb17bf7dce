//! The instructions whose form depends on the cell width.
//!
//! `rbx` is the pointer and `rbp` the frame; `rax` and `rcx` are scratch. A cell in a register
//! has arbitrary bits above its width, so only tests, shifts and lookups have to mind it.

use dynasmrt::x64::X64Relocation;
use dynasmrt::{DynamicLabel, DynasmApi, VecAssembler};

use crate::ast::language::CellWidth;
use crate::engine::instructions::Storage;
use crate::engine::jit::encoder::{Reg, Shape};
use crate::ir::Place;

pub(super) const RAX: Reg = 0;
pub(super) const RCX: Reg = 1;

pub(in crate::engine::jit) struct X64 {
    pub(super) ops: VecAssembler<X64Relocation>,
    pub(super) shape: Shape,
    /// For each check, where it goes when it fails, and where it goes on.
    pub(super) detours: Vec<[DynamicLabel; 2]>,
}

/// Emits an instruction with `@` replaced by a place's address, in its shortest form.
macro_rules! with_address {
    ($self:ident, $place:expr; [$($before:tt)*] @ [$($after:tt)*]) => {
        match Storage::of($place) {
            Storage::Tape(offset) => match ($self.shape.bytes(offset), i8::try_from($self.shape.bytes(offset))) {
                (_, Ok(near)) => asm!($self.ops ; $($before)* [BYTE rbx + near] $($after)*),
                (far, Err(_)) => asm!($self.ops ; $($before)* [rbx + far] $($after)*),
            },
            Storage::Variable(index) => {
                let at = $self.shape.variable(index);
                asm!($self.ops ; $($before)* [rbp + at] $($after)*)
            }
        }
    };
}

/// Emits `$op [place], operand` at the cell width, with a register or a constant.
macro_rules! on_memory {
    ($self:ident, $op:ident, $place:ident, register $reg:ident) => {
        match $self.shape.width {
            CellWidth::Bits8 => with_address!($self, $place; [$op BYTE] @ [, Rb($reg)]),
            CellWidth::Bits16 => with_address!($self, $place; [$op WORD] @ [, Rw($reg)]),
            CellWidth::Bits32 => with_address!($self, $place; [$op DWORD] @ [, Rd($reg)]),
        }
    };
    ($self:ident, $op:ident, $place:ident, constant $value:ident) => {
        match $self.shape.width {
            CellWidth::Bits8 => with_address!($self, $place; [$op BYTE] @ [, $value as i8]),
            CellWidth::Bits16 => with_address!($self, $place; [$op WORD] @ [, $value as i16]),
            CellWidth::Bits32 => with_address!($self, $place; [$op DWORD] @ [, $value as i32]),
        }
    };
}

impl X64 {
    pub(super) fn load_cell(&mut self, reg: Reg, place: Place) {
        match self.shape.width {
            CellWidth::Bits8 => with_address!(self, place; [movzx Rd(reg), BYTE] @ []),
            CellWidth::Bits16 => with_address!(self, place; [movzx Rd(reg), WORD] @ []),
            CellWidth::Bits32 => with_address!(self, place; [mov Rd(reg), DWORD] @ []),
        }
    }

    pub(super) fn store_register(&mut self, place: Place, reg: Reg) {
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
        match self.shape.width {
            CellWidth::Bits8 => asm!(self.ops ; test Rb(reg), Rb(reg)),
            CellWidth::Bits16 => asm!(self.ops ; test Rw(reg), Rw(reg)),
            CellWidth::Bits32 => asm!(self.ops ; test Rd(reg), Rd(reg)),
        }
    }

    pub(super) fn zero_extend(&mut self, to: Reg, from: Reg) {
        match self.shape.width {
            CellWidth::Bits8 => asm!(self.ops ; movzx Rd(to), Rb(from)),
            CellWidth::Bits16 => asm!(self.ops ; movzx Rd(to), Rw(from)),
            CellWidth::Bits32 => asm!(self.ops ; mov Rd(to), Rd(from)),
        }
    }

    pub(super) fn mov(&mut self, to: Reg, from: Reg) {
        if to != from {
            asm!(self.ops ; mov Rd(to), Rd(from));
        }
    }
}
