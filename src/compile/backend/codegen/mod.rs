//! From the IR to an image for the [computer](crate::tape::computer).
//!
//! A call puts its arguments in the first slots and its way back in A, and gets its first result in
//! A and the others in the first slots. Variables that outlast a call stay above the callee's
//! [`slots`] if it uses only a few, and otherwise [`spills`] keeps them in the [`frames`].

mod cases;
mod data;
mod emit;
mod frames;
mod names;
pub(crate) mod sites;
mod slots;
mod spills;
#[cfg(test)]
mod tests;

use rustc_hash::FxHashSet;

use super::ir::{Module, Op, START, Value};
use super::passes::callees_first;
use super::refusal::Refusal;
use crate::base::order::OrderBy;
use crate::tape::computer::{Image, MOST_CASES, memory};
use data::Addresses;
use emit::Emitter;
pub(crate) use emit::{FIRST_OWN_CASE, Report};
use names::Namer;
use sites::Sites;
pub(crate) use spills::Saving;

/// The most slots that one function may use, which are a few more than its longest call's words.
const MOST_SLOTS: u32 = 2000;

#[derive(Clone, Copy)]
pub(crate) struct Settings {
    /// What the stack and the heap may take together, if not all that there is.
    pub memory: Option<u32>,
    /// What the stack may take of that.
    pub stack: u32,
    pub report: Report,
    /// Whether to keep what `explain` shows.
    pub explains: bool,
    pub saving: Saving,
}

pub(crate) fn image(mut module: Module, settings: Settings) -> Result<(Image, Sites), Refusal> {
    let Settings { memory, stack, report, explains, saving } = settings;
    let addresses = Addresses::new(&module)?;
    let globals = addresses.globals_size();
    let most = 2 * memory::TRACK_BYTES - globals;
    if let Some(bytes) = memory.filter(|&memory| memory > most) {
        return Err(Refusal::Memory { bytes, most, globals });
    }

    // For each function, how many slots it and its callees use, if that is few.
    let mut tops: Vec<Option<u32>> = vec![None; module.functions.len()];
    let mut stack_needs: Vec<Option<u32>> = vec![None; module.functions.len()];
    let mut placed = Vec::new();
    for id in callees_first(&module) {
        let function = &mut module.functions[id];
        let top_of = |op: &Op| match op {
            Op::Call { callee: Value::Function(callee), .. } => tops[*callee as usize],
            Op::Call { .. } => None,
            _ => Some(0),
        };
        frames::share_returns(function);
        let way_back =
            spills::insert(function, id == START as usize, saving, |op| top_of(op).is_none());
        let frame = frames::build(function, way_back);
        let slots = slots::assign(function, top_of);
        if slots.count > MOST_SLOTS {
            return Err(Refusal::Values { function: function.at, most: MOST_SLOTS });
        }
        tops[id] =
            slots.top.filter(|&top| top <= saving.most_passed_over && !function.spoils_variables);
        stack_needs[id] = frames::stack_need(function, &frame, &stack_needs);
        placed.push((id, frame, slots));
    }

    // A jump backwards would look like a loop, so where a `GoTo` leads comes last, callers first.
    let ends = module.functions.iter().flat_map(|function| &function.blocks);
    let destinations: FxHashSet<Value> = ends.filter_map(|block| block.end.destination()).collect();
    placed.reverse();
    placed.order_by(|&(id, ..)| match destinations.contains(&Value::Function(id as u32)) {
        true => usize::MAX,
        false => id,
    });
    let mut emitter = Emitter::new(&addresses, &module, report);
    for (id, frame, slots) in placed {
        let function = std::mem::take(&mut module.functions[id]);
        let names = explains.then(|| Namer::new(&function, &module));
        emitter.function(id, &function, frame, &slots, names);
        if emitter.case_count() > MOST_CASES {
            return Err(Refusal::Operations { most: MOST_CASES });
        }
    }
    let stack = memory.map_or(stack, |memory| memory.min(stack));
    let (image, sites) = emitter.finish(&module, memory::STACK_END - stack);
    Ok((image, Sites { stack_need: stack_needs[START as usize], ..sites }))
}
