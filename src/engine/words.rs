//! Runs word code: natively where that can be had, and else case by case.

use std::io;
use std::sync::atomic::Ordering;

use super::beacon::Beacon;
use super::handover::Handover;
use super::io::Io;
use super::jit::NativeWords;
use super::routine::Kind;
use super::sweep;
use crate::base::error::{Error, Result};
use crate::ir::words::{Content, FixedArena, Floats, WordCase, WordCode};
use crate::optimize::words::flow;
use crate::stepper::{SplitTape, Stepper};
use crate::tape::computer::{Control, Effect, Operands, Word, arena};

const A: usize = Word::A.0 as usize;
const B: usize = Word::B.0 as usize;
const EXTRA: usize = Word::EXTRA.0 as usize;
const COUNTER: usize = Word::COUNTER.0 as usize;
const CONTROL: usize = Word::CONTROL.0 as usize;

/// Compiling a case takes about as long as so many jumps that miss the native code.
const MISSES_A_CASE: usize = 2;

/// After so many, the code works out each address in the arena as it runs.
const MOST_ARENA_MOVES: u32 = 4;

pub(super) struct WordRunner<'a> {
    code: &'a WordCode,
    native: Option<NativeWords<'a>>,
    /// What that counts on.
    arena: Option<FixedArena>,
    /// How often it has been compiled again for another arena.
    arena_moves: u32,
    /// Where native code is to be entered. A jump table's targets show only as the program runs.
    entries: Vec<bool>,
    misses: usize,
}

/// What comes after a case.
enum Next<'a> {
    Case(u32),
    ByCounter,
    /// The stepper has to do the operation of this one.
    Unfinished(&'a WordCase),
}

impl<'a> WordRunner<'a> {
    pub(super) fn new(
        code: &'a WordCode,
        tape: &mut SplitTape,
        kind: Kind,
        beacon: Option<&'a Beacon>,
    ) -> Result<Self> {
        let mut entries = flow::entries(code);
        flow::enter_behind_tests(code, &mut entries);
        let mut this = Self { code, native: None, arena: None, arena_moves: 0, entries, misses: 0 };
        if kind == Kind::Interpreted {
            return Ok(this);
        }
        this.arena = fixed_arena(code, tape)?;
        match this.compile(tape, beacon) {
            Err(error) if kind == Kind::Native => {
                Err(Error::Unsupported(format!("the JIT cannot run here: {error}")))
            }
            native => Ok(Self { native: native.ok(), ..this }),
        }
    }

    fn compile(&self, tape: &SplitTape, beacon: Option<&'a Beacon>) -> io::Result<NativeWords<'a>> {
        NativeWords::compile(self.code, (tape.reach, self.arena), &self.entries, beacon)
    }

    /// Compiles again if the arena is no longer what the code counts on.
    fn follow_arena(&mut self, tape: &mut SplitTape, beacon: Option<&'a Beacon>) -> Result<()> {
        if self.arena.is_some_and(|arena| !arena.holds_for(&tape.words, tape.reach)) {
            self.arena_moves += 1;
            self.arena =
                fixed_arena(self.code, tape)?.filter(|_| self.arena_moves <= MOST_ARENA_MOVES);
            self.native = self.compile(tape, beacon).ok();
        }
        Ok(())
    }

    /// Takes over from a stepper at rest, and leaves it where it has to go on. Returns how many
    /// passes that has spared it, at least where the code is not whole.
    pub(super) fn run(&mut self, stepper: &mut Stepper<'_>, io: &mut Io<'a>) -> Result<u64> {
        let mut passes = 0;
        let unfinished = self.run_cases(&mut stepper.tape, &mut passes, io)?;
        io.beacon.inspect(|beacon| beacon.go_dark());
        let words = &mut stepper.tape.words;
        words[CONTROL] = 0;
        if let Some(case) = unfinished {
            words[CONTROL] =
                Control { opcode: case.opcode, displacement: case.displacement }.packed();
            if let Some(next) = case.next {
                words[COUNTER] = self.code.numbering.code(next as usize);
            }
            stepper.skip_to_operation();
        }
        Ok(passes)
    }

    /// Returns the case whose operation is left to do, or `None` if the counter says how to go on.
    fn run_cases(
        &mut self,
        tape: &mut SplitTape,
        passes: &mut u64,
        io: &mut Io<'a>,
    ) -> Result<Option<&'a WordCase>> {
        let code = self.code;
        let mut next = Next::ByCounter;
        loop {
            let index = match next {
                Next::Case(index) => index,
                Next::ByCounter => match code.case_at(tape.words[COUNTER]) {
                    Some(index) => index,
                    None => return Ok(None),
                },
                Next::Unfinished(case) if needs_far_memory(case, tape) => {
                    tape.widen()?;
                    // The code so far has the near reach built in.
                    self.native =
                        self.native.take().and_then(|_| self.compile(tape, io.beacon).ok());
                    next = operate(case, tape, io)?;
                    continue;
                }
                Next::Unfinished(case) => return Ok(Some(case)),
            };
            self.follow_arena(tape, io.beacon)?;
            let handover = match self
                .native
                .as_mut()
                .filter(|native| native.has_entry(index) && is_outside_block(code, &tape.words))
            {
                Some(native) => io.lend(|ports| {
                    let handover = native.run(index, &mut tape.words, &mut tape.memory, ports);
                    *passes += ports.passes;
                    handover
                }),
                None => Handover::Before(index),
            };
            let (Handover::Before(index) | Handover::BeforeOperation(index)) = handover else {
                self.note_miss(tape, io.beacon);
                next = Next::ByCounter;
                continue;
            };
            let Some(case) = &code.cases[index as usize] else {
                tape.words[COUNTER] = code.numbering.code(index as usize);
                return Ok(None);
            };
            if let Handover::Before(_) = handover {
                *passes += 1;
                if let Some(sweep) = &case.sweep {
                    sweep::skip_passes(sweep, tape);
                }
                begin(index, case, &mut tape.words, io)?;
            }
            next = match call_block(case, code, &mut tape.words) {
                Some(way_back) => Next::Case(way_back),
                None => operate(case, tape, io)?,
            };
        }
    }

