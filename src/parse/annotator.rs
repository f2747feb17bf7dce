//! Keeps the positions of commands, and the comments between them.

use std::ops::Range;

use crate::ast::{Annotations, Command, Trivia};
use crate::base::error::Result;
use crate::base::limits::MemoryWatch;
use crate::base::text::{self, Locator};
use crate::source;

/// About what an entry takes, apart from a comment's text.
const BYTES_AN_ENTRY: usize = 24;

pub(super) struct Annotator<'a> {
    text: &'a [u8],
    locator: Locator<'a>,
    annotations: Annotations,
    memory: MemoryWatch,
    bytes: usize,
    /// The lines to keep as they are, last first, and where the latest of them ended.
    prose: Vec<Range<usize>>,
    prose_end: usize,
}

impl<'a> Annotator<'a> {
    pub(super) fn new(text: &'a [u8]) -> Self {
        Self {
            text,
            locator: Locator::new(text),
            annotations: Annotations::default(),
            memory: MemoryWatch::default(),
            bytes: 0,
            prose: Vec::new(),
            prose_end: 0,
        }
    }

    pub(super) fn keep_as_written(&mut self, lines: Vec<Range<usize>>) {
        self.prose = lines.into_iter().rev().collect();
    }

    /// Notes a `#` that asks for the cells to be shown before the command with this index.
    pub(super) fn mark(&mut self, index: u32, at: usize) {
        self.annotations.marks.push((index, self.locator.advance_to(at)));
    }

    fn decode(&mut self, range: Range<usize>) -> String {
        let bytes = &self.text[range];
        self.annotations.has_legacy_comments |= str::from_utf8(bytes).is_err();
        source::decode_comment(bytes)
    }

    /// Notes the text before the command with this index, which begins where `gap` ends.
    pub(super) fn note(&mut self, index: u32, gap: Range<usize>) -> Result<()> {
        self.annotations.positions.push((index, Some(self.locator.advance_to(gap.end))));
        while let Some(line) = self.prose.pop_if(|line| line.start <= gap.end) {
            self.note_comments(index, gap.start.max(self.prose_end)..line.start)?;
            let bytes = self.text[line.clone()].iter();
            let commands = bytes.filter_map(|&byte| Command::from_brainfuck(byte)).count();
            self.prose_end = line.end;
            let text = self.decode(line).trim_end_matches(text::is_blank).into();
            self.annotations.trivia.push((index, Trivia::Line { text, commands }));
        }
        self.note_comments(index, gap.start.max(self.prose_end).min(gap.end)..gap.end)
    }

    fn note_comments(&mut self, index: u32, gap: Range<usize>) -> Result<()> {
        for (number, line) in text::lines(self.text, gap).enumerate() {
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
                let comment = self.decode(line);
                let comment = comment.trim_matches(text::is_blank);
                self.annotations.trivia.extend(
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
