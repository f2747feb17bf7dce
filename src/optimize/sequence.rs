//! The tree to flat code, with simultaneous assignments put in an order.

use rustc_hash::FxHashMap;

use super::shortcuts::{self, Shortcut};
use crate::ir::{Block, Bracket, Expr, Exprs, Head, Op, Place, Stmt, Stores};

/// The two lists of [`Code`](crate::ir::Code).
#[derive(Default)]
pub(super) struct Flat {
    pub ops: Vec<Op>,
    pub brackets: Vec<Option<u32>>,
}

impl Flat {
    fn open(&mut self, op: Op, bracket: Option<u32>) {
        self.ops.push(op);
        self.brackets.push(bracket);
    }
}

pub(super) fn flatten(body: Vec<Stmt>, exprs: &mut Exprs) -> Flat {
    let mut flat = Flat::default();
    append(body, exprs, &mut flat);
    flat
}

fn append(body: Vec<Stmt>, exprs: &mut Exprs, flat: &mut Flat) {
    for stmt in body {
        let ops = &mut flat.ops;
        match stmt {
            Stmt::Assign(stores) => assign(stores, exprs, ops),
            Stmt::Write(value) => ops.push(Op::Write(value)),
            Stmt::Print(bytes) => ops.push(Op::Print(bytes)),
            Stmt::Read { cell, .. } => ops.push(Op::Read(cell)),
            Stmt::Move(cells) => ops.push(Op::Move(cells)),
            Stmt::Scan(scan) => ops.push(Op::Scan(scan)),
            Stmt::Check(side) => ops.push(Op::Check(side)),
            Stmt::Stop(number, cell) => ops.push(Op::Stop(number, cell)),
            Stmt::Bracket(Bracket::Open, test) => {
                flat.open(Op::Loop { test, entered: false }, None)
            }
            Stmt::Bracket(Bracket::Close, _) => ops.push(Op::End),
            Stmt::Block(block) => append_block(*block, exprs, flat),
        }
    }
}

fn append_block(block: Block, exprs: &mut Exprs, flat: &mut Flat) {
    let bracket = Some(block.head.bracket);
    match block.head {
        Head { repeats: false, entered: true, .. } => {
            return append(block.into_body(), exprs, flat);
        }
        Head { repeats: false, test, .. } => {
            flat.open(Op::If(exprs.load(Place::Cell(test))), bracket)
        }
        Head { test, entered, .. } => {
            flat.open(Op::Loop { test, entered }, bracket);
            if let Some(Shortcut { is_worthwhile, steps }) = shortcuts::find(&block, exprs) {
                flat.open(Op::If(is_worthwhile), None);
                steps.into_iter().for_each(|stores| assign(stores, exprs, &mut flat.ops));
                flat.ops.push(Op::End);
            }
        }
    }
    append(block.into_body(), exprs, flat);
    flat.ops.push(Op::End);
}

fn assign(mut stores: Stores, exprs: &mut Exprs, ops: &mut Vec<Op>) {
    if let [(place, value)] = stores[..]
        && exprs.node(value).operands().iter().all(|&operand| exprs.node(operand).is_leaf())
    {
        return ops.push(Op::Set(place, value));
    }
    let mut temps = 0;
    let mut hold = |value: Expr, exprs: &mut Exprs, ops: &mut Vec<Op>| {
        let temp = Place::Temp(temps);
        temps += 1;
        ops.push(Op::Set(temp, value));
        exprs.load(temp)
    };

    // Whatever has two users is worked out once, first.
    let nodes = exprs.reachable(stores.iter().map(|&(_, value)| value));
    let mut users: FxHashMap<Expr, usize> = FxHashMap::default();
    for used in nodes
        .iter()
        .flat_map(|&expr| exprs.node(expr).operands())
        .chain(stores.iter().map(|&(_, value)| value))
    {
        *users.entry(used).or_default() += 1;
    }
    let mut trees = FxHashMap::default();
    for expr in nodes {
        let node = exprs.node(expr).clone().map_operands(|operand| trees[&operand]);
        let is_shared = !node.is_leaf() && users[&expr] > 1;
        let tree = exprs.intern(node);
        trees.insert(expr, if is_shared { hold(tree, exprs, ops) } else { tree });
    }
    stores.iter_mut().for_each(|(_, value)| *value = trees[value]);

    // A place is written once no other store needs its old value. In a cycle, one value waits.
    let mut readers: FxHashMap<Place, usize> = FxHashMap::default();
    for &(place, value) in &stores {
        exprs
            .reads(value)
            .iter()
            .filter(|&&read| read != place)
            .for_each(|&read| *readers.entry(read).or_default() += 1);
    }
    let mut waiting = Vec::new();
    while !stores.is_empty() {
        let free =
            stores.iter().position(|(place, _)| readers.get(place).is_none_or(|&count| count == 0));
        let (place, value) = stores.remove(free.unwrap_or(0));
        exprs
            .reads(value)
            .iter()
            .filter(|&&read| read != place)
            .for_each(|&read| *readers.entry(read).or_default() -= 1);
        match free {
            Some(_) => ops.push(Op::Set(place, value)),
            None if exprs.as_constant(value).is_some() => waiting.push(Op::Set(place, value)),
            None => waiting.push(Op::Set(place, hold(value, exprs, ops))),
        }
    }
    ops.append(&mut waiting);
}
