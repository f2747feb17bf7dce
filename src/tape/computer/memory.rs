//! Memory: bytes that are reached by a walk.
//!
//! An element is three cells: one of the lane, and a byte of each of two tracks. The heap's
//! addresses rise along its track and the stack's fall along its own, so both begin at the near end.
//!
//! A frame of lane cells carries the address outwards, further at each of the [`LEVELS`], and leaves
//! a mark after each hop by which it finds the way back. Each level's marks trail the frame by less
//! than those of the level before, so that no level takes another's marks for its own. The way back
//! lowers them all, so a lane that was zero is zero again, and only the bytes at the address change.

use super::arena;
use super::dispatch::{close_arm, next_arm, open_chain};
use super::layout::{DISPLACEMENT, LOCALS, MEMORY, SCRATCH, Word, taken};
use super::operation::{Effect, Operation, Trap, Width};
use super::plan::MemoryMap;
use crate::ast::Command;
use crate::tape::{Alu, Cell, Dialect, Gate, Value};

pub(crate) const MAP: MemoryMap = MemoryMap {
    stack_end: 0x4100_0000,
    track_bytes: REGIONS as u32 * MemoryMap::REGION,
    first_lane: FIRST_LANE,
    stride: STRIDE,
    frame_elements: SPARE as u32 + 11,
};
pub(crate) const TRACK_BYTES: u32 = MAP.track_bytes;
pub(crate) const STACK_END: u32 = MAP.stack_end;
pub(crate) const HEAP_START: u32 = MAP.heap_start();

/// Of each track. A null pointer stays more than twice a track's length below them all.
const REGIONS: u8 = 20;

const STRIDE: isize = 3;
/// The hops, in elements. Those before the last use up the address's low byte.
const LEVELS: [isize; 5] = [1, 4, 16, 64, 256];
const FIRST_LANE: Cell = MEMORY.plus(STRIDE * LEVELS.len() as isize);

/// The frame's places. Each that is carried costs two thousand commands, so the mode has two
/// numbers: the regions that are left to pass in its low bits, and above them the errand.
const MODE: isize = 0;
const BLOCKS: isize = 1;
const PAGES: isize = 2;
const LOW: isize = 3;
const MORE: isize = 4;
const DATA: isize = 5;
const SPARE: isize = 9;
const REGION_BITS: u32 = 5;

/// What a routine leaves for the walk, which follows the second dispatch.
pub(super) const WANTED: Cell = LOCALS;
const IS_BYTE: Cell = LOCALS.plus(1);
const IS_NARROW: Cell = LOCALS.plus(2);
const IS_VALID: Cell = LOCALS.plus(3);
const IS_STACK: Cell = LOCALS.plus(4);
const IS_INVALID: Cell = LOCALS.plus(5);
const ERRAND: Cell = LOCALS.plus(6);
/// The address's region as counted on each track, and how many are yet to be tried.
const HEAP_REGION: Cell = LOCALS.plus(7);
const STACK_REGION: Cell = LOCALS.plus(8);
const TRIES: Cell = LOCALS.plus(9);

/// What is stored: nothing, for a load. An errand is twice an index here, and one more on the stack.
const STORED: [Option<Width>; 4] = [None, Some(Width::Byte), Some(Width::Half), Some(Width::Whole)];
const ERRANDS: usize = 2 * STORED.len();

fn lane(element: isize) -> Cell {
    FIRST_LANE.plus(element * STRIDE)
}

/// The cell of the byte that is so far above the current element's.
fn byte(is_stack: bool, distance: isize) -> Cell {
    if is_stack { lane(-distance).plus(2) } else { lane(distance).plus(1) }
}

/// Does what a failed operation has to, where a program that has its source stops instead.
pub(super) fn trap(alu: &mut Alu, trap: Trap) {
    let counter = Word::COUNTER.cells();
    alu.code.on(counter[0], &[Command::Fail]);
    for (cell, value) in counter.into_iter().zip([trap.code(), 0, 0, 0]) {
        alu.assign(cell, Value::Const(value));
    }
    if trap.clears_results() {
        [Word::A, Word::EXTRA]
            .map(Word::cells)
            .as_flattened()
            .iter()
            .for_each(|&cell| alu.clear(cell));
    }
}

