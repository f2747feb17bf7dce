//! KaoLang: exact kaomoji at full speed, and a closer look at whatever lies between them.
//!
//! A gap between two exact commands may hold a command in other code points, which is read
//! ([`fold`]), or a damaged one, which is refused ([`damage`]). The rest is comment.

mod damage;
mod fold;
mod garbled;

use std::ops::Range;

use memchr::memmem;

use super::{Collector, ParseOptions, brainfuck};
use crate::ast::Command;
use crate::diagnostic::Finding;
use crate::error::Result;
use crate::kaomoji;
use crate::language::Language;
use crate::limits;
use crate::source::{self, Source};

pub(super) fn scan(collector: &mut Collector<'_>, exact: bool) -> Result<()> {
    let text = collector.text();
    collector.commands.try_reserve_exact(text.len() / kaomoji::SHORTEST)?;
    let mut gaps = Gaps::default();
    let mut gap_start = 0;
    for (command, span) in kaomoji::find_exact(text) {
        // No command fits in one byte, the usual space.
        if span.start - gap_start > 1 && !exact {
            gaps.examine(collector, gap_start..span.start);
            if collector.is_flooded() {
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

/// Whether a comment can be neither read as a command nor mistaken for a damaged one.
pub(crate) fn is_inert(comment: &str) -> bool {
    // A character of a command on the next line makes the search look as closely as it ever will.
    let scanned = Source::new("", format!("// {comment}\n// ω\n")).map(|source| {
        let mut collector = Collector::new(&source, Language::KaoLang, &ParseOptions::default());
        let mut gaps = Gaps::default();
        // An exact command is also a respelling of itself, so this finds those too.
        gaps.examine(&mut collector, 0..source.text().len());
        collector.commands.is_empty() && !collector.has_errors() && gaps.doubts.is_empty()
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
        // Every command has brackets and characters outside ASCII; damage leaves one, or escapes.
        if !text[gap.clone()]
            .iter()
            .any(|byte| matches!(byte, b'(' | b')' | b'&' | b'%' | b'\\' | 0x80..))
        {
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
                collector.report(finding);
            } else if self.doubts.len() <= limits::DIAGNOSTICS {
                self.doubts.push((command, finding));
            }
            if collector.is_flooded() {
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
                _ => collector.commands.is_empty() && collector.has_errors(),
            };
            collector.report(Finding { is_error, ..finding });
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
            collector.report(Finding::warning(span, message, help));
        }
        // The language's own name holds a shift right, and may be in any comment.
        if matches!(collector.commands[..], [] | [Command::ShiftRight])
            && !collector.has_errors()
            && let Some(finding) = brainfuck_instead(collector.text())
        {
            collector.report(finding);
        }
    }
}

/// Finds Brainfuck in a file that has no KaoLang. What follows `//` was meant as a comment.
fn brainfuck_instead(text: &[u8]) -> Option<Finding> {
    let code = || {
        source::lines(text, 0..text.len()).map(|line| {
            line.start
                ..memmem::find(&text[line.clone()], b"//").map_or(line.end, |at| line.start + at)
        })
    };
    let bytes = || code().flat_map(|line| &text[line]);
    let commands = bytes().filter(|&&byte| brainfuck::is_command(byte)).count();
    let is_mostly_commands =
        commands >= 2 && 2 * commands > bytes().filter(|byte| !byte.is_ascii_whitespace()).count();
    let span = code().find_map(|line| {
        let mut end = line.start;
        text[line].chunk_by(|&a, &b| brainfuck::is_command(a) == brainfuck::is_command(b)).find_map(
            |run| {
                end += run.len();
                let is_code =
                    run.len() >= 4 && run.iter().any(|&byte| brainfuck::is_telltale(byte));
                (brainfuck::is_command(run[0]) && (is_code || is_mostly_commands))
                    .then(|| end - run.len()..end)
            },
        )
    })?;
    Some(Finding::error(
        span,
        "this looks like Brainfuck, not KaoLang",
        "use a `bf2...` subcommand or `--lang bf`; `kaotrans bf2kao` translates it",
    ))
}
