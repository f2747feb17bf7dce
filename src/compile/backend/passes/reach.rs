//! What the program can reach from its start.

use crate::compile::backend::ir::{Module, START, Value};

/// Whether each function is reached, and each global.
fn reached(module: &Module) -> (Vec<bool>, Vec<bool>) {
    let (mut functions, mut globals) =
        (vec![false; module.functions.len()], vec![false; module.globals.len()]);
    let mut open = [&[Value::Function(START)], &module.registers[..]].concat();
    open.extend(module.epilogue.map(|epilogue| epilogue.function));
    while let Some(value) = open.pop() {
        match value {
            Value::Function(id) if !std::mem::replace(&mut functions[id as usize], true) => {
                let values = module.functions[id as usize].values().map(|(value, _)| value);
                open.extend(
                    values.filter(|value| matches!(value, Value::Function(_) | Value::Global(..))),
                );
            }
            Value::Global(id, _) if !std::mem::replace(&mut globals[id as usize], true) => {
                open.extend(
                    module.globals[id as usize].pointers.iter().map(|&(_, pointer)| pointer),
                );
            }
            _ => {}
        }
    }
    (functions, globals)
}

pub(crate) fn reached_globals(module: &Module) -> Vec<usize> {
    let (_, is_reached) = reached(module);
    (0..is_reached.len()).filter(|&id| is_reached[id]).collect()
}

pub(super) fn drop_unreached(module: &mut Module) {
    let (is_reached, _) = reached(module);
    for (function, is_reached) in module.functions.iter_mut().zip(is_reached) {
        if !is_reached {
            function.blocks = Vec::new();
        }
    }
}

/// The functions that have blocks, each after those that it calls, as far as recursion allows.
pub(crate) fn callees_first(module: &Module) -> Vec<usize> {
    let (mut order, mut is_seen) = (Vec::new(), vec![false; module.functions.len()]);
    let mut open: Vec<(usize, bool)> = (0..is_seen.len()).rev().map(|id| (id, false)).collect();
    while let Some((id, is_done)) = open.pop() {
        let function = &module.functions[id];
        if is_done {
            order.push(id);
        } else if !std::mem::replace(&mut is_seen[id], true) && !function.blocks.is_empty() {
            open.push((id, true));
            for callee in function.callees() {
                if let Value::Function(callee) = callee {
                    open.push((callee as usize, false));
                }
            }
        }
    }
    order
}
