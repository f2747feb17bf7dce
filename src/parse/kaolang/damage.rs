//! Text that was a command once, and is not one now.
//!
//! Running on would run another program than the one on the screen, so sure damage is an error.
//! What could as well be a different kaomoji is a warning, and what is far from all ten commands
//! is a comment.

use std::ops::Range;

use smallvec::SmallVec;

use super::fold::{self, SKELETONS, Skeleton};
use super::garbled;
use crate::ast::Command;
use crate::ast::kaomoji::{self, KAOMOJI};
use crate::base::diagnostic::Finding;
use crate::base::text;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Cause {
    Escaped,
    Shortcode,
    Mojibake,
    CodePage,
    LatinW,
    LostDirection,
    Wrapped,
    Spacing,
    CutShort,
    Altered,
    Resembles,
}

/// What a text with the outline of a move is.
enum Move {
    Damaged(Damage),
    /// A different kaomoji, which no other rule should take for a damaged one.
    Other,
}

/// A command's own character is looked for among so many visible ones, within so many in all.
const NEAR_MARKS: usize = 8;
const NEAR_CHARACTERS: usize = 64;

/// The most text that a [`Window`] folds, however much of it is blank or invisible.
const WINDOW_BYTES: usize = 512;

/// So many of a command's first marks, or last, tell it from prose.
const TELLING_HEAD: usize = 3;
const TELLING_TAIL: usize = 4;

/// A shorter command with two changes could be any kaomoji.
const SHORTEST_TWO_OFF: usize = 7;

const MOVE_HEAD: [char; 4] = ['o', '(', '(', '>'];
const MOVE_TAIL: [char; 4] = ['<', ')', ')', 'o'];

struct Damage {
    cause: Cause,
    command: Command,
    end: usize,
}

/// The damaged commands in a comment, each with the command that was probably meant.
pub(super) fn find(text: &[u8], comment: Range<usize>) -> impl Iterator<Item = (Command, Finding)> {
    let mut at = comment.start;
    std::iter::from_fn(move || {
        while let Some((_, length)) = text::char_at(&text[..comment.end], at) {
            let start = at;
            let starts_word = start == comment.start || text[start - 1].is_ascii_whitespace();
            match diagnose(text, start..comment.end, starts_word) {
                Some(damage) => {
                    at = damage.end;
                    return Some((damage.command, explain(&damage, start)));
                }
                None => at += length,
            }
        }
        None
    })
}

fn diagnose(text: &[u8], range: Range<usize>, starts_word: bool) -> Option<Damage> {
    // Damage begins with a piece of a command, an escape, or a substitute.
    if !matches!(
        text[range.start],
        b'o' | b'(' | b'>' | b':' | b'_' | b'&' | b'%' | b'\\' | b'?' | 0x1A | 0x80..
    ) {
        return None;
    }
    let as_damage =
        |cause: Cause| move |(command, end): (Command, usize)| Damage { cause, command, end };
    let mut garbled = garbled::escaped(text, range.clone()).map(|(command, end)| {
        let has_shortcode = text[range.start..end].contains(&b':');
        Damage {
            cause: if has_shortcode { Cause::Shortcode } else { Cause::Escaped },
            command,
            end,
        }
    });
    if garbled.is_none() && garbled::has_outline(text, range.clone()) {
        garbled = (garbled::mojibake(text, range.clone()).map(as_damage(Cause::Mojibake)))
            .or_else(|| garbled::substituted(text, range.clone()).map(as_damage(Cause::CodePage)));
    }
    if garbled.is_none() && range.end == text.len() {
        garbled = truncated(&text[range.clone()], range.end);
    }
    if garbled.is_some() || !is_worth_folding(text, range.clone()) {
        return garbled;
    }
    let window = Window::new(text, range, starts_word);
    match window.whole_move() {
        Some(Move::Damaged(damage)) => return Some(damage),
        Some(Move::Other) => return None,
        None => {}
    }
    let rules =
        [Window::respaced, Window::cut_short, Window::one_off, Window::headless, Window::two_off];
    rules.iter().find_map(|rule| SKELETONS.iter().find_map(|skeleton| rule(&window, skeleton)))
}

/// A cheap test that spares prose and most kaomoji the rest: one of the commands' own characters
/// is near, or the start of a move.
fn is_worth_folding(text: &[u8], range: Range<usize>) -> bool {
    let mut near = text::chars(text, range.clone())
        .take(NEAR_CHARACTERS)
        .filter(|(character, _)| !character.is_whitespace())
        .take(NEAR_MARKS);
    text[range].starts_with(b"o((") || near.any(|(character, _)| fold::is_distinctive(character))
}

