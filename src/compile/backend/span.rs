//! Places in a front end's files.

/// The run-time library's files are numbered from here, and the program's from 0.
pub(crate) const FIRST_IN_LIBRARY: u32 = 1 << 31;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Span {
    pub file: u32,
    pub line: u32,
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub(crate) fn is_in_library(self) -> bool {
        self.file >= FIRST_IN_LIBRARY
    }
}
