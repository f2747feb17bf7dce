//! Numbers, characters and strings.

use std::rc::Rc;

use super::formats;
use super::parser::{Parser, Typed};
use crate::base::limits::MemoryWatch;
use crate::compile::c::files::{Checked, Problem, Span, fail};
use crate::compile::c::floats;
use crate::compile::c::lex::{self, Token};
use crate::compile::c::tree::{Kind, Symbol};
use crate::compile::c::types::{Form, Precision, Qualifiers, Rank, Type};
use crate::compile::c::unit::{Global, Unit};

/// A string's elements, without the NUL, and their type.
pub(super) struct Text {
    pub units: Vec<u32>,
    pub element: Type,
}

impl Text {
    /// With the NUL, for elements of so many bytes.
    pub(super) fn bytes(&self, width: u32) -> Vec<u8> {
        let units = self.units.iter().chain([&0]);
        units.flat_map(|unit| unit.to_le_bytes().into_iter().take(width as usize)).collect()
    }
}

fn element_type(token: &Token) -> Type {
    match token.text.as_bytes() {
        [b'L', ..] => Type::int(Rank::Long, true),
        [b'U', ..] => Type::SIZE,
        [b'u', b'"' | b'\'', ..] => Type::int(Rank::Short, false),
        [b'u', b'8', ..] => Type::int(Rank::Char, false),
        _ => Type::CHAR,
    }
}

fn add_units(token: &Token, element: &Type, units: &mut Vec<u32>) -> Checked<()> {
    let quoted = token.text.trim_start_matches(['L', 'u', 'U', '8']);
    let mut rest = quoted[1..quoted.len() - 1].chars().peekable();
    while let Some(mut character) = rest.next() {
        if character == '\\' {
            let letter = rest.next_if(|next| !next.is_digit(8));
            let mut number = |radix: u32, most: usize| {
                let digits = std::iter::from_fn(|| {
                    rest.next_if(|next| next.is_digit(radix))?.to_digit(radix)
                });
                digits
                    .take(most)
                    .reduce(|value, digit| value.wrapping_mul(radix).wrapping_add(digit))
            };
            let escaped = match letter {
                None | Some('x') => {
                    let unit = if letter.is_none() { number(8, 3) } else { number(16, usize::MAX) };
                    units.push(
                        unit.map_or_else(|| fail(token.at, "an escape here has no digits"), Ok)?,
                    );
                    continue;
                }
                Some('u') => number(16, 4).and_then(char::from_u32),
                Some('U') => number(16, 8).and_then(char::from_u32),
                Some(letter) => Some(
                    "abtnvfr"
                        .find(letter)
                        .map_or(if letter == 'e' { '\x1B' } else { letter }, |at| {
                            char::from(7 + at as u8)
                        }),
                ),
            };
            character =
                escaped.map_or_else(|| fail(token.at, "an escape here names no character"), Ok)?;
        }
        match element.form {
            Form::Int(Rank::Plain | Rank::Char, _) => {
                units.extend(character.encode_utf8(&mut [0; 4]).bytes().map(u32::from))
            }
            Form::Int(Rank::Short, _) => units
                .extend(character.encode_utf16(&mut [0; 2]).iter().map(|&unit| u32::from(unit))),
            _ => units.push(character.into()),
        }
    }
    Ok(())
}

fn new_text(unit: &mut Unit, bytes: Vec<u8>, width: u32, at: Span) -> usize {
    let size = bytes.len() as u32;
    let mut global = Global { is_const: true, text: Some(bytes), ..Global::unnamed(size, width) };
    global.name.at = at;
    unit.globals.push(global);
    unit.globals.len() - 1
}

