//! Expressions: for their value, their place, or a branch on them.

use super::builder::{Builder, Place, ZERO, is_by_address, width};
use super::symbols::floating;
use crate::compile::c::files::Checked;
use crate::compile::c::ir::{Byte, End, Number, Object, Op, constant};
use crate::compile::c::tree::{BitField, Expr, Kind, Label, Operator, Shape, Symbol};

/// How many of a value's low bytes the rest only repeat the sign of.
fn signed_bytes(expr: &Expr) -> usize {
    let whole = width(expr.shape);
    match &*expr.kind {
        Kind::Cast(inner) if inner.shape.is_signed() => signed_bytes(inner).min(whole),
        Kind::Const(value) => {
            let is_enough = |&bytes: &u8| {
                expr.shape.wrap(Shape::Int { bytes, is_signed: true }.wrap(*value)) == *value
            };
            (1..8).find(is_enough).map_or(whole, usize::from)
        }
        _ => whole,
    }
}

impl Builder<'_, '_> {
    pub(super) fn value(&mut self, expr: &Expr) -> Checked<Number> {
        let shape = expr.shape;
        match &*expr.kind {
            _ if shape == Shape::Float => Err(floating(expr.at)),
            Kind::Const(value) => Ok(constant(*value, width(shape))),
            Kind::Address(Symbol::Function(id), _) => {
                Ok(constant(self.symbols.pointer_to(*id, expr.at)?, 4))
            }
            Kind::Address(..) | Kind::Materialize(_) => {
                self.place(expr).map(|place| self.address(&place))
            }
            Kind::Load(address, field) => {
                self.place(address).map(|place| self.load_part(&place, *field, shape))
            }
            Kind::Assign { .. } => self.assignment(expr),
            Kind::Old => Ok(self.update.0.clone()),
            Kind::Operand => Ok(self.update.1.clone()),
            Kind::Unnamed => Ok(self.unnamed.clone()),
            Kind::Cast(inner) if shape == Shape::Void => {
                self.effects(inner).map(|()| Number::new())
            }
            Kind::Cast(inner) => self
                .value(inner)
                .map(|value| self.resized(value, inner.shape.is_signed(), width(shape))),
            Kind::Binary(operator, left, right) if !operator.compares() => {
                self.binary(*operator, left, right)
            }
            Kind::Binary(..) => self.truth_value(expr),
            Kind::Logical(..) => {
                self.choice(expr, shape, |_, is_true| Ok(constant(is_true.into(), 4)))
            }
            Kind::Conditional(test, first, second) => self.choice(test, shape, |this, is_true| {
                this.value(if is_true { first } else { second })
            }),
            Kind::Call { .. } => self.call(expr),
            Kind::Sequence(statements, last) => {
                self.statements(statements).and_then(|()| self.value(last))
            }
        }
    }

    fn binary(&mut self, operator: Operator, left: &Expr, right: &Expr) -> Checked<Number> {
        let (first, second) = (self.value(left)?, self.value(right)?);
        Ok(self.arithmetic(operator, &first, &second, left.shape.is_signed()))
    }

    /// For an expression whose value is not used.
    pub(super) fn effects(&mut self, expr: &Expr) -> Checked<()> {
        match &*expr.kind {
            Kind::Const(_) | Kind::Address(..) => Ok(()),
            Kind::Cast(inner) | Kind::Load(inner, _) => self.effects(inner),
            Kind::Call { callee, arguments, .. } if self.print_directly(callee, arguments)? => {
                Ok(())
            }
            _ => self.value(expr).map(drop),
        }
    }

    /// Where an address leads.
    pub(super) fn place(&mut self, address: &Expr) -> Checked<Place> {
        Ok(match &*address.kind {
            Kind::Address(Symbol::Local(id), offset) => Place::Object(Object::Local(*id), *offset),
            Kind::Address(Symbol::Global(id), offset) => {
                Place::Object(self.symbols.global(*id, address.at)?, *offset)
            }
            Kind::Materialize(inner) if is_by_address(inner.shape) => {
                Place::Pointer(self.value(inner)?)
            }
            Kind::Materialize(inner) => {
                let (value, place) = (self.value(inner)?, self.temporary(inner.shape.size()));
                self.store_bytes(&place, &value);
                place
            }
            Kind::Sequence(statements, last) => {
                return self.statements(statements).and_then(|()| self.place(last));
            }
            Kind::Binary(Operator::Add, base, distance)
                if matches!(distance.as_constant(), Some(..0x8000_0000))
                    && base.as_constant().is_none() =>
            {
                let base = self.place(base)?;
                self.further(&base, distance.as_constant().unwrap_or(0) as u32)
            }
            _ => Place::Pointer(self.value(address)?),
        })
    }

