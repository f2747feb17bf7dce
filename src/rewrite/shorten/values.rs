//! Follows known values: drops loops that never run, opens those that run once, and takes the shortest
//! way to a value.

use std::io;

use super::counting::Owed;
use super::known::Known;
use super::loops;
use super::ops::{Kind, Op};
use crate::ast::Command;
use crate::ast::language::CellWidth;
use crate::tape::constants::{self, Routes};

/// About the commands of a [`Kind::Sum`].
const SUM_LENGTH: usize = 30;

/// The last ops, which change only one cell, and begin and end with an empty register.
struct Run {
    cell: i32,
    before: Option<u32>,
    ops: std::ops::Range<usize>,
    commands: usize,
}

struct Follower<'r> {
    routes: &'r mut Routes,
    ops: Vec<Op>,
    known: Known,
    is_register_empty: bool,
    held: Option<u32>,
    run: Option<Run>,
}

pub(super) fn use_known(
    source: &[Op],
    width: CellWidth,
    routes: &mut Routes,
) -> io::Result<Vec<Op>> {
    let (numbers, loops) = loops::survey(source);
    let mut this = Follower {
        routes,
        ops: Vec::new(),
        known: Known::at_start(),
        is_register_empty: true,
        held: None,
        run: None,
    };
    this.ops.try_reserve(source.len())?;
    // For each open loop that is sure to be entered, the index of its bracket.
    let (mut owed, mut entered, mut next) = (Owed::default(), Vec::new(), 0);
    // How far the loops that were dropped would have moved the pointer, from which op of the result on.
    let mut shifts: Vec<(usize, i32)> = Vec::new();
    while let Some(&op) = source.get(next) {
        let (value, this_loop) =
            (this.known.get(op.cell), numbers.get(&next).map(|&number| &loops[number]));
        next += 1;
        match (op.kind, this_loop) {
            (Kind::Add(amount), _) => owed.add(op, Some(amount), &mut this.known, width),
            (Kind::Clear, _) => owed.add(op, None, &mut this.known, width),
            (Kind::Open(_), Some(dead)) if value == Some(0) => {
                next = dead.close + 1;
                if source[dead.close].cell != op.cell {
                    owed.settle(Some(op.cell), width, &mut this.ops);
                    // No pattern may match across the place where the cells are numbered anew.
                    this.ops.push(Op { kind: Kind::Nothing, ..op });
                    shifts.push((this.ops.len(), source[dead.close].cell - op.cell));
                    this.forget(None, this.is_register_empty);
                    this.known.set(source[dead.close].cell, Some(0));
                }
            }
            (Kind::Open(is_empty), Some(opened)) => {
                owed.settle(Some(op.cell), width, &mut this.ops);
                entered.push(value.map(|_| this.ops.len()));
                this.ops.push(op);
                this.forget(opened.touched.as_ref(), is_empty);
            }
            (Kind::Close(is_empty), Some(closed)) => {
                match entered.pop().flatten().filter(|_| value == Some(0)) {
                    Some(open) => this.ops[open].kind = Kind::Nothing,
                    None => {
                        owed.settle(Some(op.cell), width, &mut this.ops);
                        this.ops.push(op);
                        this.forget(closed.touched.as_ref(), is_empty);
                        this.known.set(op.cell, Some(0));
                    }
                }
            }
            _ => {
                owed.settle(Some(op.cell), width, &mut this.ops);
                this.follow(op);
            }
        }
    }
    owed.settle(None, width, &mut this.ops);
    let (mut shifts, mut shift) = (shifts.into_iter().peekable(), 0);
    for (index, op) in this.ops.iter_mut().enumerate() {
        while let Some((_, distance)) = shifts.next_if(|&(first, _)| first <= index) {
            shift += distance;
        }
        op.cell -= shift;
    }
    this.ops.retain(|op| op.kind != Kind::Nothing);
    Ok(this.ops)
}

