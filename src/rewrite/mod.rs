//! Commands to commands: where the languages meet.
//!
//! Each rewrite removes the commands that its target lacks, so that a text emitter has only to
//! spell what is left. They write their code through [`crate::tape`].

mod bits;
mod compact;
mod expand;
mod lift;
mod macros;
pub(crate) mod multiplication;
mod narrow;
mod recording;
mod shorten;
mod widen;

use crate::ast::language::CellWidth;

pub(crate) use bits::{FRAME as BIT_FRAME, spread_into_bits};
pub(crate) use compact::compact;
pub(crate) use expand::expand;
pub(crate) use lift::lift;
pub(crate) use macros::SPACING;
pub(crate) use narrow::narrow;
pub(crate) use recording::Recording;
pub(crate) use shorten::shorten;
pub(crate) use widen::widen;

/// How many KaoLang cells stand for one of Brainfuck's.
pub(crate) fn spacing(width: CellWidth, compact: bool) -> usize {
    match width {
        CellWidth::Bits8 if compact => compact::SPACING as usize,
        CellWidth::Bits8 => SPACING,
        _ => narrow::frame(width),
    }
}
