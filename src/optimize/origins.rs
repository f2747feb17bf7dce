//! Which commands each piece of optimized code came from.
//!
//! The passes merge and reorder too much to follow each command. But a loop that is left knows its
//! bracket, and input and output keep their order. Those are the anchors, and a piece between two of
//! them comes from all the commands between the same two.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::{Lifting, Tree};
use crate::ast::{Command, Program};
use crate::ir::words::WordCode;
use crate::ir::{Bracket, Code, Op, Stmt};

/// Indices of commands.
pub(crate) type Origin = Range<usize>;

#[derive(Clone, Copy)]
enum Piece {
    Plain,
    /// Stands for so many commands that read or write.
    Transfers(usize),
    /// With the index of its bracket, if that is known.
    Open(Option<u32>),
    Close,
}

/// One for each op, or for each case of word code.
pub(crate) fn of_code(program: &Program, code: &Code) -> Vec<Origin> {
    match &code.words {
        Some(words) => of_word_code(program, &words.code),
        None => through_lifting(program, |commands| of_ops(commands, code)),
    }
}

pub(crate) fn of_word_code(program: &Program, code: &WordCode) -> Vec<Origin> {
    through_lifting(program, |commands| of_cases(commands, code))
}

/// `find` gets the commands of the program's simplest form.
fn through_lifting(program: &Program, find: impl FnOnce(&[Command]) -> Vec<Origin>) -> Vec<Origin> {
    let lifting = super::lifting(program, true);
    let commands = lifting.as_ref().map_or(&program.commands, |lifting| &lifting.commands);
    let origins = find(commands);
    let Some(Lifting { origins: starts, .. }) = &lifting else { return origins };
    let start = |index: usize| starts.get(index).copied().unwrap_or(program.commands.len());
    origins.into_iter().map(|origin| start(origin.start)..start(origin.end)).collect()
}

/// One for each statement in the order of the text, and another for the end of each block.
pub(crate) fn of_tree(program: &Program, tree: &Tree) -> Vec<Origin> {
    fn list(body: &[Stmt], pieces: &mut Vec<Piece>) {
        for stmt in body {
            let piece = match stmt {
                Stmt::Write(_) | Stmt::Read { .. } => Piece::Transfers(1),
                Stmt::Print(text) => Piece::Transfers(text.len()),
                Stmt::Bracket(Bracket::Open, _) => Piece::Open(None),
                Stmt::Bracket(Bracket::Close, _) => Piece::Close,
                Stmt::Block(block) => {
                    pieces.push(Piece::Open(Some(block.head.bracket)));
                    list(block.body(), pieces);
                    Piece::Close
                }
                _ => Piece::Plain,
            };
            pieces.push(piece);
        }
    }
    let mut pieces = Vec::new();
    list(&tree.body, &mut pieces);
    align(&program.commands, &pieces)
}

fn of_ops(commands: &[Command], code: &Code) -> Vec<Origin> {
    let mut brackets = code.brackets.iter().copied();
    let piece = |op: &Op| match op {
        Op::Write(_) | Op::Read(_) => Piece::Transfers(1),
        Op::Print(text) => Piece::Transfers(text.len()),
        Op::If(_) | Op::Loop { .. } => Piece::Open(brackets.next().flatten()),
        Op::End => Piece::Close,
        _ => Piece::Plain,
    };
    align(commands, &code.ops.iter().map(piece).collect::<Vec<_>>())
}

pub(super) fn of_cases(commands: &[Command], code: &WordCode) -> Vec<Origin> {
    let first = code.first_command;
    let loops = loops(&commands[first..]);
    let body = |number: u32| {
        let brackets = &loops[number as usize];
        first + brackets.start + 1..first + brackets.end
    };
    code.loop_numbers.iter().map(|number| number.map_or(0..0, body)).collect()
}

/// From each opening bracket to its partner.
fn loops(commands: &[Command]) -> Vec<Range<usize>> {
    let (mut loops, mut open) = (Vec::new(), Vec::new());
    for (index, command) in commands.iter().enumerate() {
        if *command == Command::Open {
            open.push(loops.len());
            loops.push(index..index);
        } else if *command == Command::Close
            && let Some(number) = open.pop()
        {
            loops[number].end = index;
        }
    }
    loops
}

fn align(commands: &[Command], pieces: &[Piece]) -> Vec<Origin> {
    let mut ends: FxHashMap<usize, usize> =
        loops(commands).into_iter().map(|brackets| (brackets.start, brackets.end)).collect();
    let (mut origins, mut open_ends, mut next) = (Vec::new(), Vec::new(), 0);
    for (number, piece) in pieces.iter().enumerate() {
        let anchor = match *piece {
            Piece::Open(bracket) => {
                // Where a pass has made two blocks of one loop, the first is the anchor.
                let start = bracket.map(|bracket| bracket as usize);
                let end = start.and_then(|start| ends.remove(&start));
                open_ends.push(end);
                end.and(start)
            }
            Piece::Close => open_ends.pop().flatten(),
            _ => None,
        };
        if let Some(anchor) = anchor.filter(|&anchor| anchor >= next) {
            between(commands, next..anchor, &pieces[origins.len()..number], &mut origins);
            origins.push(anchor..anchor + 1);
            next = anchor + 1;
        }
    }
    between(commands, next..commands.len(), &pieces[origins.len()..], &mut origins);
    origins
}

/// Adds the origins of the pieces between two brackets.
fn between(commands: &[Command], gap: Origin, pieces: &[Piece], origins: &mut Vec<Origin>) {
    let transfers: Vec<usize> = gap
        .clone()
        .filter(|&index| matches!(commands[index], Command::Read | Command::Write))
        .collect();
    let count = |piece: &Piece| if let Piece::Transfers(count) = *piece { count } else { 0 };
    // A loop that never runs is gone with its transfers, and the rest cannot be paired then.
    let can_pair = pieces.iter().map(count).sum::<usize>() == transfers.len();
    let (mut start, mut paired) = (gap.start, 0);
    for run in pieces.split_inclusive(|piece| can_pair && count(piece) > 0) {
        paired += run.last().filter(|_| can_pair).map_or(0, count);
        let is_paired = can_pair && run.last().is_some_and(|last| count(last) > 0);
        let end = if is_paired { transfers[paired - 1] + 1 } else { gap.end };
        // What the optimizer has added between two neighbours belongs to the first.
        let origin = if start < end { start..end } else { start.saturating_sub(1)..end };
        origins.extend(std::iter::repeat_n(origin, run.len()));
        start = end;
    }
}
