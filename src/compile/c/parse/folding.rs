//! Makes operations and conversions, or their values where the operands are constants.

use crate::compile::c::files::Span;
use crate::compile::c::floats;
use crate::compile::c::tree::{Expr, Kind, Operator, Shape};
use crate::compile::c::types::{Form, Rank, Type};

pub(super) fn cast(expr: Expr, shape: Shape) -> Expr {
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
