//! Simultaneous assignments, the way a Brainfuck programmer would write them.
//!
//! Each value is a sum of multiples. So each place that is read is counted down once, into all that
//! gain from it. A gain waits in the zero cell beside its place until that place has had its own turn.
//! The terms that are not places are worked out first, in zero cells further on.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::writer::Writer;
use crate::base::order::OrderBy;
use crate::ir::{BitOp, Expr, Node, Place, UnsignedOp};
use crate::tape::{Alu, Cell, Gate, SCRATCH_CELLS, Value};

fn signed(factor: u32) -> isize {
    (factor as u8).cast_signed().into()
}

impl Writer<'_> {
    pub(super) fn write(&mut self, value: Expr) {
        let held = self.work_out(&[value], &[]);
        let cell = held[&value];
        self.alu.put(Value::Keep(cell));
        self.alu.clear(cell);
    }

    /// Gives each of `terms` a cell, beyond the zero cells of the places that it reads and of `also`.
    fn work_out(&mut self, terms: &[Expr], also: &[Place]) -> FxHashMap<Expr, Cell> {
        let (exprs, layout) = (self.exprs, &self.layout);
        let places = terms.iter().flat_map(|&term| exprs.reads(term)).chain(also);
        let first =
            layout.free_after(Cell(places.map(|&place| layout.cell(place).0).max().unwrap_or(0)));
        let mut held: FxHashMap<Expr, Cell> = FxHashMap::default();
        self.alu.with_scratch(first, layout.stride, |alu| {
            let operations = exprs.reachable(terms.iter().copied()).into_iter();
            for expr in
                operations.filter(|expr| !exprs.node(*expr).is_leaf() || terms.contains(expr))
            {
                let to = alu.scratch(SCRATCH_CELLS + held.len() as isize);
                let of = |operand: Expr| match *exprs.node(operand) {
                    Node::Const(value) => Value::Const(value as u8),
                    Node::Load(place) => Value::Keep(layout.cell(place)),
                    _ => Value::Keep(held[&operand]),
                };
                match *exprs.node(expr) {
                    Node::Bits(op, left, right) => {
                        let gate = match op {
                            BitOp::And => Gate::And,
                            BitOp::Or => Gate::Or,
                            BitOp::Xor => Gate::Xor,
                        };
                        alu.bits(to, gate, of(left), of(right));
                    }
                    Node::ShiftRight(operand, bits) => {
                        alu.funnel(to, of(operand), Value::Const(0), bits)
                    }
                    Node::Unsigned(UnsignedOp::Below, left, right) => {
                        alu.less(to, &[of(left)], &[of(right)])
                    }
                    _ => {
                        let sum = exprs.as_sum(expr);
                        alu.accumulate(to, Value::Const(sum.constant as u8), 1);
                        sum.terms.iter().for_each(|&(term, factor)| {
                            alu.accumulate(to, of(term), signed(factor))
                        });
                    }
                }
                held.insert(expr, to);
            }
            let mut spent: Vec<Cell> =
                held.extract_if(|expr, _| !terms.contains(expr)).map(|(_, cell)| cell).collect();
            spent.order_by(|cell| cell.0);
            spent.into_iter().for_each(|cell| alu.clear(cell));
        });
        held
    }

    pub(super) fn assign(&mut self, stores: &[(Place, Expr)]) {
        // For each term, what gains from it. A place that is only read gains its own value back.
        let mut from_places: BTreeMap<Place, BTreeMap<Place, isize>> = BTreeMap::new();
        let mut from_others: BTreeMap<Expr, BTreeMap<Place, isize>> = BTreeMap::new();
        let mut constants: BTreeMap<Place, u8> = BTreeMap::new();
        for &(place, value) in stores {
            let sum = self.exprs.as_sum(value);
            constants.insert(place, sum.constant as u8);
            from_places.entry(place).or_default();
            for (term, factor) in sum.terms {
                match *self.exprs.node(term) {
                    Node::Load(source) => from_places.entry(source).or_default(),
                    _ => from_others.entry(term).or_default(),
                }
                .insert(place, signed(factor));
            }
        }
        for (place, gainers) in
            from_places.iter_mut().filter(|(place, _)| !constants.contains_key(place))
        {
            gainers.insert(*place, 1);
        }
        let places: Vec<Place> = from_places.keys().copied().collect();
        let held = self.work_out(&from_others.keys().copied().collect::<Vec<_>>(), &places);

        from_places.retain(|&place, gainers| match (self.known(place), gainers.len()) {
            // A known value is changed by the difference, with no loop.
            (Some(old), 0) => {
                constants
                    .entry(place)
                    .and_modify(|constant| *constant = constant.wrapping_sub(old));
                false
            }
            (_, length) => length != 1 || gainers.get(&place) != Some(&1),
        });
        self.spread(from_places);
        for (term, gainers) in from_others {
            let layout = &self.layout;
            self.alu.code.repeat(held[&term], |code| {
                gainers.iter().for_each(|(&place, &gain)| code.add(layout.cell(place), gain))
            });
        }
        for (place, constant) in constants {
            let cell = self.layout.cell(place);
            self.alu.with_scratch(cell.plus(1), 0, |alu: &mut Alu| {
                alu.accumulate(cell, Value::Const(constant), 1)
            });
        }
        self.known.extend(stores.iter().map(|&(place, value)| {
            (place, self.exprs.as_constant(value).map(|value| value as u8))
        }));
    }

    /// Empties each place into those that gain from it.
    fn spread(&mut self, mut waiting: BTreeMap<Place, BTreeMap<Place, isize>>) {
        let (layout, code, mut beside) = (&self.layout, &mut self.alu.code, Vec::new());
        while let Some(&first) = waiting.keys().next() {
            let is_ready = |(source, gainers): &(&Place, &BTreeMap<Place, isize>)| {
                gainers.keys().all(|gainer| gainer == *source || !waiting.contains_key(gainer))
            };
            let source = waiting.iter().find(is_ready).map_or(first, |(&source, _)| source);
            code.repeat(layout.cell(source), |code| {
                for (gainer, &gain) in &waiting[&source] {
                    let has_to_wait = waiting.contains_key(gainer);
                    beside.extend(has_to_wait.then_some(*gainer));
                    code.add(layout.cell(*gainer).plus(has_to_wait.into()), gain);
                }
            });
            waiting.remove(&source);
            if beside.contains(&source) {
                code.transfer(layout.cell(source).plus(1), layout.cell(source));
            }
        }
    }
}
