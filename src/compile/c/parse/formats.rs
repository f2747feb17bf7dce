//! Holds a call's arguments against its format. This only warns: the library does the printing.

use super::parser::{Parser, Typed};
use crate::compile::c::files::Span;
use crate::compile::c::tree::{Kind, Symbol};
use crate::compile::c::types::{Form, Rank, Type};
use crate::compile::c::unit::Format;

/// What a conversion takes, or for `scanf` points to.
#[derive(Clone, Copy)]
enum Wanted {
    /// With its size.
    Integer(u8),
    Float(u8),
    Text(u8),
    Pointer,
    Count,
}

pub(super) const WIDE_CONVERSION: &str = "%ls";

/// The names that the library knows them by, for each `%m`, `%1$d` or wide conversion that a string may hold.
pub(super) fn rare_conversions(text: &[u32]) -> impl Iterator<Item = &'static str> {
    text.split(|&unit| unit == u32::from('%')).skip(1).flat_map(|conversion| {
        let marks = conversion.iter().map_while(|&unit| char::from_u32(unit));
        let mut marks = marks.skip_while(|&mark| mark.is_ascii_digit() || "-+ #'*.".contains(mark));
        let is_numbered = marks.clone().next() == Some('$');
        let letter = marks.find(|&mark| !mark.is_ascii_digit() && !"$-+ #'*.".contains(mark));
        let allocates = letter == Some('m');
        let is_wide = match if allocates { marks.next() } else { letter } {
            Some('l') => matches!(marks.next(), Some('c' | 's' | '[')),
            other => matches!(other, Some('C' | 'S')),
        };
        let kinds = [(is_numbered, "%$"), (allocates, "%m"), (is_wide, WIDE_CONVERSION)];
        kinds.into_iter().filter_map(|(is_there, name)| is_there.then_some(name))
    })
}

/// Each conversion's text and what it takes, or else the text of one that does not exist.
fn conversions(format: &str, scans: bool) -> Result<Vec<(&str, Wanted)>, &str> {
    let (mut found, mut rest) = (Vec::new(), format);
    while let Some(start) = rest.find('%') {
        let body = rest[start + 1..].trim_start_matches(|mark: char| {
            mark.is_ascii_digit() || mark == '*' || (!scans && "-+ #.'".contains(mark))
        });
        let allocates = scans && body.starts_with('m');
        let body = &body[usize::from(allocates)..];
        let after_size = match body.strip_prefix("wf").or(body.strip_prefix('w')) {
            Some(bits) => bits.trim_start_matches(|mark: char| mark.is_ascii_digit()),
            None => body.trim_start_matches(['h', 'l', 'L', 'j', 'z', 't', 'q']),
        };
        let (size, letter) =
            match (&body[..body.len() - after_size.len()], after_size.chars().next()) {
                (_, Some(wide @ ('C' | 'S'))) => ("l", Some(wide.to_ascii_lowercase())),
                ("w64" | "wf64", letter) => ("ll", letter),
                ("w16", letter) => ("h", letter),
                ("w8" | "wf8", letter) => ("hh", letter),
                written => written,
            };
        let mut end = rest.len() - after_size.len() + letter.map_or(0, char::len_utf8);
        let text = &rest[start..end];
        let wanted = match (letter, size) {
            (Some('%' | 'm'), _) => None,
            _ if allocates => Some(Wanted::Pointer),
            (Some('n'), _) => Some(Wanted::Count),
            (Some('d' | 'i' | 'u' | 'b' | 'B' | 'o' | 'x' | 'X'), "ll" | "L" | "j" | "q") => {
                Some(Wanted::Integer(8))
            }
            (Some('d' | 'i' | 'u' | 'b' | 'B' | 'o' | 'x' | 'X'), "h" | "hh") if scans => {
                Some(Wanted::Integer(if size == "h" { 2 } else { 1 }))
            }
            (Some('d' | 'i' | 'u' | 'b' | 'B' | 'o' | 'x' | 'X'), _) => Some(Wanted::Integer(4)),
            (Some('a' | 'e' | 'f' | 'g' | 'A' | 'E' | 'F' | 'G'), _) => {
                Some(Wanted::Float(if scans && size.is_empty() { 4 } else { 8 }))
            }
            (Some('c'), _) if !scans => Some(Wanted::Integer(4)),
            (Some('c' | 's' | '['), _) if scans || letter == Some('s') => {
                Some(Wanted::Text(if size == "l" { 4 } else { 1 }))
            }
            (Some('p'), _) => Some(Wanted::Pointer),
            _ => return Err(text),
        };
        if letter == Some('[') {
            let first = end + usize::from(rest[end..].starts_with('^'));
            end = first + 2 + rest.get(first + 1..).and_then(|set| set.find(']')).ok_or(text)?;
        }
        let stars = text.matches('*').count();
        found
            .extend(std::iter::repeat_n((text, Wanted::Integer(4)), if scans { 0 } else { stars }));
        found.extend(wanted.filter(|_| !scans || stars == 0).map(|wanted| (text, wanted)));
        rest = &rest[end..];
    }
    Ok(found)
}

