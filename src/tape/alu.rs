//! Operations on single bytes: the one layer that differs between Brainfuck and KaoLang.

use super::code::{Cell, TapeCode};
use super::constants::Routes;
use crate::ast::Command;

/// How many scratch cells any operation needs. Counting code finds them zero and leaves them so.
pub(crate) const SCRATCH_CELLS: isize = 11;

/// The scratch cell that holds a carry, 0 or 1, from one [`ByteOps::add`] to the next. Apart from
/// `bits` and `funnel`, no operation uses a later one.
pub(super) const CARRY: isize = 5;

/// How many are enough for sums, and for all of KaoLang's operations on bytes.
pub(crate) const ADDER_CELLS: isize = CARRY + 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Dialect {
    /// Brainfuck's commands.
    Counting,
    /// KaoLang's.
    Bitwise,
}

impl Dialect {
    pub(crate) fn other(self) -> Self {
        if self == Self::Counting { Self::Bitwise } else { Self::Counting }
    }

    /// The value that [`Alu::count_down`] takes so many steps to bring to zero.
    pub(crate) fn count(self, steps: u32) -> u8 {
        if self == Self::Counting { steps as u8 } else { ((1u32 << steps) - 1) as u8 }
    }

    /// What [`Alu::raise`] gives a cell.
    pub(crate) fn raised(self) -> u8 {
        if self == Self::Counting { 1 } else { u8::MAX }
    }
}

/// An operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Value {
    Const(u8),
    Keep(Cell),
    /// A cell that nothing reads again, which counting code may empty instead of copying.
    Take(Cell),
}

impl Value {
    pub(crate) fn cell(self) -> Option<Cell> {
        match self {
            Self::Const(_) => None,
            Self::Keep(cell) | Self::Take(cell) => Some(cell),
        }
    }

