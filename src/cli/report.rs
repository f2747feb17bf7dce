//! Everything that goes to standard error.

use std::cell::Cell;
use std::io::{self, IsTerminal, Write};
use std::path::Path;

use annotate_snippets::{Group, Level, Renderer};
use kaotrans::{Diagnostic, Error};

use super::files;

/// An error, and the file that it concerns.
pub(super) struct Failure {
    error: Error,
    file: Option<String>,
}

pub(super) type Outcome<T> = Result<T, Failure>;

impl Failure {
    pub(super) fn about(error: Error, path: &Path) -> Self {
        Self { error, file: Some(files::name(path)) }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self { error, file: None }
    }
}

pub(super) trait About<T> {
    fn about(self, path: &Path) -> Outcome<T>;
}

impl<T> About<T> for kaotrans::Result<T> {
    fn about(self, path: &Path) -> Outcome<T> {
        self.map_err(|error| Failure::about(error, path))
    }
}

fn uses_colour() -> bool {
    let is_set = |name: &str| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    io::stderr().is_terminal()
        && !is_set("NO_COLOR")
        && std::env::var_os("TERM").is_none_or(|term| term != "dumb")
}

/// If standard error itself is broken there is nobody left to tell.
pub(super) fn line(text: &str) {
    let _ = writeln!(io::stderr(), "{text}");
}

pub(super) fn diagnostics(diagnostics: &[Diagnostic]) {
    diagnostics.iter().for_each(|diagnostic| line(&(diagnostic.render(uses_colour()) + "\n")));
}

fn message(level: Level<'_>, text: &str, help: Option<&str>) {
    let group = Group::with_title(level.primary_title(text))
        .elements(help.map(|help| Level::HELP.message(help)));
    line(&if uses_colour() { Renderer::styled() } else { Renderer::plain() }.render(&[group]));
}

pub(super) fn warning(text: &str) {
    message(Level::WARNING, text, None);
}

/// Reports a failure, and says whether the outcome counts as success.
pub(super) fn settle(outcome: Outcome<()>) -> bool {
    let Err(Failure { error, file }) = outcome else { return true };
    let help = matches!(error, Error::TapeLimit(_))
        .then_some("if the program needs more, raise `--tape-limit`");
    match (&error, file) {
        // The reader has had enough, as with `| head`.
        (Error::Output(cause), _) if cause.kind() == io::ErrorKind::BrokenPipe => return true,
        (Error::Invalid(found), _) => diagnostics(found),
        // The message begins with a line and a column.
        (Error::Failed(_), Some(file)) => message(Level::ERROR, &format!("{file}:{error}"), help),
        (_, Some(file)) => message(Level::ERROR, &format!("{file}: {error}"), help),
        (_, None) => message(Level::ERROR, &error.to_string(), help),
    }
    false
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
        io::stderr().write(bytes)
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
pub(super) fn with_trace<T>(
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
