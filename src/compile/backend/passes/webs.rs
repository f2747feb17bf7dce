//! Splits each variable into its webs: the sets of assignments and uses that reach one another.
//!
//! A compiler that has had few registers reuses a variable for unrelated values. Apart, each gets a
//! slot and a place in the frame only if it needs one.

use crate::compile::backend::ir::liveness::{Live, live_after};
use crate::compile::backend::ir::{FIRST_FREE, Function, Value, Var};

/// New variables, of which some turn out to be one.
struct Parts {
    /// Each is joined with an earlier one, or else names itself.
    joined: Vec<Var>,
    /// The old variable of each.
    origins: Vec<Var>,
    live: Live,
    /// By old variable, its part where it is live.
    current: Vec<Var>,
}

impl Parts {
    fn of(&mut self, old: Var) -> Var {
        if self.live.insert(old) {
            self.current[old as usize] = self.joined.len() as Var;
            self.joined.push(self.joined.len() as Var);
            self.origins.push(old);
        }
        self.current[old as usize]
    }

    fn web(&mut self, mut part: Var) -> Var {
        while self.joined[part as usize] != part {
            self.joined[part as usize] = self.joined[self.joined[part as usize] as usize];
            part = self.joined[part as usize];
        }
        part
    }

    fn join(&mut self, one: Var, other: Var) {
        let (one, other) = (self.web(one), self.web(other));
        self.joined[one.max(other) as usize] = one.min(other);
    }

    fn write(&mut self, var: &mut Var) {
        if *var >= FIRST_FREE {
            let old = std::mem::replace(var, self.of(*var));
            self.live.remove(old);
        }
    }

    fn read<'a>(&mut self, values: impl IntoIterator<Item = &'a mut Value>) {
        for var in free_vars(values) {
            *var = self.of(*var);
        }
    }
}

fn free_vars<'a>(
    values: impl IntoIterator<Item = &'a mut Value>,
) -> impl Iterator<Item = &'a mut Var> {
    values.into_iter().filter_map(|value| match value {
        Value::Var(var @ FIRST_FREE..) => Some(var),
        _ => None,
    })
}

pub(super) fn split(function: &mut Function) {
    let mut after = live_after(function, |_| false);
    after.iter_mut().for_each(|vars| vars.retain(|&var| var >= FIRST_FREE));
    let mut parts = Parts {
        joined: (0..FIRST_FREE).collect(),
        origins: (0..FIRST_FREE).collect(),
        live: Live::new(function),
        current: vec![0; function.vars as usize],
    };
    // A block's first parts are those that are live after it, in their order.
    let (mut first_parts, mut entering) = (Vec::new(), Vec::new());
    for (id, block) in function.blocks.iter_mut().enumerate() {
        parts.live.reset(&[]);
        first_parts.push(parts.joined.len());
        after[id].iter().for_each(|&var| _ = parts.of(var));
        parts.read(block.end.reads_mut());
        for inst in block.insts.iter_mut().rev() {
            inst.op.writes_mut().iter_mut().for_each(|var| parts.write(var));
            parts.read(inst.op.reads_mut());
        }
        if id == 0 {
            function.parameters.iter_mut().for_each(|var| parts.write(var));
        }
        let live = parts.live.members().iter();
        entering.push(live.map(|&var| parts.current[var as usize]).collect::<Vec<Var>>());
    }
    for (predecessors, entering) in function.predecessors().iter().zip(entering) {
        for (&before, part) in
            predecessors.iter().flat_map(|it| entering.iter().map(move |&part| (it, part)))
        {
            let place = after[before].partition_point(|&var| var < parts.origins[part as usize]);
            parts.join(part, (first_parts[before] + place) as Var);
        }
    }
    rename(function, &mut parts);
}

fn rename(function: &mut Function, parts: &mut Parts) {
    let mut to_web = |var: &mut Var| *var = parts.web(*var);
    function.parameters.iter_mut().for_each(&mut to_web);
    for block in &mut function.blocks {
        free_vars(block.end.reads_mut()).for_each(&mut to_web);
        for inst in &mut block.insts {
            inst.op.writes_mut().iter_mut().for_each(&mut to_web);
            free_vars(inst.op.reads_mut()).for_each(&mut to_web);
        }
    }
    function.vars = parts.joined.len() as Var;
    let old_names = std::mem::take(&mut function.var_names);
    let named = (0..).zip(&parts.origins).filter_map(|(new, old)| Some((new, old_names.get(old)?)));
    function.var_names = named.map(|(var, name)| (var, name.clone())).collect();
}
