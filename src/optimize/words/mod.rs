//! Finds the [computer](crate::tape::computer) in a program, and turns it into [`WordCode`].
//!
//! The dispatches and the routines are matched with those of each generation, and each case is run
//! on symbols. Why the result is exact:
//!
//! - Word code is entered only where the [`Stepper`] has seen that the computer is at rest.
//! - From rest, a matched dispatch reaches the case that the counter names and changes nothing else.
//!   A case that is understood only moves words. A matched routine does what its operation says, and
//!   comes to rest. So none of them touches the lane, and a walk is one indexed access.
//! - Anything else goes back to the stepper, on the same tape: a piece that did not match, an
//!   operation that fails or ends the program, and what comes after the main loop. The stepper is slow, so
//!   it has only so much fuel. When that runs out, the engine goes on as for any other program.

mod cases;
mod floats;
pub(crate) mod flow;
mod frame;
mod other_dialect;
mod pieces;
pub(crate) mod steps;
mod sweeps;

use crate::ast::language::CellWidth;
use crate::ast::{self, Command, Program};
use crate::base::error::Result;
use crate::base::limits::TapeLimit;
use crate::ir::words::{Found, Reach, WholeWordCode, WordCase, WordCode};
use crate::stepper::{Event, Stepper};
use crate::tape::Dialect;
use crate::tape::computer::{GENERATIONS, Generation, MemoryMap, Operation, Word};
use crate::tape::paired::PairedTokens;
use crate::tape::tokens::{Token, tokens};
use cases::CaseReader;
use frame::Frame;
pub(crate) use other_dialect::{Rewritten, in_other_dialect};
use pieces::{ChainStarts, Pieces};

/// The steps that a translation gives to a program until its computer rests.
const START_STEPS: u64 = 100_000;
const START_STEPS_A_COMMAND: u64 = 16;

/// No main loop has fewer commands.
const SHORTEST_MAIN_LOOP: usize = 100;

/// `None` if the program has no main loop of the computer's.
pub(crate) fn find(program: &Program) -> Result<Option<Found>> {
    find_among(program, &GENERATIONS)
}

