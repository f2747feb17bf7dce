//! What each loop reads and writes.

use rustc_hash::FxHashMap;

use super::ops::{Kind, Op};

/// A loop that touches more is taken to touch all.
const MOST_CELLS: usize = 256;

/// Each list is in order.
#[derive(Default)]
pub(super) struct Touched {
    /// With those that a bracket tests, since passing that tells something of them.
    pub written: Vec<i32>,
    /// Those that a pass may read before it has written them.
    pub read: Vec<i32>,
    /// Those that each pass has surely written so far.
    replaced: Vec<i32>,
}

pub(super) struct Loop {
    /// The index of its last bracket.
    pub close: usize,
    /// `None` if it may touch any cell.
    pub touched: Option<Touched>,
}

fn insert(cells: &mut Vec<i32>, cell: i32) {
    if let Err(index) = cells.binary_search(&cell) {
        cells.insert(index, cell);
    }
}

impl Touched {
    fn note_read(&mut self, cell: i32) {
        if self.replaced.binary_search(&cell).is_err() {
            insert(&mut self.read, cell);
        }
    }

    fn with(mut self, op: Op) -> Option<Self> {
        if op.reads_cell() {
            self.note_read(op.cell);
        }
        for cell in op.borrowed().chain(op.changes_cell().then_some(op.cell)) {
            insert(&mut self.written, cell);
            insert(&mut self.replaced, cell);
        }
        self.within_limit()
    }

    fn with_inner(mut self, inner: &Self) -> Option<Self> {
        inner.read.iter().for_each(|&cell| self.note_read(cell));
        inner.written.iter().for_each(|&cell| insert(&mut self.written, cell));
        self.within_limit()
    }

    fn within_limit(self) -> Option<Self> {
        (self.read.len() + self.written.len() <= MOST_CELLS).then_some(self)
    }
}

/// By the index of either bracket, the number of a loop in the list.
pub(super) fn survey(ops: &[Op]) -> (FxHashMap<usize, usize>, Vec<Loop>) {
    let (mut numbers, mut loops) = (FxHashMap::default(), Vec::new());
    let mut open: Vec<(usize, Option<Touched>)> = Vec::new();
    for (index, &op) in ops.iter().enumerate() {
        if let Kind::Open(_) = op.kind {
            open.push((
                index,
                Some(Touched { written: vec![op.cell], read: vec![op.cell], replaced: Vec::new() }),
            ));
        } else if let Some((start, touched)) = open.pop_if(|_| matches!(op.kind, Kind::Close(_))) {
            let touched = touched.filter(|_| ops[start].cell == op.cell);
            if let Some((_, outer)) = open.last_mut() {
                *outer = outer
                    .take()
                    .zip(touched.as_ref())
                    .and_then(|(outer, inner)| outer.with_inner(inner));
            }
            numbers.extend([(start, loops.len()), (index, loops.len())]);
            loops.push(Loop { close: index, touched });
        } else if let Some((_, touched)) = open.last_mut() {
            *touched = touched.take().and_then(|touched| touched.with(op));
        }
    }
    (numbers, loops)
}
