//! The tape code for each [`Operation`], written once for both dialects.

use super::layout::{FLAG, LOCALS, RUNNING, SCRATCH, Word, kept, taken};
use super::memory::{self, trap};
use super::operation::{Operation, Trap};
use crate::ast::Command;
use crate::tape::{Alu, Cell, Gate, Value};

type Cells = [Cell; 4];

const TRUTH: Cell = LOCALS;
const MORE: Cell = LOCALS.plus(1);
const STEPS: Cell = LOCALS.plus(2);
const FILL: Cell = LOCALS.plus(3);
const ZERO: Value = Value::Const(0);

fn local_word(number: isize) -> Cells {
    [0, 1, 2, 3].map(|byte| LOCALS.plus(4 + 4 * number + byte))
}

/// An arm of the second dispatch, without its closing bracket.
pub(super) fn write(alu: &mut Alu, operation: Operation) {
    let [a, b, extra] = [Word::A, Word::B, Word::EXTRA].map(Word::cells);
    alu.count_down(FLAG);
    if operation.reaches_memory() {
        return memory::request(alu, operation);
    }
    alu.code.forget_rightmost();
    match operation {
        Operation::Fault => trap(alu, Trap::Jump),
        Operation::Alarm => alu.code.on(FLAG, &[Command::Fail]),
        Operation::Nothing | Operation::Load(_) | Operation::Store(_) => {}
        Operation::LoadArena(_) | Operation::StoreArena(_) => {}
        Operation::Add | Operation::Subtract => {
            alu.add(&a.map(Some), &taken(a), &taken(b), operation == Operation::Subtract);
        }
        Operation::Multiply => multiply(alu, &[a]),
        Operation::MultiplyWide => multiply(alu, &[a, extra]),
        Operation::Divide => divide(alu),
        Operation::DivideWide => divide_wide(alu),
        Operation::And => bits(alu, Gate::And),
        Operation::Or => bits(alu, Gate::Or),
        Operation::Xor => bits(alu, Gate::Xor),
        Operation::ShiftLeft | Operation::ShiftRight | Operation::ShiftSigned => {
            shift(alu, operation)
        }
        Operation::Equal => {
            alu.differ(MORE, &taken(a), &taken(b));
            alu.choose(TRUTH, Value::Take(MORE), 0, 1);
            give_byte(alu, TRUTH);
        }
        Operation::Less | Operation::LessSigned => {
            // Flipping the sign bits turns the signed order into the unsigned one.
            if operation == Operation::LessSigned {
                alu.decrease(a[3], 128);
                alu.decrease(b[3], 128);
            }
            alu.less(TRUTH, &taken(a), &taken(b));
            give_byte(alu, TRUTH);
        }
        Operation::LeadingZeros => leading_zeros(alu),
        Operation::Truncate(width) => a[width.bytes()..].iter().for_each(|&cell| alu.clear(cell)),
        Operation::Extend(width) => {
            sign(alu, a[width.bytes() - 1]);
            a[width.bytes()..].iter().for_each(|&cell| alu.assign(cell, Value::Keep(FILL)));
            alu.clear(FILL);
        }
        Operation::BranchIf | Operation::BranchUnless => {
            alu.differ(TRUTH, &kept(a), &[ZERO; 4]);
            if operation == Operation::BranchUnless {
                alu.choose(TRUTH, Value::Take(TRUTH), 0, 1);
            }
            alu.when(TRUTH, |alu| assign(alu, &Word::COUNTER.cells(), &taken(b)));
        }

        Operation::Limit => {
            alu.less(TRUTH, &kept(a), &taken(b));
            alu.when(TRUTH, |alu| trap(alu, Trap::Overflow));
        }
        Operation::Put => alu.put(Value::Keep(a[0])),
        Operation::Get => {
            a[1..].iter().for_each(|&cell| alu.clear(cell));
            alu.get(a[0]);
        }
        Operation::Exit => {
            alu.code.on(a[0], &[Command::Fail]);
            alu.clear(RUNNING);
        }
    }
    // Counting empties the scratch cells as it goes, but copying leaves values in them.
    (SCRATCH.0..=alu.code.rightmost().0).rev().for_each(|cell| alu.release_copy(Cell(cell)));
    if operation.takes_b() {
        clear(alu, &b);
    }
}

fn clear(alu: &mut Alu, cells: &[Cell]) {
    cells.iter().for_each(|&cell| alu.clear(cell));
}

fn assign(alu: &mut Alu, to: &[Cell], from: &[Value]) {
    to.iter().zip(from).for_each(|(&to, &from)| alu.assign(to, from));
}

fn give_byte(alu: &mut Alu, byte: Cell) {
    assign(alu, &Word::A.cells(), &[Value::Take(byte), ZERO, ZERO, ZERO]);
}

fn bits(alu: &mut Alu, gate: Gate) {
    for (a, b) in Word::A.cells().into_iter().zip(Word::B.cells()) {
        alu.bits(a, gate, Value::Take(a), Value::Take(b));
    }
}

/// Gives [`FILL`] all ones if a byte's top bit is set.
fn sign(alu: &mut Alu, byte: Cell) {
    alu.funnel(TRUTH, Value::Keep(byte), ZERO, 7);
    alu.when(TRUTH, |alu| alu.assign(FILL, Value::Const(u8::MAX)));
}

fn double(alu: &mut Alu, cells: &[Cell]) {
    for place in (0..cells.len()).rev() {
        let below = if place == 0 { ZERO } else { Value::Keep(cells[place - 1]) };
        alu.funnel(cells[place], below, Value::Take(cells[place]), 7);
    }
}

