//! The plain machine: one command at a time, as the languages define them.
//!
//! Every other path is tested against this one, so it stays too simple to be wrong.

use super::io::Io;
use super::{RunOptions, tape};
use crate::ast::{Command, Program};
use crate::error::{Error, Result};
use crate::limits::TapeLimit;

/// What a run on the plain machine took.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stats {
    /// The commands that ran.
    pub steps: u64,
    /// The cells that the pointer visited.
    pub cells: u64,
}

pub(super) struct Machine<'a> {
    pub program: &'a Program,
    pub tape: Vec<u32>,
    pub pointer: usize,
    /// The index of cell 0.
    pub start: usize,
    pub register: Option<u32>,
    pub steps: u64,
    /// The index of the command that runs next.
    pub next: usize,
    /// For each bracket, the index of its partner.
    partners: Vec<u32>,
    leftmost: usize,
    rightmost: usize,
    limit: TapeLimit,
    max_steps: u64,
}

impl<'a> Machine<'a> {
    pub(super) fn new(program: &'a Program, options: &RunOptions) -> Result<Self> {
        let mut partners: Vec<u32> = tape::allocate(0, program.commands.len())?;
        let mut open_loops = Vec::new();
        for (index, command) in program.commands.iter().enumerate() {
            if *command == Command::Open {
                open_loops.push(index);
            } else if *command == Command::Close
                && let Some(open) = open_loops.pop()
            {
                (partners[open], partners[index]) = (index as u32, open as u32);
            }
        }
        let limit = program.tape_limit(options.tape_limit);
        let tape = tape::allocate(limit.cells - 1, 1)?;
        let start = tape.len() / 2;
        let max_steps = options.max_steps.unwrap_or(u64::MAX);
        Ok(Self {
            program,
            tape,
            pointer: start,
            start,
            register: None,
            steps: 0,
            next: 0,
            partners,
            leftmost: start,
            rightmost: start,
            limit,
            max_steps,
        })
    }

    pub(super) fn stats(&self) -> Stats {
        Stats { steps: self.steps, cells: (self.rightmost - self.leftmost + 1) as u64 }
    }

    /// Runs to the end, and shows `observe` the machine after each command, with its index.
    pub(super) fn run(
        &mut self,
        io: &mut Io<'_>,
        mut observe: impl FnMut(&Self, usize, &mut Io<'_>) -> Result<()>,
    ) -> Result<()> {
        while self.next < self.program.commands.len() {
            if self.steps == self.max_steps {
                return Err(Error::StepLimit(self.max_steps));
            }
            let index = self.next;
            self.next = self.execute(index, io)? + 1;
            self.steps += 1;
            observe(self, index, io)?;
        }
        Ok(())
    }

    /// Returns the index of the command to go on after.
    #[inline(always)]
    fn execute(&mut self, index: usize, io: &mut Io<'_>) -> Result<usize> {
        let max = self.program.semantics.width.max();
        let is_at_end = [self.pointer == 0, self.pointer == self.tape.len() - 1];
        let cell = &mut self.tape[self.pointer];
        match self.program.commands[index] {
            Command::Left if is_at_end[0] => return Err(Error::TapeLimit(self.limit.stated)),
            Command::Right if is_at_end[1] => return Err(Error::TapeLimit(self.limit.stated)),
            Command::Left => {
                self.pointer -= 1;
                self.leftmost = self.leftmost.min(self.pointer);
            }
            Command::Right => {
                self.pointer += 1;
                self.rightmost = self.rightmost.max(self.pointer);
            }
            Command::Open if *cell == 0 => return Ok(self.partners[index] as usize),
            Command::Close if *cell != 0 => return Ok(self.partners[index] as usize),
            Command::Open | Command::Close => {}
            Command::Write => io.write(&[*cell as u8])?,
            Command::Read => *cell = io.read(*cell)?,
            Command::Increment => *cell = cell.wrapping_add(1) & max,
            Command::Decrement => *cell = cell.wrapping_sub(1) & max,
            Command::ShiftLeft => *cell = (*cell << 1) & max,
            Command::ShiftRight => *cell >>= 1,
            Command::Nand => *cell = !(*cell & self.register.take().unwrap_or(0)) & max,
            Command::Copy => match self.register.take() {
                Some(held) => *cell = held,
                None => self.register = Some(*cell),
            },
            Command::Fail => {
                let earlier = self.program.commands[..index]
                    .iter()
                    .filter(|&&command| command == Command::Fail)
                    .count();
                return Err(Error::Failed(self.program.failures[earlier].clone()));
            }
        }
        Ok(index)
    }
}
