//! Replaces a byte by the constant or the variable that it is known to equal, and shortens the
//! operations on it. This is what narrows arithmetic: `c + 1` on a `char` has known high bytes.

use rustc_hash::FxHashMap;

use crate::compile::c::ir::{
    Byte, End, Function, Gate, Inst, Number, Op, Var, as_constant, constant,
};

const ZERO: Byte = Byte::Const(0);

pub(super) fn propagate(function: &mut Function) {
    let mut known = Known { everywhere: always_constant(function), ..Known::default() };
    known.versions = vec![0; function.vars as usize];
    let predecessors = function.predecessors();
    for (id, block) in function.blocks.iter_mut().enumerate() {
        if id == 0 || predecessors[id][..] != [id - 1] {
            known.here = FxHashMap::default();
        }
        for mut inst in std::mem::take(&mut block.insts) {
            inst.from.iter_mut().for_each(|byte| *byte = known.resolve(*byte));
            for inst in simplified(inst) {
                known.note(&inst);
                push(&mut block.insts, inst);
            }
        }
        block.end.operands_mut().iter_mut().for_each(|byte| *byte = known.resolve(*byte));
        branch_on_the_source(&block.insts, &mut block.end);
    }
}

/// Joins text that is printed in a row.
fn push(insts: &mut Vec<Inst>, inst: Inst) {
    const LONGEST_JOINED: usize = 1000;
    match (insts.last_mut().map(|last| &mut last.op), &inst.op) {
        (Some(Op::Print(earlier)), Op::Print(later)) if earlier.len() < LONGEST_JOINED => {
            *earlier = [&earlier[..], later].concat().into();
        }
        _ => insts.push(inst),
    }
}

/// A branch on a choice between constants is a branch on what the choice tested.
fn branch_on_the_source(insts: &[Inst], end: &mut End) {
    let End::Branch(test, targets) = end else { return };
    for inst in insts.iter().rev() {
        match (&inst.op, test.var()) {
            (&Op::Choose { nonzero, zero }, tested @ Some(_))
                if inst.to[0] == tested && inst.from[0] != *test =>
            {
                *test = inst.from[0];
                *targets = [nonzero, zero].map(|value| targets[usize::from(value == 0)]);
            }
            _ => return,
        }
    }
}

/// For each variable, the constant that all of its assignments give it.
fn always_constant(function: &Function) -> Vec<Option<u8>> {
    let mut given: Vec<Option<Byte>> = vec![None; function.vars as usize];
    function.parameters.iter().for_each(|&var| given[var as usize] = Some(Byte::Var(var)));
    for inst in function.insts() {
        for (place, var) in
            inst.to.iter().enumerate().filter_map(|(place, to)| Some((place, (*to)?)))
        {
            let value = if inst.op == Op::Copy { inst.from[place] } else { Byte::Var(var) };
            let earlier = given[var as usize].get_or_insert(value);
            if *earlier != value {
                *earlier = Byte::Var(var);
            }
        }
    }
    given.into_iter().map(|value| as_constant(&[value?]).map(|value| value as u8)).collect()
}

#[derive(Default)]
struct Known {
    everywhere: Vec<Option<u8>>,
    /// What a variable was copied from on the one way here, and that source's version then.
    here: FxHashMap<Var, (Byte, u32)>,
    versions: Vec<u32>,
}

impl Known {
    fn version(&self, byte: Byte) -> u32 {
        byte.var().map_or(0, |var| self.versions[var as usize])
    }

    fn resolve(&self, byte: Byte) -> Byte {
        let Byte::Var(var) = byte else { return byte };
        let copied =
            self.here.get(&var).filter(|&&(source, version)| self.version(source) == version);
        self.everywhere[var as usize]
            .map(Byte::Const)
            .or(copied.map(|&(source, _)| source))
            .unwrap_or(byte)
    }

    fn note(&mut self, inst: &Inst) {
        let sources: Vec<(Byte, u32)> =
            inst.from.iter().map(|&byte| (byte, self.version(byte))).collect();
        for (place, var) in
            inst.to.iter().enumerate().filter_map(|(place, to)| Some((place, (*to)?)))
        {
            self.versions[var as usize] += 1;
            match inst.op {
                Op::Copy => self.here.insert(var, sources[place]),
                _ => self.here.remove(&var),
            };
        }
    }
}

