//! Removes what nothing reads.

use crate::compile::c::ir::liveness::{Live, live_after};
use crate::compile::c::ir::{Function, Inst, Op, REGISTERS, Value, Var};

/// How many instructions may stand between a result and its copy.
const FARTHEST_COPY: usize = 8;

pub(super) fn remove(function: &mut Function) {
    let (after, mut live) = (live_after(function, |_| false), Live::new(function));
    for (block, after) in function.blocks.iter_mut().zip(after) {
        live.reset(&after);
        live.extend(block.end.read_vars());
        block.insts.reverse();
        block.insts.retain(|Inst { op, .. }| {
            if op.is_pure() && !op.writes().iter().any(|&var| live.contains(var)) {
                return false;
            }
            op.writes().iter().for_each(|&var| _ = live.remove(var));
            live.extend(op.read_vars());
            true
        });
        block.insts.reverse();
    }
}

/// `t = a + b; x = t` becomes `x = a + b`, if nothing else reads `t`.
pub(super) fn drop_copies(function: &mut Function) {
    let mut reads = vec![0u32; function.vars as usize];
    for var in function.values().filter_map(|(value, _)| value.var()) {
        reads[var as usize] += 1;
    }
    for block in &mut function.blocks {
        for inst in std::mem::take(&mut block.insts) {
            match inst.op {
                Op::Copy { to, from: Value::Var(from) }
                    if from > REGISTERS
                        && reads[from as usize] == 1
                        && redirect(&mut block.insts, from, to) => {}
                _ => block.insts.push(inst),
            }
        }
    }
}

/// Says whether a recent instruction that wrote `from` now writes `to`.
fn redirect(insts: &mut [Inst], from: Var, to: Var) -> bool {
    for Inst { op, .. } in insts.iter_mut().rev().take(FARTHEST_COPY) {
        if op.writes().contains(&to) {
            return false;
        } else if let Some(result) = op.writes_mut().iter_mut().find(|var| **var == from) {
            *result = to;
            return true;
        } else if matches!(op, Op::Call { .. }) || op.read_vars().any(|var| var == to) {
            return false;
        }
    }
    false
}
