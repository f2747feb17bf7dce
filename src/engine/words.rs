//! Runs a program that is the [computer](crate::tape::computer): its cases as word code, natively
//! where that can be had, and the rest command by command.

use super::handover::Handover;
use super::io::Io;
use super::jit::NativeWords;
use super::routine::Kind;
use crate::ast::Program;
use crate::base::error::{Error, Result};
use crate::base::limits::TapeLimit;
use crate::ir::words::{Source, WordCase, WordCode};
use crate::optimize::words::{Event, Found, SplitTape, Stepper};
use crate::tape::computer::{Operation, Word};

const A: usize = Word::A.0 as usize;
const B: usize = Word::B.0 as usize;
const EXTRA: usize = Word::EXTRA.0 as usize;
const COUNTER: usize = Word::COUNTER.0 as usize;
const CONTROL: usize = Word::CONTROL.0 as usize;

pub(super) fn run(
    program: &Program,
    found: &Found,
    limit: TapeLimit,
    kind: Kind,
    io: &mut Io<'_>,
) -> Result<()> {
    let code = &found.code;
    let mut stepper = Stepper::new(&found.listing, found.landmarks, code, limit);
    let mut native: Option<Option<NativeWords>> = None;
    io.expect_long_run();
    loop {
        match stepper.run(u64::MAX)? {
            Event::Write(byte) => io.write(&[byte])?,
            Event::Read => stepper.set_cell(io.read(stepper.cell().into())? as u8)?,
            Event::Stop(number) => {
                return program
                    .verdict(number, stepper.cell().into(), &|cell| stepper.tape.get(cell));
            }
            Event::End | Event::OutOfFuel => return Ok(()),
            Event::AtRest => {
                let native = match &mut native {
                    Some(native) => native,
                    None => native.insert(compile(code, &stepper.tape, kind)?),
                };
                let unfinished = run_cases(code, native.as_ref(), &mut stepper.tape, io)?;
                let words = &mut stepper.tape.words;
                words[CONTROL] = 0;
                if let Some(case) = unfinished {
                    words[CONTROL] = u32::from_le_bytes([0, 0, case.opcode, case.displacement]);
                    if let Some(next) = case.next {
                        words[COUNTER] = code.numbering.code(next as usize);
                    }
                    stepper.skip_to_operation();
                }
            }
        }
    }
}

fn compile(code: &WordCode, tape: &SplitTape, kind: Kind) -> Result<Option<NativeWords>> {
    match (kind != Kind::Interpreted).then(|| NativeWords::compile(code, tape.reach)) {
        Some(Err(error)) if kind == Kind::Native => {
            Err(Error::Unsupported(format!("the JIT cannot run here: {error}")))
        }
        native => Ok(native.and_then(|native| native.ok())),
    }
}

/// Returns the case whose operation is left to do, or `None` if the counter says how to go on.
fn run_cases<'a>(
    code: &'a WordCode,
    native: Option<&NativeWords>,
    tape: &mut SplitTape,
    io: &mut Io<'_>,
) -> Result<Option<&'a WordCase>> {
    let mut next = code.case_at(tape.words[COUNTER]);
    while let Some(mut index) = next {
        let native = native.filter(|_| code.cases[index as usize].is_some());
        match native.map(|native| native.run(index, &mut tape.words, &mut tape.memory)) {
            Some(Handover::Before(case)) => index = case,
            Some(Handover::Failed(case)) => return Ok(code.cases[case as usize].as_ref()),
            Some(Handover::Lost) => return Ok(None),
            None => {}
        }
        let Some(case) = &code.cases[index as usize] else {
            tape.words[COUNTER] = code.numbering.code(index as usize);
            return Ok(None);
        };
        if !case.text.is_empty() {
            io.write(&case.text)?;
        }
        let words = &mut tape.words[..];
        for &(to, from) in &case.moves {
            words[usize::from(to.0)] = match from {
                Source::Const(value) => value,
                Source::Word(from) => words[usize::from(from.0)],
            };
        }
        next = case.next;
        match case.operation {
            Operation::BranchIf | Operation::BranchUnless => {
                if (words[A] != 0) == (case.operation == Operation::BranchIf) {
                    next = Some(case.target);
                }
            }
            Operation::Load(width) | Operation::Store(width) => {
                let Some(offset) =
                    tape.reach.offset(words[B].wrapping_add(case.displacement.into()))
                else {
                    return Ok(Some(case));
                };
                let bytes: &mut [u8; 4] =
                    tape.memory[offset..].first_chunk_mut().expect("memory has room at its end");
                let old = u32::from_le_bytes(*bytes);
                if let Operation::Load(_) = case.operation {
                    words[A] = old & width.mask();
                } else {
                    *bytes = (old & !width.mask() | words[A] & width.mask()).to_le_bytes();
                    words[A] = 0;
                }
            }
            Operation::Put => io.write(&[words[A] as u8])?,
            Operation::Get => words[A] = io.read(0)?,
            operation => match operation.apply(words[A], words[B], words[EXTRA]) {
                Some(results) => (words[A], words[EXTRA]) = results,
                None => return Ok(Some(case)),
            },
        }
        words[B] = 0;
        next = next.or_else(|| code.case_at(words[COUNTER]));
    }
    Ok(None)
}
