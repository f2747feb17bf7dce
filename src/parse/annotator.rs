//! Keeps the positions of commands, and the comments between them.

use std::ops::Range;

use crate::ast::{Annotations, Trivia};
use crate::error::Result;
use crate::limits::MemoryWatch;
use crate::source::{self, Locator};

/// About what an entry takes, apart from a comment's text.
const BYTES_AN_ENTRY: usize = 24;

pub(super) struct Annotator<'a> {
    text: &'a [u8],
    locator: Locator<'a>,
    annotations: Annotations,
    memory: MemoryWatch,
    bytes: usize,
}

impl<'a> Annotator<'a> {
    pub(super) fn new(text: &'a [u8]) -> Self {
        Self {
            text,
            locator: Locator::new(text),
            annotations: Annotations::default(),
            memory: MemoryWatch::default(),
            bytes: 0,
        }
    }

    /// Notes the text before the command with this index, which begins where `gap` ends.
    pub(super) fn note(&mut self, index: u32, gap: Range<usize>) -> Result<()> {
        self.annotations.positions.push((index, Some(self.locator.advance_to(gap.end))));
        for (number, line) in source::lines(self.text, gap).enumerate() {
            self.bytes += BYTES_AN_ENTRY + line.len();
            self.memory.has_taken(self.bytes)?;
            let trivia = &mut self.annotations.trivia;
            // Two breaks make a blank line, and more make no more.
            if number > 0
                && !trivia.ends_with(&[(index, Trivia::LineBreak), (index, Trivia::LineBreak)])
            {
                trivia.push((index, Trivia::LineBreak));
            }
            if !self.text[line.clone()].trim_ascii().is_empty() {
                let comment = source::decode_comment(&self.text[line]);
                let comment = comment.trim_matches(source::is_blank);
                trivia.extend(
                    (!comment.is_empty()).then(|| (index, Trivia::Comment(comment.into()))),
                );
            }
        }
        Ok(())
    }

    pub(super) fn finish(self) -> Annotations {
        self.annotations
    }
}
