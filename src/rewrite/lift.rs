//! The inverse of [`expand`](super::expand): KaoLang back to the Brainfuck that it came from.

use std::io;

use super::macros::{self, DECREMENT, INCREMENT, SPACING};
use crate::ast::language::Eof;
use crate::ast::{Command, Sink};

pub(crate) struct Lifted {
    pub commands: Vec<Command>,
    /// The convention that the program's reads were expanded for.
    pub eof: Eof,
}

impl Lifted {
    /// For each command, the index at which its macro begins.
    pub(crate) fn origins(&self) -> impl Iterator<Item = usize> {
        let (read, mut next) = (macros::read(self.eof).len(), 0);
        self.commands.iter().map(move |command| {
            let length = match command {
                Command::Right | Command::Left => SPACING,
                Command::Increment => INCREMENT.len(),
                Command::Decrement => DECREMENT.len(),
                Command::Read => read,
                _ => 1,
            };
            next += length;
            next - length
        })
    }

    pub(crate) fn write(&self, sink: &mut impl Sink) -> io::Result<()> {
        for (&command, origin) in self.commands.iter().zip(self.origins()) {
            sink.origin(Some(origin));
            sink.commands(&[command])?;
        }
        Ok(())
    }
}

/// Without an early end, the comparison is done a vector at a time.
fn begins_with(commands: &[Command], start: &[Command]) -> bool {
    commands.len() >= start.len()
        && commands.iter().zip(start).fold(true, |all, (a, b)| all & (a == b))
}

/// Recovers the Brainfuck, if the whole program consists of expanded commands.
///
/// Such a program never sees its register or scratch cells, so dropping them changes nothing.
/// One other command anywhere could see them, which is why lifting is all or nothing.
pub(crate) fn lift(mut kaolang: &[Command]) -> Option<Lifted> {
    let reads = [Eof::Zero, Eof::Unchanged, Eof::Max].map(|eof| (eof, macros::read(eof)));
    let mut commands = Vec::new();
    let mut convention = None;
    while let Some(&first) = kaolang.first() {
        let (command, length) = match first {
            Command::Open | Command::Close | Command::Write => (first, 1),
            Command::Right | Command::Left if kaolang.starts_with(&[first; SPACING]) => {
                (first, SPACING)
            }
            _ if begins_with(kaolang, &INCREMENT) => (Command::Increment, INCREMENT.len()),
            _ if begins_with(kaolang, &DECREMENT) => (Command::Decrement, DECREMENT.len()),
            _ => {
                let (eof, read) = reads.iter().find(|(_, read)| kaolang.starts_with(read))?;
                (*convention.get_or_insert(*eof) == *eof).then_some((Command::Read, read.len()))?
            }
        };
        commands.push(command);
        kaolang = &kaolang[length..];
    }
    Some(Lifted { commands, eof: convention.unwrap_or_default() })
}
