//! The operators that only complex numbers have, or that they have in a way of their own.

use super::folding::{binary, cast, offset, pair, parts};
use super::parser::{Parser, Typed};
use crate::compile::c::files::{Checked, Span, fail};
use crate::compile::c::floats;
use crate::compile::c::tree::{Kind, Operator, Stmt};
use crate::compile::c::types::{Form, Type};

impl Parser<'_> {
    /// A real operand stays real, so that `x * z` does not multiply a zero by an infinity.
    pub(super) fn complex_operation(
        &self,
        operator: Operator,
        operands: [Typed; 2],
        common: Type,
        at: Span,
    ) -> Checked<Typed> {
        if operator.compares() && !matches!(operator, Operator::Equal | Operator::NotEqual) {
            return fail(at, "complex numbers have no order");
        }
        let whole = self.shape(&common);
        let [left, right] = operands.map(|operand| {
            let stays_real = !operand.ty.is_complex() && !operator.compares();
            cast(operand.expr, whole.part().filter(|_| stays_real).unwrap_or(whole))
        });
        let ty = if operator.compares() { Type::INT } else { common };
        Ok(Typed { expr: binary(operator, left, right, at), ty })
    }

    /// Flips the sign of the imaginary part, and perhaps of the real one.
    pub(super) fn mirrored(&self, value: Typed, flips_real: bool, at: Span) -> Typed {
        let Typed { expr, ty } = self.promoted(value);
        let sign = expr.shape.part().map_or(0, floats::sign_bit);
        let signs = pair([if flips_real { sign } else { 0 }, sign], expr.shape, at);
        Typed { expr: binary(Operator::Xor, expr, signs, at), ty }
    }

    /// gcc's `__real__` and `__imag__`, which can be assigned to.
    pub(super) fn part(&self, value: Typed, is_imaginary: bool, at: Span) -> Checked<Typed> {
        let Form::Complex(precision) = value.ty.form else {
            if !is_imaginary {
                return Ok(value);
            }
            let zero = self.converted(self.integer(0, Type::INT, at), &value.ty)?;
            return Ok(self.sequence(vec![Stmt::Evaluate(value.expr)], zero));
        };
        let ty = Type::from(Form::Float(precision)).qualified(value.ty.qualifiers);
        let known = self.constant_value(&value.expr);
        if let Some((real, Some(imaginary))) = parts(known.as_ref().unwrap_or(&value.expr)) {
            return Ok(self.typed(
                Kind::Const(if is_imaginary { imaginary } else { real }),
                ty,
                at,
            ));
        }
        let distance = if is_imaginary { precision.bytes() } else { 0 };
        Ok(self.typed(Kind::Load(offset(self.place(value).0, distance.into()), None), ty, at))
    }

    /// From two reals of one type.
    pub(super) fn complex_of(&self, real: Typed, imaginary: Typed, at: Span) -> Checked<Typed> {
        let Form::Float(precision) = real.ty.form else { return Err(self.unfit(&real, "a float")) };
        let imaginary = self.converted(imaginary, &real.ty)?;
        let kind = Kind::Pair(self.decayed(real).expr, imaginary.expr);
        Ok(self.typed(kind, Form::Complex(precision).into(), at))
    }
}
