//! The commands that give memory its first values.
//!
//! They go out along the heap's track once and come back once. On the way out they raise the lane
//! beside each byte, so that a loop can do the way back. In Brainfuck a byte is written as three
//! small digits, one in each cell of its element, and that loop puts them together. A long gap is
//! crossed by counted hops.

use std::collections::TryReserveError;
use std::ops::Range;
use std::sync::LazyLock;

use super::plan::MemoryMap;
use crate::ast::Command;
use crate::base::bytes::values_in;
use crate::base::limits::MemoryWatch;
use crate::tape::{Alu, Cell, Dialect};

/// A byte is `heap + LANE_WEIGHT * (lane - 1) + STACK_WEIGHT * stack`. With these the digits of a
/// random one take five commands, and no other pair is more than a tenth of a command better.
const LANE_WEIGHT: isize = 5;
const STACK_WEIGHT: isize = 36;

/// For fewer bytes the loop costs more than it saves.
const FEWEST_PACKED: usize = 4;

/// So many zeros in a row cost about as much as the loops that hop over them.
const SHORTEST_GAP: usize = 160;

/// A hop's counters and scratch cells, and the mark behind it, take fewer elements than this.
const SHORTEST_HOP: usize = 8;

/// For each byte, its digits for the lane, the heap and the stack. The lane's is never zero.
static DIGITS: LazyLock<[[isize; 3]; 256]> = LazyLock::new(|| {
    const LARGEST: isize = 6;
    let cost = |digits: [isize; 3]| digits.map(isize::abs).iter().sum::<isize>();
    let mut best = [[LARGEST + 1; 3]; 256];
    for lane in (-LARGEST..=LARGEST).filter(|&lane| lane != 0) {
        for heap in -LARGEST..=LARGEST {
            for stack in -LARGEST..=LARGEST {
                let byte = (heap + LANE_WEIGHT * (lane - 1) + STACK_WEIGHT * stack) as u8;
                let (old, new) = (&mut best[usize::from(byte)], [lane, heap, stack]);
                if cost(new) < cost(*old) {
                    *old = new;
                }
            }
        }
    }
    best
});

/// What the way back has to pass.
enum Leg {
    Packed(Range<usize>),
    Hops { from: usize, length: usize, count: usize },
}

struct Writer<'a> {
    alu: &'a mut Alu,
    memory: MemoryMap,
    watch: &'a mut MemoryWatch,
}

/// The data begins at the heap's start. The lane is zero before and after.
pub(super) fn write(
    alu: &mut Alu,
    memory: MemoryMap,
    data: &[u8],
    watch: &mut MemoryWatch,
) -> Result<(), TryReserveError> {
    let commands_a_byte = if alu.dialect() == Dialect::Counting { 9 } else { 16 };
    alu.code.reserve(commands_a_byte * values_in(data).count())?;
    let mut writer = Writer { alu, memory, watch };
    let (mut legs, mut end) = (Vec::new(), 0);
    for stretch in stretches(data) {
        // A lane cell stays zero on each side of the hops, where a loop of the way back ends.
        if stretch.start - end >= SHORTEST_GAP {
            writer.hop_over(end + 1..stretch.start - 1, &mut legs);
        }
        end = stretch.end;
        if data[stretch.clone()].iter().filter(|&&byte| byte != 0).nth(FEWEST_PACKED - 1).is_some()
        {
            writer.pack(data, stretch.clone())?;
            legs.push(Leg::Packed(stretch));
        } else {
            stretch.for_each(|element| writer.fill(element, data[element]));
        }
    }
    for leg in legs.into_iter().rev() {
        match leg {
            Leg::Packed(stretch) => writer.unpack(stretch),
            Leg::Hops { from, length, count } => writer.hop_back(from, length, count),
        }
    }
    Ok(())
}

/// Each begins and ends with a byte that is not zero.
fn stretches(data: &[u8]) -> impl Iterator<Item = Range<usize>> {
    let mut values = values_in(data).map(|(element, _)| element).peekable();
    std::iter::from_fn(move || {
        let start = values.next()?;
        let mut end = start + 1;
        while let Some(next) = values.next_if(|next| next - end < SHORTEST_GAP) {
            end = next + 1;
        }
        Some(start..end)
    })
}

