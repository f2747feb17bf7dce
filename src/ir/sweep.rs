//! A loop of [word code](super::words) that only copies or fills memory, so that many of its passes
//! can be done at once.

use smallvec::{SmallVec, smallvec};

use super::content::Content;
use crate::tape::computer::{Width, Word};

/// A sum of words, each times a factor, as they are when a pass begins.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Linear {
    pub terms: SmallVec<[(Word, u32); 2]>,
    pub constant: u32,
}

impl Linear {
    pub(crate) fn of(content: Content) -> Self {
        match content {
            Content::Const(constant) => Self { terms: SmallVec::new(), constant },
            Content::Word(word) => Self { terms: smallvec![(word, 1)], constant: 0 },
        }
    }

    /// This plus a multiple of another.
    pub(crate) fn plus(mut self, factor: u32, other: &Self) -> Self {
        self.constant = self.constant.wrapping_add(other.constant.wrapping_mul(factor));
        for &(word, own) in &other.terms {
            let more = own.wrapping_mul(factor);
            match self.terms.iter_mut().find(|(known, _)| *known == word) {
                Some((_, sum)) => *sum = sum.wrapping_add(more),
                None => self.terms.push((word, more)),
            }
        }
        self.terms.retain(|&mut (_, factor)| factor != 0);
        self
    }

    pub(crate) fn minus(self, other: &Self) -> Self {
        self.plus(u32::MAX, other)
    }

    pub(crate) fn value(&self, words: &[u32]) -> u32 {
        let products = self
            .terms
            .iter()
            .map(|&(word, factor)| words[usize::from(word.0)].wrapping_mul(factor));
        products.fold(self.constant, u32::wrapping_add)
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Stored {
    /// What was loaded from this address.
    Copy(Linear),
    Value(Linear),
}

/// While its guard holds, the loop makes at least `distance / step` whole passes. All but the last of
/// those may be skipped by changing memory and the counters, since that one sets any other word anew.
#[derive(Clone, Debug)]
pub(crate) struct Sweep {
    /// The first must be less than the second, without a sign.
    pub guard: Option<[Linear; 2]>,
    pub distance: Linear,
    /// The first less the second is about the distance, for a quick test.
    #[allow(dead_code, reason = "only the JIT reads it")]
    pub estimate: [Content; 2],
    pub step: u32,
    /// The words that a pass adds a constant to.
    pub counters: SmallVec<[(Word, u32); 3]>,
    pub to: Linear,
    pub stored: Stored,
    pub width: Width,
    /// Whether the addresses fall by the width in each pass. Otherwise they rise by it.
    pub falls: bool,
}

impl Sweep {
    /// Fewer passes are quicker one by one.
    const FEWEST_PASSES: u32 = 128;

    /// No track is longer, and so many passes have their bytes counted in 32 bits.
    pub(crate) const MOST_PASSES: u32 = 1 << 29;

    pub(crate) fn shortest_distance(&self) -> u32 {
        Self::FEWEST_PASSES * self.step
    }
}
