//! Finding and including headers.

use super::{Preprocessor, macros};
use crate::base::error::Error;
use crate::compile::c::files::{Checked, NESTING, Problem, Span, fail};
use crate::compile::c::lex::{Kind, Token};
use crate::compile::c::library;
use crate::source::{Encoding, Source};

/// Headers that include each other several times can otherwise take for ever within the nesting.
const MOST_INCLUDES: usize = 10_000;

impl Preprocessor<'_> {
    /// The name that the tokens spell, and the header with whether it is the library's.
    pub(super) fn find_header(
        &mut self,
        at: Span,
        words: &[Token],
    ) -> Checked<(String, Option<(Source, bool)>)> {
        let is_literal = words.first().is_some_and(|first| first.kind != Kind::Name);
        let spelled = macros::spelled(&if is_literal {
            words.to_vec()
        } else {
            self.macros.expand(words.to_vec())?
        });
        let between =
            |open: char, close: char| Some(spelled.strip_prefix(open)?.split_once(close)?.0);
        let quoted = between('"', '"');
        let Some(name) = quoted.or(between('<', '>')) else {
            return fail(at, "expected `\"name\"` or `<name>`");
        };
        let (headers, includer) = (
            self.files.headers.as_ref().filter(|_| !at.is_in_library()),
            self.files.source(at.file).name(),
        );
        let unreadable = |error: Error| Problem::new(at, format!("{name}: {error}"));
        let found = match headers
            .map_or(Ok(None), |headers| headers.find(name, quoted.map(|_| includer)))
            .map_err(unreadable)?
        {
            Some(source) if source.encoding == Encoding::Mixed => {
                return fail(at, format!("{name} mixes encodings"));
            }
            Some(source) => Some((source, false)),
            None => self.built_in(name).map(|source| (source, true)),
        };
        Ok((name.to_owned(), found))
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
        let (name, mut found) = self.find_header(at, rest)?;
        if directive.is("include_next") {
            found = self.built_in(&name).map(|source| (source, true));
        }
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
