//! Follows what each variable holds, to fold constants, skip copies and reuse results.
//!
//! Knowledge lasts through a block, and on into the next if only this one leads there. A variable
//! that is only ever given one constant has it everywhere.

use rustc_hash::FxHashMap;

use super::rules::{self, Term};
use crate::compile::backend::ir::{
    End, FIRST_FREE, Function, Inst, Op, REGISTERS, Value, Var, ZERO,
};
use crate::tape::computer::{Operands, Operation, Width};

/// Times count the assignments so far.
struct Facts {
    now: u32,
    /// Nothing from before is known.
    start: u32,
    /// A result from before a call is not reused, since it would have to be kept across that.
    last_call: u32,
    last_store: u32,
    assigned: Vec<(u32, Option<Term>)>,
    constants: Vec<Option<Value>>,
    /// The value that a term had, and when.
    results: FxHashMap<Term, (Value, u32)>,
}

pub(super) fn propagate(function: &mut Function) {
    let mut facts = Facts {
        now: 1,
        start: 1,
        last_call: 0,
        last_store: 0,
        assigned: vec![(0, None); function.vars as usize],
        constants: constants(function),
        results: FxHashMap::default(),
    };
    let mut has_new_way_in = vec![false; function.blocks.len()];
    for (id, predecessors) in function.predecessors().into_iter().enumerate() {
        if predecessors[..] != [id.wrapping_sub(1)] || has_new_way_in[id] {
            facts.start = facts.tick();
        }
        let mut insts = Vec::with_capacity(function.blocks[id].insts.len());
        for inst in std::mem::take(&mut function.blocks[id].insts) {
            facts.simplify(inst, &mut insts);
        }
        function.blocks[id].insts = insts;
        // A branch on a constant that this block gave is taken at once. But an earlier block may have
        // been simplified by what held on its only way in.
        if let End::Jump(next) = function.blocks[id].end
            && function.blocks[next].insts.is_empty()
            && let End::Branch(test, targets) = function.blocks[next].end
            && let Value::Const(value) = facts.resolved(test)
            && let target = targets[usize::from(value == 0)]
            && target > id
        {
            function.blocks[id].end = End::Jump(target);
            has_new_way_in[target] = true;
        }
        facts.simplify_end(&mut function.blocks[id].end);
    }
}

fn constants(function: &Function) -> Vec<Option<Value>> {
    let (mut constants, mut is_assigned) =
        (vec![None; function.vars as usize], vec![false; function.vars as usize]);
    for var in (0..FIRST_FREE).chain(function.parameters.iter().copied()) {
        is_assigned[var as usize] = true;
    }
    for inst in function.insts() {
        for &var in inst.op.writes() {
            let is_first = !std::mem::replace(&mut is_assigned[var as usize], true);
            constants[var as usize] = match inst.op {
                Op::Copy { from, .. } if is_first && from.var().is_none() => Some(from),
                _ => None,
            };
        }
    }
    constants
}

impl Facts {
    fn tick(&mut self) -> u32 {
        self.now += 1;
        self.now
    }

    fn is_unchanged(&self, value: Value, since: u32) -> bool {
        value.var().is_none_or(|var| self.assigned[var as usize].0 < since)
    }

    /// Whether a term still reads the variables' values of an earlier time.
    fn still_holds(&self, term: Term, since: u32) -> bool {
        since > self.start
            && match term {
                Term::Value(value) => self.is_unchanged(value, since),
                Term::Compute(_, a, b) => {
                    since > self.last_call
                        && self.is_unchanged(a, since)
                        && self.is_unchanged(b, since)
                }
                Term::Load(access) => self.is_unchanged(access.address, since),
            }
    }

    /// A load here tells only the width of the value.
    fn known(&self, value: Value) -> Option<Term> {
        let (time, term) = self.assigned[value.var()? as usize];
        term.filter(|&term| {
            self.still_holds(term, time) || (time > self.start && matches!(term, Term::Load(_)))
        })
    }

    fn resolved(&self, value: Value) -> Value {
        match self.known(value) {
            Some(Term::Value(same)) => same,
            _ => value.var().and_then(|var| self.constants[var as usize]).unwrap_or(value),
        }
    }

