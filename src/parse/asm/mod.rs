//! KaoLang's ASCII spelling: words, each with an optional repeat count, and line comments.

use std::ops::Range;

use super::Collector;
use crate::ast::Command;
use crate::ast::kaomoji::{self, KAOMOJI};
use crate::base::diagnostic::{Finding, printable, quoted};
use crate::base::error::Result;
use crate::base::limits;
use crate::base::text;

const COMMENT_MARKERS: [&str; 2] = ["#", "//"];

/// A comment without its marker, in either spelling of KaoLang.
pub(crate) fn comment_text(comment: &str) -> &str {
    COMMENT_MARKERS
        .iter()
        .find_map(|marker| comment.strip_prefix(marker))
        .unwrap_or(comment)
        .trim_start()
}

/// Writes as `\u{...}` what would end a comment, drive a terminal, or be taken for such an escape.
pub(crate) fn escape(comment: &str) -> String {
    let spell = |(at, character): (usize, char)| {
        let is_plain = character == '\t'
            || (printable(character) == character && !comment[at..].starts_with("\\u{"));
        if is_plain { character.to_string() } else { character.escape_unicode().to_string() }
    };
    comment.char_indices().map(spell).collect()
}

pub(crate) fn unescape(comment: &str) -> String {
    let mut pieces = comment.split("\\u{");
    let mut text = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let escape = piece.split_once('}').and_then(|(digits, rest)| {
            Some((char::from_u32(u32::from_str_radix(digits, 16).ok()?)?, rest))
        });
        match escape {
            Some((character, rest)) => text.extend([character].into_iter().chain(rest.chars())),
            None => text.extend(["\\u{", piece]),
        }
    }
    text
}

pub(crate) fn before_comment(text: &[u8], line: Range<usize>) -> Range<usize> {
    let starts_comment = |&at: &usize| {
        COMMENT_MARKERS.iter().any(|marker| text[at..].starts_with(marker.as_bytes()))
    };
    line.start..line.clone().find(starts_comment).unwrap_or(line.end)
}

pub(crate) fn command(word: &[u8]) -> Option<Command> {
    commands().find(|command| word.eq_ignore_ascii_case(command.word().as_bytes()))
}

/// The words on a line, each with the count that follows it.
pub(crate) fn instructions(
    text: &[u8],
    line: Range<usize>,
) -> impl Iterator<Item = (Range<usize>, Option<Range<usize>>)> {
    let mut words = text::words(text, before_comment(text, line)).peekable();
    std::iter::from_fn(move || {
        Some((words.next()?, words.next_if(|next| text[next.start].is_ascii_digit())))
    })
}

pub(super) fn scan(collector: &mut Collector<'_>) -> Result<()> {
    let text = collector.text();
    for line in text::lines(text, collector.source.within_fence()) {
        for (word, count) in instructions(text, line) {
            let span = word.start..count.as_ref().map_or(word.end, |count| count.end);
            match instruction(text, word, count) {
                Ok((_, times)) if collector.commands.len() + times > limits::REPEATED_COMMANDS => {
                    let message = format!(
                        "the repeat counts add up to more than the limit of {} commands",
                        limits::REPEATED_COMMANDS
                    );
                    collector.findings.report(Finding::error(span, message, "use a loop"));
                    return Ok(());
                }
                Ok((command, times)) => push(collector, command, times, span)?,
                Err(finding) => collector.findings.report(finding),
            }
            if collector.findings.is_flooded() {
                return Ok(());
            }
        }
    }
    Ok(())
}

/// A command, and how many times it stands.
fn instruction(
    text: &[u8],
    word: Range<usize>,
    count: Option<Range<usize>>,
) -> std::result::Result<(Command, usize), Finding> {
    Ok((
        command(&text[word.clone()]).ok_or_else(|| unknown_word(text, word))?,
        count.map_or(Ok(1), |count| repeat_count(text, count))?,
    ))
}

fn push(
    collector: &mut Collector<'_>,
    command: Command,
    times: usize,
    span: Range<usize>,
) -> Result<()> {
    collector.commands.try_reserve(times)?;
    // Each bracket has to find its partner; other repeats share the first one's position.
    let one_by_one = if matches!(command, Command::Open | Command::Close) { times } else { 1 };
    (0..one_by_one).for_each(|_| collector.push(command, span.clone()));
    collector.commands.extend(std::iter::repeat_n(command, times - one_by_one));
    Ok(())
}

fn commands() -> impl Iterator<Item = Command> {
    KAOMOJI.into_iter().map(|(command, _)| command)
}

fn repeat_count(text: &[u8], span: Range<usize>) -> std::result::Result<usize, Finding> {
    let digits = &text[span.clone()];
    let help = format!("a count is a whole number from 1 to {}", limits::REPEAT_COUNT);
    let message = match String::from_utf8_lossy(digits).parse() {
        _ if !digits.iter().all(u8::is_ascii_digit) => {
            format!("`{}` is not a repeat count", quoted(text, span.clone()))
        }
        Ok(times @ 1..=limits::REPEAT_COUNT) => return Ok(times),
        Ok(0) => "a repeat count of 0".to_owned(),
        _ => "this repeat count is too large".to_owned(),
    };
    Err(Finding::error(span, message, help))
}

fn unknown_word(text: &[u8], span: Range<usize>) -> Finding {
    if kaomoji::exact_prefix(&text[span.start..]).is_some() {
        return Finding::error(
            span,
            "this is a kaomoji, not a word",
            "write its word; `kaotrans kao2asm` spells kaomoji as words",
        );
    }
    let word = quoted(text, span.clone());
    let letters =
        word.trim_end_matches(|character: char| !character.is_alphabetic()).to_lowercase();
    let nearest = commands()
        .map(|command| (strsim::damerau_levenshtein(&letters, command.word()), command.word()))
        .min();
    let help = match nearest {
        Some((0, meant)) => {
            format!("did you mean `{meant}`? A count follows its word after a space: `{meant} 3`")
        }
        Some((distance, meant)) if distance <= 2 && distance < letters.len() => {
            format!("did you mean `{meant}`?")
        }
        _ => format!(
            "the words are {}; a comment begins with `#`",
            commands().map(Command::word).collect::<Vec<_>>().join(", ")
        ),
    };
    Finding::error(span, format!("unknown word `{word}`"), help)
}
