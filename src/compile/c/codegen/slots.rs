//! Gives each variable a slot, which is a cell that all functions number alike.
//!
//! Arguments and results are passed in the first slots, after two for the way back. A variable that
//! lives through a call gets a slot above all that the callee may use. Where that cannot be, because
//! the callee leads back here or reaches too high, the variable waits on the stack.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use super::liveness::{self, Live};
use crate::compile::c::ir::{Byte, End, Function, Inst, Module, Number, Op, Routine, Var};
use crate::compile::c::passes::{self, CallGraph};

/// Variables are not kept above a callee that uses more slots. Every slot lengthens the way to the
/// scratch cells, so a long chain of calls would otherwise grow with its square.
const HIGHEST_CALLEE: usize = 160;

/// The slots for the number of the segment to return to.
pub(super) const RETURN_SLOTS: usize = 2;

#[derive(Debug)]
pub(super) struct Frame {
    /// By variable. One that is never used has none.
    pub slots: Vec<Option<usize>>,
    /// How many slots the function itself uses.
    pub size: usize,
    /// For each block, and each instruction of it and then its end: the operands that die there.
    pub dying: Vec<Vec<Vec<Var>>>,
}

/// Afterwards the way back is the first parameters, and the first bytes of each `Return`. A call
/// is the last instruction of its block. Only the functions that can be reached have a frame.
pub(super) fn allocate(module: &mut Module) -> Vec<Option<Frame>> {
    let graph = CallGraph::new(module, &[Routine::Push, Routine::Pop, Routine::Start]);
    let pointer = module.functions.len();
    let mut frames: Vec<Option<Frame>> = module.functions.iter().map(|_| None).collect();
    // For each node, how many slots a call of it may change.
    let mut tops = vec![0; pointer + 1];
    for group in &graph.groups {
        let stack_top = tops[Routine::Push as usize].max(tops[Routine::Pop as usize]);
        let mut top = 0;
        for &id in group.iter().filter(|&&node| node != pointer) {
            let top_of = |callee: Option<usize>| {
                let node = callee.unwrap_or(pointer);
                (graph.group_of[node] != graph.group_of[id] && tops[node] <= HIGHEST_CALLEE)
                    .then_some(tops[node])
            };
            let function = &mut module.functions[id];
            if id != Routine::Start as usize {
                add_way_back(function);
            }
            if prepare(function, |callee| top_of(callee).is_none()) {
                top = top.max(stack_top);
            }
            let frame = assign(function, |callee| top_of(callee).unwrap_or(0));
            top = top.max(frame.size);
            frames[id] = Some(frame);
        }
        let callees = group.iter().flat_map(|&node| &graph.callees[node]);
        top = callees.fold(top, |top, &callee| top.max(tops[callee]));
        group.iter().for_each(|&node| tops[node] = top);
    }
    let reached = CallGraph::new(module, &[Routine::Start]).group_of;
    frames.into_iter().zip(reached).map(|(frame, group)| group.and(frame)).collect()
}

fn add_way_back(function: &mut Function) {
    let way_back = function.fresh(RETURN_SLOTS);
    function.parameters.splice(0..0, way_back.iter().filter_map(|byte| byte.var()));
    for block in &mut function.blocks {
        if let End::Return(bytes) = &mut block.end {
            bytes.insert_from_slice(0, &way_back);
        }
    }
}

/// Drops dead results, lets results go straight to where they are copied, saves what lives through
/// the calls that `must_save` picks, and splits blocks after calls. Says whether it saved anything.
fn prepare(function: &mut Function, must_save: impl Fn(Option<usize>) -> bool) -> bool {
    let mut has_saved = false;
    let at_ends = liveness::at_block_ends(function);
    for (block, live) in function.blocks.iter_mut().zip(at_ends) {
        let mut live: Live = live.into_iter().collect();
        liveness::read(&mut live, block.end.operands());
        let mut backwards: Vec<Inst> = Vec::new();
        while let Some(mut inst) = block.insts.pop() {
            if let (Op::Copy, Some(earlier)) = (&inst.op, block.insts.last_mut()) {
                redirect(earlier, &mut inst, &live);
            }
            if !passes::trim(&mut inst, |var| live.contains(&var)) {
                continue;
            }
            liveness::overwrite(&mut live, &inst);
            let mut saved: Vec<Byte> = Vec::new();
            if matches!(inst.op, Op::Call(callee) if must_save(callee)) {
                saved.extend(BTreeSet::from_iter(live.iter().copied()).into_iter().map(Byte::Var));
                saved.resize(saved.len().next_multiple_of(4), Byte::Const(0));
            }
            has_saved |= !saved.is_empty();
            liveness::read(&mut live, &inst.from);
            backwards.extend(saved.chunks(4).map(|word| Inst::new(word, Routine::Pop.call(), [])));
            backwards.push(inst);
            backwards.extend(
                saved
                    .chunks(4)
                    .rev()
                    .map(|word| Inst::new(&[], Routine::Push.call(), Number::from(word))),
            );
        }
        block.insts = backwards.into_iter().rev().collect();
    }
    split_after_calls(function);
    has_saved
}

