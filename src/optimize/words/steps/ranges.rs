//! Finds the least and the greatest number that a value can be, from the steps that give it.
//!
//! An access to a table by a byte or a masked index then needs no check. Native code relies on this
//! to stay within its memory, so whatever might wrap round has the whole range.

use std::ops::RangeInclusive;

use crate::ir::steps::{Fused, Operand, Step, Stretch};
use crate::tape::computer::Operation;

type Range = RangeInclusive<u32>;

const ANY: Range = 0..=u32::MAX;

/// So many steps are followed back.
const DEEPEST: u32 = 5;

pub(super) fn of(stretch: &Stretch, operand: Operand) -> Range {
    within(stretch, operand, DEEPEST).unwrap_or(ANY)
}

fn within(stretch: &Stretch, operand: Operand, depth: u32) -> Option<Range> {
    let value = match operand {
        Operand::Const(number) => return Some(number..=number),
        Operand::Value(value) => value,
    };
    let depth = depth.checked_sub(1)?;
    let of = |operand: Operand| within(stretch, operand, depth).unwrap_or(ANY);
    match stretch.steps[value] {
        Step::Load(access) => Some(0..=access.width.mask()),
        Step::Compute(operation, operands) => result(operation, operands.map(of)),
        Step::Fused(Fused::Indexed(bits), [base, index, ..]) => {
            let scaled = result(Operation::Multiply, [of(index), 1 << bits..=1 << bits])?;
            result(Operation::Add, [of(base), scaled])
        }
        Step::Second => match stretch.steps[value - 1] {
            Step::Wide(Operation::Divide, [_, divisor, _]) => {
                Some(0..=of(divisor).end().checked_sub(1)?)
            }
            _ => None,
        },
        _ => None,
    }
}

fn result(operation: Operation, [a, b]: [Range; 2]) -> Option<Range> {
    let ((a_least, a_most), (b_least, b_most)) = (a.into_inner(), b.into_inner());
    let is_fixed_count = b_least == b_most && b_most < 32;
    Some(match operation {
        Operation::Add => a_least.checked_add(b_least)?..=a_most.checked_add(b_most)?,
        Operation::Multiply => a_least.checked_mul(b_least)?..=a_most.checked_mul(b_most)?,
        Operation::ShiftLeft if is_fixed_count => {
            a_least << b_most..=a_most.checked_mul(1 << b_most)?
        }
        Operation::ShiftRight if is_fixed_count => a_least >> b_most..=a_most >> b_most,
        Operation::And => 0..=a_most.min(b_most),
        Operation::Or | Operation::Xor => {
            0..=u32::MAX.unbounded_shr((a_most | b_most).leading_zeros())
        }
        Operation::Truncate(width) => 0..=width.mask(),
        Operation::Equal | Operation::Less | Operation::LessSigned => 0..=1,
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_result_is_within_its_range() {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut narrow = 0;
        for operation in Operation::all().collect::<Vec<_>>().repeat(2000) {
            let [a, b] = [(); 2].map(|()| {
                let [one, other] = [(); 2].map(|()| rng.u32(..) >> rng.u32(..32));
                if rng.bool() { one..=one } else { one.min(other)..=one.max(other) }
            });
            let Some(range) = result(operation, [a.clone(), b.clone()]) else { continue };
            narrow += usize::from(range != ANY);
            for x in [*a.start(), *a.end(), rng.u32(a.clone())] {
                for y in [*b.start(), *b.end(), rng.u32(b.clone())] {
                    let found = operation.result(x, y).unwrap();
                    assert!(range.contains(&found), "{operation} {x} {y} is beyond {range:?}");
                }
            }
        }
        assert!(narrow > 10_000);
    }
}
