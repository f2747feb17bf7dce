//! Gives the locals that are left their places on the stack, which grows downwards.

use super::sites::Frame;
use crate::base::order::OrderBy;
use crate::compile::backend::Span;
use crate::compile::backend::ir::{
    Access, Block, End, FRAME, Function, Inst, Op, STACK, STACK_LIMIT, Value, Var,
};
use crate::tape::computer::{Operation, Width, memory};

/// One way out serves all, where leaving takes more than a jump does.
pub(super) fn share_returns(function: &mut Function) {
    let is_simple = |inst: &Inst| {
        !matches!(inst.op, Op::Call { .. })
            && !inst.op.reads().iter().any(|value| matches!(value, Value::Local(..)))
    };
    let lengths = function.blocks.iter().filter_map(|block| {
        if let End::Return(values) = &block.end { Some(values.len()) } else { None }
    });
    let lengths: Vec<usize> = lengths.collect();
    if lengths.len() < 2 || function.insts().all(is_simple) {
        return;
    }
    let (results, last): (Vec<Var>, usize) =
        ((0..lengths[0]).map(|_| function.fresh()).collect(), function.blocks.len());
    let mut at = function.at;
    for block in &mut function.blocks {
        if let End::Return(values) = &block.end {
            at = block.at;
            block.insts.extend(
                results
                    .iter()
                    .zip(values)
                    .map(|(&to, &from)| Inst { op: Op::Copy { to, from }, at }),
            );
            block.end = End::Jump(last);
        }
    }
    let end = End::Return(results.into_iter().map(Value::Var).collect());
    function.blocks.push(Block { insts: Vec::new(), end, at });
}

/// Afterwards no value names a local. `way_back` is the local that holds that.
pub(super) fn build(function: &mut Function, way_back: Option<u32>) -> Frame {
    let (offsets, size) = layout(function);
    let base = if function.moves_stack { FRAME } else { STACK };
    for id in 0..function.blocks.len() {
        let mut block = std::mem::replace(
            &mut function.blocks[id],
            Block { insts: Vec::new(), end: End::Jump(id), at: Default::default() },
        );
        let mut writer = Writer { function, offsets: &offsets, base, insts: Vec::new() };
        if id == 0 && size > 0 {
            writer.enter(size);
        }
        for mut inst in std::mem::take(&mut block.insts) {
            writer.place(&mut inst);
            writer.insts.push(inst);
        }
        for value in block.end.reads_mut() {
            writer.address(value, block.at);
        }
        if matches!(block.end, End::Return(_)) && size > 0 {
            writer.leave(size, block.at);
        }
        function.blocks[id] = Block { insts: writer.insts, ..block };
    }
    Frame {
        name: function.name.to_string(),
        is_watched: function.is_watched,
        size,
        moves_stack: function.moves_stack,
        way_back: way_back.and_then(|local| offsets[local as usize]),
        offsets,
    }
}

/// The most stack that a call of the function can take, if that is known, as it is for `others`.
pub(super) fn stack_need(
    function: &Function,
    frame: &Frame,
    others: &[Option<u32>],
) -> Option<u32> {
    let mut deepest = 0;
    for callee in function.callees() {
        let Value::Function(callee) = callee else { return None };
        deepest = deepest.max(others[callee as usize]?);
    }
    deepest.checked_add(frame.size).filter(|_| !function.moves_stack)
}

/// Small locals come first, where a displacement reaches them.
fn layout(function: &Function) -> (Vec<Option<u32>>, u32) {
    let mut is_used = vec![function.is_watched; function.locals.len()];
    for (value, _) in function.values() {
        if let Value::Local(id, _) = value {
            is_used[id as usize] = true;
        }
    }
    let mut order: Vec<usize> = (0..is_used.len()).filter(|&id| is_used[id]).collect();
    order.order_by(|&id| function.locals[id].size);
    // The first word keeps the caller's `FRAME`.
    let (mut offsets, mut size) =
        (vec![None; is_used.len()], if function.moves_stack { 4 } else { 0 });
    for id in order {
        offsets[id] = Some(size);
        // A larger frame overflows the stack just as well.
        size = (size + function.locals[id].size.next_multiple_of(4)).min(2 * memory::TRACK_BYTES);
    }
    (offsets, size)
}

struct Writer<'a> {
    function: &'a mut Function,
    offsets: &'a [Option<u32>],
    base: Var,
    insts: Vec<Inst>,
}

impl Writer<'_> {
    fn enter(&mut self, size: u32) {
        let (stack, at) = (Value::Var(STACK), self.function.at);
        let mut ops = vec![
            Op::Compute {
                operation: Operation::Subtract,
                to: STACK,
                a: stack,
                b: Value::Const(size),
            },
            Op::Limit { a: stack, b: Value::Var(STACK_LIMIT) },
        ];
        if self.base == FRAME {
            ops.push(Op::Store { to: Access::new(stack, Width::Whole), from: Value::Var(FRAME) });
            ops.push(Op::Copy { to: FRAME, from: stack });
        }
        self.insts.extend(ops.into_iter().map(|op| Inst { op, at }));
    }

    fn leave(&mut self, size: u32, at: Span) {
        let base = Value::Var(self.base);
        self.insts.push(Inst {
            op: Op::Compute {
                operation: Operation::Add,
                to: STACK,
                a: base,
                b: Value::Const(size),
            },
            at,
        });
        if self.base == FRAME {
            self.insts.push(Inst {
                op: Op::Load { to: FRAME, from: Access::new(base, Width::Whole) },
                at,
            });
        }
    }

    fn offset(&self, value: Value) -> Option<u32> {
        let Value::Local(id, offset) = value else { return None };
        Some(self.offsets[id as usize]?.wrapping_add(offset))
    }

    fn sum(&mut self, offset: u32, at: Span) -> Value {
        if offset == 0 {
            return Value::Var(self.base);
        }
        let to = self.function.fresh();
        let op = Op::Compute {
            operation: Operation::Add,
            to,
            a: Value::Var(self.base),
            b: Value::Const(offset),
        };
        self.insts.push(Inst { op, at });
        Value::Var(to)
    }

    fn address(&mut self, value: &mut Value, at: Span) {
        if let Some(offset) = self.offset(*value) {
            *value = self.sum(offset, at);
        }
    }

    fn place(&mut self, inst: &mut Inst) {
        if let Op::Load { from: access, .. } | Op::Store { to: access, .. } = &mut inst.op
            && let Some(offset) = self.offset(access.address)
        {
            let offset = offset.wrapping_add(access.displacement.into());
            (access.address, access.displacement) =
                (self.sum(offset & !0xFF, inst.at), offset as u8);
        }
        for value in inst.op.reads_mut() {
            self.address(value, inst.at);
        }
    }
}
