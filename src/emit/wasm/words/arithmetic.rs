//! The operations on integers, for the parts and the interpreter alike.

use wasm_encoder::ValType;

use super::places::Simple;
use super::{DEPTH, Sink};
use crate::ir::steps::{Condition, Fused, Test};
use crate::tape::computer::{Operation, Width};

/// These two follow the parameters, and hold a value for a few instructions.
const SPARE: u32 = DEPTH + 1;
const WIDE: u32 = SPARE + 1;
pub(super) const FIRST_FREE_LOCAL: u32 = WIDE + 1;
pub(super) const LOCALS: [(u32, ValType); 2] = [(1, ValType::I32), (1, ValType::I64)];

/// Pushes two words as one number.
pub(super) fn joined<'s, 'b>(
    sink: &'s mut Sink<'b>,
    low: Simple,
    high: Simple,
) -> &'s mut Sink<'b> {
    high.push(sink).i64_extend_i32_u().i64_const(32).i64_shl();
    low.push(sink).i64_extend_i32_u().i64_or()
}

/// Pushes something that is not zero if the condition holds.
pub(super) fn test<'s, 'b>(
    sink: &'s mut Sink<'b>,
    condition: Condition<Simple>,
) -> &'s mut Sink<'b> {
    let Condition { test, operands: [a, b], when } = condition;
    b.push(a.push(sink));
    match (test, when) {
        (Test::Equal, true) => sink.i32_eq(),
        (Test::Equal, false) => sink.i32_ne(),
        (Test::Less, true) => sink.i32_lt_u(),
        (Test::Less, false) => sink.i32_ge_u(),
        (Test::LessSigned, true) => sink.i32_lt_s(),
        (Test::LessSigned, false) => sink.i32_ge_s(),
        (Test::Apart, true) => sink.i32_and().i32_eqz(),
        (Test::Apart, false) => sink.i32_and(),
    }
}

/// Pushes both results of an operation that has two, the second on top.
pub(super) fn wide<'s, 'b>(
    sink: &'s mut Sink<'b>,
    operation: Operation,
    [a, b, extra]: [Simple; 3],
) -> &'s mut Sink<'b> {
    match operation {
        Operation::MultiplyWide => {
            a.push(sink).i64_extend_i32_u();
            b.push(sink).i64_extend_i32_u().i64_mul().local_tee(WIDE).i32_wrap_i64();
            return sink.local_get(WIDE).i64_const(32).i64_shr_u().i32_wrap_i64();
        }
        Operation::Divide => b.push(a.push(sink)).i32_div_u(),
        _ => b.push(joined(sink, a, extra)).i64_extend_i32_u().i64_div_u().i32_wrap_i64(),
    };
    // The remainder, without a second division.
    b.push(a.push(sink.local_tee(SPARE))).local_get(SPARE).i32_mul().i32_sub()
}

pub(super) fn fused<'s, 'b>(
    sink: &'s mut Sink<'b>,
    fused: Fused,
    [a, b, c, d]: [Simple; 4],
) -> &'s mut Sink<'b> {
    match fused {
        Fused::Indexed(bits) => b.push(a.push(sink)).i32_const(bits.into()).i32_shl().i32_add(),
        Fused::Funnel(bits) if a == b => a.push(sink).i32_const(bits.into()).i32_rotl(),
        Fused::Funnel(bits) => {
            a.push(sink).i32_const(bits.into()).i32_shl();
            b.push(sink).i32_const(32 - i32::from(bits)).i32_shr_u().i32_or()
        }
        Fused::Carry => c.push(b.push(a.push(sink))).i32_lt_u().i32_add(),
        Fused::Borrow => c.push(b.push(a.push(sink))).i32_lt_u().i32_sub(),
        Fused::LongLess { is_signed: true } => joined(joined(sink, c, a), d, b).i64_lt_s(),
        Fused::LongLess { is_signed: false } => joined(joined(sink, c, a), d, b).i64_lt_u(),
    }
}

/// Pushes the result of an operation that has one.
pub(super) fn compute<'s, 'b>(
    sink: &'s mut Sink<'b>,
    operation: Operation,
    [a, b]: [Simple; 2],
) -> &'s mut Sink<'b> {
    a.push(sink);
    if operation.takes_b() {
        b.push(sink);
    }
    match operation {
        Operation::LeadingZeros => sink.i32_clz(),
        Operation::Truncate(width) => sink.i32_const(width.mask().cast_signed()).i32_and(),
        Operation::Extend(Width::Byte) => sink.i32_extend8_s(),
        Operation::Extend(Width::Half) => sink.i32_extend16_s(),
        Operation::Extend(Width::Whole) | Operation::Nothing => sink,
        Operation::Add => sink.i32_add(),
        Operation::Subtract => sink.i32_sub(),
        Operation::Multiply => sink.i32_mul(),
        Operation::And => sink.i32_and(),
        Operation::Or => sink.i32_or(),
        Operation::Xor => sink.i32_xor(),
        Operation::ShiftLeft => sink.i32_shl(),
        Operation::ShiftRight => sink.i32_shr_u(),
        Operation::ShiftSigned => sink.i32_shr_s(),
        Operation::Equal => sink.i32_eq(),
        Operation::Less => sink.i32_lt_u(),
        Operation::LessSigned => sink.i32_lt_s(),
        _ => unreachable!("{operation} is no arithmetic with one result"),
    }
}