/// An instruction's results are fresh variables unless it is a copy, so it can be split freely.
fn simplified(inst: Inst) -> Vec<Inst> {
    let to = inst.to.clone();
    let become_ = |op: Op, from: &[Byte]| vec![Inst { to: to.clone(), op, from: from.into() }];
    let copy = |from: &[Byte]| become_(Op::Copy, from);
    if let Some(value) = inst.op.evaluate(&inst.from) {
        return copy(&constant(value, to.len()));
    }
    let (left, right) = inst.from.split_at(inst.from.len() / 2);
    match (&inst.op, &inst.from[..]) {
        (Op::Put, &[Byte::Const(byte)]) => become_(Op::Print([byte].into()), &[]),
        (Op::Add, _) if as_constant(left).is_some() => {
            simplified(Inst { from: [right, left].concat().into(), ..inst })
        }
        (Op::Add | Op::Subtract, _) => sum(&inst, left, right),
        (Op::Bits(_), &[known @ Byte::Const(_), other]) => {
            simplified(Inst { from: [other, known][..].into(), ..inst })
        }
        (Op::Bits(Gate::And), &[_, ZERO]) => copy(&[ZERO]),
        (Op::Bits(Gate::Or), &[_, ones @ Byte::Const(u8::MAX)]) => copy(&[ones]),
        (Op::Bits(Gate::And), &[byte, Byte::Const(u8::MAX)])
        | (Op::Bits(Gate::Or | Gate::Xor), &[byte, ZERO]) => copy(&[byte]),
        (Op::Less | Op::Differ, _) => {
            let (left, right) = deciding_bytes(left, right, inst.op == Op::Less);
            let both = [&left[..], &right].concat();
            let is_settled = left.iter().zip(&right).any(|(a, b)| a.var().or(b.var()).is_none());
            match (&inst.op, inst.op.evaluate(&both)) {
                (_, Some(value)) => copy(&constant(value, 1)),
                (Op::Differ, _) if is_settled => copy(&[Byte::Const(1)]),
                (Op::Differ, _) if right[..] == [ZERO] => copy(&left),
                (Op::Less, _) if as_constant(&right) == Some(0) => copy(&[ZERO]),
                _ => become_(inst.op.clone(), &both),
            }
        }
        _ => vec![inst],
    }
}

/// Drops the places where both numbers are the same, and for an order, all below a known difference.
fn deciding_bytes(left: &[Byte], right: &[Byte], is_order: bool) -> (Number, Number) {
    let is_known_difference = |(a, b): (&Byte, &Byte)| a != b && a.var().or(b.var()).is_none();
    let lowest =
        left.iter().zip(right).rposition(is_known_difference).filter(|_| is_order).unwrap_or(0);
    left.iter().copied().zip(right.iter().copied()).skip(lowest).filter(|(a, b)| a != b).unzip()
}

fn sum(inst: &Inst, left: &[Byte], right: &[Byte]) -> Vec<Inst> {
    let length = left.len();
    // Counting down by one is quicker than counting up by 255.
    if let Some(value) = as_constant(right)
        && let Some(Byte::Const(top @ 128..)) = right.last()
        && (*top > 128 || value.trailing_zeros() as usize != 8 * length - 1)
    {
        let op = if inst.op == Op::Add { Op::Subtract } else { Op::Add };
        let negated = constant(value.wrapping_neg(), length);
        return sum(&Inst { op, ..inst.clone() }, left, &negated);
    }
    let is_idle =
        |place: usize| right[place] == ZERO || (inst.op == Op::Add && left[place] == ZERO);
    let start = (0..length).take_while(|&place| is_idle(place)).count();
    // Nothing carries past a place where both are zero.
    let is_blank =
        |&place: &usize| inst.op == Op::Add && left[place] == ZERO && right[place] == ZERO;
    let end = (length - (start..length).rev().take_while(is_blank).count() + 1).min(length);
    let unchanged = || (0..start).chain(end.max(start)..length);
    let copy = Inst {
        to: unchanged().map(|place| inst.to[place]).collect(),
        op: Op::Copy,
        from: unchanged()
            .map(|place| if right[place] == ZERO { left[place] } else { right[place] })
            .collect(),
    };
    let rest = Inst {
        to: inst.to[start..end.max(start)].into(),
        op: inst.op.clone(),
        from: [left, right]
            .into_iter()
            .flat_map(|number| &number[start..end.max(start)])
            .copied()
            .collect(),
    };
    [copy, rest].into_iter().filter(|part| !part.to.is_empty()).collect()
}
