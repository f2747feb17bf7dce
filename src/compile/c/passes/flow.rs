//! Removes the blocks that cannot run, or that only lead to another.

use crate::compile::c::ir::{Block, BlockId, Byte, End, Function, Number};

/// A longer chain of empty blocks is a cycle, or can wait for the next round.
const MOST_SKIPPED: usize = 16;

pub(super) fn simplify(function: &mut Function) {
    for id in 0..function.blocks.len() {
        let mut end = function.blocks[id].end.clone();
        end.targets_mut()
            .iter_mut()
            .for_each(|target| *target = past_empty_blocks(function, *target));
        function.blocks[id].end = match end {
            End::Branch(Byte::Const(test), targets) => End::Jump(targets[usize::from(test == 0)]),
            End::Branch(_, [first, second]) if first == second => End::Jump(first),
            other => other,
        };
    }
    drop_unreached(function);
    let predecessors = function.predecessors();
    for id in 0..function.blocks.len() {
        while let End::Jump(next) = function.blocks[id].end
            && next > id
            && predecessors[next].len() == 1
        {
            let emptied = Block { insts: Vec::new(), end: End::Return(Number::new()) };
            let Block { insts, end } = std::mem::replace(&mut function.blocks[next], emptied);
            function.blocks[id].insts.extend(insts);
            function.blocks[id].end = end;
        }
    }
    drop_unreached(function);
}

fn past_empty_blocks(function: &Function, target: BlockId) -> BlockId {
    let next = |&id: &BlockId| match function.blocks[id] {
        Block { ref insts, end: End::Jump(next) } if insts.is_empty() => Some(next),
        _ => None,
    };
    std::iter::successors(Some(target), next).take(MOST_SKIPPED).last().unwrap_or(target)
}

fn drop_unreached(function: &mut Function) {
    let (mut is_reached, mut waiting) = (vec![false; function.blocks.len()], vec![0]);
    while let Some(id) = waiting.pop() {
        if !std::mem::replace(&mut is_reached[id], true) {
            waiting.extend(function.blocks[id].end.targets());
        }
    }
    let mut count = 0;
    let number = |&is_kept: &bool| {
        count += usize::from(is_kept);
        count - 1
    };
    let new_ids: Vec<BlockId> = is_reached.iter().map(number).collect();
    let mut keep = is_reached.into_iter();
    function.blocks.retain(|_| keep.next() == Some(true));
    for block in &mut function.blocks {
        block.end.targets_mut().iter_mut().for_each(|target| *target = new_ids[*target]);
    }
}
