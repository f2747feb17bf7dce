//! Native x86-64 code, assembled with dynasm.
//!
//! This file is the boundary between Rust and the generated code, and holds all of the crate's
//! `unsafe`. The code is written to ordinary memory, copied to fresh pages, and only then made
//! executable, so no page is ever writable and executable at once.
#![allow(unsafe_code)]
#![allow(clippy::useless_conversion, reason = "dynasm converts each register number")]

/// `dynasm!` for x86-64.
macro_rules! asm {
    ($assembler:expr $(; $($line:tt)*)?) => {
        dynasmrt::dynasm!($assembler ; .arch x64 $(; $($line)*)?)
    };
}

mod compiler;
mod lookahead;
mod machine;
mod registers;
mod scan;
mod values;

use std::any::Any;
use std::io;
use std::panic::{self, AssertUnwindSafe};

use dynasmrt::mmap::{ExecutableBuffer, MutableBuffer};

use super::instructions::{Instruction, Listing};
use super::io::Io;
use super::tape;
use crate::error::{Error, Result};
use crate::ir::Code;

/// The frame is an array of words that the code reaches through one register: these, and then
/// the variables.
#[derive(Clone, Copy)]
enum FrameWord {
    Host,
    LowestPointer,
    HighestPointer,
    FirstVariable,
}

/// What the code returns. A failure is [`Exit::FirstFailure`] plus its number.
#[derive(Clone, Copy)]
enum Exit {
    Finished,
    OffTape,
    /// A call to the host failed, and the host knows why.
    Interrupted,
    FirstFailure,
}

/// What the code calls for input and output. A negative result stops it.
type HostCall = extern "sysv64" fn(&mut Host<'_, '_>, u32) -> i64;

type Entry = unsafe extern "sysv64" fn(frame: *mut usize, pointer: *mut u8) -> u32;

struct Host<'a, 'io> {
    io: &'a mut Io<'io>,
    instructions: &'a [Instruction<'a>],
    /// A panic in the caller's reader or writer cannot unwind through generated code, so it
    /// waits here with the errors.
    interruption: Option<std::result::Result<Error, Box<dyn Any + Send>>>,
}

impl Host<'_, '_> {
    fn guarded(&mut self, call: impl FnOnce(&mut Io<'_>) -> Result<u32>) -> i64 {
        self.interruption = Some(match panic::catch_unwind(AssertUnwindSafe(|| call(self.io))) {
            Ok(Ok(value)) => return value.into(),
            Ok(Err(error)) => Ok(error),
            Err(panic) => Err(panic),
        });
        -1
    }
}

extern "sysv64" fn write_byte(host: &mut Host<'_, '_>, value: u32) -> i64 {
    host.guarded(|io| io.write(&[value as u8]).map(|()| 0))
}

extern "sysv64" fn print_text(host: &mut Host<'_, '_>, instruction: u32) -> i64 {
    let Instruction::Print(bytes) = host.instructions[instruction as usize] else { return 0 };
    host.guarded(|io| io.write(bytes).map(|()| 0))
}

extern "sysv64" fn read_byte(host: &mut Host<'_, '_>, old: u32) -> i64 {
    host.guarded(|io| io.read(old))
}

/// Machine code, with what it was compiled from.
pub(super) struct Native<'a> {
    pages: ExecutableBuffer,
    code: &'a Code,
    listing: &'a Listing<'a>,
}

impl<'a> Native<'a> {
    pub(super) fn compile(code: &'a Code, listing: &'a Listing<'a>) -> io::Result<Self> {
        let bytes = compiler::compile(code, listing).map_err(io::Error::other)?;
        let mut pages = MutableBuffer::new(bytes.len())?;
        pages.set_len(bytes.len());
        pages.copy_from_slice(&bytes);
        Ok(Self { pages: pages.make_exec()?, code, listing })
    }

    pub(super) fn run(&self, io: &mut Io<'_>) -> Result<()> {
        let cell_bytes = self.code.semantics.width.bytes();
        let mut tape: Vec<u8> =
            tape::allocate(self.code.half_tape().saturating_mul(cell_bytes as u64), 0)?;
        let start = tape.as_mut_ptr().wrapping_add(tape.len() / 2);
        let reach = self.code.reach as usize * cell_bytes;

        let mut host = Host { io, instructions: &self.listing.instructions, interruption: None };
        let mut frame = vec![0; FrameWord::FirstVariable as usize + self.listing.variables()];
        frame[FrameWord::Host as usize] = (&raw mut host).expose_provenance();
        frame[FrameWord::LowestPointer as usize] = start.addr() - reach;
        frame[FrameWord::HighestPointer as usize] = start.addr() + reach;

        // SAFETY: the pages begin with the function that `compiler` wrote for this signature.
        let entry = unsafe { std::mem::transmute::<*const u8, Entry>(self.pages.as_ptr()) };
        // SAFETY: the code touches only its own tables, the frame, which has a word for each
        // variable, and the tape. It checks the pointer against the frame's bounds often enough
        // to stay within `Code::margin` of them (see `optimize::bounds`), and the tape includes
        // that margin. `host` outlives the call, and nothing else uses it meanwhile.
        let exit = unsafe { entry(frame.as_mut_ptr(), start) } as usize;

        match host.interruption {
            Some(Ok(error)) => Err(error),
            Some(Err(panic)) => panic::resume_unwind(panic),
            None if exit == Exit::Finished as usize => Ok(()),
            None if exit == Exit::OffTape as usize => Err(Error::TapeLimit(self.code.limit.stated)),
            None => {
                Err(Error::Failed(self.code.failures[exit - Exit::FirstFailure as usize].clone()))
            }
        }
    }
}
