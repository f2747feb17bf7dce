//! Brainfuck: eight characters, and a look at the comments for signs of a different program.

use memchr::memmem;

use super::Collector;
use crate::ast::Command;
use crate::diagnostic::Finding;
use crate::error::Result;
use crate::{kaomoji, source};

pub(super) fn is_command(byte: u8) -> bool {
    Command::from_brainfuck(byte).is_some()
}

/// Whether a byte is a command that prose seldom contains.
pub(super) fn is_telltale(byte: u8) -> bool {
    matches!(byte, b'+' | b'<' | b'>' | b'[' | b']')
}

pub(super) fn scan(collector: &mut Collector<'_>, exact: bool) -> Result<()> {
    let text = collector.text();
    if !exact {
        let findings = [html_escapes(text)].into_iter().chain(
            (!text.is_ascii())
                .then(|| [kaolang(text), look_alike(text), bracket_in_character(text)])
                .into_iter()
                .flatten(),
        );
        findings.flatten().for_each(|finding| collector.report(finding));
    }
    if collector.has_errors() {
        return Ok(());
    }
    collector.commands.try_reserve_exact(text.len())?;
    for (at, &byte) in text.iter().enumerate() {
        if let Some(command) = Command::from_brainfuck(byte) {
            collector.push(command, at..at + 1);
        }
    }
    Ok(())
}

/// Finds KaoLang given as Brainfuck. A face or two in a real program's comments is fine.
fn kaolang(text: &[u8]) -> Option<Finding> {
    let telltales = |bytes: &[u8]| bytes.iter().filter(|&&byte| is_telltale(byte)).count();
    let first = kaomoji::find_exact(text).next()?.1;
    let (mut faces, mut inside_faces) = (0, 0);
    for (_, span) in kaomoji::find_exact(text) {
        faces += 1;
        inside_faces += telltales(&text[span]);
    }
    let is_kaolang = match faces {
        1 => text.iter().filter(|&&byte| is_command(byte)).count() == inside_faces,
        _ => faces >= telltales(text) - inside_faces,
    };
    is_kaolang.then(|| {
        Finding::error(
            first,
            "this looks like KaoLang, not Brainfuck",
            "use a `kao2...` subcommand or `--lang kao`; `--exact` reads it as Brainfuck anyway",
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
fn look_alike(text: &[u8]) -> Option<Finding> {
    source::chars(text, 0..text.len()).find_map(|(character, span)| {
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
    source::chars(text, 0..text.len()).find_map(|(character, span)| {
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
