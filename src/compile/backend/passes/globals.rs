//! Takes globals out of memory: those that never change or are never read, and the busiest others.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::objects::{self, Usage};
use super::reach::reached_globals;
use crate::base::order::OrderBy;
use crate::compile::backend::ir::{
    FIRST_GLOBAL_REGISTER, Function, Global, Module, Op, REGISTERS, Value, name_of_piece,
};

fn global(value: Value) -> Option<(u32, u32)> {
    if let Value::Global(id, offset) = value { Some((id, offset)) } else { None }
}

fn usages(module: &Module) -> Vec<Usage> {
    let mut usages = vec![Usage::default(); module.globals.len()];
    for function in &module.functions {
        objects::note(function, &mut usages, global);
    }
    for id in reached_globals(module) {
        usages[id].escapes |= module.globals[id].is_pinned;
        for (target, _) in
            module.globals[id].pointers.iter().filter_map(|&(_, pointer)| global(pointer))
        {
            usages[target as usize].escapes = true;
        }
    }
    usages
}

/// For each global, whether a store to its own address can give it another value than its first.
fn altered(module: &Module) -> Vec<bool> {
    let mut is_altered = vec![false; module.globals.len()];
    for inst in module.functions.iter().flat_map(Function::insts) {
        if let Op::Store { to, from } = inst.op
            && let Some((id, offset)) = global(to.address)
        {
            let offset = offset.wrapping_add(to.displacement.into());
            let first = module.globals[id as usize].first_value(offset, to.width);
            is_altered[id as usize] |= first != Some(from);
        }
    }
    is_altered
}

/// Returns the functions that have changed.
pub(super) fn fold(module: &mut Module) -> Vec<usize> {
    let usages = usages(module);
    let is_altered = altered(module);
    let mut changed = Vec::new();
    for (number, function) in module.functions.iter_mut().enumerate() {
        let mut has_changed = false;
        for block in &mut function.blocks {
            block.insts.retain_mut(|inst| {
                let Some(access) = inst.op.access() else { return true };
                let Some((id, offset)) = global(access.address) else { return true };
                let (usage, global) = (&usages[id as usize], &module.globals[id as usize]);
                let Op::Load { to, .. } = inst.op else {
                    let is_read = usage.escapes || usage.loads > 0;
                    has_changed |= !is_read;
                    return is_read;
                };
                let first = global
                    .first_value(offset.wrapping_add(access.displacement.into()), access.width);
                if let Some(from) = first.filter(|_| {
                    !global.is_pinned
                        && (global.is_const || (!usage.escapes && !is_altered[id as usize]))
                }) {
                    inst.op = Op::Copy { to, from };
                    has_changed = true;
                }
                true
            });
        }
        changed.extend(has_changed.then_some(number));
    }
    changed
}

/// Returns the functions that have changed.
pub(super) fn give_registers(module: &mut Module) -> Vec<usize> {
    let usages = usages(module);
    let mut chosen: Vec<usize> =
        (0..usages.len()).filter(|&id| usages[id].is_divisible(module.globals[id].size)).collect();
    chosen.order_by(|&id| {
        Reverse((usages[id].loads + usages[id].stores) / usages[id].pieces.len() as u32)
    });
    let mut homes = FxHashMap::default();
    for id in chosen {
        let (pieces, first) =
            (&usages[id].pieces, FIRST_GLOBAL_REGISTER + module.registers.len() as u32);
        let values: Option<Vec<Value>> = pieces
            .iter()
            .map(|&(offset, width)| module.globals[id].first_value(offset, width))
            .collect();
        if let Some(values) = values.filter(|values| first + values.len() as u32 <= REGISTERS) {
            homes.extend(
                pieces.iter().map(|&(offset, _)| Value::Global(id as u32, offset)).zip(first..),
            );
            module.registers.extend(values);
            let Global { name, size, .. } = &module.globals[id];
            let name = |&(offset, _): &(u32, _)| Some(name_of_piece(name.as_ref()?, offset, *size));
            module.register_names.extend(pieces.iter().map(name));
        }
    }
    let home = |address: Value| homes.get(&address).copied();
    (0..module.functions.len())
        .filter(|&id| objects::move_to_vars(&mut module.functions[id], home))
        .collect()
}
