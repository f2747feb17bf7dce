//! A set of the computer's words, for saying which of them matter.

use std::ops::{BitAnd, BitOr};

use crate::tape::computer::Word;

/// Only the nearest words are told apart, which are the busiest. Any other is in every set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct WordSet(u128);

impl WordSet {
    pub(crate) const FEWEST: Self = Self(0);
    pub(crate) const ALL: Self = Self(u128::MAX);

    const fn bit(word: Word) -> u128 {
        1u128.unbounded_shl(word.0 as u32)
    }

    pub(crate) fn can_lack(word: Word) -> bool {
        Self::bit(word) != 0
    }

    pub(crate) fn has(self, word: Word) -> bool {
        !self.0 & Self::bit(word) == 0
    }

    pub(crate) const fn with(self, word: Word) -> Self {
        Self(self.0 | Self::bit(word))
    }

    pub(crate) const fn without(self, word: Word) -> Self {
        Self(self.0 & !Self::bit(word))
    }

    /// Those of its words that a set can lack.
    pub(crate) fn near_words(self) -> impl Iterator<Item = Word> {
        let mut bits = self.0;
        std::iter::from_fn(move || {
            let lowest = bits.trailing_zeros();
            bits &= bits.checked_sub(1)?;
            Some(Word(lowest as u16))
        })
    }
}

impl BitOr for WordSet {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitAnd for WordSet {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}
