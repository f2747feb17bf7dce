//! The IR as text.
//!
//! ```text
//! [1], [0] = [1] + 2 * [0], 0     cells by their offset; the values are all read first
//! while [0] { ... }               `do ... while` if it is known to be entered, `if` if it runs once
//! move -2                         the base pointer
//! scan 3 until [0] == 0
//! ```

use super::{BitOp, Bracket, Expr, Exprs, Node, Op, Place, Scan, Stmt, UnsignedOp};

/// Deeper loops would make the text grow with the square of the program.
const DEEPEST_INDENTED: usize = 40;

fn place(place: Place) -> String {
    match place {
        Place::Cell(offset) => format!("[{offset}]"),
        Place::Register => "register".to_owned(),
        Place::IsFull => "is_full".to_owned(),
        Place::Temp(number) => format!("t{number}"),
    }
}

fn operand(expr: Expr, exprs: &Exprs) -> String {
    match exprs.node(expr) {
        Node::Sum(_)
        | Node::Product(..)
        | Node::Bits(..)
        | Node::ShiftRight(..)
        | Node::Select { .. } => {
            format!("({})", value(expr, exprs))
        }
        _ => value(expr, exprs),
    }
}

fn value(expr: Expr, exprs: &Exprs) -> String {
    let of = |expr: Expr| operand(expr, exprs);
    match *exprs.node(expr) {
        Node::Const(constant) => constant.to_string(),
        Node::Load(from) => place(from),
        Node::Sum(ref sum) => {
            let max = exprs.width.max();
            let signed = |n: u32| if n > max / 2 + 1 { ('-', max - n + 1) } else { ('+', n) };
            let terms = sum.terms.iter().map(|&(term, factor)| match signed(factor) {
                (sign, 1) => format!(" {sign} {}", of(term)),
                (sign, factor) => format!(" {sign} {factor} * {}", of(term)),
            });
            let (sign, constant) = signed(sum.constant);
            let text: String =
                terms.chain((constant != 0).then(|| format!(" {sign} {constant}"))).collect();
            text.trim_start_matches([' ', '+']).to_owned()
        }
        Node::Product(left, right) => format!("{} * {}", of(left), of(right)),
        Node::Not(operand) => format!("~{}", of(operand)),
        Node::Bits(BitOp::And, left, right) => format!("{} & {}", of(left), of(right)),
        Node::Bits(BitOp::Or, left, right) => format!("{} | {}", of(left), of(right)),
        Node::Bits(BitOp::Xor, left, right) => format!("{} ^ {}", of(left), of(right)),
        Node::ShiftRight(operand, bits) => format!("{} >> {bits}", of(operand)),
        Node::Unsigned(op, left, right) => {
            let name = match op {
                UnsignedOp::Min => "min",
                UnsignedOp::Below => "below",
                UnsignedOp::Divide => "quotient",
            };
            format!("{name}({}, {})", value(left, exprs), value(right, exprs))
        }
        Node::Select { test, nonzero, zero } => {
            format!("{} ? {} : {}", of(test), of(nonzero), of(zero))
        }
        Node::Lookup(table, index) => format!("table{table}({})", value(index, exprs)),
    }
}

fn scan(Scan { cell, stride, until }: Scan) -> String {
    format!("scan {stride} until [{cell}] == {until}")
}

fn opening(test: i32, entered: bool) -> String {
    format!("{}while [{test}] {{", if entered { "do " } else { "" })
}

pub(crate) fn indented(lines: impl IntoIterator<Item = String>) -> String {
    let mut depth = 0;
    let indent = |line: String| {
        depth -= usize::from(line == "}");
        let text = format!("{}{line}\n", "  ".repeat(depth.min(DEEPEST_INDENTED)));
        depth += usize::from(line.split("  # ").next().is_some_and(|code| code.ends_with('{')));
        text
    };
    lines.into_iter().map(indent).collect()
}

pub(crate) fn tree(body: &[Stmt], exprs: &Exprs) -> String {
    indented(lines(body, exprs))
}

fn lines(body: &[Stmt], exprs: &Exprs) -> Vec<String> {
    let of_statement = |stmt: &Stmt| {
        vec![match *stmt {
            Stmt::Assign(ref stores) => {
                let (places, values): (Vec<_>, Vec<_>) =
                    stores.iter().map(|&(to, expr)| (place(to), value(expr, exprs))).unzip();
                format!("{} = {}", places.join(", "), values.join(", "))
            }
            Stmt::Write(expr) => line(&Op::Write(expr), exprs),
            Stmt::Print(ref bytes) => line(&Op::Print(bytes.clone()), exprs),
            Stmt::Read { cell, .. } => line(&Op::Read(cell), exprs),
            Stmt::Move(cells) => line(&Op::Move(cells), exprs),
            Stmt::Scan(found) => scan(found),
            Stmt::Check(side) => line(&Op::Check(side), exprs),
            Stmt::Stop(number, cell) => line(&Op::Stop(number, cell), exprs),
            Stmt::Bracket(Bracket::Open, test) => opening(test, false),
            Stmt::Bracket(Bracket::Close, _) => "}".to_owned(),
            Stmt::Block(ref block) => {
                let head = block.head;
                let first = if head.repeats {
                    opening(head.test, head.entered)
                } else {
                    format!("if [{}] {{", head.test)
                };
                return [vec![first], lines(block.body(), exprs), vec!["}".to_owned()]].concat();
            }
        }]
    };
    body.iter().flat_map(of_statement).collect()
}

#[cfg(test)]
pub(crate) fn flat(ops: &[Op], exprs: &Exprs) -> String {
    indented(ops.iter().map(|op| line(op, exprs)))
}

pub(crate) fn line(op: &Op, exprs: &Exprs) -> String {
    match *op {
        Op::Set(to, expr) => format!("{} = {}", place(to), value(expr, exprs)),
        Op::Write(expr) => format!("write {}", value(expr, exprs)),
        Op::Print(ref bytes) => format!("print \"{}\"", bytes.escape_ascii()),
        Op::Read(cell) => format!("read [{cell}]"),
        Op::Move(cells) => format!("move {cells}"),
        Op::Scan(found) => scan(found),
        Op::Check(side) => format!("check {side:?}").to_lowercase(),
        Op::Stop(number, cell) => format!("stop {number} on [{cell}]"),
        Op::If(test) => format!("if {} {{", value(test, exprs)),
        Op::Loop { test, entered } => opening(test, entered),
        Op::End => "}".to_owned(),
    }
}
