//! What the operators mean: their operands' conversions, and their types.

use super::folding::{binary, cast, wrapped};
use super::parser::{Parser, Typed};
use crate::compile::c::files::{Checked, Problem, Span, fail};
use crate::compile::c::floats;
use crate::compile::c::tree::{BitField, Expr, Kind, Operator, Shape, Symbol};
use crate::compile::c::types::{Form, Precision, Qualifiers, Rank, Type};

impl Parser<'_> {
    pub(super) fn typed(&self, kind: Kind, ty: Type, at: Span) -> Typed {
        let is_array = matches!(ty.form, Form::Array(..) | Form::Variable(..));
        let is_volatile =
            matches!(kind, Kind::Load(..)) && ty.qualifiers.has_volatile() && !is_array;
        Typed { expr: Expr { is_volatile, ..Expr::new(kind, self.shape(&ty), at) }, ty }
    }

    /// Whether a scalar is other than zero, if that is known.
    pub(super) fn truth(&self, expr: &Expr) -> Option<bool> {
        match (&*expr.kind, expr.shape) {
            (Kind::Const(bits), Shape::Float { .. }) => {
                Some(bits & !floats::sign_bit(expr.shape) != 0)
            }
            (Kind::Const(value), _) => Some(*value != 0),
            (Kind::Pair(real, imaginary), _) => Some(self.truth(real)? | self.truth(imaginary)?),
            (Kind::Address(Symbol::Local(_), 0), _) => Some(true),
            (Kind::Address(symbol, 0), _) if !self.unit.name(*symbol).may_be_missing => Some(true),
            _ => None,
        }
    }

    pub(super) fn object(&self, symbol: Symbol, ty: Type, at: Span) -> Typed {
        self.typed(
            Kind::Load(Expr::new(Kind::Address(symbol, 0), Shape::ADDRESS, at), None),
            ty,
            at,
        )
    }

    /// Where a value is. One that is no lvalue gets a temporary place.
    pub(super) fn place(&self, value: Typed) -> (Expr, Option<BitField>) {
        let at = value.expr.at;
        match *value.expr.kind {
            Kind::Load(address, field) => (address, field),
            _ => (Expr::new(Kind::Materialize(value.expr), Shape::ADDRESS, at), None),
        }
    }

    pub(super) fn decayed(&self, value: Typed) -> Typed {
        match value.ty.form {
            Form::Array(..) | Form::Variable(..) | Form::Function(_) => {
                Typed { ty: value.ty.decayed(), expr: self.place(value).0 }
            }
            _ => {
                Typed { expr: self.constant_value(&value.expr).unwrap_or(value.expr), ty: value.ty }
            }
        }
    }

    pub(super) fn promoted(&self, value: Typed) -> Typed {
        let field = match &*value.expr.kind {
            Kind::Load(_, field) | Kind::Assign { field, .. } => *field,
            Kind::Sequence(_, last) => {
                if let Kind::Load(_, field) | Kind::Assign { field, .. } = *last.kind {
                    field
                } else {
                    None
                }
            }
            _ => None,
        };
        let value = self.decayed(value);
        let ty = self.promoted_type(&value.ty, field);
        Typed { expr: cast(value.expr, self.shape(&ty)), ty }
    }

    /// An argument that no parameter's type converts.
    pub(super) fn promoted_argument(&self, value: Typed) -> Checked<Typed> {
        match value.ty.form {
            Form::Void => Err(self.unfit(&value, "a value")),
            Form::Float(_) => {
                let ty = self.argument_type(&value.ty);
                self.converted(value, &ty)
            }
            _ => Ok(self.promoted(value)),
        }
    }

    pub(super) fn argument_type(&self, ty: &Type) -> Type {
        match ty.form {
            Form::Float(Precision::Single) => Form::Float(Precision::Double).into(),
            _ => self.promoted_type(ty, None),
        }
    }

    pub(super) fn negated(&self, value: Typed, at: Span) -> Checked<Typed> {
        if !value.ty.is_floating() {
            return self.binary(Operator::Subtract, self.integer(0, Type::INT, at), value, at);
        }
        let value = self.decayed(value);
        if value.ty.is_complex() {
            return Ok(self.mirrored(value, true, at));
        }
        let sign = Expr::new(Kind::Const(floats::sign_bit(value.expr.shape)), value.expr.shape, at);
        Ok(Typed { expr: binary(Operator::Xor, value.expr, sign, at), ty: value.ty.unqualified() })
    }

    pub(super) fn promoted_type(&self, ty: &Type, field: Option<BitField>) -> Type {
        match (&ty.form, field.map(|field| field.width)) {
            (Form::Int(_, is_signed), Some(32)) => Type::int(Rank::Int, *is_signed),
            (Form::Int(..), Some(..32)) => Type::INT,
            (Form::Int(_, is_signed), Some(width @ ..64)) => {
                Type::int(Rank::Field(width), *is_signed)
            }
            (Form::Int(rank, _), _) if *rank < Rank::Int => Type::INT,
            _ => ty.unqualified(),
        }
    }

    /// A value to be tested against zero.
    pub(super) fn scalar(&self, value: Typed) -> Checked<Expr> {
        let value = self.decayed(value);
        if value.ty.is_scalar() {
            Ok(value.expr)
        } else {
            Err(self.unfit(&value, "a number or a pointer"))
        }
    }

    pub(super) fn unfit(&self, value: &Typed, wanted: &str) -> Box<Problem> {
        Problem::new(
            value.expr.at,
            format!("expected {wanted}, but this is `{}`", self.describe(&value.ty)),
        )
    }

    /// The conversion of a cast or an assignment.
    pub(super) fn converted(&self, value: Typed, to: &Type) -> Checked<Typed> {
        let (mut value, shape) = (self.decayed(value), self.shape(to));
        let is_possible = match (&to.form, &value.ty.form) {
            (Form::Record(a), Form::Record(b)) => a == b,
            (Form::Void, _) => true,
            (Form::Float(_) | Form::Complex(_), Form::Pointer(_))
            | (Form::Pointer(_), Form::Float(_) | Form::Complex(_)) => false,
            _ => to.is_scalar() && value.ty.is_scalar(),
        };
        if !is_possible {
            return Err(self.unfit(&value, &format!("`{}`", self.describe(to))));
        }
        if matches!(to.form, Form::Int(Rank::Bool, _))
            && !matches!(value.ty.form, Form::Int(Rank::Bool, _))
        {
            value = self.is_zero(value, false)?;
        }
        Ok(Typed { expr: wrapped(cast(value.expr, shape), to), ty: to.unqualified() })
    }

    pub(super) fn is_zero(&self, value: Typed, wanted: bool) -> Checked<Typed> {
        let value = self.scalar(value)?;
        let (at, zero) = (value.at, Expr::new(Kind::Const(0), value.shape, value.at));
        Ok(match self.truth(&value) {
            Some(is_true) => self.integer((is_true != wanted).into(), Type::INT, at),
            None => Typed {
                expr: binary(
                    if wanted { Operator::Equal } else { Operator::NotEqual },
                    value,
                    zero,
                    at,
                ),
                ty: Type::INT,
            },
        })
    }

    /// The usual arithmetic conversions, of promoted types.
    fn common_type(&self, left: &Type, right: &Type) -> Type {
        match (&left.form, &right.form) {
            (&Form::Int(a, a_is_signed), &Form::Int(b, b_is_signed)) => {
                let rank = a.max(b);
                let keeps_sign =
                    |other: Rank, is_signed: bool| is_signed || other.bits() < rank.bits();
                Type::int(rank, keeps_sign(a, a_is_signed) && keeps_sign(b, b_is_signed))
            }
            _ => {
                let precision =
                    left.precision().max(right.precision()).unwrap_or(Precision::Double);
                let is_complex = left.is_complex() || right.is_complex();
                if is_complex { Form::Complex(precision) } else { Form::Float(precision) }.into()
            }
        }
    }

    pub(super) fn binary(
        &self,
        operator: Operator,
        left: Typed,
        right: Typed,
        at: Span,
    ) -> Checked<Typed> {
        use Operator::{Add, Divide, Multiply, ShiftLeft, ShiftRight, Subtract};
        let (left, right) = (self.promoted(left), self.promoted(right));
        let pointers = (left.ty.target().cloned(), right.ty.target().is_some());
        let step = |target: &Type| self.size_of(target, at).map(|size| cast(size.expr, Shape::INT));
        let is_whole = |value: &Typed| value.ty.is_integer() || value.ty.target().is_some();
        let common = match (operator, pointers) {
            (Add, (None, true)) => return self.binary(Add, right, left, at),
            (Add | Subtract, (Some(target), false)) if right.ty.is_integer() => {
                let bytes = binary(Multiply, cast(right.expr, Shape::INT), step(&target)?, at);
                return Ok(Typed {
                    expr: binary(operator, left.expr, cast(bytes, Shape::ADDRESS), at),
                    ty: left.ty,
                });
            }
            (Subtract, (Some(target), true)) => {
                let (bytes, step) =
                    (cast(binary(Subtract, left.expr, right.expr, at), Shape::INT), step(&target)?);
                // The division is exact, so a shift serves whatever the sign.
                let expr = match step.as_constant().filter(|size| size.is_power_of_two()) {
                    Some(size) => binary(
                        ShiftRight,
                        bytes,
                        Expr::new(Kind::Const(size.ilog2().into()), Shape::INT, at),
                        at,
                    ),
                    None => binary(Divide, bytes, step, at),
                };
                return Ok(Typed { expr, ty: Type::INT });
            }
            (_, (Some(_), _) | (_, true))
                if operator.compares() && is_whole(&left) && is_whole(&right) =>
            {
                let (number, pointer) =
                    if left.ty.is_integer() { (&left, &right) } else { (&right, &left) };
                if number.expr.as_constant() != Some(0) {
                    self.check_mixing(pointer, &number.ty, "is compared with");
                }
                Type::SIZE
            }
            _ => {
                let takes_floats =
                    operator.compares() || matches!(operator, Add | Subtract | Multiply | Divide);
                let is_fit = |value: &&Typed| {
                    if takes_floats { value.ty.is_arithmetic() } else { value.ty.is_integer() }
                };
                if let Some(odd) = [&left, &right].into_iter().find(|value| !is_fit(value)) {
                    return Err(
                        self.unfit(odd, if takes_floats { "a number" } else { "an integer" })
                    );
                }
                if matches!(operator, ShiftLeft | ShiftRight) {
                    return Ok(Typed {
                        expr: wrapped(binary(operator, left.expr, right.expr, at), &left.ty),
                        ty: left.ty,
                    });
                }
                let common = self.common_type(&left.ty, &right.ty);
                if common.is_complex() {
                    return self.complex_operation(operator, [left, right], common, at);
                }
                common
            }
        };
        let operand = |value: Typed| wrapped(cast(value.expr, self.shape(&common)), &common);
        let expr = binary(operator, operand(left), operand(right), at);
        let ty = if operator.compares() { Type::INT } else { common };
        Ok(Typed { expr: wrapped(expr, &ty), ty })
    }

    pub(super) fn logical(
        &self,
        is_and: bool,
        left: Typed,
        right: Typed,
        at: Span,
    ) -> Checked<Typed> {
        let left = self.scalar(left)?;
        match self.truth(&left) {
            Some(is_true) if is_true == is_and => self.is_zero(right, false),
            // The other side may hold a label that a jump leads to, but only from within itself.
            Some(is_true) => Ok(self.integer(is_true.into(), Type::INT, at)),
            None => Ok(self.typed(Kind::Logical(is_and, left, self.scalar(right)?), Type::INT, at)),
        }
    }

    pub(super) fn conditional(
        &self,
        test: Expr,
        first: Typed,
        second: Typed,
        at: Span,
    ) -> Checked<Typed> {
        let (first, second) = (self.promoted(first), self.promoted(second));
        let is_null = |value: &Typed| {
            value.ty.is_nullptr
                || value.expr.as_constant() == Some(0)
                    && value.ty.target().is_none_or(|target| {
                        matches!(target.form, Form::Void) && target.qualifiers == Qualifiers::NONE
                    })
        };
        let ty = match (&first.ty.form, &second.ty.form) {
            (Form::Void, _) | (_, Form::Void) => Type::VOID,
            _ if first.ty.is_arithmetic() && second.ty.is_arithmetic() => {
                self.common_type(&first.ty, &second.ty)
            }
            (Form::Pointer(_), Form::Pointer(_)) if is_null(&first) && !second.ty.is_nullptr => {
                second.ty.clone()
            }
            (Form::Pointer(one), Form::Pointer(other)) if !is_null(&second) => {
                let says_less =
                    matches!(one.form, Form::Array(_, None)) && other.element().is_some();
                let target =
                    if matches!(other.form, Form::Void) || says_less { other } else { one };
                target
                    .unqualified()
                    .qualified(one.all_qualifiers().and(other.all_qualifiers()))
                    .pointer()
            }
            (Form::Int(..), Form::Pointer(_)) => second.ty.clone(),
            _ => first.ty.clone(),
        };
        let (first, second) = (self.converted(first, &ty)?, self.converted(second, &ty)?);
        Ok(match self.truth(&test) {
            Some(is_true) => {
                if is_true {
                    first
                } else {
                    second
                }
            }
            None => self.typed(Kind::Conditional(test, first.expr, second.expr), ty, at),
        })
    }

    pub(super) fn assignment(
        &self,
        target: Typed,
        operator: Option<Operator>,
        operand: Typed,
        yields_old: bool,
    ) -> Checked<Typed> {
        let (ty, at) = (target.ty.clone(), target.expr.at);
        if !matches!(*target.expr.kind, Kind::Load(..))
            || matches!(
                ty.form,
                Form::Array(..) | Form::Variable(..) | Form::Function(_) | Form::Void
            )
        {
            return fail(at, "this cannot be assigned to");
        } else if ty.is_constant() {
            return fail(at, "this is `const`, and cannot be assigned to");
        }
        let (address, field) = self.place(target);
        let Some(operator) = operator else {
            let operand = self.assigned(operand, &ty)?.expr;
            return Ok(self.typed(
                Kind::Assign { address, field, operand, update: None, yields_old },
                ty.unqualified(),
                at,
            ));
        };
        let operand = self.promoted(operand);
        let held = operand.expr.as_constant().map_or(Kind::Operand, Kind::Const);
        let old =
            self.converted(self.typed(Kind::Old, ty.clone(), at), &self.promoted_type(&ty, field))?;
        let update =
            self.binary(operator, old, self.typed(held, operand.ty, operand.expr.at), at)?;
        let update = Some(self.converted(update, &ty)?.expr);
        Ok(self.typed(
            Kind::Assign { address, field, operand: operand.expr, update, yields_old },
            ty.unqualified(),
            at,
        ))
    }
}