/// The end of a file that stops within a command's first character, or in the middle of any.
fn truncated(tail: &[u8], end: usize) -> Option<Damage> {
    let &(command, _) = KAOMOJI
        .iter()
        .find(|(_, spelling)| tail.len() >= 2 && spelling.as_bytes().starts_with(tail))?;
    match str::from_utf8(tail) {
        Err(_) => Some(Damage { cause: Cause::CutShort, command, end }),
        Ok(whole) => {
            (!whole.contains('(')).then_some(Damage { cause: Cause::Resembles, command, end })
        }
    }
}

/// What stands between two visible characters.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Gap {
    None,
    Space,
    LineBreak,
}

/// The next few visible characters, folded.
struct Window {
    marks: SmallVec<[char; Self::LENGTH]>,
    /// Where each mark ends, and what follows it.
    after: SmallVec<[(usize, Gap); Self::LENGTH]>,
    starts_word: bool,
}

impl Window {
    const LENGTH: usize = 20;

    fn new(text: &[u8], range: Range<usize>, starts_word: bool) -> Self {
        let mut window = Self { marks: SmallVec::new(), after: SmallVec::new(), starts_word };
        for (glyph, span) in
            fold::glyphs(text, range.start..range.end.min(range.start + WINDOW_BYTES))
        {
            if glyph.is_whitespace() || glyph == '\0' {
                let Some((_, gap)) = window.after.last_mut() else { break };
                *gap = (*gap).max(if text::is_line_break(glyph) {
                    Gap::LineBreak
                } else {
                    Gap::Space
                });
            } else if window.marks.len() < Self::LENGTH {
                window.marks.push(glyph);
                window.after.push((span.end, Gap::None));
            } else {
                break;
            }
        }
        window
    }

    fn damage(&self, cause: Cause, command: Command, length: usize) -> Damage {
        // A move is named by the side that has the space.
        let command = match command {
            Command::Right | Command::Left if self.space_after('<') => Command::Left,
            other => other,
        };
        Damage { cause, command, end: self.after[length - 1].0 }
    }

    fn space_after(&self, mark: char) -> bool {
        self.marks
            .iter()
            .position(|&found| found == mark)
            .is_some_and(|index| self.after[index].1 != Gap::None)
    }

    fn is_wrapped(&self, length: usize) -> bool {
        self.after[..length - 1].iter().any(|&(_, gap)| gap == Gap::LineBreak)
    }

    /// Judges a move whose outline is whole.
    fn whole_move(&self) -> Option<Move> {
        let inside = self.marks.strip_prefix(&MOVE_HEAD)?;
        let mouth =
            &inside[..inside.windows(MOVE_TAIL.len()).position(|tail| tail == MOVE_TAIL)?];
        let length = MOVE_HEAD.len() + mouth.len() + MOVE_TAIL.len();
        let has_direction = (self.after[2].1 != Gap::None) != self.space_after('<');
        let cause = match mouth {
            ['ω'] if self.is_wrapped(length) => Cause::Wrapped,
            ['ω'] if has_direction => Cause::Spacing,
            ['ω'] => Cause::LostDirection,
            ['w' | 'W'] => Cause::LatinW,
            // The two halves may be in unrelated comments.
            _ if mouth.len() > 1 && self.is_wrapped(length) => return None,
            [_, ..] if mouth.iter().any(|&mark| garbled::is_substitute(mark)) => Cause::CodePage,
            _ if !has_direction && !mouth.is_empty() => return Some(Move::Other),
            _ if mouth.iter().any(|mark| mark.len_utf8() > 1) && mouth != ['Ω'] => Cause::Mojibake,
            _ => Cause::Altered,
        };
        Some(Move::Damaged(self.damage(cause, Command::Right, length)))
    }

    fn respaced(&self, skeleton: &Skeleton) -> Option<Damage> {
        let length = skeleton.marks.len();
        self.marks.starts_with(&skeleton.marks).then(|| {
            let cause = if self.is_wrapped(length) { Cause::Wrapped } else { Cause::Spacing };
            self.damage(cause, skeleton.command, length)
        })
    }

    fn cut_short(&self, skeleton: &Skeleton) -> Option<Damage> {
        let length = common_prefix(&self.marks, &skeleton.marks);
        let is_distinct = match skeleton.marks[0] {
            'o' => length >= TELLING_HEAD && self.starts_word,
            // Prose may have a bracket and a pointing hand, but goes on after them.
            _ => {
                length >= TELLING_HEAD
                    || (length == 2 && (self.marks.len() == 2 || self.after[1].1 == Gap::LineBreak))
            }
        };
        let ends_word = || length == self.marks.len() || self.after[length - 1].1 != Gap::None;
        (is_distinct && ends_word()).then(|| self.damage(Cause::CutShort, skeleton.command, length))
    }

