//! What stands for the JIT in a build without one.

use std::io;
use std::marker::PhantomData;

use super::beacon::Beacon;
use super::handover::{Handover, Ports};
use super::instructions::Selection;
use super::io::Io;
use super::tape::{Cell, Exit, Tape};
use crate::base::error::Result;
use crate::ir::Code;
use crate::ir::words::{FixedArena, Reach, WordCode};

pub(super) const IS_AVAILABLE: bool = false;

pub(super) enum Native {}

impl Native {
    pub(super) fn compile(_: &Code, _: &Selection<'_>) -> io::Result<Self> {
        Err(absence())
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

pub(super) struct NativeWords<'a>(Native, PhantomData<&'a Beacon>);

impl<'a> NativeWords<'a> {
    pub(super) fn compile(
        _: &WordCode,
        _: (Reach, Option<FixedArena>),
        _: &[bool],
        _: Option<&'a Beacon>,
    ) -> io::Result<Self> {
        Err(absence())
    }

    pub(super) fn has_entry(&self, _: u32) -> bool {
        match self.0 {}
    }

    pub(super) fn run(&mut self, _: u32, _: &mut [u32], _: &mut [u8], _: &mut Ports) -> Handover {
        match self.0 {}
    }
}

fn absence() -> io::Error {
    io::Error::other("this build has no JIT, which needs x86-64 or AArch64 and the `jit` feature")
}
