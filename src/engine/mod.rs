//! Running programs.
//!
//! The [`plain`] machine steps through the commands, and defines what a program means. The
//! [`interpreter`] and the JIT run optimized code, and must agree with it. [`tiers`] decides what
//! is worth optimizing.

mod beacon;
mod computer;
mod handover;
mod inspect;
mod instructions;
mod interpreter;
mod io;
#[cfg_attr(
    not(all(
        feature = "jit",
        any(target_arch = "x86_64", target_arch = "aarch64"),
        target_pointer_width = "64"
    )),
    path = "no_jit.rs"
)]
mod jit;
mod leap;
mod outbox;
mod passes;
mod plain;
mod routine;
mod sprint;
mod sweep;
mod tape;
#[cfg(all(test, target_os = "linux"))]
mod tests;
mod tiers;
mod trace;
mod words;

use std::io::{Read, Write};
use std::num::NonZeroU64;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::ast::Program;
use crate::ast::language::CellWidth;
use crate::base::error::{Error, Result};
use crate::base::limits::TapeLimit;
use crate::ir::Code;
use crate::ir::words::Found;
use crate::optimize::{self, optimize_as_it_is, simplest_form};
use io::Io;
use routine::{Kind, Routine};
use tape::{Cell, Tape};
use tiers::trial::{Held, Kept};

pub(crate) use beacon::Beacon;
pub use outbox::Outbox;
pub use plain::{Machine, Stats, Step};

/// What runs a program.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Engine {
    /// Starts at once, and optimizes what proves hot: for the JIT where that is available, and else
    /// for the interpreter. A program that there is no memory to optimize runs without.
    #[default]
    Auto,
    /// The whole program as native code. Needs x86-64 or AArch64, and the `jit` feature.
    Jit,
    /// An interpreter of the optimized program.
    Interpreter,
    /// One command at a time, with no optimizer.
    Plain,
}

impl Engine {
    fn kind(self) -> Kind {
        match self {
            Self::Jit => Kind::Native,
            Self::Interpreter => Kind::Interpreted,
            Self::Auto | Self::Plain => Kind::Either,
        }
    }
    /// Whether this build has the engine.
    pub fn is_available(self) -> bool {
        self != Self::Jit || jit::IS_AVAILABLE
    }
}

/// How to run a program.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct RunOptions {
    /// Ignored where steps are counted, which only the plain machine does.
    pub engine: Engine,
    /// How many cells the program may use on each side of its start. The default is 2^26.
    pub tape_limit: Option<NonZeroU64>,
    /// Stop with [`Error::StepLimit`] if the program has not ended after this many commands.
    pub max_steps: Option<u64>,
    /// Pass output on after every line, as a terminal needs, instead of in large blocks.
    pub line_buffered: bool,
    /// Where output waits for the writer, so that another thread can pass it on sooner.
    pub outbox: Option<Outbox>,
    /// The trace of [`step`] has a line for each mark that is reached, and no others. A mark is `#` in
    /// Brainfuck, `debug` in the ASCII spelling, and `🔍` in KaoLang.
    pub trace_only_marks: bool,
    /// If there are any, the trace has only the commands on these lines of the first source.
    pub trace_lines: Vec<std::ops::RangeInclusive<usize>>,
    /// Set by the run if the program is compiled C, and has taken a NUL for the end of its input.
    pub took_nul_for_end: Option<Arc<AtomicBool>>,
}

impl RunOptions {
    fn note_nul(&self, io: &Io<'_>, is_compiled_c: impl FnOnce() -> bool) {
        if let Some(flag) = self.took_nul_for_end.as_ref().filter(|_| io.has_read_nul) {
            flag.store(is_compiled_c(), Ordering::SeqCst);
        }
    }
}

/// Runs a program to its end.
///
/// Output is flushed before the program waits for input, and before any error is returned. Input
/// is read in blocks, so more may be taken from it than the program uses.
pub fn run(
    program: &Program,
    options: &RunOptions,
    mut input: impl Read,
    mut output: impl Write,
) -> Result<()> {
    if options.engine == Engine::Plain || options.max_steps.is_some() {
        return step(program, options, input, output, None).1;
    }
    let (simplest, limit) = simplest_form(program, program.tape_limit(options.tape_limit));
    if let Some(found) = optimize::words::find(&simplest)? {
        return run_computer(&simplest, &found, limit, options, (&mut input, &mut output), None);
    }
    let whole =
        |input: &mut dyn Read, output: &mut dyn Write| match optimize_as_it_is(&simplest, limit) {
            // The plain machine needs only a few bytes for each command.
            Err(Error::OutOfMemory) if options.engine == Engine::Auto => {
                step(program, options, input, output, None).1
            }
            code => execute(&code?, options, (input, output), None),
        };
    // Bit operations need the whole program in view, to show that their scratch cells are dead.
    if options.engine != Engine::Auto || simplest.is_bitwise() {
        return whole(&mut input, &mut output);
    } else if simplest.commands.len() > tiers::LARGEST_TRIED {
        let io = Io::new(&mut input, &mut output, simplest.semantics, options);
        return in_tiers(&simplest, limit, Some(tiers::COSTS), io);
    }
    let held = Held::default();
    let mut input = Kept::new(&mut input, &held);
    if in_tiers(
        &simplest,
        limit,
        None,
        Io::new(&mut input, &mut &held, simplest.semantics, &RunOptions::default()),
    )
    .is_ok()
    {
        return output
            .write_all(&held.0.borrow())
            .and_then(|()| output.flush())
            .map_err(Error::Output);
    }
    input.rewind();
    whole(&mut input, &mut output)
}

