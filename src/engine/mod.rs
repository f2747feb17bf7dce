//! Running programs.
//!
//! The [`plain`] machine steps through the commands, and defines what a program means. The
//! [`interpreter`] and the JIT run optimized code, and must agree with it.

mod instructions;
mod interpreter;
mod io;
#[cfg(all(feature = "jit", target_arch = "x86_64", target_pointer_width = "64"))]
mod jit;
mod outbox;
mod plain;
mod tape;
#[cfg(all(test, target_os = "linux"))]
mod tests;
mod trace;

use std::io::{Read, Write};
use std::num::NonZeroU64;

use crate::ast::Program;
use crate::ast::language::CellWidth;
use crate::base::error::{Error, Result};
use crate::ir::Code;
use crate::optimize::optimize;
use io::Io;

pub use outbox::Outbox;
pub use plain::Stats;

/// What runs a program.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Engine {
    /// The JIT where it is available, else the interpreter, and the plain machine for a program
    /// that there is no memory to optimize.
    #[default]
    Auto,
    /// Optimized native code. Needs x86-64 and the `jit` feature.
    Jit,
    /// An interpreter of the optimized program.
    Interpreter,
    /// One command at a time, with no optimizer.
    Plain,
}

impl Engine {
    /// Whether this build has the engine.
    pub fn is_available(self) -> bool {
        self != Self::Jit
            || cfg!(all(feature = "jit", target_arch = "x86_64", target_pointer_width = "64"))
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
    /// Brainfuck: the trace of [`step`] has a line for each `#` that is reached, and no others.
    pub trace_only_marks: bool,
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
    match optimize(program, program.tape_limit(options.tape_limit)) {
        // The plain machine needs only a few bytes for each command.
        Err(Error::OutOfMemory) if options.engine == Engine::Auto => {
            step(program, options, input, output, None).1
        }
        code => execute(&code?, options, &mut input, &mut output),
    }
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
    let mut machine = match plain::Machine::new(program, options) {
        Ok(machine) => machine,
        Err(error) => return (Stats::default(), Err(error)),
    };
    let outcome = match trace {
        Some(trace) if options.trace_only_marks => trace::marks(&mut machine, &mut io, trace),
        Some(trace) => trace::run(&mut machine, &mut io, trace),
        None => machine.run(&mut io, |_, _, _| Ok(())),
    };
    (machine.stats(), io.finish(outcome))
}

pub(crate) fn execute(
    code: &Code,
    options: &RunOptions,
    input: &mut dyn Read,
    output: &mut dyn Write,
) -> Result<()> {
    let mut io = Io::new(input, output, code.semantics, options);
    let listing = instructions::select(code);
    #[cfg(all(feature = "jit", target_arch = "x86_64", target_pointer_width = "64"))]
    if options.engine != Engine::Interpreter {
        match jit::Native::compile(code, &listing) {
            Ok(native) => {
                let outcome = match code.semantics.width {
                    CellWidth::Bits8 => native.run::<u8>(&mut io),
                    CellWidth::Bits16 => native.run::<u16>(&mut io),
                    CellWidth::Bits32 => native.run::<u32>(&mut io),
                };
                return io.finish(outcome);
            }
            // A system may forbid executable pages.
            Err(error) if options.engine == Engine::Jit => {
                return Err(Error::Unsupported(format!("the JIT cannot run here: {error}")));
            }
            Err(_) => {}
        }
    }
    if !options.engine.is_available() {
        return Err(Error::Unsupported(
            "this build has no JIT, which needs x86-64 and the `jit` feature".to_owned(),
        ));
    }
    let outcome = match code.semantics.width {
        CellWidth::Bits8 => interpreter::run::<u8>(code, &listing, &mut io),
        CellWidth::Bits16 => interpreter::run::<u16>(code, &listing, &mut io),
        CellWidth::Bits32 => interpreter::run::<u32>(code, &listing, &mut io),
    };
    io.finish(outcome)
}
