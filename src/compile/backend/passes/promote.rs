//! Puts the locals that need no address into variables.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::objects::{self, Usage};
use crate::base::order::OrderBy;
use crate::compile::backend::ir::{Function, Local, Value, name_of_piece};

/// The most variables that may come from locals that several blocks use. The later stages take
/// time for each in each block, and a far slot costs more commands than a walk does.
const MOST_SHARED: usize = 200;

fn local(value: Value) -> Option<(u32, u32)> {
    if let Value::Local(id, offset) = value { Some((id, offset)) } else { None }
}

pub(super) fn locals(function: &mut Function) {
    let mut usages = vec![Usage::default(); function.locals.len()];
    objects::note(function, &mut usages, local);
    let is_free = |&id: &usize| {
        !function.locals[id].is_pinned && usages[id].is_divisible(function.locals[id].size)
    };
    let mut chosen: Vec<usize> = (0..usages.len()).filter(is_free).collect();
    chosen.order_by(|&id| Reverse(usages[id].loads + usages[id].stores));

    let is_brief = brief_locals(function);
    let mut homes = FxHashMap::default();
    let mut shared = 0;
    for id in chosen {
        shared += if is_brief[id] { 0 } else { usages[id].pieces.len() };
        if is_brief[id] || shared <= MOST_SHARED {
            for &(offset, _) in &usages[id].pieces {
                let var = function.fresh();
                homes.insert(Value::Local(id as u32, offset), var);
                if let Local { name: Some(name), size, .. } = &function.locals[id] {
                    function.var_names.insert(var, name_of_piece(name, offset, *size));
                }
            }
        } else {
            function.locals[id].is_pinned = true;
        }
    }
    objects::move_to_vars(function, |address| homes.get(&address).copied());
}

/// Those whose accesses all lie close together.
fn brief_locals(function: &Function) -> Vec<bool> {
    const LONGEST: usize = 400;
    let (mut first, mut is_brief) =
        (vec![None; function.locals.len()], vec![true; function.locals.len()]);
    for (index, inst) in function.insts().enumerate() {
        if let Some((id, _)) = inst.op.access().and_then(|access| local(access.address)) {
            is_brief[id as usize] = index - *first[id as usize].get_or_insert(index) < LONGEST;
        }
    }
    is_brief
}
