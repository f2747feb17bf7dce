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

use crate::ast::language::Eof;
use crate::ast::{Command, Program};
use crate::base::error::Result;
use crate::base::limits::TapeLimit;
use crate::ir::{Code, Exprs, Stmt};
use crate::rewrite;

/// A program on its way through the passes.
struct Tree {
    body: Vec<Stmt>,
    exprs: Exprs,
    /// See [`Code::reach`].
    reach: u64,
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
    // Lifting is only a short cut: the passes get as far, but have many times more to read.
    let lifted = program.language.is_kaolang().then(|| rewrite::lift(&program.commands)).flatten();
    let (commands, cells) = match lifted.filter(|lifted| lifted.eof == Eof::Zero) {
        Some(lifted) => {
            (Cow::Owned(lifted.commands), limit.cells.div_ceil(rewrite::SPACING as u64))
        }
        None => (Cow::Borrowed(&program.commands[..]), limit.cells),
    };
    let is_bitwise = commands.iter().any(|command| command.is_bitwise());
    let passes: &[Pass] = if is_bitwise { &BITWISE_PASSES } else { &ARITHMETIC_PASSES };
    with_passes(program, &commands, TapeLimit { cells, ..limit }, passes)
}

fn with_passes(
    program: &Program,
    commands: &[Command],
    limit: TapeLimit,
    passes: &[Pass],
) -> Result<Code> {
    let tree = lower::lower(program, commands, limit.cells)?;
    let Tree { body, mut exprs, reach } = passes.iter().fold(tree, |tree, pass| pass(tree));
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
