//! Keeps the positions of commands, and the comments between them.

use std::collections::BTreeMap;
use std::ops::Range;

use super::asm;
use crate::ast::kaomoji::MARK;
use crate::ast::language::Language;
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
    /// KaoLang's marks are found after the command behind them.
    marks_locator: Locator<'a>,
    language: Language,
    pub annotations: Annotations,
    pub has_code_in_gaps: bool,
    /// By offset, the words that a macro has come back to.
    revisited: BTreeMap<usize, Locator<'a>>,
    memory: MemoryWatch,
    bytes: usize,
    /// The lines to keep as they are, last first, and where the latest of them ended.
    prose: Vec<Range<usize>>,
    prose_end: usize,
}

impl<'a> Annotator<'a> {
    pub(super) fn new(text: &'a [u8], language: Language) -> Self {
        Self {
            text,
            locator: Locator::new(text),
            marks_locator: Locator::new(text),
            language,
            annotations: Annotations::default(),
            has_code_in_gaps: false,
            revisited: BTreeMap::new(),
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

    fn take_memory(&mut self, bytes: usize) -> Result<()> {
        self.bytes += BYTES_AN_ENTRY + bytes;
        Ok(self.memory.has_taken(self.bytes)?)
    }

    /// Notes that the last word asks for the cells to be shown.
    pub(super) fn mark_word(&mut self, index: u32) -> Result<()> {
        let position = self.annotations.positions.last().and_then(|&(_, position)| position);
        self.annotations.marks.extend(position.map(|position| (index, position)));
        self.annotations.trivia.push((index, Trivia::Mark));
        self.take_memory(BYTES_AN_ENTRY)
    }

    /// A new word has had its gap noted. One that stands for several commands becomes their heading.
    pub(super) fn note_word(
        &mut self,
        index: u32,
        span: Range<usize>,
        is_new: bool,
        is_compound: bool,
    ) -> Result<()> {
        if !is_new {
            let before = self.revisited.range(..=span.start).next_back();
            let mut locator =
                before.map_or(Locator::new(self.text), |(_, locator)| locator.clone());
            self.annotations.positions.push((index, Some(locator.advance_to(span.start))));
            self.revisited.insert(span.start, locator);
        }
        if is_compound {
            let word = self.decode(span.clone());
            let trivia = &mut self.annotations.trivia;
            if index > 0 && trivia.last() != Some(&(index, Trivia::LineBreak)) {
                trivia.push((index, Trivia::LineBreak));
            }
            trivia.extend([
                (index, Trivia::Comment(format!("# {word}").into())),
                (index, Trivia::LineBreak),
            ]);
            self.annotations.words.insert(span.start as u32, word.into());
        }
        self.take_memory(span.len())
    }

    /// What is left of a line between two commands, once marks and words are taken from it.
    fn comment_in(&mut self, index: u32, mut line: Range<usize>) -> Range<usize> {
        if self.has_code_in_gaps {
            line.start = asm::comment_start(self.text, line.clone());
        }
        while self.language == Language::KaoLang
            && let Some(word) = text::words(self.text, line.clone()).next()
            && self.text[word.clone()].starts_with(MARK.as_bytes())
        {
            self.annotations.marks.push((index, self.marks_locator.advance_to(word.start)));
            self.annotations.trivia.push((index, Trivia::Mark));
            line.start = word.start + MARK.len();
        }
        line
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
            self.take_memory(line.len())?;
            let trivia = &mut self.annotations.trivia;
            // Two breaks make a blank line, and more make no more.
            if number > 0
                && !trivia.ends_with(&[(index, Trivia::LineBreak), (index, Trivia::LineBreak)])
            {
                trivia.push((index, Trivia::LineBreak));
            }
            let line = self.comment_in(index, line);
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
