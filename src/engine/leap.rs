//! Whole passes of the [computer](crate::tape::computer)'s main loop, done on the plain machine's tape.
//!
//! A debugger has to stop anywhere and go on by single commands, so this keeps no state of its own.
//! It does a pass either wholly or not at all, and leaves the rest to the commands.

use std::borrow::Borrow;
use std::sync::Arc;

use super::passes::{A, COUNTER, EXTRA, Pass, Passes, Words};
use super::plain::Machine;
use super::tape::Tape;
use crate::ast::Program;
use crate::ast::inspection::Landmark;
use crate::base::error::Result;
use crate::ir::words::Floats;
use crate::tape::computer::{Effect, MemoryMap, Operands, Operation, Width, Word};

/// The computer's memory, where the tape has it.
struct Memory<'a> {
    tape: &'a mut Tape<u32>,
    map: MemoryMap,
    /// The number of the computer's cell 0.
    origin: isize,
    /// The elements that the tape has room for, and the index of the first one's byte of the heap.
    elements: u32,
    first: usize,
}

impl Memory<'_> {
    /// The index of an address's byte, and the distance to the next. `None` if the access would fail.
    #[inline(always)]
    fn place(&mut self, address: u32) -> Result<Option<(usize, isize)>> {
        let Some(element) = self.map.element_of(address) else { return Ok(None) };
        if element >= self.elements {
            self.reach(element)?;
        }
        let (stride, is_stack) = (self.map.stride, address < self.map.stack_end);
        let index = self.first + element as usize * stride as usize + usize::from(is_stack);
        Ok(Some((index, if is_stack { -stride } else { stride })))
    }

    #[cold]
    fn reach(&mut self, element: u32) -> Result<()> {
        const AHEAD: u32 = 64;
        self.elements = element + AHEAD;
        self.tape.index_of(self.last_cell())?;
        let first = self.origin + self.map.cell_of(self.map.heap_start()).0;
        self.first = self.tape.zero.wrapping_add_signed(first);
        Ok(())
    }

    fn last_cell(&self) -> isize {
        self.origin + self.map.cell_of(self.map.heap_start() + self.elements + 3).0
    }

    #[inline(always)]
    fn load(&mut self, address: u32, width: Width) -> Result<Option<u32>> {
        let Some((index, step)) = self.place(address)? else { return Ok(None) };
        let cells = &self.tape.cells[..];
        let byte = |byte: isize| cells[index.wrapping_add_signed(byte * step)] << (8 * byte);
        Ok(Some(match width {
            Width::Byte => byte(0),
            Width::Half => byte(0) | byte(1),
            Width::Whole => byte(0) | byte(1) | byte(2) | byte(3),
        }))
    }

    /// Returns what A becomes.
    #[inline(always)]
    fn store(&mut self, address: u32, width: Width, mut value: u32) -> Result<Option<u32>> {
        let Some((mut index, step)) = self.place(address)? else { return Ok(None) };
        for _ in 0..width as usize {
            self.tape.cells[index] = value & 0xFF;
            (index, value) = (index.wrapping_add_signed(step), value >> 8);
        }
        Ok(Some(0))
    }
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
        let (plan, origin) = (&passes.code.generation.plan, self.origin(&passes));
        let mut memory =
            Memory { tape: &mut self.tape, map: plan.memory, origin, elements: 0, first: 0 };
        let (mut done, mut next) = (0, passes.code.case_at(words[COUNTER]));
        let outcome = loop {
            let Some(index) = next.filter(|_| done < most) else { break Ok(done) };
            let pass = &passes.all[index as usize];
            let (a, b) = (words.value(pass.a), words.value(pass.b));
            if let Some(post) = pass.post {
                let landmark = passes.landmarks[post as usize];
                if !goes_past(Landmark { level: landmark.level.wrapping_add(b), ..landmark }) {
                    break Ok(done);
                }
            }
            let (mut onwards, mut extra) = (pass.next, None);
            let result = match pass.operation {
                Operation::Nothing | Operation::Put => Ok(Some(a)),
                Operation::BranchIf | Operation::BranchUnless => {
                    if (a == 0) == (pass.operation == Operation::BranchUnless) {
                        onwards = Some(pass.argument);
                    }
                    Ok(Some(a))
                }
                Operation::Load(width) => memory.load(b.wrapping_add(pass.argument), width),
                Operation::Store(width) => memory.store(b.wrapping_add(pass.argument), width, a),
                Operation::Get => Ok(self.input.pop_front().map(u32::from)),
                operation => {
                    let results =
                        operation.apply(Operands { a, b, extra: words.value(pass.extra) });
                    extra = results.map(|results| results.extra);
                    Ok(results.map(|results| results.a))
                }
            };
            let Ok(Some(result)) = result else { break result.map(|_| done) };
            words.make(pass.first_move);
            if pass.has_more {
                onwards = finish(&passes, index, (&mut words, result), output).or(onwards);
            } else {
                words[A] = result;
            }
            words[EXTRA] = extra.unwrap_or(words[EXTRA]);
            next = onwards.or_else(|| passes.code.case_at(words[COUNTER]));
            done += 1;
        };
        self.rightmost =
            self.rightmost.max(if memory.elements > 0 { memory.last_cell() } else { 0 });
        words[COUNTER] =
            next.map_or(words[COUNTER], |index| passes.code.numbering.code(index as usize));
        words[Word::CONTROL.0] = 0;
        for word in 0..count {
            let first = self.tape.index_of(origin + plan.cell(Word(word), 0).0)?;
            self.tape.cells[first..first + 4]
                .copy_from_slice(&words[word].to_le_bytes().map(u32::from));
        }
        outcome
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

/// What few passes have: more moves, output, or floating point, of which it returns the way back.
fn finish(
    passes: &Passes,
    index: u32,
    (words, result): (&mut Words, u32),
    output: &mut Vec<u8>,
) -> Option<u32> {
    let (case, Pass { later_moves, .. }) = (passes.case(index), &passes.all[index as usize]);
    later_moves.iter().for_each(|&later| words.make(later));
    words[A] = result;
    output.extend_from_slice(&case.text);
    if case.operation.effect() == Effect::Put {
        output.push(result as u8);
    }
    super::words::call_block(case, &passes.code, &mut words.0)
}
