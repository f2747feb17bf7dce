//! The plain machine: one command at a time, as the languages define them.
//!
//! Every other path is tested against this one, so it stays too simple to be wrong.

use super::RunOptions;
use super::io::Io;
use super::tape::{self, Tape};
use crate::ast::{Command, Program};
use crate::base::error::{Error, Result};
use crate::ir::Margin;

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
    tape: Tape<u32>,
    /// The number of the current cell.
    pub pointer: isize,
    pub register: Option<u32>,
    pub steps: u64,
    /// The index of the command that runs next.
    pub next: usize,
    /// For each bracket, the index of its partner.
    partners: Vec<u32>,
    leftmost: isize,
    rightmost: isize,
    max_steps: u64,
}

impl<'a> Machine<'a> {
    pub(super) fn new(program: &'a Program, options: &RunOptions) -> Result<Self> {
        let mut partners: Vec<u32> = tape::zeroed(program.commands.len())?;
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
        let tape = Tape::new(Margin::default(), limit.cells - 1, limit.stated)?;
        let max_steps = options.max_steps.unwrap_or(u64::MAX);
        Ok(Self {
            program,
            tape,
            pointer: 0,
            register: None,
            steps: 0,
            next: 0,
            partners,
            leftmost: 0,
            rightmost: 0,
            max_steps,
        })
    }

    pub(super) fn stats(&self) -> Stats {
        Stats { steps: self.steps, cells: (self.rightmost - self.leftmost + 1) as u64 }
    }

    /// A cell's value, unless it is past the tape limit.
    pub(super) fn cell(&self, number: isize) -> Option<u32> {
        let held = self.tape.cells.get(self.tape.zero.wrapping_add_signed(number));
        self.tape.is_within_limit(number).then(|| held.copied().unwrap_or(0))
    }

    fn move_to(&mut self, number: isize) -> Result<()> {
        let index = self.tape.zero.wrapping_add_signed(number);
        if index >= self.tape.cells.len() {
            self.tape.admit(index)?;
        }
        self.pointer = number;
        (self.leftmost, self.rightmost) = (self.leftmost.min(number), self.rightmost.max(number));
        Ok(())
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
        let cell = &mut self.tape.cells[self.tape.zero.wrapping_add_signed(self.pointer)];
        match self.program.commands[index] {
            Command::Left => self.move_to(self.pointer - 1)?,
            Command::Right => self.move_to(self.pointer + 1)?,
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
                self.program.stops[self.program.stop_at(index)].outcome(*cell)?;
                return Ok(self.program.commands.len() - 1);
            }
        }
        Ok(index)
    }
}
