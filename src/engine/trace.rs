//! A line for each step of the plain machine, showing the state that the step leaves.

use std::io::{self, BufWriter, Write};
use std::ops::RangeInclusive;

use super::io::Io;
use super::plain::Machine;
use crate::ast::{Command, Program};
use crate::base::diagnostic::printable;
use crate::base::error::{Error, Result};
use crate::base::text::Position;

/// How many cells are shown on each side of the pointer.
const NEIGHBOURS: isize = 3;

/// How many of the cells that have names are shown.
const MOST_NAMED: usize = 16;

/// Shows the cells whenever the machine comes to a mark.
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
            let mut line = format!("# {position}  ");
            if machine.program().language.is_kaolang() {
                line += &format!("register {}  ", register(machine));
            }
            let mut line = format!("{line}pointer {} ", machine.pointer()).into_bytes();
            describe_cells(machine, &mut line)
                .and_then(|()| trace.write_all(&line))
                .map_err(Error::Output)?;
        }
        Ok(())
    };
    show(machine, io)?;
    machine.run(io, |machine, _, io| show(machine, io))
}

/// A word that stands for several commands gets one line, after the last of them.
pub(super) fn run(
    machine: &mut Machine<&Program>,
    io: &mut Io<'_>,
    lines: &[RangeInclusive<usize>],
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
        let annotations = &machine.program().annotations;
        let position = annotations.position_of(index);
        let word = position.and_then(|position| annotations.words.get(&position.offset));
        let goes_on = || {
            machine.next_index() < machine.program().commands.len()
                && annotations.position_of(machine.next_index()) == position
        };
        let is_chosen = |line: u32| lines.iter().any(|range| range.contains(&(line as usize)));
        if (word.is_none() || !goes_on())
            && (lines.is_empty() || position.is_some_and(|it| it.file == 0 && is_chosen(it.line)))
        {
            let word = word.map_or(machine.program().commands[index].word(), |word| word);
            describe(machine, position, word, &mut trace).map_err(Error::Output)?;
        }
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

fn register(machine: &Machine<&Program>) -> String {
    machine.register().map_or_else(|| "empty".to_owned(), |held| held.to_string())
}

fn describe(
    machine: &Machine<&Program>,
    position: Option<Position>,
    word: &str,
    trace: &mut impl Write,
) -> io::Result<()> {
    let program = machine.program();
    let position = match position {
        Some(position) => program
            .annotations
            .file_of(position)
            .map_or(position.to_string(), |file| format!("{file}:{position}")),
        None => "-".to_owned(),
    };
    let (register, pointer) = (register(machine), machine.pointer());
    // A long word takes the room that the register leaves.
    let word: String = word.chars().map(printable).take(16 - register.len()).collect();
    let room = 17 - word.chars().count();
    write!(
        trace,
        "{:>6}  {position:<7}  {word}{register:>room$}  {pointer:>7} ",
        machine.stats().steps,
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
    for (name, index) in program.annotations.cells.iter().take(MOST_NAMED) {
        write!(trace, "  {name}={}", machine.cell(*index).unwrap_or(0))?;
    }
    writeln!(trace)
}
