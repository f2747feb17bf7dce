//! The plain machine: one command at a time, as the languages define them.
//!
//! Every other path is tested against this one, so it stays too simple to be wrong.

use std::borrow::Borrow;
use std::collections::VecDeque;
use std::fmt;
use std::sync::Arc;

use super::RunOptions;
use super::io::Io;
use super::passes::Passes;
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
    /// If [`step`](crate::step) has come to the step limit, the line and the column of the next command in
    /// the first source. That needs [`annotate`](crate::ParseOptions::annotate).
    pub stopped_at: Option<(usize, usize)>,
}

/// What came of one [`Machine::step`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Step {
    /// A command ran.
    Ran,
    /// A command ran, and wrote this byte.
    Wrote(u8),
    /// Nothing ran: a read waits for [`Machine::give_input`] or [`Machine::end_input`].
    NeedsInput,
    /// Nothing ran: the program is over.
    Ended,
}

/// The plain machine, which runs only when it is told to and can be looked at in between.
///
/// It holds a [`Program`], or a reference to one.
///
/// ```
/// use kaotrans::{Language, Machine, Source, Step};
///
/// let program = kaotrans::parse(&Source::new("", ",+.")?, Language::Brainfuck, &Default::default())?;
/// let mut machine = Machine::new(program, &Default::default())?;
/// assert_eq!(machine.step()?, Step::NeedsInput);
/// machine.give_input(b"a");
/// assert_eq!((machine.step()?, machine.cell(0)), (Step::Ran, Some(97)));
/// assert_eq!((machine.step()?, machine.step()?), (Step::Ran, Step::Wrote(b'b')));
/// assert_eq!(machine.step()?, Step::Ended);
/// # Ok::<(), kaotrans::Error>(())
/// ```
#[derive(Clone)]
pub struct Machine<P = Program> {
    program: P,
    pub(super) tape: Tape<u32>,
    pointer: isize,
    register: Option<u32>,
    pub(super) input: VecDeque<u8>,
    input_has_ended: bool,
    steps: u64,
    pub(super) next: usize,
    /// For each bracket, the index of its partner.
    partners: Arc<Vec<u32>>,
    leftmost: isize,
    pub(super) rightmost: isize,
    max_steps: u64,
    /// By command, in a program that can be inspected.
    pub(super) has_post: Arc<Vec<bool>>,
    /// None under a step limit, which a leap would not count towards.
    pub(super) passes: Option<Arc<Passes>>,
}

impl<P> fmt::Debug for Machine<P> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = formatter.debug_struct("Machine");
        fields.field("steps", &self.steps).field("pointer", &self.pointer).finish_non_exhaustive()
    }
}

impl<P: Borrow<Program>> Machine<P> {
    /// A machine before its first command. Of the options, it heeds the tape and step limits.
    pub fn new(program: P, options: &RunOptions) -> Result<Self> {
        let commands = &program.borrow().commands;
        let mut partners: Vec<u32> = tape::zeroed(commands.len())?;
        let mut open_loops = Vec::new();
        for (index, command) in commands.iter().enumerate() {
            if *command == Command::Open {
                open_loops.push(index);
            } else if *command == Command::Close
                && let Some(open) = open_loops.pop()
            {
                (partners[open], partners[index]) = (index as u32, open as u32);
            }
        }
        let limit = program.borrow().tape_limit(options.tape_limit);
        let mut has_post = Vec::new();
        for post in program.borrow().inspector.iter().flat_map(|inspector| inspector.posts()) {
            has_post.resize(commands.len() + 1, false);
            has_post[post.command as usize] = true;
        }
        let passes = if options.max_steps.is_none() { Passes::of(program.borrow())? } else { None };
        Ok(Self {
            has_post: Arc::new(has_post),
            passes: passes.map(Arc::new),
            program,
            tape: Tape::new(Margin::default(), limit.cells - 1, limit.stated)?,
            pointer: 0,
            register: None,
            input: VecDeque::new(),
            input_has_ended: false,
            steps: 0,
            next: 0,
            partners: Arc::new(partners),
            leftmost: 0,
            rightmost: 0,
            max_steps: options.max_steps.unwrap_or(u64::MAX),
        })
    }

