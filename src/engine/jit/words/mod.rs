//! Word code as native code. The busiest words are in registers, and the others in a [`frame`].
//!
//! The code calls only itself. It returns for whatever it does not do itself, and is entered again.

#[cfg(target_arch = "aarch64")]
mod aarch64;
mod compiler;
mod encoder;
mod frame;
mod registers;
mod tables;
#[cfg(target_arch = "x86_64")]
mod x64;

use std::io;
use std::marker::PhantomData;

use super::pages::Pages;
use crate::engine::beacon::Beacon;
use crate::engine::handover::{Handover, Ports};
use crate::ir::words::{Content, FixedArena, MOST_WORDS, Reach, WordCode};
use crate::tape::computer::Word;
#[cfg(target_arch = "aarch64")]
use aarch64::{Entry, Processor};
use compiler::{Compiled, Departures};
use encoder::{LOST, Place};
#[cfg(target_arch = "x86_64")]
use x64::{Entry, Processor};

pub(in crate::engine) struct NativeWords<'a> {
    /// The code has the address of any beacon in it.
    beacon: PhantomData<&'a Beacon>,
    pages: Pages,
    start: usize,
    entries: Vec<Option<u32>>,
    departures: Departures,
    frame: Vec<u64>,
    words: usize,
    reach: Reach,
    arena: Option<FixedArena>,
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
        (reach, arena): (Reach, Option<FixedArena>),
        entries: &[bool],
        beacon: Option<&'a Beacon>,
    ) -> io::Result<Self> {
        assert!(names_only_its_words(code));
        let Compiled { bytes, start, entries, frame_bytes, departures } =
            compiler::compile::<Processor>(code, reach, arena, entries, beacon)
                .map_err(io::Error::other)?;
        Ok(Self {
            beacon: PhantomData,
            pages: Pages::with(&bytes)?,
            start,
            entries,
            departures,
            frame: vec![0; frame_bytes.div_ceil(8)],
            words: code.words,
            reach,
            arena,
        })
    }

    pub(in crate::engine) fn has_entry(&self, case: u32) -> bool {
        self.entries[case as usize].is_some()
    }

    pub(in crate::engine) fn run(
        &mut self,
        case: u32,
        words: &mut [u32],
        memory: &mut [u8],
        ports: &mut Ports,
    ) -> Handover {
        assert!(memory.len() == self.reach.span());
        assert!(self.arena.is_none_or(|arena| arena.holds_for(words, self.reach)));
        let at = |offset: usize| self.pages.start().wrapping_add(offset);
        let entry = at(self.entries[case as usize].expect("the caller has asked") as usize);
        let origin = memory.as_mut_ptr().wrapping_sub(self.reach.lowest_address() as usize);
        let addresses = [
            (frame::PORTS, std::ptr::from_mut(ports).expose_provenance()),
            (frame::TABLES, at(0).expose_provenance()),
        ];
        for (offset, address) in addresses {
            self.frame[offset as usize / 8] = address as u64;
        }
        let frame: &mut [u32] = bytemuck::cast_slice_mut(&mut self.frame);
        frame[frame::WORDS as usize / 4..][..self.words].copy_from_slice(words);
        // SAFETY: the encoder wrote a function of this signature there.
        let function = unsafe { std::mem::transmute::<*const u8, Entry>(at(self.start)) };
        // SAFETY: the code names only words below `self.words`, as `compile` has asserted, and the
        // frame was measured for it. It knows each address to be on a track, or in the arena,
        // which is on one as asserted above, and which the code never changes. It checks each index
        // of a case against their number, and each use of the ports against their ends, which
        // `Io::lend` has from live buffers.
        let departure = unsafe { function(frame.as_mut_ptr(), origin, entry) };
        self.depart(departure, words)
    }

    /// Gives the words what the code has left in the frame.
    fn depart(&self, departure: u32, words: &mut [u32]) -> Handover {
        let Departures { held, handovers, writes } = &self.departures;
        let frame: &[u32] = bytemuck::cast_slice(&self.frame);
        let (handover, late) = match departure {
            LOST => (Handover::ByCounter, 0..0),
            _ => handovers[departure as usize].clone(),
        };
        words.copy_from_slice(&frame[frame::WORDS as usize / 4..][..self.words]);
        let held = held.iter().map(|&(word, reg)| (word, Place::Reg(reg)));
        for (word, place) in held.chain(writes[late].iter().copied()) {
            words[usize::from(word.0)] = match place {
                Place::Const(value) => value,
                Place::Reg(reg) => frame[frame::of_register(reg) as usize / 4],
                Place::Stored(offset) => frame[offset as usize / 4],
            };
        }
        handover
    }
}
