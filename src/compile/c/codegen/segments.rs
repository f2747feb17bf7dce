//! Cuts a function into stretches that tape code can run without the dispatcher.
//!
//! A segment's blocks stand in order, each under a flag, and a jump raises the target's flag. For a
//! jump back, the blocks between stand in a loop, which repeats while a flag of its own is raised.
//! So a loop of the source that makes no call is a loop on the tape.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::compile::c::ir::{BlockId, Function, Op};

/// A jump over more blocks goes through the dispatcher, which is then quicker than testing their
/// flags, and keeps the flags few.
const LONGEST_JUMP: usize = 48;

pub(super) struct Segment {
    /// The block where the dispatcher enters, which is the first.
    pub head: BlockId,
    pub blocks: Vec<BlockId>,
    /// The number of each block's flag. The head has one only if a jump leads back to it.
    pub flags: FxHashMap<BlockId, usize>,
    /// By first block, outer ones first. They nest.
    pub loops: Vec<Loop>,
    pub flag_count: usize,
}

pub(super) struct Loop {
    pub first: BlockId,
    pub last: BlockId,
    pub flag: usize,
}

impl Loop {
    pub(super) fn holds(&self, block: BlockId) -> bool {
        (self.first..=self.last).contains(&block)
    }
}

pub(super) fn ends_in_call(function: &Function, block: BlockId) -> bool {
    function.blocks[block].insts.last().is_some_and(|inst| matches!(inst.op, Op::Call(_)))
}

pub(super) fn cut(function: &Function) -> Vec<Segment> {
    let mut members: BTreeMap<BlockId, Vec<BlockId>> = BTreeMap::new();
    for (block, head) in heads(function).into_iter().enumerate() {
        members.entry(head).or_default().push(block);
    }
    members.into_iter().map(|(head, blocks)| structure(function, head, blocks)).collect()
}

/// For each block, the head of its segment. A block that two segments lead to begins its own.
fn heads(function: &Function) -> Vec<BlockId> {
    let predecessors = function.predecessors();
    let is_far = |block: BlockId| {
        predecessors[block].iter().all(|&from| from >= block)
            || predecessors[block]
                .iter()
                .any(|&from| from.abs_diff(block) > LONGEST_JUMP || ends_in_call(function, from))
    };
    let mut is_head: Vec<bool> = (0..function.blocks.len()).map(is_far).collect();
    loop {
        let mut heads: Vec<BlockId> = Vec::with_capacity(is_head.len());
        for (block, from) in predecessors.iter().enumerate() {
            let mut earlier = from.iter().filter(|&&from| from < block).map(|&from| heads[from]);
            let shared = earlier
                .next()
                .filter(|&first| !is_head[block] && earlier.all(|other| other == first));
            heads.push(shared.unwrap_or(block));
        }
        let mut is_settled = true;
        for (block, from) in predecessors.iter().enumerate() {
            if heads[block] != block && from.iter().any(|&from| heads[from] != heads[block]) {
                (is_head[block], is_settled) = (true, false);
            }
        }
        if is_settled {
            return heads;
        }
    }
}

fn structure(function: &Function, head: BlockId, blocks: Vec<BlockId>) -> Segment {
    let is_inside = |target: &BlockId| blocks.binary_search(target).is_ok();
    let jumps = || {
        let from_each = blocks
            .iter()
            .map(|&from| function.blocks[from].end.targets().iter().map(move |&to| (from, to)));
        from_each.flatten().filter(|(_, to)| is_inside(to))
    };
    // A block that jumps to itself repeats under its own flag.
    let mut spans: BTreeMap<BlockId, BlockId> = BTreeMap::new();
    for (from, to) in jumps().filter(|(from, to)| to < from) {
        spans.entry(to).and_modify(|last| *last = from.max(*last)).or_insert(from);
    }
    for first in spans.keys().rev().copied().collect::<Vec<_>>() {
        let widest = spans.range(first..=spans[&first]).map(|(_, &last)| last).max();
        spans.extend(widest.map(|last| (first, last)));
    }

    // Each flag is in use from the first jump that raises it to the last block that may test it.
    let mut uses: BTreeMap<(BlockId, bool), (BlockId, BlockId)> = BTreeMap::new();
    let mut cover = |flag: (BlockId, bool), first: BlockId, last: BlockId| {
        let range = uses.entry(flag).or_insert((first, last));
        *range = (range.0.min(first), range.1.max(last));
    };
    for (from, to) in jumps().chain(spans.contains_key(&head).then_some((head, head))) {
        cover((to, false), from.min(to), spans.get(&to).copied().unwrap_or(to));
        let entered = spans.range(from.min(to)..=to).filter(|&(_, &last)| to <= last);
        entered.for_each(|(&first, &last)| cover((first, true), from.min(first), last));
    }
    let mut in_order: Vec<_> = uses.into_iter().collect();
    in_order.sort_by_key(|&(_, range)| range);
    let (mut busy_until, mut numbers): (Vec<BlockId>, FxHashMap<_, usize>) = Default::default();
    for (flag, (first, last)) in in_order {
        let number = busy_until.iter().position(|&until| until < first).unwrap_or(busy_until.len());
        busy_until.resize(busy_until.len().max(number + 1), 0);
        busy_until[number] = last;
        numbers.insert(flag, number);
    }
    let loops = spans
        .into_iter()
        .map(|(first, last)| Loop { first, last, flag: numbers[&(first, true)] })
        .collect();
    let flags = numbers
        .into_iter()
        .filter(|((_, is_loop), _)| !is_loop)
        .map(|((block, _), number)| (block, number))
        .collect();
    Segment { head, blocks, flags, loops, flag_count: busy_until.len() }
}
