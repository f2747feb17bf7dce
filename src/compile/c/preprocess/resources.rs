//! `#embed`: a file's bytes as a list of numbers.

use super::Preprocessor;
use crate::base::limits::DATA_BYTES;
use crate::compile::c::files::{Checked, Problem, Span, fail};
use crate::compile::c::lex::{self, Kind, Token, runs};
use crate::source::Source;

/// What `__has_embed` gives.
const NOT_FOUND: u8 = 0;
const FOUND: u8 = 1;
const EMPTY: u8 = 2;

#[derive(Default)]
struct Resource {
    name: String,
    /// `None` if there is no such file.
    bytes: Option<Vec<u8>>,
    prefix: Vec<Token>,
    suffix: Vec<Token>,
    if_empty: Vec<Token>,
    unknown_parameter: Option<String>,
}

/// Takes the next parameter: its name without any underscores round its parts, and its operand.
fn next_parameter<'a>(words: &mut &'a [Token]) -> Option<(String, &'a [Token])> {
    let length = match words {
        [] => return None,
        [_, first, second, _, ..] if first.is(":") && second.is(":") => 4,
        _ => 1,
    };
    let (name, rest) = words.split_at(length);
    let (operand, rest) = lex::bracketed(rest).unwrap_or((&[], rest));
    *words = rest;
    Some((name.iter().map(|part| part.text.trim_matches('_')).collect(), operand))
}

fn numbers(bytes: &[u8], at: Span) -> Vec<Token> {
    let number = |byte: &u8| Token::new(Kind::Number, byte.to_string(), at);
    let items: Vec<Token> = match bytes {
        // The two ends stay numbers, since an operator may stand beside them.
        [first, middle @ .., last] if bytes.len() > runs::FEWEST_BARE => {
            vec![
                number(first),
                runs::token(middle.iter().map(|&byte| byte.into()), at),
                number(last),
            ]
        }
        _ => bytes.iter().map(number).collect(),
    };
    let comma = Token::new(Kind::Mark, ",", at);
    items.into_iter().flat_map(|item| [comma.clone(), item]).skip(1).collect()
}

impl Preprocessor<'_> {
    fn count(&mut self, at: Span, operand: &[Token]) -> Checked<usize> {
        match self.value_of(at, operand)? {
            ..0 => fail(at, "a number of bytes cannot be negative"),
            count => Ok(count.try_into().unwrap_or(usize::MAX)),
        }
    }

    fn resource(&mut self, at: Span, words: &[Token]) -> Checked<Resource> {
        let (name, parameters) = self.file_name(at, words)?;
        let parameters = self.macros.expand_condition(parameters)?;
        let mut rest = &parameters[..];
        let mut resource = Resource::default();
        let (mut offset, mut limit) = (0, usize::MAX);
        while let Some((parameter, operand)) = next_parameter(&mut rest) {
            match &*parameter {
                "limit" => limit = self.count(at, operand)?,
                "gnu::offset" | "clang::offset" => offset = self.count(at, operand)?,
                "prefix" => resource.prefix = operand.to_vec(),
                "suffix" => resource.suffix = operand.to_vec(),
                "if_empty" => resource.if_empty = operand.to_vec(),
                _ => resource.unknown_parameter = Some(parameter),
            }
        }
        let own = self.files.source(at.file);
        let found =
            if name.text == own.name() { Some(own.clone()) } else { self.find_file(at, &name)? };
        if let Some(source) = found {
            let Some(bytes) = source.as_saved() else {
                let limit = Source::MOST_KEPT_AS_SAVED;
                return fail(at, format!("this file has more bytes than the limit of {limit}"));
            };
            resource.bytes = Some(bytes.iter().copied().skip(offset).take(limit).collect());
        }
        Ok(Resource { name: name.text, ..resource })
    }

    pub(super) fn has_resource(&mut self, at: Span, words: &[Token]) -> Checked<u8> {
        let resource = self.resource(at, words)?;
        Ok(match resource.bytes.filter(|_| resource.unknown_parameter.is_none()) {
            None => NOT_FOUND,
            Some(bytes) if bytes.is_empty() => EMPTY,
            Some(_) => FOUND,
        })
    }

    pub(super) fn embedded(&mut self, at: Span, words: &[Token]) -> Checked<Vec<Token>> {
        let resource = self.resource(at, words)?;
        if let Some(parameter) = resource.unknown_parameter {
            return Err(Problem::unsupported(at, &format!("the parameter `{parameter}` is")));
        }
        let Some(bytes) = resource.bytes else {
            return Err(Problem::new(at, format!("cannot find the file `{}`", resource.name))
                .help("name its folder with `-I`"));
        };
        self.embedded_bytes += bytes.len();
        if self.embedded_bytes > DATA_BYTES {
            return fail(at, format!("this file embeds more bytes than the limit of {DATA_BYTES}"));
        }
        if bytes.is_empty() {
            return Ok(resource.if_empty);
        }
        Ok([resource.prefix, numbers(&bytes, at), resource.suffix].concat())
    }
}