    fn load_part(&mut self, place: &Place, field: Option<BitField>, shape: Shape) -> Number {
        let Some(field) = field else { return self.load(place, shape) };
        let bytes = self.load_bytes(place, field.bytes());
        self.extract(&bytes, field, shape)
    }

    /// Returns the value that the part then has.
    pub(super) fn store_part(
        &mut self,
        place: &Place,
        field: Option<BitField>,
        shape: Shape,
        value: Number,
    ) -> Number {
        let Some(field) = field else {
            self.store(place, shape, &value);
            return value;
        };
        let old = self.load_bytes(place, field.bytes());
        let new = self.insert(&old, field, value);
        self.store_bytes(place, &new);
        self.extract(&new, field, shape)
    }

    /// Where C leaves the order open, this takes gcc's: the operand of `+=` comes first.
    fn assignment(&mut self, expr: &Expr) -> Checked<Number> {
        let Kind::Assign { address, field, operand, update, yields_old } = &*expr.kind else {
            unreachable!("the caller matched it")
        };
        let Some(update) = update else {
            let (place, value) = (self.place(address)?, self.value(operand)?);
            return Ok(self.store_part(&place, *field, expr.shape, value));
        };
        let (operand, place) = (self.value(operand)?, self.place(address)?);
        let old = self.load_part(&place, *field, expr.shape);
        self.update = (old.clone(), operand);
        let new = self.value(update)?;
        let new = self.store_part(&place, *field, expr.shape, new);
        Ok(if *yields_old { old } else { new })
    }

    fn choice(
        &mut self,
        test: &Expr,
        shape: Shape,
        arm: impl Fn(&mut Self, bool) -> Checked<Number>,
    ) -> Checked<Number> {
        let ([yes, no, end], result) =
            ([(); 3].map(|()| self.label()), self.function.fresh(width(shape)));
        self.branch(test, [yes, no])?;
        for (label, is_true) in [(yes, true), (no, false)] {
            self.place_label(label);
            let value = arm(self, is_true)?;
            self.copy(&result, value);
            self.end(End::Jump(end));
        }
        self.place_label(end);
        Ok(result)
    }

    fn truth_value(&mut self, expr: &Expr) -> Checked<Number> {
        let (byte, when_nonzero) = self.truth(expr)?;
        let value = self.byte(
            Op::Choose { nonzero: when_nonzero.into(), zero: (!when_nonzero).into() },
            &[byte],
        );
        Ok([value, ZERO, ZERO, ZERO][..].into())
    }

    /// A byte, and whether the expression is true where that is not zero, or where it is.
    fn truth(&mut self, expr: &Expr) -> Checked<(Byte, bool)> {
        match &*expr.kind {
            Kind::Binary(operator, left, right) if operator.compares() => {
                let (first, second) = (self.value(left)?, self.value(right)?);
                let bytes = signed_bytes(left).max(signed_bytes(right));
                Ok(self.comparison(
                    *operator,
                    &first[..bytes],
                    &second[..bytes],
                    left.shape.is_signed(),
                ))
            }
            _ => {
                let (value, bytes) = (self.value(expr)?, signed_bytes(expr));
                Ok(self.comparison(Operator::NotEqual, &value[..bytes], &constant(0, bytes), false))
            }
        }
    }

    /// Jumps to the first label if the expression is true.
    pub(super) fn branch(&mut self, expr: &Expr, [yes, no]: [Label; 2]) -> Checked<()> {
        match &*expr.kind {
            Kind::Logical(is_and, left, right) => {
                let middle = self.label();
                self.branch(left, if *is_and { [middle, no] } else { [yes, middle] })?;
                self.place_label(middle);
                self.branch(right, [yes, no])
            }
            Kind::Binary(operator @ (Operator::Equal | Operator::NotEqual), inner, zero)
                if zero.as_constant() == Some(0) =>
            {
                self.branch(inner, if *operator == Operator::Equal { [no, yes] } else { [yes, no] })
            }
            _ => self.truth(expr).map(|truth| self.branch_on(truth, [yes, no])),
        }
    }

    pub(super) fn branch_on(&mut self, (byte, when_nonzero): (Byte, bool), [yes, no]: [Label; 2]) {
        self.end(End::Branch(byte, if when_nonzero { [yes, no] } else { [no, yes] }));
    }
}
