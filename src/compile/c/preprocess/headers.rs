//! Finding and including headers.

use super::{Preprocessor, macros};
use crate::base::error::Error;
use crate::compile::c::files::{Checked, NESTING, Problem, Span, fail};
use crate::compile::c::lex::{Kind, Token};
use crate::compile::c::library;
use crate::source::{Encoding, Source};

/// Headers that include each other several times can otherwise take for ever within the nesting.
const MOST_INCLUDES: usize = 10_000;

pub(super) struct FileName {
    pub text: String,
    pub is_quoted: bool,
}

/// `__has_include` does not see these, so that a program which asks takes its other way.
fn absent(name: &str) -> Option<Source> {
    Source::new(format!("<{name}>"), library::absent_header(name)?).ok()
}

impl Preprocessor<'_> {
    /// Reads `"name"` or `<name>`, which macros may give. Also returns the tokens after it.
    pub(super) fn file_name(
        &mut self,
        at: Span,
        words: &[Token],
    ) -> Checked<(FileName, Vec<Token>)> {
        let is_literal = words.first().is_some_and(|first| first.kind != Kind::Name);
        let mut words =
            if is_literal { words.to_vec() } else { self.macros.expand(words.to_vec())? };
        let is_quoted = words.first().is_some_and(|first| first.text.starts_with('"'));
        let (open, close) = if is_quoted { ('"', '"') } else { ('<', '>') };
        let last = words.iter().position(|word| word.text.ends_with(close));
        let rest = words.split_off(last.map_or(0, |last| last + 1));
        match macros::spelled(&words).strip_prefix(open).and_then(|text| text.strip_suffix(close)) {
            Some(text) => Ok((FileName { text: text.to_owned(), is_quoted }, rest)),
            None => fail(at, "expected `\"name\"` or `<name>`"),
        }
    }

    /// Asks the caller's finder.
    pub(super) fn find_file(&self, at: Span, name: &FileName) -> Checked<Option<Source>> {
        let Some(headers) = self.files.headers.as_ref().filter(|_| !at.is_in_library()) else {
            return Ok(None);
        };
        let includer = name.is_quoted.then(|| self.files.source(at.file).name());
        let unreadable = |error: Error| Problem::new(at, format!("{}: {error}", name.text));
        headers.find(&name.text, includer).map_err(unreadable)
    }

    pub(super) fn has_header(&mut self, at: Span, words: &[Token]) -> Checked<bool> {
        let (name, _) = self.file_name(at, words)?;
        Ok(self.find_file(at, &name)?.or_else(|| self.built_in(&name.text)).is_some())
    }

    fn built_in(&self, name: &str) -> Option<Source> {
        let setting =
            self.files.settings.iter().find(|(known, _)| self.is_library && *known == name);
        let text = setting
            .map(|(_, text)| text.as_str())
            .or_else(|| library::header(name, self.is_library))?;
        Source::new(format!("<{name}>"), text).ok()
    }

    pub(super) fn include(&mut self, directive: &Token, rest: &[Token]) -> Checked<()> {
        let at =
            Span { end: rest.last().map_or(directive.at.end, |last| last.at.end), ..directive.at };
        self.includes += 1;
        if self.depth == NESTING {
            return Err(Problem::too_deep(at, "includes nest", NESTING)
                .help("a header that includes itself needs a guard"));
        } else if self.includes > MOST_INCLUDES {
            return fail(at, format!("there are more includes than the limit of {MOST_INCLUDES}"));
        }
        let (name, _) = self.file_name(at, rest)?;
        let own = if directive.is("include_next") { None } else { self.find_file(at, &name)? };
        let name = name.text;
        let found = match own {
            Some(source) if source.encoding == Encoding::Mixed => {
                return fail(at, format!("{name} mixes encodings"));
            }
            Some(source) => Some((source, false)),
            None => self.built_in(&name).or_else(|| absent(&name)).map(|source| (source, true)),
        };
        let Some((source, is_library)) = found else {
            return Err(match library::why_missing(&name) {
                Some(cause) => Problem::unsupported(at, &format!("`<{name}>` is")).help(cause),
                None => Problem::new(at, format!("cannot find the header `{name}`"))
                    .help("name its folder with `-I`"),
            });
        };
        self.depth += 1;
        self.source(source, is_library)?;
        self.depth -= 1;
        Ok(())
    }
}
