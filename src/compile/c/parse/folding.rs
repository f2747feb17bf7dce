//! Makes operations and conversions, or their values where the operands are constants.

use crate::compile::c::files::Span;
use crate::compile::c::floats;
use crate::compile::c::tree::{Expr, Kind, Operator, Shape};
use crate::compile::c::types::{Form, Rank, Type};

/// A complex constant, from the bits of its parts.
pub(super) fn pair(bits: [u64; 2], shape: Shape, at: Span) -> Expr {
    let part = shape.part().unwrap_or(shape);
    let [real, imaginary] = bits.map(|bits| Expr::new(Kind::Const(bits), part, at));
    Expr::new(Kind::Pair(real, imaginary), shape, at)
}

/// The bits of a constant's real part, and of its imaginary one if it has that.
pub(super) fn parts(expr: &Expr) -> Option<(u64, Option<u64>)> {
    match &*expr.kind {
        Kind::Const(bits) => Some((*bits, expr.shape.part().map(|_| 0))),
        Kind::Pair(real, imaginary) => Some((parts(real)?.0, Some(parts(imaginary)?.0))),
        _ => None,
    }
}

/// Either shape is complex.
fn complex_cast(expr: Expr, shape: Shape) -> Expr {
    let at = expr.at;
    let from = expr.shape.part().unwrap_or(expr.shape);
    let converted = |bits: u64| floats::convert(bits, from, shape.part().unwrap_or(shape));
    let folded = parts(&expr).and_then(|(real, imaginary)| match shape.part() {
        Some(_) => Some(pair([converted(real)?, converted(imaginary.unwrap_or(0))?], shape, at)),
        None => Some(Expr::new(Kind::Const(converted(real)?), shape, at)),
    });
    folded.unwrap_or_else(|| Expr::new(Kind::Cast(expr), shape, at))
}

/// Either operand is complex.
fn complex_binary(operator: Operator, left: Expr, right: Expr, at: Span) -> Expr {
    let complex = if left.shape.part().is_some() { left.shape } else { right.shape };
    let part = complex.part().unwrap_or(complex);
    let known = parts(&left).zip(parts(&right));
    let folded = known.and_then(|(a, b)| floats::apply_complex(operator, a, b, part));
    let shape = if operator.compares() { Shape::INT } else { complex };
    match folded {
        Some([truth, _]) if operator.compares() => Expr::new(Kind::Const(truth), shape, at),
        Some(bits) => pair(bits, shape, at),
        None => Expr::new(Kind::Binary(operator, left, right), shape, at),
    }
}

pub(super) fn cast(expr: Expr, shape: Shape) -> Expr {
    if expr.shape.part().or(shape.part()).is_some() {
        return complex_cast(expr, shape);
    }
    let at = expr.at;
    let constant = if let Kind::Const(value) = *expr.kind {
        floats::convert(value, expr.shape, shape)
    } else {
        None
    };
    match (constant, shape) {
        _ if expr.shape == shape && !matches!(*expr.kind, Kind::Load(..)) => expr,
        (Some(value), _) => Expr::new(Kind::Const(value), shape, at),
        (_, Shape::Int { bytes: 4, .. }) if matches!(*expr.kind, Kind::Address(..)) => {
            Expr { shape, ..expr }
        }
        _ => Expr::new(Kind::Cast(expr), shape, at),
    }
}

pub(super) fn binary(operator: Operator, left: Expr, right: Expr, at: Span) -> Expr {
    if left.shape.part().or(right.shape.part()).is_some() {
        return complex_binary(operator, left, right, at);
    }
    let shape = if operator.compares() { Shape::INT } else { left.shape };
    let folded = match (&*left.kind, operator, &*right.kind) {
        (&Kind::Const(a), _, &Kind::Const(b)) if matches!(left.shape, Shape::Float { .. }) => {
            floats::apply(operator, a, b, left.shape).map(Kind::Const)
        }
        (&Kind::Const(a), _, &Kind::Const(b)) => {
            operator.apply(a, b, left.shape).map(|value| Kind::Const(shape.wrap(value)))
        }
        (
            &Kind::Address(symbol, offset),
            Operator::Add | Operator::Subtract,
            &Kind::Const(amount),
        )
        | (&Kind::Const(amount), Operator::Add, &Kind::Address(symbol, offset)) => {
            let sum = operator.apply(offset as u64, amount, Shape::INT);
            sum.map(|sum| Kind::Address(symbol, Shape::INT.wrap(sum) as i64))
        }
        (
            &Kind::Address(one, a),
            Operator::Subtract | Operator::Equal | Operator::NotEqual,
            &Kind::Address(other, b),
        ) if one == other => operator
            .apply(a as u64, b as u64, Shape::INT)
            .map(|value| Kind::Const(shape.wrap(value))),
        _ => None,
    };
    Expr::new(folded.unwrap_or(Kind::Binary(operator, left, right)), shape, at)
}

/// Cuts a value to its type's width, where that is less than its shape's.
pub(super) fn wrapped(expr: Expr, ty: &Type) -> Expr {
    let (Form::Int(Rank::Field(width), _), at) = (&ty.form, expr.at) else { return expr };
    let unused = || Expr::new(Kind::Const((64 - width).into()), Shape::INT, at);
    binary(Operator::ShiftRight, binary(Operator::ShiftLeft, expr, unused(), at), unused(), at)
}

pub(super) fn offset(address: Expr, bytes: u32) -> Expr {
    let at = address.at;
    let amount = Expr::new(Kind::Const(bytes.into()), Shape::ADDRESS, at);
    if bytes == 0 { address } else { binary(Operator::Add, address, amount, at) }
}
