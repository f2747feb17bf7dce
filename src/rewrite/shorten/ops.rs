//! Commands without their moves.

use std::io;

use crate::ast::language::CellWidth;
use crate::ast::register::{Register, RegisterFlow};
use crate::ast::{Command, Sink};
use crate::rewrite::macros::{DECREMENT, INCREMENT, SPACING};
use crate::tape::constants::Routes;
use crate::tape::{Cell, TapeCode};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// These two are Brainfuck's. The amount wraps round at the cell's width.
    Add(u32),
    Clear,
    Shift(Command),
    /// A copy to the empty register, and one from the full one.
    Load,
    Store,
    /// A NAND with the full register, and one with the empty one.
    Nand,
    Fill,
    /// A copy or a NAND where the register may be either.
    Unsure(Command),
    /// The specification's macro, which adds 1 or 255.
    Macro(u8),
    /// An addition after which nothing reads the two cells to the right.
    Sum(u8),
    Read,
    Write,
    /// A bracket says whether the register is sure to be empty.
    Open(bool),
    Close(bool),
    /// What a pass has taken away.
    Nothing,
}

/// Cells are counted as if no loop repeated, so a loop that moves the pointer has its brackets on two.
#[derive(Clone, Copy, Debug)]
pub(super) struct Op {
    pub cell: i32,
    pub kind: Kind,
    /// The index of its command.
    pub origin: u32,
}

impl Op {
    /// Brainfuck's read may leave the cell as it is, and is taken to.
    pub(super) fn reads_cell(self) -> bool {
        !matches!(self.kind, Kind::Clear | Kind::Store | Kind::Fill | Kind::Nothing)
    }

    pub(super) fn changes_cell(self) -> bool {
        !matches!(
            self.kind,
            Kind::Load | Kind::Write | Kind::Open(_) | Kind::Close(_) | Kind::Nothing
        )
    }

    /// The cells that it overwrites on the way.
    pub(super) fn borrowed(self) -> std::ops::Range<i32> {
        let count = match self.kind {
            Kind::Macro(_) => SPACING as i32 - 1,
            Kind::Sum(_) => 2,
            _ => 0,
        };
        self.cell + 1..self.cell + 1 + count
    }
}

pub(super) fn read(commands: &[Command]) -> io::Result<Vec<Op>> {
    use Command::*;
    let (mut ops, mut flow, mut cell, mut next) = (Vec::new(), RegisterFlow::new(commands), 0, 0);
    let mut register = Register::Empty;
    while let Some(&command) = commands.get(next) {
        let rest = &commands[next..];
        let is_macro = |whole: &[Command]| {
            command == Right && register == Register::Empty && rest.starts_with(whole)
        };
        let (kind, length) = match (rest, register) {
            _ if is_macro(&INCREMENT) => (Kind::Macro(1), INCREMENT.len()),
            _ if is_macro(&DECREMENT) => (Kind::Macro(u8::MAX), DECREMENT.len()),
            ([Open, Increment | Decrement, Close, ..], _) => (Kind::Clear, 3),
            ([Increment, ..], _) => (Kind::Add(1), 1),
            ([Decrement, ..], _) => (Kind::Add(u32::MAX), 1),
            ([ShiftLeft | ShiftRight, ..], _) => (Kind::Shift(command), 1),
            ([Copy | Nand, ..], Register::Varies) => (Kind::Unsure(command), 1),
            ([Copy, ..], Register::Empty) => (Kind::Load, 1),
            ([Copy, ..], _) => (Kind::Store, 1),
            ([Nand, ..], Register::Empty) => (Kind::Fill, 1),
            ([Nand, ..], _) => (Kind::Nand, 1),
            ([Read, ..], _) => (Kind::Read, 1),
            ([Write, ..], _) => (Kind::Write, 1),
            _ => (Kind::Nothing, 1),
        };
        rest[..length].iter().for_each(|&passed| register = flow.step(passed).1);
        let kind = match (kind, command) {
            (Kind::Nothing, Open) => Kind::Open(register == Register::Empty),
            (Kind::Nothing, Close) => Kind::Close(register == Register::Empty),
            _ => kind,
        };
        if kind == Kind::Nothing {
            cell += i32::from(command == Right) - i32::from(command == Left);
        } else {
            ops.try_reserve(1)?;
            ops.push(Op { cell, kind, origin: next as u32 });
        }
        next += length;
    }
    Ok(ops)
}

/// How many commands add an amount, and which.
pub(super) fn additions(amount: u32, width: CellWidth) -> (usize, Command) {
    let [up, down] = [amount, amount.wrapping_neg()].map(|count| (count & width.max()) as usize);
    if up <= down { (up, Command::Increment) } else { (down, Command::Decrement) }
}

pub(super) fn write(
    ops: &[Op],
    width: CellWidth,
    routes: &mut Routes,
    sink: &mut impl Sink,
) -> io::Result<()> {
    let mut code = TapeCode::starting_on(Cell(0));
    for op in ops {
        let cell = Cell(op.cell as isize);
        sink.origin(Some(op.origin as usize));
        match op.kind {
            Kind::Add(amount) => {
                let (count, command) = additions(amount, width);
                code.on(cell, &vec![command; count]);
            }
            Kind::Clear => code.on(cell, &[Command::Open, Command::Decrement, Command::Close]),
            Kind::Shift(command) | Kind::Unsure(command) => code.on(cell, &[command]),
            Kind::Load | Kind::Store => code.on(cell, &[Command::Copy]),
            Kind::Nand | Kind::Fill => code.on(cell, &[Command::Nand]),
            Kind::Macro(amount) => code.on(cell, if amount == 1 { &INCREMENT } else { &DECREMENT }),
            Kind::Sum(amount) => {
                let amount = amount.cast_signed();
                code.on(cell.plus(1), routes.between(None, amount.unsigned_abs()));
                code.add_by_bits([cell.plus(2), cell, cell.plus(1)], amount < 0);
            }
            Kind::Read => code.on(cell, &[Command::Read]),
            Kind::Write => code.on(cell, &[Command::Write]),
            Kind::Open(_) => code.on(cell, &[Command::Open]),
            Kind::Close(_) => code.on(cell, &[Command::Close]),
            Kind::Nothing => {}
        }
        code.drain_into(sink)?;
    }
    Ok(())
}
