//! The walk over the steps, for any processor.

use std::ops::Range;

use dynasmrt::{DynamicLabel, DynasmError};

use super::encoder::{Place, Reg, Setting, WordEncoder};
use super::frame;
use super::registers::Registers;
use super::tables::Tables;
use crate::engine::beacon::Beacon;
use crate::engine::handover::Handover;
use crate::ir::steps::{Access, Condition, Fused, Late, Operand, Step, Stretch, Test};
use crate::ir::words::{Content, FixedArena, Reach, WordCode};
use crate::optimize::words::flow;
use crate::optimize::words::steps::{self, Wishes};
use crate::tape::computer::{Operation, Word};

/// A longer text is left to the interpreter, which copies it at once.
const LONGEST_PRINTED: usize = 64;

pub(super) struct Compiled {
    /// The tables, and then the function.
    pub bytes: Vec<u8>,
    pub start: usize,
    /// By case, the offset of its entry.
    pub entries: Vec<Option<u32>>,
    pub frame_bytes: usize,
    pub departures: Departures,
}

/// What is left to do when the code has returned. That is a table, since it would be long as code.
#[derive(Default)]
pub(super) struct Departures {
    /// The words that are in registers.
    pub held: Vec<(Word, Reg)>,
    /// By the number that the code returns, with the indices of its `writes`.
    pub handovers: Vec<(Handover, Range<usize>)>,
    pub writes: Vec<(Word, Place)>,
}

struct Compiler<'a, E> {
    encoder: E,
    registers: Registers<E>,
    code: &'a WordCode,
    beacon: Option<&'a Beacon>,
    /// These three are by case.
    ways_back: Vec<Option<u32>>,
    labels: Vec<Option<DynamicLabel>>,
    entries: Vec<Option<u32>>,
    departures: Departures,
    /// Each leads to the departure of that number.
    detours: Vec<(DynamicLabel, u32)>,
    /// The jump that the last stretch ends in. It is dropped if it leads to the next.
    pending_jump: Option<u32>,
    uncounted_passes: u32,
}

pub(super) fn compile<E: WordEncoder>(
    code: &WordCode,
    reach: Reach,
    arena: Option<FixedArena>,
    entries: &[bool],
    beacon: Option<&Beacon>,
) -> Result<Compiled, DynasmError> {
    let busiest = flow::busiest_words(code, 0..code.cases.len(), &flow::depths(code));
    let registers = Registers::new(code.words, [Word::A].into_iter().chain(busiest));
    let (ways_back, is_called) = flow::calls(code);
    let tables = Tables::for_entries(entries);
    let mut compiler = Compiler {
        encoder: E::new(Setting { reach, tables }, &registers.held),
        departures: Departures { held: registers.held.clone(), ..Departures::default() },
        registers,
        code,
        beacon,
        ways_back,
        labels: vec![None; code.cases.len()],
        entries: vec![None; code.cases.len()],
        detours: Vec::new(),
        pending_jump: None,
        uncounted_passes: 0,
    };
    let passes = beacon.is_some() || !code.is_whole;
    let wishes = Wishes {
        reach,
        arena,
        entries,
        repeats_tests: true,
        longest_printed: LONGEST_PRINTED,
        passes,
    };
    steps::write(code, &wishes, |stretch| compiler.stretch(stretch));
    compiler.finish(tables, &is_called)
}

/// Whether a code is loaded from an array, as for a `switch`.
fn is_from_table(stretch: &Stretch, code: Operand) -> bool {
    let Some(Step::Load(access)) = stretch.origin(code) else { return false };
    matches!(stretch.origin(access.base), Some(Step::Fused(Fused::Indexed(_), _)))
}

