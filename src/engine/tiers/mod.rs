//! Starting at once, and optimizing only what proves hot.
//!
//! The first tier runs [`folded`] steps, and counts those that each loop takes. Once a loop has
//! taken about as long as optimizing it would, that is done, for the [`region`] of it that has run.
//! The code leaves by a stop where it comes to anything else. The first tier then goes on, and if
//! that happens often, the loop is optimized again. So the time for optimizing never far exceeds
//! the time that it saves.

mod folded;
mod region;
pub(super) mod trial;

use std::ops::Range;

use super::io::Io;
use super::routine::{Kind, Routine};
use super::tape::{Cell, Tape};
use crate::ast::Program;
use crate::base::error::{Error, Result};
use crate::base::limits::TapeLimit;
use crate::ir::Margin;
use crate::optimize::optimize_part;
use crate::tape::constants;
use folded::{Action, Folded, Step};

/// What optimizing a loop costs, in steps of the first tier.
#[derive(Clone, Copy)]
pub(super) struct Costs {
    pub a_loop: u64,
    pub a_step: u64,
}

pub(super) const COSTS: Costs = Costs { a_loop: 20_000, a_step: 200 };

/// A program of up to so many commands gets a [`trial`], of so many steps and so many more for
/// each command. That is about a third of the time for optimizing it.
pub(super) const LARGEST_TRIED: usize = 16_000;
const TRIAL_STEPS: u64 = 10_000;
const TRIAL_STEPS_A_COMMAND: u64 = 50;

/// About what entering and leaving optimized code costs, in the same steps.
const STEPS_AN_ENTRY: u64 = 8;

/// After so many steps a run counts as long, even if no one loop is hot.
const LONG_RUN: u64 = 500_000;

#[derive(Clone, Copy, Default, bytemuck::Zeroable)]
struct Profile {
    /// The steps within the loop since it was last optimized, and the clock when they were counted.
    heat: u64,
    counted_at: u64,
    /// The heat, beyond what any loop costs, at which to look at it again.
    patience: u64,
    has_run: bool,
    /// One more than the index of its routine, or 0.
    routine: u32,
}

struct State {
    next: usize,
    /// Before the next step's move.
    pointer: usize,
    register: Option<u8>,
    clock: u64,
    /// When optimized code last left from within its loops, whose own counts are then stale.
    counts_from: u64,
    alarm_at: u64,
}

enum Pause {
    /// The next step needs more than the tape as it is.
    Step,
    /// A pass of this loop begins, and it or the run may be hot.
    Loop(usize),
}

/// Does all passes of a loop at once, unless the tape would have to grow.
#[inline(always)]
fn spread<T: Cell>(cells: &mut [T], body: &[Step], pointer: usize, passes: u32) -> bool {
    let additions = || {
        body.iter().scan(pointer, |at, step| {
            *at = at.wrapping_add_signed(step.cells as isize);
            Some((*at, if let Action::Add(amount) = step.action { amount } else { 0 }))
        })
    };
    let fits = additions().all(|(at, _)| at < cells.len());
    if fits {
        for (at, amount) in additions() {
            cells[at] =
                T::wrap(passes.wrapping_mul(amount.cast_unsigned()).wrapping_add(cells[at].into()));
        }
    }
    fits
}

/// All that a running program has.
pub(super) struct Store<T> {
    pub tape: Tape<T>,
    /// An index of the tape.
    pub pointer: usize,
    pub register: Option<u8>,
}

impl<T: Cell> Store<T> {
    pub(super) fn new(limit: TapeLimit) -> Result<Self> {
        let tape = Tape::new(Margin::default(), limit.cells - 1, limit.stated)?;
        Ok(Self { pointer: tape.zero, tape, register: None })
    }
}

/// How a program is to be run.
#[derive(Clone, Copy)]
pub(super) struct Tiers<'a> {
    pub program: &'a Program,
    pub limit: TapeLimit,
    /// Without these it is a trial, which ends in [`Error::StepLimit`] if it is too short.
    pub costs: Option<Costs>,
    pub kind: Kind,
}

