//! Drops the bytes that nothing with an effect depends on, such as the high bytes of a sum that is
//! stored in a `char`.

use crate::compile::c::ir::{Byte, Function, Inst, Op, Var};

pub(super) fn remove(function: &mut Function) {
    let is_needed = needed(function);
    for block in &mut function.blocks {
        block.insts.retain_mut(|inst| trim(inst, |var| is_needed[var as usize]));
    }
}

fn needed(function: &Function) -> Vec<bool> {
    let mut sources: Vec<Vec<(&Inst, usize)>> = vec![Vec::new(); function.vars as usize];
    let mut wanted: Vec<Byte> = Vec::new();
    for block in &function.blocks {
        wanted.extend(block.end.operands());
        for inst in &block.insts {
            if !inst.op.is_pure() {
                wanted.extend(&inst.from);
            }
            for (place, to) in inst.to.iter().enumerate() {
                to.iter().for_each(|&var| sources[var as usize].push((inst, place)));
            }
        }
    }
    let mut is_needed = vec![false; function.vars as usize];
    while let Some(byte) = wanted.pop() {
        let Byte::Var(var) = byte else { continue };
        is_needed[var as usize] = true;
        for (inst, place) in std::mem::take(&mut sources[var as usize]) {
            match inst.op {
                Op::Copy => wanted.push(inst.from[place]),
                Op::Add | Op::Subtract => inst
                    .from
                    .chunks(inst.to.len())
                    .for_each(|number| wanted.extend(&number[..=place])),
                _ => wanted.extend(&inst.from),
            }
        }
    }
    is_needed
}

/// Drops the results that are not wanted, and says whether anything is left to do.
pub(in crate::compile::c) fn trim(inst: &mut Inst, is_wanted: impl Fn(Var) -> bool) -> bool {
    inst.to.iter_mut().for_each(|to| *to = to.filter(|&var| is_wanted(var)));
    let length = inst.to.iter().rposition(Option::is_some).map_or(0, |last| last + 1);
    match inst.op {
        Op::Copy => {
            let pairs = inst.to.iter().copied().zip(inst.from.iter().copied());
            (inst.to, inst.from) =
                pairs.filter(|&(to, from)| to.is_some() && to != from.var()).unzip();
        }
        Op::Add | Op::Subtract => {
            inst.from = inst
                .from
                .chunks(inst.to.len())
                .flat_map(|number| &number[..length])
                .copied()
                .collect();
            inst.to.truncate(length);
        }
        _ => inst.to.truncate(length),
    }
    !inst.to.is_empty() || !inst.op.is_pure()
}
