//! Makes the IR smaller. Each instruction that is left costs about a hundred commands.

mod dead_code;
mod endings;
mod flow;
mod globals;
mod inline;
mod objects;
mod promote;
mod reach;
mod rules;
#[cfg(test)]
mod tests;
mod values;
mod webs;

use super::ir::{Function, Module};
pub(crate) use reach::{callees_first, reached_globals};

/// Later rounds find too little to be worth their time.
const ROUNDS: usize = 4;

/// What is done to each function as it is lowered, and then to them all.
#[derive(Clone, Copy)]
pub(crate) struct Passes {
    pub on_function: fn(&mut Function),
    pub on_module: fn(&mut Module),
}

impl Passes {
    pub(crate) const ALL: Self = Self { on_function: tidy, on_module: optimize };
    /// For code that another compiler has optimized, and whose faults need no line.
    pub(crate) const AFTER_A_COMPILER: Self = Self {
        on_function: |function| {
            flow::simplify(function);
            webs::split(function);
            tidy(function);
        },
        on_module: |module| {
            settle_globals(module);
            endings::cut(module, tidy);
            optimize(module);
        },
    };
    #[cfg(test)]
    pub(crate) const NONE: Self = Self { on_function: |_| {}, on_module: |_| {} };
}

/// The passes that need only the one function.
fn tidy(function: &mut Function) {
    let size = |function: &Function| function.insts().count() + function.blocks.len();
    flow::simplify(function);
    for _ in 0..ROUNDS {
        let before = size(function);
        promote::locals(function);
        dead_code::drop_copies(function);
        values::propagate(function);
        flow::simplify(function);
        dead_code::remove(function);
        if size(function) == before {
            break;
        }
    }
    flow::simplify(function);
    dead_code::renumber(function);
}

fn optimize(module: &mut Module) {
    settle_globals(module);
    // What the first round rules out may leave a function with one call.
    for _ in 0..2 {
        inline::calls(module, tidy);
        settle_globals(module);
    }
    for id in globals::give_registers(module) {
        tidy(&mut module.functions[id]);
    }
    reach::drop_unreached(module);
}

/// A global that is never written may rule out the only code that writes another.
fn settle_globals(module: &mut Module) {
    for _ in 0..ROUNDS {
        reach::drop_unreached(module);
        let changed = globals::fold(module);
        if changed.is_empty() {
            return;
        }
        for id in changed {
            tidy(&mut module.functions[id]);
        }
    }
    reach::drop_unreached(module);
}
