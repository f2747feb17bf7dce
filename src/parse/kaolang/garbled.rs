//! Commands that went through a wrong encoding or an escaping scheme.
//!
//! Each function looks at the start of a range and returns the command that it once was, with
//! the offset where it ends.

use std::ops::Range;

use smallvec::SmallVec;

use super::fold;
use crate::ast::Command;
use crate::ast::kaomoji::KAOMOJI;
use crate::base::text;

/// Longer than any command with each of its characters escaped.
const LONGEST_ESCAPED: usize = 200;

/// Longer than any emoji's name in a chat.
const LONGEST_SHORTCODE: usize = 64;

/// HTML entities, percent-encoding, `\u` escapes, the backslashes of Markdown, and shortcodes.
pub(super) fn escaped(text: &[u8], range: Range<usize>) -> Option<(Command, usize)> {
    let window = &text[range.start..range.end.min(range.start + LONGEST_ESCAPED)];
    // The first escape comes no later than the first character that is not a command's.
    let is_command_part =
        |character: char| "o( ><)_".contains(character) || fold::is_distinctive(character);
    let (_, span) = text::chars(window, 0..window.len())
        .take(16)
        .find(|(character, _)| !is_command_part(*character))?;
    unescape(&window[span.start..])?;
    let (mut plain, mut ends) = (Vec::new(), Vec::new());
    let mut at = 0;
    while at < window.len() {
        let (bytes, length) = unescape(&window[at..]).unwrap_or((vec![window[at]], 1));
        at += length;
        plain.extend(bytes);
        ends.resize(plain.len(), range.start + at);
    }
    fold::respelled_prefix(&plain, 0..plain.len()).map(|(command, end)| (command, ends[end - 1]))
}

/// The bytes that a leading escape stands for, and its length.
fn unescape(text: &[u8]) -> Option<(Vec<u8>, usize)> {
    let number =
        |digits: &[u8], radix: u32| u32::from_str_radix(str::from_utf8(digits).ok()?, radix).ok();
    let (code_point, length) = match text {
        [b'%', high, low, ..] => return Some((vec![number(&[*high, *low], 16)? as u8], 3)),
        [b'\\', b'u', ..] => {
            let unit = |at: usize| Some(number(text.get(at + 2..at + 6)?, 16)? as u16);
            let character = char::decode_utf16([unit(0)?, unit(6).unwrap_or(0)]).next()?.ok()?;
            (character.into(), 6 * character.len_utf16())
        }
        [b'\\', mark, ..] if mark.is_ascii_punctuation() => ((*mark).into(), 2),
        [b':', rest @ ..] => {
            let name =
                &rest[..rest.iter().take(LONGEST_SHORTCODE).position(|&byte| byte == b':')?];
            return Some((emoji(name)?.as_bytes().to_vec(), name.len() + 2));
        }
        [b'&', rest @ ..] => {
            let rest = rest.strip_prefix(b"amp;").unwrap_or(rest);
            let name = &rest[..rest.iter().take(10).position(|&byte| byte == b';')?];
            let code_point = match name {
                [b'#', b'x' | b'X', digits @ ..] => number(digits, 16)?,
                [b'#', digits @ ..] => number(digits, 10)?,
                b"gt" => '>'.into(),
                b"lt" => '<'.into(),
                b"nbsp" => ' '.into(),
                b"omega" => 0x3C9,
                b"deg" => 0xB0,
                b"ograve" => 0xF2,
                b"oacute" => 0xF3,
                _ => return None,
            };
            (code_point, text.len() - rest.len() + name.len() + 1)
        }
        _ => return None,
    };
    Some((char::from_u32(code_point)?.to_string().into_bytes(), length))
}

/// Each chat has its own names, such as `point_left` and `backhand_index_pointing_left`.
fn emoji(name: &[u8]) -> Option<&'static str> {
    let name = str::from_utf8(name)
        .ok()
        .filter(|name| !name.contains(['(', ')', '\n']))?
        .to_ascii_lowercase();
    [("left", "\u{1F448}"), ("right", "\u{1F449}"), ("writ", "\u{270D}"), ("tone", "\u{1F3FB}")]
        .into_iter()
        .find_map(|(part, emoji)| name.contains(part).then_some(emoji))
}

