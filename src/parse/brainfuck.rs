//! Brainfuck: eight characters, and a look at the comments for signs of a different program.

use std::ops::Range;

use memchr::memmem;

use super::{Collector, ParseOptions, prose};
use crate::ast::{self, Command};
use crate::base::diagnostic::Finding;
use crate::base::error::Result;
use crate::base::limits;
use crate::base::text;
use crate::source::Source;

pub(crate) fn is_command(byte: u8) -> bool {
    Command::from_brainfuck(byte).is_some()
}

/// Whether a byte is a command that prose seldom contains.
pub(crate) fn is_telltale(byte: u8) -> bool {
    matches!(byte, b'+' | b'<' | b'>' | b'[' | b']')
}

/// Where the `!` is that parts a program from its input.
pub(crate) fn bang(source: &Source) -> Option<usize> {
    let code = source.after_shebang();
    memchr::memchr(b'!', &source.text()[code.clone()]).map(|at| code.start + at)
}

/// Returns the input that follows the program, if any.
pub(super) fn scan(
    collector: &mut Collector<'_>,
    options: &ParseOptions,
) -> Result<Option<Vec<u8>>> {
    let (whole, start) = (collector.text(), collector.source.after_shebang().start);
    let bang = options.bang_input.then(|| bang(collector.source)).flatten();
    let text = &whole[..bang.unwrap_or(whole.len())];
    if !options.exact {
        question_comments(collector, text, start, options.lint);
    }
    if collector.findings.has_errors() {
        return Ok(None);
    }
    if let Some(Ok(annotator)) = &mut collector.annotator {
        annotator.keep_as_written(prose::lines(text, start..text.len()));
    }
    collector.commands.try_reserve_exact(text.len())?;
    let input = bang.map(|at| whole[at + 1..].to_vec());
    if !options.lint && !options.annotate {
        append_commands(&text[start..], &mut collector.commands);
        if ast::nests_within(&collector.commands, limits::NESTING) {
            return Ok(input);
        }
        collector.commands.clear();
    }
    for (at, &byte) in text.iter().enumerate().skip(start) {
        if let Some(command) = Command::from_brainfuck(byte) {
            collector.push(command, at..at + 1);
        } else if byte == b'#'
            && let Some(Ok(annotator)) = &mut collector.annotator
        {
            annotator.mark(collector.commands.len() as u32, at);
        }
    }
    Ok(input)
}

/// Without a branch for each byte, and a block at a time through a long run.
fn append_commands(text: &[u8], commands: &mut Vec<Command>) {
    const BLOCK: usize = 32;
    for block in text.chunks(BLOCK) {
        let is_run = block.iter().fold(true, |all, &byte| all & (byte == block[0]));
        if let (true, Some(command)) = (is_run, Command::from_brainfuck(block[0])) {
            commands.resize(commands.len() + block.len(), command);
            continue;
        }
        let (mut found, mut count) = ([Command::Fail; BLOCK], 0);
        for command in block.iter().map(|&byte| Command::from_brainfuck(byte)) {
            found[count % BLOCK] = command.unwrap_or(Command::Fail);
            count += usize::from(command.is_some());
        }
        commands.extend_from_slice(&found[..count]);
    }
}

fn question_comments(collector: &mut Collector<'_>, text: &[u8], start: usize, lint: bool) {
    let code = start..text.len();
    let mut findings =
        vec![html_escapes(text), lint.then(|| quoted_lines(text, code.clone())).flatten()];
    if !text.is_ascii() {
        let loops = prose::comment_loops(text, code.clone());
        let can_run = |span: &Range<usize>| {
            let next = loops.partition_point(|skipped| skipped.end <= span.start);
            loops.get(next).is_none_or(|skipped| span.start < skipped.start)
        };
        findings.push(look_alikes(text, code).find(|finding| can_run(&finding.span)));
        findings.push(bracket_in_character(text));
    }
    findings.into_iter().flatten().for_each(|finding| collector.findings.report(finding));
}

/// Mail and Markdown quote with `>`, which is also a move.
fn quoted_lines(text: &[u8], code: Range<usize>) -> Option<Finding> {
    let mut marks = text::lines(text, code).filter_map(|line| text::words(text, line).next());
    let first = marks.next().filter(|word| text[word.start] == b'>')?;
    let mut is_telling = text.get(first.start + 1) == Some(&b' ');
    let are_all_quoted = marks.all(|word| {
        is_telling = true;
        text[word.start] == b'>'
    });
    (are_all_quoted && is_telling).then(|| {
        Finding::warning(
            first.start..first.start + 1,
            "every line starts with `>`, which runs as a move",
            "if this was quoted in a mail or a chat, remove the quote marks",
        )
    })
}

fn html_escapes(text: &[u8]) -> Option<Finding> {
    const ESCAPES: [&str; 10] = [
        "&gt;", "&lt;", "&amp;gt;", "&amp;lt;", "&#62;", "&#60;", "&#x3e;", "&#x3c;", "&#x3E;",
        "&#x3C;",
    ];
    memchr::memchr(b'&', text)?;
    // One raw move shows that the file as a whole was not escaped.
    if memchr::memchr2(b'<', b'>', text).is_some() {
        return None;
    }
    let spans = ESCAPES
        .iter()
        .filter_map(|escape| memmem::find(text, escape.as_bytes()).map(|at| at..at + escape.len()));
    Some(Finding::error(
        spans.min_by_key(|span| span.start)?,
        "the moves in this program are HTML escapes",
        "replace `&gt;` with `>` and `&lt;` with `<`, or copy from the page instead of its source",
    ))
}

/// Finds what autocorrection or an input method made of a command, in the midst of others.
fn look_alikes(text: &[u8], code: Range<usize>) -> impl Iterator<Item = Finding> {
    text::chars(text, code).filter_map(|(character, span)| {
        let meant = match character {
            '–' | '—' => "--",
            '−' | '‐' | '‑' | '－' => "-",
            '…' => "...",
            '＋' => "+",
            '＜' => "<",
            '＞' => ">",
            '«' => "<<",
            '»' => ">>",
            _ => return None,
        };
        let neighbours = [text[..span.start].last(), text.get(span.end)];
        neighbours.into_iter().flatten().any(|&byte| is_telltale(byte)).then(|| {
            let message = format!("`{character}` stands among commands, but is a comment");
            Finding::warning(
                span,
                message,
                format!("if an editor made it from `{meant}`, change it back"),
            )
        })
    })
}

/// In Shift JIS, GBK and Big5 the second byte of a character can be a bracket.
fn bracket_in_character(text: &[u8]) -> Option<Finding> {
    text::chars(text, 0..text.len()).find_map(|(character, span)| {
        let is_invalid = character == char::REPLACEMENT_CHARACTER && span.len() == 1;
        let follows_high_byte = text[..span.start].last().is_some_and(|byte| !byte.is_ascii());
        (is_invalid && follows_high_byte && matches!(text.get(span.end), Some(b'[' | b']'))).then(|| {
            Finding::warning(
                span.start..span.end + 1,
                "this bracket is read as a command, but may be half of a character in a legacy code page",
                "save the file as UTF-8",
            )
        })
    })
}
