//! Byte operations for Brainfuck, which can only count.
//!
//! Good engines run a loop that only moves or multiplies in one step. So the costly part is a loop
//! with a test in it, and those here count a nibble at a time: 30 passes at most, and not 255.

use super::alu::{Alu, ByteOps, CARRY, Digit, Gate, Value};
use super::code::{Cell, Scratch, TapeCode};
use crate::ast::Command;

pub(super) struct Counting;

/// The scratch cells. [`if_total_is_zero`] needs its three in a row.
const COUNTER: isize = 0;
const TOTAL: isize = 1;
const FLAG: isize = 2;
const ZERO: isize = 3;
const VIA: isize = 4;
/// The total's low nibble, during an addition.
const ASIDE: isize = CARRY + 3;

const NIBBLE: isize = 16;

/// Adds a constant, as a product where that is shorter.
fn add_constant(alu: &mut Alu, to: Cell, amount: u8) {
    let (via, amount) = (alu.scratch(VIA), isize::from(amount.cast_signed()));
    let factor = amount.abs().isqrt().max(1);
    let (times, rest) = (amount / factor, amount % factor);
    if amount.abs() <= factor + times.abs() + rest.abs() + 3 + 4 * (to.0 - via.0).abs() || to == via
    {
        return alu.code.add(to, amount);
    }
    alu.code.add(via, factor);
    alu.code.repeat(via, |code| code.add(to, times));
    alu.code.add(to, rest);
}

impl Alu {
    /// `to += factor * value`, for counting code only. `to` is not the value's cell.
    pub(crate) fn accumulate(&mut self, to: Cell, value: Value, factor: isize) {
        accumulate(self, to, value, factor);
    }
}

fn accumulate(alu: &mut Alu, to: Cell, value: Value, factor: isize) {
    let via = alu.scratch(VIA);
    match value {
        Value::Const(value) => add_constant(alu, to, value.wrapping_mul(factor as u8)),
        Value::Take(from) => alu.code.repeat(from, |code| code.add(to, factor)),
        Value::Keep(from) => alu.code.repeat_keeping(from, via, |code| code.add(to, factor)),
    }
}

/// Tests a cell without emptying it, in a fixed number of steps: a loop that is entered leaves the
/// pointer one cell further on, and the second loop brings the two ways together.
fn if_total_is_zero(alu: &mut Alu, body: impl FnOnce(&mut Alu)) {
    let [total, flag, zero] = [TOTAL, FLAG, ZERO].map(|number| alu.scratch(number));
    alu.code.add(flag, 1);
    alu.code.on(total, &[Command::Open]);
    alu.code.on(flag, &[Command::Decrement, Command::Close]);
    alu.code.shift_origin(flag.0 - total.0);
    alu.code.on(flag, &[Command::Open, Command::Decrement]);
    body(alu);
    alu.code.on(zero, &[Command::Close]);
}

/// Changes the total by an amount that divides it, and runs `on_wrap` if it wraps.
fn step(alu: &mut Alu, amount: isize, on_wrap: impl FnOnce(&mut Alu)) {
    alu.code.add(alu.scratch(TOTAL), amount.max(0));
    if_total_is_zero(alu, on_wrap);
    alu.code.add(alu.scratch(TOTAL), amount.min(0));
}

/// Counts a multiple of `unit` down to zero.
fn repeat(alu: &mut Alu, counter: Cell, unit: isize, body: impl FnOnce(&mut Alu)) {
    alu.while_nonzero(counter, |alu| {
        alu.code.add(counter, -unit);
        body(alu);
    });
}

/// Counts only a cell's low nibble down. Sixteen times the cell is that nibble, moved up.
fn repeat_low_nibble(alu: &mut Alu, cell: Cell, body: impl FnOnce(&mut Alu)) {
    let [flag, via] = [FLAG, VIA].map(|number| alu.scratch(number));
    alu.code.repeat_keeping(cell, flag, |code| code.add(via, NIBBLE));
    repeat(alu, via, NIBBLE, |alu| {
        alu.code.add(cell, -1);
        body(alu);
    });
}

