//! Telling the languages apart, so that a file given as the wrong one is refused by name.
//!
//! Words, OwOlang and C account for all of a text, so their lexers say what is code and what is
//! only quoted. KaoLang and Brainfuck take any text for comment, so they count only where their
//! commands stand outside the comments and strings of such a reading.

use std::ops::Range;

use super::traces::{self, Claim};
use crate::ast::kaomoji;
use crate::ast::language::Language;
use crate::base::diagnostic::Finding;
use crate::base::order::OrderBy;
use crate::base::text;
use crate::compile::{c, owolang};
use crate::parse::{self, ParseOptions, asm};
use crate::source::{Findings, Source};

/// A file shows whether it is C well before this, and a token takes fifty times its text.
const MOST_LEXED_BYTES: usize = 1 << 20;

impl Language {
    /// The language that a text is unmistakably in, if there is one.
    pub fn recognize(source: &Source) -> Option<Self> {
        if source.is_module() {
            return Some(Self::Wasm);
        }
        match &claims(source, None)[..] {
            [only] if only.is_plain && only.language != Self::C => Some(only.language),
            _ if is_built_of_words(source) => Some(Self::Asm),
            [only] if only.is_plain => Some(only.language),
            _ => None,
        }
    }
}

/// Many standard words are English too, so they count only in a text that has no error.
fn is_built_of_words(source: &Source) -> bool {
    let parsed = parse::asm(Findings::new(source, true), &ParseOptions::default());
    parsed.is_ok_and(|program| !program.commands.is_empty())
}

/// The claim of a language with a grammar, and the text that it leaves open to the other two.
struct Reading {
    claim: Option<Claim>,
    rest: Vec<Claim>,
}

/// A text that is `named` as one with a grammar has that one's comments, however damaged it is.
fn claims(source: &Source, named: Option<Language>) -> Vec<Claim> {
    let (text, code) = (source.text(), source.within_fence());
    let mut readings = [
        (Language::Asm, as_words(text, code.clone()).reading(text)),
        (Language::C, as_c(text, code.clone())),
        (Language::OwoLang, as_owolang(text, code.clone()).reading(text)),
    ];
    readings.order_by(|(_, reading)| reading.claim.is_none());
    let chosen = readings
        .into_iter()
        .find(|(language, reading)| reading.claim.is_some() || named == Some(*language));
    match chosen {
        Some((Language::C, Reading { claim: None, rest })) if !rest.is_empty() => {
            traces::in_text(text, &[code])
        }
        Some((_, Reading { claim, rest })) => claim.into_iter().chain(rest).collect(),
        None => traces::in_text(text, &[code]),
    }
}

/// Finds that a source is not in the language that it was read as. `has_commands` says whether
/// that reading found any.
pub(super) fn other_language(
    source: &Source,
    read_as: Language,
    has_commands: bool,
) -> Option<Finding> {
    let by_extension = Language::from_path(source.name()).filter(|&named| named != read_as);
    if read_as == Language::Brainfuck
        && by_extension.is_none()
        && !may_be_other_than_brainfuck(source)
    {
        return None;
    }
    let claims = claims(source, Some(read_as));
    let claim_of = |language: Language| claims.iter().find(|claim| claim.language == language);
    let plain = match &claims[..] {
        // Both have any number of the other's characters in their comments.
        [only] if only.language == Language::Brainfuck && has_commands => None,
        [only] if only.is_plain => Some(only),
        _ => by_extension.and_then(claim_of).filter(|claim| claim.is_plain),
    };
    let (language, span, evidence) = match (plain, by_extension) {
        (Some(claim), _) if claim.language != read_as => {
            (claim.language, claim.span.clone(), "looks like")
        }
        (None, Some(named)) if claim_of(read_as).is_none() => {
            let span = traces::least_sign(named, source)
                .filter(|_| named != Language::Brainfuck || !has_commands)?;
            (named, span, "is named as")
        }
        _ => return None,
    };
    let anyway = match read_as {
        Language::KaoLang | Language::Brainfuck => {
            format!("; `--exact` reads it as {read_as} anyway")
        }
        _ => String::new(),
    };
    Some(Finding::error(
        span,
        format!("this {evidence} {language}, not {read_as}"),
        format!("to read it as that, use `--lang {}`{anyway}", language.flag_value()),
    ))
}

