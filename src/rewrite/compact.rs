//! Brainfuck to short KaoLang.
//!
//! Values sit two cells apart, and each addition borrows the cell on either side. Moves and
//! additions are put off until something looks at them, so that a run becomes one addition, and a
//! cell whose value is known is set with no adder at all.

use std::collections::BTreeMap;
use std::io;

use rustc_hash::FxHashMap;

use super::{macros, multiplication};
use crate::ast::language::Eof;
use crate::ast::{self, Command, LONGEST_RUN, Sink};
use crate::tape::constants::Routes;
use crate::tape::{Cell, TapeCode};

pub(super) const SPACING: isize = 2;

/// A change to a cell that has not been written yet.
#[derive(Clone, Copy)]
enum Change {
    Set(u8),
    Add(u8),
}

struct Compactor {
    code: TapeCode,
    routes: Routes,
    /// The Brainfuck pointer, as the KaoLang cell that it stands for.
    pointer: isize,
    owed: BTreeMap<isize, Change>,
    /// What the written code leaves in a cell. Until the first loop, an unlisted cell is zero.
    known: FxHashMap<isize, Option<u8>>,
    unlisted: Option<u8>,
}

pub(crate) fn compact(mut commands: &[Command], eof: Eof, sink: &mut impl Sink) -> io::Result<()> {
    let read = macros::read(eof);
    let mut compactor = Compactor {
        // The first value needs a cell to its left.
        code: TapeCode::starting_on(Cell(-1)),
        routes: Routes::new(),
        pointer: 0,
        owed: BTreeMap::new(),
        known: FxHashMap::default(),
        unlisted: Some(0),
    };
    let total = commands.len();
    while let Some((command, count)) = ast::runs(commands).next() {
        sink.origin(Some(total - commands.len()));
        let mut length = count;
        match command {
            Command::Right => compactor.advance(count as isize),
            Command::Left => compactor.advance(-(count as isize)),
            Command::Increment => compactor.add(compactor.pointer, count as u8),
            Command::Decrement => compactor.add(compactor.pointer, (count as u8).wrapping_neg()),
            Command::Open => length = compactor.open(commands),
            Command::Close => compactor.bracket(Command::Close),
            Command::Write => {
                compactor.settle(compactor.pointer);
                compactor.code.on(Cell(compactor.pointer), &[command]);
            }
            Command::Read => compactor.overwrite(&read),
            Command::Fail => {}
            Command::ShiftLeft | Command::ShiftRight | Command::Nand | Command::Copy => {
                unreachable!("Brainfuck has no {command:?}")
            }
        }
        commands = &commands[length..];
        compactor.code.drain_into(sink)?;
    }
    Ok(())
}

/// `cell += addend`, or `-=`, where the addend is in the next cell and ends as zero.
fn add_next_cell(code: &mut TapeCode, cell: Cell, subtract: bool) {
    code.add_by_bits([cell.plus(-1), cell, cell.plus(1)], subtract);
}

/// A multiplying loop's length, and its gains by KaoLang's offsets.
fn multiplication(commands: &[Command]) -> Option<(usize, BTreeMap<isize, u8>)> {
    let (length, gains) = multiplication::recognize(commands)?;
    let gains = gains.into_iter().map(|(offset, gain)| (offset * SPACING, gain as u8));
    Some((length, gains.filter(|&(_, gain)| gain != 0).collect()))
}

impl Compactor {
    fn advance(&mut self, cells: isize) {
        self.pointer += cells * SPACING;
        if self.pointer.unsigned_abs() > LONGEST_RUN {
            self.settle_all();
            self.code.go(Cell(self.pointer));
            self.forget();
        }
    }

    fn written_value(&self, cell: isize) -> Option<u8> {
        self.known.get(&cell).copied().unwrap_or(self.unlisted)
    }

    fn value(&self, cell: isize) -> Option<u8> {
        match self.owed.get(&cell) {
            Some(Change::Set(value)) => Some(*value),
            Some(Change::Add(_)) => None,
            None => self.written_value(cell),
        }
    }

