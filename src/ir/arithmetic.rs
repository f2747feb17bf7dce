//! Sums, products and shifts, kept in a form where like terms meet and cancel.

use super::{Expr, Exprs, Node, Sum, UnsignedOp};

/// A longer sum stays one term of the next, so that a running total is not worked out afresh.
const LONGEST_MERGED_SUM: usize = 5;

impl UnsignedOp {
    pub(crate) fn apply(self, left: u32, right: u32) -> u32 {
        match self {
            Self::Min => left.min(right),
            Self::Below => (left < right).into(),
            Self::Divide => left.checked_div(right).unwrap_or(0),
        }
    }
}

impl Exprs {
    /// Any expression as a sum, perhaps of one term.
    pub(crate) fn as_sum(&self, expr: Expr) -> Sum {
        let mut sum = Sum::default();
        self.accumulate(&mut sum, expr, 1, usize::MAX);
        sum
    }

    fn accumulate(&self, sum: &mut Sum, expr: Expr, factor: u32, longest_merged: usize) {
        let max = self.width.max();
        let mut add_constant =
            |value: u32| sum.constant = sum.constant.wrapping_add(value.wrapping_mul(factor)) & max;
        match *self.node(expr) {
            Node::Const(value) => add_constant(value),
            Node::Not(operand) => {
                add_constant(max);
                self.accumulate(sum, operand, factor.wrapping_neg(), longest_merged);
            }
            Node::Sum(ref inner) if inner.terms.len() <= longest_merged => {
                add_constant(inner.constant);
                for &(term, inner_factor) in &inner.terms {
                    add_term(sum, term, inner_factor.wrapping_mul(factor), max);
                }
            }
            _ => add_term(sum, expr, factor, max),
        }
    }

    pub(crate) fn sum(&mut self, terms: &[(Expr, u32)], constant: u32) -> Expr {
        let max = self.width.max();
        let mut sum = Sum { constant: constant & max, ..Sum::default() };
        let longest_merged = if terms.len() == 1 { usize::MAX } else { LONGEST_MERGED_SUM };
        for &(term, factor) in terms {
            self.accumulate(&mut sum, term, factor, longest_merged);
        }
        match (&sum.terms[..], sum.constant) {
            ([], constant) => self.constant(constant),
            (&[(term, 1)], 0) => term,
            (&[(term, factor)], constant) if factor == max && constant == max => self.not(term),
            _ => self.intern(Node::Sum(sum)),
        }
    }

    pub(crate) fn add(&mut self, left: Expr, right: Expr) -> Expr {
        self.sum(&[(left, 1), (right, 1)], 0)
    }

    pub(crate) fn add_constant(&mut self, expr: Expr, amount: u32) -> Expr {
        self.sum(&[(expr, 1)], amount)
    }

    pub(crate) fn subtract(&mut self, left: Expr, right: Expr) -> Expr {
        let mut difference = self.as_sum(left);
        self.accumulate(&mut difference, right, u32::MAX, usize::MAX);
        self.sum(&difference.terms, difference.constant)
    }

    pub(crate) fn scale(&mut self, expr: Expr, factor: u32) -> Expr {
        self.sum(&[(expr, factor)], 0)
    }

    pub(crate) fn product(&mut self, left: Expr, right: Expr) -> Expr {
        for (one, other) in [(left, right), (right, left)] {
            let Sum { terms, constant } = self.as_sum(one);
            match terms[..] {
                [] => return self.scale(other, constant),
                [(term, factor)] if term != one => {
                    let product = self.product(term, other);
                    return self.sum(&[(product, factor), (other, constant)], 0);
                }
                _ => {}
            }
        }
        self.intern(Node::Product(left.min(right), left.max(right)))
    }

    pub(crate) fn unsigned(&mut self, op: UnsignedOp, left: Expr, right: Expr) -> Expr {
        match self.as_constant(left).zip(self.as_constant(right)) {
            Some((left, right)) => self.constant(op.apply(left, right)),
            None => self.intern(Node::Unsigned(op, left, right)),
        }
    }

    pub(crate) fn shift_right(&mut self, operand: Expr, bits: u32) -> Expr {
        match *self.node(operand) {
            _ if bits == 0 => operand,
            _ if bits >= self.width.bits() => self.constant(0),
            Node::Const(value) => self.constant(value >> bits),
            Node::ShiftRight(inner, earlier) => self.shift_right(inner, earlier + bits),
            Node::Bits(..) | Node::Not(_) if bits == 7 => self
                .as_carry(operand)
                .unwrap_or_else(|| self.intern(Node::ShiftRight(operand, bits))),
            _ => self.intern(Node::ShiftRight(operand, bits)),
        }
    }
}

fn add_term(sum: &mut Sum, term: Expr, factor: u32, max: u32) {
    let index =
        sum.terms.binary_search_by_key(&term, |&(other, _)| other).unwrap_or_else(|index| {
            sum.terms.insert(index, (term, 0));
            index
        });
    sum.terms[index].1 = sum.terms[index].1.wrapping_add(factor) & max;
    if sum.terms[index].1 == 0 {
        sum.terms.remove(index);
    }
}
