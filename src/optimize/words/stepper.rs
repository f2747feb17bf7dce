//! Runs the commands round the word code, one token at a time, and notices when that can take over.

use std::collections::TryReserveError;

use super::split_tape::SplitTape;
use crate::ast::Command;
use crate::base::error::{Error, Result};
use crate::base::limits::TapeLimit;
use crate::ir::words::WordCode;
use crate::tape::computer::{Plan, Word};
use crate::tape::tokens::Token;
use crate::tape::{Cell, Dialect};

/// Tokens, with each bracket's partner.
pub(crate) struct Listing {
    pub(super) tokens: Vec<Token>,
    partners: Vec<u32>,
}

impl Listing {
    pub(super) fn new(tokens: Vec<Token>) -> std::result::Result<Self, TryReserveError> {
        let (mut partners, mut open_loops) = (Vec::new(), Vec::new());
        partners.try_reserve_exact(tokens.len())?;
        for (index, token) in (0..).zip(&tokens) {
            partners.push(0);
            if token.command == Command::Open {
                open_loops.push(index);
            } else if let Some(open) = open_loops.pop_if(|_| token.command == Command::Close) {
                (partners[open as usize], partners[index as usize]) = (index, open);
            }
        }
        Ok(Self { tokens, partners })
    }

    #[inline]
    pub(super) fn partner(&self, bracket: usize) -> usize {
        self.partners[bracket] as usize
    }

    /// The bracket here that has an index in another listing of the same commands.
    pub(super) fn same_bracket(&self, other: &Self, index: usize) -> usize {
        let is_bracket = |token: &Token| matches!(token.command, Command::Open | Command::Close);
        let before = other.tokens[..index].iter().filter(|token| is_bracket(token)).count();
        let mut brackets = (0..self.tokens.len()).filter(|&at| is_bracket(&self.tokens[at]));
        brackets.nth(before).expect("the brackets are the same")
    }
}

/// The brackets after which each of the main loop's dispatches begins.
#[derive(Clone, Copy)]
pub(crate) struct Landmarks {
    pub(super) head: usize,
    pub(super) operation: usize,
}

/// Why the stepper pauses. The token has been passed.
pub(crate) enum Event {
    Write(u8),
    /// Answer with [`Stepper::set_cell`].
    Read,
    Stop(usize),
    /// A pass of the main loop begins, with the computer at rest.
    AtRest,
    OutOfFuel,
    End,
}

pub(crate) struct Stepper<'a> {
    listing: &'a Listing,
    landmarks: Landmarks,
    plan: &'static Plan,
    dialect: Dialect,
    words: usize,
    limit: TapeLimit,
    pub tape: SplitTape,
    next: usize,
    pointer: isize,
    register: Option<u8>,
}

impl<'a> Stepper<'a> {
    pub(crate) fn new(
        listing: &'a Listing,
        landmarks: Landmarks,
        code: &WordCode,
        limit: TapeLimit,
    ) -> Self {
        let plan = &code.generation.plan;
        Self {
            listing,
            landmarks,
            plan,
            dialect: code.dialect,
            words: code.words,
            limit,
            tape: SplitTape::new(plan),
            next: 0,
            pointer: 0,
            register: None,
        }
    }

    pub(crate) fn cell(&self) -> u8 {
        self.tape.get(self.pointer)
    }

    pub(crate) fn set_cell(&mut self, value: u8) -> Result<()> {
        self.tape.set(self.pointer, value)
    }

    /// After [`Event::AtRest`]: goes on where a case has ended, instead of where a pass begins.
    pub(crate) fn skip_to_operation(&mut self) {
        self.pointer += self.plan.flag().0 - self.plan.running().0;
        self.next = self.landmarks.operation + 1;
    }

    pub(crate) fn run(&mut self, fuel: u64) -> Result<Event> {
        for _ in 0..fuel {
            let Some(&token) = self.listing.tokens.get(self.next) else { return Ok(Event::End) };
            self.pointer += token.cells as isize;
            if self.pointer.unsigned_abs() as u64 >= self.limit.cells {
                return Err(Error::TapeLimit(self.limit.stated));
            }
            let (at, cell) = (self.next, self.cell());
            self.next += 1;
            match token.command {
                Command::Open | Command::Close => {
                    if (cell == 0) == (token.command == Command::Open) {
                        self.next = self.listing.partner(at) + 1;
                    }
                    if self.next == self.landmarks.head + 1 && self.is_at_rest()? {
                        return Ok(Event::AtRest);
                    }
                }
                Command::Increment => self.set_cell(cell.wrapping_add(token.amount))?,
                Command::ShiftLeft => self.set_cell(cell << 1)?,
                Command::ShiftRight => self.set_cell(cell >> 1)?,
                Command::Nand => {
                    let held = self.register.take().unwrap_or(0);
                    self.set_cell(!(cell & held))?;
                }
                Command::Copy => match self.register.take() {
                    Some(held) => self.set_cell(held)?,
                    None => self.register = Some(cell),
                },
                Command::Write => return Ok(Event::Write(cell)),
                Command::Read => return Ok(Event::Read),
                Command::Fail => {
                    let earlier = self.listing.tokens[..at].iter();
                    return Ok(Event::Stop(
                        earlier.filter(|token| token.command == Command::Fail).count(),
                    ));
                }
                Command::Right | Command::Left | Command::Decrement => {
                    unreachable!("no token has it")
                }
            }
        }
        Ok(Event::OutOfFuel)
    }

    /// The first pass settles where the computer is.
    fn is_at_rest(&mut self) -> Result<bool> {
        let origin = self.pointer - self.plan.running().0;
        let last = (self.limit.cells - 1).min(1 << 30) as isize;
        let elements = self.plan.memory.elements_within(Cell(last - origin));
        if elements == 0 || origin + self.plan.leftmost(self.words).0 < -last {
            return Ok(false);
        } else if self.tape.origin().is_none() {
            self.tape.split(origin, self.words, elements)?;
        }
        let word = |word: Word| self.tape.words[usize::from(word.0)];
        Ok(self.tape.origin() == Some(origin)
            && self.register.is_none()
            && self.tape.is_tidy()
            && word(Word::MARKS) == u32::from_le_bytes([self.dialect.raised(); 4])
            && word(Word::CONTROL) | word(Word::B) == 0)
    }
}