struct Runner<'a, T> {
    tiers: Tiers<'a>,
    folded: &'a Folded,
    tape: &'a mut Tape<T>,
    profiles: Vec<Profile>,
    /// Each with the step to go on at after each of its stops.
    routines: Vec<(Routine, Vec<usize>)>,
}

impl Tiers<'_> {
    pub(super) fn run<T: Cell>(self, io: &mut Io<'_>) -> Result<()> {
        let (mut store, whole) = (Store::<T>::new(self.limit)?, 0..self.program.commands.len());
        let stop = self.go_on(&mut store, whole, None, io)?;
        let outcome =
            |stop: usize| self.program.stops[stop].outcome(store.tape.cells[store.pointer].into());
        stop.map_or(Ok(()), outcome)
    }

    /// Runs a stretch of whole loops from its start, or from the test of its loop with this number.
    /// Returns the stop that it has reached, if it has not come to its end.
    pub(super) fn go_on<T: Cell>(
        self,
        store: &mut Store<T>,
        stretch: Range<usize>,
        from_loop: Option<usize>,
        io: &mut Io<'_>,
    ) -> Result<Option<usize>> {
        let folded = &Folded::new(self.program, stretch)?;
        let profiles = bytemuck::allocation::try_zeroed_vec(folded.loops.len())
            .map_err(|()| Error::OutOfMemory)?;
        let next = from_loop.map_or(0, |number| folded.loops[number].start as usize);
        // At a loop's test, the step's move has been made already.
        let moved = from_loop.map_or(0, |_| folded.steps[next].cells as isize);
        let trial_steps = TRIAL_STEPS + TRIAL_STEPS_A_COMMAND * self.program.commands.len() as u64;
        let mut state = State {
            next,
            pointer: store.pointer.wrapping_add_signed(-moved),
            register: store.register,
            clock: 0,
            counts_from: 0,
            alarm_at: self.costs.map_or(trial_steps, |_| LONG_RUN),
        };
        let tape = &mut store.tape;
        let stop = Runner { tiers: self, folded, tape, profiles, routines: Vec::new() }
            .run(&mut state, io);
        (store.pointer, store.register) = (state.pointer, state.register);
        stop
    }
}

