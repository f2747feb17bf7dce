//! Choices between two values.
//!
//! A chain of tests on one 8-bit cell, which is how Brainfuck compares, carries and switches,
//! shrinks to a single table lookup.

use smallvec::SmallVec;

use super::{Expr, Exprs, Node, Place};
use crate::ast::language::CellWidth;

impl Exprs {
    pub(crate) fn select(&mut self, test: Expr, nonzero: Expr, zero: Expr) -> Expr {
        if let Some(value) = self.as_constant(test) {
            return if value != 0 { nonzero } else { zero };
        }
        let (nonzero, zero) = (self.arms(nonzero, test).0, self.arms(zero, test).1);
        if nonzero == zero || (nonzero == test && self.as_constant(zero) == Some(0)) {
            return nonzero;
        }
        let simpler = (self.test_through_flag(test, nonzero, zero))
            .or_else(|| self.factor_out_common_terms(test, nonzero, zero))
            .or_else(|| self.merge_tests(test, nonzero, zero));
        simpler.unwrap_or_else(|| {
            let choice = self.intern(Node::Select { test, nonzero, zero });
            let is_chain =
                [test, nonzero, zero].into_iter().any(|operand| self.has_choice(operand));
            if is_chain { self.as_lookup(choice) } else { choice }
        })
    }

    /// What an expression is where `test` is not zero, and where it is.
    fn arms(&self, expr: Expr, test: Expr) -> (Expr, Expr) {
        match *self.node(expr) {
            Node::Select { test: inner, nonzero, zero } if inner == test => (nonzero, zero),
            _ => (expr, expr),
        }
    }

    /// A test of a flag is a test of whatever set the flag.
    fn test_through_flag(&mut self, flag: Expr, nonzero: Expr, zero: Expr) -> Option<Expr> {
        let Node::Select { test, nonzero: first, zero: second } = *self.node(flag) else {
            return None;
        };
        let arm = |value: Expr| {
            self.as_constant(value).map(|value| if value != 0 { nonzero } else { zero })
        };
        let (first, second) = (arm(first)?, arm(second)?);
        Some(self.select(test, first, second))
    }

    /// `t ? y + a : y + b` is `y + (t ? a : b)`, which shows `y` to be a counter.
    fn factor_out_common_terms(&mut self, test: Expr, nonzero: Expr, zero: Expr) -> Option<Expr> {
        let others = self.as_sum(zero).terms;
        let common: SmallVec<[(Expr, u32); 2]> =
            self.as_sum(nonzero).terms.into_iter().filter(|term| others.contains(term)).collect();
        // A long sum as a term would dissolve when it is subtracted, and then not cancel.
        if common.is_empty()
            || common.iter().any(|&(term, _)| matches!(self.node(term), Node::Sum(_)))
        {
            return None;
        }
        let common = self.sum(&common, 0);
        let (nonzero, zero) = (self.subtract(nonzero, common), self.subtract(zero, common));
        let rest = self.select(test, nonzero, zero);
        Some(self.add(common, rest))
    }

    /// `s ? (t ? a : b) : b` is `(s && t) ? a : b`, and one lookup decides `s && t`.
    fn merge_tests(&mut self, outer: Expr, nonzero: Expr, zero: Expr) -> Option<Expr> {
        let Node::Select { test: inner, nonzero: first, zero: second } = *self.node(nonzero) else {
            return None;
        };
        let place =
            self.sole_place(outer).filter(|&place| self.sole_place(inner) == Some(place))?;
        let is_all_one_place = [nonzero, zero]
            .into_iter()
            .all(|arm| self.reads(arm).iter().all(|&read| read == place));
        if is_all_one_place || (first != zero && second != zero) {
            return None;
        }
        let (yes, no) = (self.constant(1), self.constant(0));
        let (other, inner_picks_it) = match second == zero {
            true => (first, self.select(inner, yes, no)),
            false => (second, self.select(inner, no, yes)),
        };
        let both = self.select(outer, inner_picks_it, no);
        Some(self.select(both, other, zero))
    }

    /// The one place that an expression reads, if a table could stand for it.
    fn sole_place(&self, expr: Expr) -> Option<Place> {
        match *self.reads(expr) {
            [place] if self.width == CellWidth::Bits8 => Some(place),
            _ => None,
        }
    }

    fn as_lookup(&mut self, expr: Expr) -> Expr {
        let Some(place) = self.sole_place(expr) else { return expr };
        let identity = std::array::from_fn(|value| value as u8);
        let [table] = self.tabulate([expr], |_| identity);
        let index = self.load(place);
        if table == identity {
            index
        } else if table == [table[0]; 256] {
            self.constant(table[0].into())
        } else {
            let number = self.tables.insert_full(table).0;
            self.intern(Node::Lookup(number, index))
        }
    }

    pub(super) fn lookup(&mut self, table: usize, index: Expr) -> Expr {
        if let Some(value) = self.as_constant(index) {
            return self.constant(self.tables[table][value as usize].into());
        }
        let entry = self.intern(Node::Lookup(table, index));
        self.as_lookup(entry)
    }
}
