//! The plain machine, with breakpoints, and with steps by the source's lines.

use kaotrans::{Error, Language, Program, Step};
use wasm_bindgen::prelude::*;

use crate::history::History;
use crate::offsets::Units;
use crate::variables::{Frame, Row, rows};

/// Why the machine stands still.
#[wasm_bindgen]
#[derive(Clone, Copy)]
pub enum Halt {
    OutOfSteps,
    Arrived,
    Breakpoint,
    NeedsInput,
    Ended,
}

#[derive(Clone, Copy)]
enum Goal {
    /// The command with this index, or any after it.
    Past(usize),
    /// A new line or face, with at most so many calls in progress.
    Line(usize),
}

/// Where a statement begins.
#[derive(Clone, Copy)]
struct Statement {
    line: usize,
    offset: usize,
    depth: usize,
}

#[wasm_bindgen]
pub struct Stepper {
    history: History,
    text: String,
    /// For each command, where it stands in the editor.
    places: Vec<Option<u32>>,
    /// The first command at each place, in order of place.
    entries: Vec<(u32, usize)>,
    is_breakpoint: Vec<bool>,
    breaking_lines: Vec<usize>,
    statement: Option<Statement>,
    goal: Option<Goal>,
    status: u8,
    has_exited: bool,
}

impl Stepper {
    pub fn new(program: Program, text: &str) -> Result<Self, JsError> {
        let mut units = Units::of_source(text);
        let places: Vec<_> =
            program.offsets().map(|offset| offset.map(|offset| units.at(offset))).collect();
        let mut entries: Vec<_> = places
            .iter()
            .enumerate()
            .filter_map(|(index, place)| Some(((*place)?, index)))
            .collect();
        entries.sort_unstable();
        entries.dedup_by_key(|(place, _)| *place);
        let (is_breakpoint, breaking_lines, statement, goal, status, has_exited) =
            Default::default();
        Ok(Self {
            history: History::new(program)?,
            text: text.to_owned(),
            places,
            entries,
            is_breakpoint,
            breaking_lines,
            statement,
            goal,
            status,
            has_exited,
        })
    }

    fn is_c(&self) -> bool {
        self.history.machine().program().language() == Language::C
    }

    fn current_statement(&self) -> Option<Statement> {
        let calls = self.history.machine().calls();
        calls.first().map(|call| Statement {
            line: call.line,
            offset: call.offset,
            depth: calls.len(),
        })
    }

    /// The statement that begins here, unless it only goes on with the same line of C.
    fn new_line(&mut self) -> Option<Statement> {
        let now = self.history.machine().is_at_statement().then(|| self.current_statement())??;
        let goes_on = |last: Statement| {
            (last.line, last.depth) == (now.line, now.depth) && last.offset < now.offset
        };
        if self.statement.replace(now).is_some_and(goes_on) && self.is_c() {
            return None;
        }
        self.history.note_line();
        Some(now)
    }
}

#[wasm_bindgen]
impl Stepper {
    /// Each holds for its line of C, or else for the first command at or after its place.
    #[wasm_bindgen(js_name = breakAt)]
    pub fn break_at(&mut self, places: &[u32]) {
        self.is_breakpoint = vec![false; self.places.len()];
        self.breaking_lines.clear();
        for &wanted in places {
            if self.is_c() {
                let before = self.text.encode_utf16().take(wanted as usize);
                self.breaking_lines
                    .push(1 + before.filter(|&unit| unit == u16::from(b'\n')).count());
            } else if let Some(&(_, index)) =
                self.entries.get(self.entries.partition_point(|&(place, _)| place < wanted))
            {
                self.is_breakpoint[index] = true;
            }
        }
    }

    #[wasm_bindgen(js_name = isAtBreakpoint)]
    pub fn is_at_breakpoint(&self) -> bool {
        self.is_breakpoint.get(self.history.machine().next_index()) == Some(&true)
    }

