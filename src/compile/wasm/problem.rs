//! What is wrong with a module.

use std::fmt::Display;

use crate::base::diagnostic::{Diagnostic, Finding, printable};

/// So many characters of a module's own text are enough for a message.
const LONGEST_MESSAGE: usize = 400;

pub(super) struct Problem(Finding);

pub(super) type Checked<T> = Result<T, Problem>;

impl Problem {
    pub(super) fn new(message: impl Display) -> Self {
        let message: String =
            message.to_string().chars().take(LONGEST_MESSAGE).map(printable).collect();
        Self(Finding::error(0..0, message, ""))
    }

    pub(super) fn at(offset: u64, message: impl Display) -> Self {
        let Self(finding) = Self::new(message);
        let message = format!("{}, at byte {offset:#x}", finding.message);
        Self(Finding { span: offset as usize..offset as usize, message, ..finding })
    }

    pub(super) fn warning(message: impl Display) -> Self {
        Self(Finding { is_error: false, ..Self::new(message).0 })
    }

    pub(super) fn help(self, help: impl Into<String>) -> Self {
        Self(Finding { help: help.into(), ..self.0 })
    }

    pub(super) fn in_file(self, name: &str) -> Diagnostic {
        Diagnostic::without_text(name, self.0)
    }
}

impl From<wasmparser::Error> for Problem {
    fn from(error: wasmparser::Error) -> Self {
        // Some messages have a list with a line for each byte.
        let message = error.message().split_whitespace().collect::<Vec<_>>().join(" ");
        Self::at(error.offset(), format!("this is no valid module: {message}"))
    }
}
