//! Expressions as C.
//!
//! Arithmetic is unsigned and at least 32 bits wide, so it cannot overflow, and its low bits are
//! right. A value is cut to the cell's width only where the high bits would matter.

use std::collections::BTreeSet;
use std::io::{self, Write};

use crate::base::order::OrderBy;
use crate::ir::{BitOp, Expr, Exprs, Node, Place, Sum, UnsignedOp};

pub(super) struct Expressions<'a> {
    exprs: &'a Exprs,
    tables: BTreeSet<usize>,
    definitions: BTreeSet<&'static str>,
}

impl<'a> Expressions<'a> {
    pub(super) fn new(exprs: &'a Exprs) -> Self {
        Self { exprs, tables: BTreeSet::new(), definitions: BTreeSet::new() }
    }

    /// Defines the variables, functions and tables that the expressions so far have used.
    pub(super) fn write_definitions(&self, output: &mut impl Write) -> io::Result<()> {
        self.definitions.iter().try_for_each(|definition| write!(output, "\n{definition}\n"))?;
        for &table in &self.tables {
            writeln!(output, "\nstatic const cell table{table}[256] = {{")?;
            for row in self.exprs.tables[table].chunks(32) {
                writeln!(
                    output,
                    "    {},",
                    row.iter().map(u8::to_string).collect::<Vec<_>>().join(",")
                )?;
            }
            writeln!(output, "}};")?;
        }
        Ok(())
    }

    pub(super) fn assignment(&mut self, place: Place, value: Expr) -> String {
        let name = self.place(place);
        if let Place::Temp(_) = place {
            return format!("const cell {name} = {};", self.bare(value));
        }
        // Where the test fails, this spares a load and a store.
        if let Node::Select { test, nonzero, zero } = *self.exprs.node(value)
            && *self.exprs.node(zero) == Node::Load(place)
        {
            return format!("if ({} != 0) {name} = {};", self.wrapped(test), self.bare(nonzero));
        }
        if let Node::Sum(sum) = self.exprs.node(value)
            && let Some(own) = sum.terms.iter().position(|&(term, factor)| {
                factor == 1 && *self.exprs.node(term) == Node::Load(place)
            })
        {
            let mut gain = sum.clone();
            gain.terms.remove(own);
            let parts = self.signed_parts(&gain);
            return match &parts[..] {
                [(true, loss)] => format!("{name} -= {loss};"),
                _ => format!("{name} += {};", join(parts)),
            };
        }
        format!("{name} = {};", self.bare(value))
    }

    fn place(&mut self, place: Place) -> String {
        let (name, definition) = match place {
            Place::Cell(offset) => return format!("p[{offset}]"),
            Place::Temp(number) => return format!("t{number}"),
            Place::Register => ("held", "static cell held; /* KaoLang's register */"),
            Place::IsFull => {
                ("is_full", "static cell is_full; /* all ones while the register is full */")
            }
        };
        self.definitions.insert(definition);
        name.to_owned()
    }

    /// An operand with no bits beyond the cell's.
    pub(super) fn wrapped(&mut self, expr: Expr) -> String {
        match self.exprs.node(expr) {
            Node::Const(_) | Node::Load(_) | Node::Lookup(..) => self.bare(expr),
            _ => format!("(cell)({})", self.bare(expr)),
        }
    }

    fn operand(&mut self, expr: Expr) -> String {
        match self.exprs.node(expr) {
            Node::Const(_) | Node::Load(_) | Node::Lookup(..) => self.bare(expr),
            _ => format!("({})", self.bare(expr)),
        }
    }

    fn bare(&mut self, expr: Expr) -> String {
        match *self.exprs.node(expr) {
            Node::Const(value) if value <= i32::MAX.cast_unsigned() => value.to_string(),
            Node::Const(value) => format!("{value}u"),
            Node::Load(place) => self.place(place),
            Node::Sum(ref sum) => join(self.signed_parts(sum)),
            Node::Product(left, right) => {
                format!("(uint32_t){} * {}", self.operand(left), self.operand(right))
            }
            Node::Not(operand) => format!("~(uint32_t){}", self.operand(operand)),
            Node::Bits(op, left, right) => {
                let symbol = match op {
                    BitOp::And => '&',
                    BitOp::Or => '|',
                    BitOp::Xor => '^',
                };
                format!("{} {symbol} {}", self.operand(left), self.operand(right))
            }
            Node::ShiftRight(operand, bits) => format!("{} >> {bits}", self.wrapped(operand)),
            Node::Unsigned(op, left, right) => {
                let (left, right) = (self.wrapped(left), self.wrapped(right));
                let (name, definition) = match op {
                    UnsignedOp::Min => {
                        ("least", "static cell least(cell a, cell b) { return a < b ? a : b; }")
                    }
                    UnsignedOp::Below => {
                        ("below", "static cell below(cell a, cell b) { return a < b; }")
                    }
                    UnsignedOp::Divide => (
                        "quotient",
                        "static cell quotient(cell a, cell b) { return b ? a / b : 0; }",
                    ),
                };
                self.definitions.insert(definition);
                format!("{name}({left}, {right})")
            }
            Node::Select { test, nonzero, zero } => format!(
                "{} != 0 ? {} : {}",
                self.wrapped(test),
                self.wrapped(nonzero),
                self.wrapped(zero)
            ),
            Node::Lookup(table, index) => {
                self.tables.insert(table);
                format!("table{table}[{}]", self.wrapped(index))
            }
        }
    }

    /// The parts of a sum, each with whether it is subtracted.
    fn signed_parts(&mut self, sum: &Sum) -> Vec<(bool, String)> {
        let max = self.exprs.width.max();
        let signed =
            |value: u32| if value > max / 2 + 1 { (true, max - value + 1) } else { (false, value) };
        let mut parts = Vec::new();
        for &(term, factor) in &sum.terms {
            let ((is_negative, factor), term) = (signed(factor), self.operand(term));
            parts.push((
                is_negative,
                if factor == 1 { term } else { format!("{factor}u * {term}") },
            ));
        }
        if sum.constant != 0 {
            let (is_negative, constant) = signed(sum.constant);
            parts.push((is_negative, constant.to_string()));
        }
        parts.order_by(|&(is_negative, _)| is_negative);
        parts
    }
}

fn join(parts: Vec<(bool, String)>) -> String {
    let mut text = String::new();
    for (is_negative, part) in parts {
        text.push_str(match (text.is_empty(), is_negative) {
            (true, false) => "",
            (true, true) => "0 - ",
            (false, false) => " + ",
            (false, true) => " - ",
        });
        text.push_str(&part);
    }
    text
}
