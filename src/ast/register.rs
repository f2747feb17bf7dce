//! Whether KaoLang's register is full, decided without running the program.
//!
//! Only the commands decide it: a copy toggles the register and a NAND empties it. So it is
//! known everywhere except in and after a loop whose passes can differ.

use super::Command;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Register {
    Empty,
    Full,
    /// Depends on how many times a loop has run.
    Varies,
}

impl Register {
    fn after(self, command: Command) -> Self {
        match (command, self) {
            (Command::Nand, _) | (Command::Copy, Self::Full) => Self::Empty,
            (Command::Copy, Self::Empty) => Self::Full,
            _ => self,
        }
    }
}

/// What a stretch of commands makes of an empty register, and of a full one.
type Transfer = [Register; 2];

const UNCHANGED: Transfer = [Register::Empty, Register::Full];

/// The state at both brackets of a loop: the one that it is entered with, if a pass restores that.
fn at_brackets(body: Transfer, entry: Register) -> Register {
    match (entry, body) {
        (Register::Empty, [Register::Empty, _]) | (Register::Full, [_, Register::Full]) => entry,
        _ => Register::Varies,
    }
}

/// Follows the register's state through a program, in source order.
pub(crate) struct RegisterFlow {
    bodies: std::vec::IntoIter<Transfer>,
    open_loops: Vec<Register>,
    state: Register,
}

impl RegisterFlow {
    pub(crate) fn new(commands: &[Command]) -> Self {
        let mut bodies = Vec::new();
        let mut enclosing = Vec::new();
        let mut current = UNCHANGED;
        // A program that never copies, as Brainfuck does not, leaves the register empty throughout.
        let copies = commands
            .chunks(256)
            .any(|block| block.iter().fold(false, |any, &next| any | (next == Command::Copy)));
        for &command in commands.iter().take_while(|_| copies) {
            match command {
                Command::Open => {
                    enclosing.push((bodies.len(), current));
                    bodies.push(UNCHANGED);
                    current = UNCHANGED;
                }
                Command::Close => {
                    if let Some((index, before)) = enclosing.pop() {
                        bodies[index] = current;
                        current = before.map(|entry| at_brackets(current, entry));
                    }
                }
                Command::Copy | Command::Nand => {
                    current = current.map(|state| state.after(command))
                }
                _ => {}
            }
        }
        Self { bodies: bodies.into_iter(), open_loops: Vec::new(), state: Register::Empty }
    }

    /// Passes a command, and returns the states before and after it. Every bracket, copy and NAND
    /// must be passed.
    pub(crate) fn step(&mut self, command: Command) -> (Register, Register) {
        let before = self.state;
        self.state = match command {
            Command::Open => {
                let state = at_brackets(self.bodies.next().unwrap_or(UNCHANGED), before);
                self.open_loops.push(state);
                state
            }
            Command::Close => self.open_loops.pop().unwrap_or(before),
            _ => before.after(command),
        };
        (before, self.state)
    }
}
