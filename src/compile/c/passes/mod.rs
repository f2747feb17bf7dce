//! Making a linked module smaller and quicker.

mod calls;
mod constants;
mod dead_bytes;
mod flow;
mod inline;

use super::ir::{Function, Module};

pub(super) use calls::CallGraph;
pub(super) use dead_bytes::trim;

/// Each pass gives the others more to do; by this round little is left.
const ROUNDS: usize = 3;

pub(super) fn optimize(module: &mut Module) {
    module.functions.iter_mut().for_each(tidy);
    inline::run(module, tidy);
}

fn tidy(function: &mut Function) {
    for _ in 0..ROUNDS {
        flow::simplify(function);
        constants::propagate(function);
        dead_bytes::remove(function);
    }
    flow::simplify(function);
}