    fn headless(&self, skeleton: &Skeleton) -> Option<Damage> {
        let tails = (2..=skeleton.marks.len() - TELLING_TAIL).map(|lost| &skeleton.marks[lost..]);
        let is_distinct =
            |tail: &&[char]| tail.contains(&')') && tail.iter().any(|mark| !mark.is_ascii());
        let tail = tails
            .filter(is_distinct)
            .find(|tail| self.starts_word && self.marks.starts_with(tail))?;
        Some(self.damage(Cause::CutShort, skeleton.command, tail.len()))
    }

    fn one_off(&self, skeleton: &Skeleton) -> Option<Damage> {
        let length = self.match_within(skeleton, 1)?;
        // Without its hand, the face that writes is an everyday kaomoji.
        let is_bare_face = skeleton.command == Command::Write && self.marks[0] == '(';
        Some(self.damage(
            if is_bare_face { Cause::Resembles } else { Cause::Altered },
            skeleton.command,
            length,
        ))
    }

    fn two_off(&self, skeleton: &Skeleton) -> Option<Damage> {
        let found = &self.marks[..self.match_within(skeleton, 2)?];
        let is_distinct = match skeleton.command {
            Command::Right | Command::Left => {
                found.contains(&'ω') && found.windows(2).any(|pair| pair == ['(', '('])
            }
            _ => skeleton.marks.len() >= SHORTEST_TWO_OFF,
        };
        is_distinct.then(|| self.damage(Cause::Resembles, skeleton.command, found.len()))
    }

    /// How many marks match the skeleton with at most `edits` changes, the first mark not among them.
    fn match_within(&self, skeleton: &Skeleton, edits: usize) -> Option<usize> {
        let lost = (0..=edits).find(|&lost| self.marks.first() == skeleton.marks.get(lost))?;
        edit_match(&self.marks, &skeleton.marks[lost..], edits - lost)
    }
}

fn common_prefix(found: &[char], expected: &[char]) -> usize {
    found.iter().zip(expected).take_while(|(a, b)| a == b).count()
}

/// The length of a prefix of `found` that is at most `edits` changes from `expected`.
fn edit_match(found: &[char], expected: &[char], edits: usize) -> Option<usize> {
    let same = common_prefix(found, expected);
    if same == expected.len() {
        return Some(same);
    }
    let edits = edits.checked_sub(1)?;
    [(0, 1), (1, 1), (1, 0)].into_iter().find_map(|(extra, missing)| {
        Some(
            same + extra
                + edit_match(found.get(same + extra..)?, &expected[same + missing..], edits)?,
        )
    })
}

fn explain(damage: &Damage, start: usize) -> Finding {
    let meant = format!("`{}` ({})", kaomoji::spelling(damage.command), damage.command.word());
    let either_move = || {
        format!(
            "`{}` to move right, or `{}` to move left",
            kaomoji::spelling(Command::Right),
            kaomoji::spelling(Command::Left)
        )
    };
    let (message, help) = match damage.cause {
        Cause::Escaped => (
            "this command is written with HTML escapes or the like",
            format!("write {meant}; copy from the page itself, not from its source"),
        ),
        Cause::Shortcode => (
            "this command has a chat's shortcode in place of an emoji",
            format!("write {meant}; a chat leaves emoji alone in a code block or an attached file"),
        ),
        Cause::Mojibake => (
            "this command is mojibake: UTF-8 that was read in another encoding",
            format!(
                "it was probably {meant}; go back to the original file, and open and save it as UTF-8"
            ),
        ),
        Cause::CodePage => (
            "this command lost characters to a legacy code page, which leaves `?` in their place",
            format!("it was probably {meant}; go back to the original file, and save it as UTF-8"),
        ),
        Cause::LatinW => {
            ("this move has the letter `w` for `ω` (omega)", format!("write {}", either_move()))
        }
        Cause::LostDirection => (
            "this move has lost its direction, which one space gives",
            format!("write {}", either_move()),
        ),
        Cause::Wrapped => {
            ("this command is wrapped across lines", format!("join the lines to make {meant}"))
        }
        Cause::Spacing => ("the spaces in this command have changed", format!("write {meant}")),
        Cause::CutShort => (
            "this command is cut short",
            format!("it was probably {meant}; complete it or remove it"),
        ),
        Cause::Altered => (
            "this is one character away from a command",
            format!("write {meant}, or remove it if it is a comment"),
        ),
        Cause::Resembles => {
            ("this resembles a command, but is not one", format!("if it should run, write {meant}"))
        }
    };
    // `(?_?)` and half a table flip are kaomoji in their own right.
    let is_doubtful = match (damage.cause, damage.command) {
        (Cause::CodePage, Command::Read) => damage.end - start == "(?_?)".len(),
        (Cause::Resembles, _) | (Cause::CutShort, Command::Open | Command::Close) => true,
        _ => false,
    };
    Finding { is_error: !is_doubtful, ..Finding::error(start..damage.end, message, help) }
}
