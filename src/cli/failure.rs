//! What went wrong, and with which file.

use std::io;
use std::path::Path;

use kaotrans::Error;

#[derive(Debug, thiserror::Error)]
pub(super) enum Failure {
    #[error("{error}")]
    Error { error: Error, file: Option<String> },
    /// The command line is at fault.
    #[error("{0}")]
    Usage(String),
}

pub(super) type Outcome<T> = Result<T, Failure>;

impl From<Error> for Failure {
    /// The host's failures come through a run's reader or writer, and are unwrapped here.
    fn from(error: Error) -> Self {
        let unwrapped = |cause: io::Error, wrap: fn(io::Error) -> Error| {
            let inner = cause.downcast::<Error>().map(Self::from).or_else(io::Error::downcast);
            inner.unwrap_or_else(|cause| Self::Error { error: wrap(cause), file: None })
        };
        match error {
            Error::Input(cause) => unwrapped(cause, Error::Input),
            Error::Output(cause) => unwrapped(cause, Error::Output),
            error => Self::Error { error, file: None },
        }
    }
}

pub(super) trait About<T> {
    fn about(self, path: &Path) -> Outcome<T>;
}

impl<T> About<T> for kaotrans::Result<T> {
    fn about(self, path: &Path) -> Outcome<T> {
        self.map_err(|error| Failure::Error { error, file: Some(name(path)) })
    }
}

/// Whether a path stands for standard input or output.
pub(super) fn is_standard(path: &Path) -> bool {
    path == Path::new("-")
}

/// A path as messages show it, with nothing in it that could drive a terminal.
pub(super) fn name(path: &Path) -> String {
    if is_standard(path) {
        "<stdin>".to_owned()
    } else {
        path.to_string_lossy().replace(char::is_control, "\u{FFFD}")
    }
}