/// Whether a range begins as any command does after a wrong encoding: with a move's brackets, or
/// with at most six lost characters, a bracket, and another lost character.
pub(super) fn has_outline(text: &[u8], range: Range<usize>) -> bool {
    let is_lost = |character: char| !character.is_ascii() || is_substitute(character);
    let mut characters = text::chars(text, range.clone()).map(|(character, _)| character);
    text[range].starts_with(b"o((")
        || (characters.by_ref().take(7).find(|&character| !is_lost(character)) == Some('(')
            && characters.next().is_some_and(is_lost))
}

/// UTF-8 that was read in a single-byte code page and saved again.
///
/// Whatever the code page, ASCII survives, and every other byte becomes a character of its own.
pub(super) fn mojibake(text: &[u8], range: Range<usize>) -> Option<(Command, usize)> {
    KAOMOJI.iter().find_map(|&(command, spelling)| {
        // Windows-1252 has no character for these five, and some converters drop them.
        let kept = |byte: &u8| !matches!(byte, 0x81 | 0x8D | 0x8F | 0x90 | 0x9D);
        let end = one_character_a_byte(text, range.clone(), spelling.bytes())
            .or_else(|| one_character_a_byte(text, range.clone(), spelling.bytes().filter(kept)))?;
        Some((command, end))
    })
}

fn one_character_a_byte(
    text: &[u8],
    range: Range<usize>,
    bytes: impl Iterator<Item = u8>,
) -> Option<usize> {
    let mut found = text::chars(text, range);
    let mut code_page: SmallVec<[(u8, char); 32]> = SmallVec::new();
    let mut end = 0;
    for byte in bytes {
        let (character, span) = found.next()?;
        end = span.end;
        if byte.is_ascii() {
            if character != char::from(byte) {
                return None;
            }
        } else if !is_substitute(character) {
            let is_consistent =
                code_page.iter().all(|&(seen, shown)| (seen == byte) == (shown == character));
            (is_consistent && !character.is_ascii()).then(|| code_page.push((byte, character)))?;
        }
    }
    (code_page.len() >= 2).then_some(end)
}

/// What a converter writes for a character that it cannot keep.
pub(super) fn is_substitute(character: char) -> bool {
    matches!(character, '?' | '\u{1A}' | char::REPLACEMENT_CHARACTER)
}

/// Text that was saved in a code page without the command's characters.
pub(super) fn substituted(text: &[u8], range: Range<usize>) -> Option<(Command, usize)> {
    KAOMOJI.iter().find_map(|&(command, spelling)| {
        let end = substitutes_for(spelling, &text[..range.end], range.start)?;
        text::chars(text, range.start..end)
            .any(|(character, _)| is_substitute(character))
            .then_some((command, end))
    })
}

/// Matches `spelling` at `at`, where a character outside ASCII may have become substitutes: one,
/// one for each UTF-16 unit, or one for each byte.
fn substitutes_for(spelling: &str, text: &[u8], at: usize) -> Option<usize> {
    let mut expected = spelling.chars();
    let Some(first) = expected.next() else { return Some(at) };
    let rest = expected.as_str();
    let (found, length) = text::char_at(text, at)?;
    // Best-fit conversion keeps a near twin, such as `)` for the full-width bracket.
    let twin =
        || fold::glyphs(&spelling.as_bytes()[..first.len_utf8()], 0..first.len_utf8()).next();
    if found == first || (!first.is_ascii() && twin().is_some_and(|(glyph, _)| glyph == found)) {
        return substitutes_for(rest, text, at + length);
    }
    let most = if first.is_ascii() { 0 } else { first.len_utf8() };
    text::chars(text, at..text.len())
        .take(most)
        .take_while(|(character, _)| is_substitute(*character))
        .find_map(|(_, span)| substitutes_for(rest, text, span.end))
        .or_else(|| (first == '\u{FE0F}').then(|| substitutes_for(rest, text, at))?)
}
