//! Native code, assembled with dynasm.
//!
//! This file is the boundary between Rust and the generated code. [`compiler`] decides what the
//! code does, and a processor's [`encoder`] how that is spelled.
#![allow(unsafe_code)]
#![allow(clippy::useless_conversion, reason = "dynasm converts each register number")]

#[cfg(target_arch = "aarch64")]
mod aarch64;
mod compiler;
mod encoder;
mod lookahead;
mod pages;
mod registers;
mod values;
mod words;
#[cfg(target_arch = "x86_64")]
mod x64;

use std::any::Any;
use std::io;
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::AtomicU32;

use super::instructions::{Instruction, Selection};
use super::io::Io;
use super::tape::{Cell, Exit, Tape};
use crate::base::error::{Error, Result};
use crate::ir::Code;
#[cfg(target_arch = "aarch64")]
use aarch64::Processor;
use encoder::{FINISHED, FrameWord, Shape};
use pages::Pages;
pub(super) use words::NativeWords;
#[cfg(target_arch = "x86_64")]
use x64::Processor;

pub(super) const IS_AVAILABLE: bool = true;

/// So many instructions, with their unrolled copies, stay within the reach of every branch.
const MOST_SHORT_INSTRUCTIONS: usize = 1000;

/// Declares the entry's type and the host's functions, in the convention that the code uses.
macro_rules! boundary {
    ($convention:literal) => {
        type Entry = unsafe extern $convention fn(frame: *mut usize) -> u32;

        extern $convention fn write_byte<T: Cell>(host: &mut Host<'_, '_, T>, value: u32) -> i64 {
            host.guarded(|host| host.io.write(&[value as u8]).map(|()| 0))
        }

        extern $convention fn print_text<T: Cell>(host: &mut Host<'_, '_, T>, text: u32) -> i64 {
            host.guarded(|host| host.io.write(&host.texts[text as usize]).map(|()| 0))
        }

        extern $convention fn read_byte<T: Cell>(host: &mut Host<'_, '_, T>, old: u32) -> i64 {
            host.guarded(|host| host.io.read(old))
        }

        extern $convention fn grow_tape<T: Cell>(host: &mut Host<'_, '_, T>, _: u32) -> i64 {
            host.guarded(|host| host.tape.admit(host.pointer()).map(|pointer| host.publish(pointer)).map(|()| 0))
        }
    };
}

#[cfg(target_arch = "x86_64")]
boundary!("sysv64");
#[cfg(target_arch = "aarch64")]
boundary!("C");

struct Host<'a, 'io, T> {
    tape: &'a mut Tape<T>,
    frame: *mut usize,
    io: &'a mut Io<'io>,
    texts: &'a [Box<[u8]>],
    /// A panic in the caller's reader or writer cannot unwind through generated code, so it
    /// waits here with the errors.
    interruption: Option<std::result::Result<Error, Box<dyn Any + Send>>>,
}

impl<T: Cell> Host<'_, '_, T> {
    #[inline(always)]
    fn guarded(&mut self, call: impl FnOnce(&mut Self) -> Result<u32>) -> i64 {
        self.interruption = Some(match panic::catch_unwind(AssertUnwindSafe(|| call(self))) {
            Ok(Ok(value)) => return value.into(),
            Ok(Err(error)) => Ok(error),
            Err(panic) => Err(panic),
        });
        -1
    }

    fn set(&self, word: FrameWord, value: usize) {
        // SAFETY: the frame has these words, and its code is not running or waits for this call.
        unsafe { self.frame.add(word as usize).write(value) }
    }

    /// The index of the frame's pointer.
    fn pointer(&self) -> usize {
        // SAFETY: as for `set`.
        let address = unsafe { self.frame.add(FrameWord::Pointer as usize).read() };
        (address.wrapping_sub(self.tape.cells.as_ptr().addr()).cast_signed()
            / size_of::<T>() as isize)
            .cast_unsigned()
    }

