//! A line for each step of the plain machine, showing the state that the step leaves.

use std::io::{self, BufWriter, Write};

use super::io::Io;
use super::plain::Machine;
use crate::ast::{Command, Program};
use crate::base::error::{Error, Result};

/// How many cells are shown on each side of the pointer.
const NEIGHBOURS: isize = 3;

/// Shows the cells whenever the machine comes to a `#`.
pub(super) fn marks(
    machine: &mut Machine<&Program>,
    io: &mut Io<'_>,
    trace: &mut dyn Write,
) -> Result<()> {
    let mut show = |machine: &Machine<&Program>, io: &mut Io<'_>| {
        let marks = &machine.program().annotations.marks;
        let first = marks.partition_point(|&(index, _)| (index as usize) < machine.next_index());
        for (_, position) in
            marks[first..].iter().take_while(|mark| mark.0 as usize == machine.next_index())
        {
            io.flush()?;
            let mut line = format!("# {position}  pointer {} ", machine.pointer()).into_bytes();
            describe_cells(machine, &mut line)
                .and_then(|()| trace.write_all(&line))
                .map_err(Error::Output)?;
        }
        Ok(())
    };
    show(machine, io)?;
    machine.run(io, |machine, _, io| show(machine, io))
}

pub(super) fn run(
    machine: &mut Machine<&Program>,
    io: &mut Io<'_>,
    trace: &mut dyn Write,
) -> Result<()> {
    let mut trace = BufWriter::new(trace);
    writeln!(
        trace,
        "{:>6}  {:<7}  {:<7}  {:>8}  {:>7}  cells",
        "step", "at", "command", "register", "pointer"
    )
    .map_err(Error::Output)?;
    let outcome = machine.run(io, |machine, index, io| {
        describe(machine, index, &mut trace).map_err(Error::Output)?;
        // On one screen, the trace has to be up to date when the program writes or waits.
        let commands = &machine.program().commands;
        let will_wait = commands.get(machine.next_index()) == Some(&Command::Read) && io.may_wait();
        if commands[index] == Command::Write || will_wait {
            trace.flush().map_err(Error::Output)?;
            io.flush()?;
        }
        Ok(())
    });
    outcome.and(trace.flush().map_err(Error::Output))
}

fn describe(machine: &Machine<&Program>, index: usize, trace: &mut impl Write) -> io::Result<()> {
    let program = machine.program();
    let position = match program.annotations.position_of(index) {
        Some(position) => program
            .annotations
            .file_of(position)
            .map_or(position.to_string(), |file| format!("{file}:{position}")),
        None => "-".to_owned(),
    };
    let register = machine.register().map_or_else(|| "empty".to_owned(), |held| held.to_string());
    let pointer = machine.pointer();
    write!(
        trace,
        "{:>6}  {position:<7}  {:<7}  {register:>8}  {pointer:>7} ",
        machine.stats().steps,
        program.commands[index].word()
    )?;

    describe_cells(machine, trace)
}

fn describe_cells(machine: &Machine<&Program>, trace: &mut impl Write) -> io::Result<()> {
    let (program, pointer) = (machine.program(), machine.pointer());
    let bits = program.semantics.width.bits() as usize;
    let digits = program.semantics.width.max().ilog10() as usize + 1;
    for offset in -NEIGHBOURS..=NEIGHBOURS {
        match machine.cell(pointer + offset) {
            Some(value) if offset == 0 => write!(trace, " [{value:0bits$b} {value:>digits$}]")?,
            Some(value) => write!(trace, " {value:>digits$}")?,
            None => write!(trace, " {:>digits$}", "|")?,
        }
    }
    writeln!(trace)
}
