//! KaoLang: exact kaomoji at full speed, and a closer look at whatever lies between them.
//!
//! A gap between two exact commands may hold a command in other code points, which is read
//! ([`fold`]), or a damaged one, which is refused ([`damage`]). The rest is comment.

mod damage;
mod fold;
mod garbled;
pub(super) mod plain_text;

use std::ops::Range;

use super::{Collector, ParseOptions};
use crate::ast::Command;
use crate::ast::kaomoji;
use crate::ast::language::Language;
use crate::base::diagnostic::Finding;
use crate::base::error::Result;
use crate::base::limits;
use crate::source::{Encoding, Findings, Source};

pub(super) fn scan(collector: &mut Collector<'_>, options: &ParseOptions) -> Result<()> {
    let (text, exact) = (collector.text(), options.exact);
    if options.lint
        && let Some(finding) = not_utf8(collector.source)
    {
        collector.findings.report(finding);
    }
    collector.commands.try_reserve_exact(text.len() / kaomoji::SHORTEST)?;
    let mut gaps = Gaps::default();
    let start = collector.source.after_shebang().start;
    let mut gap_start = start;
    for (command, span) in kaomoji::find_exact(text).skip_while(|(_, span)| span.start < start) {
        // No command fits in one byte, the usual space.
        if span.start - gap_start > 1 && !exact {
            gaps.examine(collector, gap_start..span.start);
            if collector.findings.is_flooded() {
                return Ok(());
            }
        }
        gap_start = span.end;
        collector.push(command, span);
    }
    if !exact {
        gaps.examine(collector, gap_start..text.len());
        gaps.conclude(collector);
    }
    Ok(())
}

/// The commands in a text, however they are spelled, with no judgement on the rest.
pub(crate) fn find_kaomoji(text: &[u8]) -> Vec<(Command, Range<usize>)> {
    let (mut found, mut start) = (Vec::new(), 0);
    for exact in kaomoji::find_exact(text).map(Some).chain([None]) {
        let next = exact.as_ref().map_or(text.len()..text.len(), |(_, span)| span.clone());
        while let Some((command, span)) = fold::find_respelled(text, start..next.start) {
            start = span.end;
            found.push((command, span));
        }
        start = next.end;
        found.extend(exact);
    }
    found
}

/// Every command has brackets and characters outside ASCII; damage leaves one, or escapes.
fn may_be_of_a_command(byte: u8) -> bool {
    matches!(byte, b'(' | b')' | b'&' | b'%' | b'\\' | 0x80..)
}

fn not_utf8(source: &Source) -> Option<Finding> {
    let at = match str::from_utf8(source.text()) {
        Err(error) => error.valid_up_to(),
        Ok(_) => (source.encoding == Encoding::Wide).then_some(0)?,
    };
    Some(Finding::warning(
        at..at + 1,
        "this is not UTF-8, which the original interpreter needs",
        "`kaotrans fmt` saves the file as UTF-8",
    ))
}

/// Whether a comment can be neither read as a command nor mistaken for a damaged one.
pub(crate) fn is_inert(comment: &str) -> bool {
    // A character of a command on the next line makes the search look as closely as it ever will.
    let scanned = Source::new("", format!("// {comment}\n// ω\n")).map(|source| {
        let mut collector = Collector::new(
            Findings::new(&source, true),
            Language::KaoLang,
            &ParseOptions::default(),
        );
        let mut gaps = Gaps::default();
        // An exact command is also a respelling of itself, so this finds those too.
        gaps.examine(&mut collector, 0..source.text().len());
        collector.commands.is_empty() && !collector.findings.has_errors() && gaps.doubts.is_empty()
    });
    scanned.unwrap_or(false)
}

/// What the gaps have shown that can be judged only with the whole file in view.
#[derive(Default)]
struct Gaps {
    first_respelled: Option<(Command, Range<usize>)>,
    respelled_count: usize,
    /// Text that may be a damaged command, or just another kaomoji.
    doubts: Vec<(Command, Finding)>,
}

impl Gaps {
    fn examine(&mut self, collector: &mut Collector<'_>, gap: Range<usize>) {
        let text = collector.text();
        if !text[gap.clone()].iter().copied().any(may_be_of_a_command) {
            return;
        }
        let mut start = gap.start;
        while let Some((command, span)) = fold::find_respelled(text, start..gap.end) {
            self.look_for_damage(collector, start..span.start);
            start = span.end;
            self.first_respelled.get_or_insert((command, span.clone()));
            self.respelled_count += 1;
            collector.push(command, span);
        }
        self.look_for_damage(collector, start..gap.end);
    }

    fn look_for_damage(&mut self, collector: &mut Collector<'_>, comment: Range<usize>) {
        for (command, finding) in damage::find(collector.text(), comment) {
            if finding.is_error {
                collector.findings.report(finding);
            } else if self.doubts.len() <= limits::DIAGNOSTICS {
                self.doubts.push((command, finding));
            }
            if collector.findings.is_flooded() {
                break;
            }
        }
    }

    fn conclude(self, collector: &mut Collector<'_>) {
        for (command, finding) in self.doubts {
            // A doubt is settled when the program lacks just the command that it resembles.
            let is_error = match command {
                Command::Open | Command::Close => collector.has_unmatched_loops(),
                Command::Write => !collector.commands.contains(&Command::Write),
                _ => collector.commands.is_empty() && collector.findings.has_errors(),
            };
            collector.findings.report(Finding { is_error, ..finding });
        }
        if let Some((command, span)) = self.first_respelled {
            let message = match self.respelled_count {
                1 => "this command is respelled with other code points".to_owned(),
                count => {
                    format!("{count} commands are respelled with other code points, starting here")
                }
            };
            let help = format!(
                "this is read as `{}`, but the original interpreter would skip it; `kaotrans fmt` restores the exact spelling",
                kaomoji::spelling(command)
            );
            collector.findings.report(Finding::warning(span, message, help));
        }
    }
}
