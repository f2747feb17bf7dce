//! `run`.

use std::cell::Cell;
use std::io::{self, IsTerminal, Read, Write};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use kaotrans::{Engine, Error, Language, Profile, Program, RunOptions, Source};

use super::args::Run;
use super::courier::Courier;
use super::failure::{About, Failure, Outcome};
use super::hosting::{self, Services};
use super::{flags, input, progress, report, signals, streams, terminal};

pub(super) fn run(mut args: Run) -> Outcome<()> {
    args.trace |= !args.trace_lines.is_empty();
    if args.eval.is_none() {
        args.project.settle_sources();
        if args.project.files.is_empty() {
            return Err(Failure::Usage(
                "name the program to run: `kaotrans run FILE`, or `-e CODE`".to_owned(),
            ));
        }
    }
    let path = if args.eval.is_some() { Path::new("<code>") } else { args.project.first() };
    let path = &path.to_owned();
    let (program, arguments) = program(&mut args, path)?;
    let traces = args.traces(program.language());
    if (traces || args.counts_steps()) && !matches!(args.engine, Engine::Auto | Engine::Plain) {
        report::warning("`--engine` has no effect where the plain machine has to follow each step");
    }

    progress::begin("starting");
    let courier = Courier::new(Services::new(&args.grants, arguments)?);
    let has_outer_host =
        std::env::var_os(hosting::OUTER_HOST).is_some() && io::stdout().is_terminal();
    if args.no_host || has_outer_host || program.input().is_some() {
        // A program that has read is not served.
        courier.host().reply(&mut [])?;
    }
    let input = courier.input(match program.input() {
        Some(given) => Box::new(given) as Box<dyn Read + '_>,
        None => streams::input().map_err(Error::Input)?,
    });
    let mut options = RunOptions::default();
    (options.engine, options.tape_limit, options.max_steps) =
        (args.engine, args.tape.tape_limit, args.max_steps);
    (options.outbox, options.trace_only_marks) = (Some(courier.outbox()), !args.trace);
    options.trace_lines.clone_from(&args.trace_lines);
    let took_nul = Arc::clone(options.took_nul_for_end.insert(Arc::default()));
    if args.raw && io::stdin().is_terminal() {
        signals::watch_all().and_then(|()| terminal::read_single_keys()).map_err(Error::Input)?;
    }
    let mut profile = Profile::default();
    let outcome = if args.profile {
        let outcome;
        (profile, outcome) = with_trace(false, courier.clone(), |output, _| {
            kaotrans::profile(&program, &options, input, output)
        });
        outcome
    } else if traces || args.counts_steps() {
        let (stats, outcome) = with_trace(traces, courier.clone(), |output, trace| {
            kaotrans::step(&program, &options, input, output, trace)
        });
        if args.stats {
            report::line(&format!("steps: {}\ncells: {}", stats.steps, stats.cells));
        }
        outcome.map_err(|error| match stats.stopped_at {
            Some((line, column)) => Error::Failed(format!("{line}:{column}: {error}")),
            None => error,
        })
    } else {
        kaotrans::run(&program, &options, input, courier.clone())
    };
    // An engine knows more than the host does, such as the line of a fault.
    let outcome = outcome.and(courier.finish());
    if args.profile {
        terminal::restore();
        profile.to_string().lines().for_each(report::line);
    }
    if took_nul.load(Ordering::SeqCst) {
        report::warning(kaotrans::host::NUL_WARNING);
    }
    match outcome {
        outcome @ Err(Error::Failed(_)) => outcome.about(path),
        outcome => Ok(outcome?),
    }
}

impl Run {
    fn counts_steps(&self) -> bool {
        self.stats || self.max_steps.is_some()
    }

    fn traces(&self, language: Language) -> bool {
        self.trace || (self.debug && flags::applies("debug", language, None))
    }

    /// Whether a program in this language may ask a host for its arguments.
    fn may_be_hosted(&self, language: Language) -> bool {
        let is_followed = self.trace || self.counts_steps();
        match language {
            _ if self.no_host => false,
            _ if input::is_compiled(language) => self.host || !is_followed,
            _ => language != Language::OwoLang,
        }
    }
}

/// Also returns the arguments that are not compiled into it.
fn program(args: &mut Run, path: &Path) -> Outcome<(Program, Vec<Vec<u8>>)> {
    let (code, asked, mut arguments) = (args.eval.clone(), args.reading.lang, Vec::new());
    let mut prepare = |language: Language| {
        flags::warn_of_idle(
            &[&args.reading.given()[..], &[("debug", args.debug), args.project.embedding.given()]]
                .concat(),
            &[language],
            None,
        );
        let mut options = args.reading.options();
        options.annotate = args.traces(language)
            || args.max_steps.is_some()
            || (args.profile && !input::is_compiled(language));
        options.hosted = args.may_be_hosted(language);
        if options.hosted {
            arguments = args.project.take_arguments();
        }
        args.project.complete(&mut options, language, asked).map(|()| options)
    };
    let program = match code {
        Some(code) => {
            let source = Source::new("<code>", code.as_encoded_bytes())?;
            let language = input::language_of(&source, asked)?;
            input::parse(source, language, &prepare(language)?)?
        }
        None => input::program(path, asked, prepare)?,
    };
    Ok((program, arguments))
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
