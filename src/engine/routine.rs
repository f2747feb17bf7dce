//! Optimized code that is ready to run: native if that can be had, and else interpreted.

use super::instructions;
use super::interpreter::Interpreted;
use super::io::Io;
use super::jit::Native;
use super::tape::{Cell, Tape};
use crate::base::error::{Error, Result};
use crate::ir::{Code, Op};

/// Which kind of code is wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Native,
    Interpreted,
    Either,
}

enum Body {
    Native(Native),
    Interpreted(Interpreted),
}

pub(super) struct Routine {
    body: Body,
    /// For each stop, the offset of the source's pointer from the base pointer.
    stop_offsets: Vec<i32>,
}

impl Routine {
    pub(super) fn new(code: &Code, kind: Kind, marks: bool) -> Result<Self> {
        let selection = instructions::select(code, marks);
        let body = match (kind != Kind::Interpreted).then(|| Native::compile(code, &selection)) {
            Some(Ok(native)) => Body::Native(native),
            Some(Err(error)) if kind == Kind::Native => {
                return Err(Error::Unsupported(format!("the JIT cannot run here: {error}")));
            }
            // A system may forbid executable pages.
            _ => Body::Interpreted(Interpreted::new(code, &selection)),
        };
        let mut stop_offsets = vec![0; code.stops.len()];
        for op in &code.ops {
            if let Op::Stop(number, cell) = *op {
                stop_offsets[number] = cell;
            }
        }
        Ok(Self { body, stop_offsets })
    }

    /// Returns the stop that ended the code, if one did, and the index of the current cell there.
    pub(super) fn run<T: Cell>(
        &mut self,
        tape: &mut Tape<T>,
        pointer: usize,
        io: &mut Io<'_>,
    ) -> Result<Option<(usize, usize)>> {
        let exit = match &mut self.body {
            Body::Native(native) => native.run(tape, pointer, io),
            Body::Interpreted(interpreted) => interpreted.run(tape, pointer, io),
        }?;
        Ok(exit
            .stop
            .map(|stop| (stop, exit.pointer.wrapping_add_signed(self.stop_offsets[stop] as isize))))
    }
}
