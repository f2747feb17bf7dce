//! `run`.

use std::cell::Cell;
use std::io::{self, IsTerminal, Read, Write};
use std::path::Path;

use kaotrans::{Engine, Error, Language, RunOptions, Source};

use super::args::Run;
use super::courier::Courier;
use super::failure::{About, Failure, Outcome};
use super::{flags, input, progress, report, streams};

pub(super) fn run(mut args: Run) -> Outcome<()> {
    if args.eval.is_none() {
        args.project.settle_sources();
        if args.project.files.is_empty() {
            return Err(Failure::Usage(
                "name the program to run: `kaotrans run FILE`, or `-e CODE`".to_owned(),
            ));
        }
    }
    let path = if args.eval.is_some() { Path::new("<code>") } else { args.project.first() };
    let traces =
        |language: Language| args.trace || (args.debug && flags::applies("debug", language, None));
    let prepare = |language: Language| {
        flags::warn_of_idle(
            &[&args.reading.given()[..], &[("debug", args.debug), args.project.embedding.given()]]
                .concat(),
            &[language],
            None,
        );
        let mut options = args.reading.options();
        options.annotate = traces(language);
        args.project.complete(&mut options, language, args.reading.lang).map(|()| options)
    };
    let program = match &args.eval {
        Some(code) => {
            let source = Source::new("<code>", code.as_encoded_bytes())?;
            let language = input::language_of(&source, args.reading.lang)?;
            input::parse(source, language, &prepare(language)?)?
        }
        None => input::program(path, args.reading.lang, prepare)?,
    };
    args.project.warn_of_unembedded(&program);
    let traces = traces(program.language());
    if (traces || args.stats || args.max_steps.is_some())
        && !matches!(args.engine, Engine::Auto | Engine::Plain)
    {
        report::warning("`--engine` has no effect where the plain machine has to follow each step");
    }

    progress::begin("starting");
    let input: Box<dyn Read + '_> = match program.input() {
        Some(given) => Box::new(given),
        None => streams::input().map_err(Error::Input)?,
    };
    let courier = Courier::new().map_err(Error::Output)?;
    let mut options = RunOptions::default();
    (options.engine, options.tape_limit, options.max_steps) =
        (args.engine, args.tape.tape_limit, args.max_steps);
    (options.outbox, options.trace_only_marks) = (Some(courier.outbox()), !args.trace);
    let outcome = if traces || args.stats {
        let (stats, outcome) = with_trace(traces, courier.clone(), |output, trace| {
            kaotrans::step(&program, &options, input, output, trace)
        });
        if args.stats {
            report::line(&format!("steps: {}\ncells: {}", stats.steps, stats.cells));
        }
        outcome
    } else {
        kaotrans::run(&program, &options, input, courier.clone())
    };
    courier.yield_to_signal();
    match outcome {
        Err(Error::Failed(_)) => outcome.about(path),
        _ => Ok(outcome?),
    }
}

/// Passes writes on, and notes whether they have left the terminal's cursor within a line.
struct Tracked<'a, W> {
    inner: W,
    is_mid_line: &'a Cell<bool>,
}

impl<W: Write> Write for Tracked<'_, W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let written = self.inner.write(bytes)?;
        bytes[..written].last().inspect(|&&last| self.is_mid_line.set(last != b'\n'));
        Ok(written)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.inner.flush()
    }
}

/// Standard error, on which each write begins on a fresh line of a shared terminal.
struct FreshLines<'a>(&'a Cell<bool>);

impl Write for FreshLines<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.flush_line()?;
        streams::errors().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        io::stderr().flush()
    }
}

impl FreshLines<'_> {
    fn flush_line(&self) -> io::Result<()> {
        if self.0.take() && io::stdout().is_terminal() && io::stderr().is_terminal() {
            writeln!(io::stderr())
        } else {
            Ok(())
        }
    }
}

/// Runs a program whose output may share a terminal with its trace or its statistics.
fn with_trace<T>(
    traces: bool,
    output: impl Write,
    run: impl FnOnce(&mut dyn Write, Option<&mut dyn Write>) -> T,
) -> T {
    let is_mid_line = Cell::new(false);
    let mut errors = FreshLines(&is_mid_line);
    let result = run(
        &mut Tracked { inner: output, is_mid_line: &is_mid_line },
        traces.then_some(&mut errors),
    );
    let _ = errors.flush_line();
    result
}
