//! The lines of Brainfuck that are written for people, and that no layout may take apart.

use std::ops::Range;

use super::comment_loops::CommentLoops;
use crate::ast::Command;
use crate::base::text;

/// The loops that cannot be entered, brackets included.
pub(super) fn comment_loops(text: &[u8], code: Range<usize>) -> Vec<Range<usize>> {
    let (mut loops, mut found, mut start) = (CommentLoops::new(), Vec::new(), None);
    for (at, command) in code.filter_map(|at| Some((at, Command::from_brainfuck(text[at])?))) {
        if loops.pass(command) {
            let first = *start.get_or_insert(at);
            if !loops.is_inside() {
                found.push(first..at + 1);
                start = None;
            }
        }
    }
    found
}

/// The lines that have commands within words or sentences, or part of a comment loop with text.
pub(super) fn lines(text: &[u8], code: Range<usize>) -> Vec<Range<usize>> {
    let is_text = |character: char| {
        !text::is_blank(character)
            && u8::try_from(character).ok().and_then(Command::from_brainfuck).is_none()
    };
    let mut loops = comment_loops(text, code.clone())
        .into_iter()
        .filter(|span| text::chars(text, span.clone()).any(|(character, _)| is_text(character)))
        .peekable();
    let is_prose = |line: &Range<usize>| {
        while loops.next_if(|span| span.end <= line.start).is_some() {}
        if loops.peek().is_some_and(|span| span.start < line.end) {
            return true;
        }
        let (mut stretches, mut previous, mut is_spaced) = (0, None, true);
        for (character, _) in text::chars(text, line.clone()) {
            let is_blank = text::is_blank(character);
            let kind = (!is_blank).then(|| is_text(character));
            if !is_blank && kind != previous {
                stretches += usize::from(kind == Some(true));
                if !is_spaced || stretches > 1 {
                    return true;
                }
                previous = kind;
            }
            is_spaced = is_blank;
        }
        false
    };
    text::lines(text, code).filter(is_prose).collect()
}
