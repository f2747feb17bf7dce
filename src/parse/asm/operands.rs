//! Reads what follows a word: its count, its operands, or a definition.

use std::ops::Range;
use std::rc::Rc;

use super::frames::Frames;
use super::lexer::{Kind, Token};
use super::literals::{self, Fault, is_name};
use super::meaning::{Checked, Macro, Meaning, problem};
use super::pointer::Place;
use super::{command, commands};
use crate::ast::kaomoji;
use crate::base::limits;

const HERE: &str = "here";

impl Frames {
    pub(super) fn spelled(&self, span: &Range<usize>) -> String {
        String::from_utf8_lossy(self.bytes(span)).into_owned()
    }

    /// Whether a token begins with a digit or with the name of a number, on the line of the last.
    fn is_count(&self, token: &Token) -> bool {
        let word = self.bytes(&token.span);
        let is_constant = || {
            let name = word
                .split(|byte| b"+-*".contains(byte))
                .next()
                .and_then(|name| str::from_utf8(name).ok());
            matches!(name.and_then(|name| self.look_up(name)), Some(Meaning::Number(_)))
        };
        !token.begins_line
            && (word[0].is_ascii_digit() || (command(word).is_none() && is_constant()))
    }

    pub(super) fn optional_number(&mut self, here: Place) -> Checked<Option<(i64, Range<usize>)>> {
        let Some(token) = self.take_if(Self::is_count) else { return Ok(None) };
        match self.value(&token, here)? {
            Meaning::Number(number) => Ok(Some((number, token.span))),
            other => problem(&token.span, format!("this is {}, not a number", other.kind()), ""),
        }
    }

    /// How many times the last word stands. Only a constant or a sum may be 0.
    pub(super) fn count(&mut self, here: Place) -> Checked<usize> {
        let Some(token) = self.take_if(Self::is_count) else { return Ok(1) };
        let digits = self.bytes(&token.span);
        let is_literal = digits.iter().all(u8::is_ascii_digit);
        let count = match is_literal {
            true => Ok(String::from_utf8_lossy(digits).parse().unwrap_or(i64::MAX)),
            false => self
                .value(&token, here)
                .map(|value| if let Meaning::Number(it) = value { it } else { -1 }),
        };
        let message = match count.map(usize::try_from) {
            Ok(Ok(0)) if is_literal => "a repeat count of 0".to_owned(),
            Ok(Ok(count @ ..=limits::REPEAT_COUNT)) => return Ok(count),
            Ok(Ok(_)) => "this repeat count is too large".to_owned(),
            _ => format!("`{}` is not a repeat count", self.quoted(&token.span)),
        };
        problem(
            &token.span,
            message,
            format!("a count is a whole number from 1 to {}", limits::REPEAT_COUNT),
        )
    }

    fn value(&mut self, token: &Token, here: Place) -> Checked<Meaning> {
        let look_up = |name: &str| -> Result<Meaning, Fault> {
            match self.look_up(name) {
                None if name.eq_ignore_ascii_case(HERE) => Ok(Meaning::Cell(here)),
                None if !is_name(name) => Err((
                    format!("`{}` is no value", self.quoted(&token.span)),
                    "a text has straight quotes, as in \"hi\" or 'A'",
                )),
                None if command(name.as_bytes()).is_none() => Err((
                    format!("unknown name `{}`", self.quoted(&token.span)),
                    "define it first, with `cell` or `const`",
                )),
                None | Some(Meaning::Macro(_) | Meaning::Keyword(_)) => Err((
                    format!("`{}` is a word, where an operand belongs", self.quoted(&token.span)),
                    "to pass words, put them in braces",
                )),
                Some(value) => Ok(value.clone()),
            }
        };
        let value = match token.kind {
            Kind::OpenBrace => return self.block(&token.span).map(Meaning::Block),
            Kind::Text => literals::text(self.bytes(&token.span)),
            _ => literals::sum(&self.spelled(&token.span), &look_up),
        };
        value.or_else(|(message, help)| problem(&token.span, message, help))
    }

    /// An operand is on its word's line, unless it is a block. `usage` shows what the word takes.
    pub(super) fn operand(
        &mut self,
        word: &Range<usize>,
        usage: &dyn Fn() -> String,
        here: Place,
    ) -> Checked<(Meaning, Range<usize>)> {
        let is_operand = |_: &Self, token: &Token| {
            token.kind == Kind::OpenBrace || (!token.begins_line && token.kind != Kind::CloseBrace)
        };
        match self.take_if(is_operand) {
            Some(token) => Ok((self.value(&token, here)?, token.span)),
            None => problem(
                word,
                format!("`{}` lacks an operand", self.quoted(word)),
                format!("it is used as in `{}`, on one line; a block is in braces", usage()),
            ),
        }
    }

