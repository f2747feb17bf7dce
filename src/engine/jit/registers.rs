//! Which place each register holds.
//!
//! A cell is written through to the tape, so its register is only a cache and can be forgotten at
//! any time. A temporary lives in its register, and is stored only if it is evicted. A pinned
//! place lives in its register for the length of a loop.

use super::encoder::{Argument, Encoder, Reg};
use crate::ir::Place;

const LARGEST_POOL: usize = 16;

#[derive(Clone, Copy, Default)]
struct Content {
    place: Option<Place>,
    is_pinned: bool,
    last_used: u64,
}

#[derive(Clone, Copy)]
pub(super) struct Registers {
    pool: &'static [Reg],
    contents: [Content; LARGEST_POOL],
    clock: u64,
}

impl Registers {
    pub(super) fn new(pool: &'static [Reg]) -> Self {
        Self { pool, contents: Default::default(), clock: 0 }
    }

    /// Leaves registers for three operands and a result.
    pub(super) fn most_pinned(&self) -> usize {
        self.pool.len() - 4
    }

    fn index_of(&self, place: Place) -> Option<usize> {
        self.contents.iter().position(|content| content.place == Some(place))
    }

    fn touch(&mut self, index: usize) -> Reg {
        self.clock += 1;
        self.contents[index].last_used = self.clock;
        self.pool[index]
    }

    pub(super) fn holding(&mut self, place: Place) -> Option<Reg> {
        self.index_of(place).map(|index| self.touch(index))
    }

    pub(super) fn is_pinned(&self, place: Place) -> bool {
        self.index_of(place).is_some_and(|index| self.contents[index].is_pinned)
    }

    /// A register for a place's next value. It is never one that was touched just now.
    pub(super) fn claim(&mut self, place: Place, machine: &mut impl Encoder) -> Reg {
        self.holding(place).unwrap_or_else(|| {
            let cost = |&index: &usize| {
                let content = self.contents[index];
                (content.is_pinned, content.place.is_some(), content.last_used)
            };
            let index = (0..self.pool.len()).min_by_key(cost).expect("the pool is not empty");
            assert!(!self.contents[index].is_pinned, "every register is pinned");
            if let Some(evicted @ Place::Temp(_)) = self.contents[index].place.replace(place) {
                machine.store(evicted, Argument::Reg(self.pool[index]));
            }
            self.touch(index)
        })
    }

    pub(super) fn fetch(&mut self, place: Place, machine: &mut impl Encoder) -> Reg {
        self.holding(place).unwrap_or_else(|| {
            let reg = self.claim(place, machine);
            machine.load(reg, place);
            reg
        })
    }

    pub(super) fn pin(&mut self, place: Place, machine: &mut impl Encoder) {
        self.fetch(place, machine);
        self.contents
            .iter_mut()
            .for_each(|content| content.is_pinned |= content.place == Some(place));
    }

    pub(super) fn unpin_all(&mut self) {
        self.contents.iter_mut().for_each(|content| content.is_pinned = false);
    }

    /// Frees the registers, pinned ones aside, whose places `is_stale` picks.
    pub(super) fn forget(&mut self, is_stale: impl Fn(Place) -> bool) {
        for content in self.contents.iter_mut().filter(|content| !content.is_pinned) {
            content.place.take_if(|place| is_stale(*place));
        }
    }

    pub(super) fn move_pointer(&mut self, cells: i32) {
        self.contents
            .iter_mut()
            .for_each(|content| content.place = content.place.map(|place| place.after_move(cells)));
    }

    /// Keeps what also holds on another path that arrives here.
    pub(super) fn meet(&mut self, other: &Self) {
        for (content, other) in self.contents.iter_mut().zip(&other.contents) {
            content.place.take_if(|place| Some(*place) != other.place);
        }
    }
}
