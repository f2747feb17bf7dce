//! A machine that can go back: it runs again from a copy, on the input that it had.

use std::collections::VecDeque;
use std::rc::Rc;

use kaotrans::{Machine, Program, Result, RunOptions, Step};

/// Copies are made so many steps apart, until there would be too many. Then every other one goes.
const FIRST_INTERVAL: u64 = 1 << 22;
const MOST_COPIES: usize = 16;
/// A longer tape is not copied, and going back then takes longer.
const MOST_COPIED_CELLS: u64 = 1 << 21;
const MOST_LINES: usize = 100_000;
const MOST_OUTPUT: usize = 1 << 20;

#[derive(Clone)]
struct Moment {
    machine: Machine<Rc<Program>>,
    read: usize,
    written: usize,
}

pub struct History {
    now: Moment,
    copies: Vec<Moment>,
    interval: u64,
    next_copy: u64,
    input: Vec<u8>,
    has_input_ended: bool,
    /// The end of the output, and how much of that has not been taken.
    output: Vec<u8>,
    untaken: usize,
    /// The steps at which the latest lines began.
    lines: VecDeque<u64>,
}

impl History {
    pub fn new(program: Program) -> Result<Self> {
        let now = Moment {
            machine: Machine::new(Rc::new(program), &RunOptions::default())?,
            read: 0,
            written: 0,
        };
        let (input, has_input_ended, output, untaken, lines) = Default::default();
        Ok(Self {
            copies: vec![now.clone()],
            now,
            interval: FIRST_INTERVAL,
            next_copy: FIRST_INTERVAL,
            input,
            has_input_ended,
            output,
            untaken,
            lines,
        })
    }

    pub fn machine(&self) -> &Machine<Rc<Program>> {
        &self.now.machine
    }

    fn steps(&self) -> u64 {
        self.now.machine.stats().steps
    }

    pub fn give(&mut self, bytes: Option<Vec<u8>>) {
        self.has_input_ended |= bytes.is_none();
        self.input.extend(bytes.unwrap_or_default());
    }

    pub fn step(&mut self) -> Result<Step> {
        let step = self.step_silently()?;
        if let Step::Wrote(byte) = step {
            self.output.push(byte);
            self.untaken += 1;
        }
        if self.steps() >= self.next_copy {
            self.keep_copy();
        }
        Ok(step)
    }

    fn step_silently(&mut self) -> Result<Step> {
        loop {
            let step = self.now.machine.step()?;
            match (step, self.input.get(self.now.read)) {
                (Step::NeedsInput, Some(&byte)) => {
                    self.now.machine.give_input(&[byte]);
                    self.now.read += 1;
                }
                (Step::NeedsInput, None) if self.has_input_ended => self.now.machine.end_input(),
                _ => {
                    self.now.written += usize::from(matches!(step, Step::Wrote(_)));
                    return Ok(step);
                }
            }
        }
    }

    fn keep_copy(&mut self) {
        if self.copies.len() == MOST_COPIES {
            self.copies = std::mem::take(&mut self.copies).into_iter().step_by(2).collect();
            self.interval *= 2;
        }
        self.copies.extend(
            (self.now.machine.stats().cells <= MOST_COPIED_CELLS).then(|| self.now.clone()),
        );
        self.next_copy = self.steps() + self.interval;
    }

    pub fn note_line(&mut self) {
        if self.lines.len() == MOST_LINES {
            self.lines.pop_front();
        }
        self.lines.push_back(self.steps());
    }

    /// Returns whether output has been taken back.
    pub fn back(&mut self, by_line: bool) -> Result<bool> {
        let (steps, written) = (self.steps(), self.now.written);
        let earlier_line =
            || self.lines.iter().copied().rfind(|&start| start < steps).unwrap_or(steps);
        let target = if by_line { earlier_line() } else { steps.saturating_sub(1) };
        self.lines.retain(|&start| start <= target);
        self.copies.retain(|copy| copy.machine.stats().steps <= target);
        self.now = self.copies[self.copies.len() - 1].clone();
        self.next_copy = self.steps() + self.interval;
        while self.steps() < target {
            self.step_silently()?;
        }
        self.output.truncate(self.output.len().saturating_sub(written - self.now.written));
        if self.now.written < written {
            self.untaken = self.output.len();
        }
        Ok(self.now.written < written)
    }

    pub fn take_output(&mut self) -> Vec<u8> {
        let new = self.output[self.output.len() - std::mem::take(&mut self.untaken)..].to_vec();
        if self.output.len() > 2 * MOST_OUTPUT {
            self.output.drain(..self.output.len() - MOST_OUTPUT);
        }
        new
    }
}
