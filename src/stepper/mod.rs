//! Runs the commands round the word code, one token at a time, and notices when that can take over.
//!
//! The engines use it while a program runs, and the optimizer to find the computer's first state.

mod split_tape;

pub(crate) use split_tape::SplitTape;

use crate::ast::{self, Command};
use crate::base::error::{Error, Result};
use crate::base::limits::TapeLimit;
use crate::ir::words::Found;
use crate::tape::computer::Word;
use crate::tape::paired::PairedTokens;
use crate::tape::tokens::tokens;
use crate::tape::{Cell, constants};

/// A few commands can carry first values a long way, so the start earns fuel as it goes out.
const FUEL_A_NEW_CELL: u64 = 16;
const LONGEST_PAID_HOP: usize = 32;

/// Why the stepper pauses. The token has been passed.
pub(crate) enum Event {
    Write(u8),
    /// Answer with [`Stepper::set_cell`].
    Read,
    /// With its number from the main loop.
    Stop(usize),
    /// A pass of the main loop begins, with the computer at rest.
    AtRest,
    /// The pointer is on the test of a loop that goes on, which has this number from the main loop.
    OutOfFuel(usize),
    End,
}

pub(crate) struct Stepper<'a> {
    found: &'a Found,
    limit: TapeLimit,
    pub tape: SplitTape,
    next: usize,
    pub pointer: isize,
    farthest: isize,
    pub register: Option<u8>,
    /// How many more tokens it is to run.
    pub fuel: u64,
}

impl<'a> Stepper<'a> {
    /// At the main loop's bracket, on an empty tape.
    pub(crate) fn new(found: &'a Found, limit: TapeLimit) -> Self {
        let tape = SplitTape::new(&found.code.generation.plan);
        Self { found, limit, tape, next: 0, pointer: 0, farthest: 0, register: None, fuel: 0 }
    }

    pub(crate) fn cell(&self) -> u8 {
        self.tape.get(self.pointer)
    }

    pub(crate) fn set_cell(&mut self, value: u8) -> Result<()> {
        self.tape.set(self.pointer, value)
    }

    /// After [`Event::AtRest`]: goes on where a case has ended, instead of where a pass begins.
    pub(crate) fn skip_to_operation(&mut self) {
        let plan = &self.found.code.generation.plan;
        self.pointer += plan.flag().0 - plan.running().0;
        self.next = self.found.second_dispatch + 1;
    }

    /// Runs what stands before the main loop. Says whether that has come to its end, without input
    /// or output.
    pub(crate) fn passes_in_silence(&mut self, commands: &[Command]) -> Result<bool> {
        for stretch in ast::stretches(commands) {
            let paired = PairedTokens::new(tokens(&commands[stretch], false)?)?;
            match self.run_in(&paired, false) {
                Ok(Event::End) => self.next = 0,
                Err(Error::OutOfMemory) => return Err(Error::OutOfMemory),
                _ => return Ok(false),
            }
        }
        Ok(true)
    }

    pub(crate) fn run(&mut self) -> Result<Event> {
        self.run_in(&self.found.paired, true)
    }

    fn run_in(&mut self, paired: &PairedTokens, begins_with_main_loop: bool) -> Result<Event> {
        while let Some(&token) = paired.tokens.get(self.next) {
            self.pointer = self.within_limit(self.pointer + token.cells as isize)?;
            if !begins_with_main_loop && self.pointer > self.farthest {
                let new_cells = self.pointer.abs_diff(self.farthest).min(LONGEST_PAID_HOP);
                self.fuel += FUEL_A_NEW_CELL * new_cells as u64;
                self.farthest = self.pointer;
            }
            let (at, cell) = (self.next, self.cell());
            self.next += 1;
            self.fuel = self.fuel.saturating_sub(1);
            match token.command {
                Command::Open if cell > 1 && self.spread(paired, at, cell)? => {
                    self.next = paired.partner(at) + 1;
                }
                Command::Open | Command::Close => {
                    if (cell == 0) == (token.command == Command::Open) {
                        self.next = paired.partner(at) + 1;
                    }
                    if begins_with_main_loop && self.next == 1 && self.is_at_rest()? {
                        return Ok(Event::AtRest);
                    } else if self.fuel == 0 && self.next <= at {
                        let open = paired.partner(at);
                        return Ok(Event::OutOfFuel(paired.count_before(open, Command::Open)));
                    }
                }
                Command::Increment => self.set_cell(cell.wrapping_add(token.amount))?,
                Command::ShiftLeft | Command::ShiftRight | Command::Nand | Command::Copy => {
                    let value;
                    (value, self.register) = constants::apply(token.command, cell, self.register);
                    self.set_cell(value)?;
                }
                Command::Write => return Ok(Event::Write(cell)),
                Command::Read => return Ok(Event::Read),
                Command::Fail => return Ok(Event::Stop(paired.count_before(at, Command::Fail))),
                Command::Right | Command::Left | Command::Decrement => {
                    unreachable!("no token has it")
                }
            }
        }
        Ok(Event::End)
    }

    /// Does all passes of a loop that only moves its cell into others, if it is that.
    fn spread(&mut self, paired: &PairedTokens, open: usize, passes: u8) -> Result<bool> {
        let Some(gains) = paired.gains(open) else { return Ok(false) };
        self.fuel = self.fuel.saturating_sub(gains.len() as u64);
        for (offset, gain) in gains {
            let cell = self.within_limit(self.pointer + offset)?;
            self.tape.set(cell, self.tape.get(cell).wrapping_add(gain.wrapping_mul(passes)))?;
        }
        self.set_cell(0).map(|()| true)
    }

    fn within_limit(&self, cell: isize) -> Result<isize> {
        if cell.unsigned_abs() as u64 >= self.limit.cells {
            return Err(Error::TapeLimit(self.limit.stated));
        }
        Ok(cell)
    }

    /// The first pass settles where the computer is.
    fn is_at_rest(&mut self) -> Result<bool> {
        let code = &self.found.code;
        let plan = &code.generation.plan;
        let origin = self.pointer - plan.running().0;
        let last = (self.limit.cells - 1).min(1 << 30) as isize;
        let elements = plan.memory.elements_within(Cell(last - origin));
        if elements == 0 || origin + plan.leftmost(code.words).0 < -last {
            return Ok(false);
        } else if self.tape.origin().is_none() {
            self.tape.split(origin, code, elements)?;
        }
        let word = |word: Word| self.tape.words[usize::from(word.0)];
        Ok(self.tape.origin() == Some(origin)
            && self.register.is_none()
            && self.tape.is_tidy()
            && word(Word::MARKS) == u32::from_le_bytes([code.dialect.raised(); 4])
            && word(Word::CONTROL) | word(Word::B) == 0)
    }
}
