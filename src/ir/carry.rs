//! The carries between the bytes of a longer number, recognized by what they compute.
//!
//! KaoLang finds the carry of `s = a + b` with a dozen NANDs of the three, and a shift that leaves
//! the top bit. That is the comparison `s < a`, which a processor has as one instruction. So a sum
//! of several bytes becomes a short chain of additions and comparisons.

use smallvec::SmallVec;

use super::{Expr, Exprs, Node, UnsignedOp};
use crate::ast::language::CellWidth;

/// A carry takes fewer gates than this, counted along every way to the inputs.
const MOST_GATES: usize = 24;

impl Exprs {
    /// A comparison that equals the top bit of a network of gates, if there is one.
    pub(super) fn as_carry(&mut self, network: Expr) -> Option<Expr> {
        if self.width != CellWidth::Bits8 {
            return None;
        }
        let (mut inputs, mut waiting) = (SmallVec::<[Expr; 4]>::new(), vec![network]);
        for _ in 0..MOST_GATES {
            let Some(expr) = waiting.pop() else { break };
            match self.node(expr) {
                gate @ (Node::Bits(..) | Node::Not(_)) => waiting.extend(gate.operands()),
                Node::Const(_) => {}
                _ => inputs.extend((!inputs.contains(&expr)).then_some(expr)),
            }
        }
        match (&inputs[..], waiting.is_empty()) {
            (&[x, y], true) => self
                .carry_of_constant(network, x, y)
                .or_else(|| self.carry_of_constant(network, y, x)),
            (&[x, y, z], true) => [[x, y, z], [x, z, y], [y, z, x]]
                .into_iter()
                .find_map(|inputs| self.carry_of_two(network, inputs)),
            _ => None,
        }
    }

    fn top_bit(&self, network: Expr, inputs: &[(Expr, u8)]) -> bool {
        match *self.node(network) {
            Node::Not(operand) => !self.top_bit(operand, inputs),
            Node::Bits(op, left, right) => {
                op.apply(self.top_bit(left, inputs).into(), self.top_bit(right, inputs).into()) == 1
            }
            Node::Const(value) => value >= 128,
            _ => inputs.iter().any(|&(input, value)| input == network && value >= 128),
        }
    }

    /// Where `sum` is `a` plus a constant, the bit may be set for the values of `a` below some bound.
    fn carry_of_constant(&mut self, network: Expr, a: Expr, sum: Expr) -> Option<Expr> {
        let difference = self.subtract(sum, a);
        let step = self.as_constant(difference)? as u8;
        // Only the two top bits matter, so these four cases decide all 256.
        let cases = [0, 128]
            .map(|high| [0, 128].map(|other| self.top_bit(network, &[(a, high), (sum, other)])));
        let is_set =
            |value: u8| cases[usize::from(value >> 7)][usize::from(value.wrapping_add(step) >> 7)];
        let bound = step.wrapping_neg();
        (step != 0 && (0..=u8::MAX).all(|value| is_set(value) == (value < bound))).then(|| {
            let bound = self.constant(bound.into());
            self.unsigned(UnsignedOp::Below, a, bound)
        })
    }

    fn carry_of_two(&mut self, network: Expr, [a, b, result]: [Expr; 3]) -> Option<Expr> {
        let is_carry = (0..8u8).all(|row| {
            let [x, y, z] = [7, 6, 5].map(|shift| row << shift & 128);
            let votes = (x >> 7) + (y >> 7) + (!z >> 7);
            self.top_bit(network, &[(a, x), (b, y), (result, z)]) == (votes >= 2)
        });
        let sum = is_carry.then(|| self.add(a, b))?;
        let rest = self.subtract(result, sum);
        // A borrow is the same with the parts changed round: `r - b = a` borrows if `a + b` carries.
        (self.as_constant(rest) == Some(0))
            .then(|| self.unsigned(UnsignedOp::Below, result, a.min(b)))
    }
}