/// Counts the total down, and at zero starts it again and adds one to the quotient.
fn tally(alu: &mut Alu, divisor: isize, quotient: Cell) {
    let total = alu.scratch(TOTAL);
    alu.code.add(total, -1);
    if_total_is_zero(alu, |alu| {
        alu.code.add(total, divisor);
        alu.code.add(quotient, 1);
    });
}

/// Adds `value >> bits` to `quotient`. Up to four bits, it leaves `2^bits` less the remainder in
/// the total.
fn divide(alu: &mut Alu, value: Value, bits: u32, quotient: Cell) {
    let (counter, total, divisor) = (alu.scratch(COUNTER), alu.scratch(TOTAL), 1 << bits);
    accumulate(alu, counter, value, 1);
    if divisor <= NIBBLE {
        alu.code.add(total, divisor);
        repeat_low_nibble(alu, counter, |alu| tally(alu, divisor, quotient));
        repeat(alu, counter, NIBBLE, |alu| alu.code.add(quotient, NIBBLE / divisor));
    } else {
        alu.code.add(total, divisor / NIBBLE);
        repeat_low_nibble(alu, counter, |_| {});
        repeat(alu, counter, NIBBLE, |alu| tally(alu, divisor / NIBBLE, quotient));
    }
}

/// Adds a value to the total, or subtracts it, and adds one to the carry if that wraps.
fn count_into_total(alu: &mut Alu, value: Value, sign: isize) {
    let [counter, total, carry, aside] = [COUNTER, TOTAL, CARRY, ASIDE].map(|n| alu.scratch(n));
    let step_by_one = |alu: &mut Alu| step(alu, sign, |alu| alu.code.add(carry, 1));
    accumulate(alu, counter, value, 1);
    if matches!(value, Value::Const(small) if isize::from(small) < NIBBLE) {
        return repeat(alu, counter, 1, step_by_one);
    }
    alu.while_nonzero(counter, |alu| {
        repeat_low_nibble(alu, counter, step_by_one);
        alu.while_nonzero(counter, |alu| {
            repeat_low_nibble(alu, total, |alu| alu.code.add(aside, 1));
            repeat(alu, counter, NIBBLE, |alu| {
                // After one wrap there can be no other, so the rest is added at once.
                step(alu, sign * NIBBLE, |alu| {
                    alu.code.add(carry, 1);
                    accumulate(alu, total, Value::Take(counter), sign);
                });
            });
            alu.code.transfer(aside, total);
        });
    });
}

impl Counting {
    /// Adds `factor * (left & right)` to `result`, a bit at a time. Both cells end as zero.
    fn add_common_bits(&self, alu: &mut Alu, result: Cell, [left, right]: [Cell; 2], factor: u8) {
        let [total, flag, via, evens, weight] =
            [TOTAL, FLAG, VIA, CARRY, CARRY + 4].map(|n| alu.scratch(n));
        add_constant(alu, weight, factor);
        alu.while_nonzero(left, |alu| {
            for cell in [left, right] {
                divide(alu, Value::Take(cell), 1, cell);
                alu.code.add(total, -1);
                alu.code.transfer(total, evens);
            }
            let add_weight = |code: &mut TapeCode| code.duplicate(weight, result, via);
            alu.code.branch(Scratch { test: evens, flag }, |_| {}, add_weight);
            alu.code.transfer(weight, via);
            alu.code.repeat(via, |code| code.add(weight, 2));
        });
        alu.code.clear(right);
        alu.code.clear(weight);
    }
}

impl ByteOps for Counting {
    fn assign(&self, alu: &mut Alu, to: Cell, from: Value) {
        alu.code.clear(to);
        accumulate(alu, to, from, 1);
    }

