//! Brainfuck to KaoLang, command for command, by the specification's macros.

use std::io;

use super::macros::{self, DECREMENT, INCREMENT, SPACING};
use crate::ast::language::Eof;
use crate::ast::{self, Command, Sink};

/// Runs of moves up to this long are headed by the moves themselves, longer ones by a count.
const LONGEST_SPELLED_RUN: usize = 12;

/// Replaces Brainfuck's commands, each under a heading that names it.
pub(crate) fn expand(commands: &[Command], eof: Eof, sink: &mut impl Sink) -> io::Result<()> {
    let read = macros::read(eof);
    let mut heading = String::new();
    let mut end = 0;
    for (command, count) in ast::runs(commands) {
        end += count;
        let Some(symbol) = command.brainfuck().map(char::from) else { continue };
        let replacement: &[Command] = match command {
            Command::Right | Command::Left => &[command; SPACING],
            Command::Increment => &INCREMENT,
            Command::Decrement => &DECREMENT,
            Command::Read => &read,
            _ => &[command],
        };
        let under_one_heading =
            if matches!(command, Command::Right | Command::Left) { count } else { 1 };
        heading.clear();
        match under_one_heading {
            ..=LONGEST_SPELLED_RUN => {
                heading.extend(std::iter::repeat_n(symbol, under_one_heading))
            }
            _ => heading = format!("{symbol} x {count}"),
        }
        for index in 0..count {
            sink.origin(Some(end - count + index));
            if index % under_one_heading == 0 {
                sink.remark(&heading)?;
            }
            sink.commands(replacement)?;
        }
    }
    Ok(())
}
