//! Brainfuck's commands as KaoLang: the specification's `+` and `-`, and reading.

use std::sync::LazyLock;

use crate::ast::Command;
use crate::ast::language::Eof;
use crate::tape::{Cell, TapeCode};

/// KaoLang cells for each Brainfuck cell: the value, and four that its macros overwrite.
pub(crate) const SPACING: usize = 5;

const A: Cell = Cell(0);
const B: Cell = Cell(1);
const CARRY: Cell = Cell(2);
const X: Cell = Cell(3);
const Y: Cell = Cell(4);

/// `A += B`, as `(A, B) = (A ^ B, (A & B) << 1)` until no carry is left.
fn adder(code: &mut TapeCode) {
    code.while_nonzero(B, |code| {
        code.copy(A, CARRY);
        code.nand(CARRY, B);
        code.not(CARRY);

        code.copy(B, X);
        code.not(X);
        code.copy(A, Y);
        code.not(Y);
        code.nand(X, A);
        code.nand(Y, B);
        code.nand(X, Y);
        code.copy(X, A);

        code.copy(CARRY, B);
        code.shift_left(B);
    });
}

fn written(body: impl FnOnce(&mut TapeCode)) -> Vec<Command> {
    let mut code = TapeCode::starting_on(A);
    body(&mut code);
    code.finish_on(A)
}

pub(super) static INCREMENT: LazyLock<Vec<Command>> = LazyLock::new(|| {
    written(|code| {
        // The NAND of 255 and 254 is 1.
        code.set_all_bits(B);
        code.on(B, &[Command::Copy, Command::ShiftRight, Command::ShiftLeft, Command::Nand]);
        adder(code);
    })
});

pub(super) static DECREMENT: LazyLock<Vec<Command>> = LazyLock::new(|| {
    written(|code| {
        code.set_all_bits(B);
        adder(code);
    })
});

/// Brainfuck's `,`. KaoLang reads 0 at the end of input, so for the other conventions the byte
/// goes to the next cell first, and replaces the value only if it is not 0.
pub(super) fn read(eof: Eof) -> Vec<Command> {
    written(|code| {
        match eof {
            Eof::Zero => return code.on(A, &[Command::Read]),
            Eof::Max => code.set_all_bits(A),
            Eof::Unchanged => {}
        }
        code.on(B, &[Command::Read]);
        code.while_nonzero(B, |code| {
            code.copy(B, A);
            code.clear_all_bits(B);
        });
    })
}
