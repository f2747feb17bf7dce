//! The tokens of a `.kasm` text, without its comments.

use std::ops::Range;

use crate::base::text;

pub(super) const COMMENT_MARKERS: [&str; 2] = ["#", "//"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// Also a number, a character in quotes, or a sum of those.
    Word,
    /// In double quotes. The last may be missing.
    Text,
    OpenBrace,
    CloseBrace,
}

#[derive(Clone, Debug)]
pub(crate) struct Token {
    pub kind: Kind,
    pub span: Range<usize>,
    /// Whether a line has ended since the token before.
    pub begins_line: bool,
}

pub(crate) struct Lexer<'t> {
    text: &'t [u8],
    pub at: usize,
}

impl<'t> Lexer<'t> {
    pub(crate) fn new(text: &'t [u8], range: Range<usize>) -> Self {
        Self { text: &text[..range.end], at: range.start }
    }

    fn is_at_comment(&self) -> bool {
        COMMENT_MARKERS.iter().any(|marker| self.text[self.at..].starts_with(marker.as_bytes()))
    }

    fn pass_text(&mut self) {
        let mut is_escaped = true;
        while let Some((character, length)) = text::char_at(self.text, self.at)
            && !text::is_line_break(character)
        {
            self.at += length;
            if character == '"' && !is_escaped {
                break;
            }
            is_escaped = character == '\\' && !is_escaped;
        }
    }

    fn pass_word(&mut self) {
        while let Some((character, length)) = text::char_at(self.text, self.at) {
            match character {
                'a'..='z' | '0'..='9' => self.at += 1,
                '\'' => self.at += quoted_length(&self.text[self.at..]).unwrap_or(1),
                '{' | '}' | '"' => break,
                _ if text::is_blank(character) || self.is_at_comment() => break,
                _ => self.at += length,
            }
        }
    }

    /// After an opening brace, passes the matching one and returns where that is.
    pub(super) fn pass_block(&mut self) -> Option<usize> {
        let mut depth = 1usize;
        let closing = self.find(|token| {
            depth += usize::from(token.kind == Kind::OpenBrace);
            depth -= usize::from(token.kind == Kind::CloseBrace);
            depth == 0
        });
        closing.map(|token| token.span.start)
    }
}

/// The bytes of the character in single quotes that a text begins with.
pub(super) fn quoted_length(text: &[u8]) -> Option<usize> {
    let (first, length) = text::char_at(text, 1).filter(|&(it, _)| !text::is_line_break(it))?;
    let end = match (first, text.get(2)) {
        ('\\', Some(b'x')) => 5,
        ('\\', _) => 3,
        _ => 1 + length,
    };
    (text.get(end) == Some(&b'\'')).then_some(end + 1)
}

/// Where a line's comment begins, or else its end.
pub(crate) fn comment_start(text: &[u8], line: Range<usize>) -> usize {
    let end_of_code =
        Lexer::new(text, line.clone()).last().map_or(line.start, |last| last.span.end);
    text::words(text, end_of_code..line.end).next().map_or(line.end, |word| word.start)
}

impl Iterator for Lexer<'_> {
    type Item = Token;

    fn next(&mut self) -> Option<Token> {
        let (mut begins_line, mut is_in_comment) = (false, false);
        let first = loop {
            let (character, length) = text::char_at(self.text, self.at)?;
            if text::is_line_break(character) {
                (begins_line, is_in_comment) = (true, false);
            } else if !is_in_comment && !text::is_blank(character) {
                is_in_comment = self.is_at_comment();
                if !is_in_comment {
                    break character;
                }
            }
            self.at += length;
        };
        let start = self.at;
        let kind = match first {
            '{' => Kind::OpenBrace,
            '}' => Kind::CloseBrace,
            '"' => Kind::Text,
            _ => Kind::Word,
        };
        match kind {
            Kind::Word => self.pass_word(),
            Kind::Text => self.pass_text(),
            Kind::OpenBrace | Kind::CloseBrace => self.at += 1,
        }
        Some(Token { kind, span: start..self.at, begins_line })
    }
}
