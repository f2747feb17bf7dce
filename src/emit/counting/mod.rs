//! The optimized tree as Brainfuck's commands: sums as loops that add, and loops as loops.
//!
//! Each cell that the program still uses has a zero cell beside it to count in. KaoLang's register,
//! where it is left, has cells there too, and travels with the base pointer.

mod assignments;
mod writer;

use std::collections::BTreeSet;
use std::io;
use std::ops::Range;

use crate::ast::{Command, Program, Sink};
use crate::ir::{Effects, Expr, Exprs, Node, Place, Stmt, UnsignedOp};
use writer::{Layout, Writer};

/// About how many steps one KaoLang command takes when each bit has a cell, and how many the
/// operations on whole bytes take by counting.
const STEPS_A_COMMAND_BY_BITS: u64 = 130;
const STEPS_A_GATE: u64 = 8000;
const STEPS_A_SHIFT: u64 = 2500;
const STEPS_A_STORE: u64 = 200;

/// A loop is taken to run so many times, up to this depth.
const PASSES: u64 = 4;
const DEEPEST_WEIGHED: u32 = 12;

pub(crate) struct Plan<'a> {
    body: &'a [Stmt],
    exprs: &'a Exprs,
    layout: Layout,
    skips_whitespace: bool,
}

#[derive(Default)]
struct Survey {
    places: BTreeSet<Place>,
    moves: bool,
    steps: u64,
}

impl<'a> Plan<'a> {
    /// `None` where so many bit operations remain that a cell for each bit is quicker.
    pub(crate) fn new(body: &'a [Stmt], exprs: &'a Exprs, program: &Program) -> Option<Self> {
        let mut survey = Survey::default();
        survey.body(body, exprs, 0)?;
        let mut depth = 0;
        let by_bits = program.commands.iter().map(|&command| {
            depth =
                depth + u32::from(command == Command::Open) - u32::from(command == Command::Close);
            STEPS_A_COMMAND_BY_BITS * weight(depth)
        });
        let (layout, skips_whitespace) =
            (Layout::new(&survey.places, survey.moves), program.semantics.skip_whitespace);
        (survey.steps <= by_bits.sum()).then_some(Self { body, exprs, layout, skips_whitespace })
    }

    /// The most cells that stand for one of KaoLang's.
    pub(crate) fn spacing(&self) -> usize {
        self.layout.stride as usize
    }

    /// The origins are those of the statements and of the ends of blocks, or none.
    pub(crate) fn write(self, origins: Vec<Range<usize>>, sink: &mut impl Sink) -> io::Result<()> {
        let mut writer = Writer::new(self.exprs, self.layout, self.skips_whitespace);
        writer.origins = origins.into_iter();
        writer.body(self.body, sink)
    }
}

fn weight(depth: u32) -> u64 {
    PASSES.pow(depth.min(DEEPEST_WEIGHED))
}

impl Survey {
    fn body(&mut self, body: &[Stmt], exprs: &Exprs, depth: u32) -> Option<()> {
        for stmt in body {
            match *stmt {
                Stmt::Assign(ref stores) => {
                    self.places.extend(stores.iter().map(|&(place, _)| place));
                    self.values(stores.iter().map(|&(_, value)| value), exprs, depth)?;
                }
                Stmt::Write(value) => self.values([value], exprs, depth)?,
                Stmt::Read { cell, .. } | Stmt::Bracket(_, cell) => {
                    _ = self.places.insert(Place::Cell(cell))
                }
                Stmt::Move(_) => self.moves = true,
                Stmt::Scan(scan) => {
                    self.moves = true;
                    self.places.insert(Place::Cell(scan.cell));
                }
                Stmt::Block(ref block) => {
                    self.moves |= matches!(block.effects(), Effects::Moves(_));
                    self.places.insert(Place::Cell(block.head.test));
                    self.body(block.body(), exprs, depth + 1)?;
                }
                Stmt::Print(_) | Stmt::Check(_) => {}
                Stmt::Stop(..) => return None,
            }
        }
        Some(())
    }

    fn values(
        &mut self,
        values: impl IntoIterator<Item = Expr>,
        exprs: &Exprs,
        depth: u32,
    ) -> Option<()> {
        for expr in exprs.reachable(values) {
            self.steps += weight(depth)
                * match *exprs.node(expr) {
                    Node::Const(_) => 0,
                    Node::Load(place) => {
                        self.places.insert(place);
                        0
                    }
                    Node::Sum(_) | Node::Not(_) => STEPS_A_STORE,
                    Node::Bits(..) => STEPS_A_GATE,
                    Node::ShiftRight(..) | Node::Unsigned(UnsignedOp::Below, ..) => STEPS_A_SHIFT,
                    Node::Product(..)
                    | Node::Unsigned(..)
                    | Node::Select { .. }
                    | Node::Lookup(..) => return None,
                };
        }
        Some(())
    }
}