    /// The program that it runs.
    pub fn program(&self) -> &Program {
        self.program.borrow()
    }

    /// What the run has taken so far.
    pub fn stats(&self) -> Stats {
        Stats {
            steps: self.steps,
            cells: (self.rightmost - self.leftmost + 1) as u64,
            stopped_at: None,
        }
    }

    /// The number of the current cell. The first is 0, and those to its left are negative.
    pub fn pointer(&self) -> isize {
        self.pointer
    }

    /// What KaoLang's register holds, unless it is empty.
    pub fn register(&self) -> Option<u32> {
        self.register
    }

    /// A cell's value, unless it is past the tape limit.
    pub fn cell(&self, number: isize) -> Option<u32> {
        let held = self.tape.cells.get(self.tape.zero.wrapping_add_signed(number));
        self.tape.is_within_limit(number).then(|| held.copied().unwrap_or(0))
    }

    /// The index of the command that runs next, or the number of commands once all have run.
    pub fn next_index(&self) -> usize {
        self.next
    }

    /// The name of the command that runs next, as a trace shows it.
    pub fn next_word(&self) -> Option<&'static str> {
        self.program().commands.get(self.next).map(|command| command.word())
    }

    /// If the next command begins or ends a loop, the index of the first one after that loop.
    pub fn after_loop(&self) -> Option<usize> {
        match self.program().commands.get(self.next)? {
            Command::Open => Some(self.partners[self.next] as usize + 1),
            Command::Close => Some(self.next + 1),
            _ => None,
        }
    }

    /// Adds to what the program can read.
    pub fn give_input(&mut self, bytes: &[u8]) {
        self.input.extend(bytes);
    }

    /// Once the program has read what it was given, it meets the end of input.
    pub fn end_input(&mut self) {
        self.input_has_ended = true;
    }

    /// Runs one command. After an error the machine is as it was before.
    #[inline(always)]
    pub fn step(&mut self) -> Result<Step> {
        let program = self.program.borrow();
        let Some(&command) = program.commands.get(self.next) else { return Ok(Step::Ended) };
        if self.steps == self.max_steps {
            return Err(Error::StepLimit(self.max_steps));
        }
        let (max, mut step) = (program.semantics.width.max(), Step::Ran);
        let cell = &mut self.tape.cells[self.tape.zero.wrapping_add_signed(self.pointer)];
        match command {
            Command::Left => self.move_to(self.pointer - 1)?,
            Command::Right => self.move_to(self.pointer + 1)?,
            Command::Open if *cell == 0 => self.next = self.partners[self.next] as usize,
            Command::Close if *cell != 0 => self.next = self.partners[self.next] as usize,
            Command::Open | Command::Close => {}
            Command::Write => step = Step::Wrote(*cell as u8),
            Command::Read => {
                let mut bytes = std::iter::from_fn(|| self.input.pop_front());
                *cell = match bytes.find(|&byte| !program.semantics.skips(byte)) {
                    Some(byte) => byte.into(),
                    None if self.input_has_ended => program.semantics.at_end_of_input(*cell),
                    None => return Ok(Step::NeedsInput),
                };
            }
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
                let status = *cell;
                let cell = |number: isize| self.cell(number).unwrap_or(0) as u8;
                program.verdict(program.stop_at(self.next), status, &cell)?;
                self.next = program.commands.len() - 1;
            }
        }
        self.next += 1;
        self.steps += 1;
        Ok(step)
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
        loop {
            let index = self.next;
            match self.step()? {
                Step::Ran => {}
                Step::Wrote(byte) => io.write(&[byte])?,
                Step::NeedsInput => {
                    match io.next_byte()? {
                        Some(byte) => self.give_input(&[byte]),
                        None => self.end_input(),
                    }
                    continue;
                }
                Step::Ended => return Ok(()),
            }
            observe(self, index, io)?;
        }
    }
}
