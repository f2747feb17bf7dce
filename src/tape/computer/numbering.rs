//! How the index of a case or of an operation is spelled in cells.
//!
//! Brainfuck counts by subtracting, so a digit is a byte. KaoLang counts by shifting, so a digit is
//! the length of a run of bits, and several share a byte.

use crate::tape::Dialect;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Digit {
    pub(super) byte: usize,
    pub radix: u32,
    /// In KaoLang, the lowest of its bits.
    pub(super) shift: u32,
}

pub(super) const fn digit(byte: usize, radix: u32, shift: u32) -> Digit {
    Digit { byte, radix, shift }
}

/// What a dispatch goes by.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Selector {
    Counter,
    /// A counter that is spelled as the other dialect would. A program that is written again in
    /// another dialect keeps its codes, since it may hold them anywhere in its data.
    ForeignCounter,
    Opcode,
}

/// A number in cells, with its digits from the lowest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Numbering {
    pub selector: Selector,
    /// Whose way of counting the digits have.
    pub spelling: Dialect,
    pub digits: &'static [Digit],
}

impl Numbering {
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
            let value = u32::from(self.spelling.count(rest % digit.radix));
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
            let count = match self.spelling {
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

    /// Reading a byte's lowest digit empties it. The arm then gives it this value back, so that a
    /// case need only say what changes.
    pub(crate) fn restored(self, place: usize, first_index: usize) -> Option<u8> {
        let Digit { byte, shift, .. } = self.digits[place];
        (byte > 0 && shift == 0).then(|| self.code(first_index).to_le_bytes()[byte])
    }

    /// How many arms a chain has. One that is not full ends in an empty arm, for all larger digits.
    pub(crate) fn arms(self, place: usize, first_index: usize, count: usize) -> usize {
        let needed = (count - first_index).div_ceil(self.weight(place));
        (needed + 1).min(self.digits[place].radix as usize)
    }
}
