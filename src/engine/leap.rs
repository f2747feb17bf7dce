//! Whole passes of the [computer](crate::tape::computer)'s main loop, done on the plain machine's tape.
//!
//! A debugger has to stop anywhere and go on by single commands, so this keeps no state of its own.
//! It does a pass either wholly or not at all, and leaves the rest to the commands.

use std::borrow::Borrow;
use std::ops::Range;
use std::sync::Arc;

use super::passes::{BY_COUNTER, COUNTER, EXTRA, Passes, Words};
use super::plain::Machine;
use super::sprint::{self, MARGIN, Position};
use crate::ast::Program;
use crate::ast::inspection::Landmark;
use crate::base::error::Result;
use crate::ir::words::Floats;
use crate::tape::computer::memory::MAP;
use crate::tape::computer::{Effect, Operands, Word};

/// What a leap has besides the tape.
struct Leap<'a> {
    passes: &'a Passes,
    words: Words,
    output: &'a mut Vec<u8>,
}

impl<P: Borrow<Program>> Machine<P> {
    /// Whether it is where a [`leap`](Self::leap) can begin and end.
    #[inline]
    pub fn begins_pass(&self) -> bool {
        self.passes.as_ref().is_some_and(|passes| {
            let is_in_block = |index: u32| passes.case(index).floats == Floats::Inside;
            self.next == passes.code.first_command + 1
                && !passes.code.case_at(self.word(passes, Word::COUNTER)).is_some_and(is_in_block)
        })
    }

    /// C that was built for [`debug`](crate::ParseOptions::debug) is one loop, and each of its *passes*
    /// does an operation. This does at `most` so many as word code, with the result that their
    /// commands would have, and returns their number. They do not count as steps.
    ///
    /// It stops before a pass that needs more input, fails or ends the program. It also stops before
    /// one that leads to a landmark, unless `goes_past` says otherwise. [`step`](Self::step) goes on
    /// from there.
    pub fn leap(
        &mut self,
        most: u32,
        output: &mut Vec<u8>,
        mut goes_past: impl FnMut(Landmark) -> bool,
    ) -> Result<u32> {
        let Some(passes) = self.passes.as_ref().filter(|_| self.begins_pass()) else {
            return Ok(0);
        };
        let (passes, mut words) = (Arc::clone(passes), Words::default());
        let count = passes.code.words as u16;
        (0..count).for_each(|word| words[word] = self.word(&passes, Word(word)));
        let mut at = Position { next: passes.code.index_at(words[COUNTER]), left: most };
        let mut leap = Leap { passes: &passes, words, output };
        let outcome = loop {
            let is_at_landmark;
            let memory = self.memory(&passes);
            let state = (&mut leap.words, &mut self.tape.cells[memory]);
            (at, is_at_landmark) = sprint::run(&passes, state, at, &mut goes_past);
            if is_at_landmark || at.left == 0 {
                break Ok(());
            }
            match self.rare_pass(&mut leap, at.next, &mut goes_past) {
                Ok(Some(next)) => at = Position { next, left: at.left - 1 },
                outcome => break outcome.map(drop),
            }
        };
        let words = &mut leap.words;
        // A counter that leads nowhere stays as it is.
        if passes.code.cases.get(at.next as usize).is_some_and(Option::is_some) {
            words[COUNTER] = passes.code.numbering.code(at.next as usize);
        }
        words[Word::CONTROL.0] = 0;
        for word in 0..count {
            let first = self.origin(&passes) + passes.code.generation.plan.cell(Word(word), 0).0;
            let first = self.tape.index_of(first)?;
            self.tape.cells[first..first + 4]
                .copy_from_slice(&words[word].to_le_bytes().map(u32::from));
        }
        outcome.map(|()| most - at.left)
    }

    /// The indices of the memory's cells, as far as the pointer has been.
    fn memory(&self, passes: &Passes) -> Range<usize> {
        let first = self.origin(passes) + MAP.cell_of(MAP.heap_start()).0 - MARGIN as isize;
        let index = |cell: isize| self.tape.zero.wrapping_add_signed(cell);
        index(first.min(self.rightmost))..index(self.rightmost)
    }

    /// Does what the inner loop has left. Returns the next case, or nothing if this is for the commands.
    fn rare_pass(
        &mut self,
        Leap { passes, words, output }: &mut Leap<'_>,
        index: u32,
        goes_past: &mut impl FnMut(Landmark) -> bool,
    ) -> Result<Option<u32>> {
        let Some(pass) = passes.all.get(index as usize) else { return Ok(None) };
        let details = &passes.details[index as usize];
        let (a, b, mut extra) =
            (words.value(pass.a), words.value(pass.b), words.value(details.extra));
        let mut target = BY_COUNTER;
        let result = match pass.operation.effect() {
            _ if details
                .post
                .is_some_and(|post| !goes_past(sprint::landmark_at(passes, post, b))) =>
            {
                None
            }
            Effect::Branch { if_zero } => {
                target = if (a == 0) == if_zero { pass.argument } else { target };
                Some(a)
            }
            Effect::Load(_) | Effect::Store(_) if !MAP.is_valid(b) => None,
            effect @ (Effect::Load(width) | Effect::Store(width)) => {
                let is_store = effect == Effect::Store(width);
                Some(self.access(passes, b..b + width.bytes() as u32, is_store.then_some(a))?)
            }
            Effect::Put => Some(a),
            Effect::Get => self.input.pop_front().map(u32::from),
            _ => pass.operation.apply(Operands { a, b, extra }).map(|results| {
                extra = results.extra;
                results.a
            }),
        };
        let Some(result) = result else { return Ok(None) };
        output.extend(&passes.case(index).text);
        output.extend((pass.operation.effect() == Effect::Put).then_some(a as u8));
        let next = sprint::complete(passes, (index, pass), words, result);
        words[EXTRA] = extra;
        Ok(Some(if target == BY_COUNTER { next } else { target }))
    }

    /// Loads or stores, and makes room for that and a little more. Returns what A becomes.
    fn access(
        &mut self,
        passes: &Passes,
        addresses: Range<u32>,
        stored: Option<u32>,
    ) -> Result<u32> {
        const AHEAD: isize = 1 << 10;
        let first = self.origin(passes) + MAP.cell_of(addresses.start).0;
        self.tape.index_of(first + AHEAD)?;
        self.rightmost = self.rightmost.max(first + AHEAD);
        let step = if addresses.start < MAP.stack_end { -MAP.stride } else { MAP.stride };
        let mut loaded = 0;
        for byte in 0..addresses.len() {
            let cell = &mut self.tape.cells
                [self.tape.zero.wrapping_add_signed(first + step * byte as isize)];
            match stored {
                Some(value) => *cell = value >> (8 * byte) & 0xFF,
                None => loaded |= *cell << (8 * byte),
            }
        }
        Ok(loaded)
    }

    /// Where a pass begins.
    fn origin(&self, passes: &Passes) -> isize {
        self.pointer() - passes.code.generation.plan.running().0
    }

    fn word(&self, passes: &Passes, word: Word) -> u32 {
        let first = self.origin(passes) + passes.code.generation.plan.cell(word, 0).0;
        u32::from_le_bytes([0, 1, 2, 3].map(|byte| self.cell(first + byte).unwrap_or(0) as u8))
    }
}