/// The part of an access that depends on its kind.
pub(super) fn request(alu: &mut Alu, operation: Operation) {
    let (stored, width) = match operation.effect() {
        Effect::Store(width) => (Some(width), width),
        Effect::Load(width) => (None, width),
        _ => unreachable!("{operation:?} is no access"),
    };
    let a = Word::A.cells();
    a[stored.map_or(0, Width::bytes)..].iter().for_each(|&cell| alu.clear(cell));
    alu.raise(WANTED);
    for (flag, narrowest_without) in [(IS_BYTE, Width::Half), (IS_NARROW, Width::Whole)] {
        if stored.is_none() && width < narrowest_without {
            alu.raise(flag);
        }
    }
    let kind = STORED.iter().position(|&kind| kind == stored).unwrap_or(0);
    alu.change(ERRAND, Some(0), 2 * kind as u8);
    if operation.is_in_arena() {
        arena::request(alu, width);
    }
}

fn increase(alu: &mut Alu, cell: Cell) {
    alu.add(&[Some(cell)], &[Value::Take(cell)], &[Value::Const(1)], false);
}

/// Gives a zero cell another's value, shifted left. Counting code needs a third, which is zero.
fn shift_into(alu: &mut Alu, to: Cell, from: Value, bits: u32, via: Cell) {
    match alu.dialect() {
        Dialect::Counting => alu.with_scratch(via, 0, |alu| alu.accumulate(to, from, 1 << bits)),
        Dialect::Bitwise if bits == 0 => alu.assign(to, from),
        Dialect::Bitwise => alu.funnel(to, Value::Const(0), from, 8 - bits),
    }
}

/// Tries the regions of both tracks from the nearest, and leaves the number of the one that it
/// finds in the mode.
fn find_region(alu: &mut Alu, highest_byte: Cell) {
    let gap = (STACK_END / MemoryMap::REGION) as u8;
    alu.carry(highest_byte, HEAP_REGION);
    alu.decrease(HEAP_REGION, gap);
    alu.add(&[Some(STACK_REGION)], &[Value::Take(STACK_REGION)], &[Value::Keep(HEAP_REGION)], true);
    alu.with_scratch(ERRAND.plus(4), 0, |alu| alu.change(TRIES, Some(0), REGIONS));
    alu.while_nonzero(TRIES, |alu| {
        alu.decrease(TRIES, 1);
        for (region, flags) in
            [(STACK_REGION, &[IS_VALID, IS_STACK][..]), (HEAP_REGION, &[IS_VALID])]
        {
            alu.decrease(region, 1);
            shift_into(alu, IS_INVALID, Value::Keep(region), 0, WANTED);
            alu.raise(WANTED);
            alu.when(IS_INVALID, |alu| alu.clear(WANTED));
            alu.when(WANTED, |alu| {
                flags.iter().for_each(|&flag| alu.raise(flag));
                alu.clear(TRIES);
            });
        }
        increase(alu, lane(MODE));
    });
    alu.decrease(lane(MODE), 1);
    [HEAP_REGION, STACK_REGION].into_iter().for_each(|cell| alu.clear(cell));
}

/// The body of the loop on [`WANTED`].
pub(super) fn access(alu: &mut Alu) {
    let [a, b] = [Word::A, Word::B].map(Word::cells);
    let zero = Value::Const(0);
    alu.clear(WANTED);
    alu.add(&b.map(Some), &taken(b), &[Value::Take(DISPLACEMENT), zero, zero, zero], false);
    alu.clear(DISPLACEMENT);
    find_region(alu, b[3]);
    alu.when(IS_STACK, |alu| {
        increase(alu, ERRAND);
        for cell in [b[0], b[1], b[2]] {
            alu.bits(cell, Gate::Xor, Value::Take(cell), Value::Const(u8::MAX));
        }
    });
    shift_into(alu, HEAP_REGION, Value::Take(ERRAND), REGION_BITS, TRIES);
    alu.add(&[Some(lane(MODE))], &[Value::Take(lane(MODE))], &[Value::Take(HEAP_REGION)], false);
    [ERRAND, HEAP_REGION].into_iter().for_each(|cell| alu.release_copy(cell));
    alu.raise(IS_INVALID);
    alu.when(IS_VALID, |alu| {
        alu.clear(IS_INVALID);
        let places = [LOW, PAGES, BLOCKS, DATA, DATA + 1, DATA + 2, DATA + 3];
        for (place, cell) in places.into_iter().zip(b[..3].iter().chain(&a)) {
            alu.carry(*cell, lane(place));
        }
        alu.with_scratch(lane(SPARE), STRIDE, walk);
        (DATA..).zip(a).for_each(|(place, cell)| alu.carry(lane(place), cell));
    });
    alu.when(IS_INVALID, |alu| {
        trap(alu, Trap::Pointer);
        b[..3].iter().chain([&lane(MODE)]).for_each(|&cell| alu.clear(cell));
    });
    alu.when(IS_BYTE, |alu| alu.clear(a[1]));
    alu.when(IS_NARROW, |alu| a[2..].iter().for_each(|&cell| alu.clear(cell)));
    (0..WANTED.0 - SCRATCH.0).for_each(|number| alu.release_copy(SCRATCH.plus(number)));
}

