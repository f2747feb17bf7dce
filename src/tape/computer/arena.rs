//! The arena: a stretch of memory that is reached by offsets, none of which can lead out of it.
//!
//! Two words hold its first address and its size, and a program may change them at any time. An
//! access there only asks for this check, which all share. That turns the offset into an address, or
//! else into a null pointer, and the [walk](super::memory) goes on as for any other.

use super::layout::{DISPLACEMENT, LOCALS, SCRATCH, Word, kept, taken};
use super::operation::Width;
use crate::tape::{Alu, Cell, SCRATCH_CELLS, Value};

/// How many bytes the access takes. The check is a loop on this.
pub(super) const BYTES: Cell = LOCALS.plus(11);

/// The walk's request leaves these free.
const END: [Cell; 5] =
    [LOCALS.plus(3), LOCALS.plus(4), LOCALS.plus(5), LOCALS.plus(7), LOCALS.plus(8)];
const IS_OUTSIDE: Cell = LOCALS.plus(9);

/// What the check makes of B. `None` for a null pointer.
#[inline]
pub(crate) fn base(offset: u32, displacement: u8, width: Width, words: &[u32]) -> Option<u32> {
    let [start, size] = Word::ARENA.map(|word| words[usize::from(word.0)]);
    let end = offset.checked_add(u32::from(displacement) + width as u32)?;
    (end <= size).then_some(start.wrapping_add(offset))
}

pub(super) fn request(alu: &mut Alu, width: Width) {
    alu.change(BYTES, Some(0), width as u8);
}

/// A fifth byte keeps a sum from wrapping round.
fn widened(low: &[Value]) -> [Value; 5] {
    std::array::from_fn(|byte| low.get(byte).copied().unwrap_or(Value::Const(0)))
}

/// The body of the loop on [`BYTES`].
pub(super) fn check(alu: &mut Alu) {
    let [b, start, size] = [Word::B, Word::ARENA_START, Word::ARENA_SIZE].map(Word::cells);
    alu.add(&END.map(Some), &widened(&kept(b)), &widened(&kept([DISPLACEMENT])), false);
    alu.add(&END.map(Some), &taken(END), &widened(&taken([BYTES])), false);
    alu.less(IS_OUTSIDE, &widened(&kept(size)), &taken(END));
    alu.add(&b.map(Some), &taken(b), &kept(start), false);
    alu.when(IS_OUTSIDE, |alu| b.into_iter().for_each(|cell| alu.clear(cell)));
    let scratch = (0..SCRATCH_CELLS).map(|number| SCRATCH.plus(number));
    scratch.chain(END).chain([BYTES]).for_each(|cell| alu.release_copy(cell));
}