    pub(crate) fn kept(self) -> Self {
        self.cell().map_or(self, Self::Keep)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Gate {
    And,
    Or,
    Xor,
}

/// One byte of a longer sum or difference.
#[derive(Clone, Copy)]
pub(super) struct Digit {
    pub subtracts: bool,
    pub carries_in: bool,
    pub carries_out: bool,
}

/// Each operation reads all of its operands before it writes `to`.
pub(super) trait ByteOps {
    fn assign(&self, alu: &mut Alu, to: Cell, from: Value);
    /// Gives a cell some value other than zero.
    fn raise(&self, alu: &mut Alu, cell: Cell);
    /// Says that a scratch cell's value is no longer needed.
    fn release(&self, alu: &mut Alu, cell: Cell);
    fn add(&self, alu: &mut Alu, to: Option<Cell>, left: Value, right: Value, digit: Digit);
    /// Some value that is zero only if the operands are equal.
    fn difference(&self, alu: &mut Alu, to: Cell, left: Value, right: Value);
    fn bits(&self, alu: &mut Alu, to: Cell, gate: Gate, left: Value, right: Value);
    fn funnel(&self, alu: &mut Alu, to: Cell, low: Value, high: Value, bits: u32);
    /// Builds each byte on `cell`, and may use the first scratch cell too.
    fn print(&self, alu: &mut Alu, cell: Cell, text: &[u8]);
    /// Whether a cell can be copied without emptying it.
    fn copies(&self) -> bool;
}

pub(crate) struct Alu {
    pub code: TapeCode,
    pub(super) ops: &'static dyn ByteOps,
    pub(super) routes: Routes,
    first_scratch: Cell,
    scratch_stride: isize,
}

impl Alu {
    pub(super) fn new(code: TapeCode, ops: &'static dyn ByteOps, first_scratch: Cell) -> Self {
        Self { code, ops, routes: Routes::new(), first_scratch, scratch_stride: 1 }
    }

    pub(crate) fn scratch(&self, number: isize) -> Cell {
        self.first_scratch.plus(number * self.scratch_stride)
    }

    /// Works with other scratch cells, `stride` apart, for a while.
    pub(crate) fn with_scratch(
        &mut self,
        first: Cell,
        stride: isize,
        work: impl FnOnce(&mut Self),
    ) {
        let before = (self.first_scratch, self.scratch_stride);
        (self.first_scratch, self.scratch_stride) = (first, stride);
        work(self);
        (self.first_scratch, self.scratch_stride) = before;
    }

    pub(crate) fn assign(&mut self, to: Cell, from: Value) {
        if from.cell() != Some(to) {
            self.ops.assign(self, to, from);
        }
    }

    pub(crate) fn clear(&mut self, cell: Cell) {
        self.assign(cell, Value::Const(0));
    }

    pub(crate) fn dialect(&self) -> Dialect {
        if self.ops.copies() { Dialect::Bitwise } else { Dialect::Counting }
    }

    /// Gives a cell a constant, in fewer commands where its old value is known.
    pub(crate) fn change(&mut self, cell: Cell, old: Option<u8>, new: u8) {
        match old {
            Some(old) if old == new => {}
            Some(old) if !self.ops.copies() => {
                self.accumulate(cell, Value::Const(new.wrapping_sub(old)), 1);
            }
            _ => self.assign(cell, Value::Const(new)),
        }
    }

    /// Takes one from a [`Dialect::count`].
    pub(crate) fn count_down(&mut self, cell: Cell) {
        if self.ops.copies() { self.code.shift_right(cell) } else { self.code.add(cell, -1) }
    }

    /// Adds one to a [`Dialect::count`].
    pub(crate) fn count_up(&mut self, cell: Cell) {
        if !self.ops.copies() {
            return self.code.add(cell, 1);
        }
        self.code.not(cell);
        self.code.shift_left(cell);
        self.code.not(cell);
    }

    /// Clears a cell that counting code has emptied already.
    pub(crate) fn release_copy(&mut self, cell: Cell) {
        if self.ops.copies() {
            self.clear(cell);
        }
    }

    /// Moves a value to a zero cell, and leaves its own zero.
    pub(crate) fn carry(&mut self, from: Cell, to: Cell) {
        if self.ops.copies() {
            self.code.copy(from, to)
        } else {
            self.code.transfer(from, to)
        }
        self.release_copy(from);
    }

    /// Carries each value, for code that goes on where they have gone.
    pub(crate) fn carry_away(&mut self, moves: &[(Cell, Cell)]) {
        let Some((&(from, to), others)) = moves.split_last() else { return };
        others.iter().for_each(|&(from, to)| self.carry(from, to));
        if !self.ops.copies() {
            return self.carry(from, to);
        }
        // Shifts clear a cell while the register is full, which spares the way back to it.
        self.code.on(from, &[Command::Copy]);
        self.code.on(from, &[Command::ShiftLeft; 8]);
        self.code.on(to, &[Command::Copy]);
    }

    /// Prints with a zero cell and the next, and leaves them zero.
    pub(crate) fn print_on(&mut self, cell: Cell, text: &[u8]) {
        self.with_scratch(cell.plus(1), 0, |alu| alu.ops.print(alu, cell, text));
        self.release_copy(cell);
    }

    pub(crate) fn raise(&mut self, cell: Cell) {
        self.ops.raise(self, cell);
    }

    pub(crate) fn bits(&mut self, to: Cell, gate: Gate, left: Value, right: Value) {
        self.ops.bits(self, to, gate, left, right);
    }

    /// The low byte of the pair, shifted right by 1 to 7 bits.
    pub(crate) fn funnel(&mut self, to: Cell, low: Value, high: Value, bits: u32) {
        self.ops.funnel(self, to, low, high, bits);
    }

    pub(crate) fn print(&mut self, text: &[u8]) {
        let number = if self.ops.copies() { 0 } else { 3 };
        self.ops.print(self, self.scratch(number), text);
    }

    pub(crate) fn put(&mut self, byte: Value) {
        match byte {
            Value::Const(byte) => self.print(&[byte]),
            Value::Keep(cell) | Value::Take(cell) => self.code.on(cell, &[Command::Write]),
        }
    }

    /// The end of input reads as 0, also where it would leave the cell unchanged.
    pub(crate) fn get(&mut self, to: Cell) {
        if !self.ops.copies() {
            self.clear(to);
        }
        self.code.on(to, &[Command::Read]);
    }

    pub(crate) fn while_nonzero(&mut self, cell: Cell, body: impl FnOnce(&mut Self)) {
        self.code.on(cell, &[Command::Open]);
        body(self);
        self.code.on(cell, &[Command::Close]);
    }

    /// Runs `body` if a flag is raised, and lowers the flag first. Raising it again repeats.
    pub(crate) fn when(&mut self, flag: Cell, body: impl FnOnce(&mut Self)) {
        self.while_nonzero(flag, |alu| {
            alu.clear(flag);
            body(alu);
        });
    }

    /// Runs `body` once if a value is not zero. The body must leave the last scratch cell alone.
    pub(crate) fn if_nonzero(&mut self, value: Value, body: impl FnOnce(&mut Self)) {
        let flag = self.scratch(SCRATCH_CELLS - 1);
        match value {
            Value::Const(0) => {}
            Value::Const(_) => body(self),
            Value::Take(cell) => self.when(cell, body),
            Value::Keep(_) => {
                self.assign(flag, value);
                self.when(flag, body);
            }
        }
    }
}
