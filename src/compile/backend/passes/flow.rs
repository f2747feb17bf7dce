//! Removes jumps to jumps and blocks that nothing reaches, and joins blocks that follow each other.

use crate::compile::backend::ir::{BlockId, End, Function, Value};

pub(super) fn simplify(function: &mut Function) {
    thread_jumps(function);
    drop_unreached(function);
    join_blocks(function);
    drop_unreached(function);
}

fn thread_jumps(function: &mut Function) {
    let blocks = &mut function.blocks;
    let mut leads_to: Vec<Option<BlockId>> = vec![None; blocks.len()];
    for first in 0..blocks.len() {
        let (mut path, mut at) = (Vec::new(), first);
        while leads_to[at].is_none() {
            // Marked first, so that an empty loop ends the walk.
            leads_to[at] = Some(at);
            path.push(at);
            match blocks[at].end {
                End::Jump(next) if blocks[at].insts.is_empty() => at = next,
                _ => break,
            }
        }
        let last = leads_to[at];
        path.into_iter().for_each(|block| leads_to[block] = last);
    }
    for block in blocks {
        for target in block.end.targets_mut() {
            *target = leads_to[*target].unwrap_or(*target);
        }
        match block.end {
            End::Branch(_, [yes, no]) if yes == no => block.end = End::Jump(yes),
            End::Branch(Value::Const(0), [_, no]) => block.end = End::Jump(no),
            End::Branch(test, [yes, _]) if test.var().is_none() => block.end = End::Jump(yes),
            _ => {}
        }
    }
}

fn drop_unreached(function: &mut Function) {
    let (mut is_reached, mut open) = (vec![false; function.blocks.len()], vec![0]);
    while let Some(block) = open.pop() {
        if !std::mem::replace(&mut is_reached[block], true) {
            open.extend(function.blocks[block].end.targets());
        }
    }
    let (mut numbers, mut count) = (Vec::with_capacity(is_reached.len()), 0);
    for &is_reached in &is_reached {
        numbers.push(count);
        count += usize::from(is_reached);
    }
    let mut is_reached = is_reached.into_iter();
    function.blocks.retain(|_| is_reached.next() == Some(true));
    for target in function.blocks.iter_mut().flat_map(|block| block.end.targets_mut()) {
        *target = numbers[*target];
    }
}

fn join_blocks(function: &mut Function) {
    let predecessors = function.predecessors();
    let blocks = &mut function.blocks;
    for id in 0..blocks.len() {
        while let End::Jump(next) = blocks[id].end
            && next != id
            && predecessors[next].len() == 1
        {
            let mut insts = std::mem::take(&mut blocks[next].insts);
            blocks[id].insts.append(&mut insts);
            blocks[id].end = std::mem::replace(&mut blocks[next].end, End::Jump(next));
            blocks[id].at = blocks[next].at;
        }
    }
}
