//! What a reply says: a result, and perhaps more bytes.

use std::io::{self, ErrorKind};
use std::time::Duration;

/// Why a request has failed, by Linux's numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Errno {
    NotFound = 2,
    Interrupted = 4,
    Failed = 5,
    NoTerminal = 6,
    BadHandle = 9,
    WouldWait = 11,
    Forbidden = 13,
    Busy = 16,
    Exists = 17,
    OtherDevice = 18,
    /// The host has no disk at all.
    NoDisk = 19,
    NotAFolder = 20,
    IsAFolder = 21,
    Invalid = 22,
    TooManyOpen = 24,
    NotATerminal = 25,
    TooLarge = 27,
    Full = 28,
    CannotSeek = 29,
    ReadOnly = 30,
    LongName = 36,
    Unsupported = 38,
    NotEmpty = 39,
    LinkLoop = 40,
    Overflow = 75,
}

impl From<io::Error> for Errno {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            ErrorKind::NotFound => Self::NotFound,
            ErrorKind::PermissionDenied => Self::Forbidden,
            ErrorKind::ResourceBusy => Self::Busy,
            ErrorKind::AlreadyExists => Self::Exists,
            ErrorKind::CrossesDevices => Self::OtherDevice,
            ErrorKind::NotADirectory => Self::NotAFolder,
            ErrorKind::IsADirectory => Self::IsAFolder,
            ErrorKind::InvalidInput => Self::Invalid,
            ErrorKind::FileTooLarge => Self::TooLarge,
            ErrorKind::StorageFull | ErrorKind::QuotaExceeded => Self::Full,
            ErrorKind::NotSeekable => Self::CannotSeek,
            ErrorKind::ReadOnlyFilesystem => Self::ReadOnly,
            ErrorKind::InvalidFilename => Self::LongName,
            ErrorKind::Unsupported => Self::Unsupported,
            ErrorKind::DirectoryNotEmpty => Self::NotEmpty,
            _ if is_link_loop(&error) => Self::LinkLoop,
            _ => Self::Failed,
        }
    }
}

/// Stable Rust has no name for this kind.
fn is_link_loop(error: &io::Error) -> bool {
    format!("{:?}", error.kind()) == "FilesystemLoop"
}

/// The bytes of a reply, before they are spelled.
pub(super) struct Answer(pub Vec<u8>);

impl Answer {
    pub(super) fn of(result: u32) -> Self {
        Self(result.to_le_bytes().into())
    }

    /// A result of 0, and these.
    pub(super) fn words(words: impl IntoIterator<Item = u32>) -> Self {
        Self([0].into_iter().chain(words).flat_map(u32::to_le_bytes).collect())
    }

    /// Their number, and the bytes.
    pub(super) fn bytes(bytes: &[u8]) -> Self {
        Self::of(bytes.len() as u32).and(bytes)
    }

    pub(super) fn and(mut self, bytes: &[u8]) -> Self {
        self.0.extend_from_slice(bytes);
        self
    }
}

impl From<Errno> for Answer {
    fn from(errno: Errno) -> Self {
        Self::of((errno as u32).wrapping_neg())
    }
}

/// Seconds and microseconds.
pub(super) fn words_of(span: Duration) -> [u32; 2] {
    [span.as_secs() as u32, span.subsec_micros()]
}
