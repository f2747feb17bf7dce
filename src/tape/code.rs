//! Writing tape code with named cells instead of counted moves.
//!
//! A [`Cell`] is an offset from an origin, and [`TapeCode`] emits whatever moves reach it. Code
//! that walks an array shifts the origin, and then the same names mean the next element's cells.

use std::collections::TryReserveError;
use std::io;

use crate::ast::{Command, Sink, Stop, Verdict};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Cell(pub isize);

impl Cell {
    pub(crate) const fn plus(self, cells: isize) -> Self {
        Self(self.0 + cells)
    }
}

/// Two cells for a branch to use. They are zero before it, inside its arms and after it, so
/// branches nest on one pair.
#[derive(Clone, Copy)]
pub(crate) struct Scratch {
    pub test: Cell,
    pub flag: Cell,
}

pub(crate) struct TapeCode {
    commands: Vec<Command>,
    pointer: Cell,
    rightmost: Cell,
    pub stops: Vec<Stop>,
}

/// What both languages have.
impl TapeCode {
    pub(crate) fn starting_on(pointer: Cell) -> Self {
        Self { commands: Vec::new(), pointer, rightmost: pointer, stops: Vec::new() }
    }

    /// Ends the run here, on `cell`, in the engines and targets that can.
    pub(crate) fn stop(&mut self, cell: Cell, verdict: Verdict) {
        self.on(cell, &[Command::Fail]);
        self.stops.push(Stop { command: self.commands.len() - 1, verdict });
    }

    pub(crate) fn len(&self) -> usize {
        self.commands.len()
    }

    /// Growing by steps would leave as much again behind in the heap.
    pub(crate) fn reserve(&mut self, commands: usize) -> Result<(), TryReserveError> {
        self.commands.try_reserve(commands)
    }

    /// The furthest cell that has been named since [`Self::forget_rightmost`].
    pub(crate) fn rightmost(&self) -> Cell {
        self.rightmost
    }

    pub(crate) fn forget_rightmost(&mut self) {
        self.rightmost = self.pointer;
    }

    pub(crate) fn finish(self) -> Vec<Command> {
        self.commands
    }

    /// The commands, ending on `last`.
    pub(crate) fn finish_on(mut self, last: Cell) -> Vec<Command> {
        self.go(last);
        self.commands
    }

    /// Hands over the commands so far.
    pub(crate) fn drain_into(&mut self, sink: &mut impl Sink) -> io::Result<()> {
        sink.commands(&self.commands)?;
        self.commands.clear();
        Ok(())
    }

    pub(crate) fn go(&mut self, cell: Cell) {
        self.emit_signed(Command::Right, Command::Left, cell.0 - self.pointer.0);
        self.pointer = cell;
        self.rightmost.0 = self.rightmost.0.max(cell.0);
    }

    fn emit_signed(&mut self, up: Command, down: Command, amount: isize) {
        let command = if amount > 0 { up } else { down };
        self.commands.extend(std::iter::repeat_n(command, amount.unsigned_abs()));
    }

    /// Emits commands that leave the pointer where it is.
    pub(crate) fn on(&mut self, cell: Cell, commands: &[Command]) {
        self.go(cell);
        self.commands.extend_from_slice(commands);
    }

    /// Moves the origin. Nothing is emitted until a cell is named.
    pub(crate) fn shift_origin(&mut self, cells: isize) {
        self.pointer = self.pointer.plus(-cells);
    }

    pub(crate) fn while_nonzero(&mut self, cell: Cell, body: impl FnOnce(&mut Self)) {
        self.on(cell, &[Command::Open]);
        body(self);
        self.on(cell, &[Command::Close]);
    }
}

/// Brainfuck's arithmetic.
impl TapeCode {
    pub(crate) fn add(&mut self, cell: Cell, amount: isize) {
        if amount != 0 {
            self.go(cell);
            self.emit_signed(Command::Increment, Command::Decrement, amount);
        }
    }

    /// Adds a byte as a product and a rest, by way of a zero cell. That takes fewer additions, and
    /// in KaoLang each is most of a kilobyte.
    pub(crate) fn add_large(&mut self, cell: Cell, amount: u8, via: Cell) {
        let factor = amount.isqrt().max(1);
        self.add(via, (amount / factor).into());
        self.repeat(via, |code| code.add(cell, factor.into()));
        self.add(cell, (amount % factor).into());
    }

    /// Runs `body` as many times as `counter` says, and leaves it zero.
    pub(crate) fn repeat(&mut self, counter: Cell, body: impl FnOnce(&mut Self)) {
        self.while_nonzero(counter, |code| {
            code.add(counter, -1);
            body(code);
        });
    }

    pub(crate) fn clear(&mut self, cell: Cell) {
        self.repeat(cell, |_| {});
    }

    /// Adds `from` to `to`, and leaves it zero.
    pub(crate) fn transfer(&mut self, from: Cell, to: Cell) {
        self.repeat(from, |code| code.add(to, 1));
    }