fn fits(ty: &Type, wanted: Wanted, scans: bool) -> bool {
    let is_indirect = scans || matches!(wanted, Wanted::Text(_) | Wanted::Count);
    let Some(ty) = (if is_indirect { ty.target() } else { Some(ty) }) else { return false };
    match (wanted, &ty.form) {
        (Wanted::Integer(bytes) | Wanted::Text(bytes), Form::Int(rank, _)) => rank.bytes() == bytes,
        (Wanted::Float(bytes), Form::Float(precision)) => precision.bytes() == bytes,
        (Wanted::Pointer, Form::Pointer(_)) | (Wanted::Count, Form::Int(..)) => true,
        _ => false,
    }
}

/// The conversion that would fit, or how to make the argument fit.
fn advice(ty: &Type, scans: bool) -> String {
    let conversion = match (ty.target().map(|target| &target.form), &ty.form) {
        (None, _) if scans => return "pass the variable's address, with `&`".to_owned(),
        (Some(Form::Array(..)), _) => return "an array needs no `&`".to_owned(),
        (Some(Form::Int(Rank::Plain | Rank::Char, _)), _) if !scans => "%s",
        (Some(_), _) if !scans => {
            return "use `%p` for an address, or pass the value without `&`".to_owned();
        }
        (Some(form), _) | (None, form) => match form {
            Form::Int(Rank::Field(_) | Rank::LongLong, _) => "%lld",
            Form::Int(Rank::Short, _) => "%hd",
            Form::Int(Rank::Plain | Rank::Char, _) => "%c",
            Form::Int(..) => "%d",
            Form::Float(precision) if scans && precision.bytes() == 8 => "%lf",
            Form::Float(_) => "%f",
            _ => return String::new(),
        },
    };
    format!("use `{conversion}`")
}

impl Parser<'_> {
    pub(super) fn check_format(
        &self,
        Format { scans, index, first }: Format,
        arguments: &[Typed],
        call: Span,
    ) {
        let Some(Typed { expr: format, .. }) = arguments.get(index) else { return };
        let Kind::Address(Symbol::Global(id), 0) = *format.kind else { return };
        let Some(text) = self.unit.globals[id]
            .text
            .as_ref()
            .and_then(|text| text.split(|&byte| byte == 0).next())
        else {
            return;
        };
        let (text, given) =
            (String::from_utf8_lossy(text), arguments.get(first..).unwrap_or_default());
        let wanted = match conversions(&text, scans) {
            Ok(wanted) => wanted,
            // Arguments by number are not checked.
            Err(odd) if odd.ends_with('$') => return,
            Err(odd) => {
                return self.warn(
                    format.at,
                    format!("`{}` is no conversion", odd.trim_end()),
                    "write `%%` for a percent sign",
                );
            }
        };
        for (&(conversion, wanted), Typed { expr, ty }) in wanted.iter().zip(given) {
            if !fits(ty, wanted, scans) {
                self.warn(
                    expr.at,
                    format!(
                        "`{conversion}` does not fit this argument, which is `{}`",
                        self.describe(ty)
                    ),
                    advice(ty, scans),
                );
            }
        }
        if let Some((conversion, _)) = wanted.get(given.len()) {
            self.warn(call, format!("`{conversion}` in this format has no argument"), "");
        } else if let Some(surplus) = given.get(wanted.len()) {
            self.warn(surplus.expr.at, "the format has no conversion for this argument", "");
        }
    }
}
