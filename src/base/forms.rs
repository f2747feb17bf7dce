//! What Unicode's normal forms say of a character.
//!
//! The build takes it from `unicode-normalization`. That crate's own tables are hashed, and compress
//! so badly that the playground would be a twentieth larger.

use std::sync::LazyLock;

const DECOMPOSITIONS: &str = include_str!(concat!(env!("OUT_DIR"), "/decompositions.txt"));
const MARK_EDGES: &str = include_str!(concat!(env!("OUT_DIR"), "/mark_edges.txt"));

/// Gives `take` the parts of a character's compatibility decomposition.
pub(crate) fn decompose(character: char, mut take: impl FnMut(char)) {
    static LINES: LazyLock<Vec<&str>> =
        LazyLock::new(|| DECOMPOSITIONS.split_terminator('\n').collect());
    if character.is_ascii() {
        return take(character);
    } else if let '\u{AC00}'..='\u{D7A3}' = character {
        return letters_of_hangul(u32::from(character) - 0xAC00).for_each(take);
    }
    match LINES.binary_search_by_key(&Some(character), |line| line.chars().next()) {
        Ok(line) => LINES[line].chars().skip(1).for_each(take),
        Err(_) => take(character),
    }
}

/// The syllables are all 19 first consonants, by 21 vowels, by 27 last consonants or none.
fn letters_of_hangul(syllable: u32) -> impl Iterator<Item = char> {
    let (first, vowel, last) = (syllable / (21 * 28), syllable / 28 % 21, syllable % 28);
    let letters = [0x1100 + first, 0x1161 + vowel, 0x11A7 + last];
    letters.into_iter().take(if last == 0 { 2 } else { 3 }).filter_map(char::from_u32)
}

pub(crate) fn is_combining_mark(character: char) -> bool {
    MARK_EDGES.chars().take_while(|&edge| edge <= character).count() % 2 == 1
}

#[test]
fn the_tables_say_what_their_crate_says() {
    for character in ('\0'..='\u{2FFFF}').chain('\u{E0000}'..='\u{E0FFF}') {
        let (mut ours, mut expected) = (String::new(), String::new());
        decompose(character, |part| ours.push(part));
        unicode_normalization::char::decompose_compatible(character, |part| expected.push(part));
        assert_eq!(ours, expected);
        assert_eq!(
            is_combining_mark(character),
            unicode_normalization::char::is_combining_mark(character)
        );
    }
}
