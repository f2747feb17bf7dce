//! The one program form that every language shares.
//!
//! The tree is stored flat, one byte a command, with [`Command::Open`] and [`Command::Close`]
//! round each loop's body. Twenty million commands then take 20 MB, and nothing has to recurse to
//! walk or drop them. The brackets of a [`Program`] always match.

mod annotations;
mod command;
pub(crate) mod inspection;
pub(crate) mod kaomoji;
pub(crate) mod language;
mod program;
pub(crate) mod register;

pub(crate) use annotations::{Annotations, Trivia};
pub(crate) use command::{
    Command, LONGEST_RUN, Sink, declared_spacing, depth, loop_length, nests_within, outer_loops,
    roams, run_length, runs, spacing_declaration, stretches,
};
pub use program::Program;
pub(crate) use program::{Compiled, Footprint, Stop, Verdict};
