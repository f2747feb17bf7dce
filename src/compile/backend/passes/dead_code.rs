//! Removes what nothing reads.

use crate::compile::backend::ir::liveness::{Live, live_after};
use crate::compile::backend::ir::{FIRST_FREE, Function, Inst, Local, Op, Value, Var};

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

/// Closes the gaps among the variables and locals, which inlining would otherwise hand on for ever.
pub(super) fn renumber(function: &mut Function) {
    fn number(numbers: &mut [Option<u32>], count: &mut u32, old: &mut u32) {
        *old = *numbers[*old as usize].get_or_insert_with(|| {
            *count += 1;
            *count - 1
        });
    }
    let mut vars: Vec<Option<Var>> =
        (0..function.vars).map(|var| (var < FIRST_FREE).then_some(var)).collect();
    let mut locals: Vec<Option<u32>> =
        (0..function.locals.len() as u32).map(|id| function.is_watched.then_some(id)).collect();
    let (mut var_count, mut local_count) = (FIRST_FREE, locals.iter().flatten().count() as u32);
    let mut renumber = |value: &mut Value| match value {
        Value::Var(var) => number(&mut vars, &mut var_count, var),
        Value::Local(id, _) => number(&mut locals, &mut local_count, id),
        _ => {}
    };
    let mut written = Vec::new();
    for block in &mut function.blocks {
        block.end.reads_mut().into_iter().for_each(&mut renumber);
        for inst in &mut block.insts {
            inst.op.reads_mut().into_iter().for_each(&mut renumber);
            written.extend(inst.op.writes_mut());
        }
    }
    for var in written.into_iter().chain(&mut function.parameters) {
        number(&mut vars, &mut var_count, var);
    }
    let old_locals = std::mem::take(&mut function.locals);
    let mut kept: Vec<(u32, Local)> =
        locals.into_iter().zip(old_locals).filter_map(|(new, local)| Some((new?, local))).collect();
    kept.sort_unstable_by_key(|&(new, _)| new);
    function.locals = kept.into_iter().map(|(_, local)| local).collect();
    function.vars = var_count;
    let old_names = std::mem::take(&mut function.var_names).into_iter();
    function.var_names =
        old_names.filter_map(|(old, name)| Some((vars[old as usize]?, name))).collect();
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
                    if from >= FIRST_FREE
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
