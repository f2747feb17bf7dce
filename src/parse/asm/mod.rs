//! KaoLang's ASCII spelling: a word for each command, and words that stand for many.
//!
//! A macro's text is read again wherever it is used, so a long file needs no list of tokens.

mod expander;
mod frames;
mod layout;
mod lexer;
mod literals;
mod meaning;
mod operands;
mod pointer;

use std::ops::Range;

use super::{Collector, ParseOptions};
use crate::ast::Command;
use crate::ast::kaomoji::KAOMOJI;
use crate::base::diagnostic::printable;
use crate::base::error::Result;
pub(crate) use layout::indented;
use lexer::COMMENT_MARKERS;
pub(crate) use lexer::{Lexer, comment_start};

const STANDARD: &str = include_str!("standard.kasm");

/// A comment without its marker, in either spelling of KaoLang.
pub(crate) fn comment_text(comment: &str) -> &str {
    COMMENT_MARKERS
        .iter()
        .find_map(|marker| comment.strip_prefix(marker))
        .unwrap_or(comment)
        .trim_start()
}

/// Writes as `\u{...}` what would end a comment, drive a terminal, or be taken for such an escape.
pub(crate) fn escape(comment: &str) -> String {
    let spell = |(at, character): (usize, char)| {
        let is_plain = character == '\t'
            || (printable(character) == character && !comment[at..].starts_with("\\u{"));
        if is_plain { character.to_string() } else { character.escape_unicode().to_string() }
    };
    comment.char_indices().map(spell).collect()
}

pub(crate) fn unescape(comment: &str) -> String {
    let mut pieces = comment.split("\\u{");
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let escape = piece.split_once('}').and_then(|(digits, rest)| {
            Some((char::from_u32(u32::from_str_radix(digits, 16).ok()?)?, rest))
        });
        match escape {
            Some((character, rest)) => text.extend([character].into_iter().chain(rest.chars())),
            None => text.extend(["\\u{", piece]),
        }
    }
    text
}

pub(crate) fn before_comment(text: &[u8], line: Range<usize>) -> Range<usize> {
    let starts_comment = |&at: &usize| {
        COMMENT_MARKERS.iter().any(|marker| text[at..].starts_with(marker.as_bytes()))
    };
    line.start..line.clone().find(starts_comment).unwrap_or(line.end)
}

pub(crate) fn command(word: &[u8]) -> Option<Command> {
    commands().find(|command| word.eq_ignore_ascii_case(command.word().as_bytes()))
}

fn commands() -> impl Iterator<Item = Command> {
    KAOMOJI.into_iter().map(|(command, _)| command)
}

/// The name of a word that is no command and that every file has, and what it does.
pub(crate) fn standard_word(word: &[u8]) -> Option<(&'static str, &'static str)> {
    let described = |(comment, line): (&'static str, &'static str)| {
        Some((line.strip_prefix("macro ")?.split(' ').next()?, comment.strip_prefix("# ")?))
    };
    let macros = STANDARD.lines().zip(STANDARD.lines().skip(1)).filter_map(described);
    let mut all =
        meaning::KEYWORDS.into_iter().map(|(_, name, _, meaning)| (name, meaning)).chain(macros);
    all.find(|(name, _)| !name.starts_with('_') && word.eq_ignore_ascii_case(name.as_bytes()))
}

pub(super) fn scan(collector: &mut Collector<'_>, options: &ParseOptions) -> Result<()> {
    expander::Expander::new(collector, options.headers.as_ref()).map(expander::Expander::run)
}
