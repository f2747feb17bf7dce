//! KaoLang that leaves nothing to question, read a line at a time at the speed of memory.
//!
//! Translated programs repeat a few lines millions of times. So each line is parsed once, and
//! remembers the line that followed it, which one comparison of memory then confirms. A comment is
//! never taken for what it says: it is only bytes that have been found harmless before.

use std::io::BufRead;

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::ast::{Command, kaomoji};
use crate::base::limits;

/// A text with longer lines is left to the full parser, and further different lines are not kept.
const LONGEST_LINE: usize = 1 << 16;
const MOST_LINES: usize = 1 << 13;

/// With fewer commands for its size, a text may be in another language.
const MOST_BYTES_A_COMMAND: usize = 40;

struct Line {
    commands: Vec<Command>,
    /// The lines that have followed it, latest first.
    successors: [usize; 2],
}

#[derive(Default)]
struct Reader {
    lines: IndexMap<Box<[u8]>, Line, FxBuildHasher>,
    latest: usize,
    commands: Vec<Command>,
    /// Some command stands before any comment on its line, as none does in the other spelling.
    has_bare_command: bool,
}

/// The commands, if the text has nothing but exact ones, and ASCII that cannot be part of a damaged
/// one, and is a valid program beyond doubt. The full parser would then find the same.
pub(crate) fn read(mut text: impl BufRead) -> Option<Vec<Command>> {
    let (mut reader, mut unfinished, mut size) = (Reader::default(), Vec::new(), 0);
    loop {
        let mut block = text.fill_buf().ok()?;
        let length = block.len();
        if length == 0 {
            break;
        } else if (size == 0 && block.starts_with(b"#")) || size + length > limits::SOURCE_BYTES {
            return None;
        }
        if !unfinished.is_empty()
            && let Some(end) = memchr::memchr(b'\n', block)
        {
            unfinished.extend_from_slice(&block[..=end]);
            reader.whole_lines(&std::mem::take(&mut unfinished))?;
            block = &block[end + 1..];
        }
        let rest = reader.whole_lines(block)?;
        (unfinished.len() + rest.len() <= LONGEST_LINE)
            .then(|| unfinished.extend_from_slice(rest))?;
        size += length;
        text.consume(length);
    }
    unfinished.push(b'\n');
    reader.whole_lines(&unfinished)?;
    let is_dense = reader.commands.len() > size / MOST_BYTES_A_COMMAND + 1;
    (is_dense
        && reader.has_bare_command
        && crate::ast::nests_within(&reader.commands, limits::NESTING))
    .then_some(reader.commands)
}

impl Reader {
    /// Returns what follows the last line's end.
    fn whole_lines<'a>(&mut self, mut text: &'a [u8]) -> Option<&'a [u8]> {
        loop {
            let guesses =
                self.lines.get_index(self.latest).map_or([0; 2], |(_, line)| line.successors);
            let is_next = |&guess: &usize| {
                self.lines.get_index(guess).is_some_and(|(bytes, _)| text.starts_with(bytes))
            };
            self.latest = match guesses.into_iter().find(is_next) {
                Some(guess) => guess,
                None => {
                    let Some(end) = memchr::memchr(b'\n', &text[..text.len().min(LONGEST_LINE)])
                    else {
                        return Some(text);
                    };
                    self.look_up(&text[..=end])?
                }
            };
            let (bytes, line) = self.lines.get_index(self.latest)?;
            self.commands.try_reserve(line.commands.len()).ok()?;
            self.commands.extend_from_slice(&line.commands);
            text = &text[bytes.len()..];
        }
    }

    fn look_up(&mut self, bytes: &[u8]) -> Option<usize> {
        let index = match self.lines.get_index_of(bytes) {
            Some(index) => index,
            None => {
                let line = Line { commands: self.parse(bytes)?, successors: [0; 2] };
                self.lines.truncate(MOST_LINES);
                self.lines.insert_full(bytes.into(), line).0
            }
        };
        if let Some((_, latest)) = self.lines.get_index_mut(self.latest) {
            latest.successors = [index, latest.successors[0]];
        }
        Some(index)
    }

    fn parse(&mut self, mut line: &[u8]) -> Option<Vec<Command>> {
        let (mut commands, mut is_in_comment) = (Vec::new(), false);
        while let [first, rest @ ..] = line {
            if let Some((command, length)) = kaomoji::exact_prefix(line) {
                commands.push(command);
                self.has_bare_command |= !is_in_comment;
                line = &line[length..];
            } else {
                if *first == 0 || super::may_be_of_a_command(*first) {
                    return None;
                }
                (is_in_comment, line) = (is_in_comment || b"#/".contains(first), rest);
            }
        }
        Some(commands)
    }
}
