//! Removes stores that nothing reads, above all the scratch values of KaoLang's adders.
//!
//! Between two moves of the pointer this is ordinary liveness, worked out backwards. Across a
//! move, cells lose their names but keep their [`Lanes`]: if every move is a multiple of five, a
//! cell in lane 3 stays in lane 3. A lane that is always written before it is read carries
//! nothing across a move, and one that feeds only itself need not be written at all.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Tree;
use super::spacing::Lanes;
use crate::ir::{Block, Exprs, Place, Scan, Stmt};

pub(super) fn remove(mut tree: Tree) -> Tree {
    let lanes = Lanes::of(&tree.body);
    let observed = observed_lanes(&tree.body, lanes, &tree.exprs);
    let mut sweeper =
        Sweeper { exprs: &tree.exprs, lanes, observed, carried: FxHashSet::default() };
    sweeper.find_carried_lanes(&tree.body);
    tree.body = sweeper.sweep(tree.body, Liveness { listed: FxHashMap::default(), at_end: true });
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
                Stmt::Bracket(_, cell) | Stmt::Stop(_, cell) => wanted.push(Place::Cell(cell)),
                Stmt::Scan(scan) => wanted.push(Place::Cell(scan.cell)),
                Stmt::Block(ref block) => {
                    wanted.push(Place::Cell(block.head.test));
                    bodies.push(block.body());
                }
                Stmt::Read { .. } | Stmt::Move(_) | Stmt::Print(_) | Stmt::Check(_) => {}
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
    /// Notes the lane of every read that could see a value from before the last move, or the last
    /// block that is not local.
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
                Stmt::Stop(_, cell) => self.note_reads(&[Place::Cell(cell)], &written),
                Stmt::Write(value) => self.note_reads(self.exprs.reads(value), &written),
                Stmt::Read { cell, keeps_at_eof: true } => {
                    self.note_reads(&[Place::Cell(cell)], &written)
                }
                Stmt::Read { cell, .. } => _ = written.insert(Place::Cell(cell)),
                Stmt::Move(_) => written = FxHashSet::default(),
                Stmt::Scan(Scan { cell, .. }) | Stmt::Bracket(_, cell) => {
                    written = FxHashSet::default();
                    self.note_reads(&[Place::Cell(cell)], &written);
                }
                Stmt::Block(ref block) => {
                    if let Some(accesses) = block.effects().local() {
                        self.note_reads(&accesses.reads, &written);
                    } else {
                        written = FxHashSet::default();
                        self.find_carried_lanes(block.body());
                    }
                    self.note_reads(&[Place::Cell(block.head.test)], &written);
                }
                Stmt::Print(_) | Stmt::Check(_) => {}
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

    fn sweep(&self, body: Vec<Stmt>, mut live: Liveness) -> Vec<Stmt> {
        let mut kept: Vec<Stmt> = body
            .into_iter()
            .rev()
            .filter_map(|stmt| self.sweep_statement(stmt, &mut live))
            .collect();
        kept.reverse();
        kept
    }

    fn sweep_statement(&self, mut stmt: Stmt, live: &mut Liveness) -> Option<Stmt> {
        match stmt {
            Stmt::Assign(ref mut stores) => {
                stores.retain(|&(place, _)| {
                    self.observed.contains(&self.lanes.lane(place)) && self.is_live(place, live)
                });
                live.listed.extend(stores.iter().map(|&(place, _)| (place, false)));
                stores.iter().for_each(|&(_, value)| live.read(self.exprs.reads(value)));
                stores.first()?;
            }
            Stmt::Stop(_, cell) => live.read(&[Place::Cell(cell)]),
            Stmt::Write(value) => live.read(self.exprs.reads(value)),
            Stmt::Read { cell, keeps_at_eof } => {
                _ = live.listed.insert(Place::Cell(cell), keeps_at_eof)
            }
            Stmt::Move(_) | Stmt::Scan(_) | Stmt::Bracket(..) => *live = Liveness::default(),
            Stmt::Block(block) => {
                let block = self.sweep_block(*block, live);
                return (block.head.repeats || !block.body().is_empty())
                    .then_some(Stmt::Block(block));
            }
            Stmt::Print(_) | Stmt::Check(_) => {}
        }
        Some(stmt)
    }

    fn sweep_block(&self, block: Block, live: &mut Liveness) -> Box<Block> {
        let (head, test) = (block.head, Place::Cell(block.head.test));
        let mut at_body_end = Liveness::default();
        if let Some(accesses) = block.effects().local() {
            for &(place, _) in &accesses.writes {
                let next_pass_reads =
                    head.repeats && (place == test || accesses.reads.binary_search(&place).is_ok());
                at_body_end.listed.insert(place, next_pass_reads || self.is_live(place, live));
            }
        } else {
            *live = Liveness::default();
        }
        let block = Block::new(head, self.sweep(block.into_body(), at_body_end), self.exprs);
        match block.effects().local() {
            Some(accesses) => {
                let overwritten =
                    accesses.writes.iter().filter(|(_, write)| head.entered && write.is_certain);
                live.listed.extend(overwritten.map(|&(place, _)| (place, false)));
                live.read(&accesses.reads);
            }
            None => *live = Liveness::default(),
        }
        live.read(&[test]);
        block
    }
}
