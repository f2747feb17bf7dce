//! What a body reads and writes, so that a pass can step over a block without entering it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Block, Exprs, Place, Stmt};

/// A body that touches more places is opaque. That keeps deep nests of long bodies linear.
const MOST_PLACES: usize = 192;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Write {
    /// The only value that the place can have been given.
    pub value: Option<u32>,
    /// Whether every path writes the place.
    pub is_certain: bool,
}

#[derive(Debug, Default)]
pub(crate) struct Effects {
    /// The body moves the pointer, or is too large to describe. Then `reads` is empty, and
    /// `writes` lists only constants that are certain at its end.
    pub is_opaque: bool,
    /// Places that may be read before they are written, in order.
    pub reads: Vec<Place>,
    /// In order of place.
    pub writes: Vec<(Place, Write)>,
}

impl Effects {
    pub(crate) fn of(body: &[Stmt], exprs: &Exprs) -> Self {
        let mut tracker = Tracker::default();
        for stmt in body {
            tracker.pass(stmt, exprs);
            if tracker.reads.len() + tracker.writes.len() > MOST_PLACES {
                tracker.lose_track();
            }
        }
        let Tracker { is_opaque, reads, writes } = tracker;
        let mut reads: Vec<Place> = reads.into_iter().filter(|_| !is_opaque).collect();
        let mut writes: Vec<(Place, Write)> = writes
            .into_iter()
            .filter(|(_, write)| !is_opaque || (write.is_certain && write.value.is_some()))
            .collect();
        reads.sort_unstable();
        writes.sort_unstable_by_key(|&(place, _)| place);
        Self { is_opaque, reads, writes }
    }

    pub(crate) fn write_to(&self, place: Place) -> Option<Write> {
        self.writes
            .binary_search_by_key(&place, |&(written, _)| written)
            .ok()
            .map(|index| self.writes[index].1)
    }

    /// The constant that a place is sure to hold after the body.
    pub(crate) fn final_value(&self, place: Place) -> Option<u32> {
        self.write_to(place).filter(|write| write.is_certain)?.value
    }
}

impl Block {
    /// Whether the tested cell is zero afterwards, whether or not the body ran.
    pub(crate) fn ends_on_zero(&self) -> bool {
        self.repeats || self.effects.final_value(Place::Cell(self.test)) == Some(0)
    }
}

#[derive(Default)]
struct Tracker {
    is_opaque: bool,
    reads: FxHashSet<Place>,
    writes: FxHashMap<Place, Write>,
}

impl Tracker {
    fn read(&mut self, places: &[Place]) {
        let is_exposed =
            |place: &&Place| !self.writes.get(place).is_some_and(|write| write.is_certain);
        self.reads.extend(places.iter().filter(is_exposed));
    }

    fn write(&mut self, place: Place, value: Option<u32>) {
        self.writes.insert(place, Write { value, is_certain: true });
    }

    fn lose_track(&mut self) {
        self.is_opaque = true;
        self.reads.clear();
        self.writes.clear();
    }

    fn pass(&mut self, stmt: &Stmt, exprs: &Exprs) {
        match *stmt {
            Stmt::Assign(ref stores) => {
                stores.iter().for_each(|&(_, value)| self.read(exprs.reads(value)));
                stores
                    .iter()
                    .for_each(|&(place, value)| self.write(place, exprs.as_constant(value)));
            }
            Stmt::Write(value) => self.read(exprs.reads(value)),
            Stmt::Read { cell, keeps_at_eof } => {
                if keeps_at_eof {
                    self.read(&[Place::Cell(cell)]);
                }
                self.write(Place::Cell(cell), None);
            }
            Stmt::Move(cells) => {
                self.is_opaque = true;
                self.writes = self
                    .writes
                    .drain()
                    .map(|(place, write)| (place.after_move(cells), write))
                    .collect();
            }
            Stmt::Scan(scan) => {
                self.lose_track();
                self.write(Place::Cell(scan.cell), Some(scan.until));
            }
            Stmt::Block(ref block) => self.pass_block(block),
            Stmt::When(test, ref body) => {
                let effects = Effects::of(body, exprs);
                self.read(exprs.reads(test));
                self.pass_body(&effects, false);
            }
            Stmt::Print(_) | Stmt::Check(_) | Stmt::Fail(_) => {}
        }
    }

    fn pass_block(&mut self, block: &Block) {
        let test = Place::Cell(block.test);
        self.read(&[test]);
        self.pass_body(&block.effects, block.entered);
        if block.ends_on_zero() {
            self.write(test, Some(0));
        }
    }

    fn pass_body(&mut self, effects: &Effects, always_runs: bool) {
        self.read(&effects.reads);
        if effects.is_opaque {
            self.lose_track();
        }
        for &(place, write) in &effects.writes {
            if always_runs && write.is_certain {
                self.write(place, write.value);
            } else if !effects.is_opaque {
                let before =
                    self.writes.entry(place).or_insert(Write { is_certain: false, ..write });
                before.value = before.value.filter(|&value| Some(value) == write.value);
            }
        }
    }
}