pub(crate) fn find_among(
    program: &Program,
    generations: &[&'static Generation],
) -> Result<Option<Found>> {
    let dialect = if program.is_bitwise() { Dialect::Bitwise } else { Dialect::Counting };
    if program.semantics.width != CellWidth::Bits8 {
        return Ok(None);
    }
    let has_stops = !program.stops.is_empty();
    let mut generations: Vec<Pieces> =
        generations.iter().map(|generation| Pieces::new(generation, dialect, has_stops)).collect();
    let chain_starts = ChainStarts::new(&mut generations);
    if !chain_starts.any_is_in(&program.commands) {
        return Ok(None);
    }
    for main in ast::outer_loops(&program.commands) {
        let commands = &program.commands[main.clone()];
        if commands.len() >= SHORTEST_MAIN_LOOP
            && chain_starts.any_is_in(commands)
            && let Some(mut found) = main_loop(commands, &mut generations, dialect)?
        {
            let after = tokens(&program.commands[main.end..], false)?;
            found.code.is_last = !after.iter().any(|token| {
                matches!(token.command, Command::Open | Command::Read | Command::Write)
            });
            found.paired.extend(after)?;
            found.code.first_command = main.start;
            return Ok(Some(found));
        }
    }
    Ok(None)
}

fn main_loop(
    commands: &[Command],
    generations: &mut [Pieces],
    dialect: Dialect,
) -> Result<Option<Found>> {
    // What matches has the register empty at each bracket. What does not is stepped as it stands.
    let exact = PairedTokens::new(tokens(commands, false)?)?;
    let has_idle_copies = exact.tokens.windows(2).any(is_idle_copy);
    let normal = has_idle_copies.then(|| PairedTokens::new(tokens(commands, true)?)).transpose()?;
    let paired = normal.as_ref().unwrap_or(&exact);
    let Some(frame) = best_frame(paired, generations) else { return Ok(None) };
    let Some(code) = word_code(paired, &frame, dialect) else { return Ok(None) };
    let second_dispatch = match &normal {
        Some(normal) => exact.same_bracket(normal, frame.second_dispatch),
        None => frame.second_dispatch,
    };
    Ok(Some(Found { paired: exact, second_dispatch, code }))
}

fn is_idle_copy(pair: &[Token]) -> bool {
    pair.iter().all(|token| token.command == Command::Copy) && pair[1].cells == 0
}

/// For a target, which has no stepper: only if nothing but the main loop has any effect.
pub(crate) fn find_whole(program: &Program, limit: TapeLimit) -> Result<Option<WholeWordCode>> {
    let is_all = |found: &Found| found.code.is_whole && found.code.is_last;
    let Some(mut found) = find(program)?.filter(is_all) else { return Ok(None) };
    let before = &program.commands[..found.code.first_command];
    let mut stepper = Stepper::new(&found, found.code.tape_limit(limit));
    stepper.fuel = START_STEPS + START_STEPS_A_COMMAND * before.len() as u64;
    if !stepper.passes_in_silence(before)? || !matches!(stepper.run(), Ok(Event::AtRest)) {
        return Ok(None);
    }
    let faults = program.compiled.as_ref().and_then(|compiled| compiled.faults());
    let (words, data) = (stepper.tape.words.clone(), stepper.tape.data());
    let Reach { memory, elements, .. } = stepper.tape.widest;
    let elements = (elements + memory.frame_elements + 1).min(memory.track_bytes);
    let reach = Reach { memory, elements, held: elements.max(MemoryMap::REGION) };
    for case in found.code.cases.iter_mut().flatten().filter(|_| faults.is_none()) {
        if case.operation == Operation::Alarm {
            case.operation = Operation::Nothing;
        }
    }
    let has_status = program.compiled.is_some();
    Ok(Some(WholeWordCode { code: found.code, reach, words, data, faults, has_status }))
}

/// The frame of the generation that fits the loop best.
fn best_frame(paired: &PairedTokens, generations: &mut [Pieces]) -> Option<Frame> {
    let mut best: Option<Frame> = None;
    for frame in generations.iter_mut().filter_map(|pieces| frame::of_loop(paired, pieces)) {
        if frame.strange_routines == 0 {
            return Some(frame);
        } else if best.as_ref().is_none_or(|best| frame.strange_routines < best.strange_routines) {
            best = Some(frame);
        }
    }
    best
}

/// `None` if no case was reached.
fn word_code(paired: &PairedTokens, frame: &Frame, dialect: Dialect) -> Option<WordCode> {
    let numbering = frame.numbering;
    let count = frame.cases.iter().map(|&(index, _)| index + 1).max()?;
    let share = |byte: usize, value: usize| {
        numbering.share(byte, value as u8).map_or(WordCode::NO_SHARE, |share| share as u32)
    };
    let mut code = WordCode {
        generation: frame.generation,
        dialect,
        first_command: 0,
        cases: vec![None; count],
        loop_numbers: vec![None; count],
        is_whole: frame.has_all_arms && frame.operations[0] == Some(Operation::Fault),
        is_last: false,
        numbering,
        shares: Box::new(std::array::from_fn(|byte| {
            std::array::from_fn(|value| share(byte, value))
        })),
        words: Word::FIRST_SLOT.into(),
        float_words: None,
        has_arena: frame.operations.iter().flatten().any(|operation| operation.is_in_arena()),
    };
    let mut reader = CaseReader::new(paired, frame, dialect, count);
    let (mut counted, mut loops) = (0, 0);
    for &(index, open) in &frame.cases {
        let passed = &paired.tokens[std::mem::replace(&mut counted, open)..open];
        loops += passed.iter().filter(|token| token.command == Command::Open).count() as u32;
        code.loop_numbers[index] = Some(loops);
        code.cases[index] = reader.read(index, open);
        code.is_whole &= code.cases[index].is_some();
    }
    let last_of_arena = if code.has_arena { Word::ARENA_SIZE.0 } else { 0 };
    code.words = code.words.max(reader.words()).max(usize::from(last_of_arena) + 1);
    // A counter with stray bytes is taken for a case that does not exist, and leads to case 0. So
    // does such a case's trap. Where there are none, case 0 has to end the program as that would.
    let ends = |case: &WordCase| case.operation == Operation::Fault && case.text.is_empty();
    code.is_whole &= frame.generation.plan.has_traps || code.cases[0].as_ref().is_none_or(ends);
    floats::mark(&mut code);
    sweeps::mark(&mut code);
    Some(code)
}
