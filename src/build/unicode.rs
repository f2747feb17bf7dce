//! The C library's tables of Unicode. The classes are drawn as glibc's `C.UTF-8` draws them.

use unicode_properties::{GeneralCategory as Category, UnicodeGeneralCategory};
use unicode_width::UnicodeWidthChar;

/// The planes between hold nothing, and the last two only private characters.
fn characters() -> impl Iterator<Item = char> {
    ('\0'..='\u{3FFFF}').chain('\u{E0000}'..='\u{E0FFF}')
}

/// The characters at which a class begins and ends, in turns.
fn edges(name: &str, is_member: impl Fn(char) -> bool) -> String {
    let mut list = String::new();
    let mut is_within = false;
    for character in characters() {
        if is_member(character) != is_within {
            is_within = !is_within;
            list += &format!("{},", u32::from(character));
        }
    }
    format!("#define {name} {list}\n")
}

fn single(mut characters: impl Iterator<Item = char>) -> Option<char> {
    characters.next().filter(|_| characters.next().is_none())
}

fn lower(character: char) -> char {
    character.to_lowercase().next().unwrap_or(character)
}

/// Rust gives two letters for a Greek one with an iota below, where a single one has a title case.
fn upper(character: char) -> char {
    let titled = || {
        let mut greek = '\u{1F88}'..='\u{1FFC}';
        greek.find(|&other| other != character && lower(other) == character)
    };
    single(character.to_uppercase()).or_else(titled).unwrap_or(character)
}

/// Runs of characters that a change of case moves equally far: the first, the last, the step
/// between them, and the distance.
fn changes(name: &str, change: fn(char) -> char) -> String {
    let mut runs: Vec<[i32; 4]> = Vec::new();
    for character in characters().filter(|&character| change(character) != character) {
        let code = character as i32;
        let distance = change(character) as i32 - code;
        match runs.last_mut() {
            Some([first, last, step, known])
                if *known == distance
                    && (code - *last == *step || (first == last && code - *last == 2)) =>
            {
                *step = code - *last;
                *last = code;
            }
            _ => runs.push([code, code, 1, distance]),
        }
    }
    let list: String = runs.iter().map(|[a, b, c, d]| format!("{{{a},{b},{c},{d}}},")).collect();
    format!("#define {name} {list}\n")
}

fn is_printable(character: char) -> bool {
    use Category::{Control, LineSeparator, ParagraphSeparator, Unassigned};
    !matches!(
        character.general_category(),
        Control | LineSeparator | ParagraphSeparator | Unassigned
    )
}

fn has_no_width(character: char) -> bool {
    const SOFT_HYPHEN: char = '\u{AD}';
    match character.general_category() {
        Category::NonspacingMark | Category::EnclosingMark => true,
        // The second are the parts of a Hangul syllable that join the one before.
        Category::Format | Category::OtherLetter => {
            character.width() == Some(0) && character != SOFT_HYPHEN
        }
        _ => false,
    }
}

pub(crate) fn header() -> String {
    // C allows no digits but ASCII's, so the others count as letters.
    let is_other_digit =
        |it: char| !it.is_ascii() && it.general_category() == Category::DecimalNumber;
    [
        edges("LETTERS", |it| it.is_alphabetic() || is_other_digit(it)),
        edges("CAPITALS", |it| it.is_uppercase() && lower(it) == it),
        edges("SMALL_LETTERS", |it| it.is_lowercase() && upper(it) == it),
        edges("PRINTABLE", is_printable),
        edges("WITHOUT_WIDTH", has_no_width),
        edges("DOUBLY_WIDE", |it| it.width() == Some(2)),
        changes("TO_LOWER", lower),
        changes("TO_UPPER", upper),
    ]
    .concat()
}
