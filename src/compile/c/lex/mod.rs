//! Text to preprocessing tokens.

pub(super) mod runs;

use std::ops::Range;
use std::rc::Rc;

use super::files::{Checked, Span, fail};
use crate::base::forms::is_combining_mark;
use crate::base::text;
use runs::Folder;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Name,
    Number,
    Character,
    Text,
    /// A long [run](runs) of integers, in decimal with commas between.
    Numbers,
    /// Punctuation, and whatever else is no token of C but may stand in a skipped line.
    Mark,
    End,
}

#[derive(Clone, Debug)]
pub(super) struct Token {
    pub kind: Kind,
    pub text: Rc<str>,
    pub at: Span,
    pub starts_line: bool,
    pub follows_space: bool,
    /// A macro's name that was met within its own expansion, and so never expands.
    pub is_spent: bool,
    pub is_digraph: bool,
    /// The greatest alignment that `#pragma pack` allows here, or 0.
    pub pack: u8,
}

impl Token {
    pub(super) fn new(kind: Kind, text: impl Into<Rc<str>>, at: Span) -> Self {
        Self {
            kind,
            text: text.into(),
            at,
            starts_line: false,
            follows_space: false,
            is_spent: false,
            is_digraph: false,
            pack: 0,
        }
    }

    pub(super) fn is(&self, text: &str) -> bool {
        *self.text == *text
    }

    /// As it was written, which is what quoting and pasting take.
    pub(super) fn spelling(&self) -> &str {
        if !self.is_digraph {
            return &self.text;
        }
        MARKS.iter().find(|(_, meaning)| self.is(meaning)).map_or(&self.text, |(mark, _)| mark)
    }
}

/// If the tokens begin with a bracket: those within it, and those after it.
pub(super) fn bracketed(tokens: &[Token]) -> Option<(&[Token], &[Token])> {
    let mut depth = 0;
    let close = tokens.iter().position(|token| {
        depth += i32::from(token.is("(")) - i32::from(token.is(")"));
        depth <= 0
    })?;
    (close > 0).then(|| (&tokens[1..close], &tokens[close + 1..]))
}

/// Longest first. A digraph has the mark that it stands for after it.
const MARKS: [(&str, &str); 29] = [
    ("%:%:", "##"),
    ("...", ""),
    ("<<=", ""),
    (">>=", ""),
    ("->", ""),
    ("++", ""),
    ("--", ""),
    ("<<", ""),
    (">>", ""),
    ("<=", ""),
    (">=", ""),
    ("==", ""),
    ("!=", ""),
    ("&&", ""),
    ("||", ""),
    ("*=", ""),
    ("/=", ""),
    ("%=", ""),
    ("+=", ""),
    ("-=", ""),
    ("&=", ""),
    ("^=", ""),
    ("|=", ""),
    ("##", ""),
    ("<:", "["),
    (":>", "]"),
    ("<%", "{"),
    ("%>", "}"),
    ("%:", "#"),
];

/// The text with its lines joined at backslashes, and every line end as `\n`.
struct Joined {
    bytes: Vec<u8>,
    /// Where each source line begins, here and in the source.
    lines: Vec<(usize, usize)>,
}

/// To C, Unicode's other line breaks are ordinary characters.
fn lines(text: &[u8]) -> Vec<Range<usize>> {
    let (mut lines, mut start) = (Vec::new(), 0);
    for end in memchr::memchr2_iter(b'\n', b'\r', text) {
        if end >= start {
            lines.push(start..end);
            start = end + if text[end..].starts_with(b"\r\n") { 2 } else { 1 };
        }
    }
    lines.push(start..text.len());
    lines
}

impl Joined {
    fn new(text: &[u8], code: Range<usize>) -> Self {
        let mut joined = Self { bytes: Vec::with_capacity(code.len() + 1), lines: Vec::new() };
        for line in lines(&text[..code.end]) {
            joined.lines.push((joined.bytes.len(), line.start));
            let content = if line.start < code.start { &[] } else { &text[line] };
            match content.trim_ascii_end().strip_suffix(b"\\") {
                Some(continued) => joined.bytes.extend_from_slice(continued),
                None => joined.bytes.extend(content.iter().chain(b"\n")),
            }
        }
        joined
    }

    fn span(&self, file: u32, range: Range<usize>, limit: usize) -> Span {
        let line = self.lines.partition_point(|&(start, _)| start <= range.start);
        let (here, there) = self.lines[line - 1];
        let [start, end] = [range.start, range.end].map(|at| (there + at - here).min(limit) as u32);
        Span { file, line: line as u32, start, end }
    }
}

/// In a file, and in a unit once it is expanded. So many take most of 2 GiB to compile.
const MOST_TOKENS: usize = 4_000_000;

pub(super) fn within_limit(tokens: &[Token]) -> Checked<()> {
    tokens.get(MOST_TOKENS).map_or(Ok(()), |token| {
        fail(token.at, format!("this file has more tokens than the limit of {MOST_TOKENS}"))
    })
}

/// The last token is [`Kind::End`].
pub(super) fn tokens(source: &[u8], code: Range<usize>, file: u32) -> Checked<Vec<Token>> {
    let mut folder = Folder::default();
    let (mut tokens, unclosed_comment) =
        read(source, code, file, |tokens| folder.note_last(tokens));
    folder.fold(&mut tokens);
    within_limit(&tokens)?;
    if let Some(at) = unclosed_comment {
        return fail(at, "this comment is never closed");
    }
    let end = tokens.last().map_or(Span { file, line: 1, start: 0, end: 0 }, |last| last.at);
    tokens.push(Token { starts_line: true, ..Token::new(Kind::End, "", end) });
    Ok(tokens)
}

