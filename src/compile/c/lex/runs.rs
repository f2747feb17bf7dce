//! Long lists of plain numbers, as one token each. A token for every number and comma would take
//! some hundred bytes of memory for a byte of data.

use std::fmt::Write;
use std::ops::Range;

use super::{Kind, Token};
use crate::compile::c::files::Span;

/// Within braces, only an initializer has so many numbers in a row.
const FEWEST_IN_BRACES: usize = 16;

/// A file that has a bare list may be included among a call's arguments, which are never so many.
pub(in crate::compile::c) const FEWEST_BARE: usize = 4096;

pub(in crate::compile::c) fn token(values: impl IntoIterator<Item = i64>, at: Span) -> Token {
    let mut text = String::new();
    values.into_iter().for_each(|value| _ = write!(text, "{value},"));
    text.pop();
    Token::new(Kind::Numbers, text, at)
}

pub(in crate::compile::c) fn values(token: &Token) -> impl Iterator<Item = i64> {
    token.text.split(',').filter_map(|number| number.parse().ok())
}

/// The value of an integer without a suffix, if every type that it may have gives the same.
fn plain_value(text: &str, is_negated: bool) -> Option<i64> {
    let size = match text.as_bytes() {
        [b'0', b'x' | b'X', ..] => u32::from_str_radix(&text[2..], 16),
        [b'0', ..] => u32::from_str_radix(text, 8),
        _ => text.parse(),
    };
    if is_negated {
        return Some(-i64::from(i32::try_from(size.ok()?).ok()?));
    }
    size.ok().map(i64::from)
}

/// Follows the lexer, and folds the runs that no macro or directive can take apart.
#[derive(Default)]
pub(super) struct Folder {
    round_brackets: usize,
    braces: usize,
    is_in_directive: bool,
    /// The first token since the last directive.
    first_free: usize,
    /// The tokens of the run so far, with a comma after each number.
    run: Range<usize>,
    values: Vec<i64>,
    fewest: usize,
}

impl Folder {
    pub(super) fn note_last(&mut self, tokens: &mut Vec<Token>) {
        let Some(last) = tokens.last() else { return };
        if last.starts_line {
            self.is_in_directive = last.is("#");
        }
        if self.is_in_directive {
            self.first_free = tokens.len();
            return;
        }
        match &*last.text {
            "(" => self.round_brackets += 1,
            ")" => self.round_brackets = self.round_brackets.saturating_sub(1),
            "{" => self.braces += 1,
            "}" => self.braces = self.braces.saturating_sub(1),
            "," if self.round_brackets == 0 => self.note_item(tokens),
            _ => {}
        }
    }

    fn note_item(&mut self, tokens: &mut Vec<Token>) {
        let (before, number, is_negated) = match &tokens[self.first_free..] {
            [.., before, sign, number, _] if sign.is("-") => (before, number, true),
            [.., before, number, _] => (before, number, false),
            _ => return,
        };
        // The first of a list stays a number, since it may follow a designator or an operator.
        if number.kind != Kind::Number || !before.is(",") {
            return;
        }
        let Some(value) = plain_value(&number.text, is_negated) else { return };
        let length = 2 + usize::from(is_negated);
        if self.run.end != tokens.len() - length || self.values.len() == FEWEST_BARE {
            self.fold(tokens);
            self.run.start = tokens.len() - length;
            self.fewest = if self.braces > 0 { FEWEST_IN_BRACES } else { FEWEST_BARE };
        }
        self.run.end = tokens.len();
        self.values.push(value);
    }

    /// Ends the run so far.
    pub(super) fn fold(&mut self, tokens: &mut Vec<Token>) {
        if !self.values.is_empty() && self.values.len() >= self.fewest {
            let (first, numbers) = (&tokens[self.run.start], self.run.start..self.run.end - 1);
            let Token { at, starts_line, follows_space, .. } = *first;
            let folded = Token { starts_line, follows_space, ..token(self.values.drain(..), at) };
            if self.first_free > numbers.start {
                self.first_free -= numbers.len() - 1;
            }
            tokens.splice(numbers, [folded]);
        }
        self.values.clear();
    }
}
