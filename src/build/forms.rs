//! The tables of `base/forms.rs`, as texts in the order of their characters.

use unicode_normalization::char::{decompose_compatible, is_combining_mark};

/// A line for each character that decomposes, which its parts follow. Hangul goes by a rule instead.
pub fn decompositions() -> String {
    let mut table = String::new();
    for character in ('\0'..'\u{AC00}').chain('\u{D7A4}'..=char::MAX) {
        let mut parts = String::new();
        decompose_compatible(character, |part| parts.push(part));
        if parts.chars().ne([character]) {
            table += &format!("{character}{parts}\n");
        }
    }
    table
}

/// The characters at which a run of marks begins, and those after its end, in turns.
pub fn mark_edges() -> String {
    let mut is_within = false;
    let is_edge = |&character: &char| {
        let is_mark = is_combining_mark(character);
        std::mem::replace(&mut is_within, is_mark) != is_mark
    };
    ('\0'..=char::MAX).filter(is_edge).collect()
}
