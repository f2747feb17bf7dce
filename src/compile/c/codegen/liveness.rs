//! Which variables may yet be read.

use rustc_hash::FxHashSet;

use crate::compile::c::ir::{BlockId, Byte, Function, Inst, Var};

pub(super) type Live = FxHashSet<Var>;

/// For each block, the variables that are live at its end, before its last operands are read.
///
/// Each variable is followed back from its reads, so the time is that of the ranges themselves.
pub(super) fn at_block_ends(function: &Function) -> Vec<Vec<Var>> {
    let count = function.vars as usize;
    let (mut read_in, mut written_in): (Vec<Vec<BlockId>>, Vec<Vec<BlockId>>) =
        (vec![Vec::new(); count], vec![Vec::new(); count]);
    for (id, block) in function.blocks.iter().enumerate() {
        let steps = block.insts.iter().map(|inst| (&inst.from[..], &inst.to[..]));
        for (from, to) in steps.chain([(block.end.operands(), &[][..])]) {
            let is_exposed = |var: &Var| written_in[*var as usize].last() != Some(&id);
            from.iter()
                .filter_map(|byte| byte.var())
                .filter(is_exposed)
                .for_each(|var| read_in[var as usize].push(id));
            to.iter().flatten().for_each(|&var| written_in[var as usize].push(id));
        }
    }
    let predecessors = function.predecessors();
    let mut live: Vec<Vec<Var>> = vec![Vec::new(); function.blocks.len()];
    for (var, (mut waiting, written_in)) in (0..).zip(read_in.into_iter().zip(written_in)) {
        while let Some(id) = waiting.pop() {
            for &earlier in &predecessors[id] {
                if live[earlier].last() != Some(&var) {
                    live[earlier].push(var);
                    waiting.extend(written_in.binary_search(&earlier).is_err().then_some(earlier));
                }
            }
        }
    }
    live
}

pub(super) fn read(live: &mut Live, operands: &[Byte]) {
    live.extend(operands.iter().filter_map(|byte| byte.var()));
}

pub(super) fn overwrite(live: &mut Live, inst: &Inst) {
    inst.to.iter().flatten().for_each(|var| _ = live.remove(var));
}
