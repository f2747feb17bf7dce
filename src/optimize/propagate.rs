//! The main pass: runs the program forwards on symbols and constants.
//!
//! ```text
//! read [0]                                   read [0]
//! [1] = [1] + 3                              [0], [1] = 0, 2 * [0] + 3
//! while [0] {                          =>    write [1]
//!   [0], [1] = [0] - 3, [1] + 6
//! }
//! write [1]
//! ```
//!
//! Assignments are merged until something has to see them. Each block is simplified from the
//! inside out with the constants that hold at its start, and is then dropped, turned into a
//! branch or a scan, or replaced by its effect, which merges with the assignments round it. So a
//! nest of loops folds up one level after another.

use rustc_hash::FxHashMap;

use super::adder::Adders;
use super::pending::{self, Pending};
use super::{Goal, Tree};
use super::{branchless, counted};
use crate::ir::{Block, Bracket, Effects, Expr, Exprs, Head, Node, Place, Scan, Stmt, Stores};

/// How many passes of a loop on constants are worked out here.
const MOST_FOLDED_PASSES: usize = 256;

/// More constants than this are forgotten at a move, instead of renamed.
const MOST_MOVED_FACTS: usize = 256;

pub(super) fn run(mut tree: Tree) -> Tree {
    let facts = Facts { unlisted: tree.first_value, ..Facts::default() };
    tree.body = simplify(tree.body, facts, &mut tree.exprs, &mut Adders::default(), tree.goal);
    tree
}

/// What is known of the state that the emitted statements leave.
#[derive(Default)]
struct Facts {
    constants: FxHashMap<Place, Option<u32>>,
    unlisted: Option<u32>,
    nonzero: Option<Place>,
}

impl Facts {
    fn get(&self, place: Place) -> Option<u32> {
        self.constants.get(&place).copied().unwrap_or(self.unlisted)
    }

    fn set(&mut self, place: Place, value: Option<u32>) {
        self.nonzero.take_if(|nonzero| *nonzero == place);
        if value == self.unlisted {
            self.constants.remove(&place);
        } else {
            self.constants.insert(place, value);
        }
    }
}

struct Propagator<'a> {
    exprs: &'a mut Exprs,
    adders: &'a mut Adders,
    goal: Goal,
    facts: Facts,
    pending: Pending,
    emitted: Vec<Stmt>,
}

fn simplify(
    body: Vec<Stmt>,
    facts: Facts,
    exprs: &mut Exprs,
    adders: &mut Adders,
    goal: Goal,
) -> Vec<Stmt> {
    let mut this =
        Propagator { exprs, adders, goal, facts, pending: Pending::default(), emitted: Vec::new() };
    body.into_iter().for_each(|stmt| this.statement(stmt));
    this.flush();

    this.emitted
}

