//! The shortest form that we can find of any program, in either tape language.

use std::io;

use super::tape::{to_brainfuck, to_kaolang};
use crate::ast::language::{CellWidth, Eof, Language, Semantics};
use crate::ast::{Command, Program, Sink};
use crate::engine::{Machine, RunOptions, Step};
use crate::optimize::words;
use crate::rewrite::{self, Recording};
use crate::tape::Dialect;
use crate::tape::printing::{Effort, printing};

/// A program is run for so many steps, to see whether it only prints a text.
const MOST_STEPS: u64 = 10_000_000;

/// Also returns what the result expects at the end of input, as [`to_brainfuck`] does. `None` if the
/// program is compiled for the computer, which has few commands to spare.
pub(super) fn shortest(
    program: &Program,
    dialect: Dialect,
    wants_origins: bool,
) -> io::Result<Option<(Recording, Option<Eof>)>> {
    let general = match dialect {
        _ if program.compiled.is_some() => None,
        Dialect::Bitwise => Some((in_kaolang(program, wants_origins)?, None)),
        Dialect::Counting => Some(in_brainfuck(program, wants_origins)?),
    };
    let length =
        general.as_ref().map_or(program.commands.len(), |(general, _)| general.commands.len());
    // The search counts on cells of 8 bits.
    let stays_wide = dialect == Dialect::Counting && program.semantics.width != CellWidth::Bits8;
    let text = if stays_wide { None } else { only_text(program, length) };
    let printed = text.map(|text| as_text(&text, dialect, wants_origins)).transpose()?;
    Ok(printed
        .filter(|printed| printed.commands.len() < length)
        .map(|printed| (printed, None))
        .or(general))
}

/// Each byte with the index of the command that writes it, if the program ends well without a read.
fn only_text(program: &Program, most_bytes: usize) -> Option<Vec<(u8, usize)>> {
    let options = RunOptions { max_steps: Some(MOST_STEPS), ..RunOptions::default() };
    let (mut machine, mut text) = (Machine::new(program, &options).ok()?, Vec::new());
    while text.len() < most_bytes {
        let index = machine.next_index();
        match machine.step().ok()? {
            Step::Ran => {}
            Step::Wrote(byte) => text.push((byte, index)),
            Step::NeedsInput => return None,
            Step::Ended => return Some(text),
        }
    }
    None
}

fn as_text(text: &[(u8, usize)], dialect: Dialect, wants_origins: bool) -> io::Result<Recording> {
    let bytes: Vec<u8> = text.iter().map(|&(byte, _)| byte).collect();
    let (commands, mut recording) =
        (printing(&bytes, dialect, Effort::Brief)?, Recording::new(wants_origins));
    for (step, &(_, origin)) in
        commands.split_inclusive(|&command| command == Command::Write).zip(text)
    {
        recording.origin(Some(origin));
        recording.commands(step)?;
    }
    Ok(recording)
}

fn recorded(commands: &[Command], wants_origins: bool) -> io::Result<Recording> {
    let mut recording = Recording::new(wants_origins);
    recording.commands(commands).map(|()| recording)
}

/// It is fast only while the optimizer knows it.
fn is_computer(program: &Program) -> bool {
    matches!(words::find(program), Ok(Some(_)))
}

fn in_brainfuck(program: &Program, wants_origins: bool) -> io::Result<(Recording, Option<Eof>)> {
    let mut recording = Recording::new(wants_origins);
    let eof = to_brainfuck(program, &mut recording, wants_origins)?;
    if is_computer(&Program::new(Language::Brainfuck, recording.commands.clone())) {
        return Ok((recording, eof));
    }
    Ok((rewrite::shorten(recording, Dialect::Counting, program.semantics.width)?, eof))
}

fn in_kaolang(program: &Program, wants_origins: bool) -> io::Result<Recording> {
    if !program.language.is_kaolang() {
        return from_brainfuck(recorded(&program.commands, wants_origins)?, program.semantics);
    }
    let same = recorded(&program.commands, wants_origins)?;
    if is_computer(program) {
        return Ok(same);
    }
    let direct = rewrite::shorten(same, Dialect::Bitwise, CellWidth::Bits8)?;
    let Some(lifted) = rewrite::lift(&program.commands) else { return Ok(direct) };
    let mut brainfuck = Recording::new(wants_origins);
    lifted.write(&mut brainfuck)?;
    let other = from_brainfuck(brainfuck, Semantics { eof: lifted.eof, ..Semantics::default() })?;
    Ok(if other.commands.len() < direct.commands.len() { other } else { direct })
}

fn from_brainfuck(mut source: Recording, semantics: Semantics) -> io::Result<Recording> {
    let as_program = |source: &Recording| Program {
        semantics,
        ..Program::new(Language::Brainfuck, source.commands.clone())
    };
    let is_shortened = !is_computer(&as_program(&source));
    if is_shortened {
        source = rewrite::shorten(source, Dialect::Counting, semantics.width)?;
    }
    let mut result = source.emptied();
    to_kaolang(&as_program(&source), true, &mut result, source.wants_origins())?;
    let result = result.after(&source);
    // Wide cells too are fast only in the form that the optimizer knows.
    if is_shortened && semantics.width == CellWidth::Bits8 {
        rewrite::shorten(result, Dialect::Bitwise, CellWidth::Bits8)
    } else {
        Ok(result)
    }
}
