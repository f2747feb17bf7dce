//! The files of one compilation, places in them, and what is wrong there.

use rustc_hash::FxHashSet;

use crate::base::diagnostic::{Diagnostic, Finding, printable};
use crate::base::limits::DIAGNOSTICS;
use crate::base::order::OrderBy;
use crate::compile::backend::FIRST_IN_LIBRARY;
pub(super) use crate::compile::backend::Span;
use crate::parse::Headers;
use crate::source::Source;

/// The deepest nesting of anything: includes, macro calls, blocks, brackets or types. Each level
/// takes stack, of which a browser has little.
pub(super) const NESTING: usize = 200;

#[derive(Debug)]
pub(super) struct Problem {
    pub at: Span,
    message: String,
    help: String,
    pub is_error: bool,
    /// Nothing after it can be trusted.
    pub is_fatal: bool,
}

pub(super) type Checked<T> = Result<T, Box<Problem>>;

impl Problem {
    pub(super) fn new(at: Span, message: impl Into<String>) -> Box<Self> {
        Box::new(Self {
            at,
            message: message.into(),
            help: String::new(),
            is_error: true,
            is_fatal: false,
        })
    }

    pub(super) fn warning(at: Span, message: impl Into<String>) -> Box<Self> {
        Box::new(Self { is_error: false, ..*Self::new(at, message) })
    }

    pub(super) fn unsupported(at: Span, what: &str) -> Box<Self> {
        Self::new(at, format!("{what} not supported"))
    }

    pub(super) fn too_deep(at: Span, what: &str, limit: usize) -> Box<Self> {
        Self::new(at, format!("{what} deeper than the limit of {limit}")).fatal()
    }

    pub(super) fn fatal(mut self: Box<Self>) -> Box<Self> {
        self.is_fatal = true;
        self
    }

    fn finding(&self) -> Finding {
        let [message, help] =
            [&self.message, &self.help].map(|text| text.chars().take(400).map(printable).collect());
        Finding {
            is_error: self.is_error,
            span: self.at.start as usize..self.at.end as usize,
            message,
            help,
        }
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
    /// The warnings, and the errors that did not stop the work at once.
    pub problems: Vec<Problem>,
    /// The warnings of calls that do nothing without a host.
    pub idle_calls: Vec<Problem>,
    /// See [`crate::Program::file_names`].
    pub names: Option<Vec<String>>,
    /// The headers that tell the library what the options say, each with its name.
    pub settings: Vec<(&'static str, String)>,
}

impl Files {
    pub(super) fn new(sources: Vec<Source>, headers: Option<Headers>) -> Self {
        Self {
            sources,
            library: Vec::new(),
            headers,
            settings: Vec::new(),
            problems: Vec::new(),
            idle_calls: Vec::new(),
            names: None,
        }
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

    pub(super) fn is_sound(&self) -> bool {
        !self.problems.iter().any(|problem| problem.is_error)
    }

    /// For a message that mentions a second place.
    pub(super) fn place(&self, at: Span) -> String {
        format!("{}:{}", self.source(at.file).name(), at.line)
    }

    /// The first few errors, and then the first few warnings.
    pub(super) fn diagnostics(&mut self) -> Vec<Diagnostic> {
        let (mut problems, mut seen, mut counts) =
            (std::mem::take(&mut self.problems), FxHashSet::default(), [0; 2]);
        // An error says more than a warning at its place.
        problems.order_by(|problem| !problem.is_error);
        problems.retain(|problem| seen.insert((problem.at.file, problem.at.start, problem.at.end)));
        let all = problems.len();
        problems.retain(|problem| {
            counts[usize::from(problem.is_error)] += 1;
            counts[usize::from(problem.is_error)] <= DIAGNOSTICS
        });
        problems.order_by(|problem| (!problem.is_error, problem.at.file));
        let (mut diagnostics, shown) = (Vec::new(), problems.len());
        for problems in problems
            .chunk_by(|one, next| (one.is_error, one.at.file) == (next.is_error, next.at.file))
        {
            let (source, is_last) =
                (self.source(problems[0].at.file), diagnostics.len() + problems.len() == shown);
            let findings = problems.iter().map(Problem::finding).collect();
            diagnostics.extend(Diagnostic::locate_all(
                source.name(),
                source.text(),
                findings,
                is_last && shown < all,
            ));
        }
        diagnostics
    }
}
