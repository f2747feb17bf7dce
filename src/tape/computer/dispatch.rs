//! Choosing one of many arms by a number, a digit at a time.
//!
//! For each digit a chain of nested loops counts [`TEST`] down, and the deepest that is entered has
//! its arm run. Brainfuck counts by subtracting, so a digit is a byte. KaoLang counts by shifting, so
//! a digit is the length of a run of bits, and several share a byte.
//!
//! Each piece here begins just after a bracket and ends with one, so it can be matched by itself.

use super::layout::{FLAG, OPCODE, RUNNING, TEST, Word};
use crate::ast::Command;
use crate::tape::{Alu, Cell, Dialect, Value};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Digit {
    byte: usize,
    pub radix: u32,
    /// In KaoLang, the lowest of its bits.
    shift: u32,
}

const fn digit(byte: usize, radix: u32, shift: u32) -> Digit {
    Digit { byte, radix, shift }
}

const COUNTED: [Digit; 4] = [digit(0, 16, 0), digit(1, 24, 0), digit(2, 48, 0), digit(3, 54, 0)];
const SHIFTED: [Digit; 10] = [
    digit(0, 9, 0),
    digit(1, 4, 0),
    digit(1, 4, 3),
    digit(1, 3, 6),
    digit(2, 4, 0),
    digit(2, 4, 3),
    digit(2, 3, 6),
    digit(3, 4, 0),
    digit(3, 4, 3),
    digit(3, 3, 6),
];
const COUNTED_OPCODE: [Digit; 1] = [digit(0, 48, 0)];
const SHIFTED_OPCODE: [Digit; 3] = [digit(0, 4, 0), digit(0, 4, 3), digit(0, 3, 6)];

/// The product of the radices, in either dialect.
pub(crate) const MOST_CASES: usize = 995_328;

/// A number in cells, with its digits from the lowest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Numbering {
    pub dialect: Dialect,
    first: Cell,
    pub digits: &'static [Digit],
}

impl Numbering {
    pub(crate) fn of_cases(dialect: Dialect) -> Self {
        let digits: &[Digit] = if dialect == Dialect::Counting { &COUNTED } else { &SHIFTED };
        Self { dialect, first: Word::COUNTER.cell(0), digits }
    }

    pub(crate) fn of_operations(dialect: Dialect) -> Self {
        let digits: &[Digit] =
            if dialect == Dialect::Counting { &COUNTED_OPCODE } else { &SHIFTED_OPCODE };
        Self { dialect, first: OPCODE, digits }
    }

    pub(crate) fn with_digits(self, count: usize) -> Self {
        Self { digits: &self.digits[..count], ..self }
    }

    /// With as few digits as serve for so many arms.
    pub(crate) fn holding(self, arms: usize) -> Self {
        let is_enough = |&count: &usize| self.weight(count) >= arms;
        self.with_digits((1..self.digits.len()).find(is_enough).unwrap_or(self.digits.len()))
    }

    /// How many arms one value of this digit leads to.
    pub(crate) fn weight(self, place: usize) -> usize {
        self.digits[..place].iter().map(|digit| digit.radix as usize).product()
    }

    /// What the cells hold for an arm's index.
    pub(crate) fn code(self, index: usize) -> u32 {
        let (mut rest, mut code) = (index as u32, 0);
        for digit in self.digits {
            let value = u32::from(self.dialect.count(rest % digit.radix));
            code |= value << digit.shift << (8 * digit.byte);
            rest /= digit.radix;
        }
        code
    }

    /// What a byte adds to the index, whatever it holds. `None` if it must be zero, and is not.
    pub(crate) fn share(self, byte: usize, value: u8) -> Option<usize> {
        if self.digits.iter().all(|digit| digit.byte != byte) {
            return (value == 0).then_some(0);
        }
        let mut share = 0;
        for (place, digit) in self.digits.iter().enumerate().filter(|(_, digit)| digit.byte == byte)
        {
            let count = match self.dialect {
                Dialect::Counting => u32::from(value).min(digit.radix - 1),
                Dialect::Bitwise => {
                    let bits = u32::from(value) >> digit.shift & ((1 << (digit.radix - 1)) - 1);
                    u32::BITS - bits.leading_zeros()
                }
            };
            share += count as usize * self.weight(place);
        }
        Some(share)
    }

