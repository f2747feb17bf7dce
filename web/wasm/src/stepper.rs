//! The plain machine, with breakpoints, and with steps by the source's lines.

use kaotrans::{Error, Inspection, Landmark, Language, Program, Step};
use wasm_bindgen::prelude::*;

use crate::heap::{self, Slot};
use crate::history::{History, Time};
use crate::offsets::Units;
use crate::served::{Served, Wait};
use crate::variables::{self, Frame, Row};

/// Why the machine stands still.
#[wasm_bindgen]
#[derive(Clone, Copy, PartialEq)]
pub enum Halt {
    OutOfSteps,
    Arrived,
    Breakpoint,
    Waits,
    Ended,
}

#[derive(Clone, Copy)]
enum Goal {
    /// It has none, and goes by single commands or else as quickly as it can.
    Walk,
    Run,
    /// The command with this index, or any after it.
    Past(usize),
    Line,
    /// The next line of the call at this level, or else its caller.
    Over(u32),
    /// The caller, with so many calls in progress now. A library that calls back has no fixed level.
    Out(u32, usize),
}

impl Goal {
    #[inline(always)]
    fn may_be_at(self, stop: Landmark) -> bool {
        match self {
            Self::Line => true,
            Self::Over(level) => stop.level > level || (stop.level == level && !stop.is_return),
            Self::Out(level, _) => stop.level > level,
            Self::Walk | Self::Run | Self::Past(_) => false,
        }
    }
}

#[inline(always)]
fn is_on_one_of(lines: &[bool], stop: Landmark) -> bool {
    !stop.is_return && stop.line < lines.len() && lines[stop.line]
}

#[wasm_bindgen]
pub struct Stepper {
    history: History,
    text: String,
    /// For each command, where it stands in the editor.
    places: Vec<Option<u32>>,
    /// By command, or in C by line.
    is_breakpoint: Vec<bool>,
    is_breaking_line: Vec<bool>,
    goal: Goal,
    /// Where each step over or out has begun and ended, since Back undoes all of one.
    strides: Vec<[Time; 2]>,
    status: u8,
}

impl Stepper {
    pub fn new(program: Program, text: &str, served: Served) -> Result<Self, JsError> {
        let mut units = Units::of_source(text);
        let places =
            program.offsets().map(|offset| offset.map(|offset| units.at(offset))).collect();
        let (is_breakpoint, is_breaking_line, strides, status) = Default::default();
        let (history, text, goal) = (History::new(program, served)?, text.to_owned(), Goal::Walk);
        Ok(Self { history, text, places, is_breakpoint, is_breaking_line, goal, strides, status })
    }

    fn inspect<T: Default>(&self, look: impl FnOnce(&dyn Inspection) -> T) -> T {
        self.history.now.machine.inspect(look).unwrap_or_default()
    }

    fn is_striding(&self) -> bool {
        matches!(self.goal, Goal::Past(_) | Goal::Over(_) | Goal::Out(..))
    }

    /// `None` while it is to go on.
    #[inline(always)]
    fn step(&mut self) -> Result<Option<Halt>, JsError> {
        let status = match self.history.step() {
            Ok(Step::NeedsInput) => return Ok(Some(Halt::Waits)),
            Ok(_) if self.history.now.machine.next_index() < self.places.len() => {
                return Ok(self.arrival());
            }
            Ok(_) => 0,
            Err(Error::Exited(status)) => status,
            Err(error) => return Err(error.into()),
        };
        self.status = self.history.host.conclude(status).map_err(|cause| JsError::new(&cause))?;
        Ok(Some(Halt::Ended))
    }

    #[inline(always)]
    fn arrival(&self) -> Option<Halt> {
        let now = &self.history.now;
        if self.is_at_breakpoint() {
            return Some(Halt::Breakpoint);
        }
        let is_there = match (self.goal, now.stop) {
            (Goal::Past(index), _) => now.machine.next_index() >= index,
            (goal @ Goal::Out(_, depth), Some(stop)) => {
                goal.may_be_at(stop) && self.depth() < depth
            }
            (goal, stop) => stop.is_some_and(|stop| goal.may_be_at(stop)),
        };
        is_there.then_some(Halt::Arrived)
    }

    fn go(&mut self, mut work: u32) -> Result<Halt, JsError> {
        let (goal, may_leap) = (self.goal, !matches!(self.goal, Goal::Walk | Goal::Past(_)));
        while work > 0 {
            if may_leap && self.history.now.machine.begins_pass() {
                let lines = &self.is_breaking_line[..];
                work -= self.history.leap(
                    work,
                    #[inline(always)]
                    |stop, _| goal.may_be_at(stop) || is_on_one_of(lines, stop),
                )?;
                // A pass that reaches far into memory would take billions of commands.
                if work == 0 {
                    break;
                }
            }
            work -= 1;
            if let Some(halt) = self.step()? {
                return Ok(halt);
            }
        }
        Ok(Halt::OutOfSteps)
    }
}

#[wasm_bindgen]
impl Stepper {
    /// Each holds for its line of C, or else for the first command at or after its place.
    #[wasm_bindgen(js_name = breakAt)]
    pub fn break_at(&mut self, places: &[u32]) {
        let is_c = self.history.now.machine.program().language() == Language::C;
        self.is_breakpoint = vec![false; if is_c { 0 } else { self.places.len() }];
        self.is_breaking_line = vec![false; self.text.lines().count() + 2];
        for &wanted in places {
            let later = self.places.iter().enumerate().filter(|(_, place)| **place >= Some(wanted));
            if is_c {
                let before = self.text.encode_utf16().take(wanted as usize);
                self.is_breaking_line
                    [1 + before.filter(|&unit| unit == u16::from(b'\n')).count()] = true;
            } else if let Some((index, _)) = later.min_by_key(|(_, place)| **place) {
                self.is_breakpoint[index] = true;
            }
        }
    }

