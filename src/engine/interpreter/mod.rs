//! The portable engine for optimized code.
//!
//! It trusts the same margin as the JIT. A debug build checks each access all the same, so a fault
//! in the placing of checks shows there as a failed test, and not as a stray write.
#![allow(unsafe_code)]

mod steps;

use std::ops::Range;
use std::sync::atomic::Ordering;

use super::instructions::{Selection, Value};
use super::io::Io;
use super::tape::{Cell, Exit, Tape};
use crate::base::error::Result;
use crate::ir::{Code, Scan, Table, Window};
use steps::{Linear, Slot, Step, Steps, Turn};

pub(super) struct Interpreted {
    steps: Steps,
    variables: Vec<u32>,
    tables: Vec<Table>,
    margin: u64,
}

/// The pointer, which code that came through `optimize::bounds` keeps on a tape with its margin.
struct Head<T> {
    at: *mut T,
    allowed: Range<*mut T>,
    whole: Range<*mut T>,
}

impl<T: Cell> Head<T> {
    fn new(tape: &mut Tape<T>, pointer: usize) -> Self {
        let (allowed, whole) = (tape.allowed(), tape.cells.as_mut_ptr_range());
        let at = |index: usize| whole.start.wrapping_add(index);
        Self { at: at(pointer), allowed: at(*allowed.start())..at(allowed.end() + 1), whole }
    }

    fn index(&self) -> usize {
        (self.at.addr().wrapping_sub(self.whole.start.addr()).cast_signed()
            / size_of::<T>() as isize)
            .cast_unsigned()
    }

    #[inline(always)]
    fn cell(&self, offset: i32) -> *mut T {
        let cell = self.at.wrapping_offset(offset as isize);
        debug_assert!(self.whole.contains(&cell), "an access is beyond the margin");
        cell
    }

    #[inline(always)]
    fn get(&self, offset: i32) -> u32 {
        // SAFETY: see the type.
        unsafe { self.cell(offset).read() }.into()
    }

    #[inline(always)]
    fn set(&self, offset: i32, value: u32) {
        // SAFETY: see the type.
        unsafe { self.cell(offset).write(T::wrap(value)) }
    }

    #[inline(always)]
    fn advance(&mut self, cells: i32) {
        self.at = self.at.wrapping_offset(cells as isize);
    }

    #[inline(always)]
    fn check(&mut self, tape: &mut Tape<T>) -> Result<()> {
        if !self.allowed.contains(&self.at) {
            let pointer = tape.admit(self.index())?;
            *self = Self::new(tape, pointer);
        }
        Ok(())
    }

    #[inline(always)]
    fn apply(
        &self,
        Linear { to, from, factor, constant }: Linear,
        keeps_old: bool,
        empties_source: bool,
    ) {
        let gain = self.get(from).wrapping_mul(factor).wrapping_add(constant);
        self.set(to, if keeps_old { self.get(to).wrapping_add(gain) } else { gain });
        if empties_source {
            self.set(from, 0);
        }
    }

    #[inline(always)]
    fn walk(&mut self, Turn { cells, test }: Turn, pass: impl Fn(&Self)) {
        while self.get(test) != 0 {
            pass(self);
            self.advance(cells);
        }
    }

    #[inline(always)]
    fn scan(&mut self, scan: Scan, tape: &mut Tape<T>) -> Result<()> {
        loop {
            for _ in 0..Scan::STEPS_BEFORE_WINDOW {
                if self.get(scan.cell) == scan.until {
                    return self.check(tape);
                }
                self.advance(scan.stride);
            }
            self.check(tape)?;
            if scan.stride.unsigned_abs() as usize * size_of::<T>() <= Window::WIDEST_STEP as usize
            {
                let index = self.index();
                self.advance(leap(
                    &tape.cells,
                    index.wrapping_add_signed(scan.cell as isize),
                    scan,
                ));
                *self = Self::new(tape, self.index());
                self.check(tape)?;
            }
        }
    }
}

/// How many cells a scan from `start` can safely pass, found a word at a time.
#[inline(never)]
fn leap<T: Cell>(cells: &[T], start: usize, Scan { stride, until, .. }: Scan) -> i32 {
    const FARTHEST: usize = 1 << 20;
    let (bits, step) = (8 * size_of::<T>(), stride.unsigned_abs() as usize);
    let (in_word, ones) = (64 / bits, u64::MAX / (u64::MAX >> (64 - bits)));
    let tested: u64 =
        (0..in_word).step_by(step).map(|lane| u64::MAX >> (64 - bits) << (lane * bits)).sum();
    let (span, last) = (in_word.next_multiple_of(step), (in_word - 1) / step * step);
    let has_match = |first: usize| {
        cells.get(first..first.wrapping_add(in_word)).is_none_or(|word| {
            let word = u64::from_le_bytes(bytemuck::cast_slice(word).try_into().unwrap_or([0; 8]));
            let differences = word ^ (ones * u64::from(until)) | !tested;
            differences.wrapping_sub(ones) & !differences & ones << (bits - 1) != 0
        })
    };
    let mut passed = 0;
    while cfg!(target_endian = "little")
        && passed < FARTHEST
        && !has_match(if stride > 0 { start + passed } else { start.wrapping_sub(passed + last) })
    {
        passed += span;
    }
    passed as i32 * stride.signum()
}

