//! Writes the dispatcher, the segments and their instructions.

use rustc_hash::{FxHashMap, FxHashSet};

use super::layout::{self, Layout, NEXT, SCRATCH};
use super::segments::{self, Segment};
use super::slots::{Frame, RETURN_SLOTS};
use crate::ast::{Command, Stop};
use crate::base::error::{Error, Result};
use crate::base::limits::MemoryWatch;
use crate::compile::c::ir::{
    BlockId, Byte, End, Function, FunctionId, Inst, Module, Op, Routine, Var, function_number,
};
use crate::tape::{Alu, Array, Cell, Dialect, TapeCode, Value};

/// A segment's number is a column and a row, of a byte each.
const MOST_SEGMENTS: usize = 1 << 16;

struct Emitter<'a> {
    module: &'a Module,
    layout: Layout,
    memory: Array,
    numbers: FxHashMap<(FunctionId, BlockId), [u8; 2]>,
}

/// A segment, with what it belongs to.
struct Piece<'a> {
    id: FunctionId,
    function: &'a Function,
    frame: &'a Frame,
    segment: Segment,
}

pub(super) fn program(
    module: &Module,
    frames: &[Option<Frame>],
    dialect: Dialect,
) -> Result<(Vec<Command>, Vec<Stop>)> {
    // The routines come first after the start, where a chain of tests reaches them soonest.
    let mut pieces = Vec::new();
    for id in (1..frames.len()).chain([Routine::Start as usize]) {
        let (function, Some(frame)) = (&module.functions[id], &frames[id]) else { continue };
        pieces.extend(segments::cut(function).into_iter().map(|segment| Piece {
            id,
            function,
            frame,
            segment,
        }));
    }
    if pieces.len() > MOST_SEGMENTS {
        return Err(Error::Unsupported(format!(
            "this program has more than the limit of {MOST_SEGMENTS} calls and far jumps"
        )));
    }
    let insts = || {
        pieces.iter().flat_map(|piece| {
            piece.segment.blocks.iter().flat_map(|&block| &piece.function.blocks[block].insts)
        })
    };
    let read_fixed: FxHashSet<usize> = insts()
        .flat_map(|inst| {
            if let Op::LoadFixed(first) = inst.op { first..first + inst.to.len() } else { 0..0 }
        })
        .collect();
    let layout = Layout {
        variable_slots: frames.iter().flatten().map(|frame| frame.size).max().unwrap_or(0),
        flags: pieces.iter().map(|piece| piece.segment.flag_count).max().unwrap_or(0),
        fixed_bytes: module.fixed.len(),
    };
    let rows = arrange(module, &pieces);
    let numbered = rows.iter().enumerate().flat_map(|(row, pieces)| {
        let places =
            pieces.iter().enumerate().filter_map(|(column, piece)| Some((column, (*piece)?)));
        places
            .map(move |(column, piece)| ((piece.id, piece.segment.head), [column as u8, row as u8]))
    });
    let emitter = Emitter { module, layout, memory: layout.memory(), numbers: numbered.collect() };

    let mut alu = dialect.alu(TapeCode::starting_on(layout.leftmost()), SCRATCH);
    if insts().any(|inst| inst.op == Op::Peek) {
        emitter.memory.fill(&mut alu, module.data.iter().copied());
    }
    for (index, &value) in module
        .fixed
        .iter()
        .enumerate()
        .filter(|&(index, &value)| value != 0 && read_fixed.contains(&index))
    {
        alu.assign(layout.fixed(index), Value::Const(value));
    }
    match &pieces[..] {
        [only] => emitter.segment(&mut alu, only),
        _ => emitter.dispatcher(&mut alu, &rows)?,
    }
    let stops = std::mem::take(&mut alu.code.stops);
    Ok((alu.code.finish(), stops))
}

/// Lays the segments out in a square. A function whose address is taken has its place already.
fn arrange<'p, 'a>(module: &Module, pieces: &'p [Piece<'a>]) -> Vec<Vec<Option<&'p Piece<'a>>>> {
    let places: FxHashMap<FunctionId, [u8; 2]> = module
        .pointed_to
        .iter()
        .enumerate()
        .map(|(index, &id)| (id, function_number(index)))
        .collect();
    let place_of =
        |piece: &Piece<'_>| places.get(&piece.id).filter(|_| piece.segment.head == 0).copied();
    let mut rows: Vec<Vec<Option<&Piece<'_>>>> = Vec::new();
    let mut put = |[column, row]: [usize; 2], piece: &'p Piece<'a>| {
        rows.resize(rows.len().max(row + 1), Vec::new());
        let row = &mut rows[row];
        row.resize(row.len().max(column + 1), None);
        std::ptr::eq(*row[column].get_or_insert(piece), piece)
    };
    pieces
        .iter()
        .for_each(|piece| _ = place_of(piece).map(|place| put(place.map(usize::from), piece)));
    let width = (pieces.len() - 1).isqrt() + 1;
    let mut free_places = (0..).map(|index| [index % width, index / width]);
    for piece in pieces.iter().filter(|piece| place_of(piece).is_none()) {
        free_places.find(|&place| put(place, piece));
    }
    rows
}