    #[wasm_bindgen(js_name = isAtBreakpoint)]
    #[inline(always)]
    pub fn is_at_breakpoint(&self) -> bool {
        let now = &self.history.now;
        self.is_breakpoint.get(now.machine.next_index()) == Some(&true)
            || now.stop.is_some_and(|stop| is_on_one_of(&self.is_breaking_line, stop))
    }

    /// Sets where `advance` stops: at the next `line`, `over` or `out` of a call, or past a `loop`
    /// or a word. To `run` or `walk` is to stop nowhere.
    pub fn aim(&mut self, goal: &str) {
        let now = &self.history.now;
        let (next, level) =
            (now.machine.next_index(), now.course.last.map_or(0, |last| last.level));
        let is_same_word = |other: &&Option<u32>| other.is_some() && **other == self.places[next];
        self.goal = match goal {
            "line" => Goal::Line,
            "over" => Goal::Over(level),
            "out" => Goal::Out(
                level,
                Some(self.depth()).filter(|&depth| depth > 0).unwrap_or(usize::MAX),
            ),
            "loop" => {
                let word = self.places[next..].iter().take_while(is_same_word).count();
                Goal::Past(now.machine.after_loop().unwrap_or(0).max(next + word.max(1)))
            }
            "run" => Goal::Run,
            _ => Goal::Walk,
        };
        if self.is_striding() {
            self.strides.push([now.time; 2]);
        }
    }

    /// Does at most so many commands or passes.
    pub fn advance(&mut self, work: u32) -> Result<Halt, JsError> {
        let (halt, is_striding) = (self.go(work), self.is_striding());
        self.history.host.served.flush();
        if let Some([_, end]) = self.strides.last_mut().filter(|_| is_striding) {
            *end = self.history.now.time;
        }
        halt
    }

    /// Goes to the start of the statement that it is in.
    pub fn settle(&mut self) -> Result<(), JsError> {
        if self.history.now.stop.is_none() {
            self.history.back_a_stop()?;
        }
        Ok(())
    }

    /// Undoes a step over or out, and otherwise a line or a command.
    pub fn back(&mut self, by_line: bool) -> Result<(), JsError> {
        let now = self.history.now.time;
        self.strides.retain(|&[start, end]| start < end && end <= now);
        match self.strides.pop_if(|&mut [_, end]| end == now) {
            Some([start, _]) => self.history.back_to(start),
            None if by_line => self.history.back_a_stop(),
            None => self.history.back_a_command(),
        }?;
        Ok(())
    }

    /// Whether it has gone back past a reply of the host.
    #[wasm_bindgen(js_name = isBehind)]
    pub fn is_behind(&self) -> bool {
        self.history.host.is_ahead_of(self.history.now.progress)
    }

    #[wasm_bindgen(js_name = changeHost)]
    pub fn change_host(&mut self, served: Served) -> Result<(), JsError> {
        let changed = self.history.change_host(served);
        self.history.host.served.flush();
        Ok(changed?)
    }

    pub fn wait(&self) -> Wait {
        self.history.host.served.wait
    }

    /// How many bytes of the output belong to the past, if not all do.
    pub fn shown(&self) -> Option<f64> {
        self.history.host.shown_by(self.history.now.progress).map(|shown| shown as f64)
    }

    pub fn status(&self) -> u8 {
        self.status
    }

    /// Within C's library, that of the last statement.
    pub fn place(&self) -> Option<u32> {
        let (now, mut units) = (&self.history.now, Units::of_source(&self.text));
        match self.inspect(|now| now.call(0)) {
            Some(call) => Some(units.at(call.offset)),
            None if now.time.passes == 0 => *self.places.get(now.machine.next_index())?,
            None => self
                .places
                .get(now.machine.next_index())?
                .or(now.course.last.map(|last| units.at(last.offset))),
        }
    }

    /// The calls in progress. Within a statement there are none to be seen.
    pub fn depth(&self) -> usize {
        self.inspect(|now| now.depth())
    }

    pub fn calls(&self, indices: &[usize]) -> Vec<Frame> {
        self.inspect(|now| {
            indices.iter().filter_map(|&index| now.call(index)).map(Frame::from).collect()
        })
    }

    /// Those of a call and the global ones, with the parts of those whose paths are `opened`.
    pub fn variables(&self, call: usize, opened: Vec<String>) -> Vec<Row> {
        self.inspect(|now| variables::rows(now, call, &opened))
    }

    pub fn heap(&self) -> Vec<Slot> {
        self.inspect(heap::slots)
    }

    pub fn word(&self) -> Option<String> {
        self.history.now.machine.next_word().map(str::to_owned)
    }

    pub fn passes(&self) -> f64 {
        self.history.now.time.passes as f64
    }

    pub fn commands(&self) -> f64 {
        self.history.now.time.commands as f64
    }

    pub fn pointer(&self) -> isize {
        self.history.now.machine.pointer()
    }

    pub fn register(&self) -> Option<u32> {
        self.history.now.machine.register()
    }

    pub fn cells(&self, numbers: &[i32]) -> Vec<u32> {
        let machine = &self.history.now.machine;
        numbers.iter().map(|&number| machine.cell(number as isize).unwrap_or(0)).collect()
    }
}
