//! Brainfuck with 16 or 32-bit cells to KaoLang.
//!
//! A wide cell becomes a frame: scratch cells, a cell for tests and operands, and its bytes, lowest
//! first. A loop that only moves or multiplies becomes shifts and additions, so it takes the same
//! few steps whatever the number. Every [`Step`] begins and ends on the test cell, which is what
//! lets [`widen`](super::widen) read the program back.

use std::io;

use super::multiplication::{self, Gains};
use crate::ast::language::{CellWidth, Eof, Semantics};
use crate::ast::{self, Command, Sink};
use crate::tape::{ADDER_CELLS, Alu, Cell, Dialect, Gate, TapeCode, Value};

const TEST: Cell = Cell(0);

/// How many cells come before the first test cell.
pub(super) const LEAD: usize = ADDER_CELLS as usize;

pub(super) fn frame(width: CellWidth) -> usize {
    LEAD + 1 + width.bytes()
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Step {
    /// Puts a constant in the test cell.
    Operand(u8),
    /// Adds the test cell to the number, or subtracts it.
    AddOperand {
        subtracts: bool,
    },
    /// Adds the number so many frames away to this one.
    AddFrom {
        frames: isize,
        subtracts: bool,
    },
    Double,
    Clear,
    Bracket(Command),
    /// The brackets round a multiplication, which keep a skipped one from going left of cell 0.
    BeginProduct,
    EndProduct,
    Write,
    Read(Eof),
}

pub(super) struct Narrower {
    alu: Alu,
    width: CellWidth,
}

impl Narrower {
    pub(super) fn new(width: CellWidth) -> Self {
        Self { alu: Dialect::Bitwise.alu(TapeCode::starting_on(TEST), Cell(-ADDER_CELLS)), width }
    }

    /// The commands of one step.
    pub(super) fn spell(&mut self, step: Step) -> Vec<Command> {
        self.step(step);
        std::mem::replace(&mut self.alu.code, TapeCode::starting_on(TEST)).finish()
    }

    fn advance(&mut self, frames: isize) {
        self.alu.code.shift_origin(frames * frame(self.width) as isize);
        self.alu.code.go(TEST);
    }

    fn step(&mut self, step: Step) {
        let (alu, stride) = (&mut self.alu, frame(self.width) as isize);
        let bytes: Vec<Cell> = (1..=self.width.bytes() as isize).map(Cell).collect();
        let number = |frames: isize| {
            bytes.iter().map(|byte| Value::Keep(byte.plus(frames * stride))).collect::<Vec<_>>()
        };
        let add = |alu: &mut Alu, operand: &[Value], subtracts: bool| {
            alu.add(
                &bytes.iter().copied().map(Some).collect::<Vec<_>>(),
                &number(0),
                operand,
                subtracts,
            );
        };
        let test_any_bit = |alu: &mut Alu, bracket: Command| {
            alu.assign(TEST, Value::Keep(bytes[0]));
            bytes[1..]
                .iter()
                .for_each(|&byte| alu.bits(TEST, Gate::Or, Value::Take(TEST), Value::Keep(byte)));
            alu.code.on(TEST, &[bracket]);
        };
        match step {
            Step::Operand(amount) => alu.assign(TEST, Value::Const(amount)),
            Step::AddOperand { subtracts } => {
                let mut operand = vec![Value::Const(0); bytes.len()];
                operand[0] = Value::Take(TEST);
                add(alu, &operand, subtracts);
            }
            Step::AddFrom { frames, subtracts } => add(alu, &number(frames), subtracts),
            Step::Double => {
                for pair in bytes.windows(2).rev() {
                    alu.funnel(pair[1], Value::Keep(pair[0]), Value::Keep(pair[1]), 7);
                }
                alu.code.shift_left(bytes[0]);
            }
            Step::Clear => bytes.iter().for_each(|&byte| alu.clear(byte)),
            Step::Bracket(bracket) => test_any_bit(alu, bracket),
            Step::BeginProduct => {
                test_any_bit(alu, Command::Open);
                alu.clear(TEST);
            }
            Step::EndProduct => alu.code.on(TEST, &[Command::Close]),
            Step::Write => alu.put(Value::Keep(bytes[0])),
            Step::Read(eof) => read(alu, &bytes, eof),
        }
        alu.code.go(TEST);
    }

    fn multiply(&mut self, gains: &Gains) {
        let Some(highest_bit) = gains.values().map(|gain| gain.abs().ilog2()).max() else {
            return self.step(Step::Clear);
        };
        self.step(Step::BeginProduct);
        for bit in 0..=highest_bit {
            let mut at = 0;
            for (&offset, gain) in gains.iter().filter(|(_, gain)| gain.abs() >> bit & 1 == 1) {
                self.advance(offset - std::mem::replace(&mut at, offset));
                self.step(Step::AddFrom { frames: -offset, subtracts: *gain < 0 });
            }
            self.advance(-at);
            self.step(if bit < highest_bit { Step::Double } else { Step::Clear });
        }
        self.step(Step::EndProduct);
    }
}

/// KaoLang reads 0 at the end of input, and this turns that into what `eof` asks for.
fn read(alu: &mut Alu, bytes: &[Cell], eof: Eof) {
    let zero_extend = |alu: &mut Alu| {
        alu.assign(bytes[0], Value::Keep(TEST));
        bytes[1..].iter().for_each(|&byte| alu.clear(byte));
    };
    if eof == Eof::Max {
        bytes.iter().for_each(|&byte| alu.assign(byte, Value::Const(u8::MAX)));
    }
    alu.get(TEST);
    if eof == Eof::Zero {
        return zero_extend(alu);
    }
    alu.while_nonzero(TEST, |alu| {
        zero_extend(alu);
        alu.clear(TEST);
    });
}

pub(crate) fn narrow(
    mut commands: &[Command],
    semantics: Semantics,
    sink: &mut impl Sink,
) -> io::Result<()> {
    let mut narrower = Narrower::new(semantics.width);
    let total = commands.len();
    sink.origin(None);
    sink.commands(&[Command::Right; LEAD])?;
    while let Some((command, mut length)) = ast::runs(commands).next() {
        sink.origin(Some(total - commands.len()));
        match command {
            Command::Right => narrower.advance(length as isize),
            Command::Left => narrower.advance(-(length as isize)),
            Command::Increment | Command::Decrement => {
                length = length.min(u8::MAX.into());
                narrower.step(Step::Operand(length as u8));
                narrower.step(Step::AddOperand { subtracts: command == Command::Decrement });
            }
            Command::Open => match multiplication::recognize(commands) {
                Some((whole, gains)) => {
                    length = whole;
                    narrower.multiply(&gains);
                }
                None => narrower.step(Step::Bracket(command)),
            },
            Command::Close => narrower.step(Step::Bracket(command)),
            Command::Write => narrower.step(Step::Write),
            Command::Read => narrower.step(Step::Read(semantics.eof)),
            _ => unreachable!("wide Brainfuck has no {command:?}"),
        }
        commands = &commands[length..];
        narrower.alu.code.drain_into(sink)?;
    }
    Ok(())
}
