//! What stands for the JIT in a build without one.

use std::io;

use super::instructions::Listing;
use super::io::Io;
use super::tape::{Cell, Exit, Tape};
use crate::base::error::Result;
use crate::ir::Code;

pub(super) const IS_AVAILABLE: bool = false;

pub(super) enum Native {}

impl Native {
    pub(super) fn compile(_: &Code, _: &Listing<'_>) -> io::Result<Self> {
        Err(io::Error::other(
            "this build has no JIT, which needs x86-64 or AArch64 and the `jit` feature",
        ))
    }

    pub(super) fn run<T: Cell>(
        &mut self,
        _: &mut Tape<T>,
        _: usize,
        _: &mut Io<'_>,
    ) -> Result<Exit> {
        match *self {}
    }
}
