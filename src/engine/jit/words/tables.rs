//! The tables by which native code finds the entry for a code. They stand before the code.

use crate::ir::words::WordCode;
use crate::optimize::words::flow;

/// They are all of `u32`s, and name code by its offset.
#[derive(Clone, Copy)]
pub(super) struct Tables {
    /// The first has `1 << hash_bits` pairs of a code and its entry, by [`Self::bucket`].
    pub hash_bits: u32,
    /// After it stand the counter's shares, and then an entry for each of so many cases.
    pub cases: u32,
}

impl Tables {
    pub(super) const HASH_FACTOR: u32 = 0x9E37_79B1;
    pub(super) const SHARES_BYTES: u32 = 4 * 4 * 256;

    /// `entries` says by case whether it is one.
    pub(super) fn for_entries(entries: &[bool]) -> Self {
        let buckets = 4 * entries.iter().filter(|&&is_entry| is_entry).count();
        Self { hash_bits: buckets.max(64).next_power_of_two().ilog2(), cases: entries.len() as u32 }
    }

    fn bucket(self, code: u32) -> usize {
        (code.wrapping_mul(Self::HASH_FACTOR) >> (32 - self.hash_bits)) as usize
    }

    pub(super) fn shares_offset(self) -> u32 {
        8 << self.hash_bits
    }

    pub(super) fn bytes(self) -> usize {
        (self.shares_offset() + Self::SHARES_BYTES + 4 * self.cases).next_multiple_of(64) as usize
    }

    /// The ways back and the callees are those of [`flow::calls`]. `lost` stands for any entry that
    /// there is not.
    pub(super) fn numbers(
        self,
        code: &WordCode,
        ways_back: &[Option<u32>],
        is_called: &[bool],
        entries: &[Option<u32>],
        lost: u32,
    ) -> Vec<u32> {
        let entry = |case: usize| entries[case].filter(|_| code.cases[case].is_some());
        // An empty bucket has a code that belongs in another.
        let stranger = |bucket: usize| u32::from(bucket == self.bucket(0));
        let mut buckets: Vec<[u32; 2]> =
            (0..1 << self.hash_bits).map(|bucket| [stranger(bucket), lost]).collect();
        // A case that is known to be jumped to seldom needs its bucket, unless it is a function.
        let mut is_known = vec![false; entries.len()];
        let targets = code.cases.iter().flatten().flat_map(flow::targets);
        for target in targets.chain(ways_back.iter().copied().flatten()) {
            is_known[target as usize] = !is_called[target as usize];
        }
        let (known, others): (Vec<usize>, _) = (0..entries.len()).partition(|&case| is_known[case]);
        for case in known.into_iter().chain(others) {
            if let Some(offset) = entry(case) {
                let key = code.numbering.code(case);
                buckets[self.bucket(key)] = [key, offset];
            }
        }
        let by_case = (0..entries.len()).map(|case| entry(case).unwrap_or(lost));
        buckets.into_iter().flatten().chain(code.shares.concat()).chain(by_case).collect()
    }
}
