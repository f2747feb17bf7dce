//! `#if` and its kin.

use super::{Preprocessor, macros};
use crate::compile::c::files::{Checked, Span, fail};
use crate::compile::c::lex::{Kind, Token};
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
        } else if !matches!(&*name.text, "elif" | "else" | "endif") {
            return Ok(false);
        }
        let Some(condition) = conditions.pop_if(|open| !open.has_else || name.is("endif")) else {
            return fail(name.at, format!("this `#{}` belongs to no `#if`", name.text));
        };
        let is_live = !condition.is_settled
            && match (&*name.text, rest.first()) {
                ("else" | "endif", _) => true,
                ("ifdef" | "ifndef", Some(word)) if word.kind == Kind::Name => {
                    self.macros.is_defined(&word.text) == name.is("ifdef")
                }
                ("ifdef" | "ifndef", _) => return fail(name.at, "expected a macro's name"),
                _ => self.is_true(name.at, rest)?,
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

    fn is_true(&mut self, at: Span, expression: &[Token]) -> Checked<bool> {
        let (mut rest, mut tokens) = (expression, Vec::new());
        while let [first, after @ ..] = rest {
            rest = after;
            if let (true, [open, operand @ ..]) =
                (macros::HAS_INCLUDE.contains(&&*first.text), after)
                && let Some(close) =
                    operand.iter().position(|token| token.is(")")).filter(|_| open.is("("))
            {
                let is_there = self.find_header(at, &operand[..close])?.1.is_some();
                tokens.push(Token::new(Kind::Number, if is_there { "1" } else { "0" }, first.at));
                rest = &operand[close + 1..];
            } else {
                tokens.push(first.clone());
            }
        }
        let mut tokens = self.macros.expand_condition(tokens)?;
        for token in tokens.iter_mut().filter(|token| token.kind == Kind::Name) {
            *token = Token::new(Kind::Number, "0", token.at);
        }
        tokens.push(Token::new(Kind::End, "", at));
        parse::condition(&tokens)
    }
}