    fn raise(&self, alu: &mut Alu, cell: Cell) {
        self.assign(alu, cell, Value::Const(1));
    }

    fn release(&self, alu: &mut Alu, cell: Cell) {
        alu.code.clear(cell);
    }

    fn add(&self, alu: &mut Alu, to: Option<Cell>, left: Value, right: Value, digit: Digit) {
        let [counter, total, carry] = [COUNTER, TOTAL, CARRY].map(|number| alu.scratch(number));
        let sign = if digit.subtracts { -1 } else { 1 };
        let is_in_place =
            !digit.carries_out && to.is_some() && to == left.cell() && to != right.cell();
        let total = to.filter(|_| is_in_place).unwrap_or(total);
        if !is_in_place {
            accumulate(alu, total, left, 1);
        }
        if digit.carries_out {
            if digit.carries_in {
                alu.code.transfer(carry, counter);
                repeat(alu, counter, 1, |alu| step(alu, sign, |alu| alu.code.add(carry, 1)));
            }
            if right != Value::Const(0) {
                count_into_total(alu, right, sign);
            }
        } else {
            accumulate(alu, total, right, sign);
            if digit.carries_in {
                accumulate(alu, total, Value::Take(carry), sign);
            }
        }
        match to {
            Some(to) => alu.assign(to, Value::Take(total)),
            None => alu.code.clear(total),
        }
    }

    fn difference(&self, alu: &mut Alu, to: Cell, left: Value, right: Value) {
        self.add(
            alu,
            Some(to),
            left,
            right,
            Digit { subtracts: true, carries_in: false, carries_out: false },
        );
    }

    /// `a | b` is `a + b - (a & b)`, and `a ^ b` is `a + b - 2 (a & b)`.
    fn bits(&self, alu: &mut Alu, to: Cell, gate: Gate, left: Value, right: Value) {
        let [total, result, first, second] =
            [TOTAL, CARRY + 1, CARRY + 2, CARRY + 3].map(|n| alu.scratch(n));
        match (gate, right) {
            (Gate::Xor, Value::Const(u8::MAX)) => return self.difference(alu, to, right, left),
            (Gate::And, Value::Const(mask @ ..=127)) if (mask + 1).is_power_of_two() => {
                accumulate(alu, result, left.kept(), 1);
                divide(alu, left, mask.count_ones(), first);
                alu.code.clear(total);
                accumulate(alu, result, Value::Take(first), -1 - isize::from(mask));
            }
            _ => {
                for (cell, value) in [(second, left), (first, right)] {
                    accumulate(alu, cell, value, 1);
                    if gate != Gate::And {
                        accumulate(alu, result, Value::Keep(cell), 1);
                    }
                }
                let factor: i8 = match gate {
                    Gate::And => 1,
                    Gate::Or => -1,
                    Gate::Xor => -2,
                };
                self.add_common_bits(alu, result, [first, second], factor.cast_unsigned());
            }
        }
        alu.assign(to, Value::Take(result));
    }

    fn funnel(&self, alu: &mut Alu, to: Cell, low: Value, high: Value, bits: u32) {
        let result = alu.scratch(CARRY);
        if let Value::Const(low) = low {
            add_constant(alu, result, low >> bits);
        } else {
            divide(alu, low, bits, result);
            alu.code.clear(alu.scratch(TOTAL));
        }
        accumulate(alu, result, high, 1 << (8 - bits));
        alu.assign(to, Value::Take(result));
    }

    fn print(&self, alu: &mut Alu, cell: Cell, text: &[u8]) {
        let mut held = 0;
        for &byte in text {
            add_constant(alu, cell, byte.wrapping_sub(std::mem::replace(&mut held, byte)));
            alu.put(Value::Keep(cell));
        }
        alu.code.clear(cell);
    }

    fn copies(&self) -> bool {
        false
    }
}