    /// Whether the next token is a command, a keyword or a macro.
    pub(super) fn is_before_word(&self) -> bool {
        self.peek().is_some_and(|token| {
            command(self.bytes(&token.span)).is_some()
                || self.look_up(&self.spelled(&token.span)).is_some_and(Meaning::is_word)
        })
    }

    /// A name that is to be defined, if the line has one more word.
    pub(super) fn new_name(&mut self) -> Checked<Option<(String, Range<usize>)>> {
        let Some(Token { span, .. }) =
            self.take_if(|_, token| !token.begins_line && token.kind == Kind::Word)
        else {
            return Ok(None);
        };
        let (name, shown) = (self.spelled(&span), self.quoted(&span));
        if !is_name(&name) {
            return problem(
                &span,
                format!("`{shown}` is not a name"),
                "a name has letters, digits and `_`, and begins with no digit",
            );
        } else if command(name.as_bytes()).is_some() || name.eq_ignore_ascii_case(HERE) {
            return problem(&span, format!("`{shown}` cannot be defined"), "choose another name");
        }
        Ok(Some((name, span)))
    }

    pub(super) fn needed_name(
        &mut self,
        word: &Range<usize>,
        example: &str,
    ) -> Checked<(String, Range<usize>)> {
        match self.new_name()? {
            Some(found) => Ok(found),
            None => problem(
                word,
                format!("`{}` lacks a name", self.quoted(word)),
                format!("it is used as in `{example}`"),
            ),
        }
    }

    /// All that follows the word `macro`.
    pub(super) fn define_macro(&mut self, word: &Range<usize>, example: &str) -> Checked<()> {
        let ((name, span), mut parameters) = (self.needed_name(word, example)?, Vec::new());
        while let Some((parameter, span)) = self.new_name()? {
            if parameters.contains(&parameter) {
                return problem(&span, "two parameters have this name", "");
            }
            parameters.push(parameter);
        }
        let Some(brace) = self.take_if(|_, token| token.kind == Kind::OpenBrace) else {
            return problem(
                &span,
                "this macro has no body in braces",
                format!("write it as in `{example}`"),
            );
        };
        let body = self.block(&brace.span)?;
        self.define(&span, name, Meaning::Macro(Rc::new(Macro { parameters, body })))
    }

    /// The problem with a token that stands where a word belongs.
    pub(super) fn no_word<T>(&self, token: &Token) -> Checked<T> {
        let (span, word) = (&token.span, self.quoted(&token.span));
        let (message, help) = match (token.kind, self.look_up(&self.spelled(span))) {
            (Kind::CloseBrace, _) => ("no brace is open here".to_owned(), "remove this"),
            (Kind::OpenBrace, _) => (
                "no word takes this block".to_owned(),
                "a loop has no braces: it is `loop` ... `end`",
            ),
            (Kind::Text, _) => {
                ("no word takes this text".to_owned(), "to print it, put `print` before it")
            }
            (_, Some(value)) => {
                (format!("`{word}` is {}, which no word takes here", value.kind()), ONE_OPERAND)
            }
            _ if kaomoji::exact_prefix(&self.file().text()[span.start..]).is_some() => (
                "this is a kaomoji, not a word".to_owned(),
                "write its word; `kaotrans kao2asm` spells kaomoji as words",
            ),
            _ if word.starts_with(|first: char| first.is_ascii_digit()) && !token.begins_line => {
                (format!("no word takes the number `{word}` here"), ONE_OPERAND)
            }
            _ => return problem(span, format!("unknown word `{word}`"), self.suggestion(&word)),
        };
        problem(span, message, help)
    }

    fn suggestion(&self, word: &str) -> String {
        let letters =
            word.trim_end_matches(|character: char| !character.is_alphabetic()).to_lowercase();
        let ten: Vec<&str> = commands().map(|command| command.word()).collect();
        let words = self.names().filter(|(_, it)| it.is_word());
        let distance = |name: &str| strsim::damerau_levenshtein(&letters, &name.to_lowercase());
        let all = ten.iter().copied().chain(words.map(|(name, _)| name.as_str()));
        match all.map(|name| (distance(name), !ten.contains(&name), name)).min() {
            _ if letters == "else" => {
                "`else` follows the block of an `if`, as in `if x { write } else { read }`"
                    .to_owned()
            }
            Some((0, false, meant)) => format!(
                "did you mean `{meant}`? A count follows its word after a space: `{meant} 3`"
            ),
            Some((distance, _, meant)) if distance <= 2 && distance < letters.len() => {
                format!("did you mean `{meant}`?")
            }
            _ => format!("the commands are {}; a comment begins with `#`", ten.join(", ")),
        }
    }
}

const ONE_OPERAND: &str =
    "a word works on the current cell, so go there first, as in `go total add 5`";
