//! Optimized code as three-address instructions, which the interpreter runs and the JIT encodes.

use super::beacon::Beacon;
use crate::ir::{BitOp, Code, Expr, Node, Op, Place, Scan, Side, Sum, UnsignedOp};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Operand {
    Const(u32),
    Place(Place),
}

/// A computation on operands of type `T`.
#[derive(Clone, Copy, Debug)]
pub(super) enum Value<T> {
    Copy(T),
    /// `base + term * factor`
    MulAdd {
        base: T,
        term: T,
        factor: u32,
    },
    Mul(T, T),
    Bits(BitOp, T, T),
    ShiftRight(T, u32),
    Unsigned(UnsignedOp, T, T),
    Select {
        test: T,
        nonzero: T,
        zero: T,
    },
    Lookup(usize, T),
}

impl<T> Value<T> {
    pub(super) fn map<U>(self, mut map: impl FnMut(T) -> U) -> Value<U> {
        match self {
            Self::Copy(from) => Value::Copy(map(from)),
            Self::MulAdd { base, term, factor } => {
                Value::MulAdd { base: map(base), term: map(term), factor }
            }
            Self::Mul(left, right) => Value::Mul(map(left), map(right)),
            Self::Bits(op, left, right) => Value::Bits(op, map(left), map(right)),
            Self::Unsigned(op, left, right) => Value::Unsigned(op, map(left), map(right)),
            Self::ShiftRight(operand, bits) => Value::ShiftRight(map(operand), bits),
            Self::Select { test, nonzero, zero } => {
                Value::Select { test: map(test), nonzero: map(nonzero), zero: map(zero) }
            }
            Self::Lookup(table, index) => Value::Lookup(table, map(index)),
        }
    }
}

/// `end` is the index of a block's last instruction.
#[derive(Clone, Copy, Debug)]
pub(super) enum Instruction<'a> {
    Set(Place, Value<Operand>),
    Write(Operand),
    /// With its number among the prints.
    Print(usize, &'a [u8]),
    Read(i32),
    Move(i32),
    Scan(Scan),
    Check(#[allow(dead_code, reason = "only the JIT checks one side at a time")] Side),
    Stop(usize),
    /// Tells a [`Beacon`] of a place.
    Mark(u32),
    If {
        test: Operand,
        end: usize,
    },
    EndIf,
    Loop {
        test: i32,
        entered: bool,
        end: usize,
    },
    EndLoop {
        test: i32,
    },
}

pub(super) struct Selection<'a> {
    pub instructions: Vec<Instruction<'a>>,
    temps: u32,
    /// The temporaries from this number on are each read once, soon after they are set.
    pub first_private_temp: u32,
}

impl Selection<'_> {
    /// How many places there are off the tape.
    pub(super) fn variables(&self) -> usize {
        2 + self.temps as usize
    }
}

/// Where a place is: at an offset from the pointer, or at an index among the variables.
pub(super) enum Storage {
    Tape(i32),
    Variable(usize),
}

impl Storage {
    pub(super) fn of(place: Place) -> Self {
        match place {
            Place::Cell(offset) => Self::Tape(offset),
            Place::Register => Self::Variable(0),
            Place::IsFull => Self::Variable(1),
            Place::Temp(number) => Self::Variable(2 + number as usize),
        }
    }
}

struct Selector<'a> {
    code: &'a Code,
    selection: Selection<'a>,
    next_temp: u32,
}