impl Propagator<'_> {
    fn constant(&self, place: Place) -> Option<u32> {
        match self.pending.get(place) {
            Some(value) => self.exprs.as_constant(value),
            None => self.facts.get(place),
        }
    }

    /// Restates values in terms of the state before the pending assignments.
    fn resolve<'e>(&mut self, values: impl IntoIterator<Item = &'e mut Expr>) {
        let (pending, facts) = (&self.pending, &self.facts);
        self.exprs.substitute_all(values, |exprs, place| {
            pending.get(place).or_else(|| Some(exprs.constant(facts.get(place)?)))
        });
    }

    fn flush(&mut self) {
        let mut stores = self.pending.take(self.exprs);
        stores.retain(|&(place, value)| {
            let constant = self.exprs.as_constant(value);
            let is_news = constant.is_none() || constant != self.facts.get(place);
            self.facts.set(place, constant);
            is_news
        });
        if !stores.is_empty() {
            self.emitted.push(Stmt::Assign(stores));
        }
    }

    fn emit(&mut self, stmt: Stmt) {
        self.flush();
        self.emitted.push(stmt);
    }

    fn statement(&mut self, stmt: Stmt) {
        match stmt {
            Stmt::Assign(stores) => self.assign(stores),
            Stmt::Write(value) => self.write(value),
            Stmt::Print(bytes) => self.print(&bytes),
            Stmt::Read { cell, .. } => {
                self.emit(stmt);
                self.facts.set(Place::Cell(cell), None);
            }
            Stmt::Move(cells) => {
                self.emit(stmt);
                let before = std::mem::take(&mut self.facts);
                if before.constants.len() <= MOST_MOVED_FACTS {
                    self.facts.unlisted = before.unlisted;
                    self.facts.constants.extend(
                        before
                            .constants
                            .into_iter()
                            .map(|(place, value)| (place.after_move(cells), value)),
                    );
                }
            }
            Stmt::Scan(scan) => self.scan(scan),
            Stmt::Check(_) | Stmt::Stop(..) => self.emit(stmt),
            Stmt::Block(block) => self.block(*block),
            Stmt::Bracket(bracket, test) => {
                self.emit(stmt);
                self.facts = Facts::default();
                match bracket {
                    Bracket::Open => self.facts.nonzero = Some(Place::Cell(test)),
                    Bracket::Close => self.facts.set(Place::Cell(test), Some(0)),
                }
            }
        }
    }

    fn assign(&mut self, stores: Stores) {
        let mut resolved = stores.clone();
        self.resolve(pending::values(&mut resolved));
        if self.pending.is_full() || resolved.iter().any(|&(_, value)| self.exprs.is_large(value)) {
            self.flush();
            resolved = stores;
            self.resolve(pending::values(&mut resolved));
        }
        resolved.into_iter().for_each(|(place, value)| self.pending.set(place, value));
    }

    fn write(&mut self, mut value: Expr) {
        let mut resolved = value;
        self.resolve([&mut resolved]);
        match *self.exprs.node(resolved) {
            Node::Const(byte) => self.print(&[byte as u8]),
            Node::Load(_) => self.emitted.push(Stmt::Write(resolved)),
            // Anything more would be worked out twice: here, and for the store.
            _ => {
                self.flush();
                self.resolve([&mut value]);
                self.emitted.push(Stmt::Write(value));
            }
        }
    }

    fn print(&mut self, bytes: &[u8]) {
        match self.emitted.last_mut() {
            Some(Stmt::Print(earlier)) => earlier.extend_from_slice(bytes),
            _ => self.emitted.push(Stmt::Print(bytes.to_vec())),
        }
    }

    fn scan(&mut self, scan: Scan) {
        if self.constant(Place::Cell(scan.cell)) != Some(scan.until) {
            self.emit(Stmt::Scan(scan));
            self.facts = Facts::default();
            self.facts.set(Place::Cell(scan.cell), Some(scan.until));
        }
    }

    fn block(&mut self, mut block: Block) {
        let test = Place::Cell(block.head.test);
        let is_known_nonzero = self.facts.nonzero == Some(test) && self.pending.get(test).is_none();
        match self.constant(test) {
            Some(0) => return,
            known => block.head.entered |= known.is_some() || is_known_nonzero,
        }
        let ends_on_zero = block.ends_on_zero();
        block.head.repeats &= block.effects().final_value(test) != Some(0);
        if block.head.entered && !block.head.repeats {
            return block.into_body().into_iter().for_each(|stmt| self.statement(stmt));
        }
        let (head, facts) = (block.head, self.facts_inside(&block));
        let body = simplify(block.into_body(), facts, self.exprs, self.adders, self.goal);
        let mut block = Block::new(head, body, self.exprs);
        block.head.repeats &= block.effects().final_value(test) != Some(0);
        if !self.replace(&block) {
            self.keep(block, ends_on_zero);
        }
    }

    /// The constants that hold whenever the body begins.
    fn facts_inside(&mut self, block: &Block) -> Facts {
        let mut facts = Facts::default();
        match block.effects() {
            Effects::Local(accesses) => {
                let written = accesses.writes.iter().map(|&(place, _)| place);
                for place in accesses.reads.iter().copied().chain(written) {
                    let Some(value) = self.constant(place) else { continue };
                    if !block.head.repeats
                        || accesses.write_to(place).is_none_or(|write| write.value == Some(value))
                    {
                        facts.set(place, Some(value));
                    }
                }
            }
            Effects::Moves(constants) | Effects::TooLarge(constants) if block.head.repeats => {
                let restored =
                    constants.iter().filter(|&&(place, value)| self.constant(place) == Some(value));
                restored.for_each(|&(place, value)| facts.set(place, Some(value)));
            }
            // None of them outlives the block, so they can be handed over whole.
            Effects::Moves(_) | Effects::TooLarge(_) => {
                self.flush();
                facts = std::mem::take(&mut self.facts);
            }
        }
        facts.nonzero = Some(Place::Cell(block.head.test));
        facts
    }

    fn keep(&mut self, block: Box<Block>, ends_on_zero: bool) {
        self.flush();
        match block.effects() {
            Effects::Local(accesses) => {
                for &(place, write) in &accesses.writes {
                    let is_sure = (block.head.entered && write.is_certain)
                        || self.facts.get(place) == write.value;
                    self.facts.set(place, write.value.filter(|_| is_sure));
                }
            }
            Effects::Moves(constants) | Effects::TooLarge(constants) => {
                self.facts = Facts::default();
                for &(place, value) in constants.iter().filter(|_| block.head.entered) {
                    self.facts.set(place, Some(value));
                }
            }
        }
        if ends_on_zero {
            self.facts.set(Place::Cell(block.head.test), Some(0));
        }
        self.emitted.push(Stmt::Block(block));
    }

    /// Puts something simpler in the place of a block, if there is anything.
    fn replace(&mut self, block: &Block) -> bool {
        match (block.body(), block.head.repeats) {
            ([], false) => true,
            (&[Stmt::Move(stride)], true) => {
                self.scan(Scan { cell: block.head.test, stride, until: 0 });
                true
            }
            (&[Stmt::Assign(ref stores), Stmt::Move(stride)], true) => {
                self.scan_for_value(block.head.test, stores, stride)
            }
            ([Stmt::Assign(stores)], _)
                if stores.iter().any(|&(_, value)| self.exprs.is_large(value)) =>
            {
                false
            }
            ([Stmt::Assign(stores)], false) => self.assign_without_branch(block, stores.clone()),
            ([Stmt::Assign(stores)], true) => {
                self.close_loop(block, stores) || self.fold_loop(block, stores)
            }
            _ => false,
        }
    }

    /// `[-<+]`: each pass restores the cell that it leaves, so the loop seeks one value.
    fn scan_for_value(&mut self, cell: i32, stores: &Stores, stride: i32) -> bool {
        let mut step =
            |offset: i32| counted::constant_step(stores, Place::Cell(offset), self.exprs);
        let (Some(until), Some(undone), 2) = (step(cell), step(cell + stride), stores.len()) else {
            return false;
        };
        if until.wrapping_add(undone) & self.exprs.width.max() != 0 {
            return false;
        }
        let (test, zero) = (Place::Cell(cell), self.exprs.constant(0));
        self.assign(stores.iter().copied().filter(|&(place, _)| place == test).collect());
        self.scan(Scan { cell, stride, until });
        self.assign(vec![(test, zero)]);
        true
    }

    /// Applies what a block does when it is entered, if doing without its test is cheap.
    fn assign_without_branch(&mut self, block: &Block, mut stores: Stores) -> bool {
        if !block.head.entered {
            let touched = stores
                .iter()
                .flat_map(|&(place, value)| self.exprs.reads(value).iter().copied().chain([place]));
            let known: FxHashMap<Place, u32> =
                touched.filter_map(|place| Some((place, self.constant(place)?))).collect();
            let test = Place::Cell(block.head.test);
            stores =
                branchless::guard(test, stores, &|place| known.get(&place).copied(), self.exprs);
            let is_better = match self.goal {
                Goal::Machine => branchless::is_cheap(&stores, self.exprs),
                Goal::Counting => branchless::is_linear(&stores, self.exprs),
            };
            if !is_better {
                return false;
            }
        }
        self.assign(stores);
        true
    }

    fn close_loop(&mut self, block: &Block, pass: &Stores) -> bool {
        let test = Place::Cell(block.head.test);
        let Some(whole) = counted::close(test, pass, self.exprs)
            .filter(|whole| self.goal == Goal::Machine || branchless::is_linear(whole, self.exprs))
            .or_else(|| self.adders.close(test, pass, self.exprs))
        else {
            return false;
        };
        let may_never_end = pending::value_in(&whole, test)
            .and_then(|left| self.exprs.as_constant(left))
            != Some(0);
        if !self.assign_without_branch(block, whole.clone()) {
            let branch = Block::new(
                Head { repeats: false, ..block.head },
                vec![Stmt::Assign(whole)],
                self.exprs,
            );
            self.keep(branch, !may_never_end);
        }
        if may_never_end {
            let spin = Block::new(Head { entered: false, ..block.head }, Vec::new(), self.exprs);
            self.block(*spin);
        }
        true
    }

    /// Runs a loop here and now, if it reads only constants and ends soon.
    fn fold_loop(&mut self, block: &Block, pass: &Stores) -> bool {
        let test = Place::Cell(block.head.test);
        let Some(accesses) = block.effects().local() else { return false };
        let inputs = accesses.reads.iter().chain([&test]);
        let start: Option<Stores> = inputs
            .map(|&place| self.constant(place).map(|value| (place, self.exprs.constant(value))))
            .collect();
        let Some(start) = start else { return false };
        let mut state = Stores::new();
        for _ in 0..MOST_FOLDED_PASSES {
            let mut next = pass.clone();
            let value_of = |_: &mut Exprs, place: Place| {
                pending::value_in(&state, place).or_else(|| pending::value_in(&start, place))
            };
            self.exprs.substitute_all(pending::values(&mut next), value_of);
            state = next;
            if pending::value_in(&state, test).and_then(|value| self.exprs.as_constant(value))
                == Some(0)
            {
                self.assign(state);
                return true;
            }
        }
        false
    }
}