    fn earlier_result(&self, term: Term) -> Option<Value> {
        let &(value, time) = self.results.get(&term)?;
        let is_fresh = !matches!(term, Term::Load(_)) || time >= self.last_store;
        (is_fresh && self.still_holds(term, time) && self.is_unchanged(value, time + 1))
            .then_some(value)
    }

    fn assign(&mut self, to: Var, term: Term, inst: &Inst, output: &mut Vec<Inst>) {
        let term = self.earlier_result(term).map_or(term, Term::Value);
        let op = match term {
            Term::Value(from) if from == Value::Var(to) => return,
            Term::Value(from) => Op::Copy { to, from },
            Term::Compute(operation, a, b) => Op::Compute { operation, to, a, b },
            Term::Load(from) => Op::Load { to, from },
        };
        let now = self.tick();
        self.assigned[to as usize] = (now, Some(term));
        if !matches!(term, Term::Value(_)) {
            self.results.insert(term, (Value::Var(to), now));
        }
        output.push(Inst { op, at: inst.at });
    }

    fn simplify(&mut self, mut inst: Inst, output: &mut Vec<Inst>) {
        for value in inst.op.reads_mut() {
            *value = self.resolved(*value);
        }
        let known = &|value: Value| self.known(value);
        match inst.op {
            Op::Copy { to, from } => return self.assign(to, Term::Value(from), &inst, output),
            Op::Compute { operation, to, a, b } => {
                return self.assign(to, rules::compute(operation, a, b, known), &inst, output);
            }
            Op::Load { to, from } => {
                return self.assign(to, Term::Load(rules::access(from, known)), &inst, output);
            }
            Op::Wide { to, .. } | Op::Float { to, .. } => {
                if let Some(results) = known_results(&inst.op) {
                    for (to, result) in to.into_iter().zip(results) {
                        self.assign(to, Term::Value(Value::Const(result)), &inst, output);
                    }
                    return;
                }
            }
            Op::Store { to, from } => {
                let (to, from) = (rules::access(to, known), rules::low_part(from, to.width, known));
                inst.op = Op::Store { to, from };
                self.last_store = self.tick();
                if to.width == Width::Whole {
                    self.results.insert(Term::Load(to), (from, self.now));
                }
            }
            Op::Call { .. } => {
                self.last_call = self.tick();
                self.last_store = self.now;
                self.assigned[..REGISTERS as usize].fill((self.now, None));
            }
            Op::Put(Value::Const(byte)) => inst.op = Op::Print(vec![byte as u8]),
            Op::Put(byte) => inst.op = Op::Put(rules::low_part(byte, Width::Byte, known)),
            Op::Limit { .. }
            | Op::Get { .. }
            | Op::Print(_)
            | Op::Statement(_)
            | Op::Returned(_) => {}
        }
        let now = self.tick();
        for &var in inst.op.writes() {
            self.assigned[var as usize] = (now, None);
        }
        output.push(inst);
    }

    fn simplify_end(&self, end: &mut End) {
        for value in end.reads_mut() {
            *value = self.resolved(*value);
        }
        if let End::Branch(test, targets) = end {
            let (simpler, is_inverted) = rules::truth(*test, &|value| self.known(value));
            *test = simpler;
            targets.rotate_left(is_inverted.into());
        }
    }
}

/// For an operation that has two.
fn known_results(op: &Op) -> Option<[u32; 2]> {
    let number = |value: Value| if let Value::Const(number) = value { Some(number) } else { None };
    match *op {
        Op::Wide { operation: Operation::MultiplyWide, a, b, .. } if a == ZERO || b == ZERO => {
            Some([0, 0])
        }
        Op::Wide { operation, a, b, extra, .. } => {
            let results = operation.apply(Operands {
                a: number(a)?,
                b: number(b)?,
                extra: number(extra)?,
            })?;
            Some([results.a, results.extra])
        }
        Op::Float { operation, operands: [a, b, c, d], .. } => {
            Some(operation.apply([number(a)?, number(b)?, number(c)?, number(d)?]))
        }
        _ => None,
    }
}
