//! Byte operations for KaoLang: copies through the register, NANDs and shifts.

use super::alu::{Alu, ByteOps, CARRY, Digit, Gate, Value};
use super::code::Cell;

pub(super) struct Bitwise;

impl Bitwise {
    /// `to = !(to & value)`
    fn nand(&self, alu: &mut Alu, to: Cell, value: Value, via: Cell) {
        if value.cell().is_none() {
            alu.assign(via, value);
        }
        alu.code.nand(to, value.cell().unwrap_or(via));
    }

    fn assign_inverse(&self, alu: &mut Alu, to: Cell, value: Value) {
        if let Value::Const(value) = value {
            return alu.assign(to, Value::Const(!value));
        }
        alu.assign(to, value);
        alu.code.not(to);
    }
}

impl ByteOps for Bitwise {
    fn assign(&self, alu: &mut Alu, to: Cell, from: Value) {
        match from {
            Value::Const(value) => alu.code.on(to, alu.routes.between(None, value)),
            Value::Keep(cell) | Value::Take(cell) => alu.code.copy(cell, to),
        }
    }

    fn raise(&self, alu: &mut Alu, cell: Cell) {
        alu.code.set_all_bits(cell);
    }

    fn release(&self, _: &mut Alu, _: Cell) {}

    /// The carry out of `s = a + b + c` is the top bit of `a & b | (a | b) & !s`. For a borrow,
    /// `a` and `s` are inverted.
    fn add(&self, alu: &mut Alu, to: Option<Cell>, left: Value, right: Value, digit: Digit) {
        let [spare, total, addend, both, either, carry] =
            [0, 1, 2, 3, 4, CARRY].map(|n| alu.scratch(n));
        let adds_only_carry = digit.carries_in && right == Value::Const(0);
        alu.assign(total, left);
        alu.assign(addend, if adds_only_carry { Value::Take(carry) } else { right });
        if digit.carries_out {
            alu.code.copy(total, both);
            alu.code.copy(total, either);
            alu.code.not(if digit.subtracts { both } else { either });
            alu.code.nand(both, addend);
            self.assign_inverse(alu, spare, Value::Keep(addend));
            alu.code.nand(either, spare);
        }
        alu.code.add_by_bits([spare, total, addend], digit.subtracts);
        if digit.carries_in && !adds_only_carry {
            alu.code.copy(carry, addend);
            alu.code.add_by_bits([spare, total, addend], digit.subtracts);
        }
        // Either way the spare cell is overwritten, which lets the optimizer see a plain addition.
        if digit.carries_out {
            alu.code.copy(total, spare);
            if !digit.subtracts {
                alu.code.not(spare);
            }
            alu.code.nand(either, spare);
            alu.code.nand(either, both);
            (0..7).for_each(|_| alu.code.shift_right(either));
            alu.code.copy(either, carry);
        } else {
            alu.code.set_all_bits(spare);
        }
        to.into_iter().for_each(|to| alu.assign(to, Value::Take(total)));
    }

    fn difference(&self, alu: &mut Alu, to: Cell, left: Value, right: Value) {
        self.bits(alu, to, Gate::Xor, left, right);
    }

    fn bits(&self, alu: &mut Alu, to: Cell, gate: Gate, left: Value, right: Value) {
        let [first, second, third] = [0, 1, 2].map(|number| alu.scratch(number));
        match gate {
            Gate::Xor if right == Value::Const(u8::MAX) => {
                return self.assign_inverse(alu, to, left);
            }
            Gate::And => {
                alu.assign(first, left);
                self.nand(alu, first, right, second);
                alu.code.not(first);
            }
            Gate::Or => {
                self.assign_inverse(alu, first, left);
                self.assign_inverse(alu, second, right);
                alu.code.nand(first, second);
            }
            Gate::Xor => {
                alu.assign(first, left);
                alu.assign(third, right);
                alu.code.copy(third, second);
                for (target, operand) in
                    [(second, first), (first, second), (third, second), (first, third)]
                {
                    alu.code.nand(target, operand);
                }
            }
        }
        alu.assign(to, Value::Take(first));
    }

    fn funnel(&self, alu: &mut Alu, to: Cell, low: Value, high: Value, bits: u32) {
        let shifted = |alu: &mut Alu, cell: Cell, is_low: bool| {
            alu.assign(cell, if is_low { low } else { high });
            match is_low {
                true => (0..bits).for_each(|_| alu.code.shift_right(cell)),
                false => (bits..8).for_each(|_| alu.code.shift_left(cell)),
            }
        };
        if low == Value::Const(0) || high == Value::Const(0) {
            return shifted(alu, to, high == Value::Const(0));
        }
        let (first, second) = (alu.scratch(0), alu.scratch(1));
        shifted(alu, first, true);
        shifted(alu, second, false);
        self.bits(alu, to, Gate::Or, Value::Take(first), Value::Take(second));
    }

    fn print(&self, alu: &mut Alu, cell: Cell, text: &[u8]) {
        for run in text.chunk_by(|a, b| a == b) {
            alu.assign(cell, Value::Const(run[0]));
            run.iter().for_each(|_| alu.put(Value::Keep(cell)));
        }
    }

    fn copies(&self) -> bool {
        true
    }
}