    /// Sets where `advance` stops: at the next `line`, `over` or `out` of a call, past a `loop` or a
    /// word, or else nowhere.
    pub fn aim(&mut self, goal: &str) {
        let (machine, depth) = (
            self.history.machine(),
            self.statement.map_or(usize::MAX, |statement| statement.depth),
        );
        let (next, place) = (machine.next_index(), self.place());
        let same_word = || {
            self.places[next..]
                .iter()
                .take_while(|other| place.is_some() && **other == place)
                .count()
        };
        self.goal = match goal {
            "line" => Some(Goal::Line(usize::MAX)),
            "over" => Some(Goal::Line(depth)),
            "out" => Some(Goal::Line(depth - 1)),
            "loop" => {
                Some(Goal::Past(machine.after_loop().unwrap_or(0).max(next + same_word().max(1))))
            }
            _ => None,
        };
    }

    pub fn advance(&mut self, steps: u32) -> Result<Halt, JsError> {
        for _ in 0..steps {
            match self.history.step() {
                Ok(Step::NeedsInput) => return Ok(Halt::NeedsInput),
                Ok(_) => {}
                Err(Error::Exited(status)) => (self.status, self.has_exited) = (status, true),
                Err(error) => return Err(error.into()),
            }
            let (line, next) = (self.new_line(), self.history.machine().next_index());
            if self.has_exited || next >= self.places.len() {
                return Ok(Halt::Ended);
            } else if match self.goal {
                Some(Goal::Past(index)) => next >= index,
                Some(Goal::Line(depth)) => line.is_some_and(|line| line.depth <= depth),
                None => false,
            } {
                return Ok(Halt::Arrived);
            } else if self.is_at_breakpoint()
                || line.is_some_and(|line| self.breaking_lines.contains(&line.line))
            {
                return Ok(Halt::Breakpoint);
            }
        }
        Ok(Halt::OutOfSteps)
    }

    /// By a line, or by a command. Returns whether output has been taken back.
    pub fn back(&mut self, by_line: bool) -> Result<bool, JsError> {
        let has_unwritten = self.history.back(by_line)?;
        (self.statement, self.status, self.has_exited) =
            (self.current_statement().or(self.statement), 0, false);
        Ok(has_unwritten)
    }

    /// With no bytes, ends the input.
    pub fn give(&mut self, bytes: Option<Vec<u8>>) {
        self.history.give(bytes);
    }

    /// What is new, or after a step back all that is kept.
    #[wasm_bindgen(js_name = takeOutput)]
    pub fn take_output(&mut self) -> Vec<u8> {
        self.history.take_output()
    }

    pub fn status(&self) -> u8 {
        self.status
    }

    pub fn place(&self) -> Option<u32> {
        match self.current_statement() {
            Some(statement) => Some(Units::of_source(&self.text).at(statement.offset)),
            None => *self.places.get(self.history.machine().next_index())?,
        }
    }

    pub fn calls(&self) -> Vec<Frame> {
        self.history
            .machine()
            .calls()
            .into_iter()
            .map(|call| Frame { name: call.function, line: call.line })
            .collect()
    }

    /// Those of a call, or else the global ones.
    pub fn variables(&self, call: Option<usize>) -> Vec<Row> {
        let machine = self.history.machine();
        rows(call.map_or_else(|| machine.globals(), |call| machine.variables(call)))
    }

    pub fn word(&self) -> Option<String> {
        self.history.machine().next_word().map(str::to_owned)
    }

    pub fn steps(&self) -> f64 {
        self.history.machine().stats().steps as f64
    }

    pub fn pointer(&self) -> isize {
        self.history.machine().pointer()
    }

    pub fn register(&self) -> Option<u32> {
        self.history.machine().register()
    }

    pub fn cells(&self, numbers: &[i32]) -> Vec<u32> {
        numbers
            .iter()
            .map(|&number| self.history.machine().cell(number as isize).unwrap_or(0))
            .collect()
    }
}