impl Emitter<'_> {
    fn dispatcher(&self, alu: &mut Alu, rows: &[Vec<Option<&Piece<'_>>>]) -> Result<()> {
        let (mut memory, mut outcome) = (MemoryWatch::default(), Ok(()));
        alu.assign_all(self.going_to(Routine::Start as usize, 0));
        alu.raise(self.layout.running());
        alu.while_nonzero(self.layout.running(), |alu| {
            alu.switch(NEXT[1], rows.len(), |alu, row| {
                alu.switch(NEXT[0], rows[row].len().max(1), |alu, column| {
                    match rows[row].get(column) {
                        Some(Some(piece)) if outcome.is_ok() => {
                            self.segment(alu, piece);
                            outcome = memory.has_taken(alu.code.len());
                        }
                        _ => alu.clear(self.layout.running()),
                    }
                });
            });
        });
        Ok(outcome?)
    }

    fn number(&self, function: FunctionId, head: BlockId) -> [Value; 2] {
        self.numbers[&(function, head)].map(Value::Const)
    }

    fn going_to(&self, function: FunctionId, head: BlockId) -> Vec<(Cell, Value)> {
        NEXT.into_iter().zip(self.number(function, head)).collect()
    }

    fn segment(&self, alu: &mut Alu, piece: &Piece<'_>) {
        let (segment, blocks) = (&piece.segment, &piece.function.blocks);
        // The values that arrive in the first slots go to their own.
        let (arriving, first_slot): (Vec<Option<Var>>, usize) = match segment.head.checked_sub(1) {
            None => (piece.function.parameters.iter().copied().map(Some).collect(), 0),
            Some(before) if segments::ends_in_call(piece.function, before) => (
                blocks[before].insts.last().map_or_else(Vec::new, |call| call.to.to_vec()),
                RETURN_SLOTS,
            ),
            Some(_) => (Vec::new(), 0),
        };
        let home = |(slot, var): (usize, Option<Var>)| {
            Some((piece.home(var?)?, Value::Take(layout::slot(slot))))
        };
        alu.assign_all((first_slot..).zip(arriving).filter_map(home).collect());
        if segment.flags.contains_key(&segment.head) {
            self.flags_for(piece, None, segment.head).into_iter().for_each(|flag| alu.raise(flag));
        }
        let (mut loops, mut open_loops) = (segment.loops.iter().peekable(), Vec::new());
        for &block in &segment.blocks {
            if let Some(opening) = loops.next_if(|next| next.first == block) {
                alu.code.on(self.layout.flag(opening.flag), &[Command::Open]);
                alu.clear(self.layout.flag(opening.flag));
                open_loops.push(opening);
            }
            match segment.flags.get(&block) {
                Some(&flag) => {
                    alu.when(self.layout.flag(flag), |alu| self.block(alu, piece, block))
                }
                None => self.block(alu, piece, block),
            }
            while let Some(closing) = open_loops.pop_if(|open| open.last == block) {
                alu.code.on(self.layout.flag(closing.flag), &[Command::Close]);
            }
        }
    }

    /// The flags that a jump raises: the block's, and those of the loops that it enters or repeats.
    fn flags_for(&self, piece: &Piece<'_>, from: Option<BlockId>, to: BlockId) -> Vec<Cell> {
        let loops = piece.segment.loops.iter().filter(|around| {
            around.holds(to)
                && from.is_none_or(|from| !around.holds(from) || (around.first == to && to < from))
        });
        let own = piece.segment.flags.get(&to).copied();
        own.into_iter()
            .flat_map(|own| loops.clone().map(|around| around.flag).chain([own]))
            .map(|flag| self.layout.flag(flag))
            .collect()
    }

    fn jump(&self, alu: &mut Alu, piece: &Piece<'_>, from: BlockId, to: BlockId) {
        match &self.flags_for(piece, Some(from), to)[..] {
            [] => alu.assign_all(self.going_to(piece.id, to)),
            flags => flags.iter().for_each(|&flag| alu.raise(flag)),
        }
    }

    fn block(&self, alu: &mut Alu, piece: &Piece<'_>, id: BlockId) {
        let (block, dying) = (&piece.function.blocks[id], &piece.frame.dying[id]);
        for (inst, dying) in block.insts.iter().zip(dying) {
            let from = piece.values(&inst.from, dying);
            if let Op::Call(callee) = inst.op {
                let (target, arguments) = match callee {
                    Some(callee) => (self.number(callee, 0), &from[..]),
                    None => ([from[0], from[1]], &from[2..]),
                };
                let passed =
                    self.number(piece.id, id + 1).into_iter().chain(arguments.iter().copied());
                return alu.assign_all(
                    (0..)
                        .map(layout::slot)
                        .zip(passed)
                        .chain(NEXT.into_iter().zip(target))
                        .collect(),
                );
            }
            self.inst(alu, piece, inst, &from);
        }
        let operands = piece.values(block.end.operands(), &dying[block.insts.len()]);
        match block.end {
            End::Jump(target) => self.jump(alu, piece, id, target),
            End::Branch(_, [taken, otherwise]) => {
                self.jump(alu, piece, id, otherwise);
                alu.if_nonzero(operands[0], |alu| {
                    self.flags_for(piece, Some(id), otherwise)
                        .into_iter()
                        .for_each(|flag| alu.clear(flag));
                    self.jump(alu, piece, id, taken);
                });
            }
            End::Return(_) => alu.assign_all(
                NEXT.into_iter().chain((RETURN_SLOTS..).map(layout::slot)).zip(operands).collect(),
            ),
            End::Stop(_, ref verdict) => {
                alu.assign(NEXT[0], operands[0]);
                alu.code.stop(NEXT[0], verdict.clone());
                alu.clear(self.layout.running());
            }
        }
    }

    fn inst(&self, alu: &mut Alu, piece: &Piece<'_>, inst: &Inst, from: &[Value]) {
        let to: Vec<Option<Cell>> = inst.to.iter().map(|&var| piece.home(var?)).collect();
        let (left, right) = from.split_at(from.len() / 2);
        let assign = |alu: &mut Alu, from: &mut dyn Iterator<Item = Value>| {
            alu.assign_all(
                to.iter().zip(from).filter_map(|(&to, from)| Some((to?, from))).collect(),
            );
        };
        let fixed =
            |first: usize| (first..self.module.fixed.len()).map(|byte| self.layout.fixed(byte));
        match (&inst.op, to.first().copied().flatten()) {
            (Op::Copy, _) => assign(alu, &mut from.iter().copied()),
            (Op::Add | Op::Subtract, _) => alu.add(&to, left, right, inst.op == Op::Subtract),
            (Op::Less, Some(to)) => alu.less(to, left, right),
            (Op::Differ, Some(to)) => alu.differ(to, left, right),
            (&Op::Bits(gate), Some(to)) => alu.bits(to, gate, from[0], from[1]),
            (&Op::Funnel(bits), Some(to)) => alu.funnel(to, from[0], from[1], bits),
            (&Op::Choose { nonzero, zero }, Some(to)) => alu.choose(to, from[0], nonzero, zero),
            (Op::Print(text), _) => alu.print(text),
            (Op::Put, _) => alu.put(from[0]),
            (Op::Get, to) => alu.get(to.unwrap_or(NEXT[0])),
            (&Op::LoadFixed(first), _) => assign(alu, &mut fixed(first).map(Value::Keep)),
            (&Op::StoreFixed(first), _) => {
                alu.assign_all(fixed(first).zip(from.iter().copied()).collect())
            }
            (Op::Peek, _) => self.memory.load(alu, from, &to),
            (Op::Poke, _) => self.memory.store(alu, &from[..4], &from[4..]),
            (op, _) => unreachable!("{op:?} was linked away, or has a result"),
        }
    }
}

impl Piece<'_> {
    fn home(&self, var: Var) -> Option<Cell> {
        self.frame.slots[var as usize].map(layout::slot)
    }

    /// A variable may be emptied if it dies here, and is read only once.
    fn values(&self, operands: &[Byte], dying: &[Var]) -> Vec<Value> {
        let value = |byte: &Byte| match *byte {
            Byte::Const(value) => Value::Const(value),
            Byte::Var(var) => {
                let cell = self.home(var).expect("a variable that is read has a slot");
                if dying.iter().filter(|&&other| other == var).count() == 1 {
                    Value::Take(cell)
                } else {
                    Value::Keep(cell)
                }
            }
        };
        operands.iter().map(value).collect()
    }
}
