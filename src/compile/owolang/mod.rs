//! OwOlang to Brainfuck's commands.
//!
//! Tape code has no jumps, so the program is one loop. Each pass picks a face by its number, runs
//! the code compiled for that face, and advances the number. What would be too long to repeat in
//! every face (far cells, the string, moving the pointer) is a routine that a face asks for, and
//! that the same pass then runs. The output is therefore a constant plus a constant for each face.

mod compiler;
mod faces;
mod inspect;
mod layout;
mod routines;
mod string;

use std::sync::Arc;

use crate::ast::Program;
use crate::ast::inspection::{Landmark, Post};
use crate::base::diagnostic::printable;
use crate::base::error::Result;
use crate::base::text::Position;
use crate::parse::ParseOptions;
use crate::source::Findings;

pub(crate) use faces::{describe, is_face};

pub(crate) fn compile(mut findings: Findings<'_>, options: &ParseOptions) -> Result<Program> {
    let faces = faces::parse(&mut findings)?;
    let warnings = findings.conclude()?;
    let (mut program, source) = (compiler::compile(&faces), findings.source);
    let positions = program
        .annotations
        .positions
        .iter()
        .filter_map(|&(start, position)| Some((start, position?)));
    let (starts, positions): (Vec<u32>, Vec<Position>) = positions.unzip();
    if options.annotate {
        let caption = |position: &Position| {
            let face: String = source.text()[position.offset as usize..][..3]
                .iter()
                .map(|&byte| printable(byte.into()))
                .collect();
            format!("{position}: {face}").into()
        };
        let end = program
            .annotations
            .positions
            .last()
            .map(|&(end, _)| (end, "the routines that all faces share".into()));
        program.annotations.captions =
            starts.iter().copied().zip(positions.iter().map(caption)).chain(end).collect();
    }
    if options.debug {
        let width = program.footprint.per_cell as isize;
        let first = program.footprint.fixed as isize - width;
        let post = |(command, at): (u32, Position)| {
            let (line, offset) = (at.line as usize, at.offset as usize);
            let landmark = Landmark { line, offset, ..Landmark::default() };
            Post { command, landmark, ..Post::default() }
        };
        program.inspector = Some(Arc::new(inspect::Frames {
            file: source.name().to_owned(),
            posts: starts.into_iter().zip(positions).map(post).collect(),
            first,
            width,
        }));
    }
    Ok(Program { warnings, ..program })
}
