//! Commands to optimized [`Code`], for the emitters and the engines alike.
//!
//! [`lower`] builds the IR, each [`Pass`] maps a tree to an equivalent one, [`sequence`] flattens
//! it with [`shortcuts`] in its loops, and [`bounds`] makes it safe to run. Any list of passes
//! gives the same behaviour; the tests leave each out in turn. `snapshots/pass_*` shows a small
//! program before and after each.

mod adder;
mod bounds;
mod branchless;
mod counted;
mod dead_stores;
mod lower;
pub(crate) mod origins;
mod paths;
mod pending;
mod propagate;
mod sequence;
mod shortcuts;
mod spacing;
#[cfg(test)]
mod tests;
pub(crate) mod words;

use std::borrow::Cow;

use crate::ast::language::{CellWidth, Eof, Language, Semantics};
use crate::ast::{Command, Program};
use crate::base::error::Result;
use crate::base::limits::TapeLimit;
use crate::ir::{Code, Exprs, Stmt};
use crate::rewrite;

/// A program on its way through the passes.
pub(crate) struct Tree {
    pub body: Vec<Stmt>,
    pub exprs: Exprs,
    goal: Goal,
    /// What every cell holds at the start, if that is known.
    first_value: Option<u32>,
    /// See [`Code::reach`].
    reach: u64,
}

/// What the program is optimized for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Goal {
    /// A processor, on which any formula is quicker than a loop or a branch.
    Machine,
    /// Brainfuck, on which only a sum of multiples is.
    Counting,
}

type Pass = fn(Tree) -> Tree;

/// Dead scratch stores hide an adder until they are gone, and adders hide the loops round them.
const BITWISE_PASSES: [Pass; 7] = [
    dead_stores::remove,
    propagate::run,
    dead_stores::remove,
    spacing::collapse,
    propagate::run,
    propagate::run,
    dead_stores::remove,
];

/// The second round starts from what the first has learnt about each loop.
const ARITHMETIC_PASSES: [Pass; 4] =
    [propagate::run, propagate::run, dead_stores::remove, spacing::collapse];

/// Other code may see all that a part leaves on the tape, so no store is dead and no cell unused.
const PART_PASSES: [Pass; 2] = [propagate::run, propagate::run];

#[cfg(test)]
pub(crate) fn optimize(program: &Program, limit: TapeLimit) -> Result<Code> {
    let (program, limit) = simplest_form(program, limit);
    optimize_as_it_is(&program, limit)
}

pub(crate) fn optimize_as_it_is(program: &Program, limit: TapeLimit) -> Result<Code> {
    with_passes(
        program,
        limit,
        if program.is_bitwise() { &BITWISE_PASSES } else { &ARITHMETIC_PASSES },
    )
}

/// Brainfuck that begins on any tape, and leaves it to other code at each stop.
pub(crate) fn optimize_part(part: &Program, limit: TapeLimit) -> Result<Code> {
    finish(
        part,
        limit,
        Tree { first_value: None, ..lower::lower(part, limit.cells)? },
        &PART_PASSES,
    )
}

/// The program, or the Brainfuck that it is a translation of, with the limit in its cells.
pub(crate) fn simplest_form(program: &Program, limit: TapeLimit) -> (Cow<'_, Program>, TapeLimit) {
    let Some(Lifting { commands, width, .. }) = lifting(program, false) else {
        return (Cow::Borrowed(program), limit);
    };
    let semantics = Semantics { width, ..program.semantics };
    let cells = limit.cells.div_ceil(rewrite::spacing(width, false) as u64);
    (
        Cow::Owned(Program { semantics, ..Program::new(Language::Brainfuck, commands) }),
        TapeLimit { cells, ..limit },
    )
}

struct Lifting {
    commands: Vec<Command>,
    width: CellWidth,
    /// Where each command's macro begins, if that was asked for.
    origins: Vec<usize>,
}

/// The Brainfuck that a KaoLang program is a translation of.
///
/// For 8-bit cells this is only a short cut: the passes get as far, but have many times more to
/// read. For wide cells it puts the bytes of each number back together.
fn lifting(program: &Program, wants_origins: bool) -> Option<Lifting> {
    if !program.language.is_kaolang() {
        return None;
    }
    let mut origins = Vec::new();
    if let Some(lifted) = rewrite::lift(&program.commands).filter(|lifted| lifted.eof == Eof::Zero)
    {
        if wants_origins {
            origins.extend(lifted.origins());
        }
        return Some(Lifting { commands: lifted.commands, width: CellWidth::Bits8, origins });
    }
    let (commands, width) =
        rewrite::widen(&program.commands, wants_origins.then_some(&mut origins))?;
    Some(Lifting { commands, width, origins })
}

/// As word code, if the program is the computer and no more.
pub(crate) fn for_target(program: &Program, limit: TapeLimit) -> Result<Code> {
    let (simplest, limit) = simplest_form(program, limit);
    match words::find_whole(&simplest, limit)? {
        Some(words) => Ok(Code::of_words(words, simplest.semantics, limit)),
        None => optimize_as_it_is(&simplest, limit),
    }
}

/// The tree before any pass.
pub(crate) fn lowered(program: &Program, limit: TapeLimit) -> Result<Tree> {
    lower::lower(program, limit.cells)
}

/// The tree for [`crate::emit::counting`].
pub(crate) fn for_counting(program: &Program) -> Result<Tree> {
    let tree = Tree { goal: Goal::Counting, ..lower::lower(program, u64::MAX)? };
    Ok(BITWISE_PASSES.iter().fold(tree, |tree, pass| pass(tree)))
}

fn with_passes(program: &Program, limit: TapeLimit, passes: &[Pass]) -> Result<Code> {
    finish(program, limit, lower::lower(program, limit.cells)?, passes)
}

fn finish(program: &Program, limit: TapeLimit, tree: Tree, passes: &[Pass]) -> Result<Code> {
    let Tree { body, mut exprs, reach, .. } = passes.iter().fold(tree, |tree, pass| pass(tree));
    let sequence::Flat { ops, brackets } = sequence::flatten(body, &mut exprs);
    let (ops, margin) = bounds::insert_checks(ops, &exprs);
    Ok(Code {
        words: None,
        ops,
        brackets,
        exprs,
        semantics: program.semantics,
        stops: program.stops.clone(),
        limit,
        reach,
        margin,
    })
}