fn mark(level: usize) -> Cell {
    lane(level as isize - LEVELS.len() as isize)
}

fn walk(alu: &mut Alu) {
    for level in 0..LEVELS.len() {
        go_out(alu, level);
    }
    let cells = [LOW, MORE].map(lane);
    alu.while_nonzero(lane(MODE), |alu| {
        alu.decrease_tidily(lane(MODE), 1 << REGION_BITS);
        alu.count_up(lane(LOW));
    });
    open_chain(alu, cells, ERRANDS);
    for errand in (0..ERRANDS).rev() {
        alu.count_down(lane(MORE));
        let (is_stack, stored) = (errand % 2 == 1, STORED[errand / 2]);
        for place in 0..stored.map_or(4, Width::bytes) as isize {
            let (held, cell) = (lane(DATA + place), byte(is_stack, place));
            if stored.is_some() {
                alu.assign(cell, Value::Take(held));
                alu.release_copy(held);
            } else {
                alu.with_scratch(lane(MORE), 0, |alu| alu.assign(held, Value::Keep(cell)));
            }
        }
        close_arm(alu, lane(MORE));
        if errand > 0 {
            next_arm(alu, cells);
        }
    }
    for level in (0..LEVELS.len()).rev() {
        alu.when(mark(level), |alu| hop(alu, DATA..SPARE, -LEVELS[level]));
    }
}

fn go_out(alu: &mut Alu, level: usize) {
    let [mode, blocks, pages, low, more] = [MODE, BLOCKS, PAGES, LOW, MORE].map(lane);
    let length = LEVELS[level];
    let hop = |alu: &mut Alu, spent: &[isize]| {
        hop(alu, (0..SPARE).rev().filter(|place| !spent.contains(place)), length);
        alu.raise(mark(level));
    };
    match LEVELS.get(level + 1).map(|&next| u8::try_from(next)) {
        // Shifted left, the low byte keeps only the bits below the next level's.
        Some(Ok(next)) => {
            shift_into(alu, more, Value::Keep(low), 8 - next.ilog2(), lane(SPARE));
            alu.while_nonzero(more, |alu| {
                alu.decrease_tidily(more, (length as u8) << (8 - next.ilog2()));
                alu.decrease_tidily(low, length as u8);
                hop(alu, &[]);
            });
        }
        Some(Err(_)) => alu.while_nonzero(low, |alu| {
            alu.decrease_tidily(low, length as u8);
            hop(alu, &[MORE]);
        }),
        // The low byte's place is free by now, and says that a block of 256 pages is left.
        None => {
            let goes_on = alu.scratch(3);
            shift_into(alu, more, Value::Keep(pages), 0, low);
            alu.raise(low);
            alu.when(low, |alu| {
                alu.when(more, |alu| {
                    alu.decrease_tidily(pages, 1);
                    hop(alu, &[MORE, LOW]);
                    shift_into(alu, more, Value::Keep(pages), 0, low);
                });
                shift_into(alu, more, Value::Keep(blocks), 0, low);
                shift_into(alu, low, Value::Keep(mode), 8 - REGION_BITS, lane(SPARE));
                alu.when(more, |alu| {
                    alu.clear(low);
                    alu.raise(goes_on);
                });
                // With no block left, a region gives 256 more.
                alu.when(low, |alu| {
                    alu.decrease_tidily(mode, 1);
                    alu.raise(goes_on);
                });
                alu.when(goes_on, |alu| {
                    alu.decrease_tidily(blocks, 1);
                    alu.raise(more);
                    alu.raise(low);
                });
            });
        }
    }
}

/// Takes the frame's places along, in the order given.
fn hop(alu: &mut Alu, cargo: impl Iterator<Item = isize>, elements: isize) {
    let moves: Vec<_> = cargo.map(|place| (lane(place), lane(place + elements))).collect();
    alu.carry_away(&moves);
    alu.code.shift_origin(elements * STRIDE);
}
