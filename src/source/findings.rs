//! The errors and warnings on one source, up to the most that are shown.

use super::{Encoding, Source};
use crate::base::diagnostic::{Diagnostic, Finding};
use crate::base::error::{Error, Result};
use crate::base::limits;

pub(crate) struct Findings<'a> {
    pub source: &'a Source,
    errors: Vec<Finding>,
    warnings: Vec<Finding>,
    dropped_findings: bool,
}

impl<'a> Findings<'a> {
    /// Begins with what is wrong with the source in any language, unless nothing is to be questioned.
    pub(crate) fn new(source: &'a Source, exact: bool) -> Self {
        let mut findings =
            Self { source, errors: Vec::new(), warnings: Vec::new(), dropped_findings: false };
        if source.encoding == Encoding::Mixed && !exact {
            findings.report(Finding::error(
                0..0,
                "this file mixes encodings: part is UTF-16 or UTF-32, and part UTF-8",
                "appending with `>>` from another shell does this; save each part as UTF-8 and join them again",
            ));
        }
        findings
    }

    pub(crate) fn report(&mut self, finding: Finding) {
        let list = if finding.is_error { &mut self.errors } else { &mut self.warnings };
        if list.len() < limits::DIAGNOSTICS {
            list.push(finding);
        } else {
            self.dropped_findings = true;
        }
    }

    /// Whether reading on could show the user nothing more.
    pub(crate) fn is_flooded(&self) -> bool {
        self.dropped_findings && self.errors.len() == limits::DIAGNOSTICS
    }

    pub(crate) fn has_errors(&self) -> bool {
        !self.errors.is_empty()
    }

    /// The warnings if the source is valid, or else everything that was found.
    pub(crate) fn conclude(&mut self) -> Result<Vec<Diagnostic>> {
        let is_invalid = self.has_errors();
        let findings = self.errors.drain(..).chain(self.warnings.drain(..)).collect();
        let diagnostics = Diagnostic::locate_all(
            self.source.name(),
            self.source.text(),
            findings,
            self.dropped_findings,
        );
        if is_invalid { Err(Error::Invalid(diagnostics)) } else { Ok(diagnostics) }
    }
}