/// `t = a + b; x = t` becomes `x = a + b`, for each byte of `t` that is not read again.
fn redirect(earlier: &mut Inst, copy: &mut Inst, live: &Live) {
    for place in 0..earlier.to.len() {
        let Some(temporary) = earlier.to[place].filter(|var| !live.contains(var)).map(Byte::Var)
        else {
            continue;
        };
        let mut readers = (0..copy.from.len()).filter(|&index| copy.from[index] == temporary);
        let (Some(index), None) = (readers.next(), readers.next()) else { continue };
        let Some(target) = copy.to[index] else { continue };
        // A sum writes each byte before it reads the next.
        let is_read_later = matches!(earlier.op, Op::Add | Op::Subtract)
            && earlier
                .from
                .chunks(earlier.to.len())
                .any(|number| number[place + 1..].contains(&Byte::Var(target)));
        if !is_read_later
            && !copy.from.contains(&Byte::Var(target))
            && !earlier.to.contains(&Some(target))
        {
            (earlier.to[place], copy.from[index]) = (Some(target), Byte::Var(target));
        }
    }
}

fn split_after_calls(function: &mut Function) {
    let is_call = |inst: &Inst| matches!(inst.op, Op::Call(_));
    let mut count = 0;
    let first_piece = |insts: &[Inst]| {
        let pieces = 1 + insts.iter().filter(|inst| is_call(inst)).count();
        count += pieces;
        count - pieces
    };
    let new_ids: Vec<usize> =
        function.blocks.iter().map(|block| &block.insts[..]).map(first_piece).collect();
    for mut block in std::mem::take(&mut function.blocks) {
        for inst in std::mem::take(&mut block.insts) {
            let ends_piece = is_call(&inst);
            block.insts.push(inst);
            if ends_piece {
                let end = End::Jump(function.blocks.len() + 1);
                function.blocks.push(crate::compile::c::ir::Block {
                    insts: std::mem::take(&mut block.insts),
                    end,
                });
            }
        }
        block.end.targets_mut().iter_mut().for_each(|target| *target = new_ids[*target]);
        function.blocks.push(block);
    }
}

/// What a variable asks of its slot. Times count the reads and the writes of each instruction.
#[derive(Clone, Default)]
struct Wish {
    times: Option<(usize, usize)>,
    lowest: usize,
    slot: Option<usize>,
    beside: Option<Var>,
}

impl Wish {
    fn cover(&mut self, time: usize) {
        let (first, last) = self.times.unwrap_or((time, time));
        self.times = Some((first.min(time), last.max(time)));
    }
}

