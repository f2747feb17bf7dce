//! KaoLang for a short text, by a search of all that two cells and the register can do.
//!
//! The program reuses what earlier bytes left in them.
//! For each byte, a breadth-first search runs from the best states so far. It goes a little past
//! the first state that can print the byte, since a longer way may leave better values behind.

use rustc_hash::FxHashSet;

use super::Effort;
use crate::ast::Command;
use crate::tape::constants::{self, BIT_COMMANDS};

const CELLS: usize = 2;

/// For texts up to each length, how many commands past the shortest way the search goes. Each
/// step of slack multiplies its time, so a longer text gets less.
const SLACK: [(usize, usize); 3] = [(64, 3), (200, 1), (400, 0)];
const BRIEF_SLACK: [(usize, usize); 1] = [(40, 0)];

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct State {
    cells: [u8; CELLS],
    register: Option<u8>,
    pointer: u8,
}

impl State {
    fn cell(self) -> u8 {
        self.cells[usize::from(self.pointer)]
    }

    fn after(mut self, command: Command) -> Option<Self> {
        match command {
            Command::Right => {
                self.pointer = Some(self.pointer + 1).filter(|&next| usize::from(next) < CELLS)?
            }
            Command::Left => self.pointer = self.pointer.checked_sub(1)?,
            _ => {
                let (cell, register) = constants::apply(command, self.cell(), self.register);
                (self.cells[usize::from(self.pointer)], self.register) = (cell, register);
            }
        }
        Some(self)
    }
}

/// One way to have printed a byte.
struct Way {
    state: State,
    /// How many commands longer it is, over the whole text, than the shortest way.
    excess: usize,
    /// The way to the byte before, which this one continues.
    continues: usize,
    commands: Vec<Command>,
}

/// A state that the search has reached.
struct Visit {
    state: State,
    origin: usize,
    came_from: Option<(usize, Command)>,
}

/// `None` if the text is too long.
pub(super) fn printing(text: &[u8], effort: Effort) -> Option<Vec<Command>> {
    let slacks: &[(usize, usize)] = if effort == Effort::Full { &SLACK } else { &BRIEF_SLACK };
    slacks
        .iter()
        .find(|&&(longest, _)| text.len() <= longest)
        .map(|&(_, slack)| searched(text, slack))
}

fn searched(text: &[u8], slack: usize) -> Vec<Command> {
    let mut ways =
        vec![vec![Way { state: State::default(), excess: 0, continues: 0, commands: Vec::new() }]];
    for (index, &byte) in text.iter().enumerate() {
        ways.push(ways_to_print(byte, &ways[index], slack));
    }
    let mut chosen = 0;
    let mut backwards = Vec::new();
    for way in ways[1..].iter().rev() {
        backwards.push(Command::Write);
        backwards.extend(way[chosen].commands.iter().rev());
        chosen = way[chosen].continues;
    }
    backwards.reverse();
    backwards
}

/// The best ways to get `byte` under the pointer, shortest first.
fn ways_to_print(byte: u8, origins: &[Way], slack: usize) -> Vec<Way> {
    let mut seen = FxHashSet::default();
    let mut visits: Vec<Visit> = Vec::new();
    let mut found = Vec::new();
    let mut shortest = None;
    let mut level = 0..0;
    for length in 0.. {
        for (origin, way) in origins.iter().enumerate() {
            if way.excess == length && seen.insert(way.state) {
                visits.push(Visit { state: way.state, origin, came_from: None });
            }
        }
        level = level.end..visits.len();
        for index in level.clone().filter(|&index| visits[index].state.cell() == byte) {
            let Visit { state, origin, came_from } = visits[index];
            let steps =
                std::iter::successors(came_from, |&(previous, _)| visits[previous].came_from);
            let mut commands: Vec<Command> = steps.map(|(_, command)| command).collect();
            commands.reverse();
            found.push(Way {
                state,
                excess: length - *shortest.get_or_insert(length),
                continues: origin,
                commands,
            });
        }
        if shortest.is_some_and(|shortest| length == shortest + slack) {
            break;
        }
        for index in level.clone() {
            for command in BIT_COMMANDS.into_iter().chain([Command::Right, Command::Left]) {
                if let Some(state) =
                    visits[index].state.after(command).filter(|&state| seen.insert(state))
                {
                    visits.push(Visit {
                        state,
                        origin: visits[index].origin,
                        came_from: Some((index, command)),
                    });
                }
            }
        }
    }
    found
}