    fn add(&mut self, cell: isize, amount: u8) {
        let change = match (self.value(cell), self.owed.get(&cell)) {
            (Some(value), _) => Change::Set(value.wrapping_add(amount)),
            (None, Some(Change::Add(earlier))) => Change::Add(earlier.wrapping_add(amount)),
            (None, _) => Change::Add(amount),
        };
        self.owed.insert(cell, change);
    }

    fn settle(&mut self, cell: isize) {
        match self.owed.remove(&cell) {
            None | Some(Change::Add(0)) => {}
            Some(Change::Set(value)) => {
                let route = self.routes.between(self.written_value(cell), value);
                if !route.is_empty() {
                    self.code.on(Cell(cell), route);
                }
                self.known.insert(cell, Some(value));
            }
            Some(Change::Add(amount)) => {
                let amount = amount.cast_signed();
                self.code.on(Cell(cell + 1), self.routes.between(None, amount.unsigned_abs()));
                add_next_cell(&mut self.code, Cell(cell), amount < 0);
            }
        }
    }

    /// Writes what is owed, from the far side inwards, to end near the pointer.
    fn settle_all(&mut self) {
        let left = self.owed.range(..self.pointer);
        let right = self.owed.range(self.pointer..).rev();
        let cells: Vec<isize> = left.chain(right).map(|(&cell, _)| cell).collect();
        cells.into_iter().for_each(|cell| self.settle(cell));
    }

    /// Drops all knowledge, and counts cells from the pointer again.
    fn forget(&mut self) {
        self.code.shift_origin(self.pointer);
        (self.pointer, self.known, self.unlisted) = (0, FxHashMap::default(), None);
    }

    /// Emits commands that give the current cell an unknown value. They may use the cells beside
    /// it, so nothing can stay owed across them.
    fn overwrite(&mut self, commands: &[Command]) {
        self.settle_all();
        self.code.on(Cell(self.pointer), commands);
        self.known.insert(self.pointer, None);
    }

    fn bracket(&mut self, bracket: Command) {
        self.overwrite(&[bracket]);
        self.forget();
        if bracket == Command::Close {
            self.known.insert(0, Some(0));
        }
    }

    /// Handles the loop that `commands` begins with, and returns how many commands that took.
    fn open(&mut self, commands: &[Command]) -> usize {
        let counter = self.value(self.pointer);
        if counter == Some(0) {
            return ast::loop_length(commands);
        }
        let is_one_shift = |gain: &u8| gain.cast_signed().unsigned_abs().is_power_of_two();
        let Some((length, gains)) = multiplication(commands)
            .filter(|(_, gains)| counter.is_some() || gains.values().all(is_one_shift))
        else {
            self.bracket(Command::Open);
            return 1;
        };
        match counter {
            Some(times) => gains.iter().for_each(|(offset, gain)| {
                self.add(self.pointer + offset, gain.wrapping_mul(times))
            }),
            None if gains.is_empty() => {}
            None => self.add_shifted_counter(&gains),
        }
        self.owed.insert(self.pointer, Change::Set(0));
        length
    }

    fn add_shifted_counter(&mut self, gains: &BTreeMap<isize, u8>) {
        let counter = Cell(self.pointer);
        self.settle(counter.0);
        let mut targets = Vec::new();
        for (offset, gain) in gains {
            let target = counter.0 + offset;
            // Additions commute, so only a pending assignment has to come first.
            if let Some(Change::Set(_)) = self.owed.get(&target) {
                self.settle(target);
            }
            targets.push((Cell(target), gain.cast_signed(), self.written_value(target) == Some(0)));
            self.known.insert(target, None);
        }
        // The brackets keep a loop that is skipped from visiting cells left of the start.
        self.code.while_nonzero(counter, |code| {
            for (target, gain, is_zero) in targets {
                let product = if is_zero && gain > 0 { target } else { target.plus(1) };
                code.copy(counter, product);
                (0..gain.trailing_zeros()).for_each(|_| code.shift_left(product));
                if product != target {
                    add_next_cell(code, target, gain < 0);
                }
            }
            code.clear_all_bits(counter);
        });
        self.known.insert(counter.0, Some(0));
    }
}
