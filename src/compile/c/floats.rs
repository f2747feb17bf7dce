//! Floating constants, with the bits that an x86 processor gives them. A value is held as its bits.

use super::tree::{Operator, Shape};

/// The NaN of an invalid operation, which is negative.
const INVALID: u64 = 0xFFF8 << 48;

pub(super) fn sign_bit(shape: Shape) -> u64 {
    1 << (8 * shape.size() - 1)
}

fn decoded(bits: u64, shape: Shape) -> f64 {
    if shape.size() == 4 { f32::from_bits(bits as u32).into() } else { f64::from_bits(bits) }
}

/// Rust does not promise a NaN's sign, so that is given apart.
fn encoded(value: f64, is_negative_nan: bool, shape: Shape) -> u64 {
    let nan = if is_negative_nan { INVALID } else { INVALID << 1 >> 1 };
    match (value.is_nan(), shape.size()) {
        (true, 4) => nan >> 32 & 0xFFC0_0000,
        (true, _) => nan,
        (false, 4) => (value as f32).to_bits().into(),
        (false, _) => value.to_bits(),
    }
}

/// An operation on two `float`s is exact enough as a `double` to be rounded again.
pub(super) fn apply(operator: Operator, left: u64, right: u64, shape: Shape) -> Option<u64> {
    let (a, b) = (decoded(left, shape), decoded(right, shape));
    let result = match operator {
        Operator::Add => a + b,
        Operator::Subtract => a - b,
        Operator::Multiply => a * b,
        Operator::Divide => a / b,
        Operator::Xor => return Some(left ^ right),
        Operator::Equal => return Some((a == b).into()),
        Operator::NotEqual => return Some((a != b).into()),
        Operator::Less => return Some((a < b).into()),
        Operator::LessOrEqual => return Some((a <= b).into()),
        Operator::Greater => return Some((a > b).into()),
        Operator::GreaterOrEqual => return Some((a >= b).into()),
        _ => return None,
    };
    let first_nan = [left, right].into_iter().find(|&bits| decoded(bits, shape).is_nan());
    Some(encoded(result, first_nan.is_none_or(|bits| bits & sign_bit(shape) != 0), shape))
}

/// On complex numbers whose parts have this shape. A real operand has no second part, which is not
/// the same as a zero there. A comparison's value comes first.
pub(super) fn apply_complex(
    operator: Operator,
    (a, b): (u64, Option<u64>),
    (c, d): (u64, Option<u64>),
    shape: Shape,
) -> Option<[u64; 2]> {
    use Operator::{Add, Divide, Equal, Multiply, NotEqual, Subtract, Xor};
    let each = |left: u64, right: u64| apply(operator, left, right, shape);
    Some(match (operator, b, d) {
        (Equal, Some(b), Some(d)) => [each(a, c)? & each(b, d)?, 0],
        (NotEqual, Some(b), Some(d)) => [each(a, c)? | each(b, d)?, 0],
        (Add | Subtract | Xor, Some(b), Some(d)) => [each(a, c)?, each(b, d)?],
        (Add | Subtract, Some(kept), None) | (Add, None, Some(kept)) => [each(a, c)?, kept],
        (Subtract, None, Some(d)) => [each(a, c)?, d ^ sign_bit(shape)],
        (Multiply | Divide, Some(b), None) => [each(a, c)?, each(b, c)?],
        (Multiply, None, Some(d)) => [each(a, c)?, each(a, d)?],
        (Multiply | Divide, b, Some(d)) => {
            let parts = [a, b.unwrap_or(0), c, d].map(|bits| decoded(bits, shape));
            moderate_product(parts, operator == Divide)?.map(|part| encoded(part, false, shape))
        }
        _ => return None,
    })
}

/// Of `a + bi` and `c + di`, or their quotient. Where a step could overflow, the library does better.
fn moderate_product([a, b, c, d]: [f64; 4], divides: bool) -> Option<[f64; 2]> {
    let is_moderate = |part: &f64| *part == 0.0 || (1e-140..1e140).contains(&part.abs());
    let size = c * c + d * d;
    if ![a, b, c, d].iter().all(is_moderate) || (divides && size == 0.0) {
        return None;
    }
    Some(match divides {
        true => [(a * c + b * d) / size, (b * c - a * d) / size],
        false => [a * c - b * d, a * d + b * c],
    })
}

/// Between numbers of any shape. Like gcc, this gives the nearest integer to one that is out of range.
pub(super) fn convert(value: u64, from: Shape, to: Shape) -> Option<u64> {
    Some(match (from, to) {
        (Shape::Int { .. }, Shape::Int { .. }) => to.wrap(value),
        (Shape::Int { is_signed, .. }, Shape::Float { bytes }) => {
            let integer = if is_signed { i128::from(value.cast_signed()) } else { value.into() };
            if bytes == 4 { (integer as f32).to_bits().into() } else { (integer as f64).to_bits() }
        }
        (Shape::Float { .. }, Shape::Float { .. }) => {
            encoded(decoded(value, from), value & sign_bit(from) != 0, to)
        }
        (Shape::Float { .. }, Shape::Int { bytes, is_signed }) => {
            let end = 1i128 << (8 * bytes - u8::from(is_signed));
            (decoded(value, from) as i128).clamp(if is_signed { -end } else { 0 }, end - 1) as u64
        }
        _ => return None,
    })
}

/// A literal in lower case, without its suffix.
pub(super) fn parse(text: &str, shape: Shape) -> Option<u64> {
    match text.strip_prefix("0x") {
        Some(hexadecimal) => parse(&as_decimal(hexadecimal)?, shape),
        None if shape.size() == 4 => text.parse::<f32>().ok().map(|value| value.to_bits().into()),
        None => text.parse::<f64>().ok().map(f64::to_bits),
    }
}

/// Exactly, so that the rounding is left to Rust's parser.
fn as_decimal(hexadecimal: &str) -> Option<String> {
    /// Later digits matter only for being zero or not, and larger exponents not at all.
    const DIGITS: usize = 24;
    const EXPONENT: i64 = 1300;
    let (mantissa, exponent) = hexadecimal.split_once('p')?;
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits: Vec<u32> = whole
        .chars()
        .chain(fraction.chars())
        .map(|digit| digit.to_digit(16))
        .collect::<Option<_>>()?;
    let significant =
        &digits[digits.iter().position(|&digit| digit != 0).or(digits.len().checked_sub(1))?..];
    let (kept, dropped) = significant.split_at(significant.len().min(DIGITS));
    let value = kept.iter().fold(0u128, |value, &digit| value << 4 | u128::from(digit))
        | u128::from(dropped.iter().any(|&digit| digit != 0));
    let exponent = i64::from(exponent.parse::<i32>().ok()?)
        + 4 * (dropped.len() as i64 - fraction.len() as i64);
    let exponent = exponent.clamp(-EXPONENT, EXPONENT);

    // Halving is multiplying by five, and moving the point.
    let mut decimal: Vec<u8> = value.to_string().bytes().rev().map(|digit| digit - b'0').collect();
    for _ in 0..exponent.abs() {
        let mut carry = 0;
        for digit in &mut decimal {
            let product = *digit * if exponent < 0 { 5 } else { 2 } + carry;
            (*digit, carry) = (product % 10, product / 10);
        }
        decimal.extend((carry > 0).then_some(carry));
    }
    let text: String = decimal.into_iter().rev().map(|digit| char::from(b'0' + digit)).collect();
    Some(format!("{text}e{}", exponent.min(0)))
}
