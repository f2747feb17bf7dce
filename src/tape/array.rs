//! Bytes that are reached by an address worked out at run time.
//!
//! An element is three cells: one of a lane, and a byte of each of two tracks. To reach one, a
//! frame of lane cells with the address in it hops along, further at each [`LEVELS`], and leaves a
//! mark after each hop by which it finds the way back. Each level's marks trail the frame by less
//! than those of the level before, so that no level takes another's marks for its own.

use super::alu::{Alu, Value};
use super::code::Cell;

const STRIDE: isize = 3;

/// The hops, in elements. Those before the last use up the address's low byte.
const LEVELS: [isize; 4] = [1, 8, 64, 256];

/// The frame's places. The bytes to store, or those loaded, follow the ones that steer.
const TRACK: isize = 0;
const BLOCKS: isize = 1;
const PAGES: isize = 2;
const LOW: isize = 3;
const MORE: isize = 4;
const DATA: isize = 5;

#[derive(Clone, Copy)]
pub(crate) struct Array {
    /// The lane cell of element 0.
    first: Cell,
}

impl Array {
    /// An array that takes all of the tape from a cell on.
    pub(crate) fn from(cell: Cell) -> Self {
        Self { first: cell.plus(STRIDE * LEVELS.len() as isize) }
    }

    fn lane(self, element: isize) -> Cell {
        self.first.plus(element * STRIDE)
    }

    fn byte(self, track: isize, element: isize) -> Cell {
        self.lane(element).plus(1 + track)
    }

    /// Gives bytes of the first track their first values, in rising order.
    pub(crate) fn fill(self, alu: &mut Alu, bytes: impl Iterator<Item = (usize, u8)>) {
        for (element, value) in bytes.filter(|&(_, value)| value != 0) {
            let element = element as isize;
            alu.with_scratch(self.lane(element), 0, |alu| {
                alu.assign(self.byte(0, element), Value::Const(value))
            });
        }
    }

    /// The address is three bytes of index, and then the track.
    pub(crate) fn load(self, alu: &mut Alu, address: &[Value], to: &[Option<Cell>]) {
        let data: Vec<isize> = (DATA..).take(to.len()).collect();
        self.visit(alu, address, &[], &data, |alu, track| {
            for &place in &data {
                alu.assign(self.lane(place), Value::Keep(self.byte(track, place - DATA)));
            }
        });
        for (&to, place) in to.iter().zip(data) {
            match to {
                Some(to) => alu.assign(to, Value::Take(self.lane(place))),
                None => alu.ops.release(alu, self.lane(place)),
            }
        }
    }

    pub(crate) fn store(self, alu: &mut Alu, address: &[Value], bytes: &[Value]) {
        self.visit(alu, address, bytes, &[], |alu, track| {
            for index in 0..bytes.len() as isize {
                alu.assign(self.byte(track, index), Value::Take(self.lane(DATA + index)));
            }
        });
    }

    fn visit(
        self,
        alu: &mut Alu,
        address: &[Value],
        bytes: &[Value],
        brings_back: &[isize],
        errand: impl Fn(&mut Alu, isize),
    ) {
        let places = [LOW, PAGES, BLOCKS, TRACK].into_iter().chain(DATA..);
        alu.assign_all(
            places.map(|place| self.lane(place)).zip([address, bytes].concat()).collect(),
        );
        let data_end = DATA + bytes.len() as isize;
        let scratch = self.lane(data_end + brings_back.len() as isize);
        alu.with_scratch(scratch, STRIDE, |alu| {
            self.go_out(alu, data_end);
            let [track, is_first] = [TRACK, MORE].map(|place| self.lane(place));
            alu.raise(is_first);
            alu.when(track, |alu| {
                alu.clear(is_first);
                errand(alu, 1);
            });
            alu.when(is_first, |alu| errand(alu, 0));
            for level in (0..LEVELS.len()).rev() {
                alu.when(self.mark(level), |alu| self.hop(alu, brings_back, -LEVELS[level]));
            }
        });
    }

    fn mark(self, level: usize) -> Cell {
        self.lane(level as isize - LEVELS.len() as isize)
    }

    fn go_out(self, alu: &mut Alu, data_end: isize) {
        let [blocks, pages, low, more] = [BLOCKS, PAGES, LOW, MORE].map(|place| self.lane(place));
        for (level, &length) in LEVELS.iter().enumerate() {
            // Copying leaves old values in the lane, which must not pass for a mark.
            if alu.ops.copies() {
                alu.clear(self.mark(level));
            }
            let hop = |alu: &mut Alu, spent: &[isize]| {
                let cargo: Vec<isize> =
                    (0..data_end).rev().filter(|place| !spent.contains(place)).collect();
                self.hop(alu, &cargo, length);
                alu.raise(self.mark(level));
            };
            match LEVELS.get(level + 1).map(|&next| u8::try_from(next)) {
                // Shifted left, the low byte keeps only the bits below the next level's.
                Some(Ok(next)) => {
                    let lost_bits = 8 - next.ilog2();
                    alu.funnel(more, Value::Const(0), Value::Keep(low), next.ilog2());
                    alu.while_nonzero(more, |alu| {
                        alu.decrease(more, (length as u8) << lost_bits);
                        alu.decrease(low, length as u8);
                        hop(alu, &[]);
                    });
                }
                Some(Err(_)) => alu.while_nonzero(low, |alu| {
                    alu.decrease(low, length as u8);
                    hop(alu, &[MORE]);
                }),
                None => {
                    alu.decrease(blocks, u8::MAX);
                    alu.assign(more, Value::Keep(pages));
                    alu.while_nonzero(blocks, |alu| {
                        alu.when(more, |alu| {
                            alu.decrease(pages, 1);
                            hop(alu, &[MORE, LOW]);
                            alu.assign(more, Value::Keep(pages));
                        });
                        alu.decrease(blocks, 1);
                        alu.assign(more, Value::Keep(blocks));
                    });
                }
            }
        }
    }

    /// Takes the frame's places along, in the order given.
    fn hop(self, alu: &mut Alu, cargo: &[isize], elements: isize) {
        for &place in cargo {
            let (from, to) = (self.lane(place), self.lane(place + elements));
            if alu.ops.copies() { alu.code.copy(from, to) } else { alu.code.transfer(from, to) }
        }
        alu.code.shift_origin(elements * STRIDE);
    }
}
