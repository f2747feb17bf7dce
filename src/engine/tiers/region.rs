//! A hot loop as a program of its own, without the parts that have never run.

use super::folded::{Action, Folded};
use crate::ast::language::Language;
use crate::ast::register::{Register, RegisterFlow};
use crate::ast::{Command, Program, Stop, Verdict};

/// A smaller loop is kept even if it has never run, since its closed form may be all that the
/// loop round it needs to have one.
const SMALLEST_LEFT_OUT: u32 = 24;

/// The indices of a loop's steps, each with whether it opens a loop that is left out.
pub(super) fn steps(
    folded: &Folded,
    number: usize,
    has_run: impl Fn(usize) -> bool,
) -> impl Iterator<Item = (usize, bool)> {
    let (mut next, last) = (folded.loops[number].start, folded.loops[number].end);
    std::iter::from_fn(move || {
        let index = Some(next).filter(|&index| index <= last)?;
        let left_out = match folded.steps[index as usize].action {
            Action::Open(inner) if !has_run(inner as usize) => {
                Some(folded.loops[inner as usize].end)
            }
            _ => None,
        };
        let left_out = left_out.filter(|end| end - index >= SMALLEST_LEFT_OUT);
        next = left_out.unwrap_or(index) + 1;
        Some((index as usize, left_out.is_some()))
    })
}

/// Also returns, for each of the program's stops, the step whose action comes next.
pub(super) fn program(
    whole: &Program,
    folded: &Folded,
    steps: impl Iterator<Item = (usize, bool)>,
) -> (Program, Vec<usize>) {
    let (mut part, mut resumes) = (
        Program { semantics: whole.semantics, ..Program::new(Language::Brainfuck, Vec::new()) },
        Vec::new(),
    );
    let mut leave = |part: &mut Program, index: usize| {
        part.stops.push(Stop { command: part.commands.len(), verdict: Verdict::Exit });
        part.commands.push(Command::Fail);
        resumes.push(index);
    };
    let repeat = |part: &mut Program, [up, down]: [Command; 2], times: i32| {
        part.commands.extend(std::iter::repeat_n(
            if times > 0 { up } else { down },
            times.unsigned_abs() as usize,
        ));
    };
    let mut last = None;
    for (index, is_left_out) in steps {
        let step = folded.steps[index];
        repeat(
            &mut part,
            [Command::Right, Command::Left],
            if last.replace(index).is_some() { step.cells } else { 0 },
        );
        match step.action {
            Action::Add(amount) => {
                repeat(&mut part, [Command::Increment, Command::Decrement], amount)
            }
            Action::Open(_) | Action::Spread(_) => part.commands.push(Command::Open),
            Action::Close(_) => part.commands.push(Command::Close),
            Action::Bits(command) => part.commands.push(command),
            Action::Write => part.commands.push(Command::Write),
            Action::Read => part.commands.push(Command::Read),
            Action::Stop(_) | Action::End => leave(&mut part, index),
        }
        // Nothing after the stop runs, but the clearing tells the optimizer that this is no loop.
        if is_left_out {
            leave(&mut part, index);
            part.commands.extend([
                Command::Open,
                Command::Decrement,
                Command::Close,
                Command::Close,
            ]);
        }
    }
    // The loop's last test is made again, and fails.
    last.into_iter().for_each(|close| leave(&mut part, close));
    (part, resumes)
}

/// Optimized code begins with an empty register, and cannot hand a full one back.
pub(super) fn leaves_register_empty(part: &Program) -> bool {
    let mut flow = RegisterFlow::new(&part.commands);
    let mut states = part.commands.iter().map(|&command| (command, flow.step(command).0));
    states.all(|(command, state)| command != Command::Fail || state == Register::Empty)
}
