//! C's operators on lists of bytes.

use super::builder::{Builder, ZERO};
use crate::compile::c::ir::{Byte, Gate, Number, Op, as_constant, constant};
use crate::compile::c::tree::{BitField, Operator, Shape};

/// A constant with more bits set is multiplied by the library.
const MOST_SHIFTED_ADDS: u32 = 3;

impl Builder<'_, '_> {
    /// The byte that extends a number.
    fn filler(&mut self, number: &[Byte], is_signed: bool) -> Byte {
        let Some(&top) = number.last().filter(|_| is_signed) else { return ZERO };
        let is_negative = self.byte(Op::Less, &[Byte::Const(127), top]);
        self.byte(Op::Choose { nonzero: u8::MAX, zero: 0 }, &[is_negative])
    }

    pub(super) fn resized(&mut self, mut number: Number, is_signed: bool, bytes: usize) -> Number {
        let filler = self.filler(&number, is_signed && bytes > number.len());
        number.resize(bytes, filler);
        number
    }

    fn funnel(&mut self, low: Byte, high: Byte, bits: usize) -> Byte {
        match bits {
            0 => low,
            8 => high,
            _ => self.byte(Op::Funnel(bits as u32), &[low, high]),
        }
    }

    fn shifted_left(&mut self, number: &[Byte], bits: usize) -> Number {
        let byte = |place: usize, below: usize| {
            place.checked_sub(bits / 8 + below).map_or(ZERO, |place| number[place])
        };
        (0..number.len())
            .map(|place| self.funnel(byte(place, 1), byte(place, 0), 8 - bits % 8))
            .collect()
    }

    fn shifted_right(&mut self, number: &[Byte], bits: usize, is_signed: bool) -> Number {
        let filler = self.filler(number, is_signed);
        let byte = |place: usize| number.get(place + bits / 8).copied();
        let shifted = |place: usize| {
            byte(place)
                .map_or(filler, |low| self.funnel(low, byte(place + 1).unwrap_or(filler), bits % 8))
        };
        (0..number.len()).map(shifted).collect()
    }

    fn bits(&mut self, gate: Gate, left: &[Byte], right: &[Byte]) -> Number {
        left.iter()
            .zip(right)
            .map(|(&left, &right)| self.byte(Op::Bits(gate), &[left, right]))
            .collect()
    }

    fn multiplied(&mut self, left: &[Byte], right: &[Byte]) -> Number {
        let bytes = left.len();
        match (as_constant(left), as_constant(right)) {
            (Some(_), None) => self.multiplied(right, left),
            (_, Some(factor)) if factor.count_ones() <= MOST_SHIFTED_ADDS => {
                let (mut total, mut shifted, mut done) =
                    (constant(0, bytes), Number::from(left), 0);
                for bit in (0..8 * bytes).filter(|bit| factor >> bit & 1 == 1) {
                    shifted = self.shifted_left(&shifted, bit - std::mem::replace(&mut done, bit));
                    total = self.emit(Op::Add, &[&total, &shifted], bytes);
                }
                total
            }
            _ => self.routine(&format!("__multiply{bytes}"), &[left, right], bytes),
        }
    }