    pub(crate) fn index(self, code: u32) -> Option<usize> {
        let bytes = code.to_le_bytes().into_iter().enumerate();
        bytes.map(|(byte, value)| self.share(byte, value)).sum()
    }

    /// Begins a pass of the main loop. A counter with bytes that no digit uses leads to case 0.
    pub(crate) fn open_main(self, alu: &mut Alu, arms: usize) {
        let used = self.digits.last().map_or(0, |digit| digit.byte + 1);
        for byte in used..4 {
            alu.when(Word::COUNTER.cell(byte), |alu| {
                (0..used).for_each(|lower| alu.clear(Word::COUNTER.cell(lower)));
            });
        }
        self.open(alu, self.digits.len() - 1, arms);
    }

    /// Begins a chain, up to within its last arm. Reading a byte's lowest digit empties it.
    pub(crate) fn open(self, alu: &mut Alu, place: usize, arms: usize) {
        let Digit { byte, radix, shift } = self.digits[place];
        let cell = self.first.plus(byte as isize);
        if self.dialect == Dialect::Counting {
            alu.code.transfer(cell, TEST);
        } else {
            alu.code.copy(cell, TEST);
            let unused = 9 - radix;
            (shift..unused).for_each(|_| alu.code.shift_left(TEST));
            (0..unused).for_each(|_| alu.code.shift_right(TEST));
            if shift == 0 {
                alu.clear(cell);
            }
        }
        open_chain(alu, [TEST, FLAG], arms);
    }

    /// Begins the arm of a digit above the lowest, and its inner chain.
    /// The byte that was emptied gets its value back, so that a case need only say what changes.
    pub(crate) fn descend(self, alu: &mut Alu, place: usize, restored: Option<u8>, arms: usize) {
        alu.count_down(FLAG);
        if let Some(value) = restored {
            let cell = self.first.plus(self.digits[place].byte as isize);
            alu.with_scratch(TEST, 0, |alu| alu.change(cell, Some(0), value));
        }
        self.open(alu, place - 1, arms);
    }

    pub(crate) fn restored(self, place: usize, first_index: usize) -> Option<u8> {
        let Digit { byte, shift, .. } = self.digits[place];
        (byte > 0 && shift == 0).then(|| self.code(first_index).to_le_bytes()[byte])
    }

    /// How many arms a chain has. One that is not full ends in an empty arm, for all larger digits.
    pub(crate) fn arms(self, place: usize, first_index: usize, count: usize) -> usize {
        let needed = (count - first_index).div_ceil(self.weight(place));
        (needed + 1).min(self.digits[place].radix as usize)
    }

    /// Writes the arms of a chain that has been opened. `leaf` begins with the flag still raised.
    pub(super) fn write_arms<E>(
        self,
        alu: &mut Alu,
        (place, first_index): (usize, usize),
        count: usize,
        leaf: &mut impl FnMut(&mut Alu, usize) -> Result<(), E>,
    ) -> Result<(), E> {
        for arm in (0..self.arms(place, first_index, count)).rev() {
            let index = first_index + arm * self.weight(place);
            if index >= count {
                alu.count_down(FLAG);
            } else if place == 0 {
                leaf(alu, index)?;
            } else {
                self.descend(
                    alu,
                    place,
                    self.restored(place, index),
                    self.arms(place - 1, index, count),
                );
                self.write_arms(alu, (place - 1, index), count, leaf)?;
            }
            close_arm(alu, FLAG);
            if arm > 0 {
                next_arm(alu, [TEST, FLAG]);
            }
        }
        Ok(())
    }
}

pub(super) fn open_chain(alu: &mut Alu, [test, flag]: [Cell; 2], arms: usize) {
    alu.change(flag, Some(0), 1);
    for _ in 1..arms {
        alu.code.on(test, &[Command::Open]);
        alu.count_down(test);
    }
    alu.assign(test, Value::Const(0));
    alu.code.on(flag, &[Command::Open]);
}

pub(crate) fn close_arm(alu: &mut Alu, flag: Cell) {
    alu.code.on(flag, &[Command::Close]);
}

pub(crate) fn next_arm(alu: &mut Alu, [test, flag]: [Cell; 2]) {
    alu.code.on(test, &[Command::Close]);
    alu.code.on(flag, &[Command::Open]);
}

pub(crate) fn close_main(alu: &mut Alu) {
    alu.code.on(RUNNING, &[Command::Close]);
}
