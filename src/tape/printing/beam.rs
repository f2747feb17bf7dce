//! Chooses a cell for each byte, following the cheapest few ways at once.

use rustc_hash::FxHashSet;

pub(super) const MOST_CELLS: usize = 16;

/// A way that costs so much more than the best is given up.
const SLACK: usize = 24;

/// How many commands change one value to another.
pub(super) struct Distances(Vec<[u8; 256]>);

impl Distances {
    pub(super) fn new(
        may_be_held: impl Fn(u8) -> bool,
        mut between: impl FnMut(u8, u8) -> u8,
    ) -> Self {
        let mut by_target = vec![[0; 256]; 256];
        for from in (0..=u8::MAX).filter(|&from| may_be_held(from)) {
            (0..=u8::MAX)
                .for_each(|to| by_target[usize::from(to)][usize::from(from)] = between(from, to));
        }
        Self(by_target)
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Row {
    values: [u8; MOST_CELLS],
    length: u8,
    pub pointer: u8,
}

impl Row {
    pub(super) fn new(values: &[u8], pointer: usize) -> Self {
        let mut row =
            Self { values: [0; MOST_CELLS], length: values.len() as u8, pointer: pointer as u8 };
        row.values[..values.len()].copy_from_slice(values);
        row
    }

    pub(super) fn value(&self, cell: u8) -> u8 {
        self.values[usize::from(cell)]
    }

    pub(super) fn after(mut self, cell: u8, byte: u8) -> Self {
        (self.values[usize::from(cell)], self.pointer) = (byte, cell);
        self
    }

    /// For each cell, the commands that get a byte there.
    fn costs<'r>(
        &'r self,
        byte: u8,
        distances: &'r Distances,
    ) -> impl Iterator<Item = (usize, u8)> + 'r {
        let from = &distances.0[usize::from(byte)];
        let cost = move |(&value, cell): (&u8, u8)| {
            (usize::from(from[usize::from(value)]) + usize::from(cell.abs_diff(self.pointer)), cell)
        };
        self.values[..self.length.into()].iter().zip(0..).map(cost)
    }

    /// What a text costs if each byte takes the cheapest cell.
    pub(super) fn greedy_cost(mut self, text: &[u8], distances: &Distances) -> usize {
        let mut sum = text.len();
        for &byte in text {
            let cheapest = self
                .costs(byte, distances)
                .map(|(cost, cell)| cost << 8 | usize::from(cell))
                .min()
                .unwrap_or(0);
            (self, sum) = (self.after(cheapest as u8, byte), sum + (cheapest >> 8));
        }
        sum
    }
}

/// The cell for each byte, and the commands in all.
pub(super) fn search(
    first: Row,
    text: &[u8],
    distances: &Distances,
    width: usize,
) -> (Vec<u8>, usize) {
    // The ways so far, cheapest first, and for each byte what each has continued with which cell.
    let mut ways: Vec<(Row, usize)> = vec![(first, text.len())];
    let mut history: Vec<Vec<(u16, u8)>> = Vec::with_capacity(text.len());
    let (mut by_excess, mut seen) = (vec![Vec::new(); SLACK], FxHashSet::default());
    for &byte in text {
        let least = |(row, so_far): &(Row, usize)| {
            row.costs(byte, distances).map(|(cost, _)| so_far + cost).min()
        };
        let least = ways.iter().filter_map(least).min().unwrap_or(0);
        for (way, (row, so_far)) in (0..).zip(&ways) {
            for (cost, cell) in row.costs(byte, distances) {
                if let Some(equals) = by_excess.get_mut(so_far + cost - least) {
                    equals.push((way, cell));
                }
            }
        }
        let (mut next, mut steps) = (Vec::with_capacity(width), Vec::new());
        for (equals, cost) in by_excess.iter_mut().zip(least..) {
            for &(way, cell) in &*equals {
                if next.len() == width {
                    break;
                }
                let row = ways[usize::from(way)].0.after(cell, byte);
                if seen.insert(row) {
                    next.push((row, cost));
                    steps.push((way, cell));
                }
            }
            equals.clear();
        }
        seen.clear();
        history.push(steps);
        ways = next;
    }
    let (mut cells, mut way) = (vec![0; text.len()], 0);
    for (cell, steps) in cells.iter_mut().zip(history).rev() {
        (way, *cell) = steps[usize::from(way)];
    }
    (cells, ways[0].1)
}
