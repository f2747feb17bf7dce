//! `printf` and its kin with a constant format, taken apart at compile time.
//!
//! The text then needs no memory, and only the conversions that are used are linked.

use super::builder::Builder;
use super::calls::named_function;
use crate::compile::c::files::Checked;
use crate::compile::c::ir::{Byte, Number, Op, constant};
use crate::compile::c::tree::{Expr, Shape};

/// The flags in the order of their bits, and two more bits, as `printf.c` has them.
const FLAGS: &[u8] = b"-0+ #";
const UPPER_CASE: u64 = 32;
const SIGNED: u64 = 64;

enum Piece<'a> {
    Text(&'a [u8]),
    Conversion(Conversion),
}

enum Argument<'a> {
    Literal(&'a [u8]),
    Value(Number),
}

#[derive(Clone, Copy)]
struct Conversion {
    letter: u8,
    flags: u64,
    width: u64,
    precision: Option<u64>,
    is_long_long: bool,
}

/// `None` if the format has anything that is left to the library.
fn pieces(mut format: &[u8]) -> Option<Vec<Piece<'_>>> {
    let mut pieces = Vec::new();
    while let Some(percent) = memchr::memchr(b'%', format) {
        pieces.push(Piece::Text(&format[..percent]));
        format = &format[percent + 1..];
        let mut take = |wanted: &[u8]| {
            let taken;
            (taken, format) =
                format.split_at(format.iter().take_while(|byte| wanted.contains(byte)).count());
            taken
        };
        let number = |digits: &[u8]| {
            (digits.len() < 6)
                .then(|| digits.iter().fold(0, |value, digit| 10 * value + u64::from(digit - b'0')))
        };
        let flags = take(FLAGS);
        let flags =
            (0..FLAGS.len()).filter(|&bit| flags.contains(&FLAGS[bit])).map(|bit| 1 << bit).sum();
        let width = number(take(b"0123456789"))?;
        let precision =
            if take(b".").is_empty() { None } else { Some(number(take(b"0123456789"))?) };
        let length = take(b"lz");
        let (&letter, rest) = format.split_first()?;
        pieces.push(match letter {
            b'%' => Piece::Text(b"%"),
            b'c' | b's' if !length.is_empty() => return None,
            b'c' | b's' | b'd' | b'i' | b'u' | b'o' | b'x' | b'X' => {
                Piece::Conversion(Conversion {
                    letter,
                    flags,
                    width,
                    precision,
                    is_long_long: length == b"ll",
                })
            }
            _ => return None,
        });
        format = rest;
    }
    pieces.push(Piece::Text(format));
    Some(pieces)
}

impl Builder<'_, '_> {
    /// For a call whose value is not used. Says whether it was one of these.
    pub(super) fn print_directly(&mut self, callee: &Expr, arguments: &[Expr]) -> Checked<bool> {
        let unit = self.symbols.unit;
        let definition =
            named_function(callee).and_then(|id| self.symbols.definition(id, callee.at).ok());
        let name = definition
            .filter(|&id| id >= unit.first_library_function)
            .map_or("", |id| &unit.functions[id].name);
        let (format, rest) = match (name, arguments) {
            ("puts", [_]) => (Some(&b"%s\n"[..]), arguments),
            ("putchar", [_]) => (Some(&b"%c"[..]), arguments),
            ("fputs", [_, stream]) if stream.as_constant().is_some() => {
                (Some(&b"%s"[..]), &arguments[..1])
            }
            ("printf", [format, rest @ ..]) => (self.literal(format), rest),
            ("fprintf", [stream, format, rest @ ..]) if stream.as_constant().is_some() => {
                (self.literal(format), rest)
            }
            _ => return Ok(false),
        };
        let Some(pieces) = format.and_then(pieces) else { return Ok(false) };
        let conversions: Vec<Conversion> = pieces
            .iter()
            .filter_map(|piece| if let Piece::Conversion(it) = piece { Some(*it) } else { None })
            .collect();
        let fits = |(conversion, argument): (&Conversion, &Expr)| matches!(argument.shape, Shape::Int { bytes, .. } if bytes == if conversion.is_long_long { 8 } else { 4 });
        if conversions.len() != rest.len() || !conversions.iter().zip(rest).all(fits) {
            return Ok(false);
        }
        let mut values = Vec::new();
        for (conversion, argument) in conversions.iter().zip(rest).rev() {
            let is_plain_string =
                (conversion.letter, conversion.width, conversion.precision) == (b's', 0, None);
            values.push(match self.literal(argument).filter(|_| is_plain_string) {
                Some(text) => Argument::Literal(text),
                None => Argument::Value(self.value(argument)?),
            });
        }
        for piece in pieces {
            match piece {
                Piece::Text(text) => self.print(text),
                Piece::Conversion(conversion) => match values.pop() {
                    Some(Argument::Value(value)) => self.convert(conversion, &value),
                    Some(Argument::Literal(text)) => self.print(text),
                    None => unreachable!("each conversion has its argument"),
                },
            }
        }
        Ok(true)
    }

    fn print(&mut self, text: &[u8]) {
        if !text.is_empty() {
            self.emit(Op::Print(text.into()), &[], 0);
        }
    }

    fn convert(
        &mut self,
        Conversion { letter, flags, width, precision, is_long_long }: Conversion,
        value: &[Byte],
    ) {
        let is_plain = (flags, width, precision, is_long_long) == (0, 0, None, false);
        let (base, more_flags) = match letter {
            b'd' | b'i' => (10, SIGNED),
            b'o' => (8, 0),
            b'x' => (16, 0),
            b'X' => (16, UPPER_CASE),
            _ => (10, 0),
        };
        let layout: Number = [
            constant(flags | more_flags, 1),
            constant(width, 4),
            constant(precision.unwrap_or(u64::MAX), 4),
        ]
        .into_iter()
        .flatten()
        .collect();
        match (letter, is_plain) {
            (b'c', true) => self.emit(Op::Put, &[&value[..1]], 0),
            (b's', true) => self.routine("__print_string", &[value], 0),
            (b'd' | b'i', true) => self.routine("__print_signed", &[value], 0),
            (b'u', true) => self.routine("__print_unsigned", &[value], 0),
            (b'c', false) => self.routine("__format_character", &[&value[..1], &layout[..5]], 0),
            (b's', false) => self.routine("__format_string", &[value, &layout], 0),
            _ => self.routine(
                &format!("__format_integer{}", value.len()),
                &[value, &layout, &constant(base, 1)],
                0,
            ),
        };
    }
}
