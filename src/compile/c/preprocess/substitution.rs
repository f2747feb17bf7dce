//! Putting a macro's arguments into its body, with quoting and pasting.

use super::macros::{Macro, Macros, Spaced, escaped, spelled};
use crate::compile::c::files::{Checked, Span, fail};
use crate::compile::c::lex::{self, Kind, Token};

/// A token that pasting or quoting makes counts once for each so many of its bytes.
const BYTES_A_TOKEN: usize = 8;

const OPTIONAL: &str = "__VA_OPT__";

/// One use of a macro.
struct Call<'a> {
    definition: &'a Macro,
    arguments: &'a [Vec<Token>],
    /// Each argument once it has been expanded.
    expanded: Vec<Option<Spaced>>,
    at: Span,
}

impl Call<'_> {
    fn parameter(&self, token: &Token) -> Option<usize> {
        self.definition.parameters.as_ref()?.iter().position(|name| *name == token.text)
    }

    fn is_optional(&self, token: &Token) -> bool {
        self.definition.is_variadic && token.is(OPTIONAL)
    }
}

/// What a part of a body has become. An end that came from an empty argument takes no paste.
struct Piece {
    text: Spaced,
    starts_empty: bool,
    ends_empty: bool,
}

impl From<Spaced> for Piece {
    fn from(text: Spaced) -> Self {
        let is_empty = text.tokens.is_empty();
        Self { text, starts_empty: is_empty, ends_empty: is_empty }
    }
}

impl Macros {
    /// A token of the body takes the place of the call, which is what a message should show.
    pub(super) fn substitute(
        &mut self,
        definition: &Macro,
        arguments: &[Vec<Token>],
        at: Span,
    ) -> Checked<Spaced> {
        let mut call = Call { definition, arguments, expanded: vec![None; arguments.len()], at };
        Ok(self.filled(&definition.body, &mut call)?.text)
    }

    fn filled(&mut self, mut body: &[Token], call: &mut Call<'_>) -> Checked<Piece> {
        let mut whole = Piece::from(Spaced::default());
        let mut pastes = false;
        // Until a piece comes that is not pasted to the first.
        let mut is_at_start = true;
        while let [token, rest @ ..] = body {
            if token.is("##") {
                (body, pastes) = (rest, true);
                continue;
            }
            let mut piece = self.next_piece(&mut body, call, pastes)?;
            self.spend(piece.text.tokens.len(), call.at)?;
            let output = &mut whole.text;
            output.ends_in_space |= token.follows_space && !pastes;
            let is_empty = piece.text.tokens.is_empty();
            let is_rest = call.definition.is_variadic
                && call.parameter(token) == Some(call.arguments.len() - 1);
            if pastes && !whole.ends_empty {
                // `, ## __VA_ARGS__` drops the comma if nothing follows it.
                if is_rest && output.tokens.last().is_some_and(|last| last.is(",")) {
                    let comma = output.tokens.pop_if(|_| is_empty);
                    let spaced =
                        call.arguments[call.arguments.len() - 1].first().or(comma.as_ref());
                    output.ends_in_space = spaced.is_some_and(|token| token.follows_space);
                } else if let (Some(left), false) = (output.tokens.last_mut(), piece.starts_empty) {
                    *left = self.pasted(left, &piece.text.tokens.remove(0), call.at)?;
                }
            }
            if is_at_start && output.tokens.is_empty() {
                whole.starts_empty = piece.starts_empty;
            }
            is_at_start &= body.first().is_some_and(|next| next.is("##"));
            if !(pastes && is_empty) {
                whole.ends_empty = piece.ends_empty;
            }
            pastes = false;
            output.append(piece.text);
        }
        Ok(whole)
    }

    /// Takes one token from the body, or one operand with its `#`.
    fn next_piece(
        &mut self,
        body: &mut &[Token],
        call: &mut Call<'_>,
        pastes: bool,
    ) -> Checked<Piece> {
        let is_operand = |token: &Token| call.parameter(token).is_some() || call.is_optional(token);
        let is_quoted = matches!(body, [hash, next, ..] if hash.is("#") && is_operand(next));
        let token = &body[usize::from(is_quoted)];
        *body = &body[usize::from(is_quoted) + 1..];
        let is_raw = is_quoted || pastes || body.first().is_some_and(|next| next.is("##"));
        let piece = match call.parameter(token) {
            Some(index) if is_raw => Spaced::trimmed(call.arguments[index].clone()).into(),
            Some(index) => self.expanded_argument(call, index)?.into(),
            None if call.is_optional(token) => self.optional(body, call)?,
            None => Spaced::trimmed(vec![Token { at: call.at, ..token.clone() }]).into(),
        };
        if !is_quoted {
            return Ok(piece);
        }
        Ok(Spaced::trimmed(vec![self.quoted(&piece.text.tokens, call.at)?]).into())
    }

    fn expanded_argument(&mut self, call: &mut Call<'_>, index: usize) -> Checked<Spaced> {
        Ok(match &mut call.expanded[index] {
            Some(tokens) => tokens.clone(),
            empty => empty.insert(self.expand_argument(&call.arguments[index], call.at)?).clone(),
        })
    }

    /// What stands in the brackets of `__VA_OPT__` counts only if the last argument has tokens.
    fn optional(&mut self, body: &mut &[Token], call: &mut Call<'_>) -> Checked<Piece> {
        let Some((inner, rest)) = lex::bracketed(body) else {
            return fail(call.at, format!("`{OPTIONAL}` needs brackets"));
        };
        *body = rest;
        if inner.iter().any(|token| token.is(OPTIONAL)) {
            return fail(call.at, format!("`{OPTIONAL}` cannot stand within another"));
        } else if self.expanded_argument(call, call.arguments.len() - 1)?.tokens.is_empty() {
            return Ok(Spaced::default().into());
        }
        self.filled(&Spaced::trimmed(inner.to_vec()).tokens, call)
    }

    fn quoted(&mut self, argument: &[Token], at: Span) -> Checked<Token> {
        let protect = |token: &Token| match token.kind {
            Kind::Text | Kind::Character => {
                Token { text: escaped(&token.text).into(), ..token.clone() }
            }
            _ => token.clone(),
        };
        let text = format!("\"{}\"", spelled(&argument.iter().map(protect).collect::<Vec<_>>()));
        self.spend(text.len() / BYTES_A_TOKEN, at)?;
        Ok(Token::new(Kind::Text, text, at))
    }

    fn pasted(&mut self, left: &Token, right: &Token, at: Span) -> Checked<Token> {
        let text = format!("{}{}", left.spelling(), right.spelling());
        self.spend(text.len() / BYTES_A_TOKEN, at)?;
        match lex::tokens(text.as_bytes(), 0..text.len(), 0).as_deref() {
            Ok([joined, _]) => Ok(Token {
                follows_space: left.follows_space,
                is_digraph: joined.is_digraph,
                ..Token::new(joined.kind, joined.text.clone(), at)
            }),
            _ => fail(at, format!("pasting `{}` and `{}` gives no token", left.text, right.text)),
        }
    }
}
