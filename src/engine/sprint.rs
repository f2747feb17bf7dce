//! The inner loop of a [leap](super::leap), for the passes that need neither input, output nor more tape.
//!
//! The playground builds it for size, so it leans on no inlining that it has not asked for.

use super::passes::{A, BY_COUNTER, COUNTER, EXTRA, Kind, Pass, Passes, Words};
use crate::ast::inspection::Landmark;
use crate::tape::computer::Operands;
use crate::tape::computer::memory::MAP;

const STRIDE: usize = MAP.stride as usize;
/// The cells from a word's first byte to its last.
const SPAN: usize = 3 * STRIDE + 1;
/// A word of the stack goes leftwards, so the memory's cells begin so far before the first element.
pub(super) const MARGIN: usize = 3 * STRIDE;

/// The index of an address's byte among those cells, which is far beyond them for an invalid one.
#[inline(always)]
pub(super) fn index_of(address: u32) -> usize {
    let (element, track) = match address < MAP.stack_end {
        true => (MAP.stack_end - 1 - address, 1),
        false => (address.wrapping_sub(MAP.heap_start()), 0),
    };
    if element < MAP.track_bytes {
        MARGIN + element as usize * STRIDE + track
    } else {
        usize::MAX / 2
    }
}

/// Where a leap is, and how many more passes it may do.
#[derive(Clone, Copy)]
pub(super) struct Position {
    pub next: u32,
    pub left: u32,
}

#[inline(always)]
pub(super) fn landmark_at(passes: &Passes, post: u32, frame: u32) -> Landmark {
    let landmark = passes.landmarks.as_slice()[post as usize];
    Landmark { level: landmark.level.wrapping_add(frame), ..landmark }
}

/// Makes the moves of a pass, sets A, and returns the case that is next unless it has branched.
#[inline(always)]
pub(super) fn complete(
    passes: &Passes,
    (index, pass): (u32, &Pass),
    words: &mut Words,
    result: u32,
) -> u32 {
    words.make(pass.first_move);
    let mut next = pass.next;
    if pass.has_more {
        let mut moves = &*passes.details.as_slice()[index as usize].later_moves;
        while let [later, rest @ ..] = moves {
            words.make(*later);
            moves = rest;
        }
        if next == BY_COUNTER {
            next = passes.code.index_at(words[COUNTER]);
        }
    }
    words[A] = result;
    next
}

/// Also says whether it has stopped for a landmark.
#[inline(never)]
pub(super) fn run(
    passes: &Passes,
    (words, cells): (&mut Words, &mut [u32]),
    Position { mut next, mut left }: Position,
    goes_past: &mut impl FnMut(Landmark) -> bool,
) -> (Position, bool) {
    let all = passes.all.as_slice();
    while left > 0 && (next as usize) < all.len() {
        let pass = &all[next as usize];
        let (a, b) = (words.value(pass.a), words.value(pass.b));
        let result = match pass.kind {
            Kind::Nothing => a,
            Kind::Post if goes_past(landmark_at(passes, pass.argument, b)) => a,
            Kind::Post => return (Position { next, left }, true),
            Kind::BranchIf | Kind::BranchUnless => {
                if (a == 0) == matches!(pass.kind, Kind::BranchUnless) {
                    complete(passes, (next, pass), words, a);
                    (next, left) = (pass.argument, left - 1);
                    continue;
                }
                a
            }
            Kind::LoadByte | Kind::StoreByte if index_of(b) >= cells.len() => break,
            Kind::LoadByte => cells[index_of(b)],
            Kind::StoreByte => {
                cells[index_of(b)] = a & 0xFF;
                0
            }
            Kind::LoadWord => {
                let Some((word, is_stack)) = word_at(cells, b) else { break };
                let rising =
                    word[0] | word[STRIDE] << 8 | word[2 * STRIDE] << 16 | word[3 * STRIDE] << 24;
                if is_stack {
                    word[3 * STRIDE] | word[2 * STRIDE] << 8 | word[STRIDE] << 16 | word[0] << 24
                } else {
                    rising
                }
            }
            Kind::StoreWord => {
                let Some((word, is_stack)) = word_at(cells, b) else { break };
                let (first, second, third, fourth) =
                    (a & 0xFF, a >> 8 & 0xFF, a >> 16 & 0xFF, a >> 24);
                (word[0], word[STRIDE], word[2 * STRIDE], word[3 * STRIDE]) = if is_stack {
                    (fourth, third, second, first)
                } else {
                    (first, second, third, fourth)
                };
                0
            }
            Kind::Add => a.wrapping_add(b),
            Kind::Subtract => a.wrapping_sub(b),
            Kind::Less => (a < b).into(),
            Kind::LessSigned => (a.cast_signed() < b.cast_signed()).into(),
            Kind::Arithmetic => {
                let Some(results) = pass.operation.apply(Operands { a, b, extra: 0 }) else {
                    break;
                };
                results.a
            }
            Kind::Float => {
                let (operation, [first, second, third, fourth]) =
                    passes.floats.as_slice()[pass.argument as usize];
                let operands = [
                    words.value(first),
                    words.value(second),
                    words.value(third),
                    words.value(fourth),
                ];
                let [low, high] = operation.apply(operands);
                (next, left) = (complete(passes, (next, pass), words, low), left - 1);
                words[EXTRA] = high;
                continue;
            }
            Kind::Rare => break,
        };
        (next, left) = (complete(passes, (next, pass), words, result), left - 1);
    }
    (Position { next, left }, false)
}

/// Its cells from the left, and whether that is from its highest byte.
#[inline(always)]
fn word_at(cells: &mut [u32], address: u32) -> Option<(&mut [u32; SPAN], bool)> {
    let is_stack = address < MAP.stack_end;
    let first = index_of(address) - if is_stack { MARGIN } else { 0 };
    let (_, rest) = cells.split_at_mut_checked(first)?;
    Some((rest.first_chunk_mut()?, is_stack))
}
