//! `#if` and its kin.

use super::{Preprocessor, macros};
use crate::compile::c::files::{Checked, Span, fail};
use crate::compile::c::lex::{self, Kind, Token};
use crate::compile::c::parse;

/// One `#if` that has not met its `#endif`.
pub(super) struct Condition {
    pub at: Span,
    pub is_live: bool,
    /// No later branch may be taken.
    is_settled: bool,
    has_else: bool,
}

impl Preprocessor<'_> {
    /// Says whether the directive was part of a condition.
    pub(super) fn condition(
        &mut self,
        conditions: &mut Vec<Condition>,
        name: &Token,
        rest: &[Token],
    ) -> Checked<bool> {
        if matches!(&*name.text, "if" | "ifdef" | "ifndef") {
            let is_settled = conditions.last().is_some_and(|outer| !outer.is_live);
            conditions.push(Condition { at: name.at, is_live: false, is_settled, has_else: false });
        } else if !matches!(&*name.text, "elif" | "elifdef" | "elifndef" | "else" | "endif") {
            return Ok(false);
        }
        let Some(condition) = conditions.pop_if(|open| !open.has_else || name.is("endif")) else {
            return fail(name.at, format!("this `#{}` belongs to no `#if`", name.text));
        };
        let is_live = !condition.is_settled
            && match (&*name.text, rest.first()) {
                ("else" | "endif", _) => true,
                ("if" | "elif", _) => self.value_of(name.at, rest)? != 0,
                (test, Some(word)) if word.kind == Kind::Name => {
                    self.macros.is_defined(&word.text) != test.ends_with("ndef")
                }
                _ => return fail(name.at, "expected a macro's name"),
            };
        let is_settled = condition.is_settled || is_live;
        conditions.extend((!name.is("endif")).then_some(Condition {
            is_live,
            is_settled,
            has_else: name.is("else"),
            ..condition
        }));
        Ok(true)
    }

    pub(super) fn value_of(&mut self, at: Span, expression: &[Token]) -> Checked<i128> {
        // A file's name must not be expanded, but a macro may ask about one.
        let tokens = self.with_files_found(at, expression)?;
        let tokens = self.macros.expand_condition(tokens)?;
        let mut tokens = self.with_files_found(at, &tokens)?;
        for token in tokens.iter_mut().filter(|token| token.kind == Kind::Name) {
            *token = Token::new(Kind::Number, if token.is("true") { "1" } else { "0" }, token.at);
        }
        tokens.push(Token::new(Kind::End, "", at));
        parse::condition(&tokens)
    }

    /// Answers each `__has_include` and `__has_embed`.
    fn with_files_found(&mut self, at: Span, mut rest: &[Token]) -> Checked<Vec<Token>> {
        let mut tokens = Vec::new();
        while let [first, after @ ..] = rest {
            rest = after;
            if !macros::FILE_TESTS.contains(&&*first.text) {
                tokens.push(first.clone());
            } else if let Some((operand, after)) = lex::bracketed(after) {
                let answer = if first.is("__has_embed") {
                    self.has_resource(at, operand)?
                } else {
                    self.has_header(at, operand)?.into()
                };
                tokens.push(Token::new(Kind::Number, answer.to_string(), first.at));
                rest = after;
            } else {
                tokens.push(first.clone());
            }
        }
        Ok(tokens)
    }
}
