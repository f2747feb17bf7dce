//! Everything that goes to standard error.

use std::io::{self, Write};

use annotate_snippets::{Group, Level, Renderer};
use kaotrans::{Diagnostic, Error};

use super::failure::{Failure, Outcome};
use super::{progress, signals, streams, terminal};

/// The stream drops colours where they are not wanted. If it is broken there is nobody left to tell.
pub(super) fn line(text: &str) {
    let choice = anstream::AutoStream::choice(&io::stderr());
    let errors: Box<dyn Write> = Box::new(streams::errors());
    let _ = writeln!(anstream::AutoStream::new(errors, choice), "{text}");
}

pub(super) fn diagnostics(diagnostics: &[Diagnostic]) {
    diagnostics.iter().for_each(|diagnostic| line(&(diagnostic.render(true) + "\n")));
}

fn message(level: Level<'_>, text: &str, help: Option<&str>) {
    let group = Group::with_title(level.primary_title(text))
        .elements(help.map(|help| Level::HELP.message(help)));
    line(&Renderer::styled().render(&[group]));
}

/// Its first line is the message, and any others show the source.
fn fault(text: &str) {
    let (title, source) = text.split_once('\n').unwrap_or((text, ""));
    message(Level::ERROR, title, None);
    source.lines().for_each(line);
}

pub(super) fn warning(text: &str) {
    message(Level::WARNING, text, None);
}

/// A warning for someone else to write to standard error.
pub(super) fn rendered_warning(text: &str) -> String {
    let renderer = match anstream::AutoStream::choice(&io::stderr()) {
        anstream::ColorChoice::Never => Renderer::plain(),
        _ => Renderer::styled(),
    };
    renderer.render(&[Group::with_title(Level::WARNING.primary_title(text))]) + "\n"
}

pub(super) fn recoded_comments(file: &str) {
    warning(&format!("{file}: comments that are not UTF-8 are read as Windows-1252"));
}

/// Reports a failure, and returns the exit code.
pub(super) fn settle(outcome: Outcome<u8>) -> u8 {
    progress::end();
    terminal::restore();
    let (error, file) = match outcome {
        Ok(code) => return code,
        Err(Failure::Error { error, file }) => (error, file),
        Err(Failure::Usage(text)) => {
            message(Level::ERROR, &text, None);
            return 2;
        }
    };
    let help = matches!(error, Error::TapeLimit(_))
        .then_some("if the program needs more, raise `--tape-limit`");
    match (&error, file) {
        // The reader has had enough, as with `| head`.
        (Error::Output(cause), _) if cause.kind() == io::ErrorKind::BrokenPipe => return 0,
        (Error::Exited(status), _) => return *status,
        (Error::Signalled(number), _) => {
            signals::end_by(*number);
            message(Level::ERROR, &error.to_string(), None);
            return 128 + number;
        }
        (Error::Invalid(found), _) => diagnostics(found),
        (Error::Failed(text), Some(file))
            if text.starts_with(|line: char| line.is_ascii_digit()) =>
        {
            fault(&format!("{file}:{text}"))
        }
        // A fault that shows a line of another file names that.
        (Error::Failed(text), _) if text.contains('\n') => fault(text),
        (_, Some(file)) => message(Level::ERROR, &format!("{file}: {error}"), help),
        (_, None) => message(Level::ERROR, &error.to_string(), help),
    }
    1
}