impl Writer<'_> {
    fn lane(&self, element: usize) -> Cell {
        self.memory.lane_of(self.memory.heap_start() + element as u32)
    }

    fn fill(&mut self, element: usize, byte: u8) {
        let lane = self.lane(element);
        self.alu.with_scratch(lane, 0, |alu| alu.change(lane.plus(1), Some(0), byte));
    }

    fn pack(&mut self, data: &[u8], stretch: Range<usize>) -> Result<(), TryReserveError> {
        for element in stretch {
            let (lane, byte) = (self.lane(element), data[element]);
            if self.alu.dialect() == Dialect::Bitwise {
                self.alu.raise(lane);
                self.fill(element, byte);
            } else {
                for (cell, digit) in (0..).zip(DIGITS[usize::from(byte)]) {
                    self.alu.code.add(lane.plus(cell), digit);
                }
            }
            self.watch.has_taken(self.alu.code.len())?;
        }
        Ok(())
    }

    fn unpack(&mut self, stretch: Range<usize>) {
        let lane = self.lane(stretch.end - 1);
        self.walk_back(lane, 1, stretch.len(), |alu| {
            if alu.dialect() == Dialect::Bitwise {
                return alu.clear(lane);
            }
            alu.code.add(lane, -1);
            for (digit, weight) in [(lane.plus(2), STACK_WEIGHT), (lane, LANE_WEIGHT)] {
                alu.code.repeat(digit, |code| code.add(lane.plus(1), weight));
            }
        });
    }

    /// A loop that makes so many passes, each on a mark that lies so many elements further left.
    fn walk_back(&mut self, mark: Cell, length: usize, passes: usize, body: impl FnOnce(&mut Alu)) {
        let cells = length as isize * self.memory.stride;
        self.alu.code.on(mark, &[Command::Open]);
        body(self.alu);
        self.alu.code.on(mark.plus(-cells), &[Command::Close]);
        self.alu.code.shift_origin(cells * (passes as isize - 1));
    }

    /// What the long hops leave of the gap, shorter ones cross.
    fn hop_over(&mut self, mut gap: Range<usize>, legs: &mut Vec<Leg>) {
        while gap.len() + 2 >= SHORTEST_GAP {
            let length = gap.len().div_ceil(254 * 255).max(SHORTEST_HOP);
            let count = gap.len() / length;
            self.hop_out(gap.start, length, count);
            legs.push(Leg::Hops { from: gap.start, length, count });
            gap.start += length * count + 1;
        }
    }

    /// Each hop leaves a mark on the element before the one that it has reached.
    fn hop_out(&mut self, from: usize, length: usize, count: usize) {
        let stride = self.memory.stride;
        let first = self.lane(from);
        let [mark, hops, rounds, scratch] = [-1, 0, 1, 2].map(|place| first.plus(place * stride));
        let cells = length as isize * stride;
        let alu = &mut *self.alu;
        alu.with_scratch(scratch, 0, |alu| {
            alu.change(hops, Some(0), (count % 255) as u8);
            alu.change(rounds, Some(0), (count / 255 + 1) as u8);
        });
        alu.with_scratch(scratch, stride, |alu| {
            alu.while_nonzero(rounds, |alu| {
                alu.decrease_tidily(rounds, 1);
                alu.while_nonzero(hops, |alu| {
                    alu.decrease_tidily(hops, 1);
                    alu.carry_away(&[rounds, hops].map(|cell| (cell, cell.plus(cells))));
                    alu.code.shift_origin(cells);
                    alu.raise(mark);
                });
                alu.change(hops, Some(0), u8::MAX);
            });
        });
        alu.clear(hops);
        alu.code.shift_origin(-cells * count as isize);
    }

    fn hop_back(&mut self, from: usize, length: usize, count: usize) {
        let mark = self.lane(from + length * count - 1);
        self.walk_back(mark, length, count, |alu| alu.clear(mark));
    }
}
