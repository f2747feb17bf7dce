//! Runs a program that has the [computer](crate::tape::computer) in it.
//!
//! What comes before the main loop runs in [`tiers`](super::tiers). Then word code and the stepper
//! take turns on a split tape. The stepper is far slower than any engine, so it gets only the time
//! that word code has saved. If it needs more, the tiers run the rest of the program.

use super::io::Io;
use super::routine::Kind;
use super::tiers::{COSTS, Store, Tiers};
use super::words::WordRunner;
use crate::ast::{self, Program};
use crate::base::bytes::values_in;
use crate::base::error::Result;
use crate::base::limits::TapeLimit;
use crate::ir::words::Found;
use crate::stepper::{Event, Stepper};
use crate::tape::computer::Effect;

/// The stepper's fuel, in tokens. At the start it has about what giving up would cost.
#[derive(Clone, Copy)]
pub(super) struct Fuel {
    pub first: u64,
    /// Any other engine takes at least this long for a pass of the main loop.
    pub a_pass: u64,
}

impl Fuel {
    pub(super) fn for_program(program: &Program) -> Self {
        Self { first: 50_000 + program.commands.len() as u64 / 2, a_pass: 8 }
    }
}

pub(super) fn run<'a>(
    program: &Program,
    found: &'a Found,
    limit: TapeLimit,
    (kind, fuel): (Kind, Fuel),
    io: &mut Io<'a>,
) -> Result<()> {
    let limit = found.code.tape_limit(limit);
    let tiers = Tiers { program, limit, costs: Some(COSTS), kind };
    let (code, main) = (&found.code, found.code.first_command);
    io.expect_long_run();
    let mut store = Store::new(limit)?;
    // The first values of much data are most of a program, and need not be prepared all at once.
    for stretch in ast::stretches(&program.commands[..main]) {
        if let Some(stop) = tiers.go_on(&mut store, stretch, None, io)? {
            return verdict(program, stop, &store);
        }
    }
    let mut stepper = Stepper::new(found, limit);
    stepper.fuel = fuel.first;
    move_to_stepper(store, &mut stepper)?;

    let mut runner: Option<WordRunner<'_>> = None;
    let hot_loop = loop {
        match stepper.run()? {
            Event::Write(byte) => io.write(&[byte])?,
            Event::Read => stepper.set_cell(io.read(stepper.cell().into())? as u8)?,
            Event::Stop(number) => {
                let stop = number + program.stops.partition_point(|stop| stop.command < main);
                return program
                    .verdict(stop, stepper.cell().into(), &|cell| stepper.tape.get(cell));
            }
            Event::End => return Ok(()),
            Event::OutOfFuel(number) => break number,
            Event::AtRest => {
                let runner = match &mut runner {
                    Some(runner) => runner,
                    None => {
                        runner.insert(WordRunner::new(code, &mut stepper.tape, kind, io.beacon)?)
                    }
                };
                let passes = runner.run(&mut stepper, io)?;
                stepper.fuel = stepper.fuel.saturating_add(passes.saturating_mul(fuel.a_pass));
            }
        }
    };

    let stores =
        code.cases.iter().flatten().any(|case| matches!(case.operation.effect(), Effect::Store(_)));
    if runner.is_some() && stores {
        stepper.tape.note_any_store();
    }
    let mut store = move_to_store(stepper, limit)?;
    let stop = tiers.go_on(&mut store, main..program.commands.len(), Some(hot_loop), io)?;
    stop.map_or(Ok(()), |stop| verdict(program, stop, &store))
}

fn move_to_stepper(store: Store<u8>, stepper: &mut Stepper<'_>) -> Result<()> {
    let cell = |index: usize| index.wrapping_sub(store.tape.zero).cast_signed();
    (stepper.pointer, stepper.register) = (cell(store.pointer), store.register);
    values_in(&store.tape.cells).try_for_each(|(index, value)| stepper.tape.set(cell(index), value))
}

fn move_to_store(stepper: Stepper<'_>, limit: TapeLimit) -> Result<Store<u8>> {
    let mut store = Store::new(limit)?;
    for (cell, value) in stepper.tape.values() {
        let index = store.tape.index_of(cell)?;
        store.tape.cells[index] = value;
    }
    (store.pointer, store.register) = (store.tape.index_of(stepper.pointer)?, stepper.register);
    Ok(store)
}

fn verdict(program: &Program, stop: usize, store: &Store<u8>) -> Result<()> {
    let at = |index: usize| store.tape.cells.get(index).copied().unwrap_or(0);
    let cell = |cell: isize| at(store.tape.zero.wrapping_add_signed(cell));
    program.verdict(stop, at(store.pointer).into(), &cell)
}
