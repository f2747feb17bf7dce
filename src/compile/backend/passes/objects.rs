//! How the code uses an object: only by loads and stores at known offsets, or by its address.

use smallvec::SmallVec;

use crate::compile::backend::ir::{Function, Op, Value, Var, ZERO};
use crate::tape::computer::{Operation, Width};

/// An object that is used in more pieces stays whole.
const MOST_PIECES: usize = 16;

#[derive(Clone, Default)]
pub(super) struct Usage {
    /// The offset and width of each access. They do not overlap unless `is_tangled`.
    pub pieces: SmallVec<[(u32, Width); 2]>,
    pub is_tangled: bool,
    /// Its address goes where it cannot be followed.
    pub escapes: bool,
    pub loads: u32,
    pub stores: u32,
}

impl Usage {
    /// Whether a variable for each piece could take its place.
    pub(super) fn is_divisible(&self, size: u32) -> bool {
        let is_inside = |&(offset, width): &(u32, Width)| {
            offset < size && width.bytes() as u32 <= size - offset
        };
        !self.escapes
            && !self.is_tangled
            && !self.pieces.is_empty()
            && self.pieces.iter().all(is_inside)
    }

    fn add(&mut self, offset: u32, width: Width) {
        if self.is_tangled || self.pieces.contains(&(offset, width)) {
            return;
        }
        let end = |offset: u32, width: Width| u64::from(offset) + width.bytes() as u64;
        let overlaps = |&(other, its): &(u32, Width)| {
            u64::from(other) < end(offset, width) && u64::from(offset) < end(other, its)
        };
        self.is_tangled = self.pieces.len() == MOST_PIECES || self.pieces.iter().any(overlaps);
        self.pieces.push((offset, width));
    }
}

/// `object` gives the number and the offset, for an address of the kind that is wanted.
pub(super) fn note(
    function: &Function,
    usages: &mut [Usage],
    object: fn(Value) -> Option<(u32, u32)>,
) {
    for block in &function.blocks {
        for inst in &block.insts {
            let access = inst.op.access();
            if let Some(access) = access
                && let Some((id, offset)) = object(access.address)
            {
                let usage = &mut usages[id as usize];
                usage.add(offset.wrapping_add(access.displacement.into()), access.width);
                match inst.op {
                    Op::Load { .. } => usage.loads += 1,
                    _ => usage.stores += 1,
                }
            }
            // An access reads its address first.
            for (id, _) in inst
                .op
                .reads()
                .into_iter()
                .skip(access.iter().count())
                .filter_map(|&value| object(value))
            {
                usages[id as usize].escapes = true;
            }
        }
        for (id, _) in block.end.reads().into_iter().filter_map(|&value| object(value)) {
            usages[id as usize].escapes = true;
        }
    }
}

/// Turns each access for which `home` has a variable into a copy. Says whether there was any.
pub(super) fn move_to_vars(function: &mut Function, home: impl Fn(Value) -> Option<Var>) -> bool {
    let mut has_changed = false;
    for inst in function.blocks.iter_mut().flat_map(|block| &mut block.insts) {
        let Some(var) = inst
            .op
            .access()
            .and_then(|access| home(access.address.plus(access.displacement.into())?))
        else {
            continue;
        };
        inst.op = match inst.op {
            Op::Load { to, .. } => Op::Copy { to, from: Value::Var(var) },
            Op::Store { to, from } if to.width == Width::Whole => Op::Copy { to: var, from },
            Op::Store { to, from } => {
                Op::Compute { operation: Operation::Truncate(to.width), to: var, a: from, b: ZERO }
            }
            _ => continue,
        };
        has_changed = true;
    }
    has_changed
}