    /// Tells the code where the tape now is.
    fn publish(&mut self, pointer: usize) {
        let (start, allowed) =
            (self.tape.cells.as_mut_ptr().expose_provenance(), self.tape.allowed());
        self.set(FrameWord::Pointer, start + pointer * size_of::<T>());
        self.set(FrameWord::LowestPointer, start + allowed.start() * size_of::<T>());
        self.set(FrameWord::HighestPointer, start + allowed.end() * size_of::<T>());
    }
}

/// Machine code, with its frame and the texts that it prints.
pub(super) struct Native {
    pages: Pages,
    frame: Vec<usize>,
    texts: Vec<Box<[u8]>>,
    cell_bytes: usize,
    margin: u64,
}

impl Native {
    pub(super) fn compile(code: &Code, selection: &Selection<'_>) -> io::Result<Self> {
        let shape = Shape {
            width: code.semantics.width,
            variables: selection.variables(),
            is_long: selection.instructions.len() > MOST_SHORT_INSTRUCTIONS,
            // The unit tests cover the baseline, and the others whatever the processor has.
            may_use_extensions: !cfg!(test),
        };
        let bytes = compiler::compile::<Processor>(shape, selection).map_err(io::Error::other)?;
        let mut frame = vec![0; FrameWord::FirstVariable as usize + shape.variables];
        frame.extend(
            code.exprs
                .tables
                .iter()
                .flat_map(|table| bytemuck::pod_collect_to_vec::<u8, usize>(table)),
        );
        let text = |instruction: &Instruction<'_>| {
            if let Instruction::Print(_, text) = *instruction { Some(text.into()) } else { None }
        };
        let texts = selection.instructions.iter().filter_map(text).collect();
        Ok(Self {
            pages: Pages::with(&bytes)?,
            frame,
            texts,
            cell_bytes: shape.width.bytes(),
            margin: code.margin.cells(),
        })
    }

    pub(super) fn run<T: Cell>(
        &mut self,
        tape: &mut Tape<T>,
        pointer: usize,
        io: &mut Io<'_>,
    ) -> Result<Exit> {
        assert!(size_of::<T>() == self.cell_bytes && tape.is_ready_for(self.margin, pointer));
        let frame = self.frame.as_mut_ptr();
        let mut host = Host { tape, frame, io, texts: &self.texts, interruption: None };
        host.publish(pointer);
        host.set(FrameWord::WriteByte, write_byte::<T> as *const () as usize);
        host.set(FrameWord::PrintText, print_text::<T> as *const () as usize);
        host.set(FrameWord::ReadByte, read_byte::<T> as *const () as usize);
        host.set(FrameWord::GrowTape, grow_tape::<T> as *const () as usize);
        let unwatched = AtomicU32::new(0);
        let light = host.io.beacon.map_or(&unwatched, |beacon| &beacon.place);
        host.set(FrameWord::Beacon, light.as_ptr().expose_provenance());
        let address = (&raw mut host).expose_provenance();
        host.set(FrameWord::Host, address);

        // SAFETY: the pages begin with the function that the encoder wrote for this signature.
        let entry = unsafe { std::mem::transmute::<*const u8, Entry>(self.pages.start()) };
        // SAFETY: the code touches only the frame, which has its variables and tables, the
        // beacon, which is atomic, and the tape. It checks the pointer against the frame's bounds often enough to stay within its
        // margin of them (see `optimize::bounds`), and the tape has that margin. `host` outlives
        // the call, and nothing else uses it meanwhile.
        let exit = unsafe { entry(frame) };

        match host.interruption.take() {
            Some(Ok(error)) => Err(error),
            Some(Err(panic)) => panic::resume_unwind(panic),
            None => Ok(Exit {
                stop: (exit != FINISHED).then_some(exit as usize),
                pointer: host.pointer(),
            }),
        }
    }
}
