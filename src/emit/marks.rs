//! Where the pieces of optimized code end up in a target's bytes.

use std::io::{self, Write};
use std::ops::Range;

/// The index of an op, or of a case of word code, and some bytes that it became.
pub(crate) type Mark = (usize, Range<usize>);

pub(super) fn shifted(marks: Vec<Mark>, distance: usize) -> impl Iterator<Item = Mark> {
    marks
        .into_iter()
        .map(move |(piece, bytes)| (piece, bytes.start + distance..bytes.end + distance))
}

/// Text on its way out.
pub(super) struct Marked<W> {
    output: W,
    written: usize,
    marks: Option<Vec<Mark>>,
}

impl<W: Write> Marked<W> {
    pub(super) fn new(output: W, wants_marks: bool) -> Self {
        Self { output, written: 0, marks: wants_marks.then(Vec::new) }
    }

    /// Writes the rest of a line.
    pub(super) fn line(&mut self, text: &str, piece: Option<usize>) -> io::Result<()> {
        if let (Some(marks), Some(piece)) = (&mut self.marks, piece) {
            marks.push((piece, self.written..self.written + text.len()));
        }
        writeln!(self, "{text}")
    }

    pub(super) fn finish(mut self) -> io::Result<Vec<Mark>> {
        self.flush().map(|()| self.marks.unwrap_or_default())
    }
}

impl<W: Write> Write for Marked<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.output.write(bytes).inspect(|written| self.written += written)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.output.flush()
    }
}
