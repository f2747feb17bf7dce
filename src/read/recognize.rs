//! Telling the languages apart, so that a file given as the wrong one is refused by name.
//!
//! KaoLang and Brainfuck take any text for comment, so without this they would read a program in
//! another language as one that does nothing, or something else.

use std::ops::Range;

use memchr::memmem;

use crate::ast::kaomoji;
use crate::ast::language::Language;
use crate::base::diagnostic::Finding;
use crate::base::text;
use crate::compile::owolang;
use crate::parse::{asm, brainfuck};
use crate::source::Source;

impl Language {
    /// The language that a text is unmistakably in, if there is one.
    pub fn recognize(source: &Source) -> Option<Self> {
        recognize(source).map(|(language, _)| language)
    }
}

/// Finds where a text shows that it is in a language.
type Test = fn(&[u8], Range<usize>) -> Option<Range<usize>>;

/// The strictest test is first: each language may hold a later one in its comments or strings.
const TESTS: [(Language, Test); 5] = [
    (Language::Asm, as_words),
    (Language::C, as_c),
    (Language::KaoLang, as_kaolang),
    (Language::OwoLang, as_owolang),
    (Language::Brainfuck, as_brainfuck),
];

fn recognize(source: &Source) -> Option<(Language, Range<usize>)> {
    let code = source.within_fence();
    TESTS.iter().find_map(|&(language, test)| Some((language, test(source.text(), code.clone())?)))
}

/// Finds that a source is not in the language that it was read as. `has_commands` says whether
/// that reading found any.
pub(super) fn other_language(
    source: &Source,
    read_as: Language,
    has_commands: bool,
) -> Option<Finding> {
    let (language, span, evidence) = match recognize(source) {
        Some((language, _)) if language == read_as => return None,
        // Both have any number of the other's characters in their comments.
        Some((Language::Brainfuck, _)) if read_as == Language::KaoLang && has_commands => {
            return None;
        }
        Some((language, span)) => (language, span, "looks like"),
        None => {
            let named = Language::from_path(source.name()).filter(|&named| named != read_as)?;
            let span = trace_of(named, source)
                .filter(|_| named != Language::Brainfuck || !has_commands)?;
            (named, span, "is named as")
        }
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

/// The least sign of a language, which is enough where the file's extension agrees.
fn trace_of(language: Language, source: &Source) -> Option<Range<usize>> {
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
    }
}

/// The first of the words that fit, if more than two in three do.
fn mostly(
    words: impl Iterator<Item = Range<usize>>,
    mut fits: impl FnMut(Range<usize>) -> Option<bool>,
) -> Option<Range<usize>> {
    /// After so many more misfits than fits, reading on is not worth the time.
    const HOPELESS: isize = -200;
    let (mut first, mut lead) = (None, 0);
    for word in words {
        if fits(word.clone())? {
            first.get_or_insert(word);
            lead += 1;
        } else {
            lead -= 2;
        }
        (lead > HOPELESS).then_some(())?;
    }
    first.filter(|_| lead > 0)
}

fn as_words(text: &[u8], code: Range<usize>) -> Option<Range<usize>> {
    let words = text::lines(text, code)
        .flat_map(|line| text::words(text, asm::before_comment(text, line)))
        .filter(|word| !text[word.clone()].iter().all(u8::is_ascii_digit));
    mostly(words, |word| {
        let word = &text[word];
        let is_other_code = word.iter().any(|&byte| brainfuck::is_command(byte) || byte == b'(');
        (!is_other_code).then(|| asm::command(word).is_some())
    })
}

fn as_owolang(text: &[u8], code: Range<usize>) -> Option<Range<usize>> {
    mostly(text::words(text, code), |word| Some(owolang::is_face(&text[word])))
}

/// A face or two in the comments of real Brainfuck is fine.
fn as_kaolang(text: &[u8], code: Range<usize>) -> Option<Range<usize>> {
    let count =
        |bytes: &[u8], wanted: fn(u8) -> bool| bytes.iter().filter(|&&byte| wanted(byte)).count();
    let first = kaomoji::find_exact(text).next()?.1;
    let (mut faces, mut inside_faces) = (0, 0);
    for (_, span) in kaomoji::find_exact(text) {
        faces += 1;
        inside_faces += count(&text[span], brainfuck::is_telltale);
    }
    let is_kaolang = match faces {
        1 => count(&text[code], brainfuck::is_command) <= inside_faces,
        _ => faces + inside_faces >= count(&text[code], brainfuck::is_telltale),
    };
    is_kaolang.then_some(first)
}

/// Some Brainfuck is also C, or quotes the C that it came from, so the C has to outweigh it.
fn as_c(text: &[u8], code: Range<usize>) -> Option<Range<usize>> {
    let code_text = &text[code.clone()];
    let next_mark = |at: usize| code_text[at..].trim_ascii_start().first().copied();
    let find = |word: &str, marks: &[u8]| {
        memmem::find_iter(code_text, word)
            .map(|at| at..at + word.len())
            .find(|span| next_mark(span.end).is_some_and(|mark| marks.contains(&mark)))
    };
    let sign = find("#include", b"<\"").or_else(|| find("main", b"("))?;
    memchr::memchr(b'{', code_text)?;
    let statements = code_text.iter().filter(|byte| b";{}".contains(byte)).count();
    let is_c_operator = |run: &[u8]| run.iter().all(|&byte| byte == run[0] && byte != b'+');
    let in_brainfuck: usize = brainfuck_runs(text, code.clone())
        .filter(|run| run.len() >= SHORTEST_TELLING_RUN && !is_c_operator(&text[run.clone()]))
        .map(|run| run.len())
        .sum();
    (statements >= in_brainfuck.max(kaomoji::find_exact(code_text).count()))
        .then(|| code.start + sign.start..code.start + sign.end)
}

/// Prose seldom has so many of Brainfuck's characters in a row.
const SHORTEST_TELLING_RUN: usize = 4;

fn brainfuck_runs(text: &[u8], range: Range<usize>) -> impl Iterator<Item = Range<usize>> {
    let mut end = range.start;
    let runs = text[range].chunk_by(|&a, &b| brainfuck::is_command(a) == brainfuck::is_command(b));
    runs.filter_map(move |run| {
        end += run.len();
        brainfuck::is_command(run[0]).then(|| end - run.len()..end)
    })
}

/// What follows `//` was meant as a comment.
fn as_brainfuck(text: &[u8], code: Range<usize>) -> Option<Range<usize>> {
    let lines = || {
        text::lines(text, code.clone()).map(|line| {
            line.start
                ..memmem::find(&text[line.clone()], b"//").map_or(line.end, |at| line.start + at)
        })
    };
    let runs = || lines().flat_map(|line| brainfuck_runs(text, line));
    let is_telling = |run: &Range<usize>| {
        run.len() >= SHORTEST_TELLING_RUN
            && text[run.clone()].iter().any(|&byte| brainfuck::is_telltale(byte))
    };
    runs().find(is_telling).or_else(|| {
        let commands: usize = runs().map(|run| run.len()).sum();
        let visible =
            lines().flat_map(|line| &text[line]).filter(|byte| !byte.is_ascii_whitespace());
        runs().next().filter(|_| 2 * commands > visible.count())
    })
}
