//! Puts a function in the place of its call, where that is its only use or the shorter code.

use super::reach::{callees_first, reached_globals};
use crate::compile::backend::Span;
use crate::compile::backend::ir::{
    Block, End, FIRST_FREE, Function, Inst, Module, Op, Value, Var, ZERO,
};

/// In instructions: what a call costs, the largest function that moves, and the largest that grows.
const CALL: usize = 4;
const LARGEST_MOVED: usize = 150;
const LARGEST_GROWN: usize = 1500;
/// More would stay on the stack for all of the caller's time.
const LARGEST_FRAME: u32 = 64;

fn size(function: &Function) -> usize {
    function.insts().count()
        + function.blocks.iter().map(|block| block.end.targets().len() / 2).sum::<usize>()
}

fn can_move(function: &Function) -> bool {
    let is_small = |(value, _): (Value, Span)| match value {
        Value::Local(id, _) => function.locals[id as usize].size <= LARGEST_FRAME,
        _ => true,
    };
    !function.is_never_inlined && !function.moves_stack && function.values().all(is_small)
}

pub(super) fn calls(module: &mut Module, tidy: fn(&mut Function)) {
    let mut uses = vec![0usize; module.functions.len()];
    let pointers = reached_globals(module).into_iter().flat_map(|id| &module.globals[id].pointers);
    let values = module.functions.iter().flat_map(Function::values).map(|(value, _)| value);
    for value in values.chain(pointers.map(|&(_, pointer)| pointer)) {
        if let Value::Function(id) = value {
            uses[id as usize] += 1;
        }
    }
    // The size of each function that is finished and can move.
    let mut sizes: Vec<Option<usize>> = vec![None; uses.len()];
    for id in callees_first(module) {
        let mut caller = std::mem::take(&mut module.functions[id]);
        let (mut grown, mut has_changed) = (size(&caller), false);
        let mut splicer = Splicer::new(&mut caller);
        while let Some(callee) = splicer.next_call() {
            let is_worth = |&size: &usize| {
                size <= CALL
                    || (uses[callee] == 1 && size <= LARGEST_MOVED && grown <= LARGEST_GROWN)
            };
            if let Some(size) = sizes[callee].filter(is_worth) {
                splicer.replace_call(&module.functions[callee]);
                (grown, has_changed) = (grown + size, true);
                if uses[callee] == 1 {
                    module.functions[callee].blocks = Vec::new();
                } else {
                    // Its own callees now have one more use each.
                    for (value, _) in module.functions[callee].values() {
                        if let Value::Function(id) = value {
                            uses[id as usize] += 1;
                        }
                    }
                }
            }
        }
        splicer.finish();
        if has_changed {
            tidy(&mut caller);
        }
        sizes[id] = can_move(&caller).then(|| size(&caller));
        module.functions[id] = caller;
    }
}

/// Copies a function's blocks in order, so that a callee's can go between them.
struct Splicer<'a> {
    caller: &'a mut Function,
    old: std::vec::IntoIter<Block>,
    /// The old block that is being copied, with its instructions from last to first.
    current: Option<Block>,
    copied: Vec<Inst>,
    /// Where each old block now begins, and the blocks whose ends still name old ones.
    starts: Vec<usize>,
    stale: Vec<usize>,
}

impl<'a> Splicer<'a> {
    fn new(caller: &'a mut Function) -> Self {
        let old = std::mem::take(&mut caller.blocks).into_iter();
        Self {
            caller,
            old,
            current: None,
            copied: Vec::new(),
            starts: Vec::new(),
            stale: Vec::new(),
        }
    }

    /// Copies up to and with the next direct call, and returns its callee.
    fn next_call(&mut self) -> Option<usize> {
        loop {
            let mut block = match self.current.take() {
                Some(block) => block,
                None => {
                    let mut block = self.old.next()?;
                    block.insts.reverse();
                    self.starts.push(self.caller.blocks.len());
                    block
                }
            };
            while let Some(inst) = block.insts.pop() {
                self.copied.push(inst);
                if let Some(Inst { op: Op::Call { callee: Value::Function(callee), .. }, .. }) =
                    self.copied.last()
                {
                    self.current = Some(block);
                    return Some(*callee as usize);
                }
            }
            self.stale.push(self.caller.blocks.len());
            self.caller.blocks.push(Block { insts: std::mem::take(&mut self.copied), ..block });
        }
    }

    fn replace_call(&mut self, callee: &Function) {
        let Some(Inst { op: Op::Call { arguments, results, .. }, at }) = self.copied.pop() else {
            unreachable!("`next_call` stopped at one")
        };
        let first_var = self.caller.vars;
        let first_local = self.caller.locals.len() as u32;
        let first_block = self.caller.blocks.len() + 1;
        let after = first_block + callee.blocks.len();
        self.caller.vars += callee.vars - FIRST_FREE;
        self.caller.locals.extend_from_slice(&callee.locals);
        let var = |var: Var| if var < FIRST_FREE { var } else { var - FIRST_FREE + first_var };
        self.caller
            .var_names
            .extend(callee.var_names.iter().map(|(&old, name)| (var(old), name.clone())));
        let rename = |value: &mut Value| match value {
            Value::Var(old) => *old = var(*old),
            Value::Local(id, _) => *id += first_local,
            _ => {}
        };
        // What goes wrong in the library is the fault of its call.
        let place = |own: Span| if own.is_in_library() { at } else { own };
        let copies = |to: &mut dyn Iterator<Item = Var>, from: &[Value]| -> Vec<Inst> {
            let from = from.iter().copied().chain(std::iter::repeat(ZERO));
            to.zip(from).map(|(to, from)| Inst { op: Op::Copy { to, from }, at }).collect()
        };

        let mut insts = std::mem::take(&mut self.copied);
        insts.extend(copies(&mut callee.parameters.iter().map(|&old| var(old)), &arguments));
        self.caller.blocks.push(Block { insts, end: End::Jump(first_block), at });
        for mut block in callee.blocks.iter().cloned() {
            for inst in &mut block.insts {
                inst.op.reads_mut().into_iter().for_each(rename);
                inst.op.writes_mut().iter_mut().for_each(|old| *old = var(*old));
                inst.at = place(inst.at);
            }
            block.end.reads_mut().into_iter().for_each(rename);
            block.end.targets_mut().iter_mut().for_each(|target| *target += first_block);
            block.at = place(block.at);
            if let End::Return(values) = &block.end {
                block.insts.extend(copies(&mut results.iter().copied(), values));
                block.end = End::Jump(after);
            }
            self.caller.blocks.push(block);
        }
    }

    fn finish(self) {
        for block in self.stale {
            for target in self.caller.blocks[block].end.targets_mut() {
                *target = self.starts[*target];
            }
        }
    }
}
