//! The versions of the computer, and their parts as commands.

use rustc_hash::FxHashMap;

use super::numbering::Selector;
use super::parts::Part;
use super::plan::Plan;
use super::released::{self, PartFiles};
use super::today;
use crate::ast::Command;
use crate::tape::{Alu, Cell, Dialect, TapeCode};

pub(crate) struct Generation {
    pub plan: Plan,
    /// `None` for today's, which may still change.
    pub(super) files: Option<PartFiles>,
}

pub(crate) static TODAY: Generation = Generation { plan: today::PLAN, files: None };
pub(crate) static FIRST: Generation =
    Generation { plan: released::FIRST_PLAN, files: Some(released::FIRST_PARTS) };
static SECOND: Generation =
    Generation { plan: released::SECOND_PLAN, files: Some(released::SECOND_PARTS) };

/// All that the optimizer knows, the newest first.
pub(crate) static GENERATIONS: [&Generation; 3] = [&TODAY, &SECOND, &FIRST];

/// A part's commands, without the moves before and behind.
pub(crate) struct PartCode {
    first: Cell,
    commands: Vec<Command>,
    pub last: Cell,
}

impl PartCode {
    fn new(round_trip: &[Command]) -> Self {
        let is_move = |command: &&Command| matches!(command, Command::Right | Command::Left);
        let distance = |moves: &[Command]| -> isize {
            moves.iter().map(|&command| if command == Command::Right { 1 } else { -1 }).sum()
        };
        let (before, rest) = round_trip.split_at(round_trip.iter().take_while(is_move).count());
        let (commands, behind) =
            rest.split_at(rest.len() - rest.iter().rev().take_while(is_move).count());
        Self {
            first: Cell(distance(before)),
            commands: commands.to_vec(),
            last: Cell(-distance(behind)),
        }
    }

    pub(crate) fn add_to(&self, code: &mut TapeCode) {
        if !self.commands.is_empty() {
            code.on(self.first, &self.commands);
            code.shift_origin(self.first.0 - self.last.0);
        }
    }

    /// The indices of its stops.
    pub(super) fn stops(&self) -> impl Iterator<Item = usize> {
        (0..self.commands.len()).filter(|&index| self.commands[index] == Command::Fail)
    }

    pub(super) fn len(&self) -> usize {
        self.commands.len()
    }
}

/// The parts of one generation in one dialect, each made when it is first asked for.
pub(crate) struct Kit {
    pub generation: &'static Generation,
    alu: Alu,
    made: FxHashMap<Part, Option<PartCode>>,
}

impl Kit {
    pub(crate) fn new(generation: &'static Generation, dialect: Dialect) -> Self {
        Self { generation, alu: today::alu(dialect), made: FxHashMap::default() }
    }

    pub(crate) fn dialect(&self) -> Dialect {
        self.alu.dialect()
    }

    /// Short runs of commands, of which every main loop has one: where a chain on the counter's
    /// lowest byte, or on the opcode, begins.
    pub(crate) fn chain_starts(&mut self) -> Vec<Vec<Command>> {
        let start = |selector: Selector| {
            let mut parts = vec![Part::OpenLevel(selector); 2];
            // In KaoLang the levels alone tell enough, and raising the flag takes a search to write.
            if self.dialect() == Dialect::Counting {
                parts.splice(..0, [Part::ReadDigit(selector, 0), Part::RaiseFlag]);
            }
            let mut code = TapeCode::starting_on(self.get(parts[0])?.first);
            for part in parts {
                self.get(part)?.add_to(&mut code);
            }
            Some(code.finish())
        };
        [Selector::Counter, Selector::Opcode].into_iter().filter_map(start).collect()
    }

    /// `None` if the generation has no such part.
    pub(crate) fn get(&mut self, part: Part) -> Option<&PartCode> {
        let mut make = || match (&self.generation.files, self.alu.dialect()) {
            (None, _) => Some(today::write(&mut self.alu, part)),
            (Some(files), Dialect::Counting) => released::read(files.counting, part),
            (Some(files), Dialect::Bitwise) => released::read(files.bitwise, part),
        };
        self.made.entry(part).or_insert_with(|| Some(PartCode::new(&make()?))).as_ref()
    }
}
