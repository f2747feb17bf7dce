//! From the IR to commands, in either dialect.
//!
//! Every variable has a fixed cell, which functions share wherever that is safe ([`slots`]). Tape
//! code has no jumps, so within a [`segments`] each block has a flag, and between segments a
//! dispatcher picks the next by its number. A call ends a segment.

mod emit;
mod layout;
mod liveness;
mod segments;
mod slots;

use super::ir::Module;
use crate::ast::{Command, Stop};
use crate::base::error::Result;
use crate::tape::Dialect;

/// A module with its cells and segments settled, which is all but the dialect.
#[derive(Debug)]
pub(super) struct Plan {
    module: Module,
    frames: Vec<Option<slots::Frame>>,
}

impl Plan {
    pub(super) fn new(mut module: Module) -> Self {
        let frames = slots::allocate(&mut module);
        Self { module, frames }
    }

    pub(super) fn commands(&self, dialect: Dialect) -> Result<(Vec<Command>, Vec<Stop>)> {
        emit::program(&self.module, &self.frames, dialect)
    }
}
