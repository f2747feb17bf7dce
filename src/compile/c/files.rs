//! The files of one compilation, places in them, and what is wrong there.

use crate::base::diagnostic::{Diagnostic, Finding};
use crate::base::text::{self, Position};
use crate::parse::Headers;
use crate::source::Source;

/// The deepest nesting of anything: includes, macro calls, blocks, brackets or types. Each level
/// takes stack, of which a browser has little.
pub(super) const NESTING: usize = 200;

/// File 0 is the program.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Span {
    pub file: u32,
    pub line: u32,
    pub start: u32,
    pub end: u32,
}

#[derive(Debug)]
pub(super) struct Problem {
    at: Span,
    message: String,
    help: String,
}

pub(super) type Checked<T> = Result<T, Box<Problem>>;

impl Problem {
    pub(super) fn new(at: Span, message: impl Into<String>) -> Box<Self> {
        Box::new(Self { at, message: message.into(), help: String::new() })
    }

    pub(super) fn unsupported(at: Span, what: &str) -> Box<Self> {
        Self::new(at, format!("{what} not supported"))
    }

    pub(super) fn too_deep(at: Span, what: &str, limit: usize) -> Box<Self> {
        Self::new(at, format!("{what} deeper than the limit of {limit}"))
    }

    pub(super) fn help(mut self: Box<Self>, help: impl Into<String>) -> Box<Self> {
        self.help = help.into();
        self
    }
}

pub(super) fn fail<T>(at: Span, message: impl Into<String>) -> Checked<T> {
    Err(Problem::new(at, message))
}

pub(super) struct Files {
    pub sources: Vec<Source>,
    pub headers: Option<Headers>,
}

impl Files {
    pub(super) fn new(program: Source, headers: Option<Headers>) -> Self {
        Self { sources: vec![program], headers }
    }

    pub(super) fn add(&mut self, source: Source) -> u32 {
        self.sources.push(source);
        self.sources.len() as u32 - 1
    }

    /// Where a span is, if that is in the program's own file.
    pub(super) fn position(&self, at: Span) -> Option<Position> {
        let before = self.sources[0].text().get(..at.start as usize).filter(|_| at.file == 0)?;
        let line_start = memchr::memrchr2(b'\n', b'\r', before).map_or(0, |end| end + 1);
        Some(Position {
            offset: at.start,
            line: at.line,
            column: text::chars(before, line_start..before.len()).count() as u32 + 1,
        })
    }

    pub(super) fn locate(&self, Problem { at, message, help }: Problem) -> Vec<Diagnostic> {
        let source = &self.sources[at.file as usize];
        let message: String =
            message.chars().take(400).map(crate::base::diagnostic::printable).collect();
        let finding = Finding::error(at.start as usize..at.end as usize, message, help);
        Diagnostic::locate_all(source.name(), source.text(), vec![finding], false)
    }
}
