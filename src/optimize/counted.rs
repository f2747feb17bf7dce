//! Counting loops in closed form: clears, moves, multiplications, and nests of them.
//!
//! The tested cell must change by a constant, which gives the number of passes. Then a place that
//! gains the same each pass gains a product, and one whose gain grows steadily a triangular number.
//!
//! ```text
//! while [0] {                                           [0] passes, so:
//!   [0], [1], [2] = [0] - 1, [1] + 3, [2] + [1]   =>    [1] gains 3 * [0]
//! }                                                     [2] gains [0] * [1] + 3 * [0] * ([0] - 1) / 2
//! ```

use rustc_hash::FxHashMap;

use super::branchless;
use super::pending::{self, value_in};
use crate::ir::{BitOp, Expr, Exprs, Node, Place, Stores};

/// How many first passes may be split off before the rest are alike.
const MOST_PEELED: usize = 2;

/// What a loop does in all, given one pass and that it is entered.
///
/// If the loop would never end, the result leaves the tested cell not zero.
pub(super) fn close(test: Place, pass: &Stores, exprs: &mut Exprs) -> Option<Stores> {
    close_after_peeling(test, pass, MOST_PEELED, exprs)
}

/// What a pass adds to each place that it writes.
pub(super) fn gains(pass: &[(Place, Expr)], exprs: &mut Exprs) -> Stores {
    let gain = |&(place, new): &(Place, Expr)| {
        let old = exprs.load(place);
        (place, exprs.subtract(new, old))
    };
    pass.iter().map(gain).collect()
}

/// What a pass adds to a place, if that is a constant.
pub(super) fn constant_step(pass: &Stores, place: Place, exprs: &mut Exprs) -> Option<u32> {
    let (_, step) = gains(&[(place, value_in(pass, place)?)], exprs)[0];
    exprs.as_constant(step)
}

/// Whether a value is the same in every pass.
pub(super) fn is_invariant(value: Expr, pass: &Stores, exprs: &Exprs) -> bool {
    exprs.reads(value).iter().all(|&place| value_in(pass, place).is_none())
}

fn close_after_peeling(
    test: Place,
    pass: &Stores,
    peels_left: usize,
    exprs: &mut Exprs,
) -> Option<Stores> {
    let (settled, mut changing): (Stores, Stores) =
        pass.iter().partition(|&&(_, value)| is_invariant(value, pass, exprs));
    if changing.iter().all(|&(_, value)| is_invariant(value, &settled, exprs)) {
        return Some([solve(test, &changing, exprs)?, settled].concat());
    }
    // Only the first pass sees the old values of the places that it settles, such as a temporary
    // that should have been zero.
    exprs.substitute_all(pending::values(&mut changing), |_, place| value_in(&settled, place));
    pending::drop_idle(&mut changing, exprs);
    let rest = close_after_peeling(test, &changing, peels_left.checked_sub(1)?, exprs)?;
    let mut whole = branchless::guard(test, rest, &|_| None, exprs);
    exprs.substitute_all(pending::values(&mut whole), |_, place| value_in(pass, place));
    let only_in_first: Stores =
        pass.iter().copied().filter(|&(place, _)| value_in(&whole, place).is_none()).collect();
    Some([whole, only_in_first].concat())
}

