//! Finds where a program surely goes left of its first cell, as KaoLang's own interpreter does not let it.

use crate::ast::{self, Command};
use crate::tape::constants;

/// So many commands are followed, or passed over.
const MOST_STEPS: usize = 5_000_000;

/// `None` stands for what depends on the input.
struct State {
    cells: Vec<Option<u8>>,
    /// What the cells beyond those hold.
    rest: Option<u8>,
    register: Option<Option<u8>>,
    pointer: usize,
}

/// The index of the command. A loop that depends on the input is taken to end.
pub(super) fn first_move_off_tape(commands: &[Command]) -> Option<usize> {
    let mut state = State { cells: Vec::new(), rest: Some(0), register: Some(None), pointer: 0 };
    let (mut next, mut steps, mut open_loops) = (0, 0, Vec::new());
    while steps < MOST_STEPS {
        state.cells.resize(state.cells.len().max(state.pointer + 1), state.rest);
        let cell = &mut state.cells[state.pointer];
        match (*commands.get(next)?, *cell) {
            (Command::Left, _) if state.pointer == 0 => return Some(next),
            (Command::Left, _) => state.pointer -= 1,
            (Command::Right, _) => state.pointer += 1,
            (Command::Read, _) => *cell = None,
            (Command::Write, _) => {}
            (Command::Open, Some(1..)) => open_loops.push(next),
            (Command::Close, Some(0)) => _ = open_loops.pop(),
            (Command::Close, Some(_)) => next = *open_loops.last()?,
            (bracket @ (Command::Open | Command::Close), value) => {
                let start = if bracket == Command::Open { next } else { open_loops.pop()? };
                let whole = &commands[start..][..ast::loop_length(&commands[start..])];
                if value.is_none() {
                    state.forget(whole)?;
                }
                (next, steps) = (start + whole.len() - 1, steps + whole.len());
            }
            (command, _) => state.change(command),
        }
        (next, steps) = (next + 1, steps + 1);
    }
    None
}

impl State {
    fn change(&mut self, command: Command) {
        let cell = &mut self.cells[self.pointer];
        if let (Some(value), Some(register)) = (*cell, self.register) {
            let (value, register) = constants::apply(command, value, register);
            (*cell, self.register) = (Some(value), Some(register));
        } else {
            *cell = (command == Command::Nand && self.register == Some(None)).then_some(u8::MAX);
            self.register = match command {
                Command::Nand => Some(None),
                Command::Copy => None,
                _ => self.register,
            };
        }
    }

    /// Passes a loop that runs an unknown number of times, unless it may move the pointer.
    fn forget(&mut self, whole: &[Command]) -> Option<()> {
        (self.cells, self.rest, self.register) = (Vec::new(), None, None);
        (!ast::roams(whole)).then_some(())
    }
}