    /// Compiles again with more entries, once the jumps to those have cost as much as that will.
    fn note_miss(&mut self, tape: &SplitTape, beacon: Option<&'a Beacon>) {
        let Some(index) = self.code.case_at(tape.words[COUNTER]) else { return };
        self.entries[index as usize] = true;
        self.misses += 1;
        if self.misses > MISSES_A_CASE * self.entries.len() {
            self.misses = 0;
            self.native = self.compile(tape, beacon).ok().or(self.native.take());
        }
    }
}

/// Makes room for all of the arena, if the tape limit allows.
fn fixed_arena(code: &WordCode, tape: &mut SplitTape) -> Result<Option<FixedArena>> {
    let arena = FixedArena::of(&tape.words, tape.widest).filter(|_| code.has_arena);
    while arena.is_some() && FixedArena::of(&tape.words, tape.reach).is_none() {
        tape.widen()?;
    }
    Ok(arena)
}

/// `None` for what is no access, or one beyond the arena.
#[inline(always)]
fn address(case: &WordCase, words: &[u32]) -> Option<u32> {
    let (Effect::Load(width) | Effect::Store(width)) = case.operation.effect() else { return None };
    let base = match case.operation.is_in_arena() {
        true => arena::base(words[B], case.displacement, width, words)?,
        false => words[B],
    };
    Some(base.wrapping_add(case.displacement.into()))
}

fn needs_far_memory(case: &WordCase, tape: &SplitTape) -> bool {
    address(case, &tape.words).is_some_and(|address| tape.widest.offset(address).is_some())
}

/// Whether the words of the block of floating point are zero, as native code takes them to be.
fn is_outside_block(code: &WordCode, words: &[u32]) -> bool {
    code.float_words.is_none_or(|block| {
        let operands = block.operands.iter().map(|word| &words[usize::from(word.0)]);
        words[block.own()].iter().chain(operands).fold(0, |any, word| any | word) == 0
    })
}

/// Does all of a call of that block, if the case is one. Returns the way back.
#[inline(always)]
fn call_block(case: &WordCase, code: &WordCode, words: &mut [u32]) -> Option<u32> {
    let Floats::Call { operation, way_back } = case.floats else { return None };
    let block = code.float_words?;
    let operands = block.operands.map(|word| std::mem::take(&mut words[usize::from(word.0)]));
    words[block.own()].fill(0);
    [words[A], words[EXTRA]] = operation.apply(operands);
    Some(way_back)
}

/// All of a case but its operation.
#[inline(always)]
fn begin(index: u32, case: &WordCase, words: &mut [u32], io: &mut Io<'_>) -> Result<()> {
    if let Some(beacon) = io.beacon {
        beacon.lights_of(index).for_each(|light| light.store(index, Ordering::Relaxed));
    }
    if !case.text.is_empty() {
        io.write(&case.text)?;
    }
    for &(to, from) in &case.moves {
        words[usize::from(to.0)] = match from {
            Content::Const(value) => value,
            Content::Word(from) => words[usize::from(from.0)],
        };
    }
    Ok(())
}

#[inline(always)]
fn operate<'a>(case: &'a WordCase, tape: &mut SplitTape, io: &mut Io<'_>) -> Result<Next<'a>> {
    let words = &mut tape.words[..];
    let mut next = case.next;
    match case.operation.effect() {
        Effect::Branch { if_zero } => {
            if (words[A] == 0) == if_zero {
                next = Some(case.target);
            }
        }
        effect @ (Effect::Load(width) | Effect::Store(width)) => {
            let Some(offset) = address(case, words).and_then(|address| tape.reach.offset(address))
            else {
                return Ok(Next::Unfinished(case));
            };
            let bytes: &mut [u8; 4] =
                tape.memory[offset..].first_chunk_mut().expect("memory has room at its end");
            let old = u32::from_le_bytes(*bytes);
            if effect == Effect::Load(width) {
                words[A] = old & width.mask();
            } else {
                *bytes = (old & !width.mask() | words[A] & width.mask()).to_le_bytes();
                words[A] = 0;
            }
        }
        Effect::Put => io.write(&[words[A] as u8])?,
        Effect::Get => words[A] = io.read(0)?,
        Effect::Stop => return Ok(Next::Unfinished(case)),
        Effect::Arithmetic { .. } => {
            let operands = Operands { a: words[A], b: words[B], extra: words[EXTRA] };
            let Some(results) = case.operation.apply(operands) else {
                return Ok(Next::Unfinished(case));
            };
            words[A] = results.a;
            words[EXTRA] = results.extra;
        }
    }
    words[B] = 0;
    Ok(next.map_or(Next::ByCounter, Next::Case))
}
