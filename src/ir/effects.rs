//! What a body reads and writes, so that a pass can step over a block without entering it.

use rustc_hash::{FxHashMap, FxHashSet};

use super::expr::{Exprs, Place};
use super::stmt::{Accesses, Block, Effects, Stmt, Write};

/// A body that touches more places is not described. That keeps deep nests of long bodies linear.
const MOST_PLACES: usize = 192;

impl Effects {
    pub(super) fn of(body: &[Stmt], exprs: &Exprs) -> Self {
        let mut tracker = Tracker::default();
        for stmt in body {
            tracker.pass(stmt, exprs);
            if tracker.reads.len() + tracker.writes.len() > MOST_PLACES {
                tracker.lose_track();
            }
        }
        let mut writes: Vec<(Place, Write)> = tracker.writes.into_iter().collect();
        writes.sort_unstable_by_key(|&(place, _)| place);
        let constants = || {
            writes
                .iter()
                .filter_map(|&(place, write)| Some((place, write.certain_value()?)))
                .collect()
        };
        if tracker.moves {
            Self::Moves(constants())
        } else if tracker.has_lost_track {
            Self::TooLarge(constants())
        } else {
            let mut reads: Vec<Place> = tracker.reads.into_iter().collect();
            reads.sort_unstable();
            Self::Local(Accesses { reads, writes })
        }
    }

    pub(crate) fn local(&self) -> Option<&Accesses> {
        match self {
            Self::Local(accesses) => Some(accesses),
            Self::Moves(_) | Self::TooLarge(_) => None,
        }
    }

    /// The constant that a place is sure to hold after the body.
    pub(crate) fn final_value(&self, place: Place) -> Option<u32> {
        match self {
            Self::Local(accesses) => accesses.write_to(place)?.certain_value(),
            Self::Moves(constants) | Self::TooLarge(constants) => entry(constants, place),
        }
    }
}

fn entry<T: Copy>(sorted: &[(Place, T)], place: Place) -> Option<T> {
    sorted.binary_search_by_key(&place, |&(listed, _)| listed).ok().map(|index| sorted[index].1)
}

impl Accesses {
    pub(crate) fn write_to(&self, place: Place) -> Option<Write> {
        entry(&self.writes, place)
    }
}

impl Write {
    fn certain_value(self) -> Option<u32> {
        self.value.filter(|_| self.is_certain)
    }
}

#[derive(Default)]
struct Tracker {
    moves: bool,
    has_lost_track: bool,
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
        self.has_lost_track = true;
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
            Stmt::Stop(_, cell) => self.read(&[Place::Cell(cell)]),
            Stmt::Read { cell, keeps_at_eof } => {
                if keeps_at_eof {
                    self.read(&[Place::Cell(cell)]);
                }
                self.write(Place::Cell(cell), None);
            }
            Stmt::Move(cells) => {
                self.moves = true;
                self.writes = self
                    .writes
                    .drain()
                    .map(|(place, write)| (place.after_move(cells), write))
                    .collect();
            }
            Stmt::Scan(scan) => {
                self.moves = true;
                self.lose_track();
                self.write(Place::Cell(scan.cell), Some(scan.until));
            }
            Stmt::Block(ref block) => self.pass_block(block),
            Stmt::Bracket(..) => self.lose_track(),
            Stmt::Print(_) | Stmt::Check(_) => {}
        }
    }

    fn pass_block(&mut self, block: &Block) {
        let test = Place::Cell(block.head.test);
        self.read(&[test]);
        match block.effects() {
            Effects::Local(accesses) => self.pass_local(accesses, block.head.entered),
            effects @ (Effects::Moves(constants) | Effects::TooLarge(constants)) => {
                self.moves |= matches!(effects, Effects::Moves(_));
                self.lose_track();
                for &(place, value) in constants.iter().filter(|_| block.head.entered) {
                    self.write(place, Some(value));
                }
            }
        }
        if block.ends_on_zero() {
            self.write(test, Some(0));
        }
    }

    fn pass_local(&mut self, accesses: &Accesses, always_runs: bool) {
        self.read(&accesses.reads);
        for &(place, write) in &accesses.writes {
            if always_runs && write.is_certain {
                self.write(place, write.value);
            } else {
                let before =
                    self.writes.entry(place).or_insert(Write { is_certain: false, ..write });
                before.value = before.value.filter(|&value| Some(value) == write.value);
            }
        }
    }
}
