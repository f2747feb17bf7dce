//! Removes stores that nothing reads, above all the scratch values of KaoLang's adders.
//!
//! Between two moves of the pointer this is ordinary liveness, worked out backwards. Across a
//! move, cells lose their names but keep their [`Lanes`]: if every move is a multiple of five, a
//! cell in lane 3 stays in lane 3. A lane that is always written before it is read carries
//! nothing across a move, and one that feeds only itself need not be written at all.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Tree;
use super::spacing::Lanes;
use crate::ir::{Block, Exprs, Place, Stmt};

pub(super) fn remove(mut tree: Tree) -> Tree {
    let lanes = Lanes::of(&tree.body);
    let observed = observed_lanes(&tree.body, lanes, &tree.exprs);
    let mut sweeper =
        Sweeper { exprs: &tree.exprs, lanes, observed, carried: FxHashSet::default() };
    sweeper.find_carried_lanes(&tree.body);
    sweeper.sweep(&mut tree.body, Liveness { listed: FxHashMap::default(), at_end: true });
    tree
}

/// The lanes that tests and output depend on, directly or through others.
fn observed_lanes(body: &[Stmt], lanes: Lanes, exprs: &Exprs) -> FxHashSet<Place> {
    let mut sources: FxHashMap<Place, FxHashSet<Place>> = FxHashMap::default();
    let (mut bodies, mut wanted) = (vec![body], Vec::new());
    while let Some(body) = bodies.pop() {
        for stmt in body {
            match *stmt {
                Stmt::Assign(ref stores) => {
                    for &(place, value) in
                        stores.iter().filter(|&&(_, value)| !exprs.reads(value).is_empty())
                    {
                        sources
                            .entry(lanes.lane(place))
                            .or_default()
                            .extend(exprs.reads(value).iter().map(|&read| lanes.lane(read)));
                    }
                }
                Stmt::Write(value) => wanted.extend(exprs.reads(value)),
                Stmt::Scan(scan) => wanted.push(Place::Cell(scan.cell)),
                Stmt::Block(ref block) => {
                    wanted.push(Place::Cell(block.test));
                    bodies.push(&block.body);
                }
                Stmt::When(..) => unreachable!("shortcuts come last"),
                Stmt::Read { .. }
                | Stmt::Move(_)
                | Stmt::Print(_)
                | Stmt::Check(_)
                | Stmt::Fail(_) => {}
            }
        }
    }
    let mut observed = FxHashSet::default();
    while let Some(lane) = wanted.pop().map(|place| lanes.lane(place)) {
        observed.insert(lane);
        wanted.extend(sources.remove(&lane).unwrap_or_default());
    }
    observed
}

/// Which places may yet be read.
#[derive(Default)]
struct Liveness {
    listed: FxHashMap<Place, bool>,
    /// An unlisted place is dead at the end of the program, and elsewhere live if its lane is carried.
    at_end: bool,
}

impl Liveness {
    fn read(&mut self, places: &[Place]) {
        self.listed.extend(places.iter().map(|&place| (place, true)));
    }
}

struct Sweeper<'a> {
    exprs: &'a Exprs,
    lanes: Lanes,
    observed: FxHashSet<Place>,
    carried: FxHashSet<Place>,
}

impl Sweeper<'_> {
    /// Notes the lane of every read that could see a value from before the last move or opaque block.
    fn find_carried_lanes(&mut self, body: &[Stmt]) {
        let mut written = FxHashSet::default();
        for stmt in body {
            match *stmt {
                Stmt::Assign(ref stores) => {
                    stores
                        .iter()
                        .for_each(|&(_, value)| self.note_reads(self.exprs.reads(value), &written));
                    written.extend(stores.iter().map(|&(place, _)| place));
                }
                Stmt::Write(value) => self.note_reads(self.exprs.reads(value), &written),
                Stmt::Read { cell, keeps_at_eof: true } => {
                    self.note_reads(&[Place::Cell(cell)], &written)
                }
                Stmt::Read { cell, .. } => _ = written.insert(Place::Cell(cell)),
                Stmt::Move(_) => written = FxHashSet::default(),
                Stmt::Scan(scan) => {
                    written = FxHashSet::default();
                    self.note_reads(&[Place::Cell(scan.cell)], &written);
                }
                Stmt::Block(ref block) => {
                    if block.effects.is_opaque {
                        written = FxHashSet::default();
                        self.find_carried_lanes(&block.body);
                    }
                    self.note_reads(&[Place::Cell(block.test)], &written);
                    self.note_reads(&block.effects.reads, &written);
                }
                Stmt::When(..) => unreachable!("shortcuts come last"),
                Stmt::Print(_) | Stmt::Check(_) | Stmt::Fail(_) => {}
            }
        }
    }

    fn note_reads(&mut self, places: &[Place], written: &FxHashSet<Place>) {
        self.carried.extend(
            places
                .iter()
                .filter(|place| !written.contains(place))
                .map(|&place| self.lanes.lane(place)),
        );
    }

    fn is_live(&self, place: Place, live: &Liveness) -> bool {
        live.listed
            .get(&place)
            .copied()
            .unwrap_or_else(|| !live.at_end && self.carried.contains(&self.lanes.lane(place)))
    }

    fn sweep(&self, body: &mut Vec<Stmt>, mut live: Liveness) {
        for stmt in body.iter_mut().rev() {
            match stmt {
                Stmt::Assign(stores) => {
                    stores.retain(|&(place, _)| {
                        self.observed.contains(&self.lanes.lane(place))
                            && self.is_live(place, &live)
                    });
                    live.listed.extend(stores.iter().map(|&(place, _)| (place, false)));
                    stores.iter().for_each(|&(_, value)| live.read(self.exprs.reads(value)));
                }
                Stmt::Write(value) => live.read(self.exprs.reads(*value)),
                Stmt::Read { cell, keeps_at_eof } => {
                    _ = live.listed.insert(Place::Cell(*cell), *keeps_at_eof)
                }
                Stmt::Move(_) | Stmt::Scan(_) => live = Liveness::default(),
                Stmt::Block(block) => self.sweep_block(block, &mut live),
                Stmt::When(..) => unreachable!("shortcuts come last"),
                Stmt::Print(_) | Stmt::Check(_) | Stmt::Fail(_) => {}
            }
        }
        body.retain(|stmt| match stmt {
            Stmt::Assign(stores) => !stores.is_empty(),
            Stmt::Block(block) => block.repeats || !block.body.is_empty(),
            _ => true,
        });
    }

    fn sweep_block(&self, block: &mut Block, live: &mut Liveness) {
        let test = Place::Cell(block.test);
        let was_opaque = block.effects.is_opaque;
        let mut at_body_end = Liveness::default();
        if !was_opaque {
            for &(place, _) in &block.effects.writes {
                let next_pass_reads = block.repeats
                    && (place == test || block.effects.reads.binary_search(&place).is_ok());
                at_body_end.listed.insert(place, next_pass_reads || self.is_live(place, live));
            }
        }
        let mut body = std::mem::take(&mut block.body);
        self.sweep(&mut body, at_body_end);
        *block = block.with_body(body, self.exprs);
        if was_opaque {
            *live = Liveness::default();
        } else if block.entered {
            live.listed.extend(
                block
                    .effects
                    .writes
                    .iter()
                    .filter(|(_, write)| write.is_certain)
                    .map(|&(place, _)| (place, false)),
            );
        }
        live.read(&block.effects.reads);
        live.read(&[test]);
    }
}
