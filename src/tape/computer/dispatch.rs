//! Choosing one of many arms by a number, a digit at a time.
//!
//! For each digit a chain of nested loops counts [`TEST`] down, and the deepest that is entered has
//! its arm run. That arm lowers a flag, so the arms round it are skipped on the way out.

use super::layout::{DISPLACEMENT, FLAG, LOCALS, OPCODE, TEST, Word};
use super::numbering::{Digit, Numbering, Selector};
use crate::ast::Command;
use crate::tape::{Alu, Cell, Dialect, Value};

/// A counter with bytes that no digit uses leads to case 0.
pub(super) fn test_stray_bytes(alu: &mut Alu, used: usize) {
    for byte in used..4 {
        alu.when(Word::COUNTER.cell(byte), |alu| {
            (0..used).for_each(|lower| alu.clear(Word::COUNTER.cell(lower)));
        });
    }
}

/// Puts a digit in [`TEST`]. Reading a byte's lowest digit empties it.
pub(super) fn read_digit(alu: &mut Alu, numbering: Numbering, place: usize) {
    let Digit { byte, radix, shift } = numbering.digits[place];
    let cell = match numbering.selector {
        Selector::Counter | Selector::ForeignCounter => Word::COUNTER.cell(byte),
        Selector::Opcode => OPCODE,
    };
    // A run of bits is moved to the byte's top and then to its bottom, which leaves it alone there.
    let unused = || 9 - radix;
    match (alu.dialect(), numbering.spelling) {
        (Dialect::Counting, Dialect::Counting) => return alu.code.transfer(cell, TEST),
        (Dialect::Bitwise, Dialect::Counting) => alu.code.copy(cell, TEST),
        (Dialect::Bitwise, Dialect::Bitwise) => {
            alu.code.copy(cell, TEST);
            (shift..unused()).for_each(|_| alu.code.shift_left(TEST));
            (0..unused()).for_each(|_| alu.code.shift_right(TEST));
        }
        (Dialect::Counting, Dialect::Bitwise) => count_bits(alu, cell, unused() - shift, unused()),
    }
    if shift == 0 {
        alu.clear(cell);
    }
}

/// Gives [`TEST`] the length of a cell's value, after so many shifts to the left and to the right.
fn count_bits(alu: &mut Alu, cell: Cell, left: u32, right: u32) {
    let (bits, zero) = (LOCALS, Value::Const(0));
    if left > 0 {
        alu.funnel(bits, zero, Value::Keep(cell), 8 - left);
    } else {
        alu.assign(bits, Value::Keep(cell));
    }
    if right > 0 {
        alu.funnel(bits, Value::Take(bits), zero, right);
    }
    alu.while_nonzero(bits, |alu| {
        alu.funnel(bits, Value::Take(bits), zero, 1);
        alu.code.add(TEST, 1);
    });
}

pub(super) fn restore(alu: &mut Alu, byte: usize, value: u8) {
    alu.with_scratch(TEST, 0, |alu| alu.change(Word::COUNTER.cell(byte), Some(0), value));
}

/// The two cells of a dispatch's chains.
pub(super) const CHAIN: [Cell; 2] = [TEST, FLAG];

/// Begins a chain, up to within its last arm.
pub(super) fn open_chain(alu: &mut Alu, [test, flag]: [Cell; 2], arms: usize) {
    raise_flag(alu, flag);
    (1..arms).for_each(|_| open_level(alu, test));
    open_last_arm(alu, [test, flag]);
}

pub(super) fn raise_flag(alu: &mut Alu, flag: Cell) {
    alu.change(flag, Some(0), 1);
}

pub(super) fn open_level(alu: &mut Alu, test: Cell) {
    alu.code.on(test, &[Command::Open]);
    alu.count_down(test);
}

/// KaoLang has to subtract from a digit of Brainfuck's. The flag is the 1, and the two cells beside
/// it are free until a case sets them.
pub(super) fn open_foreign_level(alu: &mut Alu) {
    if alu.dialect() == Dialect::Counting {
        return open_level(alu, TEST);
    }
    alu.code.on(TEST, &[Command::Open]);
    alu.code.copy(FLAG, OPCODE);
    alu.code.add_by_bits([DISPLACEMENT, TEST, OPCODE], true);
    alu.clear(DISPLACEMENT);
}

pub(super) fn open_last_arm(alu: &mut Alu, [test, flag]: [Cell; 2]) {
    alu.assign(test, Value::Const(0));
    alu.code.on(flag, &[Command::Open]);
}

pub(super) fn close_arm(alu: &mut Alu, flag: Cell) {
    alu.code.on(flag, &[Command::Close]);
}

pub(super) fn next_arm(alu: &mut Alu, [test, flag]: [Cell; 2]) {
    alu.code.on(test, &[Command::Close]);
    alu.code.on(flag, &[Command::Open]);
}