impl Parser<'_> {
    pub(super) fn number(&mut self) -> Checked<Typed> {
        let token = self.advance();
        let text = token.text.to_ascii_lowercase().replace('\'', "");
        let Some(mark) = text.find(['i', 'j']) else { return self.real_number(&text, &token) };
        let mut imaginary =
            self.real_number(&[&text[..mark], &text[mark + 1..]].concat(), &token)?;
        if imaginary.ty.is_integer() {
            self.warn(
                token.at,
                "this is a `double complex`, where gcc has a complex integer",
                "add `.0`",
            );
            imaginary = self.converted(imaginary, &Form::Float(Precision::Double).into())?;
        }
        self.complex_of(
            self.typed(Kind::Const(0), imaginary.ty.clone(), token.at),
            imaginary,
            token.at,
        )
    }

    /// The text is in lower case, and has no separators.
    fn real_number(&self, text: &str, token: &Token) -> Checked<Typed> {
        let (radix, body) = match text.as_bytes() {
            [b'0', b'x', ..] => (16, &text[2..]),
            [b'0', b'b', ..] => (2, &text[2..]),
            [b'0', ..] => (8, text),
            _ => (10, text),
        };
        if body.ends_with("wb") || body.ends_with("wbu") {
            return Err(Problem::unsupported(token.at, "`_BitInt` is"));
        } else if body.contains(['.', if radix == 16 { 'p' } else { 'e' }]) {
            return self.floating(text, token);
        }
        let digits = body.trim_end_matches(['u', 'l']);
        let (is_unsigned, least) = match &body[digits.len()..] {
            suffix @ ("" | "u") => (suffix == "u", Rank::Int),
            suffix @ ("l" | "ul" | "lu") => (suffix != "l", Rank::Long),
            suffix @ ("ll" | "ull" | "llu") => (suffix != "ll", Rank::LongLong),
            _ => return fail(token.at, "this number has an unknown suffix"),
        };
        let Some(value) =
            u64::from_str_radix(digits, radix).ok().filter(|_| !digits.starts_with('+'))
        else {
            return fail(token.at, format!("`{}` is not a number that fits 64 bits", token.text));
        };
        let least = if self.is_condition { Rank::LongLong } else { least };
        let candidates =
            [least, Rank::LongLong].into_iter().flat_map(|rank| [(rank, true), (rank, false)]);
        let fits = |&(rank, is_signed): &(Rank, bool)| {
            let is_allowed = if is_signed { !is_unsigned } else { is_unsigned || radix != 10 };
            is_allowed && value.unbounded_shr(u32::from(rank.bits()) - u32::from(is_signed)) == 0
        };
        let (rank, is_signed) =
            candidates.into_iter().find(fits).unwrap_or((Rank::LongLong, false));
        Ok(self.integer(value, Type::int(rank, is_signed), token.at))
    }

    fn floating(&self, text: &str, token: &Token) -> Checked<Typed> {
        if ["df", "dd", "dl"].iter().any(|suffix| text.ends_with(suffix)) {
            return Err(Problem::unsupported(token.at, "decimal floats are"));
        }
        let (digits, precision) = match text.split_at(text.len() - 1) {
            (digits, "f") => (digits, Precision::Single),
            (digits, "l") => (digits, Precision::Long),
            _ => (text, Precision::Double),
        };
        let ty = Form::Float(precision).into();
        match floats::parse(digits, self.shape(&ty)) {
            Some(bits) if !self.is_condition => Ok(self.typed(Kind::Const(bits), ty, token.at)),
            Some(_) => fail(token.at, "a condition takes only integers"),
            None => fail(token.at, format!("`{}` is not a number", token.text)),
        }
    }

    pub(super) fn character(&mut self) -> Checked<Typed> {
        let token = self.advance();
        let element = element_type(&token);
        let is_plain = matches!(element.form, Form::Int(Rank::Plain, _));
        let mut units = Vec::new();
        add_units(&token, &element, &mut units)?;
        let value = match units[..] {
            [] => return fail(token.at, "this character constant is empty"),
            [unit] => self.shape(&element).wrap(unit.into()),
            ref several => {
                several.iter().fold(0, |value, &unit| value << 8 | u64::from(unit as u8))
            }
        };
        let ty = match element.form {
            _ if is_plain => Type::INT,
            Form::Int(_, is_signed) if self.is_condition => Type::int(Rank::LongLong, is_signed),
            _ => element,
        };
        Ok(self.integer(value, ty, token.at))
    }

    /// Reads the strings that stand in a row.
    pub(super) fn text(&mut self) -> Checked<Text> {
        let mut pieces = Vec::new();
        while self.peek().kind == lex::Kind::Text {
            pieces.push(self.advance());
        }
        let is_wide = |element: &Type| !matches!(element.form, Form::Int(Rank::Plain, _));
        let element = pieces.iter().map(element_type).find(is_wide).unwrap_or(Type::CHAR);
        let length: usize = pieces.iter().map(|piece| piece.text.len()).sum();
        if MemoryWatch::default().has_taken(length.saturating_mul(size_of::<u32>())).is_err() {
            return Err(Problem::new(pieces[0].at, "not enough memory for this string").fatal());
        }
        let mut units = Vec::with_capacity(length);
        for piece in &pieces {
            add_units(piece, &element, &mut units)?;
        }
        if !self.is_library {
            self.unit.mentions.extend(formats::rare_conversions(&units).map(Rc::from));
            // A program that has wide text may well put such a conversion together.
            if pieces.iter().any(|piece| piece.text.starts_with(['L', 'U'])) {
                self.unit.mentions.insert(formats::WIDE_CONVERSION.into());
            }
        }
        Ok(Text { units, element })
    }

    /// The array that holds a string. Equal strings share one.
    pub(super) fn string(&mut self, text: Text, at: Span) -> Typed {
        let width = self.shape(&text.element).size();
        let (bytes, Text { units, element }) = (text.bytes(width), text);
        let id = *self
            .literals
            .entry(bytes.clone())
            .or_insert_with(|| new_text(self.unit, bytes, width, at));
        self.object(
            Symbol::Global(id),
            Form::Array(Rc::new(element), Some(units.len() as u32 + 1)).into(),
            at,
        )
    }

    /// `__func__` is an object of its own, which no string shares.
    pub(super) fn function_name(&mut self, at: Span) -> Typed {
        let bytes = [self.current.name.as_bytes(), b"\0"].concat();
        let ty =
            Form::Array(Rc::new(Type::CHAR.qualified(Qualifiers::CONST)), Some(bytes.len() as u32));
        let id = *self.current.name_array.get_or_insert_with(|| new_text(self.unit, bytes, 1, at));
        self.object(Symbol::Global(id), ty.into(), at)
    }

    pub(super) fn integer(&self, value: u64, ty: Type, at: Span) -> Typed {
        self.typed(Kind::Const(self.shape(&ty).wrap(value)), ty, at)
    }
}