impl<T: Cell> Runner<'_, T> {
    fn run(&mut self, state: &mut State, io: &mut Io<'_>) -> Result<Option<usize>> {
        loop {
            let number = match self.interpret(state) {
                Pause::Loop(number) => number,
                Pause::Step => {
                    let Step { cells, action } = self.folded.steps[state.next];
                    let pointer = state.pointer.wrapping_add_signed(cells as isize);
                    if !self.tape.allowed().contains(&pointer) {
                        state.pointer =
                            self.tape.admit(pointer)?.wrapping_add_signed(-cells as isize);
                        continue;
                    }
                    (state.pointer, state.next) = (pointer, state.next + 1);
                    let cell = &mut self.tape.cells[pointer];
                    match action {
                        Action::Write => io.write(&[(*cell).into() as u8])?,
                        Action::Read => *cell = T::wrap(io.read((*cell).into())?),
                        Action::Stop(stop) => return Ok(Some(stop as usize)),
                        _ => return Ok(None),
                    }
                    continue;
                }
            };
            if state.clock >= state.alarm_at {
                self.tiers.costs.ok_or(Error::StepLimit(state.alarm_at))?;
                io.expect_long_run();
                state.alarm_at = u64::MAX;
            }
            if let Some(costs) = self.tiers.costs.filter(|costs| {
                self.profiles[number].heat >= costs.a_loop + self.profiles[number].patience
            }) {
                io.expect_long_run();
                state.pointer = self.consider(number, costs, state.pointer)?;
            }
            if let Some((routine, resumes)) = self.profiles[number]
                .routine
                .checked_sub(1)
                .filter(|_| state.register.is_none())
                .map(|index| &mut self.routines[index as usize])
            {
                let (stop, at) =
                    routine.run(self.tape, state.pointer, io)?.expect("a region ends in a stop");
                (state.next, state.clock) = (resumes[stop], state.clock + STEPS_AN_ENTRY);
                // The step's move has been made already.
                state.pointer =
                    at.wrapping_add_signed(-self.folded.steps[state.next].cells as isize);
                if stop + 1 < resumes.len() {
                    state.counts_from = state.clock;
                }
            }
        }
    }

    /// Runs the steps that need nothing but the tape as it is.
    #[inline(never)]
    fn interpret(&mut self, state: &mut State) -> Pause {
        let (steps, loops, allowed) =
            (&self.folded.steps[..], &self.folded.loops[..], self.tape.allowed());
        let (cells, least_heat) = (
            &mut self.tape.cells[allowed.clone()],
            self.tiers.costs.map_or(u64::MAX, |costs| costs.a_loop),
        );
        let (mut next, mut pointer, mut clock) =
            (state.next, state.pointer.wrapping_sub(*allowed.start()), state.clock);
        let pause = loop {
            let step = steps[next];
            let at = pointer.wrapping_add_signed(step.cells as isize);
            let Some(cell) = cells.get_mut(at) else { break Pause::Step };
            let value: u32 = (*cell).into();
            let number = match step.action {
                Action::Add(amount) => {
                    *cell = T::wrap(value.wrapping_add_signed(amount));
                    (pointer, next, clock) = (at, next + 1, clock + 1);
                    continue;
                }
                Action::Bits(command) => {
                    let (value, register) = constants::apply(command, value as u8, state.register);
                    (*cell, state.register) = (T::wrap(value.into()), register);
                    (pointer, next, clock) = (at, next + 1, clock + 1);
                    continue;
                }
                Action::Close(_) if value == 0 => {
                    (pointer, next, clock) = (at, next + 1, clock + 1);
                    continue;
                }
                Action::Open(number) | Action::Spread(number) | Action::Close(number) => {
                    number as usize
                }
                Action::Write | Action::Read | Action::Stop(_) | Action::End => break Pause::Step,
            };
            let (open, close) = (loops[number].start as usize, loops[number].end as usize);
            (pointer, clock) = (at, clock + 1);
            if value == 0
                || (matches!(step.action, Action::Spread(_))
                    && spread(cells, &steps[open + 1..close], at, value))
            {
                (next, clock) =
                    (close + 1, clock + if value == 0 { 0 } else { (close - open) as u64 });
                continue;
            }
            let profile = &mut self.profiles[number];
            profile.heat +=
                if next == close { clock - profile.counted_at.max(state.counts_from) } else { 0 };
            (profile.counted_at, profile.has_run, next) = (clock, true, open + 1);
            if profile.routine != 0
                || profile.heat.saturating_sub(profile.patience) >= least_heat
                || clock >= state.alarm_at
            {
                break Pause::Loop(number);
            }
        };
        (state.next, state.pointer, state.clock) =
            (next, pointer.wrapping_add(*allowed.start()), clock);
        pause
    }

    /// Optimizes a loop if it has paid for that. Returns the pointer's new index.
    #[cold]
    fn consider(&mut self, number: usize, costs: Costs, pointer: usize) -> Result<usize> {
        let steps = || region::steps(self.folded, number, |inner| self.profiles[inner].has_run);
        let cost = costs.a_step * steps().count() as u64;
        if self.profiles[number].heat < costs.a_loop + cost {
            self.profiles[number].patience = cost;
            return Ok(pointer);
        }
        let (part, resumes) = region::program(self.tiers.program, self.folded, steps());
        let can_hand_back = region::leaves_register_empty(&part);
        let code = can_hand_back.then(|| optimize_part(&part, self.tiers.limit));
        let profile = &mut self.profiles[number];
        // Without the memory to optimize it, the loop goes on as it is.
        let Some(Ok(code)) = code else {
            profile.patience = u64::MAX / 2;
            return Ok(pointer);
        };
        let routine = (Routine::new(&code, self.tiers.kind, false)?, resumes);
        match profile.routine.checked_sub(1) {
            Some(index) => self.routines[index as usize] = routine,
            None => {
                self.routines.push(routine);
                profile.routine = self.routines.len() as u32;
            }
        }
        (profile.heat, profile.patience) = (0, cost);
        self.tape.prepare_for(&code, pointer)
    }
}
