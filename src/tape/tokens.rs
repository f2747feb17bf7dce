//! Commands in a normal form, in which routines are compared.
//!
//! Moves and additions are summed, and a copy that is pasted straight back is dropped. So the edits
//! that plainly change nothing do not hide a routine.

use std::collections::TryReserveError;

use crate::ast::{Command, run_length};

/// A move, and then a command that is no move.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Token {
    pub cells: i32,
    /// A subtraction is an [`Command::Increment`] too.
    pub command: Command,
    /// What an addition adds.
    pub amount: u8,
}

/// For cells of eight bits. Dropping a copy is right only if the register is empty, so that is done
/// only where `is_register_empty_at_brackets`.
pub(crate) fn tokens(
    commands: &[Command],
    is_register_empty_at_brackets: bool,
) -> Result<Vec<Token>, TryReserveError> {
    let mut tokens: Vec<Token> = Vec::new();
    let (mut cells, mut is_full) = (0i32, false);
    let mut rest = commands;
    while let [command, after @ ..] = rest {
        let command = *command;
        let token = match command {
            Command::Right | Command::Left => {
                let length = run_length(rest);
                cells += length as i32 * if command == Command::Right { 1 } else { -1 };
                rest = &rest[length..];
                continue;
            }
            Command::Increment => Token { cells, command, amount: 1 },
            Command::Decrement => Token { cells, command: Command::Increment, amount: u8::MAX },
            _ => Token { cells, command, amount: 0 },
        };
        cells = 0;
        rest = after;
        let same =
            tokens.last_mut().filter(|last| token.cells == 0 && last.command == token.command);
        match (token.command, same) {
            (Command::Increment, Some(last)) => {
                last.amount = last.amount.wrapping_add(token.amount);
                if last.amount == 0 {
                    cells = last.cells;
                    tokens.pop();
                }
                continue;
            }
            (Command::Copy, Some(last)) if is_full && is_register_empty_at_brackets => {
                cells = last.cells;
                is_full = false;
                tokens.pop();
                continue;
            }
            (Command::Copy, _) => is_full = !is_full,
            (Command::Nand | Command::Open | Command::Close, _) => is_full = false,
            _ => {}
        }
        tokens.try_reserve(1)?;
        tokens.push(token);
    }
    if cells != 0 {
        tokens.try_reserve(1)?;
        tokens.push(Token { cells, command: Command::Increment, amount: 0 });
    }
    Ok(tokens)
}
