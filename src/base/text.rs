//! Characters, lines and columns in text that is mostly UTF-8.

use std::fmt;
use std::ops::Range;

/// A line and a column, both counted from 1. Columns count characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Position {
    /// 0, but for the other files of a C program.
    pub file: u32,
    pub line: u32,
    pub column: u32,
    /// The same place, in bytes from the start.
    pub offset: u32,
}

impl fmt::Display for Position {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}:{}", self.line, self.column)
    }
}

/// The character at `at` and its length. An invalid byte is one replacement character.
#[inline]
pub(crate) fn char_at(text: &[u8], at: usize) -> Option<(char, usize)> {
    let first = *text.get(at)?;
    if first.is_ascii() {
        return Some((first.into(), 1));
    }
    let (character, length) = bstr::decode_utf8(&text[at..]);
    Some(character.map_or((char::REPLACEMENT_CHARACTER, 1), |character| (character, length)))
}

/// The characters in a range of `text`, each with its own range.
pub(crate) fn chars(
    text: &[u8],
    range: Range<usize>,
) -> impl Iterator<Item = (char, Range<usize>)> + Clone {
    let (text, mut at) = (&text[..range.end], range.start);
    std::iter::from_fn(move || {
        let (character, length) = char_at(text, at)?;
        at += length;
        Some((character, at - length..at))
    })
}

/// White space, visible or not. Joining files leaves byte-order marks in the middle.
pub(crate) fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200B}' | '\u{FEFF}')
}

pub(crate) fn is_line_break(character: char) -> bool {
    matches!(character, '\n' | '\r' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

/// The lines in a range of `text`, without their ends. The last may be empty.
pub(crate) fn lines(text: &[u8], range: Range<usize>) -> impl Iterator<Item = Range<usize>> {
    let mut next = Some(range.start);
    std::iter::from_fn(move || {
        let start = next?;
        let line_end =
            chars(text, start..range.end).find(|(character, _)| is_line_break(*character));
        next = line_end
            .as_ref()
            .map(|(_, end)| end.end + usize::from(text[end.start..range.end].starts_with(b"\r\n")));
        Some(start..line_end.map_or(range.end, |(_, end)| end.start))
    })
}

/// The stretches between white space, visible or not.
pub(crate) fn words(text: &[u8], range: Range<usize>) -> impl Iterator<Item = Range<usize>> {
    let mut characters = chars(text, range);
    std::iter::from_fn(move || {
        let (_, first) = characters.find(|(character, _)| !is_blank(*character))?;
        let last = characters.by_ref().take_while(|(character, _)| !is_blank(*character)).last();
        Some(first.start..last.map_or(first.end, |(_, last)| last.end))
    })
}

/// Turns byte offsets, given in rising order, into positions in one pass over the text.
#[derive(Clone)]
pub(crate) struct Locator<'a> {
    text: &'a [u8],
    offset: usize,
    line_start: usize,
    position: Position,
}

impl<'a> Locator<'a> {
    pub(crate) fn new(text: &'a [u8]) -> Self {
        Self {
            text,
            offset: 0,
            line_start: 0,
            position: Position { file: 0, line: 1, column: 1, offset: 0 },
        }
    }

    pub(crate) fn advance_to(&mut self, offset: usize) -> Position {
        while self.offset < offset
            && let Some((character, length)) = char_at(self.text, self.offset)
        {
            self.offset += length;
            let before_line_feed = character == '\r' && self.text.get(self.offset) == Some(&b'\n');
            if is_line_break(character) && !before_line_feed {
                (self.position.line, self.position.column) = (self.position.line + 1, 1);
                self.line_start = self.offset;
            } else {
                self.position.column += 1;
            }
        }
        Position { offset: self.offset as u32, ..self.position }
    }

    /// Where the line of the last offset begins.
    pub(crate) fn line_start(&self) -> usize {
        self.line_start
    }
}
