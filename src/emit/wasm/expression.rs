//! Expressions as instructions. A value is cut to the cell's width only where that matters.

use wasm_encoder::InstructionSink;

use super::layout::{FIRST, Global, Layout, POINTER, SECOND, TEMPS, at};
use crate::ast::language::CellWidth;
use crate::ir::{BitOp, Expr, Exprs, Node, Place, Sum, UnsignedOp};

pub(super) struct Expressions<'a> {
    exprs: &'a Exprs,
    layout: &'a Layout,
    pub sink: InstructionSink<'a>,
    /// How many temporaries have been used.
    pub temps: u32,
}

impl<'a> Expressions<'a> {
    pub(super) fn new(exprs: &'a Exprs, layout: &'a Layout, bytes: &'a mut Vec<u8>) -> Self {
        Self { exprs, layout, sink: InstructionSink::new(bytes), temps: 0 }
    }

    pub(super) fn assign(&mut self, place: Place, value: Expr) {
        if let Place::Cell(_) = place {
            self.sink.local_get(POINTER);
            self.bare(value);
        } else {
            self.wrapped(value);
        }
        match place {
            Place::Cell(offset) => self.layout.store(&mut self.sink, offset),
            Place::Register => _ = self.sink.global_set(Global::Register as u32),
            Place::IsFull => _ = self.sink.global_set(Global::IsFull as u32),
            Place::Temp(number) => {
                self.temps = self.temps.max(number + 1);
                self.sink.local_set(TEMPS + number);
            }
        }
    }

    /// Pushes a value with no bits beyond the cell's.
    pub(super) fn wrapped(&mut self, expr: Expr) {
        self.bare(expr);
        let may_overflow = matches!(
            self.exprs.node(expr),
            Node::Sum(_) | Node::Product(..) | Node::Not(_) | Node::Bits(..) | Node::Select { .. }
        );
        if may_overflow && self.exprs.width != CellWidth::Bits32 {
            self.sink.i32_const(self.exprs.width.max().cast_signed()).i32_and();
        }
    }

    /// Pushes a value whose low bits are right.
    pub(super) fn bare(&mut self, expr: Expr) {
        match *self.exprs.node(expr) {
            Node::Const(value) => _ = self.sink.i32_const(value.cast_signed()),
            Node::Load(Place::Cell(offset)) => self.layout.load(&mut self.sink, offset),
            Node::Load(Place::Register) => _ = self.sink.global_get(Global::Register as u32),
            Node::Load(Place::IsFull) => _ = self.sink.global_get(Global::IsFull as u32),
            Node::Load(Place::Temp(number)) => _ = self.sink.local_get(TEMPS + number),
            Node::Sum(ref sum) => self.sum(sum),
            Node::Product(left, right) => {
                self.bare(left);
                self.bare(right);
                self.sink.i32_mul();
            }
            Node::Not(operand) => {
                self.bare(operand);
                self.sink.i32_const(-1).i32_xor();
            }
            Node::Bits(op, left, right) => {
                self.bare(left);
                self.bare(right);
                match op {
                    BitOp::And => self.sink.i32_and(),
                    BitOp::Or => self.sink.i32_or(),
                    BitOp::Xor => self.sink.i32_xor(),
                };
            }
            Node::ShiftRight(operand, bits) => {
                self.wrapped(operand);
                self.sink.i32_const(bits.cast_signed()).i32_shr_u();
            }
            Node::Unsigned(op, left, right) => self.unsigned(op, left, right),
            Node::Select { test, nonzero, zero } => {
                self.bare(nonzero);
                self.bare(zero);
                self.wrapped(test);
                self.sink.select();
            }
            Node::Lookup(table, index) => {
                self.wrapped(index);
                self.sink.i32_load8_u(at(self.layout.address(&self.exprs.tables[table])));
            }
        }
    }

    fn sum(&mut self, sum: &Sum) {
        let minus_one = self.exprs.width.max();
        self.sink.i32_const(sum.constant.cast_signed());
        for &(term, factor) in &sum.terms {
            self.bare(term);
            match factor {
                1 => self.sink.i32_add(),
                _ if factor == minus_one => self.sink.i32_sub(),
                _ => self.sink.i32_const(factor.cast_signed()).i32_mul().i32_add(),
            };
        }
    }

    fn unsigned(&mut self, op: UnsignedOp, left: Expr, right: Expr) {
        self.wrapped(left);
        self.wrapped(right);
        let sink = &mut self.sink;
        match op {
            UnsignedOp::Below => sink.i32_lt_u(),
            UnsignedOp::Min => {
                sink.local_set(SECOND).local_tee(FIRST).local_get(SECOND);
                sink.local_get(FIRST).local_get(SECOND).i32_lt_u().select()
            }
            // Dividing by zero would trap.
            UnsignedOp::Divide => {
                sink.local_tee(SECOND).local_get(SECOND).i32_eqz().i32_or().i32_div_u();
                sink.i32_const(0).local_get(SECOND).select()
            }
        };
    }
}
