//! Constants, addresses, and the instructions whose form depends on the cell width.
//!
//! `x19` is the pointer, `x20` the frame, and `x21` and `x22` the pointer's bounds.

use dynasmrt::aarch64::Aarch64Relocation;
use dynasmrt::{DynasmApi, VecAssembler};

use crate::ast::language::CellWidth;
use crate::engine::instructions::Storage;
use crate::engine::jit::encoder::{Argument, FrameWord, Reg, Shape};
use crate::ir::Place;

pub(super) const POINTER: Reg = 19;
pub(super) const FRAME: Reg = 20;

/// Scratch: two for operands, one for addresses, and one that those leave alone.
pub(super) const FIRST: Reg = 9;
pub(super) const SECOND: Reg = 10;
pub(super) const ADDRESS: Reg = 11;
pub(super) const MARK: Reg = 12;

/// The largest immediate of an addition, and of an offset in cells.
pub(super) const MOST_IMMEDIATE: u32 = 4095;

pub(in crate::engine::jit) struct AArch64 {
    pub(super) ops: VecAssembler<Aarch64Relocation>,
    pub(super) shape: Shape,
}

/// Emits a load or a store of a place, given its forms for each width: scaled, and unscaled.
macro_rules! access {
    ($self:ident, $reg:ident, $place:ident; $($width:ident: $scaled:ident $unscaled:ident),*) => {{
        let (mut base, mut offset) = match Storage::of($place) {
            Storage::Tape(cell) => (POINTER, $self.shape.bytes(cell)),
            Storage::Variable(index) => (FRAME, $self.shape.variable(index)),
        };
        if !(-256..=MOST_IMMEDIATE as i32).contains(&offset) {
            $self.add_offset(ADDRESS, base, offset);
            (base, offset) = (ADDRESS, 0);
        }
        match ($self.shape.width, u32::try_from(offset)) {
            $(
                (CellWidth::$width, Ok(offset)) => asm!($self.ops ; $scaled W($reg), [XSP(base), offset]),
                (CellWidth::$width, Err(_)) => asm!($self.ops ; $unscaled W($reg), [XSP(base), offset]),
            )*
        }
    }};
}

impl AArch64 {
    pub(super) fn load_pointers(&mut self) {
        for (reg, word) in [
            (POINTER, FrameWord::Pointer),
            (21, FrameWord::LowestPointer),
            (22, FrameWord::HighestPointer),
        ] {
            asm!(self.ops ; ldr X(reg), [x20, word.offset() as u32]);
        }
    }

    pub(super) fn constant(&mut self, reg: Reg, value: u64) {
        let part = |index: u32| u32::from((value >> (16 * index)) as u16);
        asm!(self.ops ; movz X(reg), part(0));
        for index in (1..4).filter(|&index| part(index) != 0) {
            asm!(self.ops ; movk X(reg), part(index), lsl 16 * index);
        }
    }

    /// The register that holds a source, which for a constant is `scratch`.
    pub(super) fn in_register(&mut self, source: Argument, scratch: Reg) -> Reg {
        match source {
            Argument::Reg(reg) => reg,
            Argument::Const(value) => {
                self.constant(scratch, (value.cast_unsigned() & self.shape.width.max()).into());
                scratch
            }
        }
    }

    /// `to = from + bytes`, by way of [`ADDRESS`] if that is far.
    pub(super) fn add_offset(&mut self, to: Reg, from: Reg, bytes: i32) {
        let distance = bytes.unsigned_abs();
        if distance > MOST_IMMEDIATE {
            self.constant(ADDRESS, distance.into());
        }
        match (distance > MOST_IMMEDIATE, bytes < 0) {
            (false, false) => asm!(self.ops ; add XSP(to), XSP(from), distance),
            (false, true) => asm!(self.ops ; sub XSP(to), XSP(from), distance),
            (true, false) => asm!(self.ops ; add X(to), X(from), X(ADDRESS)),
            (true, true) => asm!(self.ops ; sub X(to), X(from), X(ADDRESS)),
        }
    }

    pub(super) fn load_cell(&mut self, reg: Reg, place: Place) {
        access!(self, reg, place; Bits8: ldrb ldurb, Bits16: ldrh ldurh, Bits32: ldr ldur);
    }

    pub(super) fn store_cell(&mut self, reg: Reg, place: Place) {
        access!(self, reg, place; Bits8: strb sturb, Bits16: strh sturh, Bits32: str stur);
    }

    pub(super) fn zero_extend(&mut self, to: Reg, from: Reg) {
        match self.shape.width {
            CellWidth::Bits8 => asm!(self.ops ; uxtb W(to), W(from)),
            CellWidth::Bits16 => asm!(self.ops ; uxth W(to), W(from)),
            CellWidth::Bits32 => asm!(self.ops ; mov W(to), W(from)),
        }
    }
}
