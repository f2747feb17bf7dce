//! OwOlang: faces of three characters, an action and a motion round a `w`.

use std::ops::Range;

use crate::ast::kaomoji;
use crate::base::diagnostic::{Finding, quoted};
use crate::base::error::Result;
use crate::base::limits::MemoryWatch;
use crate::base::text::{Locator, Position, words};
use crate::source::Findings;

/// More than the commands that any face compiles to.
const BYTES_A_FACE: usize = 2000;

/// Which cell a face refers to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Motion {
    Selected,
    Next,
    Previous,
    /// As many cells back as the selected cell's value.
    Back,
    /// As many cells on as the selected cell's value.
    Ahead,
    /// The cell whose index is the selected cell's value.
    Indexed,
}

const MOTIONS: [(u8, Motion); 6] = [
    (b'U', Motion::Selected),
    (b'O', Motion::Next),
    (b'Q', Motion::Previous),
    (b'p', Motion::Back),
    (b'e', Motion::Ahead),
    (b'T', Motion::Indexed),
];

#[derive(Clone, Copy, Debug)]
pub(super) struct Face {
    /// Any character: only a run shows whether the face is an action or part of a string.
    pub eye: u8,
    pub motion: Motion,
    pub position: Position,
}

pub(super) fn parse(findings: &mut Findings<'_>) -> Result<Vec<Face>> {
    let text = findings.source.text();
    let mut locator = Locator::new(text);
    let (mut faces, mut memory) = (Vec::new(), MemoryWatch::default());
    for word in words(text, findings.source.within_fence()) {
        match face(text, word.clone()) {
            Ok((eye, motion)) => {
                faces.push(Face { eye, motion, position: locator.advance_to(word.start) })
            }
            Err(finding) => findings.report(finding),
        }
        memory.has_taken(faces.len().saturating_mul(BYTES_A_FACE))?;
        if findings.is_flooded() {
            break;
        }
    }
    Ok(faces)
}

pub(crate) fn is_face(word: &[u8]) -> bool {
    matches!(word, [_, b'w', motion] if MOTIONS.iter().any(|(letter, _)| letter == motion))
}

/// What a face does if it runs as an action, and to which cell.
pub(crate) fn describe(word: &[u8]) -> Option<(&'static str, &'static str)> {
    let (eye, motion) = face(word, 0..word.len()).ok()?;
    let action = match eye {
        b'O' => "select the cell",
        b'^' => "add one",
        b'-' => "subtract one",
        b'U' => "take the next N faces as the string",
        b'V' => "print the string N times",
        b'T' => "skip a face unless N is 0",
        b'Q' => "skip a face if N is 0",
        b'=' => "jump N faces on",
        b'~' => "jump N faces back",
        _ => "a character of a string",
    };
    let cell = match motion {
        Motion::Selected => "the selected cell",
        Motion::Next => "the next cell",
        Motion::Previous => "the previous cell",
        Motion::Back => "the cell as far back as the selected one says",
        Motion::Ahead => "the cell as far on as the selected one says",
        Motion::Indexed => "the cell that the selected one names",
    };
    Some((action, cell))
}

fn face(text: &[u8], span: Range<usize>) -> std::result::Result<(u8, Motion), Finding> {
    let word = || quoted(text, span.clone());
    let help = match text[span.clone()] {
        [eye, b'w', motion] if eye.is_ascii() => {
            return MOTIONS
                .iter()
                .find(|(letter, _)| *letter == motion)
                .map(|&(_, motion)| (eye, motion))
                .ok_or_else(|| {
                    let message = format!("unknown motion in the face `{}`", word());
                    Finding::error(
                        span.end - 1..span.end,
                        message,
                        "a face ends in one of `U`, `O`, `Q`, `p`, `e` and `T`",
                    )
                });
        }
        _ if kaomoji::exact_prefix(&text[span.start..]).is_some() => {
            "this looks like KaoLang, not OwOlang"
        }
        [_, b'W', _] => "the mouth is a small `w`",
        ref bytes if !bytes.is_ascii() => {
            "a face is ASCII; if an editor replaced a character such as `-`, change it back"
        }
        [b'&', .., b';', b'w', _] => "this is an HTML escape; write the character itself",
        [_, b'w', _, _, b'w', ..] => "put white space between faces",
        _ => "a face is an action, `w` and a motion, such as `^wU`; OwOlang has no comments",
    };
    Err(Finding::error(span.clone(), format!("malformed face `{}`", word()), help))
}
