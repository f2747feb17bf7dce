//! What the computer's block of floating point can do.

use std::fmt;

use crate::tape::computer::operation::in_lower_case;

/// Its operands and its result are numbers of two words. One that needs only the low word ignores
/// the high one of an operand, and gives zero there.
///
/// The results are those of an x86 processor. The first operand that is a NaN is the result, made
/// quiet. An invalid operation gives a negative NaN, and a conversion that is out of range gives the
/// lowest integer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum FloatOperation {
    Add,
    Subtract,
    Multiply,
    Divide,
    SquareRoot,
    AddSingle,
    SubtractSingle,
    MultiplySingle,
    DivideSingle,
    IsEqual,
    IsLess,
    IsAtMost,
    Widen,
    Narrow,
    FromInt,
    FromLong,
    ToInt,
    ToLong,
}

pub(crate) const QUIET: u64 = 1 << 51;
pub(crate) const INVALID: u64 = 0xFFF8 << 48;
pub(crate) const SINGLE_QUIET: u32 = 1 << 22;
/// How much longer a double's fraction is than a single's.
pub(crate) const WIDENING: u32 = 29;

/// Rust leaves it open which NaN an operation gives.
fn on_doubles(a: u64, b: u64, operation: fn(f64, f64) -> f64) -> u64 {
    let result = operation(f64::from_bits(a), f64::from_bits(b));
    if !result.is_nan() {
        return result.to_bits();
    }
    [a, b]
        .into_iter()
        .find(|&bits| f64::from_bits(bits).is_nan())
        .map_or(INVALID, |nan| nan | QUIET)
}

/// A double has more than twice a single's bits, so rounding twice gives what rounding once would.
fn on_singles(a: u64, b: u64, operation: fn(f64, f64) -> f64) -> u64 {
    narrowed(on_doubles(widened(a as u32), widened(b as u32), operation)).into()
}

fn widened(bits: u32) -> u64 {
    let single = f32::from_bits(bits);
    if !single.is_nan() {
        return f64::from(single).to_bits();
    }
    u64::from(bits >> 31) << 63
        | f64::INFINITY.to_bits()
        | QUIET
        | u64::from(bits & (SINGLE_QUIET - 1)) << WIDENING
}

fn narrowed(bits: u64) -> u32 {
    let double = f64::from_bits(bits);
    if !double.is_nan() {
        return (double as f32).to_bits();
    }
    ((bits >> 63) as u32) << 31
        | f32::INFINITY.to_bits()
        | SINGLE_QUIET
        | (bits >> WIDENING) as u32 & (SINGLE_QUIET - 1)
}

impl FloatOperation {
    /// In the order of their entries in the block.
    pub(crate) const ALL: [Self; 18] = [
        Self::Add,
        Self::Subtract,
        Self::Multiply,
        Self::Divide,
        Self::SquareRoot,
        Self::AddSingle,
        Self::SubtractSingle,
        Self::MultiplySingle,
        Self::DivideSingle,
        Self::IsEqual,
        Self::IsLess,
        Self::IsAtMost,
        Self::Widen,
        Self::Narrow,
        Self::FromInt,
        Self::FromLong,
        Self::ToInt,
        Self::ToLong,
    ];

    /// How many words count of each operand, and of the result.
    pub(crate) fn words(self) -> ([usize; 2], usize) {
        match self {
            Self::Add | Self::Subtract | Self::Multiply | Self::Divide => ([2, 2], 2),
            Self::AddSingle | Self::SubtractSingle | Self::MultiplySingle | Self::DivideSingle => {
                ([1, 1], 1)
            }
            Self::IsEqual | Self::IsLess | Self::IsAtMost => ([2, 2], 1),
            Self::SquareRoot | Self::FromLong | Self::ToLong => ([2, 0], 2),
            Self::Widen | Self::FromInt => ([1, 0], 2),
            Self::Narrow | Self::ToInt => ([2, 0], 1),
        }
    }

    /// The words are those of the first operand and of the second, each with its low one first.
    pub(crate) fn apply(self, words: [u32; 4]) -> [u32; 2] {
        let [a, b] = [0, 2].map(|low| u64::from(words[low + 1]) << 32 | u64::from(words[low]));
        let [x, y] = [a, b].map(f64::from_bits);
        let result = match self {
            Self::Add => on_doubles(a, b, |x, y| x + y),
            Self::Subtract => on_doubles(a, b, |x, y| x - y),
            Self::Multiply => on_doubles(a, b, |x, y| x * y),
            Self::Divide => on_doubles(a, b, |x, y| x / y),
            Self::SquareRoot => on_doubles(a, a, |x, _| x.sqrt()),
            Self::AddSingle => on_singles(a, b, |x, y| x + y),
            Self::SubtractSingle => on_singles(a, b, |x, y| x - y),
            Self::MultiplySingle => on_singles(a, b, |x, y| x * y),
            Self::DivideSingle => on_singles(a, b, |x, y| x / y),
            Self::IsEqual => (x == y).into(),
            Self::IsLess => (x < y).into(),
            Self::IsAtMost => (x <= y).into(),
            Self::Widen => widened(a as u32),
            Self::Narrow => narrowed(a).into(),
            Self::FromInt => f64::from(a as i32).to_bits(),
            Self::FromLong => (a.cast_signed() as f64).to_bits(),
            // Rust's own conversion gives the lowest integer for all that is below the range.
            Self::ToInt => {
                (if x < -f64::from(i32::MIN) { x as i32 } else { i32::MIN }).cast_unsigned().into()
            }
            Self::ToLong => {
                (if x < -(i64::MIN as f64) { x as i64 } else { i64::MIN }).cast_unsigned()
            }
        };
        [result as u32, (result >> 32) as u32]
    }
}

impl fmt::Display for FloatOperation {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "float_{}", in_lower_case(&format!("{self:?}")))
    }
}
