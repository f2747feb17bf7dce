//! Choosing one of many arms by a number, a digit at a time.
//!
//! For each digit a chain of nested loops counts [`TEST`] down, and the deepest that is entered has
//! its arm run. That arm lowers a flag, so the arms round it are skipped on the way out.

use super::layout::{FLAG, OPCODE, TEST, Word};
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
        Selector::Counter => Word::COUNTER.cell(byte),
        Selector::Opcode => OPCODE,
    };
    if alu.dialect() == Dialect::Counting {
        return alu.code.transfer(cell, TEST);
    }
    alu.code.copy(cell, TEST);
    let unused = 9 - radix;
    (shift..unused).for_each(|_| alu.code.shift_left(TEST));
    (0..unused).for_each(|_| alu.code.shift_right(TEST));
    if shift == 0 {
        alu.clear(cell);
    }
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
