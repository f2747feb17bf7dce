//! Assignments under a test, restated so that they can run without it.

use super::pending;
use crate::ir::{Expr, Exprs, Node, Place, Stores};

/// What a branch is worth: a mispredicted one costs about as much as this many operations, of
/// which this many may be choices.
const MOST_OPERATIONS: usize = 14;
const MOST_CHOICES: usize = 4;

/// Assignments that equal `stores` where `test` is not zero, and change nothing where it is.
/// `known` gives the constants that hold beforehand.
pub(super) fn guard(
    test: Place,
    mut stores: Stores,
    known: &dyn Fn(Place) -> Option<u32>,
    exprs: &mut Exprs,
) -> Stores {
    let old = |exprs: &mut Exprs, place: Place| known(place).map(|value| exprs.constant(value));
    exprs.substitute_all(pending::values(&mut stores), old);
    let (tested, zero) = (exprs.load(test), exprs.constant(0));
    let mut at_zero = stores.clone();
    exprs.substitute_all(pending::values(&mut at_zero), |_, place| (place == test).then_some(zero));
    for ((place, value), (_, value_at_zero)) in stores.iter_mut().zip(at_zero) {
        let unchanged = if *place == test {
            zero
        } else {
            old(exprs, *place).unwrap_or_else(|| exprs.load(*place))
        };
        // Adding a multiple of the tested cell needs no test.
        if value_at_zero != unchanged {
            *value = exprs.select(tested, *value, unchanged);
        }
    }
    stores
}

pub(super) fn is_cheap(stores: &Stores, exprs: &Exprs) -> bool {
    if !stores.iter().any(|&(_, value)| exprs.has_choice(value)) {
        return true;
    }
    let nodes = exprs.reachable(stores.iter().map(|&(_, value)| value));
    let operations = nodes.iter().filter(|&&expr| !exprs.node(expr).is_leaf()).count();
    let choices = nodes.iter().filter(|&&expr| exprs.node(expr).is_choice()).count();
    let overwrites = stores.iter().filter(|&&(place, value)| only_overwrites(place, value, exprs));
    let is_better_branched = choices > 1 && overwrites.count() == choices;
    operations + stores.len() <= MOST_OPERATIONS && choices <= MOST_CHOICES && !is_better_branched
}

/// A choice between a constant and the place's own value. Behind a branch that is a bare store, and
/// without one it has to wait for the value that was last stored there.
fn only_overwrites(place: Place, value: Expr, exprs: &Exprs) -> bool {
    let node = exprs.node(value);
    let Node::Select { .. } = node else { return false };
    let is_idle =
        |&arm: &Expr| exprs.as_constant(arm).is_some() || *exprs.node(arm) == Node::Load(place);
    node.operands().iter().skip(1).all(is_idle) && exprs.reads(value).contains(&place)
}

/// Whether every value is a sum of multiples of places.
pub(super) fn is_linear(stores: &Stores, exprs: &Exprs) -> bool {
    let nodes = exprs.reachable(stores.iter().map(|&(_, value)| value));
    nodes.into_iter().all(|expr| {
        matches!(exprs.node(expr), Node::Const(_) | Node::Load(_) | Node::Sum(_) | Node::Not(_))
    })
}
