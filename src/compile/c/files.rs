//! The files of one compilation, places in them, and what is wrong there.

use crate::base::diagnostic::{Diagnostic, Finding};
use crate::parse::Headers;
use crate::source::Source;

/// The deepest nesting of anything: includes, macro calls, blocks, brackets or types. Each level
/// takes stack, of which a browser has little.
pub(super) const NESTING: usize = 200;

/// The library's files are numbered from here, and the program's from 0.
const FIRST_IN_LIBRARY: u32 = 1 << 31;
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Span {
    pub file: u32,
    pub line: u32,
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub(super) fn is_in_library(self) -> bool {
        self.file >= FIRST_IN_LIBRARY
    }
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
    library: Vec<Source>,
    pub headers: Option<Headers>,
    /// The headers that tell the library what the options say, each with its name.
    pub settings: Vec<(&'static str, String)>,
}

impl Files {
    pub(super) fn new(sources: Vec<Source>, headers: Option<Headers>) -> Self {
        Self { sources, library: Vec::new(), headers, settings: Vec::new() }
    }

    pub(super) fn add(&mut self, source: Source, is_library: bool) -> u32 {
        let (list, first) =
            if is_library { (&mut self.library, FIRST_IN_LIBRARY) } else { (&mut self.sources, 0) };
        let known = list
            .iter()
            .position(|known| known.name() == source.name() && known.text() == source.text());
        first
            + known.unwrap_or_else(|| {
                list.push(source);
                list.len() - 1
            }) as u32
    }

    pub(super) fn source(&self, file: u32) -> &Source {
        match file.checked_sub(FIRST_IN_LIBRARY) {
            Some(index) => &self.library[index as usize],
            None => &self.sources[file as usize],
        }
    }

    /// For a message that mentions a second place.
    pub(super) fn place(&self, at: Span) -> String {
        format!("{}:{}", self.source(at.file).name(), at.line)
    }

    pub(super) fn locate(&self, Problem { at, message, help }: Problem) -> Vec<Diagnostic> {
        let source = self.source(at.file);
        let message: String =
            message.chars().take(400).map(crate::base::diagnostic::printable).collect();
        let finding = Finding::error(at.start as usize..at.end as usize, message, help);
        Diagnostic::locate_all(source.name(), source.text(), vec![finding], false)
    }
}
