//! The plain machine, with breakpoints.

use kaotrans::{Language, Machine, Program, RunOptions, Step};
use wasm_bindgen::prelude::*;

use crate::offsets::Units;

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
    /// OwOlang's faces jump, and share code that has no place in the source.
    NextFace,
}

#[wasm_bindgen]
pub struct Stepper {
    machine: Machine,
    /// For each command, where it stands in the editor.
    places: Vec<Option<u32>>,
    /// The first command at each place, in order of place.
    entries: Vec<(u32, usize)>,
    is_breakpoint: Vec<bool>,
    goal: Option<Goal>,
    output: Vec<u8>,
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
        let machine = Machine::new(program, &RunOptions::default())?;
        Ok(Self {
            machine,
            places,
            entries,
            is_breakpoint: Vec::new(),
            goal: None,
            output: Vec::new(),
        })
    }
}

#[wasm_bindgen]
impl Stepper {
    /// Each breakpoint holds for the first command at or after its place.
    #[wasm_bindgen(js_name = breakAt)]
    pub fn break_at(&mut self, places: &[u32]) {
        self.is_breakpoint = vec![false; self.places.len()];
        for wanted in places {
            if let Some(&(_, index)) =
                self.entries.get(self.entries.partition_point(|(place, _)| place < wanted))
            {
                self.is_breakpoint[index] = true;
            }
        }
    }

    #[wasm_bindgen(js_name = isAtBreakpoint)]
    pub fn is_at_breakpoint(&self) -> bool {
        self.is_breakpoint.get(self.machine.next_index()) == Some(&true)
    }

    /// Sets where `advance` stops: after the next loop, word or face, or else nowhere.
    pub fn aim(&mut self, over: bool) {
        let (next, place) = (self.machine.next_index(), self.place());
        let same_word = || {
            self.places[next..]
                .iter()
                .take_while(|other| place.is_some() && **other == place)
                .count()
        };
        self.goal = over.then(|| match self.machine.program().language() {
            Language::OwoLang => Goal::NextFace,
            _ => Goal::Past(self.machine.after_loop().unwrap_or(0).max(next + same_word().max(1))),
        });
    }

    fn has_arrived(&self, next: usize) -> bool {
        self.goal.is_some_and(|goal| match goal {
            Goal::Past(index) => next >= index,
            Goal::NextFace => {
                self.places[next].is_some() && self.places[next] != self.places[next - 1]
            }
        })
    }

    pub fn advance(&mut self, steps: u32) -> Result<Halt, JsError> {
        for _ in 0..steps {
            match self.machine.step()? {
                Step::Wrote(byte) => self.output.push(byte),
                Step::NeedsInput => return Ok(Halt::NeedsInput),
                _ => {}
            }
            let next = self.machine.next_index();
            if next >= self.places.len() {
                break;
            } else if self.has_arrived(next) {
                return Ok(Halt::Arrived);
            } else if self.is_at_breakpoint() {
                return Ok(Halt::Breakpoint);
            }
        }
        Ok(if self.machine.next_word().is_none() { Halt::Ended } else { Halt::OutOfSteps })
    }

    /// With no bytes, ends the input.
    pub fn give(&mut self, bytes: Option<Vec<u8>>) {
        match bytes {
            Some(bytes) => self.machine.give_input(&bytes),
            None => self.machine.end_input(),
        }
    }

    #[wasm_bindgen(js_name = takeOutput)]
    pub fn take_output(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.output)
    }

    pub fn place(&self) -> Option<u32> {
        *self.places.get(self.machine.next_index())?
    }

    pub fn word(&self) -> Option<String> {
        self.machine.next_word().map(str::to_owned)
    }

    pub fn steps(&self) -> f64 {
        self.machine.stats().steps as f64
    }

    pub fn pointer(&self) -> isize {
        self.machine.pointer()
    }

    pub fn register(&self) -> Option<u32> {
        self.machine.register()
    }

    pub fn cells(&self, first: isize, count: isize) -> Vec<u32> {
        (first..first + count).map(|number| self.machine.cell(number).unwrap_or(0)).collect()
    }
}
