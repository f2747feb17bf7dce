//! Everything that can go wrong.

use std::collections::TryReserveError;
use std::io;

use super::diagnostic::Diagnostic;
use super::limits;

/// The result of a kaotrans operation.
pub type Result<T> = std::result::Result<T, Error>;

/// Why an operation failed.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The source is not a valid program. At least one of the diagnostics is an error.
    #[error("{}", summary(.0))]
    Invalid(Vec<Diagnostic>),
    /// The source is over the size limit.
    #[error("the source is larger than the limit of {} MiB", limits::SOURCE_BYTES >> 20)]
    SourceTooLarge,
    /// The program, or the tape that it was given, does not fit in memory.
    #[error("not enough memory for this program")]
    OutOfMemory,
    /// Reading failed.
    #[error("cannot read input: {0}")]
    Input(io::Error),
    /// Writing failed.
    #[error("cannot write output: {0}")]
    Output(io::Error),
    /// The pointer went further from its start than this many cells allow.
    #[error("the pointer ran past the tape limit of {0} cells")]
    TapeLimit(u64),
    /// The program had not ended after this many steps.
    #[error("the program reached the step limit of {0}")]
    StepLimit(u64),
    /// The program did something that its language forbids.
    #[error("{0}")]
    Failed(String),
    /// A C program ended with an exit status other than 0.
    #[error("the program exited with status {0}")]
    Exited(u8),
    /// A [hosted](crate::host) program has met a signal that ends it. The number is Linux's.
    #[error("the program was ended by signal {0}")]
    Signalled(u8),
    /// A program has greeted its [host](crate::host), and then not kept to the protocol.
    #[error("the program breaks the host's protocol: {0}")]
    Protocol(String),
    /// The operation does not apply to this program.
    #[error("{0}")]
    Unsupported(String),
}

impl Error {
    /// A failure of a sink of commands, which may be a writer or a buffer.
    pub(crate) fn from_sink(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::OutOfMemory => Self::OutOfMemory,
            _ => Self::Output(error),
        }
    }
}

impl From<TryReserveError> for Error {
    fn from(_: TryReserveError) -> Self {
        Self::OutOfMemory
    }
}

fn summary(diagnostics: &[Diagnostic]) -> String {
    let first_error = diagnostics.iter().find(|diagnostic| diagnostic.is_error());
    first_error.map_or_else(|| "invalid program".to_owned(), Diagnostic::to_string)
}
