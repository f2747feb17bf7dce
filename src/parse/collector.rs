//! What every parser shares: matching loops, and linting.

use std::ops::Range;

use memchr::memmem;

use super::ParseOptions;
use super::annotator::Annotator;
use super::comment_loops::CommentLoops;
use crate::ast::kaomoji;
use crate::ast::language::Language;
use crate::ast::{self, Command, Program};
use crate::base::diagnostic::Finding;
use crate::base::error::Result;
use crate::base::limits;
use crate::base::text;
use crate::source::{Findings, Source};

/// Receives a source's commands in order. Whatever lies between two of them is comment.
pub(super) struct Collector<'a> {
    pub source: &'a Source,
    pub findings: Findings<'a>,
    language: Language,
    pub commands: Vec<Command>,
    open_loops: Vec<Range<usize>>,
    unopened_loops: Vec<Range<usize>>,
    lint: bool,
    comment_loops: CommentLoops,
    /// Present on request, until it runs out of memory.
    pub annotator: Option<Result<Annotator<'a>>>,
    comment_start: usize,
    has_definitions: bool,
}

impl<'a> Collector<'a> {
    pub(super) fn new(findings: Findings<'a>, language: Language, options: &ParseOptions) -> Self {
        let source = findings.source;
        Self {
            source,
            findings,
            language,
            commands: Vec::new(),
            open_loops: Vec::new(),
            unopened_loops: Vec::new(),
            lint: options.lint,
            annotator: options.annotate.then(|| Ok(Annotator::new(source.text(), language))),
            comment_start: source.after_shebang().start,
            has_definitions: false,
            comment_loops: CommentLoops::new(),
        }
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

    /// The commands that follow come from this word of the ASCII spelling, which may have been passed before.
    #[inline]
    pub(super) fn begin_word(&mut self, span: Range<usize>, is_compound: bool) {
        let (index, is_new) = (self.commands.len() as u32, span.start >= self.comment_start);
        if self.annotator.is_some() && is_new {
            self.take_comment_before(span.clone(), false);
        }
        self.annotate(|annotator| annotator.note_word(index, span, is_new, is_compound));
    }

    /// A bracket has to come alone.
    #[inline]
    pub(super) fn push_run(&mut self, command: Command, length: usize, span: &Range<usize>) {
        if matches!(command, Command::Open | Command::Close) {
            self.match_loop(command, span.clone());
        }
        self.commands.extend(std::iter::repeat_n(command, length));
    }

    fn annotate(&mut self, note: impl FnOnce(&mut Annotator<'a>) -> Result<()>) {
        if let Some(Ok(annotator)) = &mut self.annotator
            && let Err(error) = note(annotator)
        {
            self.annotator = Some(Err(error));
        }
    }

    /// From now on, not all that lies between two words is comment.
    pub(super) fn expect_other_words(&mut self) {
        if let Some(Ok(annotator)) = &mut self.annotator {
            annotator.has_code_in_gaps = true;
        }
    }

    /// Leaves out a definition, with the comments in it.
    pub(super) fn pass_over(&mut self, span: Range<usize>) {
        self.has_definitions = true;
        if span.start >= self.comment_start {
            self.take_comment_before(span, false);
        }
    }

    /// The current word asks for the cells to be shown.
    pub(super) fn mark(&mut self) {
        let index = self.commands.len() as u32;
        self.annotate(|annotator| annotator.mark_word(index));
    }

    pub(super) fn name_cells(&mut self, cells: impl Iterator<Item = (String, isize)>) {
        if let Some(Ok(annotator)) = &mut self.annotator {
            annotator.annotations.cells.extend(cells);
        }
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
        } else if !self.findings.has_errors() {
            self.findings.report(Finding::error(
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
        if self.lint && can_run && gap.len() >= 2 {
            let slashes = memmem::rfind(&text[gap.clone()], b"//");
            if slashes.is_some_and(|at| text::lines(text, gap.start + at..gap.end).nth(1).is_none())
            {
                self.findings.report(Finding::warning(
                    command.clone(),
                    "this command follows `//` on its line, and still runs",
                    format!(
                        "`//` means nothing in {}; remove the command, or move it before the `//`",
                        self.language
                    ),
                ));
            }
        }
        let index = self.commands.len() as u32;
        self.annotate(|annotator| annotator.note(index, gap));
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
            self.findings.report(Finding::error(
                span,
                "unmatched loop end: no loop is open here",
                help,
            ));
        }
        for span in std::mem::take(&mut self.open_loops).into_iter().take(limits::DIAGNOSTICS + 1) {
            let help = format!("close it with `{close}`, or remove it");
            self.findings.report(Finding::error(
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
            && let Some((_, span)) = text::chars(text, self.source.after_shebang())
                .find(|(character, _)| !text::is_blank(*character))
        {
            let help = format!(
                "all of it is comment; check that it is {}, saved as Unicode",
                self.language
            );
            self.findings.report(Finding::warning(
                span,
                "this file has text but no commands",
                help,
            ));
        }
    }

    pub(super) fn finish(mut self) -> Result<Program> {
        // After another error, an unmatched loop is more likely its echo than a second mistake.
        if !self.findings.has_errors() {
            self.report_unmatched_loops();
            if self.commands.is_empty() && !self.has_definitions {
                self.warn_if_only_text();
            }
        }
        let warnings = self.findings.conclude()?;
        if self.annotator.is_some() {
            self.take_comment_before(self.text().len()..self.text().len(), false);
        }
        self.commands.shrink_to_fit();
        let annotations = self.annotator.transpose()?.map(Annotator::finish).unwrap_or_default();
        Ok(Program { warnings, annotations, ..Program::new(self.language, self.commands) })
    }
}