/// Runs a program on the plain machine and counts its steps, also when it fails.
///
/// With `trace`, a line for each step goes there. It shows source positions if the program was
/// parsed with [`annotate`](crate::ParseOptions::annotate).
pub fn step(
    program: &Program,
    options: &RunOptions,
    mut input: impl Read,
    mut output: impl Write,
    trace: Option<&mut dyn Write>,
) -> (Stats, Result<()>) {
    let mut io = Io::new(&mut input, &mut output, program.semantics, options);
    io.expect_long_run();
    let mut machine = match Machine::new(program, options) {
        Ok(machine) => machine,
        Err(error) => return (Stats::default(), Err(error)),
    };
    let outcome = match trace {
        Some(trace) if options.trace_only_marks => trace::marks(&mut machine, &mut io, trace),
        Some(trace) => trace::run(&mut machine, &mut io, &options.trace_lines, trace),
        None => machine.run(&mut io, |_, _, _| Ok(())),
    };
    options.note_nul(&io, || {
        let (simplest, _) = simplest_form(program, program.tape_limit(options.tape_limit));
        matches!(optimize::words::find(&simplest), Ok(Some(_)))
    });
    let next = program.annotations.position_of(machine.next_index());
    let next = next.filter(|next| next.file == 0 && matches!(outcome, Err(Error::StepLimit(_))));
    let stopped_at = next.map(|next| (next.line as usize, next.column as usize));
    (Stats { stopped_at, ..machine.stats() }, io.finish(outcome))
}

fn in_tiers(
    program: &Program,
    limit: TapeLimit,
    costs: Option<tiers::Costs>,
    mut io: Io<'_>,
) -> Result<()> {
    let tiers = tiers::Tiers { program, limit, costs, kind: Kind::Either };
    let outcome = match program.semantics.width {
        CellWidth::Bits8 => tiers.run::<u8>(&mut io),
        CellWidth::Bits16 => tiers.run::<u16>(&mut io),
        CellWidth::Bits32 => tiers.run::<u32>(&mut io),
    };
    io.finish(outcome)
}

type Streams<'a> = (&'a mut dyn Read, &'a mut dyn Write);

pub(crate) fn run_computer<'a>(
    program: &Program,
    found: &'a Found,
    limit: TapeLimit,
    options: &RunOptions,
    (input, output): Streams<'a>,
    beacon: Option<&'a Beacon>,
) -> Result<()> {
    let mut io = Io::new(input, output, program.semantics, options);
    io.beacon = beacon;
    let way = (options.engine.kind(), computer::Fuel::for_program(program));
    let outcome = computer::run(program, found, limit, way, &mut io);
    options.note_nul(&io, || true);
    io.finish(outcome)
}

pub(crate) fn execute<'a>(
    code: &Code,
    options: &RunOptions,
    (input, output): Streams<'a>,
    beacon: Option<&'a Beacon>,
) -> Result<()> {
    let mut io = Io::new(input, output, code.semantics, options);
    io.beacon = beacon;
    let routine = Routine::new(code, options.engine.kind(), beacon.is_some())?;
    io.expect_long_run();
    let outcome = match code.semantics.width {
        CellWidth::Bits8 => run_whole::<u8>(code, routine, &mut io),
        CellWidth::Bits16 => run_whole::<u16>(code, routine, &mut io),
        CellWidth::Bits32 => run_whole::<u32>(code, routine, &mut io),
    };
    io.finish(outcome)
}

fn run_whole<T: Cell>(code: &Code, mut routine: Routine, io: &mut Io<'_>) -> Result<()> {
    let mut tape = Tape::<T>::new(code.margin, code.reach, code.limit.stated)?;
    let start = tape.zero;
    routine
        .run(&mut tape, start, io)?
        .map_or(Ok(()), |(stop, cell)| code.stops[stop].outcome(tape.cells[cell].into()))
}
