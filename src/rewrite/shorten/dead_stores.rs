//! Drops the changes that nothing reads, and frees a macro from leaving its scratch cells as it does.

use rustc_hash::FxHashSet;

use super::loops;
use super::ops::{Kind, Op};
use crate::tape::Dialect;

/// A cell is *live* if its value may yet be read.
#[derive(Default)]
struct Live {
    are_most: bool,
    exceptions: FxHashSet<i32>,
}

impl Live {
    fn has(&self, cell: i32) -> bool {
        self.are_most != self.exceptions.contains(&cell)
    }

    fn set(&mut self, cell: i32, is_live: bool) {
        if is_live == self.are_most {
            self.exceptions.remove(&cell);
        } else {
            self.exceptions.insert(cell);
        }
    }
}

/// Whether the copy that has filled the register comes after the last bracket, and so can go too.
fn follows_load(before: &[Op]) -> bool {
    let last = before
        .iter()
        .rev()
        .find(|op| matches!(op.kind, Kind::Load | Kind::Open(_) | Kind::Close(_)));
    last.is_some_and(|op| op.kind == Kind::Load)
}

pub(super) fn remove(ops: &mut Vec<Op>, dialect: Dialect) {
    let (numbers, loops) = loops::survey(ops);
    let (mut live, mut is_register_live) = (Live::default(), false);
    // For each open loop, the cells that it writes and that are live after it. It may not run at all.
    let mut outlasting: Vec<Vec<i32>> = Vec::new();
    for index in (0..ops.len()).rev() {
        let Op { cell, kind, .. } = ops[index];
        let is_dead = !live.has(cell);
        ops[index].kind = match kind {
            Kind::Macro(amount) if !ops[index].borrowed().any(|cell| live.has(cell)) => {
                if is_dead {
                    Kind::Nothing
                } else {
                    Kind::Sum(amount)
                }
            }
            Kind::Add(_) | Kind::Clear | Kind::Shift(_) | Kind::Fill | Kind::Sum(_) if is_dead => {
                Kind::Nothing
            }
            Kind::Store | Kind::Nand if is_dead && follows_load(&ops[..index]) => {
                is_register_live = false;
                Kind::Nothing
            }
            Kind::Load if !is_register_live => Kind::Nothing,
            _ => kind,
        };
        let op = ops[index];
        match op.kind {
            Kind::Nothing => continue,
            Kind::Load => is_register_live = false,
            Kind::Store | Kind::Nand | Kind::Unsure(_) | Kind::Open(_) | Kind::Close(_) => {
                is_register_live = true
            }
            _ => {}
        }
        op.borrowed().for_each(|cell| live.set(cell, false));
        live.set(cell, op.reads_cell() && (op.kind, dialect) != (Kind::Read, Dialect::Bitwise));
        match numbers.get(&index).map(|&number| &loops[number].touched) {
            Some(Some(touched)) => {
                if let Kind::Close(_) = op.kind {
                    outlasting.push(
                        touched.written.iter().copied().filter(|&cell| live.has(cell)).collect(),
                    );
                } else {
                    outlasting.pop().into_iter().flatten().for_each(|cell| live.set(cell, true));
                }
                touched.read.iter().for_each(|&cell| live.set(cell, true));
            }
            Some(None) => live = Live { are_most: true, ..Live::default() },
            None => {}
        }
    }
    ops.retain(|op| op.kind != Kind::Nothing);
}
