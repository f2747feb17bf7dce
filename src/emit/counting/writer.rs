//! The statements, and where each place is on the tape.

use std::collections::BTreeSet;
use std::io;
use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::ast::language::WHITESPACE;
use crate::ast::{Command, Sink};
use crate::ir::{Bracket, Exprs, Node, Place, Scan, Stmt};
use crate::tape::{Alu, Cell, Dialect, SCRATCH_CELLS, TapeCode, Value};

/// A cell, the zero cell, and then a pair of the same for each variable.
pub(super) struct Layout {
    pub stride: isize,
    variables: Vec<Place>,
    /// If the pointer never moves, the offsets in use, which then close up.
    ranks: Option<Vec<i32>>,
    /// How far left of the start an access can land while the source's pointer does not.
    lead: isize,
}

impl Layout {
    pub(super) fn new(places: &BTreeSet<Place>, moves: bool) -> Self {
        let offset =
            |place: &Place| if let Place::Cell(offset) = *place { Some(offset) } else { None };
        let offsets: Vec<i32> = places.iter().filter_map(offset).collect();
        let variables: Vec<Place> =
            places.iter().copied().filter(|place| offset(place).is_none()).collect();
        let stride = 2 + 2 * variables.len() as isize;
        let span = offsets.last().map_or(0, |&last| last.max(0))
            - offsets.first().map_or(0, |&first| first.min(0));
        Self {
            stride,
            variables,
            lead: if moves { span as isize * stride } else { 0 },
            ranks: (!moves).then_some(offsets),
        }
    }

    pub(super) fn cell(&self, place: Place) -> Cell {
        match (place, &self.ranks) {
            (Place::Cell(offset), None) => Cell(offset as isize * self.stride),
            (Place::Cell(offset), Some(ranks)) => {
                Cell(ranks.partition_point(|&other| other < offset) as isize * self.stride)
            }
            _ => Cell(2 + 2 * self.variables.partition_point(|&other| other < place) as isize),
        }
    }

    /// The first zero cell that belongs to no place up to this cell.
    pub(super) fn free_after(&self, cell: Cell) -> Cell {
        Cell((cell.0.div_euclid(self.stride) + 1) * self.stride + 1)
    }
}

pub(super) struct Writer<'a> {
    pub exprs: &'a Exprs,
    pub layout: Layout,
    pub alu: Alu,
    /// What the code since the last bracket or move has left in places.
    pub known: FxHashMap<Place, Option<u8>>,
    pub unlisted: Option<u8>,
    pub origins: std::vec::IntoIter<Range<usize>>,
    skips_whitespace: bool,
    last_used: Cell,
}

impl<'a> Writer<'a> {
    pub(super) fn new(exprs: &'a Exprs, layout: Layout, skips_whitespace: bool) -> Self {
        let alu = Dialect::Counting.alu(TapeCode::starting_on(Cell(-layout.lead)), Cell(1));
        Self {
            exprs,
            layout,
            alu,
            known: FxHashMap::default(),
            unlisted: Some(0),
            origins: Vec::new().into_iter(),
            skips_whitespace,
            last_used: Cell(0),
        }
    }

    pub(super) fn known(&self, place: Place) -> Option<u8> {
        self.known.get(&place).copied().unwrap_or(self.unlisted)
    }

    fn forget(&mut self) {
        (self.known, self.unlisted) = (FxHashMap::default(), None);
    }

    fn test_cell(&mut self, offset: i32) -> Cell {
        self.last_used = self.layout.cell(Place::Cell(offset));
        self.last_used
    }

    /// Works with scratch cells near the place last tested.
    fn nearby(&mut self, work: impl FnOnce(&mut Alu)) {
        self.alu.with_scratch(self.last_used.plus(1), self.layout.stride, work);
    }

    pub(super) fn body(&mut self, body: &[Stmt], sink: &mut impl Sink) -> io::Result<()> {
        for stmt in body {
            self.begin_piece(sink)?;
            match *stmt {
                Stmt::Assign(ref stores) => self.assign(stores),
                Stmt::Write(value) => match *self.exprs.node(value) {
                    Node::Load(place) => self.alu.put(Value::Keep(self.layout.cell(place))),
                    _ => self.write(value),
                },
                Stmt::Print(ref text) => self.nearby(|alu| alu.print(text)),
                Stmt::Read { cell, .. } => self.read(cell),
                Stmt::Move(cells) => self.advance(cells),
                Stmt::Scan(scan) => self.scan(scan),
                Stmt::Bracket(Bracket::Open, test) => self.bracket(Command::Open, test),
                Stmt::Bracket(Bracket::Close, test) => self.bracket(Command::Close, test),
                Stmt::Block(ref block) => {
                    let test = Place::Cell(block.head.test);
                    self.bracket(Command::Open, block.head.test);
                    self.body(block.body(), sink)?;
                    self.begin_piece(sink)?;
                    // A block runs once because its cell ends as zero, but that store may be gone as dead.
                    if !block.head.repeats && block.effects().final_value(test) != Some(0) {
                        self.alu.clear(self.layout.cell(test));
                    }
                    self.bracket(Command::Close, block.head.test);
                }
                Stmt::Check(_) | Stmt::Stop(..) => {}
            }
            self.alu.code.drain_into(sink)?;
        }
        Ok(())
    }

    fn begin_piece(&mut self, sink: &mut impl Sink) -> io::Result<()> {
        if let Some(origin) = self.origins.next() {
            self.alu.code.drain_into(sink)?;
            sink.merged_origin(origin);
        }
        Ok(())
    }

    fn bracket(&mut self, bracket: Command, test: i32) {
        let cell = self.test_cell(test);
        self.alu.code.on(cell, &[bracket]);
        self.forget();
        self.known.insert(Place::Cell(test), (bracket == Command::Close).then_some(0));
    }

    fn advance(&mut self, cells: i32) {
        let variables: Vec<Cell> =
            self.layout.variables.iter().map(|&place| self.layout.cell(place)).collect();
        self.alu.code.carry(&variables, cells as isize * self.layout.stride);
        self.forget();
    }

    fn scan(&mut self, Scan { cell, stride, until }: Scan) {
        let (tested, until) = (self.test_cell(cell), isize::from((until as u8).cast_signed()));
        self.alu.code.add(tested, -until);
        self.bracket(Command::Open, cell);
        self.alu.code.add(tested, until);
        self.advance(stride);
        self.alu.code.add(tested, -until);
        self.bracket(Command::Close, cell);
        self.alu.code.add(tested, until);
        self.known.insert(Place::Cell(cell), Some(until as u8));
    }

    fn read(&mut self, offset: i32) {
        let cell = self.test_cell(offset);
        self.known.insert(Place::Cell(offset), None);
        if !self.skips_whitespace {
            return self.alu.get(cell);
        }
        self.nearby(|alu| {
            let [again, differs] = [0, 1].map(|number| alu.scratch(SCRATCH_CELLS + number));
            alu.raise(again);
            alu.when(again, |alu| {
                alu.get(cell);
                for blank in WHITESPACE {
                    alu.differ(differs, &[Value::Keep(cell)], &[Value::Const(blank)]);
                    alu.code.add(again, 1);
                    alu.when(differs, |alu| alu.code.add(again, -1));
                }
            });
        });
    }
}
