//! Turns each call of a function that never returns into a jump there.
//!
//! Nothing then has to outlast the call. But a fault can no longer be followed back to it.

use super::reach::callees_first;
use crate::compile::backend::ir::{End, Function, Module, Op, Value};

pub(super) fn cut(module: &mut Module, tidy: fn(&mut Function)) {
    // `None` until the function is finished.
    let mut never_returns: Vec<Option<bool>> = vec![None; module.functions.len()];
    for id in callees_first(module) {
        // Each recursion keeps a true call, so that an endless one uses up the stack.
        for callee in module.functions[id].callees().collect::<Vec<_>>() {
            if let Value::Function(callee) = callee {
                let is_recursion = never_returns[callee as usize].is_none();
                module.functions[callee as usize].is_never_inlined |= is_recursion;
            }
        }
        let function = &mut module.functions[id];
        let mut has_changed = false;
        for block in &mut function.blocks {
            let last = block.insts.iter().position(|inst| match inst.op {
                Op::Call { callee: Value::Function(id), .. } => {
                    never_returns[id as usize] == Some(true)
                }
                _ => false,
            });
            if let Some(inst) = last.and_then(|last| block.insts.drain(last..).next())
                && let Op::Call { callee, arguments, .. } = inst.op
            {
                (block.end, block.at) = (End::GoTo { callee, arguments }, inst.at);
                has_changed = true;
            }
        }
        if has_changed {
            tidy(function);
        }
        let returns = |end: &End| matches!(end, End::Return(_) | End::Resume { .. });
        never_returns[id] = Some(!function.blocks.iter().any(|block| returns(&block.end)));
    }
}
