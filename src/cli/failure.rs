//! What went wrong, and with which file.

use std::path::Path;

use kaotrans::Error;

pub(super) enum Failure {
    Error {
        error: Error,
        file: Option<String>,
    },
    /// The command line is at fault.
    Usage(String),
}

pub(super) type Outcome<T> = Result<T, Failure>;

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Error { error, file: None }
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
