//! Finds the operations that a processor does together.
//!
//! The step that takes their place reads their operands, and [`super::pruning`] drops the others
//! if nothing else uses them.

use crate::ir::steps::{Condition, Operand, Step, Stretch, Test};
use crate::tape::computer::Operation;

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
