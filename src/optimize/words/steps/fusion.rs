//! Finds the operations that a processor does together.
//!
//! The step that takes their place reads their operands, and [`super::pruning`] drops the others
//! if nothing else uses them.

use crate::ir::steps::{Condition, Fused, Operand, Step, Stretch, Test};
use crate::tape::computer::Operation;

/// The step for an operation with one result.
pub(super) fn compute(stretch: &Stretch, operation: Operation, [a, b]: [Operand; 2]) -> Step {
    let swapped = || fused(stretch, operation, b, a).filter(|_| operation.commutes());
    fused(stretch, operation, a, b).or_else(swapped).unwrap_or(Step::Compute(operation, [a, b]))
}

fn fused(stretch: &Stretch, operation: Operation, a: Operand, b: Operand) -> Option<Step> {
    use Operation::{Add, And, Less, Or, ShiftLeft, ShiftRight, Subtract, Xor};
    const NONE: Operand = Operand::ZERO;
    let Step::Compute(inner, [x, y]) = stretch.origin(b)? else { return None };
    let (fused, operands) = match (operation, inner, y) {
        (Add, ShiftLeft, Operand::Const(bits @ 1..=3)) => {
            (Fused::Indexed(bits as u8), [a, x, NONE, NONE])
        }
        (Add, Less, _) => (Fused::Carry, [a, x, y, NONE]),
        (Subtract, Less, _) => (Fused::Borrow, [a, x, y, NONE]),
        // The two parts have no bit in common, so all three operations give the same.
        (Or | Xor | Add, ShiftLeft, Operand::Const(bits @ 1..32)) => match stretch.origin(a)? {
            Step::Compute(ShiftRight, [low, rest]) if rest == Operand::Const(32 - bits) => {
                (Fused::Funnel(bits as u8), [x, low, NONE, NONE])
            }
            _ => return None,
        },
        (Or, And, _) => {
            return long_less(stretch, a, [x, y]).or_else(|| long_less(stretch, a, [y, x]));
        }
        _ => return None,
    };
    Some(Step::Fused(fused, operands))
}

/// `by_high | (is_same & by_low)`, where the first two compare the same words.
fn long_less(stretch: &Stretch, by_high: Operand, [is_same, by_low]: [Operand; 2]) -> Option<Step> {
    let Step::Compute(less @ (Operation::Less | Operation::LessSigned), [a, b]) =
        stretch.origin(by_high)?
    else {
        return None;
    };
    let Step::Compute(Operation::Less, [c, d]) = stretch.origin(by_low)? else { return None };
    let Step::Compute(Operation::Equal, compared) = stretch.origin(is_same)? else { return None };
    let fused = Fused::LongLess { is_signed: less == Operation::LessSigned };
    (compared == [a, b] || compared == [b, a]).then_some(Step::Fused(fused, [a, b, c, d]))
}

/// The test that an operation makes, and the answer for which its result is zero.
fn test_of(operation: Operation) -> Option<(Test, bool)> {
    match operation {
        Operation::Equal => Some((Test::Equal, false)),
        Operation::Less => Some((Test::Less, false)),
        Operation::LessSigned => Some((Test::LessSigned, false)),
        Operation::And => Some((Test::Apart, true)),
        Operation::Subtract | Operation::Xor => Some((Test::Equal, true)),
        _ => None,
    }
}

/// That an operand is zero. One that `is_stored` is computed anyway, and so is tested itself.
pub(super) fn is_zero(stretch: &Stretch, operand: Operand, is_stored: bool) -> Condition {
    if !is_stored
        && let Some(Step::Compute(operation, operands)) = stretch.origin(operand)
        && let Some((test, when)) = test_of(operation)
    {
        return Condition { test, operands, when };
    }
    Condition { test: Test::Equal, operands: [operand, Operand::ZERO], when: true }
}
