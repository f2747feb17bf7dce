//! Which variables may still be read. The registers always may, and are left out.

use super::{BlockId, Function, Op, REGISTERS, Var};

/// A set of variables that is cleared and listed in the time of its size.
pub(crate) struct Live {
    members: Vec<Var>,
    /// For each variable, its index among the members if it is one.
    places: Vec<u32>,
}

impl Live {
    pub(crate) fn new(function: &Function) -> Self {
        Self { members: Vec::new(), places: vec![0; function.vars as usize] }
    }

    pub(crate) fn members(&self) -> &[Var] {
        &self.members
    }

    pub(crate) fn reset(&mut self, members: &[Var]) {
        self.members.clear();
        for &var in members {
            self.insert(var);
        }
    }

    pub(crate) fn contains(&self, var: Var) -> bool {
        var < REGISTERS || self.members.get(self.places[var as usize] as usize) == Some(&var)
    }

    /// Says whether it is new.
    pub(crate) fn insert(&mut self, var: Var) -> bool {
        let is_new = !self.contains(var);
        if is_new {
            self.places[var as usize] = self.members.len() as u32;
            self.members.push(var);
        }
        is_new
    }

    /// Says whether it was there.
    pub(crate) fn remove(&mut self, var: Var) -> bool {
        let was_there = var >= REGISTERS && self.contains(var);
        if was_there {
            let place = self.places[var as usize];
            self.members.swap_remove(place as usize);
            if let Some(&moved) = self.members.get(place as usize) {
                self.places[moved as usize] = place;
            }
        }
        was_there
    }

    pub(crate) fn extend(&mut self, vars: impl Iterator<Item = Var>) {
        for var in vars {
            self.insert(var);
        }
    }
}

/// For each block, the variables that are live after it, in order.
/// A barrier counts as writing all of them.
///
/// Each variable is followed back from its uses, so the time is that of the result's size.
pub(crate) fn live_after(function: &Function, is_barrier: impl Fn(&Op) -> bool) -> Vec<Vec<Var>> {
    live_after_within(function, is_barrier, usize::MAX).expect("no more can be counted")
}

/// Gives up once the lists have more than so many entries together.
pub(crate) fn live_after_within(
    function: &Function,
    is_barrier: impl Fn(&Op) -> bool,
    mut most: usize,
) -> Option<Vec<Vec<Var>>> {
    const NONE: Var = Var::MAX;
    let count = function.blocks.len();
    let mut exposed: Vec<(Var, BlockId)> = Vec::new();
    let mut written: Vec<(Var, BlockId)> = Vec::new();
    let (mut has_barrier, mut live) = (vec![false; count], Live::new(function));
    for (id, block) in function.blocks.iter().enumerate() {
        live.reset(&[]);
        live.extend(block.end.read_vars());
        for inst in block.insts.iter().rev() {
            for &var in inst.op.writes() {
                live.remove(var);
                written.push((var, id));
            }
            if is_barrier(&inst.op) {
                has_barrier[id] = true;
                live.reset(&[]);
            }
            live.extend(inst.op.read_vars());
        }
        exposed.extend(live.members().iter().map(|&var| (var, id)));
    }
    let mut is_exposed = vec![false; function.vars as usize];
    exposed.iter().for_each(|&(var, _)| is_exposed[var as usize] = true);
    written.retain(|&(var, _)| is_exposed[var as usize]);
    exposed.sort_unstable();
    written.sort_unstable();

    let (predecessors, mut after) = (function.predecessors(), vec![Vec::new(); count]);
    // For each block, the variable that it was last found to write.
    let (mut writes, mut written) = (vec![NONE; count], written.into_iter().peekable());
    for uses in exposed.chunk_by(|one, next| one.0 == next.0) {
        let var = uses[0].0;
        while let Some((other, block)) = written.next_if(|&(other, _)| other <= var) {
            writes[block] = other;
        }
        let mut open: Vec<BlockId> = uses.iter().map(|&(_, block)| block).collect();
        while let Some(block) = open.pop() {
            for &before in &predecessors[block] {
                if after[before].last() != Some(&var) {
                    most = most.checked_sub(1)?;
                    after[before].push(var);
                    if writes[before] != var && !has_barrier[before] {
                        open.push(before);
                    }
                }
            }
        }
    }
    Some(after)
}
