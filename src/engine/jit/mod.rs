//! Native x86-64 code, assembled with dynasm.
//!
//! This file is the boundary between Rust and the generated code, and holds the JIT's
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
use super::tape::{Cell, Tape};
use crate::base::error::{Error, Result};
use crate::ir::Code;

/// The frame is an array of words that the code reaches through one register: these, and then
/// the variables.
#[derive(Clone, Copy)]
enum FrameWord {
    Host,
    LowestPointer,
    HighestPointer,
    /// The pointer, while the tape grows.
    Pointer,
    FirstVariable,
}

/// What the code returns. A stop is [`Exit::FirstStop`] plus its number, with its value in the upper half.
#[derive(Clone, Copy)]
enum Exit {
    Finished,
    /// A call to the host failed, and the host knows why.
    Interrupted,
    FirstStop,
}

/// What the code calls for input and output. A negative result stops it.
type HostCall = extern "sysv64" fn(&mut Host<'_, '_>, u32) -> i64;

type Entry = unsafe extern "sysv64" fn(frame: *mut usize, pointer: *mut u8) -> u64;

/// The tape, whatever its cells' width.
trait Memory {
    /// Admits the frame's pointer, if there is one, and puts the new addresses in the frame.
    fn relocate(&mut self, frame: &mut [usize], has_pointer: bool) -> Result<()>;
}

impl<T: Cell> Memory for Tape<T> {
    fn relocate(&mut self, frame: &mut [usize], has_pointer: bool) -> Result<()> {
        let bytes = frame[FrameWord::Pointer as usize].wrapping_sub(self.cells.as_ptr().addr());
        let index = (bytes.cast_signed() / size_of::<T>() as isize).cast_unsigned();
        let pointer = if has_pointer { self.admit(index)? } else { self.zero };
        let (start, allowed) = (self.cells.as_mut_ptr().expose_provenance(), self.allowed());
        for (word, index) in [
            (FrameWord::Pointer, pointer),
            (FrameWord::LowestPointer, *allowed.start()),
            (FrameWord::HighestPointer, *allowed.end()),
        ] {
            frame[word as usize] = start + index * size_of::<T>();
        }
        Ok(())
    }
}

struct Host<'a, 'io> {
    tape: &'a mut dyn Memory,
    frame: *mut usize,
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
    let Instruction::Print(bytes) = host.instructions[instruction as usize] else {
        unreachable!("only a print calls this")
    };
    host.guarded(|io| io.write(bytes).map(|()| 0))
}

extern "sysv64" fn read_byte(host: &mut Host<'_, '_>, old: u32) -> i64 {
    host.guarded(|io| io.read(old))
}

extern "sysv64" fn grow_tape(host: &mut Host<'_, '_>, _: u32) -> i64 {
    // SAFETY: the frame begins with these words, and the code that uses it waits for this call.
    let frame =
        unsafe { std::slice::from_raw_parts_mut(host.frame, FrameWord::FirstVariable as usize) };
    let outcome = host.tape.relocate(frame, true);
    host.guarded(|_| outcome.map(|()| 0))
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

    pub(super) fn run<T: Cell>(&self, io: &mut Io<'_>) -> Result<()> {
        let code = self.code;
        let mut tape = Tape::<T>::new(0, code.margin.cells(), code.reach, code.limit.stated)?;
        let mut frame = vec![0; FrameWord::FirstVariable as usize + self.listing.variables()];
        tape.relocate(&mut frame, false)?;
        let start = std::ptr::with_exposed_provenance_mut(frame[FrameWord::Pointer as usize]);
        let frame = frame.as_mut_ptr();
        let instructions = &self.listing.instructions;
        let mut host = Host { tape: &mut tape, frame, io, instructions, interruption: None };
        // SAFETY: the word is within the frame.
        unsafe { frame.add(FrameWord::Host as usize).write((&raw mut host).expose_provenance()) };

        // SAFETY: the pages begin with the function that `compiler` wrote for this signature.
        let entry = unsafe { std::mem::transmute::<*const u8, Entry>(self.pages.as_ptr()) };
        // SAFETY: the code touches only its own tables, the frame, which has a word for each
        // variable, and the tape. It checks the pointer against the frame's bounds often enough
        // to stay within `Code::margin` of them (see `optimize::bounds`), and the tape includes
        // that margin. `host` outlives the call, and nothing else uses it meanwhile.
        let exit = unsafe { entry(frame, start) };
        let (exit, value) = (exit as u32 as usize, (exit >> 32) as u32);

        match host.interruption {
            Some(Ok(error)) => Err(error),
            Some(Err(panic)) => panic::resume_unwind(panic),
            None if exit == Exit::Finished as usize => Ok(()),

            None => code.stops[exit - Exit::FirstStop as usize].outcome(value),
        }
    }
}
