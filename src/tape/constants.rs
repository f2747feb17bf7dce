//! The shortest ways to turn one value into another, with one cell and the register.

use std::collections::VecDeque;

use crate::ast::Command;

/// The commands that change a cell or the register without moving.
pub(crate) const BIT_COMMANDS: [Command; 4] =
    [Command::ShiftLeft, Command::ShiftRight, Command::Nand, Command::Copy];

/// The cell and the register after one of [`BIT_COMMANDS`].
pub(crate) fn apply(command: Command, cell: u8, register: Option<u8>) -> (u8, Option<u8>) {
    match (command, register) {
        (Command::ShiftLeft, _) => (cell << 1, register),
        (Command::ShiftRight, _) => (cell >> 1, register),
        (Command::Nand, _) => (!(cell & register.unwrap_or(0)), None),
        (_, None) => (cell, Some(cell)),
        (_, Some(held)) => (held, None),
    }
}

/// Routes between values, found when first asked for. Each begins and ends with an empty register.
pub(crate) struct Routes {
    /// By starting value, with one more row for an unknown one; then by final value.
    rows: Vec<Vec<Vec<Command>>>,
}

impl Routes {
    pub(crate) fn new() -> Self {
        Self { rows: vec![Vec::new(); 257] }
    }

    pub(crate) fn between(&mut self, from: Option<u8>, to: u8) -> &[Command] {
        let row = &mut self.rows[from.map_or(256, usize::from)];
        if row.is_empty() {
            *row = search(from.unwrap_or(u8::MAX));
            if from.is_none() {
                // A NAND with the empty register gives 255 whatever the cell held.
                row.iter_mut().for_each(|route| route.insert(0, Command::Nand));
            }
        }
        &row[usize::from(to)]
    }
}

/// A breadth-first search from one value to all 256.
fn search(from: u8) -> Vec<Vec<Command>> {
    type State = (u8, Option<u8>);
    let index =
        |(cell, register): State| usize::from(cell) + 256 * register.map_or(256, usize::from);
    let start = (from, None);
    let mut came_from: Vec<Option<(State, Command)>> = vec![None; 256 * 257];
    let mut queue = VecDeque::from([start]);
    while let Some(state) = queue.pop_front() {
        for command in BIT_COMMANDS {
            let next = apply(command, state.0, state.1);
            if next != start && came_from[index(next)].is_none() {
                came_from[index(next)] = Some((state, command));
                queue.push_back(next);
            }
        }
    }
    let route = |to: u8| {
        let steps = std::iter::successors(came_from[index((to, None))], |&(state, _)| {
            came_from[index(state)]
        });
        let mut route: Vec<Command> = steps.map(|(_, command)| command).collect();
        route.reverse();
        route
    };
    (0..=u8::MAX).map(route).collect()
}