fn assign(function: &Function, top_of: impl Fn(Option<usize>) -> usize) -> Frame {
    let mut wishes = vec![Wish::default(); function.vars as usize];
    let (mut size, mut start, mut dying) = (function.parameters.len(), 2, Vec::new());
    let prefer =
        |wishes: &mut [Wish], vars: &mut dyn Iterator<Item = Option<Var>>, first: usize| {
            (first..).zip(vars).for_each(|(slot, var)| {
                var.into_iter().for_each(|var| wishes[var as usize].slot = Some(slot))
            });
        };
    for (block, live) in function.blocks.iter().zip(liveness::at_block_ends(function)) {
        let mut time = start + 2 * block.insts.len();
        let mut live: Live = live.into_iter().collect();
        live.iter().for_each(|&var| wishes[var as usize].cover(time + 1));
        let read = |live: &mut Live, wishes: &mut [Wish], operands: &[Byte], time: usize| {
            let vars = || operands.iter().filter_map(|byte| byte.var());
            vars().for_each(|var| wishes[var as usize].cover(time));
            let dying: Vec<Var> = vars().filter(|var| !live.contains(var)).collect();
            live.extend(vars());
            dying
        };
        if let End::Return(bytes) = &block.end {
            size = size.max(bytes.len());
            prefer(&mut wishes, &mut bytes.iter().map(|byte| byte.var()), 0);
        }
        let mut deaths = vec![read(&mut live, &mut wishes, block.end.operands(), time)];
        for inst in block.insts.iter().rev() {
            time -= 2;
            liveness::overwrite(&mut live, inst);
            inst.to.iter().flatten().for_each(|&var| wishes[var as usize].cover(time + 1));
            match inst.op {
                Op::Call(callee) => {
                    let arguments = &inst.from[if callee.is_some() { 0 } else { 2 }..];
                    let passed = RETURN_SLOTS + arguments.len().max(inst.to.len());
                    size = size.max(passed);
                    for &var in &live {
                        wishes[var as usize].lowest =
                            wishes[var as usize].lowest.max(top_of(callee)).max(passed);
                    }
                    prefer(&mut wishes, &mut arguments.iter().map(|byte| byte.var()), RETURN_SLOTS);
                    prefer(&mut wishes, &mut inst.to.iter().copied(), RETURN_SLOTS);
                }
                Op::Copy | Op::Add | Op::Subtract => {
                    for (to, from) in inst.to.iter().zip(&inst.from) {
                        to.iter().for_each(|&var| wishes[var as usize].beside = from.var());
                    }
                    let read_late = inst.from.chunks(inst.to.len()).flat_map(|number| &number[1..]);
                    for var in
                        read_late.filter_map(|byte| byte.var()).filter(|_| inst.op != Op::Copy)
                    {
                        wishes[var as usize].cover(time + 1);
                    }
                }
                _ => {}
            }
            deaths.push(read(&mut live, &mut wishes, &inst.from, time));
        }
        // What is live at the entry arrives there all at once.
        live.iter().for_each(|&var| wishes[var as usize].cover(start - 1));
        if dying.is_empty() {
            let arriving = function.parameters.iter().map(|var| live.contains(var).then_some(*var));
            prefer(&mut wishes, &mut arriving.clone(), 0);
            function.parameters.iter().filter(|var| !live.contains(var)).for_each(|&var| {
                // It is overwritten before it is read, but still gets its first value.
                if wishes[var as usize].times.is_some() {
                    wishes[var as usize].cover(start - 1);
                }
            });
        }
        deaths.reverse();
        dying.push(deaths);
        start += 2 * block.insts.len() + 4;
    }
    let slots = grant(&wishes);
    size = slots.iter().flatten().fold(size, |size, slot| size.max(slot + 1));
    Frame { slots, size, dying }
}

/// A linear scan, which takes the lowest free slot unless a free one saves a copy.
fn grant(wishes: &[Wish]) -> Vec<Option<usize>> {
    let mut order: Vec<(usize, usize, usize)> = wishes
        .iter()
        .enumerate()
        .filter_map(|(var, wish)| wish.times.map(|(first, last)| (first, var, last)))
        .collect();
    order.sort_unstable();
    let mut slots = vec![None; wishes.len()];
    let (mut free, mut taken, mut end) = (BTreeSet::new(), BinaryHeap::new(), 0);
    for (first, var, last) in order {
        while let Some(&Reverse((until, slot))) = taken.peek()
            && until < first
        {
            taken.pop();
            free.insert(slot);
        }
        let wish = &wishes[var];
        let preferred = [wish.slot, wish.beside.and_then(|other| slots[other as usize])];
        let is_possible =
            |slot: &usize| *slot >= wish.lowest && (*slot >= end || free.contains(slot));
        let lowest_free =
            || free.range(wish.lowest..).next().copied().unwrap_or(end.max(wish.lowest));
        let slot = preferred.into_iter().flatten().find(is_possible).unwrap_or_else(lowest_free);
        free.extend(end..slot);
        free.remove(&slot);
        end = end.max(slot + 1);
        taken.push(Reverse((last, slot)));
        slots[var] = Some(slot);
    }
    slots
}
