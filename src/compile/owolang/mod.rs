//! OwOlang to Brainfuck's commands.
//!
//! Tape code has no jumps, so the program is one loop. Each pass picks a face by its number, runs
//! the code compiled for that face, and advances the number. What would be too long to repeat in
//! every face (far cells, the string, moving the pointer) is a routine that a face asks for, and
//! that the same pass then runs. The output is therefore a constant plus a constant for each face.

mod compiler;
mod faces;
mod layout;
mod routines;
mod string;

use crate::ast::Program;
use crate::base::error::Result;
use crate::source::Findings;

pub(crate) use faces::{describe, is_face};

pub(crate) fn compile(mut findings: Findings<'_>) -> Result<Program> {
    let faces = faces::parse(&mut findings)?;
    let warnings = findings.conclude()?;
    Ok(Program { warnings, ..compiler::compile(&faces) })
}
