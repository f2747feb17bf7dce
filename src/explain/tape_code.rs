//! Tape code in the optimizer's notation.

use std::fmt::Write;

use crate::ast::Program;
use crate::base::error::Result;
use crate::ir::{Op, text};
use crate::optimize::{self, origins};

pub(super) fn lowered(program: &Program) -> Result<String> {
    let (simplest, limit) = optimize::simplest_form(program, program.tape_limit(None));
    let tree = optimize::lowered(&simplest, limit)?;
    Ok(text::tree(&tree.body, &tree.exprs))
}

/// Without the checks of the pointer, which are no part of what the program means.
pub(super) fn optimized(program: &Program) -> Result<String> {
    let (simplest, limit) = optimize::simplest_form(program, program.tape_limit(None));
    let code = optimize::optimize_as_it_is(&simplest, limit)?;
    let origins = origins::of_code(program, &code);
    let lines = code.ops.iter().zip(origins).filter(|(op, _)| !matches!(op, Op::Check(_)));
    let mut all = text::indented(lines.map(|(op, origin)| {
        let line = text::line(op, &code.exprs);
        match (op, program.annotations.position_of(origin.start)) {
            (Op::Loop { .. } | Op::If(_), Some(position)) => format!("{line}  # {position}"),
            _ => line,
        }
    }));
    for (number, table) in code.exprs.tables.iter().enumerate() {
        _ = writeln!(all, "table{number} is {table:?}");
    }
    Ok(all)
}
