//! Word code as native code. A and B are in registers, and the other words in their array.
//!
//! The code calls nothing. It returns for whatever it does not do itself, and is entered again.

#[cfg(target_arch = "aarch64")]
mod aarch64;
mod encoder;
#[cfg(target_arch = "x86_64")]
mod x64;

use std::io;
use std::marker::PhantomData;

use super::pages::Pages;
use crate::engine::beacon::Beacon;
use crate::engine::handover::Handover;
use crate::ir::words::{Content, MOST_WORDS, Reach, WordCase, WordCode};
use crate::tape::computer::{Effect, Word};
#[cfg(target_arch = "aarch64")]
use aarch64::{Entry, Processor};
use encoder::{CASE_OFFSETS, Exits, LOST, WordEncoder};
#[cfg(target_arch = "x86_64")]
use x64::{Entry, Processor};

pub(in crate::engine) struct NativeWords<'a> {
    /// The code has the address of any beacon in it.
    beacon: PhantomData<&'a Beacon>,
    pages: Pages,
    /// The counter's shares, and then the offset in the code that each index leads to.
    tables: Vec<u32>,
    words: usize,
    memory_bytes: usize,
}

fn is_native(case: &WordCase) -> bool {
    case.text.is_empty()
        && !matches!(case.operation.effect(), Effect::Put | Effect::Get | Effect::Stop)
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
    pub(in crate::engine) fn compile(
        code: &WordCode,
        reach: Reach,
        beacon: Option<&'a Beacon>,
    ) -> io::Result<Self> {
        assert!(names_only_its_words(code));
        let mut encoder = Processor::new(reach, code.cases.len() as u32);
        let labels: Vec<_> = code.cases.iter().map(|_| encoder.label()).collect();
        let mut tables = code.shares.concat();
        let (lost, mut failures) = (encoder.offset(), Vec::new());
        encoder.leave(LOST);
        for (index, case) in (0..).zip(&code.cases) {
            encoder.bind(labels[index as usize]);
            tables.push(if case.is_some() { encoder.offset() } else { lost });
            let Some(case) = case.as_ref().filter(|case| is_native(case)) else {
                encoder.leave(2 * index);
                continue;
            };
            for light in beacon.iter().flat_map(|beacon| beacon.lights_of(index)) {
                encoder.tell_place(light.as_ptr().expose_provenance() as u64, index);
            }
            if !code.is_whole {
                encoder.count_pass();
            }
            for &(to, from) in &case.moves {
                encoder.assign(to, from);
            }
            let mut exits = Exits { target: labels[case.target as usize], failed: None };
            encoder.operate(case.operation, case.displacement, &mut exits);
            failures.extend(exits.failed.map(|label| (label, index)));
            match case.next {
                Some(next) if next == index + 1 => {}
                Some(next) => encoder.jump(labels[next as usize]),
                None => encoder.jump_by_counter(),
            }
        }
        for (label, index) in failures {
            encoder.bind(label);
            encoder.fail(2 * index + 1);
        }
        let bytes = encoder.finish().map_err(io::Error::other)?;
        Ok(Self {
            beacon: PhantomData,
            pages: Pages::with(&bytes)?,
            tables,
            words: code.words,
            memory_bytes: reach.memory.span(),
        })
    }

    /// Adds to `passes` only where the code is not whole.
    pub(in crate::engine) fn run(
        &self,
        case: u32,
        words: &mut [u32],
        memory: &mut [u8],
        passes: &mut u64,
    ) -> Handover {
        assert!(words.len() >= self.words && memory.len() >= self.memory_bytes);
        let start =
            self.pages.start().wrapping_add(self.tables[CASE_OFFSETS + case as usize] as usize);
        // SAFETY: the pages begin with the function that the encoder wrote for this signature.
        let entry = unsafe { std::mem::transmute::<*const u8, Entry>(self.pages.start()) };
        // SAFETY: the code names only words below `self.words`, as `compile` has asserted. It checks
        // each offset in memory to be on a track, and each index of a case against their number.
        // `start` is a case's code.
        let result =
            unsafe { entry(words.as_mut_ptr(), memory.as_mut_ptr(), self.tables.as_ptr(), start) };
        *passes += result >> 32;
        match result as u32 {
            LOST => Handover::Lost,
            number if number % 2 == 0 => Handover::Before(number / 2),
            number => Handover::Failed(number / 2),
        }
    }
}
