//! The inverse of [`narrow`](super::narrow): puts the bytes of wide numbers back together.
//!
//! The reading here is only a guess. It counts if narrowing it again gives the very same commands,
//! so a program that could see its scratch cells or single bytes is never taken for one of these.

use std::io;

use rustc_hash::FxHashMap;

use super::multiplication::Gains;
use super::narrow::{self, LEAD, Narrower, Step};
use crate::ast::language::{CellWidth, Eof, Semantics};
use crate::ast::{self, Command, Sink};
use crate::tape::constants;

/// Wide Brainfuck that does what the KaoLang does, and its width. `origins` gets the index at which
/// each command's step begins.
pub(crate) fn widen(
    kaolang: &[Command],
    mut origins: Option<&mut Vec<usize>>,
) -> Option<(Vec<Command>, CellWidth)> {
    let length = kaolang.len();
    let kaolang = &kaolang[ast::declared_spacing(kaolang).map_or(0, |moves| moves + 2)..];
    let steps = kaolang.strip_prefix(&[Command::Right; LEAD])?;
    [CellWidth::Bits16, CellWidth::Bits32].into_iter().find_map(|width| {
        let wide = Reader {
            rest: steps,
            width,
            narrower: Narrower::new(width),
            spellings: FxHashMap::default(),
        }
        .program()?;
        let mut expected = Expected { rest: kaolang, length, origins: origins.as_deref_mut() };
        narrow::narrow(&wide, Semantics { width, ..Semantics::default() }, &mut expected).ok()?;
        expected.rest.is_empty().then_some((wide, width))
    })
}

/// Takes only these commands.
struct Expected<'a> {
    rest: &'a [Command],
    length: usize,
    origins: Option<&'a mut Vec<usize>>,
}

impl Sink for Expected<'_> {
    fn origin(&mut self, command: Option<usize>) {
        if let (Some(origins), Some(command)) = (&mut self.origins, command) {
            origins.resize(command, origins.last().copied().unwrap_or(0));
            origins.push(self.length - self.rest.len());
        }
    }
    fn commands(&mut self, commands: &[Command]) -> io::Result<()> {
        self.rest = self.rest.strip_prefix(commands).ok_or(io::ErrorKind::InvalidData)?;
        Ok(())
    }
}

struct Reader<'a> {
    rest: &'a [Command],
    width: CellWidth,
    narrower: Narrower,
    spellings: FxHashMap<Step, Vec<Command>>,
}

fn repeated(up: Command, down: Command, times: isize) -> impl Iterator<Item = Command> {
    std::iter::repeat_n(if times > 0 { up } else { down }, times.unsigned_abs())
}

impl Reader<'_> {
    fn take(&mut self, step: Step) -> bool {
        let spelling = self.spellings.entry(step).or_insert_with(|| self.narrower.spell(step));
        self.rest.strip_prefix(&spelling[..]).map(|rest| self.rest = rest).is_some()
    }

    /// One frame right or left.
    fn take_move(&mut self) -> Option<isize> {
        let (moves, rest) = self.rest.split_at_checked(narrow::frame(self.width))?;
        let direction = [(Command::Right, 1), (Command::Left, -1)]
            .into_iter()
            .find(|(way, _)| moves.iter().all(|next| next == way))?;
        self.rest = rest;
        Some(direction.1)
    }

    fn program(mut self) -> Option<Vec<Command>> {
        let simple: [(Step, &[Command]); 5] = [
            (Step::Bracket(Command::Open), &[Command::Open]),
            (Step::Bracket(Command::Close), &[Command::Close]),
            (Step::Write, &[Command::Write]),
            (Step::Read(Eof::Zero), &[Command::Read]),
            (Step::Clear, &[Command::Open, Command::Decrement, Command::Close]),
        ];
        let mut wide = Vec::new();
        while !self.rest.is_empty() {
            let before = self.rest;
            if self.take(Step::BeginProduct) {
                match self.product() {
                    Some(gains) => {
                        wide.extend(multiplying_loop(&gains));
                        continue;
                    }
                    None => self.rest = before,
                }
            }
            if let Some((_, commands)) = simple.into_iter().find(|&(step, _)| self.take(step)) {
                wide.extend(commands);
            } else if let Some(frames) = self.take_move() {
                wide.extend(repeated(Command::Right, Command::Left, frames));
            } else {
                wide.extend(repeated(Command::Increment, Command::Decrement, self.addition()?));
            }
        }
        Some(wide)
    }

    fn addition(&mut self) -> Option<isize> {
        let route = self.rest.iter().take_while(|command| command.is_bitwise());
        let (amount, _) = route.fold((0, None), |(cell, register), &command| {
            constants::apply(command, cell, register)
        });
        if !self.take(Step::Operand(amount)) {
            return None;
        }
        let subtracts = [false, true]
            .into_iter()
            .find(|&subtracts| self.take(Step::AddOperand { subtracts }))?;
        Some(if subtracts { -isize::from(amount) } else { amount.into() })
    }

    fn product(&mut self) -> Option<Gains> {
        let (mut gains, mut offset, mut weight) = (Gains::new(), 0isize, 1);
        while offset.unsigned_abs().max(weight as usize) < ast::LONGEST_RUN {
            let frames = -offset;
            if offset == 0 && self.take(Step::Clear) {
                return self.take(Step::EndProduct).then_some(gains);
            } else if offset == 0 && self.take(Step::Double) {
                weight *= 2;
            } else if let Some(subtracts) = [false, true]
                .into_iter()
                .find(|&subtracts| offset != 0 && self.take(Step::AddFrom { frames, subtracts }))
            {
                *gains.entry(offset).or_default() += if subtracts { -weight } else { weight };
            } else {
                offset += self.take_move()?;
            }
        }
        None
    }
}

fn multiplying_loop(gains: &Gains) -> Vec<Command> {
    let (mut commands, mut at) = (vec![Command::Open, Command::Decrement], 0);
    for (&offset, &gain) in gains.iter().chain([(&0, &0)]) {
        commands.extend(repeated(
            Command::Right,
            Command::Left,
            offset - std::mem::replace(&mut at, offset),
        ));
        commands.extend(repeated(Command::Increment, Command::Decrement, gain));
    }
    commands.push(Command::Close);
    commands
}
