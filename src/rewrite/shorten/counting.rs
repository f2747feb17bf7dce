//! Gathers Brainfuck's additions and clearings, so that each cell is visited once.

use std::collections::BTreeMap;

use super::known::Known;
use super::ops::{Kind, Op, additions};
use crate::ast::language::CellWidth;

/// The commands of `[-]`.
const CLEARING: usize = 3;

struct Change {
    before: Option<u32>,
    clears: bool,
    amount: u32,
    origin: u32,
}

#[derive(Default)]
pub(super) struct Owed(BTreeMap<i32, Change>);

impl Owed {
    /// `amount` is `None` for a clearing.
    pub(super) fn add(&mut self, op: Op, amount: Option<u32>, known: &mut Known, width: CellWidth) {
        let before = known.get(op.cell);
        let change = self.0.entry(op.cell).or_insert(Change {
            before,
            clears: false,
            amount: 0,
            origin: op.origin,
        });
        change.clears |= amount.is_none();
        change.amount = amount.map_or(0, |amount| change.amount.wrapping_add(amount));
        known.set(
            op.cell,
            amount.map_or(Some(0), |amount| Some(before?.wrapping_add(amount) & width.max())),
        );
    }

    /// Goes through the cells in the direction that is the shorter on the way to the next.
    pub(super) fn settle(&mut self, next: Option<i32>, width: CellWidth, ops: &mut Vec<Op>) {
        let length = |amount: u32| additions(amount, width).0;
        let mut changes = Vec::new();
        for (cell, mut change) in std::mem::take(&mut self.0) {
            if let Some(before) = change.before {
                let value =
                    if change.clears { change.amount } else { before.wrapping_add(change.amount) };
                change.clears = CLEARING + length(value) < length(value.wrapping_sub(before));
                change.amount = if change.clears { value } else { value.wrapping_sub(before) };
            }
            changes.extend((change.clears || length(change.amount) > 0).then_some((cell, change)));
        }
        let ([(first, _), ..], [.., (last, _)]) = (&changes[..], &changes[..]) else { return };
        let from = ops.last().map_or(0, |op| op.cell);
        let way =
            |start: i32, end: i32| from.abs_diff(start) + next.map_or(0, |next| next.abs_diff(end));
        if way(*last, *first) < way(*first, *last) {
            changes.reverse();
        }
        for (cell, Change { clears, amount, origin, .. }) in changes {
            let kinds = clears
                .then_some(Kind::Clear)
                .into_iter()
                .chain((length(amount) > 0).then_some(Kind::Add(amount)));
            ops.extend(kinds.map(|kind| Op { cell, kind, origin }));
        }
    }
}
