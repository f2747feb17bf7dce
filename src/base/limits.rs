//! The bounds that keep a hostile or mistaken input from taking the machine with it.

use std::collections::TryReserveError;

/// The largest source, in bytes. It and its commands together fit 2 GiB of address space.
pub(crate) const SOURCE_BYTES: usize = 768 << 20;

/// The deepest nesting of loops.
pub(crate) const NESTING: usize = 100_000;

/// The levels that a translation may add to that, with the loops of its own macros.
pub(crate) const MACRO_NESTING: usize = 32;

/// KaoLang's default tape is this many times as long, to hold any translated Brainfuck.
pub(crate) const KAOLANG_SPACING: usize = 5;

/// The most that a program can declare in place of that.
pub(crate) const WIDEST_SPACING: usize = 1000;

/// The largest repeat count in the ASCII spelling.
pub(crate) const REPEAT_COUNT: usize = 1_000_000;

/// The most commands that repeat counts may add up to.
pub(crate) const REPEATED_COMMANDS: usize = 100_000_000;

/// The most bytes of a compiled program's memory that have first values. The commands for so many
/// can still be counted in 32 bits.
pub(crate) const DATA_BYTES: usize = 64 << 20;

/// How many cells the pointer may use on each side of its start, unless the user says otherwise.
pub(crate) const TAPE_CELLS: u64 = 1 << 26;

/// A bound on the pointer, which must stay less than `cells` from its start.
#[derive(Clone, Copy, Debug)]
pub(crate) struct TapeLimit {
    pub cells: u64,
    /// The same in the source language's cells, for messages.
    pub stated: u64,
    pub is_default: bool,
}

impl TapeLimit {
    pub(crate) fn by_default_at_least(self, cells: u64) -> Self {
        if self.is_default && self.cells < cells {
            Self { cells, stated: cells, ..self }
        } else {
            self
        }
    }
}

/// How many errors, and how many warnings, one file reports.
pub(crate) const DIAGNOSTICS: usize = 10;

/// Follows a stage's estimate of the memory that it has taken, and checks now and then that twice
/// as much again could be had: room for its lists to double, and for the stage after it.
///
/// Rust aborts when an ordinary allocation fails, so a stage that builds many small values has to
/// ask ahead. The probe is never touched and costs only address space.
#[derive(Default)]
pub(crate) struct MemoryWatch {
    probed: usize,
}

impl MemoryWatch {
    const UNWATCHED_BYTES: usize = 8 << 20;

    #[inline]
    pub(crate) fn has_taken(&mut self, bytes: usize) -> Result<(), TryReserveError> {
        if bytes > Self::UNWATCHED_BYTES + self.probed + self.probed / 4 {
            self.probed = bytes;
            let mut probe: Vec<u8> = Vec::new();
            probe.try_reserve_exact(bytes.saturating_mul(2))?;
            std::hint::black_box(&mut probe);
        }
        Ok(())
    }
}
