//! How far a text has the outline of C, whatever errors lie within it.

use std::ops::Range;

use super::lex::{self, Kind, Token};

/// A text as C's lexer divides it.
pub(crate) struct Outline {
    /// An `#include`, or the start of a function's body.
    pub sign: Option<Range<usize>>,
    /// Whether the first token could begin a C file.
    pub begins_well: bool,
    /// The stretches outside comments, strings, characters and directives.
    pub code: Vec<Range<usize>>,
    pub comments: Vec<Range<usize>>,
    /// Where something other than a declaration follows the end of one.
    pub strays: Vec<usize>,
}

pub(crate) fn outline(text: &[u8], code: Range<usize>) -> Outline {
    let (tokens, _unclosed_comment) = lex::tokens_so_far(text, code.clone(), 0);
    let mut outline = Outline {
        sign: None,
        begins_well: begins_well(&tokens),
        code: Vec::new(),
        comments: Vec::new(),
        strays: Vec::new(),
    };
    let (mut end, mut depth, mut previous) = (code.start, 0usize, "");
    for line in tokens.chunk_by(|_, next| !next.starts_line) {
        let is_directive = line[0].is("#");
        if let [hash, word, name, ..] = line
            && is_directive
            && word.is("include")
            && (name.is("<") || name.kind == Kind::Text)
        {
            outline.sign.get_or_insert(hash.at.start as usize..word.at.end as usize);
        }
        for token in line {
            let span = token.at.start as usize..token.at.end as usize;
            if end < span.start && text[end..span.start].contains(&b'/') {
                outline.comments.push(end..span.start);
            }
            let is_adjacent = end >= span.start || text[end..span.start].trim_ascii().is_empty();
            let earlier = std::mem::replace(&mut end, span.end);
            if is_directive || matches!(token.kind, Kind::Text | Kind::Character) {
                continue;
            }
            match outline.code.last_mut() {
                Some(last) if is_adjacent && last.end == earlier => last.end = span.end,
                _ => outline.code.push(span.clone()),
            }
            if depth == 0 && previous == ")" && token.is("{") {
                outline.sign.get_or_insert(span.clone());
            }
            if depth == 0 && matches!(previous, ";" | "}") && token.kind == Kind::Mark {
                outline.strays.push(span.start);
            }
            match &*token.text {
                "{" | "(" => depth += 1,
                "}" | ")" => depth = depth.saturating_sub(1),
                _ => {}
            }
            previous = &token.text;
        }
    }
    outline.comments.push(end.min(code.end)..code.end);
    outline
}

/// A quick look at the first tokens. If this is false, so is [`Outline::begins_well`].
pub(crate) fn may_begin_well(text: &[u8], code: Range<usize>) -> bool {
    /// In bytes. The first settles most texts, and the second sees past a short comment.
    const GLANCES: [usize; 2] = [32, 256];
    GLANCES.iter().all(|bytes| {
        let (tokens, _) = lex::tokens_so_far(text, code.start..code.end.min(code.start + bytes), 0);
        // The last may be cut short.
        tokens.len() < 4 || begins_well(&tokens)
    })
}

fn begins_well(tokens: &[Token]) -> bool {
    const FIRST_WORDS: &str = "void char short int long float double signed unsigned const static \
        extern typedef struct union enum inline volatile _Bool bool constexpr";
    match tokens {
        [hash, word, ..] if hash.is("#") => {
            matches!(&*word.text, "include" | "define" | "if" | "ifdef" | "ifndef" | "pragma")
        }
        [name, open, ..] if name.is("main") => open.is("("),
        [word, ..] => FIRST_WORDS.split_whitespace().any(|first| word.is(first)),
        [] => false,
    }
}