impl Follower<'_> {
    fn forget(&mut self, touched: Option<&loops::Touched>, is_register_empty: bool) {
        self.known.forget(touched);
        (self.is_register_empty, self.held, self.run) = (is_register_empty, None, None);
    }

    fn result_of(&self, op: Op) -> Option<u32> {
        let byte = |value: Option<u32>| value.map(|value| value as u8);
        let (value, held) = (byte(self.known.get(op.cell)), byte(self.held));
        let result = match op.kind {
            Kind::Load | Kind::Write => return self.known.get(op.cell),
            Kind::Shift(command) => constants::apply(command, value?, None).0,
            Kind::Store => held?,
            Kind::Nand if value == Some(0) || held == Some(0) => u8::MAX,
            Kind::Nand => !(value? & held?),
            Kind::Fill => u8::MAX,
            Kind::Macro(amount) | Kind::Sum(amount) => value?.wrapping_add(amount),
            _ => return None,
        };
        Some(result.into())
    }

    fn follow(&mut self, op: Op) {
        let (before, result) = (self.known.get(op.cell), self.result_of(op));
        self.known.set(op.cell, result);
        op.borrowed().for_each(|cell| self.known.set(cell, None));
        // How many ops it takes from an empty register to the same, and their commands. One that reads
        // another cell has moves too.
        let extent = match (op.kind, self.ops.last()) {
            (Kind::Store | Kind::Nand, Some(load)) if load.kind == Kind::Load => {
                Some((2, 2 + usize::from(load.cell != op.cell)))
            }
            (Kind::Shift(_) | Kind::Fill, _) if self.is_register_empty => Some((1, 1)),
            (Kind::Sum(_), _) => Some((1, SUM_LENGTH)),
            _ => None,
        };
        match op.kind {
            Kind::Load => (self.is_register_empty, self.held) = (false, before),
            Kind::Unsure(command) => {
                (self.is_register_empty, self.held) = (command == Command::Nand, None)
            }
            Kind::Store | Kind::Nand | Kind::Fill => self.is_register_empty = true,
            _ => {}
        }
        self.ops.push(op);
        let Some((count, commands)) = extent else { return };
        let start = self.ops.len() - count;
        let earlier = self.run.take().filter(|run| (run.cell, run.ops.end) == (op.cell, start));
        let mut run =
            earlier.unwrap_or(Run { cell: op.cell, before, ops: start..start, commands: 0 });
        run.commands += commands;
        match result {
            Some(result) => self.take_route(&mut run, result as u8),
            None => self.cancel(&mut run),
        }
        run.ops.end = self.ops.len();
        self.run = Some(run);
    }

    fn take_route(&mut self, run: &mut Run, to: u8) {
        let route = self.routes.between(run.before.map(|value| value as u8), to);
        if route.len() >= run.commands {
            return;
        }
        let (origin, mut is_full) = (self.ops[run.ops.start].origin, false);
        self.ops.truncate(run.ops.start);
        for &command in route {
            let kind = match (command, is_full) {
                (Command::Copy, false) => Kind::Load,
                (Command::Copy, true) => Kind::Store,
                (Command::Nand, false) => Kind::Fill,
                (Command::Nand, true) => Kind::Nand,
                _ => Kind::Shift(command),
            };
            is_full = kind == Kind::Load || (is_full && kind == Kind::Shift(command));
            self.ops.push(Op { cell: run.cell, kind, origin });
        }
        run.commands = route.len();
    }

    /// What cancels whatever the cell holds.
    fn cancel(&mut self, run: &mut Run) {
        let own = self.ops[run.ops.start..].iter().rev().take_while(|op| op.cell == run.cell);
        let last_first: Vec<Kind> = own.take(4).map(|op| op.kind).collect();
        let (dropped, commands) = match last_first[..] {
            [Kind::Store, Kind::Load, ..] => (2, 2),
            [Kind::Nand, Kind::Load, Kind::Nand, Kind::Load] => (4, 4),
            [Kind::Sum(one), Kind::Sum(other), ..] => {
                let (first, amount) = (self.ops.len() - 2, one.wrapping_add(other));
                self.ops[first].kind = Kind::Sum(amount);
                if amount == 0 { (2, 2 * SUM_LENGTH) } else { (1, SUM_LENGTH) }
            }
            _ => return,
        };
        self.ops.truncate(self.ops.len() - dropped);
        run.commands -= commands;
    }
}