fn halve(alu: &mut Alu, cells: &[Cell], fill: Value) {
    for (place, &cell) in cells.iter().enumerate() {
        let above = cells.get(place + 1).map_or(fill, |&above| Value::Keep(above));
        alu.funnel(cell, Value::Take(cell), above, 1);
    }
}

fn shift(alu: &mut Alu, operation: Operation) {
    let (a, count) = (Word::A.cells(), Word::B.cell(0));
    let is_left = operation == Operation::ShiftLeft;
    let fill = if operation == Operation::ShiftSigned { Value::Keep(FILL) } else { ZERO };
    if operation == Operation::ShiftSigned {
        sign(alu, a[3]);
    }
    // Shifted left, the count keeps only the bits that each loop is to use up.
    alu.funnel(MORE, ZERO, Value::Keep(count), 3);
    alu.while_nonzero(MORE, |alu| {
        alu.decrease(MORE, 32);
        alu.decrease(count, 1);
        if is_left { double(alu, &a) } else { halve(alu, &a, fill) }
    });
    alu.funnel(MORE, ZERO, Value::Keep(count), 5);
    alu.while_nonzero(MORE, |alu| {
        alu.decrease(MORE, 64);
        let [first, second, third, fourth] = taken(a);
        let bytes =
            if is_left { [ZERO, first, second, third] } else { [second, third, fourth, fill] };
        alu.assign_all(a.into_iter().zip(bytes).collect());
    });
    alu.clear(FILL);
}

fn leading_zeros(alu: &mut Alu) {
    let a = Word::A.cells();
    alu.assign(STEPS, Value::Const(32));
    let test = |alu: &mut Alu| alu.differ(MORE, &kept(a), &[ZERO; 4]);
    test(alu);
    alu.when(MORE, |alu| {
        halve(alu, &a, ZERO);
        alu.decrease(STEPS, 1);
        test(alu);
    });
    give_byte(alu, STEPS);
}

/// Adds the doubled A for each bit of B, for as long as B has any.
fn multiply(alu: &mut Alu, product: &[Cells]) {
    let b = Word::B.cells();
    let addend: Vec<Cell> = (0..product.len()).flat_map(|word| local_word(word as isize)).collect();
    let product = product.concat();
    assign(alu, &addend, &taken(Word::A.cells()));
    clear(alu, &product);
    let values = |cells: &[Cell], value: fn(Cell) -> Value| -> Vec<Value> {
        cells.iter().map(|&cell| value(cell)).collect()
    };
    let test = |alu: &mut Alu| alu.differ(MORE, &kept(b), &[ZERO; 4]);
    test(alu);
    alu.when(MORE, |alu| {
        alu.funnel(TRUTH, ZERO, Value::Keep(b[0]), 1);
        alu.when(TRUTH, |alu| {
            let to: Vec<Option<Cell>> = product.iter().copied().map(Some).collect();
            alu.add(&to, &values(&product, Value::Take), &values(&addend, Value::Keep), false);
        });
        double(alu, &addend);
        halve(alu, &b, ZERO);
        test(alu);
    });
    clear(alu, &addend);
}

/// Where [`TRUTH`] is not raised, takes B from the remainder and sets the quotient's lowest bit.
fn subtract_unless_less(alu: &mut Alu) {
    let (rest, low) = (Word::EXTRA.cells(), Word::A.cell(0));
    alu.choose(TRUTH, Value::Take(TRUTH), 0, 1);
    alu.when(TRUTH, |alu| {
        alu.add(&rest.map(Some), &taken(rest), &kept(Word::B.cells()), true);
        alu.add(&[Some(low)], &[Value::Take(low)], &[Value::Const(1)], false);
    });
}

/// Doubles the divisor up to the dividend, so that it takes a step for each bit of the quotient.
fn divide(alu: &mut Alu) {
    let [a, b, rest] = [Word::A, Word::B, Word::EXTRA].map(Word::cells);
    assign(alu, &rest, &taken(a));
    clear(alu, &a);
    alu.differ(TRUTH, &kept(b), &[ZERO; 4]);
    alu.choose(MORE, Value::Take(TRUTH), 1, 0);
    alu.choose(TRUTH, Value::Keep(MORE), 0, 1);
    alu.when(TRUTH, |alu| trap(alu, Trap::Division));
    alu.when(MORE, |alu| {
        alu.add(&[Some(STEPS)], &[Value::Take(STEPS)], &[Value::Const(1)], false);
        alu.less(MORE, &kept(b), &kept(rest));
        alu.funnel(TRUTH, Value::Keep(b[3]), ZERO, 7);
        alu.when(TRUTH, |alu| alu.clear(MORE));
        alu.assign(TRUTH, Value::Keep(MORE));
        alu.when(TRUTH, |alu| double(alu, &b));
    });
    alu.while_nonzero(STEPS, |alu| {
        alu.decrease(STEPS, 1);
        double(alu, &a);
        alu.less(TRUTH, &kept(rest), &kept(b));
        subtract_unless_less(alu);
        halve(alu, &b, ZERO);
    });
}

fn divide_wide(alu: &mut Alu) {
    let [a, b, rest] = [Word::A, Word::B, Word::EXTRA].map(Word::cells);
    alu.less(TRUTH, &kept(rest), &kept(b));
    alu.choose(STEPS, Value::Keep(TRUTH), 32, 0);
    alu.choose(TRUTH, Value::Take(TRUTH), 0, 1);
    alu.when(TRUTH, |alu| trap(alu, Trap::Division));
    alu.while_nonzero(STEPS, |alu| {
        alu.decrease(STEPS, 1);
        alu.funnel(MORE, Value::Keep(rest[3]), ZERO, 7);
        double(alu, &[a, rest].concat());
        alu.less(TRUTH, &kept(rest), &kept(b));
        alu.when(MORE, |alu| alu.clear(TRUTH));
        subtract_unless_less(alu);
    });
}
