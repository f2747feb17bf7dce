//! Which rewrite takes commands from one tape language to the other.

use std::io;

use crate::ast::language::{CellWidth, Eof};
use crate::ast::{self, Program, Sink};
use crate::base::limits;
use crate::emit::counting;
use crate::optimize::words::Rewritten;
use crate::optimize::{self, origins};
use crate::rewrite;
use crate::tape::Dialect;

/// For a program that has Brainfuck's commands.
pub(super) fn to_kaolang(
    program: &Program,
    compact: bool,
    sink: &mut impl Sink,
    wants_origins: bool,
) -> io::Result<()> {
    if compact && let Some(computer) = as_computer(program, Dialect::Bitwise, wants_origins) {
        return computer.write(sink);
    }
    let (commands, eof) = (&program.commands, program.semantics.eof);
    // The macros of a whole program come back exactly, so they get no declaration of their own.
    let is_exact = !compact && program.semantics.width == CellWidth::Bits8;
    let spacing = rewrite::spacing(program.semantics.width, compact);
    if !is_exact && program.spacing() * spacing > limits::KAOLANG_SPACING {
        declare_spacing(program, spacing, sink)?;
    }
    if program.semantics.width != CellWidth::Bits8 {
        rewrite::narrow(commands, program.semantics, sink)
    } else if compact {
        rewrite::compact(commands, eof, sink)
    } else {
        rewrite::expand(commands, eof, sink)
    }
}

/// Without the memory for this, the general way may still do.
fn as_computer(program: &Program, dialect: Dialect, wants_origins: bool) -> Option<Rewritten> {
    optimize::words::in_other_dialect(program, dialect, wants_origins).ok().flatten()
}

/// Lets a translation with so many cells for each of the program's run within the default limits.
fn declare_spacing(program: &Program, spacing: usize, sink: &mut impl Sink) -> io::Result<()> {
    let commands = &program.commands;
    sink.origin(None);
    if ast::roams(commands) || ast::depth(commands) + limits::MACRO_NESTING > limits::NESTING {
        sink.commands(&ast::spacing_declaration(program.spacing() * spacing))?;
    }
    Ok(())
}

/// If the result came from Brainfuck and reads, this returns what it expects at the end of input.
pub(super) fn to_brainfuck(
    program: &Program,
    sink: &mut impl Sink,
    wants_origins: bool,
) -> io::Result<Option<Eof>> {
    let reads = || program.commands.contains(&ast::Command::Read);
    let skips_whitespace = program.semantics.skip_whitespace && reads();
    let eof = if !program.language.is_kaolang() {
        sink.commands(&program.commands)?;
        Some(program.semantics.eof)
    } else if let Some(lifted) = rewrite::lift(&program.commands).filter(|_| !skips_whitespace) {
        if wants_origins {
            lifted.write(sink)?;
        } else {
            sink.commands(&lifted.commands)?;
        }
        Some(lifted.eof)
    } else if let Some(computer) = as_computer(program, Dialect::Counting, wants_origins) {
        computer.write(sink)?;
        None
    } else {
        // A program that is too large to optimize can still go bit by bit.
        let tree = optimize::for_counting(program).ok();
        match tree.as_ref().and_then(|tree| counting::Plan::new(&tree.body, &tree.exprs, program)) {
            Some(plan) => {
                declare_spacing(program, plan.spacing(), sink)?;
                let tracked = tree.as_ref().filter(|_| wants_origins);
                plan.write(
                    tracked.map_or_else(Vec::new, |tree| origins::of_tree(program, tree)),
                    sink,
                )?;
            }
            None => {
                declare_spacing(program, rewrite::BIT_FRAME as usize, sink)?;
                rewrite::spread_into_bits(&program.commands, skips_whitespace, sink)?;
            }
        }
        None
    };
    Ok(eof.filter(|_| reads()))
}
