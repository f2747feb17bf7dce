//! Commands with their runs folded: what the first tier runs, made in one quick pass.

use std::ops::Range;

use crate::ast::{Command, Program, run_length};
use crate::base::error::Result;
use crate::base::limits::MemoryWatch;

/// A move, and then an action.
#[derive(Clone, Copy)]
pub(super) struct Step {
    pub cells: i32,
    pub action: Action,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Action {
    Add(i32),
    /// These three have the number of their loop.
    Open(u32),
    Close(u32),
    /// Opens a loop that only counts down by one, and adds to other cells.
    Spread(u32),
    /// A command that only KaoLang has.
    Bits(Command),
    Write,
    Read,
    /// With the number of the program's stop.
    Stop(u32),
    End,
}

pub(super) struct Folded {
    pub steps: Vec<Step>,
    /// For each loop, the indices of its two brackets.
    pub loops: Vec<Range<u32>>,
}

impl Folded {
    /// `stretch` has whole loops.
    pub(super) fn new(program: &Program, stretch: Range<usize>) -> Result<Self> {
        let mut this = Self { steps: Vec::new(), loops: Vec::new() };
        let (mut rest, mut cells, mut open_loops, mut memory) =
            (&program.commands[stretch.clone()], 0i32, Vec::new(), MemoryWatch::default());
        while let Some(&command) = rest.first() {
            let is_run = matches!(
                command,
                Command::Right | Command::Left | Command::Increment | Command::Decrement
            );
            let length = if is_run { run_length(rest) } else { 1 };
            rest = &rest[length..];
            let action = match command {
                Command::Right | Command::Left => {
                    cells +=
                        if command == Command::Right { length as i32 } else { -(length as i32) };
                    if cells.unsigned_abs() < 1 << 30 {
                        continue;
                    }
                    Action::Add(0)
                }
                Command::Increment => Action::Add(length as i32),
                Command::Decrement => Action::Add(-(length as i32)),
                Command::Open => {
                    open_loops.push(this.loops.len());
                    this.loops.push(this.steps.len() as u32..0);
                    Action::Open(this.loops.len() as u32 - 1)
                }
                Command::Close => this.close(open_loops.pop().expect("brackets match"), cells),
                Command::Write => Action::Write,
                Command::Read => Action::Read,
                Command::Fail => Action::Stop(program.stop_at(stretch.end - rest.len() - 1) as u32),
                Command::ShiftLeft | Command::ShiftRight | Command::Nand | Command::Copy => {
                    Action::Bits(command)
                }
            };
            memory.has_taken(this.steps.len() * size_of::<Step>())?;
            this.steps.push(Step { cells: std::mem::take(&mut cells), action });
        }
        this.steps.push(Step { cells, action: Action::End });
        Ok(this)
    }

    fn close(&mut self, number: usize, last_move: i32) -> Action {
        let open = self.loops[number].start as usize;
        self.loops[number].end = self.steps.len() as u32;
        let add_up = |(offset, own): (i64, i64), step: &Step| {
            let (offset, Action::Add(amount)) = (offset + i64::from(step.cells), step.action)
            else {
                return None;
            };
            Some((offset, own + if offset == 0 { amount.into() } else { 0 }))
        };
        if self.steps[open + 1..].iter().try_fold((0, 0), add_up)
            == Some((-i64::from(last_move), -1))
        {
            self.steps[open].action = Action::Spread(number as u32);
        }
        Action::Close(number as u32)
    }
}
