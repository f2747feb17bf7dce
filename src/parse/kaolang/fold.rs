//! Reading text as a person sees it, whichever code points carry it.
//!
//! Folding applies compatibility decomposition, which makes all four normalization forms, no-break
//! spaces and full-width brackets agree, and drops what is invisible or only decorates an emoji.

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::LazyLock;

use smallvec::SmallVec;

use crate::ast::Command;
use crate::ast::kaomoji::KAOMOJI;
use crate::base::{forms, text};

/// A folded character, and the bytes that it came from.
pub(super) type Glyph = (char, Range<usize>);

pub(super) struct Skeleton {
    pub command: Command,
    pub glyphs: Vec<char>,
    /// The same without spaces.
    pub marks: Vec<char>,
}

pub(super) static SKELETONS: LazyLock<[Skeleton; 10]> = LazyLock::new(|| {
    KAOMOJI.map(|(command, spelling)| {
        let glyphs: Vec<char> =
            glyphs(spelling.as_bytes(), 0..spelling.len()).map(|(glyph, _)| glyph).collect();
        let marks = glyphs.iter().copied().filter(|&glyph| glyph != ' ').collect();
        Skeleton { command, glyphs, marks }
    })
});

/// Whether a character is one of those outside ASCII that the commands are made of.
pub(super) fn is_distinctive(character: char) -> bool {
    static SORTED: LazyLock<Vec<char>> = LazyLock::new(|| {
        let exact = KAOMOJI.iter().flat_map(|(_, spelling)| spelling.chars());
        let folded = SKELETONS.iter().flat_map(|skeleton| skeleton.marks.iter().copied());
        BTreeSet::from_iter(exact.chain(folded).filter(|character| !character.is_ascii()))
            .into_iter()
            .collect()
    });
    !character.is_ascii() && SORTED.binary_search(&character).is_ok()
}

/// A variation selector or skin tone: part of the character before it.
fn is_modifier(character: char) -> bool {
    matches!(character, '\u{FE00}'..='\u{FE0F}' | '\u{1F3FB}'..='\u{1F3FF}')
}

fn is_invisible(character: char) -> bool {
    matches!(character, '\u{AD}' | '\u{200B}'..='\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2060}'..='\u{2069}' | '\u{FEFF}')
}

fn fold(character: char) -> SmallVec<[char; 4]> {
    let mut folded = SmallVec::new();
    if !is_modifier(character) && !is_invisible(character) {
        forms::decompose(character, |part| folded.push(part));
    }
    folded
}

pub(super) fn glyphs(text: &[u8], range: Range<usize>) -> impl Iterator<Item = Glyph> {
    text::chars(text, range).flat_map(|(character, span)| {
        fold(character).into_iter().map(move |glyph| (glyph, span.clone()))
    })
}

/// The command that a range begins with once it is folded, and where that command ends.
pub(super) fn respelled_prefix(text: &[u8], range: Range<usize>) -> Option<(Command, usize)> {
    let first = *fold(text::char_at(text, range.start)?.0).first()?;
    let mut found = glyphs(text, range).enumerate();
    // No skeleton begins another, so the first to be complete is the command.
    let mut candidates: SmallVec<[&Skeleton; 4]> =
        SKELETONS.iter().filter(|skeleton| skeleton.glyphs[0] == first).collect();
    while !candidates.is_empty() {
        let (index, (glyph, span)) = found.next()?;
        candidates.retain(|skeleton| skeleton.glyphs[index] == glyph);
        if let Some(complete) =
            candidates.iter().find(|skeleton| skeleton.glyphs.len() == index + 1)
        {
            return Some((complete.command, span.end));
        }
    }
    None
}

/// Whether the first bytes of `text` are ASCII. No command, in any spelling, begins with so many.
fn begins_as_ascii(text: &[u8]) -> bool {
    text[..text.len().min(6)].is_ascii()
}

/// The first command in a range, in any spelling that folds to the exact one.
pub(super) fn find_respelled(text: &[u8], range: Range<usize>) -> Option<(Command, Range<usize>)> {
    text::chars(text, range.clone()).find_map(|(_, first)| {
        if begins_as_ascii(&text[first.start..range.end]) {
            return None;
        }
        let (command, end) = respelled_prefix(text, first.start..range.end)?;
        Some((command, first.start..end_of_modifiers(text, end..range.end)))
    })
}

/// Where the modifiers at the start of a range end.
pub(super) fn end_of_modifiers(text: &[u8], range: Range<usize>) -> usize {
    let modifiers =
        text::chars(text, range.clone()).take_while(|(character, _)| is_modifier(*character));
    modifiers.last().map_or(range.start, |(_, span)| span.end)
}
