//! Memory: bytes that are reached by a walk.
//!
//! An element is three cells: one of the lane, and a byte of each of two tracks. The heap's
//! addresses rise along its track and the stack's fall along its own, so both begin at the near end.
//!
//! A frame of lane cells carries the address outwards, further at each of the [`LEVELS`], and leaves
//! a mark after each hop by which it finds the way back. Each level's marks trail the frame by less
//! than those of the level before, so that no level takes another's marks for its own. The way back
//! lowers them all, so a lane that was zero is zero again, and only the bytes at the address change.

use super::dispatch::{close_arm, next_arm, open_chain};
use super::layout::{DISPLACEMENT, LOCALS, MEMORY, SCRATCH, Word, taken};
use super::operation::{Effect, Operation, Trap, Width};
use super::plan::MemoryMap;
use crate::ast::Command;
use crate::tape::{Alu, Cell, Gate, Value};

pub(crate) const MAP: MemoryMap = MemoryMap {
    // This is beyond any offset that a type can give a null pointer.
    lowest_address: 1 << 30,
    track_bytes: 1 << 24,
    first_lane: FIRST_LANE,
    stride: STRIDE,
    frame_elements: SPARE as u32 + 11,
};
pub(crate) const TRACK_BYTES: u32 = MAP.track_bytes;
pub(crate) const STACK_END: u32 = MAP.stack_end();
pub(crate) const HEAP_START: u32 = MAP.heap_start();

const STRIDE: isize = 3;
/// The hops, in elements. Those before the last use up the address's low byte.
const LEVELS: [isize; 5] = [1, 4, 16, 64, 256];
const FIRST_LANE: Cell = MEMORY.plus(STRIDE * LEVELS.len() as isize);

/// The frame's places. The mode is the index of an errand.
const MODE: isize = 0;
const BLOCKS: isize = 1;
const PAGES: isize = 2;
const LOW: isize = 3;
const MORE: isize = 4;
const DATA: isize = 5;
const SPARE: isize = 9;

/// What a routine leaves for the walk, which follows the second dispatch.
pub(super) const WANTED: Cell = LOCALS;
const IS_BYTE: Cell = LOCALS.plus(1);
const IS_NARROW: Cell = LOCALS.plus(2);
const IS_VALID: Cell = LOCALS.plus(3);
const IS_STACK: Cell = LOCALS.plus(4);
const IS_INVALID: Cell = LOCALS.plus(5);

/// For each track, what is stored: nothing, for a load.
const ERRANDS: [Option<Width>; 4] =
    [None, Some(Width::Byte), Some(Width::Half), Some(Width::Whole)];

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
    // The heap's errands are so many fewer.
    let errand = ERRANDS.iter().position(|&errand| errand == stored).unwrap_or(0);
    let mode = alu.dialect().count((ERRANDS.len() + errand) as u32);
    alu.change(lane(MODE), Some(0), mode);
}

/// The body of the loop on [`WANTED`].
pub(super) fn access(alu: &mut Alu) {
    let [a, b] = [Word::A, Word::B].map(Word::cells);
    let zero = Value::Const(0);
    alu.clear(WANTED);
    alu.add(&b.map(Some), &taken(b), &[Value::Take(DISPLACEMENT), zero, zero, zero], false);
    alu.clear(DISPLACEMENT);
    for (start, flags) in
        [(MAP.lowest_address, &[IS_VALID, IS_STACK][..]), (HEAP_START, &[IS_VALID])]
    {
        alu.differ(WANTED, &[Value::Keep(b[3])], &[Value::Const((start >> 24) as u8)]);
        alu.choose(WANTED, Value::Take(WANTED), 0, 1);
        alu.when(WANTED, |alu| flags.iter().for_each(|&flag| alu.raise(flag)));
    }
    alu.choose(IS_INVALID, Value::Keep(IS_VALID), 0, 1);
    alu.raise(WANTED);
    alu.when(IS_STACK, |alu| {
        alu.clear(WANTED);
        for cell in [b[0], b[1], b[2]] {
            alu.bits(cell, Gate::Xor, Value::Take(cell), Value::Const(u8::MAX));
        }
    });
    alu.when(WANTED, |alu| ERRANDS.iter().for_each(|_| alu.count_down(lane(MODE))));
    alu.when(IS_VALID, |alu| {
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
    alu.clear(b[3]);
    (0..WANTED.0 - SCRATCH.0).for_each(|number| alu.release_copy(SCRATCH.plus(number)));
}

fn mark(level: usize) -> Cell {
    lane(level as isize - LEVELS.len() as isize)
}

fn walk(alu: &mut Alu) {
    for level in 0..LEVELS.len() {
        go_out(alu, level);
    }
    let cells = [MODE, MORE].map(lane);
    open_chain(alu, cells, 2 * ERRANDS.len());
    for mode in (0..2 * ERRANDS.len()).rev() {
        alu.count_down(lane(MORE));
        let (is_stack, stored) = (mode >= ERRANDS.len(), ERRANDS[mode % ERRANDS.len()]);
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
        if mode > 0 {
            next_arm(alu, cells);
        }
    }
    for level in (0..LEVELS.len()).rev() {
        alu.when(mark(level), |alu| hop(alu, DATA..SPARE, -LEVELS[level]));
    }
}

fn go_out(alu: &mut Alu, level: usize) {
    let [blocks, pages, low, more] = [BLOCKS, PAGES, LOW, MORE].map(lane);
    let length = LEVELS[level];
    let decrease = |alu: &mut Alu, cell: Cell, amount: u8| {
        alu.decrease(cell, amount);
        (0..3).for_each(|number| alu.release_copy(alu.scratch(number)));
    };
    let hop = |alu: &mut Alu, spent: &[isize]| {
        hop(alu, (0..SPARE).rev().filter(|place| !spent.contains(place)), length);
        alu.raise(mark(level));
    };
    match LEVELS.get(level + 1).map(|&next| u8::try_from(next)) {
        // Shifted left, the low byte keeps only the bits below the next level's.
        Some(Ok(next)) => {
            alu.funnel(more, Value::Const(0), Value::Keep(low), next.ilog2());
            alu.while_nonzero(more, |alu| {
                decrease(alu, more, (length as u8) << (8 - next.ilog2()));
                decrease(alu, low, length as u8);
                hop(alu, &[]);
            });
        }
        Some(Err(_)) => alu.while_nonzero(low, |alu| {
            decrease(alu, low, length as u8);
            hop(alu, &[MORE]);
        }),
        // The low byte's place is free by now, and says that a block of 256 pages is left.
        None => {
            alu.assign(more, Value::Keep(pages));
            alu.raise(low);
            alu.when(low, |alu| {
                alu.when(more, |alu| {
                    decrease(alu, pages, 1);
                    hop(alu, &[MORE, LOW]);
                    alu.assign(more, Value::Keep(pages));
                });
                alu.if_nonzero(Value::Keep(blocks), |alu| {
                    decrease(alu, blocks, 1);
                    alu.raise(more);
                    alu.raise(low);
                });
            });
        }
    }
}

/// Takes the frame's places along, in the order given.
fn hop(alu: &mut Alu, cargo: impl Iterator<Item = isize>, elements: isize) {
    cargo.for_each(|place| alu.carry(lane(place), lane(place + elements)));
    alu.code.shift_origin(elements * STRIDE);
}
