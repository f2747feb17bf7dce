//! Gives each variable a slot. Those with the most uses for their time get the first.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use smallvec::SmallVec;

use crate::base::order::OrderBy;
use crate::compile::backend::ir::liveness::{Live, live_after};
use crate::compile::backend::ir::{End, Function, Op, REGISTERS, Value, Var, WAY_BACK};

pub(super) struct Slots {
    /// `None` for a variable that the very next instruction uses up, and so is never stored.
    pub of_vars: Vec<Option<u32>>,
    pub live_after: Vec<Vec<Var>>,
    pub count: u32,
    /// The same with all callees, if that is known.
    pub top: Option<u32>,
}

#[derive(Clone, Copy)]
enum Wish {
    Slot(u32),
    SameAs(Var),
}

/// An instruction reads at an even time, and writes just after.
#[derive(Clone, Default)]
struct Life {
    /// First and last times.
    ranges: SmallVec<[(u32, u32); 1]>,
    uses: u32,
    lowest_slot: u32,
    wishes: SmallVec<[Wish; 2]>,
}

struct Survey {
    lives: Vec<Life>,
    live: Live,
    /// For each live variable, the time of the last use in its current range.
    ends: Vec<u32>,
    /// The slots that arguments and results pass through.
    passing: u32,
}

impl Survey {
    fn read(&mut self, vars: impl Iterator<Item = Var>, time: u32) {
        for var in vars {
            self.lives[var as usize].uses += 1;
            if self.live.insert(var) {
                self.ends[var as usize] = time;
            }
        }
    }

    fn write(&mut self, var: Var, time: u32) {
        self.lives[var as usize].uses += 1;
        if self.live.remove(var) {
            self.lives[var as usize].ranges.push((time, self.ends[var as usize]));
        }
    }

    fn pass(&mut self, values: impl Iterator<Item = Value>) {
        for (slot, value) in (0..).zip(values) {
            self.passing = self.passing.max(slot + 1);
            if let Value::Var(var) = value {
                self.lives[var as usize].wishes.push(Wish::Slot(slot));
            }
        }
    }
}

/// `top_of` says how many slots an instruction uses for itself, unless that may be all.
pub(super) fn assign(function: &Function, top_of: impl Fn(&Op) -> Option<u32>) -> Slots {
    let (after, vars) = (live_after(function, |_| false), function.vars as usize);
    let mut survey = Survey {
        lives: vec![Life::default(); vars],
        live: Live::new(function),
        ends: vec![0; vars],
        passing: 0,
    };
    let (mut start, mut top) = (2, Some(0));
    survey.pass(function.parameters.iter().map(|&var| Value::Var(var)));
    for (block, after) in function.blocks.iter().zip(&after) {
        let end = start + 2 * block.insts.len() as u32;
        survey.live.reset(after);
        after.iter().for_each(|&var| survey.ends[var as usize] = end + 1);
        survey.read(block.end.read_vars(), end);
        match &block.end {
            End::Return(values) => survey.pass(values.iter().skip(1).copied()),
            End::GoTo { arguments, .. } => survey.pass(arguments.iter().copied()),
            _ => {}
        }
        for (index, inst) in block.insts.iter().enumerate().rev() {
            let time = start + 2 * index as u32;
            inst.op.writes().iter().for_each(|&var| survey.write(var, time + 1));
            match &inst.op {
                Op::Call { arguments, results, .. } => {
                    survey.pass(arguments.iter().copied());
                    survey.pass(results.iter().skip(1).map(|&var| Value::Var(var)));
                    let used = top_of(&inst.op)
                        .map(|top| top.max(arguments.len().max(results.len()) as u32));
                    top = top.zip(used).map(|(top, used)| top.max(used));
                    for &var in survey.live.members() {
                        let lowest = &mut survey.lives[var as usize].lowest_slot;
                        *lowest = used.unwrap_or(0).max(*lowest);
                    }
                }
                &Op::Copy { to, from: Value::Var(from) } => {
                    survey.lives[to as usize].wishes.push(Wish::SameAs(from));
                    survey.lives[from as usize].wishes.push(Wish::SameAs(to));
                }
                _ => {}
            }
            survey.read(inst.op.read_vars(), time);
        }
        for &var in survey.live.members() {
            survey.lives[var as usize].ranges.push((start, survey.ends[var as usize]));
        }
        start = end + 2;
    }
    let (of_vars, count) = choose(&survey.lives);
    let count = count.max(survey.passing);
    Slots { of_vars, live_after: after, count, top: top.map(|top| top.max(count)) }
}

fn choose(lives: &[Life]) -> (Vec<Option<u32>>, u32) {
    let is_stored = |&var: &usize| match lives[var].ranges[..] {
        [] => false,
        [(first, last)] => first % 2 == 0 || last > first + 1 || var == WAY_BACK as usize,
        _ => true,
    };
    let mut order: Vec<usize> = (REGISTERS as usize..lives.len()).filter(is_stored).collect();
    order.order_by(|&var| {
        let time: u64 =
            lives[var].ranges.iter().map(|&(first, last)| u64::from(last - first + 1)).sum();
        Reverse((u64::from(lives[var].uses) << 20) / time)
    });
    let (mut slots, mut taken): (Vec<Option<u32>>, Vec<BTreeMap<u32, u32>>) =
        (vec![None; lives.len()], Vec::new());
    for var in order {
        let life = &lives[var];
        let is_free = |&slot: &u32| {
            let overlaps = |ranges: &BTreeMap<u32, u32>, (first, last): (u32, u32)| {
                ranges.range(..=last).next_back().is_some_and(|(_, &end)| end >= first)
            };
            slot >= life.lowest_slot
                && taken
                    .get(slot as usize)
                    .is_none_or(|ranges| !life.ranges.iter().any(|&range| overlaps(ranges, range)))
        };
        let wishes = life.wishes.iter().take(8).filter_map(|&wish| match wish {
            Wish::Slot(slot) => Some(slot),
            Wish::SameAs(other) => slots[other as usize],
        });
        let slot = wishes.chain(life.lowest_slot..).find(is_free).expect("the slots do not end");
        taken.resize_with(taken.len().max(slot as usize + 1), BTreeMap::new);
        taken[slot as usize].extend(life.ranges.iter().copied());
        slots[var] = Some(slot);
    }
    (slots, taken.len() as u32)
}