impl<E: WordEncoder> Compiler<'_, E> {
    fn label(&mut self, case: u32) -> DynamicLabel {
        *self.labels[case as usize].get_or_insert_with(|| self.encoder.label())
    }

    fn operand(&mut self, operand: Operand) -> Place {
        self.registers.operand(&mut self.encoder, operand)
    }

    fn result(&mut self, first_operand: Option<Place>) -> Reg {
        self.registers.result(&mut self.encoder, first_operand)
    }

    fn condition(&mut self, condition: Condition) -> Condition<Place> {
        condition.map(|operand| self.operand(operand))
    }

    fn access(&mut self, Access { width, base, displacement }: Access) -> Access<Place> {
        Access { width, base: self.operand(base), displacement }
    }

    /// Its writes are those from the one given on.
    fn departure(&mut self, handover: Handover, first_write: usize) -> u32 {
        let Departures { handovers, writes, .. } = &mut self.departures;
        handovers.push((handover, first_write..writes.len()));
        handovers.len() as u32 - 1
    }

    /// No value may move between this and the jump that takes the exit.
    fn departure_by(&mut self, stretch: &Stretch, exit: usize) -> u32 {
        let first_write = self.departures.writes.len();
        for write in stretch.writes_of(exit) {
            let (operand, is_high) = match write.from {
                Late::Whole(operand) => (operand, false),
                Late::Half(half) => (Operand::Value(half.of), half.is_high),
            };
            let half = 4 * i32::from(is_high);
            let from = match self.registers.place(operand) {
                Place::Reg(reg) => Place::Stored(frame::of_register(reg) + half),
                Place::Stored(offset) => Place::Stored(offset + half),
                constant => constant,
            };
            self.departures.writes.push((write.to, from));
        }
        let exit = &stretch.exits[exit];
        let handover = if exit.has_moved { Handover::BeforeOperation } else { Handover::Before };
        self.departure(handover(exit.case), first_write)
    }

    fn detour(&mut self, departure: u32) -> DynamicLabel {
        let label = self.encoder.label();
        self.detours.push((label, departure));
        label
    }

    fn giving_up(&mut self, stretch: &Stretch, exit: usize) -> DynamicLabel {
        let departure = self.departure_by(stretch, exit);
        self.detour(departure)
    }

    fn count_passes(&mut self) {
        if self.uncounted_passes > 0 {
            self.encoder.count_passes(std::mem::take(&mut self.uncounted_passes));
        }
    }

    fn settle_jump(&mut self, next: Option<u32>) {
        if let Some(target) = self.pending_jump.take().filter(|&target| Some(target) != next) {
            let label = self.label(target);
            self.encoder.jump(label);
        }
    }

    fn stretch(&mut self, stretch: &Stretch) {
        let case = stretch.first_case;
        self.settle_jump(Some(case));
        let label = self.label(case);
        self.encoder.bind(label);
        self.offer_sweep(case);
        self.entries[case as usize] = Some(self.encoder.offset());
        self.registers.begin(stretch);
        for (index, &step) in stretch.steps.iter().enumerate() {
            self.registers.go_to(index);
            self.step(step, stretch);
        }
    }

    /// Leaves a long sweep to the interpreter. That, and the loop itself, come back behind the test.
    fn offer_sweep(&mut self, case: u32) {
        let Some(sweep) = self.code.cases[case as usize].as_ref().and_then(|it| it.sweep.as_ref())
        else {
            return;
        };
        let estimate = sweep.estimate.map(|content| match content {
            Content::Const(value) => Place::Const(value),
            Content::Word(word) => self.registers.home(word),
        });
        // Between stretches, this one has nothing.
        let distance = E::POOL[0];
        self.encoder.compute(Operation::Subtract, distance, estimate);
        let departure = self.departure(Handover::Before(case), self.departures.writes.len());
        let is_long = self.detour(departure);
        let operands = [Place::Reg(distance), Place::Const(sweep.shortest_distance())];
        self.encoder.branch(Condition { test: Test::LessSigned, operands, when: false }, is_long);
        let within = self.encoder.label();
        self.encoder.bind(within);
        self.labels[case as usize] = Some(within);
    }

    fn step(&mut self, step: Step, stretch: &Stretch) {
        match step {
            Step::Dropped => {}
            Step::Pass(case) => {
                self.uncounted_passes += u32::from(!self.code.is_whole);
                for light in self.beacon.iter().flat_map(|beacon| beacon.lights_of(case)) {
                    self.encoder.tell_place(light.as_ptr().expose_provenance() as u64, case);
                }
            }
            Step::Read(word) => self.registers.read(word),
            Step::Write(word, from) => self.registers.write(&mut self.encoder, word, from),
            Step::Compute(operation, operands) => {
                let operands = operands.map(|operand| self.operand(operand));
                let to = self.result(Some(operands[0]));
                self.encoder.compute(operation, to, operands);
            }
            Step::Fused(fused, operands) => {
                let operands = operands.map(|operand| self.operand(operand));
                let to = self.result(Some(operands[0]));
                self.encoder.fused(fused, to, operands);
            }
            Step::Wide(operation, operands) => {
                let operands = operands.map(|operand| self.operand(operand));
                let to = self.result(None);
                self.encoder.wide(operation, to, operands);
            }
            Step::Second => {
                let to = self.result(None);
                self.encoder.assign(Place::Reg(to), Place::Reg(E::SCRATCH));
            }
            Step::Check { base, displacements, exit } => {
                let base = self.operand(base);
                let failed = self.giving_up(stretch, exit);
                self.encoder.check_addresses(base, displacements, failed);
            }
            Step::CheckArena { offset, end, size, exit } => {
                let [offset, size] = [offset, size].map(|operand| self.operand(operand));
                let failed = self.giving_up(stretch, exit);
                self.encoder.check_arena(offset, end, size, failed);
            }
            Step::Load(access) => {
                let access = self.access(access);
                let to = self.result(None);
                self.encoder.load(to, access);
            }
            Step::Store(access, from) => {
                let (access, from) = (self.access(access), self.operand(from));
                self.encoder.store(access, from);
            }
            Step::Join { low, high } => {
                let (low, high) = (self.operand(low), high.map(|high| self.operand(high)));
                let to = self.registers.separate_result(&mut self.encoder, true, &[]);
                self.encoder.join(to, low, high);
            }
            Step::Float(operation, [a, b]) => {
                let a = self.registers.fetch(&mut self.encoder, a, true, &[]);
                let b = self.registers.fetch(&mut self.encoder, b, true, &[a]);
                let to = self.registers.separate_result(&mut self.encoder, true, &[a, b]);
                self.encoder.float(operation, to, [a, b]);
            }
            Step::Split(half) => {
                let from = self.registers.fetch(&mut self.encoder, half.of, true, &[]);
                let to = self.result(None);
                self.encoder.split(to, from, half.is_high);
            }
            Step::Put { byte: Operand::Const(byte), exit } => {
                let failed = self.giving_up(stretch, exit);
                self.encoder.print(&[byte as u8], failed);
            }
            Step::Put { byte: Operand::Value(byte), exit } => {
                let byte = self.registers.fetch(&mut self.encoder, byte, false, &[]);
                let failed = self.giving_up(stretch, exit);
                self.encoder.put(byte, failed);
            }
            Step::Get { exit } => {
                let to = self.registers.separate_result(&mut self.encoder, false, &[]);
                let failed = self.giving_up(stretch, exit);
                self.encoder.get(to, failed);
            }
            Step::Print { case, exit } => {
                let failed = self.giving_up(stretch, exit);
                let case = self.code.cases[case as usize].as_ref().expect("it has steps");
                self.encoder.print(&case.text, failed);
            }
            Step::Guard { condition, exit } => {
                let condition = self.condition(condition);
                let failed = self.giving_up(stretch, exit);
                self.encoder.branch(condition, failed);
            }
            Step::Branch { condition, target, .. } => {
                self.count_passes();
                let (condition, label) = (self.condition(condition), self.label(target));
                self.encoder.branch(condition, label);
            }
            Step::Jump { .. } | Step::JumpByCode(_) => {
                self.count_passes();
                self.jump(step, stretch);
            }
            Step::Leave { exit } => {
                self.count_passes();
                let departure = self.departure_by(stretch, exit);
                self.encoder.leave(departure);
            }
        }
    }

    fn jump(&mut self, jump: Step, stretch: &Stretch) {
        let way_back = self.ways_back[stretch.last_case as usize];
        let expected = way_back.map(|case| self.code.numbering.code(case as usize));
        self.pending_jump = way_back;
        match (jump, expected) {
            (Step::Jump { target, .. }, None) => self.pending_jump = Some(target),
            (Step::Jump { target, .. }, Some(expected)) => {
                let callee = self.label(target);
                self.encoder.call(callee, expected);
            }
            (Step::JumpByCode(code), _) => {
                let place = self.registers.place(code);
                match expected {
                    Some(expected) => self.encoder.call_by_code(place, expected),
                    None if is_from_table(stretch, code) => self.encoder.jump_by_code(place),
                    None => self.encoder.return_by_code(place),
                }
            }
            _ => unreachable!("{jump:?} is no jump"),
        }
    }

    fn finish(mut self, tables: Tables, is_called: &[bool]) -> Result<Compiled, DynasmError> {
        self.settle_jump(None);
        for (label, departure) in self.detours {
            self.encoder.bind(label);
            self.encoder.leave(departure);
        }
        let lost = self.encoder.lost_offset();
        let numbers = tables.numbers(self.code, &self.ways_back, is_called, &self.entries, lost);
        let mut bytes = self.encoder.finish()?;
        bytes[..4 * numbers.len()].copy_from_slice(bytemuck::cast_slice(&numbers));
        Ok(Compiled {
            bytes,
            start: tables.bytes(),
            entries: self.entries,
            frame_bytes: self.registers.frame_bytes(),
            departures: self.departures,
        })
    }
}
