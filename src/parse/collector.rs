//! What every parser shares: matching loops, linting, and capping diagnostics.

use std::ops::Range;

use memchr::memmem;

use super::annotator::Annotator;
use super::comment_loops::CommentLoops;
use crate::ast::{self, Command, Program};
use crate::diagnostic::{Diagnostic, Finding};
use crate::error::{Error, Result};
use crate::kaomoji;
use crate::language::Language;
use crate::limits;
use crate::parse::ParseOptions;
use crate::source::{self, Encoding, Source};

/// Receives a source's commands in order. Whatever lies between two of them is comment.
pub(super) struct Collector<'a> {
    pub source: &'a Source,
    language: Language,
    pub commands: Vec<Command>,
    open_loops: Vec<Range<usize>>,
    unopened_loops: Vec<Range<usize>>,
    errors: Vec<Finding>,
    warnings: Vec<Finding>,
    dropped_findings: bool,
    lint: bool,
    comment_loops: CommentLoops,
    /// Present on request, until it runs out of memory.
    pub annotator: Option<Result<Annotator<'a>>>,
    comment_start: usize,
}

impl<'a> Collector<'a> {
    pub(super) fn new(source: &'a Source, language: Language, options: &ParseOptions) -> Self {
        let mut collector = Self {
            source,
            language,
            commands: Vec::new(),
            open_loops: Vec::new(),
            unopened_loops: Vec::new(),
            errors: Vec::new(),
            warnings: Vec::new(),
            dropped_findings: false,
            lint: options.lint,
            annotator: options.annotate.then(|| Ok(Annotator::new(source.text()))),
            comment_start: source.after_shebang().start,
            comment_loops: CommentLoops::new(),
        };
        if source.encoding == Encoding::Mixed && !options.exact {
            collector.report(Finding::error(
                0..0,
                "this file mixes encodings: part is UTF-16 or UTF-32, and part UTF-8",
                "appending with `>>` from another shell does this; save each part as UTF-8 and join them again",
            ));
        }
        collector
    }

    pub(super) fn text(&self) -> &'a [u8] {
        self.source.text()
    }

    #[inline]
    pub(super) fn push(&mut self, command: Command, span: Range<usize>) {
        if self.lint || self.annotator.is_some() {
            let can_run = !self.comment_loops.pass(command);
            self.take_comment_before(span.clone(), can_run);
        }
        if matches!(command, Command::Open | Command::Close) {
            self.match_loop(command, span);
        }
        self.commands.push(command);
    }

    pub(super) fn report(&mut self, finding: Finding) {
        let list = if finding.is_error { &mut self.errors } else { &mut self.warnings };
        if list.len() < limits::DIAGNOSTICS {
            list.push(finding);
        } else {
            self.dropped_findings = true;
        }
    }

    /// Whether reading on could show the user nothing more.
    pub(super) fn is_flooded(&self) -> bool {
        self.dropped_findings && self.errors.len() == limits::DIAGNOSTICS
    }

    pub(super) fn has_errors(&self) -> bool {
        !self.errors.is_empty()
    }

    pub(super) fn has_unmatched_loops(&self) -> bool {
        !self.open_loops.is_empty() || !self.unopened_loops.is_empty()
    }

    fn match_loop(&mut self, command: Command, span: Range<usize>) {
        if command == Command::Close {
            if self.open_loops.pop().is_none() && self.unopened_loops.len() <= limits::DIAGNOSTICS {
                self.unopened_loops.push(span);
            }
        } else if self.open_loops.len() < limits::NESTING
            || self.open_loops.len() < self.nesting_limit()
        {
            self.open_loops.push(span);
        } else if !self.has_errors() {
            self.report(Finding::error(
                span,
                format!("loops nest deeper than the limit of {}", limits::NESTING),
                "this loop is the first past the limit",
            ));
        }
    }

    /// Whatever is within the limit stays so when it is translated, there and back.
    fn nesting_limit(&self) -> usize {
        let may_be_translated = usize::from(self.language.is_kaolang());
        let declares_so = 2 * usize::from(ast::declared_spacing(&self.commands).is_some());
        limits::NESTING + (may_be_translated + declares_so) * limits::MACRO_NESTING
    }

    #[cold]
    fn take_comment_before(&mut self, command: Range<usize>, can_run: bool) {
        let text = self.text();
        let gap = self.comment_start.min(command.start)..command.start;
        self.comment_start = command.end;
        if self.lint && self.language != Language::Asm && can_run && gap.len() >= 2 {
            let slashes = memmem::rfind(&text[gap.clone()], b"//");
            if slashes
                .is_some_and(|at| source::lines(text, gap.start + at..gap.end).nth(1).is_none())
            {
                self.report(Finding::warning(
                    command.clone(),
                    "this command follows `//` on its line, and still runs",
                    format!(
                        "`//` means nothing in {}; remove the command, or move it before the `//`",
                        self.language
                    ),
                ));
            }
        }
        if let Some(Ok(annotator)) = &mut self.annotator
            && let Err(error) = annotator.note(self.commands.len() as u32, gap)
        {
            self.annotator = Some(Err(error));
        }
    }

    fn report_unmatched_loops(&mut self) {
        let spell = |command: Command| match self.language {
            Language::KaoLang => kaomoji::spelling(command),
            Language::Asm => command.word(),
            _ if command == Command::Open => "[",
            _ => "]",
        };
        let (open, close) = (spell(Command::Open), spell(Command::Close));
        for span in std::mem::take(&mut self.unopened_loops) {
            let help = format!("open the loop with `{open}` before this, or remove this");
            self.report(Finding::error(span, "unmatched loop end: no loop is open here", help));
        }
        for span in std::mem::take(&mut self.open_loops).into_iter().take(limits::DIAGNOSTICS + 1) {
            let help = format!("close it with `{close}`, or remove it");
            self.report(Finding::error(
                span,
                "unmatched loop start: this loop is never closed",
                help,
            ));
        }
    }

    fn warn_if_only_text(&mut self) {
        let text = self.text();
        // Outside ASCII the text may be kaomoji damaged past recognition, which `run` must mention.
        let worth_saying = self.lint || (self.language == Language::KaoLang && !text.is_ascii());
        if worth_saying
            && let Some((_, span)) = source::chars(text, self.source.after_shebang())
                .find(|(character, _)| !source::is_blank(*character))
        {
            let help = format!(
                "all of it is comment; check that it is {}, saved as Unicode",
                self.language
            );
            self.report(Finding::warning(span, "this file has text but no commands", help));
        }
    }

    /// The warnings if the source is valid, or else everything that was found.
    pub(super) fn conclude(&mut self) -> Result<Vec<Diagnostic>> {
        let is_invalid = self.has_errors();
        let findings = self.errors.drain(..).chain(self.warnings.drain(..)).collect();
        let diagnostics = Diagnostic::locate_all(self.source, findings, self.dropped_findings);
        if is_invalid { Err(Error::Invalid(diagnostics)) } else { Ok(diagnostics) }
    }

    pub(super) fn finish(mut self) -> Result<Program> {
        // After another error, an unmatched loop is more likely its echo than a second mistake.
        if !self.has_errors() {
            self.report_unmatched_loops();
            if self.commands.is_empty() {
                self.warn_if_only_text();
            }
        }
        let warnings = self.conclude()?;
        if self.annotator.is_some() {
            self.take_comment_before(self.text().len()..self.text().len(), false);
        }
        self.commands.shrink_to_fit();
        let annotations = self.annotator.transpose()?.map(Annotator::finish).unwrap_or_default();
        Ok(Program { warnings, annotations, ..Program::new(self.language, self.commands) })
    }
}
