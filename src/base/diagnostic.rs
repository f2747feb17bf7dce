//! Errors and warnings that point into the source.

use std::fmt;
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Renderer, Snippet};

use super::order::OrderBy;
use super::text::{self, Locator, Position};

/// The most characters shown on each side of the marked text, and of the marked text itself.
const CONTEXT: usize = 36;

/// What a parser found, before anyone has counted lines.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Finding {
    pub is_error: bool,
    pub span: Range<usize>,
    pub message: String,
    pub help: String,
}

impl Finding {
    pub(crate) fn error(
        span: Range<usize>,
        message: impl Into<String>,
        help: impl Into<String>,
    ) -> Self {
        Self { is_error: true, span, message: message.into(), help: help.into() }
    }

    pub(crate) fn warning(
        span: Range<usize>,
        message: impl Into<String>,
        help: impl Into<String>,
    ) -> Self {
        Self { is_error: false, ..Self::error(span, message, help) }
    }
}

/// An error or warning with its place in the source. It displays as one line; see
/// [`Diagnostic::render`] for the full form.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    finding: Finding,
    file: String,
    position: Position,
    excerpt: String,
    marked: Range<usize>,
    is_last_shown: bool,
}

impl Diagnostic {
    /// Places findings in their source, in source order.
    pub(crate) fn locate_all(
        name: &str,
        text: &[u8],
        mut findings: Vec<Finding>,
        more_exist: bool,
    ) -> Vec<Self> {
        findings.order_by(|finding| finding.span.start);
        let mut locator = Locator::new(text);
        let count = findings.len();
        let locate = |(index, finding): (usize, Finding)| {
            let position = locator.advance_to(finding.span.start);
            let (excerpt, marked) = excerpt(text, locator.line_start(), finding.span.clone());
            let file = name.chars().map(printable).collect();
            Self {
                finding,
                file,
                position,
                excerpt,
                marked,
                is_last_shown: more_exist && index + 1 == count,
            }
        };
        findings.into_iter().enumerate().map(locate).collect()
    }

    /// For a source that has no lines.
    pub(crate) fn without_text(name: &str, finding: Finding) -> Self {
        Self {
            position: Position { line: 0, column: 0, file: 0, offset: finding.span.start as u32 },
            finding,
            file: name.chars().map(printable).collect(),
            excerpt: String::new(),
            marked: 0..0,
            is_last_shown: false,
        }
    }

    /// Whether this is an error, not a warning.
    pub fn is_error(&self) -> bool {
        self.finding.is_error
    }

    /// What is wrong.
    pub fn message(&self) -> &str {
        &self.finding.message
    }

    /// How to put it right. It may be empty.
    pub fn help(&self) -> &str {
        &self.finding.help
    }

    /// The [name](crate::Source::name) of the source, which in C may be a header.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// The bytes that it is about, in the source as UTF-8 without a byte-order mark.
    pub fn span(&self) -> Range<usize> {
        self.finding.span.clone()
    }

    /// The line, counted from 1. In a module of WebAssembly this and the column are 0.
    pub fn line(&self) -> usize {
        self.position.line as usize
    }

    /// The column in characters, counted from 1.
    pub fn column(&self) -> usize {
        self.position.column as usize
    }

    /// The source line after its number, and a marker below it.
    pub(crate) fn marked_line(&self) -> String {
        let (number, width) = (self.line().to_string(), |text: &str| text.chars().count());
        let margin = " ".repeat(number.len())
            + " | "
            + &" ".repeat(width(&self.excerpt[..self.marked.start]));
        format!(
            "{number} | {}\n{margin}{}",
            self.excerpt,
            "^".repeat(width(&self.excerpt[self.marked.clone()]).max(1))
        )
    }

    /// The message, the source line with a marker, and how to fix it; with ANSI colours if asked.
    pub fn render(&self, colour: bool) -> String {
        let level = if self.is_error() { Level::ERROR } else { Level::WARNING };
        let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
        let help = Some(self.help()).filter(|help| !help.is_empty());
        let help = help.map(|help| Level::HELP.message(help));
        if self.line() == 0 {
            let title = level.primary_title(self.to_string());
            return renderer.render(&[Group::with_title(title).elements(help)]);
        }
        let snippet = Snippet::source(self.excerpt.as_str())
            .path(self.file.as_str())
            .line_start(self.line())
            .annotation(AnnotationKind::Primary.span(self.marked.clone()));
        let mut group = level.primary_title(self.message()).element(snippet).elements(help);
        if self.is_last_shown {
            group = group.element(
                Level::NOTE.message("there are more problems in this file than are shown"),
            );
        }
        // The renderer counts the column in the excerpt, which may have lost the line's start.
        let place = |column: usize| format!("{}:{}:{column}\n", self.file, self.line());
        let column_in_excerpt = self.excerpt[..self.marked.start].chars().count() + 1;
        renderer.term_width(8 * CONTEXT).render(&[group]).replacen(
            &place(column_in_excerpt),
            &place(self.column()),
            1,
        )
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line() {
            0 => write!(formatter, "{}: {}", self.file, self.message()),
            _ => write!(formatter, "{}:{}: {}", self.file, self.position, self.message()),
        }
    }
}

/// Replaces what could drive a terminal or reorder a line.
pub(crate) fn printable(character: char) -> char {
    match character {
        '\t' => ' ',
        '\u{200E}' | '\u{200F}' | '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}' => {
            char::REPLACEMENT_CHARACTER
        }
        _ if character.is_control() => char::REPLACEMENT_CHARACTER,
        _ => character,
    }
}

/// The start of a word, short and safe enough to quote in a message.
pub(crate) fn quoted(text: &[u8], word: Range<usize>) -> String {
    text::chars(text, word).take(24).map(|(character, _)| printable(character)).collect()
}

/// The part of a line round `span`, safe to print, and where `span` lies in it.
fn excerpt(text: &[u8], line_start: usize, span: Range<usize>) -> (String, Range<usize>) {
    let on_line = |range: Range<usize>| {
        text::chars(text, range).take_while(|(character, _)| !text::is_line_break(*character))
    };
    let nearby = line_start.max(span.start.saturating_sub(4 * (CONTEXT + 2)));
    let before: Vec<char> =
        on_line(nearby..span.start).map(|(character, _)| printable(character)).collect();
    let mut excerpt = String::from(if before.len() > CONTEXT { "..." } else { "" });
    excerpt.extend(&before[before.len().saturating_sub(CONTEXT)..]);

    let mut marked = excerpt.len()..excerpt.len();
    let mut room = CONTEXT;
    for (index, (character, range)) in on_line(span.start..text.len()).enumerate() {
        if room == 0 {
            excerpt.push_str("...");
            break;
        }
        excerpt.push(printable(character));
        if range.start < span.end && index < CONTEXT {
            marked.end = excerpt.len();
        } else {
            room -= 1;
        }
    }
    (excerpt, marked)
}