/// The tokens up to the end, or up to a comment that is never closed, and then that one's place.
pub(super) fn tokens_so_far(
    source: &[u8],
    code: Range<usize>,
    file: u32,
) -> (Vec<Token>, Option<Span>) {
    read(source, code, file, |_| {})
}

fn read(
    source: &[u8],
    code: Range<usize>,
    file: u32,
    mut after_each: impl FnMut(&mut Vec<Token>),
) -> (Vec<Token>, Option<Span>) {
    let joined = Joined::new(source, code);
    let (bytes, span) =
        (&joined.bytes[..], |range: Range<usize>| joined.span(file, range, source.len()));
    let (mut tokens, mut at, mut starts_line, mut follows_space) = (Vec::new(), 0, true, false);
    while let Some((character, length)) =
        text::char_at(bytes, at).filter(|_| tokens.len() <= MOST_TOKENS)
    {
        let rest = &bytes[at..];
        let skipped = match rest {
            [b'/', b'/', ..] => memchr::memchr(b'\n', rest).unwrap_or(rest.len()),
            [b'/', b'*', comment @ ..] => match memchr::memmem::find(comment, b"*/") {
                Some(end) => end + 4,
                None => return (tokens, Some(span(at..at + 2))),
            },
            _ if text::is_blank(character) || character == '\u{1A}' => length,
            _ => 0,
        };
        if skipped > 0 {
            (starts_line, follows_space) = (starts_line || character == '\n', true);
            at += skipped;
            continue;
        }
        let (kind, length, meaning) = token(rest, length);
        let text = if kind == Kind::Name && rest[..length].contains(&b'\\') {
            name_characters(rest).map(|(character, _)| character).collect::<String>().into()
        } else if meaning.is_empty() {
            spelled(&rest[..length])
        } else {
            meaning.into()
        };
        tokens.push(Token {
            starts_line,
            follows_space,
            is_digraph: !meaning.is_empty(),
            ..Token::new(kind, text, span(at..at + length))
        });
        after_each(&mut tokens);
        (starts_line, follows_space) = (false, false);
        at += length;
    }
    (tokens, None)
}

/// A byte that is not UTF-8 becomes the escape that gives it, so a string keeps it.
fn spelled(bytes: &[u8]) -> Rc<str> {
    str::from_utf8(bytes).map(Rc::from).unwrap_or_else(|_| {
        let escaped =
            |invalid: &[u8]| invalid.iter().map(|byte| format!("\\{byte:03o}")).collect::<String>();
        let mut text = String::new();
        for chunk in bytes.utf8_chunks() {
            text += chunk.valid();
            // A backslash before such a byte escapes nothing.
            if !chunk.invalid().is_empty()
                && chunk.valid().bytes().rev().take_while(|&byte| byte == b'\\').count() % 2 == 1
            {
                text.pop();
            }
            text += &escaped(chunk.invalid());
        }
        text.into()
    })
}

/// The character that `\u` or `\U` names at the start of a text, and the length of that.
fn universal_character(text: &[u8]) -> Option<(char, usize)> {
    let length = match text {
        [b'\\', b'u', ..] => 6,
        [b'\\', b'U', ..] => 10,
        _ => return None,
    };
    let digits = text.get(2..length)?;
    let add = |code: u32, &digit: &u8| Some(code << 4 | char::from(digit).to_digit(16)?);
    let character = char::from_u32(digits.iter().try_fold(0, add)?)?;
    (!character.is_ascii()).then_some((character, length))
}

/// The characters of the name that a text begins with, each with its length there.
fn name_characters(mut text: &[u8]) -> impl Iterator<Item = (char, usize)> {
    std::iter::from_fn(move || {
        let (character, length) = universal_character(text).or_else(|| text::char_at(text, 0))?;
        text = &text[length..];
        let is_part = character.is_alphanumeric()
            || matches!(character, '_' | '$' | '·')
            || (!character.is_ascii() && is_combining_mark(character));
        is_part.then_some((character, length))
    })
}

fn number_length(text: &[u8]) -> usize {
    let mut length = 1;
    loop {
        length += match &text[length - 1..] {
            [b'e' | b'E' | b'p' | b'P', b'+' | b'-', ..] if text[length - 2] != b'\'' => 1,
            [_, b'.' | b'_', ..] => 1,
            [_, next, ..] if next.is_ascii_alphanumeric() => 1,
            [_, b'\'', next, ..] if next.is_ascii_alphanumeric() => 2,
            _ => return length,
        };
    }
}

fn token(rest: &[u8], first_length: usize) -> (Kind, usize, &'static str) {
    if let [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] = rest {
        return (Kind::Number, number_length(rest), "");
    }
    let word = name_characters(rest).map(|(_, length)| length).sum();
    if matches!(&rest[..word], b"" | b"L" | b"u" | b"U" | b"u8")
        && let Some(length) = quoted_length(&rest[word..])
    {
        return (if rest[word] == b'"' { Kind::Text } else { Kind::Character }, word + length, "");
    }
    match MARKS.iter().find(|(mark, _)| {
        mark.as_bytes().first() == rest.first() && rest.starts_with(mark.as_bytes())
    }) {
        _ if word > 0 => (Kind::Name, word, ""),
        Some(&(mark, meaning)) => (Kind::Mark, mark.len(), meaning),
        None => (Kind::Mark, first_length, ""),
    }
}

fn quoted_length(text: &[u8]) -> Option<usize> {
    let (&quote, mut at) = (text.first().filter(|quote| b"\"'".contains(quote))?, 1);
    loop {
        match *text.get(at)? {
            b'\n' => return None,
            b'\\' => at += 2,
            byte if byte == quote => return Some(at + 1),
            _ => at += 1,
        }
    }
}
