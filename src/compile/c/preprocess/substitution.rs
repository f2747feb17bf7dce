//! Putting a macro's arguments into its body, with quoting and pasting.

use super::macros::{Macro, Macros, Spaced, escaped, spelled};
use crate::compile::c::files::{Checked, Span, fail};
use crate::compile::c::lex::{self, Kind, Token};

/// A token that pasting or quoting makes counts once for each so many of its bytes.
const BYTES_A_TOKEN: usize = 8;

impl Macros {
    /// A token of the body takes the place of the call, which is what a message should show.
    pub(super) fn substitute(
        &mut self,
        definition: &Macro,
        arguments: &[Vec<Token>],
        at: Span,
    ) -> Checked<Spaced> {
        let parameter = |token: &Token| {
            definition.parameters.as_ref()?.iter().position(|name| *name == token.text)
        };
        let mut expanded: Vec<Option<Spaced>> = vec![None; arguments.len()];
        let (mut output, mut body) = (Spaced::default(), definition.body.iter().peekable());
        let (mut pastes, mut left_is_empty) = (false, false);
        while let Some(token) = body.next() {
            if token.is("##") {
                pastes = true;
                continue;
            }
            let quoted =
                body.next_if(|next| token.is("#") && parameter(next).is_some()).and_then(parameter);
            let is_raw = pastes || body.peek().is_some_and(|next| next.is("##"));
            let mut piece = match (quoted, parameter(token)) {
                (Some(index), _) => Spaced::trimmed(vec![self.quoted(&arguments[index], at)?]),
                (None, Some(index)) if is_raw => Spaced::trimmed(arguments[index].clone()),
                (None, Some(index)) => match &mut expanded[index] {
                    Some(tokens) => tokens.clone(),
                    empty => empty.insert(self.expand_argument(&arguments[index], at)?).clone(),
                },
                (None, None) => Spaced::trimmed(vec![Token { at, ..token.clone() }]),
            };
            self.spend(piece.tokens.len(), at)?;
            output.ends_in_space |= token.follows_space && !pastes;
            let is_empty = piece.tokens.is_empty();
            let is_rest = definition.is_variadic && parameter(token) == Some(arguments.len() - 1);
            if pastes && !left_is_empty {
                // `, ## __VA_ARGS__` drops the comma if nothing follows it.
                if is_rest && output.tokens.last().is_some_and(|last| last.is(",")) {
                    let comma = output.tokens.pop_if(|_| is_empty);
                    let spaced = arguments[arguments.len() - 1].first().or(comma.as_ref());
                    output.ends_in_space = spaced.is_some_and(|token| token.follows_space);
                } else if let (Some(left), false) = (output.tokens.last_mut(), is_empty) {
                    *left = self.pasted(left, &piece.tokens.remove(0), at)?;
                }
            }
            left_is_empty = is_empty && (left_is_empty || !pastes);
            pastes = false;
            output.append(piece);
        }
        Ok(output)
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
