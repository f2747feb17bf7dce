//! What shows that KaoLang or Brainfuck is meant, in stretches of a text that may hold anything.

use std::ops::Range;

use memchr::memmem;

use crate::ast::language::Language;
use crate::ast::{Command, kaomoji};
use crate::base::text;
use crate::compile::owolang;
use crate::parse::{asm, brainfuck};
use crate::source::Source;

/// Prose seldom has so many of Brainfuck's characters in a row.
const SHORTEST_TELLING_RUN: usize = 4;

/// A language that a text could be meant as.
pub(super) struct Claim {
    pub language: Language,
    /// Where the text shows it.
    pub span: Range<usize>,
    /// Whether that would be enough if no other language had a claim.
    pub is_plain: bool,
}

/// The claims of both languages, where no other says what is code.
pub(super) fn in_text(text: &[u8], stretches: &[Range<usize>]) -> Vec<Claim> {
    let kaolang = kaolang(text, stretches);
    // A kaomoji has Brainfuck's moves in it, and what follows `//` was meant as a comment.
    let mut between = Vec::new();
    for line in stretches.iter().flat_map(|stretch| text::lines(text, stretch.clone())) {
        let end = memmem::find(&text[line.clone()], b"//").map_or(line.end, |at| line.start + at);
        let mut start = line.start;
        for (_, face) in kaomoji::find_exact(&text[line.start..end]) {
            between.push(start..line.start + face.start);
            start = line.start + face.end;
        }
        between.push(start..end);
        between.pop_if(|last| text[last.clone()].trim_ascii().is_empty());
    }
    kaolang.into_iter().chain(likely_brainfuck(text, &between)).collect()
}

/// The claim is plain if the faces outnumber what else could be commands.
pub(super) fn kaolang(text: &[u8], stretches: &[Range<usize>]) -> Option<Claim> {
    let telltales =
        |bytes: &[u8]| bytes.iter().filter(|&&byte| brainfuck::is_telltale(byte)).count();
    let (mut first, mut faces, mut others) = (None, 0, 0);
    for stretch in stretches {
        let part = &text[stretch.clone()];
        others += telltales(part);
        for (command, face) in kaomoji::find_exact(part) {
            others -= telltales(&part[face.clone()]);
            faces += 1;
            first.get_or_insert((command, stretch.start + face.start..stretch.start + face.end));
        }
    }
    let (command, span) = first?;
    // KaoLang's own name holds a shift right, and may be in any comment.
    let is_only_the_name = faces == 1 && command == Command::ShiftRight && others > 0;
    (!is_only_the_name).then_some(Claim {
        language: Language::KaoLang,
        span,
        is_plain: faces >= others,
    })
}

fn claim(span: Range<usize>) -> Claim {
    Claim { language: Language::Brainfuck, span, is_plain: true }
}

fn runs<'a>(text: &'a [u8], stretches: &'a [Range<usize>]) -> impl Iterator<Item = Range<usize>> {
    stretches.iter().flat_map(move |stretch| {
        let mut end = stretch.start;
        let is_alike = |&a: &u8, &b: &u8| brainfuck::is_command(a) == brainfuck::is_command(b);
        text[stretch.clone()].chunk_by(is_alike).filter_map(move |run| {
            end += run.len();
            brainfuck::is_command(run[0]).then(|| end - run.len()..end)
        })
    })
}

/// A banner such as `+----+` is not enough: a program also moves, loops or writes.
fn likely_brainfuck(text: &[u8], stretches: &[Range<usize>]) -> Option<Claim> {
    let is_telling = |run: &Range<usize>| {
        let run = &text[run.clone()];
        run.len() >= SHORTEST_TELLING_RUN
            && run.contains(&b'+')
            && memchr::memchr2(b'<', b'>', run).is_some()
    };
    if let Some(found) = brainfuck_loop(text, stretches) {
        return Some(found);
    } else if let Some(run) = runs(text, stretches).find(is_telling) {
        return Some(claim(run));
    }
    let bytes = || stretches.iter().flat_map(|stretch| &text[stretch.clone()]);
    let commands = bytes().filter(|&&byte| brainfuck::is_command(byte)).count();
    let visible = bytes().filter(|byte| !byte.is_ascii_whitespace()).count();
    let writes = bytes().any(|&byte| byte == b'.');
    let is_mostly_commands = commands == visible || (writes && 2 * commands > visible);
    runs(text, stretches).next().filter(|_| is_mostly_commands).map(claim)
}

/// A loop with nothing but commands and white space in it, of which one changes a cell or moves.
pub(super) fn brainfuck_loop(text: &[u8], stretches: &[Range<usize>]) -> Option<Claim> {
    for stretch in stretches {
        let (mut open, mut has_effect) = (None, false);
        for at in stretch.clone() {
            match (text[at], open) {
                (b'[', _) => (open, has_effect) = (Some(at), false),
                (b']', Some(start)) if has_effect => return Some(claim(start..at + 1)),
                (b'+' | b'-' | b'<' | b'>' | b',', _) => has_effect = true,
                (byte, _) if byte == b'.' || byte.is_ascii_whitespace() => {}
                _ => open = None,
            }
        }
    }
    None
}

/// Commands that no C has outside its comments and strings.
pub(super) fn brainfuck_that_is_no_c(text: &[u8], code: &[Range<usize>]) -> Option<Claim> {
    let is_impossible = |run: &Range<usize>| {
        let mut repeats = text[run.clone()].chunk_by(|a, b| a == b);
        repeats.any(|same| same.len() > 5 && matches!(same[0], b'+' | b'-'))
    };
    brainfuck_loop(text, code).or_else(|| runs(text, code).find(is_impossible).map(claim))
}

/// Several commands in a row from this place on.
pub(super) fn commands_at(text: &[u8], at: usize) -> Option<Claim> {
    let length = text[at..].iter().take_while(|&&byte| brainfuck::is_command(byte)).count();
    (length > 1).then(|| claim(at..at + length))
}

/// The least sign of a language, which is enough where the file's extension agrees.
pub(super) fn least_sign(language: Language, source: &Source) -> Option<Range<usize>> {
    let (text, code) = (source.text(), source.within_fence());
    let byte =
        |wanted: fn(u8) -> bool| code.clone().find(|&at| wanted(text[at])).map(|at| at..at + 1);
    let word = |wanted: fn(&[u8]) -> bool| {
        text::words(text, code.clone()).find(|word| wanted(&text[word.clone()]))
    };
    match language {
        Language::KaoLang => kaomoji::find_exact(text).next().map(|(_, span)| span),
        Language::Asm => word(|word| asm::command(word).is_some()),
        Language::Brainfuck => byte(brainfuck::is_command),
        Language::OwoLang => word(owolang::is_face),
        Language::C => byte(|byte| matches!(byte, b';' | b'#')),
        Language::Wasm => None,
    }
}