/// With `marks`, each loop says when it is entered, and when an inner one has ended.
pub(super) fn select(code: &Code, marks: bool) -> Selection<'_> {
    let temp_after =
        |op: &Op| if let Op::Set(Place::Temp(number), _) = op { number + 1 } else { 0 };
    let shared_temps = code.ops.iter().map(temp_after).max().unwrap_or(0);
    let mut selector = Selector {
        code,
        selection: Selection {
            instructions: Vec::new(),
            temps: shared_temps,
            first_private_temp: shared_temps,
        },
        next_temp: 0,
    };
    let (mut open_blocks, mut prints) = (Vec::new(), 0);
    let mut places = vec![Beacon::NOWHERE];
    for (index, op) in (0..).zip(&code.ops) {
        if marks && let Op::Loop { .. } = op {
            places.push(index);
            selector.selection.instructions.push(Instruction::Mark(index));
        }
        selector.next_temp = shared_temps;
        let instruction = match *op {
            Op::Set(place, value) => Instruction::Set(place, selector.value(value, Some(place))),
            Op::Write(value) => Instruction::Write(selector.operand(value)),
            Op::Print(ref bytes) => {
                prints += 1;
                Instruction::Print(prints - 1, bytes)
            }
            Op::Read(cell) => Instruction::Read(cell),
            Op::Move(cells) => Instruction::Move(cells),
            Op::Scan(scan) => Instruction::Scan(scan),
            Op::Check(side) => Instruction::Check(side),
            Op::Stop(number, _) => Instruction::Stop(number),
            Op::If(test) => Instruction::If { test: selector.operand(test), end: 0 },
            Op::Loop { test, entered } => Instruction::Loop { test, entered, end: 0 },
            Op::End => selector.end_block(open_blocks.pop().expect("an `End` has its block")),
        };
        if matches!(op, Op::If(_) | Op::Loop { .. }) {
            open_blocks.push(selector.selection.instructions.len());
        }
        selector.selection.instructions.push(instruction);
        if marks && let Instruction::EndLoop { .. } = instruction {
            places.pop();
            selector
                .selection
                .instructions
                .extend(places.last().map(|&outer| Instruction::Mark(outer)));
        }
    }
    selector.selection
}

impl<'a> Selector<'a> {
    fn end_block(&mut self, start: usize) -> Instruction<'a> {
        let here = self.selection.instructions.len();
        match &mut self.selection.instructions[start] {
            Instruction::Loop { test, end, .. } => {
                *end = here;
                Instruction::EndLoop { test: *test }
            }
            Instruction::If { end, .. } => {
                *end = here;
                Instruction::EndIf
            }
            other => unreachable!("{other:?} opens no block"),
        }
    }

    fn hold(&mut self, value: Value<Operand>) -> Operand {
        if let Value::Copy(operand) = value {
            return operand;
        }
        let temp = Place::Temp(self.next_temp);
        self.next_temp += 1;
        self.selection.temps = self.selection.temps.max(self.next_temp);
        self.selection.instructions.push(Instruction::Set(temp, value));
        Operand::Place(temp)
    }

    fn operand(&mut self, expr: Expr) -> Operand {
        let value = self.value(expr, None);
        self.hold(value)
    }

    /// Emits all but the last step of an expression that is bound for `target`.
    fn value(&mut self, expr: Expr, target: Option<Place>) -> Value<Operand> {
        let code = self.code;
        let value = match *code.exprs.node(expr) {
            Node::Const(value) => return Value::Copy(Operand::Const(value)),
            Node::Load(place) => return Value::Copy(Operand::Place(place)),
            Node::Sum(ref sum) => return self.sum(sum, target),
            Node::Not(operand) => {
                return Value::Bits(
                    BitOp::Xor,
                    self.operand(operand),
                    Operand::Const(code.exprs.width.max()),
                );
            }
            Node::Product(left, right) => Value::Mul(left, right),
            Node::Bits(op, left, right) => Value::Bits(op, left, right),
            Node::Unsigned(op, left, right) => Value::Unsigned(op, left, right),
            Node::ShiftRight(operand, bits) => Value::ShiftRight(operand, bits),
            Node::Select { test, nonzero, zero } => Value::Select { test, nonzero, zero },
            Node::Lookup(table, index) => Value::Lookup(table, index),
        };
        value.map(|operand| self.operand(operand))
    }

    /// The target's own value is added last, which makes that step an update in place.
    fn sum(&mut self, sum: &Sum, target: Option<Place>) -> Value<Operand> {
        let mut terms: Vec<(Operand, u32)> =
            sum.terms.iter().map(|&(term, factor)| (self.operand(term), factor)).collect();
        let own = target
            .map(Operand::Place)
            .and_then(|own| terms.iter().position(|&term| term == (own, 1)));
        let own = own.map(|index| terms.remove(index).0);
        terms.sort_by_key(|&(_, factor)| factor != 1);
        if let (Some(base), &[(term, factor)], 0) = (own, &terms[..], sum.constant) {
            return Value::MulAdd { base, term, factor };
        }
        let mut total = Value::Copy(Operand::Const(sum.constant));
        for (term, factor) in terms {
            total = match (self.hold(total), factor) {
                (Operand::Const(0), 1) => Value::Copy(term),
                (base, _) => Value::MulAdd { base, term, factor },
            };
        }
        own.map_or(total, |base| Value::MulAdd { base, term: self.hold(total), factor: 1 })
    }
}