    /// An operator that does not compare.
    pub(super) fn arithmetic(
        &mut self,
        operator: Operator,
        left: &[Byte],
        right: &[Byte],
        is_signed: bool,
    ) -> Number {
        let (bytes, sign) = (left.len(), if is_signed { "signed" } else { "unsigned" });
        let count = as_constant(&right[..1]).map(|count| count as usize % (8 * bytes));
        let power = as_constant(right).filter(|divisor| !is_signed && divisor.is_power_of_two());
        let mut call = |name: &str, right: &[Byte]| {
            self.routine(&format!("__{name}{bytes}"), &[left, right], bytes)
        };
        match (operator, count, power) {
            (Operator::ShiftLeft, None, _) => call("shift_left", &right[..1]),
            (Operator::ShiftRight, None, _) => call(&format!("shift_{sign}"), &right[..1]),
            (Operator::Divide, _, None) => call(&format!("divide_{sign}"), right),
            (Operator::Remainder, _, None) => call(&format!("remainder_{sign}"), right),
            (Operator::ShiftLeft, Some(bits), _) => self.shifted_left(left, bits),
            (Operator::ShiftRight, Some(bits), _) => self.shifted_right(left, bits, is_signed),
            (Operator::Divide, _, Some(power)) => {
                self.shifted_right(left, power.ilog2() as usize, false)
            }
            (Operator::Remainder, _, Some(power)) => {
                self.bits(Gate::And, left, &constant(power - 1, bytes))
            }
            (Operator::Add, ..) => self.emit(Op::Add, &[left, right], bytes),
            (Operator::Subtract, ..) => self.emit(Op::Subtract, &[left, right], bytes),
            (Operator::Multiply, ..) => self.multiplied(left, right),
            (Operator::And, ..) => self.bits(Gate::And, left, right),
            (Operator::Or, ..) => self.bits(Gate::Or, left, right),
            (Operator::Xor, ..) => self.bits(Gate::Xor, left, right),
            (comparison, ..) => unreachable!("{comparison:?} gives a truth"),
        }
    }

    /// A byte, and whether the comparison holds where that is not zero, or where it is.
    pub(super) fn comparison(
        &mut self,
        operator: Operator,
        left: &[Byte],
        right: &[Byte],
        is_signed: bool,
    ) -> (Byte, bool) {
        let (lesser, greater) = match operator {
            Operator::Equal | Operator::NotEqual => {
                return (
                    self.emit(Op::Differ, &[left, right], 1)[0],
                    operator == Operator::NotEqual,
                );
            }
            Operator::Less | Operator::GreaterOrEqual => (left, right),
            _ => (right, left),
        };
        let top = lesser.len() - 1;
        let is_less = if is_signed && as_constant(greater) == Some(0) {
            self.byte(Op::Less, &[Byte::Const(127), lesser[top]])
        } else {
            // Flipping the sign bits turns the signed order into the unsigned one.
            let [lesser, greater] = [lesser, greater].map(|number| {
                let flipped = self
                    .byte(Op::Add, &[number[top], Byte::Const(if is_signed { 128 } else { 0 })]);
                [&number[..top], &[flipped]].concat()
            });
            self.emit(Op::Less, &[&lesser, &greater], 1)[0]
        };
        (is_less, matches!(operator, Operator::Less | Operator::Greater))
    }

    pub(super) fn extract(&mut self, bytes: &[Byte], field: BitField, shape: Shape) -> Number {
        let (mut value, odd_bits) =
            (self.shifted_right(bytes, field.first.into(), false), field.width % 8);
        value.truncate(field.width.div_ceil(8).into());
        if let (Some(top), 1..) = (value.last_mut(), odd_bits) {
            *top = self.byte(Op::Bits(Gate::And), &[*top, Byte::Const((1 << odd_bits) - 1)]);
            if shape.is_signed() {
                let is_negative =
                    self.byte(Op::Less, &[Byte::Const((1 << (odd_bits - 1)) - 1), *top]);
                let high_bits =
                    self.byte(Op::Choose { nonzero: u8::MAX << odd_bits, zero: 0 }, &[is_negative]);
                *top = self.byte(Op::Add, &[*top, high_bits]);
            }
        }
        self.resized(value, shape.is_signed(), shape.size() as usize)
    }

    /// The bytes that hold a field, with a new value in it.
    pub(super) fn insert(&mut self, old: &[Byte], field: BitField, value: Number) -> Number {
        let value = self.resized(value, false, old.len());
        let mask = ((1u128 << field.width) - 1) << field.first;
        let [inside, outside] = [mask, !mask].map(|mask| mask.to_le_bytes().map(Byte::Const));
        let shifted = self.shifted_left(&value, field.first.into());
        let (new, kept) =
            (self.bits(Gate::And, &shifted, &inside), self.bits(Gate::And, old, &outside));
        new.into_iter().zip(kept).map(|(new, kept)| self.byte(Op::Add, &[new, kept])).collect()
    }
}
