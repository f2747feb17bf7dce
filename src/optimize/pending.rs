//! Assignments that have been worked out but not yet emitted.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::ir::{Expr, Exprs, Node, Place, Stores};

/// More assignments than this are emitted, to keep each statement quick to put in order.
const MOST_STORES: usize = 96;

/// New values for places, each in terms of the state before the first of them.
#[derive(Default)]
pub(super) struct Pending(IndexMap<Place, Expr, FxBuildHasher>);

impl Pending {
    pub(super) fn get(&self, place: Place) -> Option<Expr> {
        self.0.get(&place).copied()
    }

    pub(super) fn set(&mut self, place: Place, value: Expr) {
        self.0.insert(place, value);
    }

    pub(super) fn discard(&mut self, place: Place) {
        self.0.swap_remove(&place);
    }

    pub(super) fn is_full(&self) -> bool {
        self.0.len() >= MOST_STORES
    }

    /// Takes the assignments that change something, in order of place.
    pub(super) fn take(&mut self, exprs: &Exprs) -> Stores {
        let mut stores: Stores = self.0.drain(..).collect();
        drop_idle(&mut stores, exprs);
        stores.sort_unstable();
        stores
    }
}

/// Removes assignments of a place to itself.
pub(super) fn drop_idle(stores: &mut Stores, exprs: &Exprs) {
    stores.retain(|&(place, value)| *exprs.node(value) != Node::Load(place));
}

pub(super) fn value_in(stores: &[(Place, Expr)], place: Place) -> Option<Expr> {
    stores.iter().find(|&&(stored, _)| stored == place).map(|&(_, value)| value)
}

/// The values of assignments, to substitute into.
pub(super) fn values(stores: &mut Stores) -> impl Iterator<Item = &mut Expr> {
    stores.iter_mut().map(|(_, value)| value)
}
