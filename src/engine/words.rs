//! Runs word code: natively where that can be had, and else case by case.

use std::sync::atomic::Ordering;

use super::beacon::Beacon;
use super::handover::Handover;
use super::io::Io;
use super::jit::NativeWords;
use super::routine::Kind;
use crate::base::error::{Error, Result};
use crate::ir::words::{Content, Reach, WordCase, WordCode};
use crate::stepper::{SplitTape, Stepper};
use crate::tape::computer::{Control, Effect, Operands, Word};

const A: usize = Word::A.0 as usize;
const B: usize = Word::B.0 as usize;
const EXTRA: usize = Word::EXTRA.0 as usize;
const COUNTER: usize = Word::COUNTER.0 as usize;
const CONTROL: usize = Word::CONTROL.0 as usize;

pub(super) struct WordRunner<'a> {
    code: &'a WordCode,
    native: Option<NativeWords<'a>>,
}

impl<'a> WordRunner<'a> {
    pub(super) fn new(
        code: &'a WordCode,
        reach: Reach,
        kind: Kind,
        beacon: Option<&'a Beacon>,
    ) -> Result<Self> {
        match (kind != Kind::Interpreted).then(|| NativeWords::compile(code, reach, beacon)) {
            Some(Err(error)) if kind == Kind::Native => {
                Err(Error::Unsupported(format!("the JIT cannot run here: {error}")))
            }
            native => Ok(Self { code, native: native.and_then(|native| native.ok()) }),
        }
    }

    /// Takes over from a stepper at rest, and leaves it where it has to go on. Returns how many
    /// passes that has spared it, at least where the code is not whole.
    pub(super) fn run(&self, stepper: &mut Stepper<'_>, io: &mut Io<'_>) -> Result<u64> {
        let mut passes = 0;
        let unfinished =
            run_cases(self.code, self.native.as_ref(), &mut stepper.tape, &mut passes, io)?;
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
}

/// Returns the case whose operation is left to do, or `None` if the counter says how to go on.
fn run_cases<'a>(
    code: &'a WordCode,
    native: Option<&NativeWords<'_>>,
    tape: &mut SplitTape,
    passes: &mut u64,
    io: &mut Io<'_>,
) -> Result<Option<&'a WordCase>> {
    let mut next = code.case_at(tape.words[COUNTER]);
    while let Some(mut index) = next {
        let native = native.filter(|_| code.cases[index as usize].is_some());
        match native.map(|native| native.run(index, &mut tape.words, &mut tape.memory, passes)) {
            Some(Handover::Before(case)) => index = case,
            Some(Handover::Failed(case)) => return Ok(code.cases[case as usize].as_ref()),
            Some(Handover::Lost) => return Ok(None),
            None => {}
        }
        let Some(case) = &code.cases[index as usize] else {
            tape.words[COUNTER] = code.numbering.code(index as usize);
            return Ok(None);
        };
        *passes += 1;
        if let Some(beacon) = io.beacon {
            beacon.lights_of(index).for_each(|light| light.store(index, Ordering::Relaxed));
        }
        if !case.text.is_empty() {
            io.write(&case.text)?;
        }
        let words = &mut tape.words[..];
        for &(to, from) in &case.moves {
            words[usize::from(to.0)] = match from {
                Content::Const(value) => value,
                Content::Word(from) => words[usize::from(from.0)],
            };
        }
        next = case.next;
        match case.operation.effect() {
            Effect::Branch { if_zero } => {
                if (words[A] == 0) == if_zero {
                    next = Some(case.target);
                }
            }
            effect @ (Effect::Load(width) | Effect::Store(width)) => {
                let Some(offset) =
                    tape.reach.offset(words[B].wrapping_add(case.displacement.into()))
                else {
                    return Ok(Some(case));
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
            Effect::Stop => return Ok(Some(case)),
            Effect::Arithmetic { .. } => {
                let operands = Operands { a: words[A], b: words[B], extra: words[EXTRA] };
                let Some(results) = case.operation.apply(operands) else { return Ok(Some(case)) };
                words[A] = results.a;
                words[EXTRA] = results.extra;
            }
        }
        words[B] = 0;
        next = next.or_else(|| code.case_at(words[COUNTER]));
    }
    Ok(None)
}
