//! Writing tape code, for the compilers and the rewrites alike.

mod code;
pub(crate) mod constants;

pub(crate) use code::{Cell, Scratch, TapeCode};
