//! Numbers, characters and texts, and sums of them.

use super::lexer::quoted_length;
use super::meaning::Meaning;
use super::pointer::Place;

/// No count or place is larger, and so no product of two overflows.
const LARGEST: i64 = 1 << 31;

/// A message, and a help.
pub(super) type Fault = (String, &'static str);

pub(super) fn is_name(word: &str) -> bool {
    word.starts_with(|first: char| !first.is_numeric())
        && word.chars().all(|it| it.is_alphanumeric() || it == '_')
}

fn unescaped(mut text: &[u8]) -> Result<Vec<u8>, Fault> {
    let unknown = || {
        (
            "this has an unknown escape".to_owned(),
            r#"the escapes are \n \t \r \0 \e \\ \' \" and \x41"#,
        )
    };
    let mut bytes = Vec::new();
    while let Some(&byte) = text.split_off_first() {
        if byte != b'\\' {
            bytes.push(byte);
            continue;
        }
        bytes.push(match *text.split_off_first().ok_or_else(unknown)? {
            b'n' => b'\n',
            b't' => b'\t',
            b'r' => b'\r',
            b'0' => 0,
            b'e' => 0x1B,
            same @ (b'\\' | b'\'' | b'"') => same,
            b'x' => {
                let digits =
                    text.split_off(..2).filter(|digits| digits.iter().all(u8::is_ascii_hexdigit));
                u8::from_str_radix(&String::from_utf8_lossy(digits.ok_or_else(unknown)?), 16)
                    .map_err(|_| unknown())?
            }
            _ => return Err(unknown()),
        });
    }
    Ok(bytes)
}

pub(super) fn text(token: &[u8]) -> Result<Meaning, Fault> {
    let is_whole =
        |inner: &&[u8]| inner.iter().rev().take_while(|&&byte| byte == b'\\').count() % 2 == 0;
    match token[1..].strip_suffix(b"\"").filter(is_whole) {
        Some(inner) => Ok(Meaning::Text(unescaped(inner)?.into())),
        None => Err((
            "this text is never closed".to_owned(),
            "end it with `\"` on its line; `\\n` is a line break",
        )),
    }
}

fn bounded(number: i64) -> Result<i64, Fault> {
    if number.abs() > LARGEST {
        Err(("this number is too large".to_owned(), ""))
    } else {
        Ok(number)
    }
}

fn number(term: &str) -> Result<i64, Fault> {
    let (digits, radix) = match term.get(..2) {
        Some("0x" | "0X") => (&term[2..], 16),
        Some("0b" | "0B") => (&term[2..], 2),
        _ => (term, 10),
    };
    if digits.is_empty() || !digits.chars().all(|digit| digit.is_digit(radix)) {
        return Err((
            format!("`{term}` is not a number"),
            "write one as `65`, `0x41`, `0b1000001` or `'A'`",
        ));
    }
    bounded(i64::from_str_radix(digits, radix).unwrap_or(i64::MAX))
}

/// Takes the first term of a word.
fn term(
    rest: &mut &str,
    look_up: &impl Fn(&str) -> Result<Meaning, Fault>,
) -> Result<Meaning, Fault> {
    let quoted = quoted_length(rest.as_bytes())
        .filter(|&length| rest.starts_with('\'') && rest.is_char_boundary(length));
    let term;
    (term, *rest) = rest.split_at(quoted.or(rest.find(['+', '-', '*'])).unwrap_or(rest.len()));
    if term.starts_with('\'') {
        return match quoted
            .map(|length| unescaped(&term.as_bytes()[1..length - 1]))
            .transpose()?
            .as_deref()
        {
            Some(&[byte]) => Ok(Meaning::Number(byte.into())),
            _ => Err((
                "single quotes must hold one byte".to_owned(),
                "a longer text has double quotes",
            )),
        };
    } else if term.is_empty() {
        return Err((
            "a term of this sum is missing".to_owned(),
            "a sum has no spaces, as in `SIZE+1`",
        ));
    }
    if term.starts_with(|first: char| first.is_ascii_digit()) {
        number(term).map(Meaning::Number)
    } else {
        look_up(term)
    }
}

fn product(
    rest: &mut &str,
    look_up: &impl Fn(&str) -> Result<Meaning, Fault>,
) -> Result<Meaning, Fault> {
    let mut value = term(rest, look_up)?;
    while let Some(after) = rest.strip_prefix('*') {
        *rest = after;
        let (Meaning::Number(one), Meaning::Number(other)) = (value, term(rest, look_up)?) else {
            return Err(("only numbers can be multiplied".to_owned(), ""));
        };
        value = Meaning::Number(bounded(one * other)?);
    }
    Ok(value)
}

/// A cell and a number give another cell.
pub(super) fn sum(
    mut rest: &str,
    look_up: &impl Fn(&str) -> Result<Meaning, Fault>,
) -> Result<Meaning, Fault> {
    let mut value =
        if rest.starts_with('-') { Meaning::Number(0) } else { product(&mut rest, look_up)? };
    while !rest.is_empty() {
        let Some(after) = rest.strip_prefix(['+', '-']) else {
            return Err(("a `+` or a `-` is missing here".to_owned(), ""));
        };
        let sign = if rest.starts_with('-') { -1 } else { 1 };
        rest = after;
        value = match (value, product(&mut rest, look_up)?) {
            (Meaning::Number(one), Meaning::Number(other)) => {
                Meaning::Number(bounded(one + sign * other)?)
            }
            (Meaning::Cell(place), Meaning::Number(distance)) => {
                Meaning::Cell(moved(place, sign * distance)?)
            }
            (_, other) => {
                let help =
                    "a sum is worked out before the program runs; `add` adds cells as it runs";
                return Err((format!("this sum cannot have {}", other.kind()), help));
            }
        };
    }
    Ok(value)
}

fn moved(mut place: Place, distance: i64) -> Result<Place, Fault> {
    place.offset = bounded(place.offset + distance)?;
    Ok(place)
}