fn solve(test: Place, pass: &Stores, exprs: &mut Exprs) -> Option<Stores> {
    let step = constant_step(pass, test, exprs).filter(|&step| step != 0)?;
    let (passes, remainder) = count_passes(test, step, exprs);
    let gains = gains(pass, exprs);
    let counters: Stores =
        gains.iter().copied().filter(|&(_, gain)| is_invariant(gain, pass, exprs)).collect();
    let degrees = degrees(&gains, &counters, exprs);
    // A value as it is `later` passes on, where it depends only on counters and invariants.
    let advanced = |exprs: &mut Exprs, value: Expr, later: Expr| {
        exprs.substitute(value, |exprs, place| {
            let (gained, old) =
                (exprs.product(later, value_in(&counters, place)?), exprs.load(place));
            Some(exprs.add(old, gained))
        })
    };
    let follows_counters = |exprs: &Exprs, value: Expr| {
        let is_fine = |&place: &Place| {
            value_in(pass, place).is_none() || value_in(&counters, place).is_some()
        };
        exprs.reads(value).iter().all(is_fine)
    };

    let mut whole = Stores::new();
    for (&(place, value), &(_, gain)) in pass.iter().zip(&gains) {
        let total = if place == test {
            remainder
        } else if degrees[&gain] <= 1 {
            let one = exprs.constant(1);
            let second_gain = advanced(exprs, gain, one);
            let growth = exprs.subtract(second_gain, gain);
            let pairs = triangular(passes, exprs);
            let terms =
                [exprs.load(place), exprs.product(passes, gain), exprs.product(pairs, growth)];
            exprs.sum(&terms.map(|term| (term, 1)), 0)
        } else if follows_counters(exprs, value) {
            let before_last = exprs.add_constant(passes, u32::MAX);
            advanced(exprs, value, before_last)
        } else if is_idempotent(place, value, pass, exprs) {
            value
        } else {
            return None;
        };
        whole.push((place, total));
    }
    Some(whole)
}

/// How many passes take the tested cell to zero, and what is left in it if none do.
fn count_passes(test: Place, step: u32, exprs: &mut Exprs) -> (Expr, Expr) {
    let twos = step.trailing_zeros();
    let start = exprs.load(test);
    let halved = exprs.shift_right(start, twos);
    let unreduced = exprs.scale(halved, inverse(step.wrapping_neg() >> twos));
    let (range, low_bits) =
        (exprs.constant(exprs.width.max() >> twos), exprs.constant((1 << twos) - 1));
    (exprs.bits(BitOp::And, unreduced, range), exprs.bits(BitOp::And, start, low_bits))
}

/// The inverse of an odd number modulo 2^32, by Newton's method: each step doubles the right bits.
fn inverse(odd: u32) -> u32 {
    (0..4).fold(odd, |guess, _| guess.wrapping_mul(2u32.wrapping_sub(odd.wrapping_mul(guess))))
}

/// `n (n - 1) / 2`, halving the even factor first so that wrapping loses nothing.
fn triangular(n: Expr, exprs: &mut Exprs) -> Expr {
    let (half, before, one) =
        (exprs.shift_right(n, 1), exprs.add_constant(n, u32::MAX), exprs.constant(1));
    let odd_factor = exprs.bits(BitOp::Or, before, one);
    exprs.product(half, odd_factor)
}

/// Each gain's degree as a polynomial in the pass number; 2 stands for anything above 1.
fn degrees(gains: &Stores, counters: &Stores, exprs: &Exprs) -> FxHashMap<Expr, u32> {
    let mut degrees = FxHashMap::default();
    for expr in exprs.reachable(gains.iter().map(|&(_, gain)| gain)) {
        let operands = exprs.node(expr).operands().into_iter().map(|operand| degrees[&operand]);
        let degree = match *exprs.node(expr) {
            Node::Load(place) if value_in(counters, place).is_some() => 1,
            Node::Load(place) if value_in(gains, place).is_some() => 2,
            Node::Sum(_) | Node::Not(_) => operands.max().unwrap_or(0),
            Node::Product(..) => operands.sum(),
            _ => 2 * operands.sum::<u32>(),
        };
        degrees.insert(expr, degree.min(2));
    }
    degrees
}

/// Whether a second pass leaves a place as the first did, as with "if this, clear that".
fn is_idempotent(place: Place, value: Expr, pass: &Stores, exprs: &mut Exprs) -> bool {
    exprs.reads(value).iter().all(|&read| read == place || value_in(pass, read).is_none())
        && exprs.substitute(value, |_, read| (read == place).then_some(value)) == value
}
