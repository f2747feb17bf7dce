//! Closes the gaps in a tape of which only some lanes are used.
//!
//! Once the scratch cells of translated Brainfuck are gone, four cells in five are never touched.
//! Without them the tape takes less cache, and a scan tests more cells at a time.

use std::collections::BTreeSet;

use super::Tree;
use super::pending;
use crate::ir::{Block, Effects, Exprs, Head, Place, Stmt};

/// Cells that moves can bring under the same offset form a lane.
#[derive(Clone, Copy)]
pub(super) struct Lanes {
    /// The greatest common divisor of all moves; 0 if the pointer never moves.
    period: i32,
}

impl Lanes {
    pub(super) fn of(body: &[Stmt]) -> Self {
        let mut period = 0;
        for stmt in body {
            let mut cells = match stmt {
                Stmt::Move(cells) => cells.abs(),
                Stmt::Scan(scan) => scan.stride.abs(),
                Stmt::Block(block) if matches!(block.effects(), Effects::Moves(_)) => {
                    Self::of(block.body()).period
                }
                _ => 0,
            };
            while cells != 0 {
                (period, cells) = (cells, period % cells);
            }
        }
        Self { period }
    }

    /// The place that stands for a place's lane.
    pub(super) fn lane(self, place: Place) -> Place {
        match place {
            Place::Cell(offset) if self.period != 0 => Place::Cell(offset.rem_euclid(self.period)),
            other => other,
        }
    }
}

pub(super) fn collapse(mut tree: Tree) -> Tree {
    let Lanes { period } = Lanes::of(&tree.body);
    if period < 2 {
        return tree;
    }
    let mut used = BTreeSet::new();
    visit_cells(&tree.body, &tree.exprs, &mut |offset| _ = used.insert(offset.rem_euclid(period)));
    let used: Vec<i32> = used.into_iter().collect();
    if (1..period as usize).contains(&used.len()) {
        let renaming = Renaming { period, used };
        tree.body = renaming.apply(tree.body, &mut tree.exprs);
        tree.reach = tree.reach / period as u64 * renaming.used.len() as u64;
    }
    tree
}

/// Calls `visit` with the offset of every cell that a body names.
fn visit_cells(body: &[Stmt], exprs: &Exprs, visit: &mut impl FnMut(i32)) {
    for stmt in body {
        let mut visit_places = |places: &[Place]| {
            places.iter().for_each(|&place| {
                if let Place::Cell(offset) = place {
                    visit(offset);
                }
            });
        };
        match *stmt {
            Stmt::Assign(ref stores) => stores.iter().for_each(|&(place, value)| {
                visit_places(&[place]);
                visit_places(exprs.reads(value));
            }),
            Stmt::Write(value) => visit_places(exprs.reads(value)),
            Stmt::Read { cell, .. } | Stmt::Bracket(_, cell) | Stmt::Stop(_, cell) => visit(cell),
            Stmt::Scan(scan) => visit(scan.cell),
            Stmt::Block(ref block) => {
                visit(block.head.test);
                visit_cells(block.body(), exprs, visit);
            }
            Stmt::Print(_) | Stmt::Move(_) | Stmt::Check(_) => {}
        }
    }
}

struct Renaming {
    period: i32,
    used: Vec<i32>,
}

impl Renaming {
    fn distance(&self, cells: i32) -> i32 {
        cells.div_euclid(self.period) * self.used.len() as i32
    }

    fn offset(&self, offset: i32) -> i32 {
        self.distance(offset)
            + self.used.partition_point(|&lane| lane < offset.rem_euclid(self.period)) as i32
    }

    fn place(&self, place: Place) -> Place {
        match place {
            Place::Cell(offset) => Place::Cell(self.offset(offset)),
            other => other,
        }
    }

    fn apply(&self, body: Vec<Stmt>, exprs: &mut Exprs) -> Vec<Stmt> {
        let renamed = |exprs: &mut Exprs, place: Place| Some(exprs.load(self.place(place)));
        let rename = |mut stmt: Stmt| {
            match stmt {
                Stmt::Assign(ref mut stores) => {
                    exprs.substitute_all(pending::values(stores), renamed);
                    stores.iter_mut().for_each(|(place, _)| *place = self.place(*place));
                }
                Stmt::Write(ref mut value) => *value = exprs.substitute(*value, renamed),
                Stmt::Read { ref mut cell, .. }
                | Stmt::Bracket(_, ref mut cell)
                | Stmt::Stop(_, ref mut cell) => *cell = self.offset(*cell),
                Stmt::Move(ref mut cells) => *cells = self.distance(*cells),
                Stmt::Scan(ref mut scan) => {
                    (scan.cell, scan.stride) = (self.offset(scan.cell), self.distance(scan.stride))
                }
                Stmt::Block(block) => {
                    let head = Head { test: self.offset(block.head.test), ..block.head };
                    return Stmt::Block(Block::new(
                        head,
                        self.apply(block.into_body(), exprs),
                        exprs,
                    ));
                }
                Stmt::Print(_) | Stmt::Check(_) => {}
            }
            stmt
        };
        body.into_iter().map(rename).collect()
    }
}
