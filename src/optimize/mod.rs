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
mod paths;
mod pending;
mod propagate;
mod sequence;
mod shortcuts;
mod spacing;
#[cfg(test)]
mod tests;

use std::borrow::Cow;

use crate::ast::Program;
use crate::ast::language::{CellWidth, Eof, Language, Semantics};
use crate::base::error::Result;
use crate::base::limits::TapeLimit;
use crate::ir::{Code, Exprs, Stmt};
use crate::rewrite;

/// A program on its way through the passes.
pub(crate) struct Tree {
    pub body: Vec<Stmt>,
    pub exprs: Exprs,
    goal: Goal,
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

pub(crate) fn optimize(program: &Program, limit: TapeLimit) -> Result<Code> {
    let (program, spacing) = lifted(program)
        .map_or((Cow::Borrowed(program), 1), |(lifted, spacing)| (Cow::Owned(lifted), spacing));
    let is_bitwise = program.commands.iter().any(|command| command.is_bitwise());
    let passes: &[Pass] = if is_bitwise { &BITWISE_PASSES } else { &ARITHMETIC_PASSES };
    with_passes(
        &program,
        TapeLimit { cells: limit.cells.div_ceil(spacing as u64), ..limit },
        passes,
    )
}

/// The Brainfuck that a KaoLang program is a translation of, and the cells for each of its own.
///
/// For 8-bit cells this is only a short cut: the passes get as far, but have many times more to
/// read. For wide cells it puts the bytes of each number back together.
fn lifted(program: &Program) -> Option<(Program, usize)> {
    program.language.is_kaolang().then_some(())?;
    let narrow = rewrite::lift(&program.commands).filter(|lifted| lifted.eof == Eof::Zero);
    let (commands, width) = narrow
        .map(|lifted| (lifted.commands, CellWidth::Bits8))
        .or_else(|| rewrite::widen(&program.commands))?;
    let semantics = Semantics { width, ..program.semantics };
    Some((
        Program { semantics, ..Program::new(Language::Brainfuck, commands) },
        rewrite::spacing(width, false),
    ))
}

/// The tree for [`crate::emit::counting`].
pub(crate) fn for_counting(program: &Program) -> Result<Tree> {
    let tree = Tree { goal: Goal::Counting, ..lower::lower(program, u64::MAX)? };
    Ok(BITWISE_PASSES.iter().fold(tree, |tree, pass| pass(tree)))
}

fn with_passes(program: &Program, limit: TapeLimit, passes: &[Pass]) -> Result<Code> {
    let tree = lower::lower(program, limit.cells)?;
    let Tree { body, mut exprs, reach, .. } = passes.iter().fold(tree, |tree, pass| pass(tree));
    let (ops, margin) = bounds::insert_checks(sequence::flatten(body, &mut exprs), &exprs);
    Ok(Code {
        ops,
        exprs,
        semantics: program.semantics,
        stops: program.stops.clone(),
        limit,
        reach,
        margin,
    })
}