    /// Like [`Self::repeat`], but keeps the counter, by way of a zero cell.
    pub(crate) fn repeat_keeping(
        &mut self,
        counter: Cell,
        via: Cell,
        body: impl FnOnce(&mut Self),
    ) {
        self.repeat(counter, |code| {
            body(code);
            code.add(via, 1);
        });
        self.transfer(via, counter);
    }

    /// Adds `from` to `to`, and keeps it.
    pub(crate) fn duplicate(&mut self, from: Cell, to: Cell, via: Cell) {
        self.repeat_keeping(from, via, |code| code.add(to, 1));
    }

    /// Branches on the value that has been put in `scratch.test`.
    pub(crate) fn branch(
        &mut self,
        scratch: Scratch,
        nonzero: impl FnOnce(&mut Self),
        zero: impl FnOnce(&mut Self),
    ) {
        self.add(scratch.flag, 1);
        self.while_nonzero(scratch.test, |code| {
            code.clear(scratch.test);
            code.add(scratch.flag, -1);
            nonzero(code);
        });
        self.repeat(scratch.flag, zero);
    }

    /// Branches on a cell, and keeps it.
    pub(crate) fn if_else(
        &mut self,
        cell: Cell,
        scratch: Scratch,
        nonzero: impl FnOnce(&mut Self),
        zero: impl FnOnce(&mut Self),
    ) {
        self.duplicate(cell, scratch.test, scratch.flag);
        self.branch(scratch, nonzero, zero);
    }

    pub(crate) fn if_zero(&mut self, cell: Cell, scratch: Scratch, body: impl FnOnce(&mut Self)) {
        self.if_else(cell, scratch, |_| {}, body);
    }

    /// Runs the case whose number has been put in `scratch.test`, or the last for a larger number.
    pub(crate) fn switch(
        &mut self,
        scratch: Scratch,
        cases: usize,
        mut case: impl FnMut(&mut Self, usize),
    ) {
        self.add(scratch.flag, 1);
        for _ in 1..cases {
            self.on(scratch.test, &[Command::Open, Command::Decrement]);
        }
        self.clear(scratch.test);
        for number in (0..cases).rev() {
            self.on(scratch.flag, &[Command::Open, Command::Decrement]);
            case(self, number);
            self.on(scratch.flag, &[Command::Close]);
            if number > 0 {
                self.on(scratch.test, &[Command::Close]);
            }
        }
    }

    /// Steps to the element `stride` cells away, and takes the values of `cargo` along.
    pub(crate) fn carry(&mut self, cargo: &[Cell], stride: isize) {
        for &cell in cargo {
            self.transfer(cell, cell.plus(stride));
        }
        self.shift_origin(stride);
    }

    /// Steps from element to element, with `cargo`, for as long as `marker` is set.
    pub(crate) fn walk(&mut self, marker: Cell, cargo: &[Cell], stride: isize) {
        self.while_nonzero(marker, |code| code.carry(cargo, stride));
    }
}

/// KaoLang's bit operations. Each finds the register empty and leaves it so.
impl TapeCode {
    pub(crate) fn copy(&mut self, from: Cell, to: Cell) {
        self.on(from, &[Command::Copy]);
        self.on(to, &[Command::Copy]);
    }

    /// `target = !(target & operand)`
    pub(crate) fn nand(&mut self, target: Cell, operand: Cell) {
        self.on(operand, &[Command::Copy]);
        self.on(target, &[Command::Nand]);
    }

    pub(crate) fn not(&mut self, cell: Cell) {
        self.nand(cell, cell);
    }

    /// `cell += addend`, or `-=`, which leaves the addend zero.
    ///
    /// Subtracting with a borrow takes two passes on average, where adding 255 takes up to eight.
    /// No loop over three cells in a row is shorter than these two, of 25 commands each.
    pub(crate) fn add_by_bits(&mut self, [spare, cell, addend]: [Cell; 3], subtract: bool) {
        self.while_nonzero(addend, |code| {
            code.copy(addend, spare);
            let steps = if subtract {
                [(spare, cell), (cell, spare), (addend, spare), (cell, addend)]
            } else {
                [(addend, cell), (cell, addend), (spare, addend), (cell, spare)]
            };
            for (target, operand) in steps {
                code.nand(target, operand);
            }
            code.not(addend);
            code.shift_left(addend);
        });
    }

    pub(crate) fn set_all_bits(&mut self, cell: Cell) {
        self.on(cell, &[Command::Nand]);
    }

    pub(crate) fn clear_all_bits(&mut self, cell: Cell) {
        self.set_all_bits(cell);
        self.not(cell);
    }

    pub(crate) fn shift_left(&mut self, cell: Cell) {
        self.on(cell, &[Command::ShiftLeft]);
    }

    pub(crate) fn shift_right(&mut self, cell: Cell) {
        self.on(cell, &[Command::ShiftRight]);
    }
}
