//! Commands to optimized [`Code`], for the C emitter and the engines alike.
//!
//! [`lower`] builds the IR, each [`Pass`] maps a tree to an equivalent one, [`bounds`] makes it
//! safe to run, and [`sequence`] flattens it. Any list of passes gives the same behaviour, as
//! long as [`shortcuts`] comes last; the tests leave each out in turn.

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
use std::thread;

use crate::ast::language::Eof;
use crate::ast::{Command, Program};
use crate::base::error::{Error, Result};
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
const BITWISE_PASSES: [Pass; 8] = [
    dead_stores::remove,
    propagate::run,
    dead_stores::remove,
    spacing::collapse,
    propagate::run,
    propagate::run,
    dead_stores::remove,
    shortcuts::insert,
];

/// The second round starts from what the first has learnt about each loop.
const ARITHMETIC_PASSES: [Pass; 5] =
    [propagate::run, propagate::run, dead_stores::remove, spacing::collapse, shortcuts::insert];

/// The passes recurse once for each level of loops. This much stack covers one level, also in an
/// unoptimized build.
const STACK_A_LEVEL: usize = 6 << 10;
const STACK_BASE: usize = 4 << 20;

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
    let deepest = crate::ast::depth(commands);
    let work = || {
        let tree = lower::lower(commands, program.semantics, limit.cells)?;
        let Tree { mut body, mut exprs, reach } = passes.iter().fold(tree, |tree, pass| pass(tree));
        let margin = bounds::insert_checks(&mut body, &exprs);
        let ops = sequence::flatten(body, &mut exprs);
        Ok(Code {
            ops,
            exprs,
            semantics: program.semantics,
            failures: program.failures.clone(),
            limit,
            reach,
            margin,
        })
    };
    thread::scope(|scope| {
        let builder = thread::Builder::new().stack_size(STACK_BASE + deepest * STACK_A_LEVEL);
        let worker = builder.spawn_scoped(scope, work).map_err(|_| Error::OutOfMemory)?;
        worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}
