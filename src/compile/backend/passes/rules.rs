//! The identities of arithmetic on words.

use crate::compile::backend::ir::{Access, Unused, Value, ZERO};
use crate::tape::computer::{Operation, Width};

/// What a variable is known to hold.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Term {
    Value(Value),
    Compute(Operation, Value, Value),
    Load(Access),
}

pub(super) type Known<'a> = &'a dyn Fn(Value) -> Option<Term>;

/// A small constant is quicker to count down than a large one, so `x + -1` is a subtraction.
fn sum(base: Value, amount: u32) -> Term {
    match base.plus(amount) {
        Some(sum) => Term::Value(sum),
        None if amount.cast_signed() < 0 => {
            Term::Compute(Operation::Subtract, base, Value::Const(amount.wrapping_neg()))
        }
        None => Term::Compute(Operation::Add, base, Value::Const(amount)),
    }
}

fn as_sum(term: Term) -> Option<(Value, u32)> {
    match term {
        Term::Compute(Operation::Add, base, Value::Const(amount)) => Some((base, amount)),
        Term::Compute(Operation::Subtract, base, Value::Const(amount)) => {
            Some((base, amount.wrapping_neg()))
        }
        _ => None,
    }
}

/// The bits that a value can have.
fn possible_bits(value: Value, known: Known<'_>) -> u32 {
    match known(value) {
        Some(Term::Compute(Operation::Equal | Operation::Less | Operation::LessSigned, ..)) => 1,
        Some(Term::Compute(Operation::Truncate(width), ..) | Term::Load(Access { width, .. })) => {
            width.mask()
        }
        Some(Term::Compute(Operation::And, _, Value::Const(mask))) => mask,
        Some(Term::Compute(Operation::ShiftRight, _, Value::Const(bits))) => {
            u32::MAX.wrapping_shr(bits)
        }
        _ => u32::MAX,
    }
}

/// Some value with the same low bytes.
pub(super) fn low_part(value: Value, width: Width, known: Known<'_>) -> Value {
    match known(value) {
        Some(Term::Compute(Operation::Truncate(kept) | Operation::Extend(kept), inner, _))
            if kept >= width =>
        {
            inner
        }
        _ => value,
    }
}

/// Some value that is zero just when this one is, or if the flag is set, just when it is not.
pub(super) fn truth(mut value: Value, known: Known<'_>) -> (Value, bool) {
    let mut is_inverted = false;
    loop {
        match known(value) {
            Some(Term::Compute(Operation::Equal, inner, ZERO)) => {
                (value, is_inverted) = (inner, !is_inverted)
            }
            Some(Term::Compute(Operation::Extend(width), inner, _))
                if possible_bits(inner, known) <= width.mask() =>
            {
                value = inner
            }
            _ => return (value, is_inverted),
        }
    }
}

pub(super) fn access(access: Access, known: Known<'_>) -> Access {
    // A sum may wrap round, and a displacement there does not.
    if access.is_in_arena {
        return access;
    }
    if let Some(address) =
        access.address.plus(access.displacement.into()).filter(|address| address.var().is_none())
    {
        // An object's own address cannot fault.
        let if_unused =
            if matches!(address, Value::Const(_)) { access.if_unused } else { Unused::Goes };
        return Access { if_unused, ..Access::new(address, access.width) };
    }
    let within_reach = |(address, amount): (Value, u32)| {
        let displacement = u8::try_from(amount.wrapping_add(access.displacement.into())).ok()?;
        Some(Access { address, displacement, ..access })
    };
    known(access.address).and_then(as_sum).and_then(within_reach).unwrap_or(access)
}

pub(super) fn compute(operation: Operation, a: Value, b: Value, known: Known<'_>) -> Term {
    use Operation::{
        And, Equal, Extend, Less, Multiply, Or, ShiftLeft, ShiftRight, ShiftSigned, Subtract,
        Truncate, Xor,
    };
    if let (Value::Const(a), Value::Const(b)) = (a, b)
        && let Some(result) = operation.result(a, b)
    {
        return Term::Value(Value::Const(result));
    }
    let (a, b) = if matches!(a, Value::Const(_)) && operation.commutes() { (b, a) } else { (a, b) };
    if let Some((base, amount)) = as_sum(Term::Compute(operation, a, b)) {
        let (base, earlier) = known(base).and_then(as_sum).unwrap_or((base, 0));
        return sum(base, amount.wrapping_add(earlier));
    }
    let bits = possible_bits(a, known);
    match (operation, b) {
        (Or | Xor | ShiftLeft | ShiftRight | ShiftSigned, ZERO) | (Multiply, Value::Const(1)) => {
            Term::Value(a)
        }
        (ShiftLeft | ShiftRight | ShiftSigned, _) if a == ZERO => Term::Value(ZERO),
        (Multiply | And | Less, ZERO) => Term::Value(ZERO),
        (Subtract | Xor, _) if a == b => Term::Value(ZERO),
        (Multiply, Value::Const(factor)) if factor.is_power_of_two() => {
            Term::Compute(ShiftLeft, a, Value::Const(factor.ilog2()))
        }
        (And, Value::Const(mask)) if bits & !mask == 0 => Term::Value(a),
        (And, Value::Const(0xFF)) => compute(Truncate(Width::Byte), a, ZERO, known),
        (And, Value::Const(0xFFFF)) => compute(Truncate(Width::Half), a, ZERO, known),
        (Truncate(width), _) if bits <= width.mask() => Term::Value(a),
        (Extend(width), _) if bits <= width.mask() / 2 => Term::Value(a),
        (Truncate(width) | Extend(width), _) => match low_part(a, width, known) {
            inner
                if operation == Truncate(width) && possible_bits(inner, known) <= width.mask() =>
            {
                Term::Value(inner)
            }
            inner => Term::Compute(operation, inner, ZERO),
        },
        (Equal, _) if a == b => Term::Value(Value::Const(1)),
        (Equal, ZERO) => match truth(a, known) {
            (Value::Function(_) | Value::Global(_, 0) | Value::Local(_, 0), false) => {
                Term::Value(ZERO)
            }
            (inner, true) if possible_bits(inner, known) == 1 => Term::Value(inner),
            (inner, false) => Term::Compute(Equal, inner, ZERO),
            _ => Term::Compute(Equal, a, ZERO),
        },
        // A signed byte equals a small number just when its bits do.
        (Equal, Value::Const(1..128)) => match known(a) {
            Some(Term::Compute(Extend(width), inner, _))
                if possible_bits(inner, known) <= width.mask() =>
            {
                Term::Compute(Equal, inner, b)
            }
            _ => Term::Compute(Equal, a, b),
        },
        _ => Term::Compute(operation, a, b),
    }
}
