//! The limits that a module can pass.

use super::span::Span;

/// A front end adds its own advice.
#[derive(Debug, thiserror::Error)]
pub(crate) enum Refusal {
    #[error("the globals take {bytes} bytes, which passes the limit of {most}")]
    Globals { bytes: u64, most: u32 },
    #[error("the globals have more bytes of first values than the limit of {most}")]
    Data { most: usize },
    #[error(
        "the memory ({bytes} bytes) passes the limit of {most} that the globals ({globals} bytes) leave"
    )]
    Memory { bytes: u32, most: u32, globals: u32 },
    #[error("this function has more values in use at once than the limit of {most}")]
    Values { function: Span, most: u32 },
    #[error("this program has more operations than the limit of {most}")]
    Operations { most: usize },
}