impl Interpreted {
    pub(super) fn new(code: &Code, selection: &Selection<'_>) -> Self {
        let tables = code.exprs.tables.iter().copied().collect();
        Self {
            steps: Steps::new(selection),
            variables: vec![0; selection.variables()],
            tables,
            margin: code.margin.cells(),
        }
    }

    pub(super) fn run<T: Cell>(
        &mut self,
        tape: &mut Tape<T>,
        pointer: usize,
        io: &mut Io<'_>,
    ) -> Result<Exit> {
        assert!(tape.is_ready_for(self.margin, pointer));
        let (Steps { steps, sets, texts }, variables) = (&self.steps, &mut self.variables[..]);
        let read = |slot: Slot, head: &Head<T>, variables: &[u32]| match slot {
            Slot::Cell(offset) => head.get(offset),
            Slot::Variable(index) => variables[index as usize],
            Slot::Const(value) => value,
        };
        let (mut head, mut next) = (Head::new(tape, pointer), steps.as_ptr());
        let at = |index: usize| steps.as_ptr().wrapping_add(index);
        loop {
            // SAFETY: each jump leads to a step, and the last step is a stop.
            let step = unsafe { &*next };
            next = next.wrapping_add(1);
            match *step {
                Step::Store(cell, value) => head.set(cell, value),
                Step::Add(cell, amount) => head.set(cell, head.get(cell).wrapping_add(amount)),
                Step::Pair(ref halves) => halves.iter().for_each(|&(cell, mask, amount)| {
                    head.set(cell, (head.get(cell) & mask).wrapping_add(amount))
                }),
                Step::Copy(linear) => head.apply(linear, false, false),
                Step::Gain(linear) => head.apply(linear, true, false),
                Step::MoveOver(linear) => head.apply(linear, false, true),
                Step::Drain(linear) => head.apply(linear, true, true),
                Step::Set(index) => {
                    let (to, value) = sets[index];
                    let value =
                        evaluate(value.map(|slot| read(slot, &head, variables)), &self.tables);
                    match to {
                        Slot::Variable(index) => variables[index as usize] = T::wrap(value).into(),
                        Slot::Cell(cell) => head.set(cell, value),
                        Slot::Const(_) => unreachable!("a constant is never assigned"),
                    }
                }
                Step::Write(value) => io.write(&[read(value, &head, variables) as u8])?,
                Step::Print(number) => io.write(&texts[number])?,
                Step::Read(cell) => head.set(cell, io.read(head.get(cell))?),
                Step::Move(cells) => head.advance(cells),
                Step::MoveAndCheck(cells) => {
                    head.advance(cells);
                    head.check(tape)?;
                }
                Step::Scan(scan) => head.scan(scan, tape)?,
                Step::Stop(stop) => return Ok(Exit { stop, pointer: head.index() }),
                Step::Mark(place) => {
                    _ = io.beacon.map(|beacon| beacon.place.store(place, Ordering::Relaxed))
                }
                Step::JumpIfZero(test, target) => {
                    if head.get(test) == 0 {
                        next = jumped(at(target));
                    }
                }
                Step::JumpIfVariableZero(test, target) => {
                    if read(test, &head, variables) == 0 {
                        next = jumped(at(target));
                    }
                }
                Step::Repeat(Turn { cells, test }, target) => {
                    head.advance(cells);
                    if head.get(test) != 0 {
                        next = jumped(at(target));
                    }
                }
                Step::RepeatWithCheck(Turn { cells, test }, target) => {
                    head.advance(cells);
                    head.check(tape)?;
                    if head.get(test) != 0 {
                        next = jumped(at(target));
                    }
                }
                Step::AddWalk(cell, amount, turn) => {
                    head.walk(turn, |head| head.set(cell, head.get(cell).wrapping_add(amount)))
                }
                Step::DrainWalk(linear, turn) => {
                    head.walk(turn, |head| head.apply(linear, true, true))
                }
                Step::MoveOverWalk(linear, turn) => {
                    head.walk(turn, |head| head.apply(linear, false, true))
                }
            }
        }
    }
}

/// Keeps a jump a branch, which the processor predicts. As a conditional move it would make every
/// later step wait for the tested cell.
#[inline(always)]
fn jumped(target: *const Step) -> *const Step {
    std::sync::atomic::compiler_fence(Ordering::SeqCst);
    target
}

#[inline(always)]
fn evaluate(value: Value<u32>, tables: &[Table]) -> u32 {
    match value {
        Value::Copy(value)
        | Value::Select { test: 0, zero: value, .. }
        | Value::Select { nonzero: value, .. } => value,
        Value::MulAdd { base, term, factor } => base.wrapping_add(term.wrapping_mul(factor)),
        Value::Mul(left, right) => left.wrapping_mul(right),
        Value::Bits(op, left, right) => op.apply(left, right),
        Value::Unsigned(op, left, right) => op.apply(left, right),
        Value::ShiftRight(value, bits) => value >> bits,
        Value::Lookup(table, index) => tables[table][index as usize].into(),
    }
}
