//! Keeps in the frame the variables that outlast a call which may use every slot.
//!
//! Such a variable is stored wherever it is assigned. It is loaded after each call where it is still
//! wanted, or before each use.

use crate::compile::backend::Span;
use crate::compile::backend::ir::liveness::{Live, live_after};
use crate::compile::backend::ir::{Access, Function, Inst, Local, Op, Value, Var, WAY_BACK};
use crate::tape::computer::Width;

/// How variables outlast calls. Far slots cost more commands than loads do, and loads more time.
#[derive(Clone, Copy)]
pub(crate) struct Saving {
    /// A callee that uses more slots than this is taken to use all.
    pub most_passed_over: u32,
    /// Whether only the variables of a loop without calls may be loaded ahead of their uses.
    pub loads_late: bool,
}

impl Saving {
    pub(crate) const FEWEST_LOADS: Self = Self { most_passed_over: 16, loads_late: false };
    /// For the long functions that another compiler's inlining leaves.
    pub(crate) const NEAREST_SLOTS: Self = Self { most_passed_over: 6, loads_late: true };
    #[cfg(test)]
    pub(crate) const NO_STACK: Self = Self { most_passed_over: u32::MAX, loads_late: false };
}

#[derive(Clone, Copy)]
struct Spill {
    local: u32,
    is_loaded_at_uses: bool,
}

impl Spill {
    fn access(self) -> Access {
        Access::new(Value::Local(self.local, 0), Width::Whole)
    }
}

/// Returns the local that holds the way back, if one does. The start has no way back to keep.
pub(super) fn insert(
    function: &mut Function,
    is_start: bool,
    saving: Saving,
    uses_all_slots: impl Fn(&Op) -> bool,
) -> Option<u32> {
    let (mut reloads, mut uses) =
        (vec![0u32; function.vars as usize], vec![0u32; function.vars as usize]);
    let (after, mut live) = (live_after(function, &uses_all_slots), Live::new(function));
    // For each such call, from each block's last to its first, what is wanted after it.
    let mut wanted: Vec<Vec<Vec<Var>>> = Vec::new();
    for (block, after) in function.blocks.iter().zip(after) {
        let mut of_block = Vec::new();
        live.reset(&after);
        let mut read = |live: &mut Live, var: Var| {
            uses[var as usize] += u32::from(live.insert(var) || after.binary_search(&var).is_ok())
        };
        block.end.read_vars().for_each(|var| read(&mut live, var));
        for Inst { op, .. } in block.insts.iter().rev() {
            op.writes().iter().for_each(|&var| _ = live.remove(var));
            if uses_all_slots(op) {
                live.members().iter().for_each(|&var| reloads[var as usize] += 1);
                of_block.push(live.members().to_vec());
                live.reset(&[]);
            }
            op.read_vars().for_each(|var| read(&mut live, var));
        }
        wanted.push(of_block);
    }
    if is_start {
        reloads[WAY_BACK as usize] = 0;
    } else if function.is_watched {
        reloads[WAY_BACK as usize] = u32::MAX;
    } else if wanted.iter().any(|calls| !calls.is_empty()) {
        // A recursion that never returns has to use up the stack too.
        reloads[WAY_BACK as usize] = reloads[WAY_BACK as usize].max(1);
    }

    let is_hot = saving.loads_late.then(|| read_in_tight_loops(function, &wanted));
    let mut spills: Vec<Option<Spill>> = vec![None; reloads.len()];
    for var in (0..reloads.len()).filter(|&var| reloads[var] > 0) {
        spills[var] = Some(Spill {
            local: function.locals.len() as u32,
            is_loaded_at_uses: reloads[var] > uses[var]
                || is_hot.as_ref().is_some_and(|is_hot| !is_hot[var]),
        });
        function.locals.push(Local { name: None, size: 4, is_pinned: true });
    }
    let parameters: Vec<Var> =
        [WAY_BACK].into_iter().chain(function.parameters.iter().copied()).collect();
    for (id, (block, mut wanted)) in function.blocks.iter_mut().zip(wanted).enumerate() {
        // What is known to be in its slot.
        live.reset(&[]);
        let mut writer = Writer { spills: &spills, held: &mut live, insts: Vec::new() };
        if id == 0 {
            writer.store(&parameters, function.at);
        }
        for inst in std::mem::take(&mut block.insts) {
            writer.load(inst.op.read_vars(), true, inst.at);
            let (written, at, is_barrier) =
                (inst.op.writes().to_vec(), inst.at, uses_all_slots(&inst.op));
            writer.insts.push(inst);
            if is_barrier {
                writer.held.reset(&[]);
            }
            writer.store(&written, at);
            if is_barrier {
                writer.load(wanted.pop().into_iter().flatten(), false, at);
            }
        }
        writer.load(block.end.read_vars(), true, block.at);
        block.insts = writer.insts;
    }
    spills[WAY_BACK as usize].map(|spill| spill.local)
}

/// By variable. A loop is the blocks that a jump backwards spans, and `calls` has those of each block.
fn read_in_tight_loops<T>(function: &Function, calls: &[Vec<T>]) -> Vec<bool> {
    let mut first_without_call = 0;
    let mut loop_starts = Vec::new();
    for (id, block) in function.blocks.iter().enumerate() {
        if !calls[id].is_empty() {
            first_without_call = id + 1;
        }
        let starts =
            block.end.targets().iter().filter(|&&to| (first_without_call..=id).contains(&to));
        loop_starts.push(starts.copied().min().unwrap_or(usize::MAX));
    }
    let (mut is_read, mut start) = (vec![false; function.vars as usize], usize::MAX);
    for (id, block) in function.blocks.iter().enumerate().rev() {
        start = start.min(loop_starts[id]);
        if start <= id {
            let reads = block.insts.iter().flat_map(|inst| inst.op.read_vars());
            reads.chain(block.end.read_vars()).for_each(|var| is_read[var as usize] = true);
        }
    }
    is_read
}

struct Writer<'a> {
    spills: &'a [Option<Spill>],
    held: &'a mut Live,
    insts: Vec<Inst>,
}

impl Writer<'_> {
    fn store(&mut self, vars: &[Var], at: Span) {
        for &var in vars {
            if let Some(spill) = self.spills[var as usize] {
                self.insts
                    .push(Inst { op: Op::Store { to: spill.access(), from: Value::Var(var) }, at });
                self.held.insert(var);
            }
        }
    }

    fn load(&mut self, vars: impl Iterator<Item = Var>, is_at_use: bool, at: Span) {
        for var in vars {
            if let Some(spill) =
                self.spills[var as usize].filter(|spill| spill.is_loaded_at_uses == is_at_use)
                && self.held.insert(var)
            {
                self.insts.push(Inst { op: Op::Load { to: var, from: spill.access() }, at });
            }
        }
    }
}
