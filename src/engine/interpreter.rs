//! The portable engine for optimized code. It has no `unsafe`, so a fault in the placing of
//! bounds checks would show here as a failed test, not as a stray write.
//!
//! Variables, constants and the tape share one array, so that every operand is read the same way.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::instructions::{Home, Instruction, Listing, Operand, Value};
use super::io::Io;
use super::tape::{Cell, Tape};
use crate::base::error::Result;
use crate::ir::{Code, Place, Scan};

/// An index into the array: `offset`, plus the pointer where `follows_pointer` is all ones.
#[derive(Clone, Copy)]
struct Slot {
    offset: i32,
    follows_pointer: i32,
}

impl Slot {
    #[inline(always)]
    fn index(self, pointer: usize) -> usize {
        (pointer & self.follows_pointer as usize).wrapping_add_signed(self.offset as isize)
    }
}

/// The commonest assignments have their own steps, to be reached in one jump.
enum Step<'a> {
    Store(i32, u32),
    Add(i32, u32),
    MulAdd { to: Slot, base: Slot, term: Slot, factor: u32 },
    Set(Slot, Value<Slot>),
    Write(Slot),
    Print(&'a [u8]),
    Read(i32),
    Move(i32),
    Scan(Scan),
    Check,
    Stop(usize, Slot),
    JumpIfZero(Slot, usize),
    JumpUnlessZero(i32, usize),
}

struct Steps<'a> {
    steps: Vec<Step<'a>>,
    /// They follow the variables in the array.
    constants: IndexSet<u32, FxBuildHasher>,
}

fn prepare<'a>(listing: &Listing<'a>) -> Steps<'a> {
    let mut constants = IndexSet::default();
    let mut slot = |operand: Operand| {
        let home = match operand {
            Operand::Const(value) => {
                Home::Variable(listing.variables() + constants.insert_full(value).0)
            }
            Operand::Place(place) => Home::of(place),
        };
        match home {
            Home::Tape(offset) => Slot { offset, follows_pointer: -1 },
            Home::Variable(index) => Slot { offset: index as i32, follows_pointer: 0 },
        }
    };
    let mut steps = Vec::new();
    // For each instruction, the index of the step after it.
    let mut after = Vec::new();
    for instruction in &listing.instructions {
        steps.extend(match *instruction {
            Instruction::Set(Place::Cell(cell), Value::Copy(Operand::Const(value))) => {
                Some(Step::Store(cell, value))
            }
            Instruction::Set(
                to @ Place::Cell(cell),
                Value::MulAdd { base, term: Operand::Const(amount), factor: 1 },
            ) if base == Operand::Place(to) => Some(Step::Add(cell, amount)),
            Instruction::Set(to, value) => {
                Some(match (slot(Operand::Place(to)), value.map(&mut slot)) {
                    (to, Value::MulAdd { base, term, factor }) => {
                        Step::MulAdd { to, base, term, factor }
                    }
                    (to, value) => Step::Set(to, value),
                })
            }
            Instruction::Write(value) => Some(Step::Write(slot(value))),
            Instruction::Print(bytes) => Some(Step::Print(bytes)),
            Instruction::Read(cell) => Some(Step::Read(cell)),
            Instruction::Move(cells) => Some(Step::Move(cells)),
            Instruction::Scan(scan) => Some(Step::Scan(scan)),
            Instruction::Check(_) => Some(Step::Check),
            Instruction::Stop(number, value) => Some(Step::Stop(number, slot(value))),
            Instruction::Loop { entered: true, .. } | Instruction::EndIf => None,
            Instruction::If { test, end } => Some(Step::JumpIfZero(slot(test), end)),
            Instruction::Loop { test, end, .. } => {
                Some(Step::JumpIfZero(slot(Operand::Place(Place::Cell(test))), end))
            }
            Instruction::EndLoop { test, start } => Some(Step::JumpUnlessZero(test, start)),
        });
        after.push(steps.len());
    }
    for step in &mut steps {
        if let Step::JumpIfZero(_, target) | Step::JumpUnlessZero(_, target) = step {
            *target = after[*target];
        }
    }
    Steps { steps, constants }
}

pub(super) fn run<T: Cell>(code: &Code, listing: &Listing<'_>, io: &mut Io<'_>) -> Result<()> {
    let Steps { steps, constants } = prepare(listing);
    let fixed = listing.variables() + constants.len();
    let mut tape = Tape::<T>::new(fixed, code.margin.cells(), code.reach, code.limit.stated)?;
    let (mut pointer, mut allowed) = (tape.zero, tape.allowed());
    let mut memory = &mut tape.cells[..];
    for (slot, value) in memory[listing.variables()..].iter_mut().zip(constants) {
        *slot = T::wrap(value);
    }
    macro_rules! check {
        () => {
            if !allowed.contains(&pointer) {
                pointer = tape.admit(pointer)?;
                (allowed, memory) = (tape.allowed(), &mut tape.cells[..]);
            }
        };
    }
    let at = |pointer: usize, offset: i32| pointer.wrapping_add_signed(offset as isize);

    let mut next = 0;
    while let Some(step) = steps.get(next) {
        next += 1;
        let get = |slot: Slot| -> u32 { memory[slot.index(pointer)].into() };
        match *step {
            Step::Store(cell, value) => memory[at(pointer, cell)] = T::wrap(value),
            Step::Add(cell, amount) => {
                memory[at(pointer, cell)] =
                    T::wrap(amount.wrapping_add(memory[at(pointer, cell)].into()))
            }
            Step::MulAdd { to, base, term, factor } => {
                memory[to.index(pointer)] =
                    T::wrap(get(base).wrapping_add(get(term).wrapping_mul(factor)))
            }
            Step::Set(to, value) => {
                memory[to.index(pointer)] = T::wrap(evaluate(value.map(get), code))
            }
            Step::Write(value) => io.write(&[get(value) as u8])?,
            Step::Print(bytes) => io.write(bytes)?,
            Step::Read(cell) => {
                memory[at(pointer, cell)] = T::wrap(io.read(memory[at(pointer, cell)].into())?)
            }
            Step::Move(cells) => pointer = at(pointer, cells),
            Step::Scan(Scan { cell, stride, until }) => {
                while memory[at(pointer, cell)] != T::wrap(until) {
                    pointer = at(pointer, stride);
                    // The margin is zero, so it stops only a scan for zero.
                    if until != 0 {
                        check!();
                    }
                }
                check!();
            }
            Step::Check => check!(),
            Step::Stop(number, value) => return code.stops[number].outcome(get(value)),
            Step::JumpIfZero(test, target) if get(test) == 0 => next = target,
            Step::JumpUnlessZero(test, target) if memory[at(pointer, test)] != T::wrap(0) => {
                next = target
            }
            Step::JumpIfZero(..) | Step::JumpUnlessZero(..) => {}
        }
    }
    Ok(())
}

#[inline(always)]
fn evaluate(value: Value<u32>, code: &Code) -> u32 {
    match value {
        Value::Copy(value)
        | Value::Select { test: 0, zero: value, .. }
        | Value::Select { nonzero: value, .. } => value,
        Value::MulAdd { base, term, factor } => base.wrapping_add(term.wrapping_mul(factor)),
        Value::Mul(left, right) => left.wrapping_mul(right),
        Value::Bits(op, left, right) => op.apply(left, right),
        Value::Unsigned(op, left, right) => op.apply(left, right),
        Value::ShiftRight(value, bits) => value >> bits,
        Value::Lookup(table, index) => code.exprs.tables[table][index as usize].into(),
    }
}