/// Whether another language could have a plain claim. Lexing all the comments of a Brainfuck
/// program as C can take longer than running it.
fn may_be_other_than_brainfuck(source: &Source) -> bool {
    let (text, code) = (source.text(), source.within_fence());
    c::may_begin_well(text, code.clone())
        || (!text.is_ascii() && kaomoji::find_exact(text).next().is_some())
        || [as_words, as_owolang].iter().any(|read| read(text, code.clone()).claim.is_some())
}

/// The claim of a language of words, and the words that are not its own.
struct Tally {
    claim: Option<Claim>,
    misfits: Vec<Range<usize>>,
}

impl Tally {
    fn reading(self, text: &[u8]) -> Reading {
        let mut rest = traces::in_text(text, &self.misfits);
        // One mistyped word has too few characters to be a program.
        rest.retain(|other| self.claim.is_none() || other.span.len() > 1);
        Reading { claim: self.claim, rest }
    }
}

/// A language of words has a claim if more than two in three fit.
fn by_words(
    text: &[u8],
    language: Language,
    words: impl Iterator<Item = Range<usize>>,
    fits: fn(&[u8]) -> bool,
) -> Tally {
    /// After so many more misfits than fits, reading on is not worth the time.
    const HOPELESS: isize = -200;
    let (mut first, mut lead, mut misfits) = (None, 0, Vec::<Range<usize>>::new());
    let mut follows_misfit = false;
    for word in words {
        let is_fit = fits(&text[word.clone()]);
        match misfits.last_mut() {
            _ if is_fit => _ = first.get_or_insert(word),
            // A kaomoji may have a space in it.
            Some(last) if follows_misfit && last.end + 1 == word.start => last.end = word.end,
            _ => misfits.push(word),
        }
        lead += if is_fit { 1 } else { -2 };
        follows_misfit = !is_fit;
        if lead < HOPELESS {
            break;
        }
    }
    let claim = first.filter(|_| lead > 0).map(|span| Claim { language, span, is_plain: true });
    Tally { claim, misfits }
}

fn as_words(text: &[u8], code: Range<usize>) -> Tally {
    let words = text::lines(text, code)
        .flat_map(|line| text::words(text, asm::before_comment(text, line)))
        .filter(|word| !text[word.clone()].iter().all(u8::is_ascii_digit));
    by_words(text, Language::Asm, words, |word| asm::command(word).is_some())
}

fn as_owolang(text: &[u8], code: Range<usize>) -> Tally {
    by_words(text, Language::OwoLang, text::words(text, code), owolang::is_face)
}

fn as_c(text: &[u8], code: Range<usize>) -> Reading {
    let outline = c::outline(text, code.start..code.end.min(code.start + MOST_LEXED_BYTES));
    let is_plain = outline.begins_well;
    let claim = outline.sign.map(|span| Claim { language: Language::C, span, is_plain });
    if claim.is_none() && !outline.begins_well {
        return Reading { claim, rest: traces::in_text(text, &outline.code) };
    }
    let stray = || outline.strays.iter().find_map(|&at| traces::commands_at(text, at));
    let brainfuck = traces::brainfuck_that_is_no_c(text, &outline.code).or_else(stray);
    let mut rest: Vec<Claim> = traces::kaolang(text, &outline.code).into_iter().collect();
    rest.extend(brainfuck.filter(|_| rest.is_empty()));
    // A file can be C and another program at once, but a comment alone proves nothing.
    if claim.is_some() {
        let quoted = [
            traces::kaolang(text, &outline.comments),
            traces::brainfuck_loop(text, &outline.comments),
        ];
        rest.extend(quoted.into_iter().flatten().map(|claim| Claim { is_plain: false, ..claim }));
    }
    Reading { claim, rest }
}
