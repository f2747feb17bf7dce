//! Word code as native code. A, B and the busiest words are in registers, and the others in their
//! array.
//!
//! The code calls nothing. It returns for whatever it does not do itself, and is entered again.

#[cfg(target_arch = "aarch64")]
mod aarch64;
mod compiler;
mod encoder;
#[cfg(target_arch = "x86_64")]
mod x64;

use std::io;
use std::marker::PhantomData;

use super::pages::Pages;
use crate::engine::beacon::Beacon;
use crate::engine::handover::{Handover, Ports};
use crate::ir::words::{Content, MOST_WORDS, Reach, WordCode};
use crate::tape::computer::Word;
#[cfg(target_arch = "aarch64")]
use aarch64::{Entry, Processor};
use compiler::Compiled;
use encoder::LOST;
#[cfg(target_arch = "x86_64")]
use x64::{Entry, Processor};

pub(in crate::engine) struct NativeWords<'a> {
    /// The code has the address of any beacon in it.
    beacon: PhantomData<&'a Beacon>,
    pages: Pages,
    start: usize,
    entries: Vec<Option<u32>>,
    words: usize,
    reach: Reach,
}

/// The code reaches a word without any check.
fn names_only_its_words(code: &WordCode) -> bool {
    let exists = |word: Word| usize::from(word.0) < code.words;
    let mut moves = code.cases.iter().flatten().flat_map(|case| &case.moves);
    (Word::FIRST_SLOT.into()..=MOST_WORDS).contains(&code.words)
        && moves.all(|&(to, from)| match from {
            Content::Const(_) => exists(to),
            Content::Word(from) => exists(to) && exists(from),
        })
}

impl<'a> NativeWords<'a> {
    /// `entries` says by case where the code must be able to start.
    pub(in crate::engine) fn compile(
        code: &WordCode,
        reach: Reach,
        entries: &[bool],
        beacon: Option<&'a Beacon>,
    ) -> io::Result<Self> {
        assert!(names_only_its_words(code));
        let Compiled { bytes, start, entries } =
            compiler::compile::<Processor>(code, reach, entries, beacon)
                .map_err(io::Error::other)?;
        let pages = Pages::with(&bytes)?;
        Ok(Self { beacon: PhantomData, pages, start, entries, words: code.words, reach })
    }

    pub(in crate::engine) fn has_entry(&self, case: u32) -> bool {
        self.entries[case as usize].is_some()
    }

    pub(in crate::engine) fn run(
        &self,
        case: u32,
        words: &mut [u32],
        memory: &mut [u8],
        ports: &mut Ports,
    ) -> Handover {
        assert!(words.len() >= self.words && memory.len() == self.reach.span());
        let at = |offset: usize| self.pages.start().wrapping_add(offset);
        let entry = at(self.entries[case as usize].expect("the caller has asked") as usize);
        let origin = memory.as_mut_ptr().wrapping_sub(self.reach.lowest_address() as usize);
        // SAFETY: the encoder wrote a function of this signature there.
        let function = unsafe { std::mem::transmute::<*const u8, Entry>(at(self.start)) };
        // SAFETY: the code names only words below `self.words`, as `compile` has asserted. It checks
        // each address to be on a track, each index of a case against their number, and each use of
        // the ports against their ends, which `Io::lend` has from live buffers.
        match unsafe { function(words.as_mut_ptr(), origin, ports, entry) } {
            LOST => Handover::ByCounter,
            number if number % 2 == 0 => Handover::Before(number / 2),
            number => Handover::BeforeOperation(number / 2),
        }
    }
}
