//! Puts a function's body in the place of a call, if that is its only call or the body is tiny.
//!
//! A call goes through the dispatcher, so this is also what lets the loop round it stay a loop.

use super::calls::CallGraph;
use crate::compile::c::ir::{Block, Byte, End, Function, Inst, Module, Op, Routine};

/// In instructions and blocks. A larger body would be copied again at each level of a long chain.
const LARGEST_MOVED: usize = 400;
const LARGEST_COPIED: usize = 3;

pub(super) fn run(module: &mut Module, tidy: fn(&mut Function)) {
    let graph = CallGraph::new(module, &[Routine::Start, Routine::Push, Routine::Pop]);
    let mut call_counts = vec![0; graph.callees.len()];
    graph
        .groups
        .iter()
        .flatten()
        .flat_map(|&node| &graph.callees[node])
        .for_each(|&callee| call_counts[callee] += 1);
    let mut is_inlined = vec![false; module.functions.len()];
    for group in &graph.groups {
        for &id in group.iter().filter(|&&node| node < graph.callees.len() - 1) {
            let mut function = std::mem::take(&mut module.functions[id]);
            if function.calls().flatten().any(|callee| is_inlined[callee]) {
                expand_calls(&mut function, |callee| {
                    is_inlined[callee].then(|| &module.functions[callee])
                });
                tidy(&mut function);
            }
            let size = function.insts().count() + function.blocks.len();
            let is_only_call = call_counts[id] == 1 && !module.pointed_to.contains(&id);
            let is_main = graph.callees[Routine::Start as usize].contains(&id);
            is_inlined[id] = group.len() == 1
                && !graph.callees[id].contains(&id)
                && !function.insts().any(|inst| matches!(inst.op, Op::Peek | Op::Poke))
                && (size <= LARGEST_COPIED || (is_only_call && (size <= LARGEST_MOVED || is_main)));
            module.functions[id] = function;
        }
    }
}

fn expand_calls<'a>(function: &mut Function, body_of: impl Fn(usize) -> Option<&'a Function>) {
    let body_for =
        |inst: &Inst| if let Op::Call(Some(callee)) = inst.op { body_of(callee) } else { None };
    let mut count = 0;
    let first_piece = |block: &Block| {
        let added: usize =
            block.insts.iter().filter_map(body_for).map(|body| body.blocks.len() + 1).sum();
        count += 1 + added;
        count - 1 - added
    };
    let new_ids: Vec<usize> = function.blocks.iter().map(first_piece).collect();
    for Block { insts, mut end } in std::mem::take(&mut function.blocks) {
        let mut piece = Vec::new();
        for inst in insts {
            match body_for(&inst) {
                Some(body) => append_body(function, std::mem::take(&mut piece), &inst, body),
                None => piece.push(inst),
            }
        }
        end.targets_mut().iter_mut().for_each(|target| *target = new_ids[*target]);
        function.blocks.push(Block { insts: piece, end });
    }
}

fn append_body(function: &mut Function, mut before: Vec<Inst>, call: &Inst, body: &Function) {
    let (first_var, first_block) = (function.vars, function.blocks.len() + 1);
    function.vars += body.vars;
    let (to, from) = body
        .parameters
        .iter()
        .map(|var| Some(first_var + var))
        .zip(call.from.iter().copied())
        .unzip();
    before.push(Inst { to, op: Op::Copy, from });
    function.blocks.push(Block { insts: before, end: End::Jump(first_block) });
    let rename =
        |byte: &mut Byte| *byte = byte.var().map_or(*byte, |var| Byte::Var(first_var + var));
    for mut block in body.blocks.iter().cloned() {
        for inst in &mut block.insts {
            inst.from.iter_mut().for_each(rename);
            inst.to.iter_mut().flatten().for_each(|var| *var += first_var);
        }
        block.end.operands_mut().iter_mut().for_each(rename);
        block.end.targets_mut().iter_mut().for_each(|target| *target += first_block);
        if let End::Return(result) = &block.end {
            let (to, from) = call.to.iter().copied().zip(result.iter().copied()).unzip();
            block.insts.push(Inst { to, op: Op::Copy, from });
            block.end = End::Jump(first_block + body.blocks.len());
        }
        function.blocks.push(block);
    }
}
