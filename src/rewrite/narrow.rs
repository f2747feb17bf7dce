//! Brainfuck with 16 or 32-bit cells to commands on 8-bit cells.
//!
//! A wide cell becomes its bytes, lowest first, and one cell for tests. The result is on its way
//! to KaoLang, so beside Brainfuck's commands it uses the register, which copies a byte in one
//! step where Brainfuck would count it over.

use std::io;

use crate::ast::language::{Eof, Semantics};
use crate::ast::{self, Command};
use crate::tape::{Cell, TapeCode};

const TEST: Cell = Cell(0);

/// The most that one addition adds, so that the top bit alone shows a carry.
const LARGEST_STEP: usize = 128;

/// The result reads 0 at the end of input, and turns that into what `semantics` asks for.
pub(crate) fn narrow(mut commands: &[Command], semantics: Semantics) -> io::Result<Vec<Command>> {
    let bytes: Vec<Cell> = (1..=semantics.width.bytes() as isize).map(Cell).collect();
    let stride = bytes.len() as isize + 1;
    let mut code = TapeCode::starting_on(TEST);
    let mut narrowed = Vec::new();
    while let Some((command, count)) = ast::runs(commands).next() {
        let mut length = count;
        match command {
            Command::Right | Command::Left => {
                code.shift_origin(
                    stride * count as isize * if command == Command::Right { 1 } else { -1 },
                );
                code.go(TEST);
            }
            Command::Increment | Command::Decrement => {
                length = count.min(LARGEST_STEP);
                add(
                    &mut code,
                    &bytes,
                    length as isize * if command == Command::Increment { 1 } else { -1 },
                );
            }
            // Counting a wide cell down to clear it could take four billion passes.
            Command::Open
                if matches!(
                    commands,
                    [_, Command::Increment | Command::Decrement, Command::Close, ..]
                ) =>
            {
                length = 3;
                bytes.iter().for_each(|&byte| code.clear_all_bits(byte));
            }
            Command::Open | Command::Close => {
                test_any_bit(&mut code, &bytes);
                code.on(TEST, &[command]);
            }
            Command::Read => read(&mut code, &bytes, semantics.eof),
            _ => code.on(bytes[0], &commands[..count]),
        }
        commands = &commands[length..];
        code.drain_into(&mut narrowed)?;
    }
    Ok(narrowed)
}

fn add(code: &mut TapeCode, bytes: &[Cell], amount: isize) {
    let [low, higher @ ..] = bytes else { return };
    if higher.is_empty() {
        return code.add(*low, amount);
    }
    // The top bit of `old & !new` is the carry, and that of `!old & new` the borrow.
    code.copy(*low, TEST);
    code.add(*low, amount);
    if amount > 0 {
        nand_with_inverse(code, *low);
    } else {
        code.not(TEST);
        code.nand(TEST, *low);
    }
    code.not(TEST);
    (0..7).for_each(|_| code.shift_right(TEST));
    once_if_test(code, |code| add(code, higher, amount.signum()));
}

/// `TEST = !(TEST & !byte)`
fn nand_with_inverse(code: &mut TapeCode, byte: Cell) {
    code.not(byte);
    code.nand(TEST, byte);
    code.not(byte);
}

/// Sets `TEST` to the OR of the bytes.
fn test_any_bit(code: &mut TapeCode, bytes: &[Cell]) {
    code.copy(bytes[0], TEST);
    for &byte in &bytes[1..] {
        code.not(TEST);
        nand_with_inverse(code, byte);
    }
}

fn once_if_test(code: &mut TapeCode, body: impl FnOnce(&mut TapeCode)) {
    code.while_nonzero(TEST, |code| {
        body(code);
        code.clear_all_bits(TEST);
    });
}

fn read(code: &mut TapeCode, bytes: &[Cell], eof: Eof) {
    let zero_extend = |code: &mut TapeCode| {
        code.copy(TEST, bytes[0]);
        bytes[1..].iter().for_each(|&byte| code.clear_all_bits(byte));
    };
    if eof == Eof::Max {
        bytes.iter().for_each(|&byte| code.set_all_bits(byte));
    }
    code.on(TEST, &[Command::Read]);
    if eof == Eof::Zero { zero_extend(code) } else { once_if_test(code, zero_extend) }
}
