//! Expressions: for their value, their effects, or a branch on them.

use smallvec::smallvec;

use super::lowering::{Lowering, constant, is_by_address, word_count};
use crate::compile::backend::builder::Truth;
use crate::compile::backend::ir::{End, Op, Value, Words, ZERO};
use crate::compile::c::files::Checked;
use crate::compile::c::tree::{Expr, Kind, Label, Operator, Shape, Symbol};
use crate::tape::computer::Operation;

impl Lowering<'_, '_, '_> {
    pub(super) fn word(&mut self, expr: &Expr) -> Checked<Value> {
        Ok(self.value(expr)?[0])
    }

    pub(super) fn value(&mut self, expr: &Expr) -> Checked<Words> {
        let shape = expr.shape;
        match &*expr.kind {
            Kind::Const(value) => Ok(constant(*value, shape)),
            Kind::Text(bytes) => {
                let address = self.template(bytes.to_vec());
                Ok(self.load(address, shape))
            }
            Kind::Address(symbol, offset) => {
                self.address(*symbol, *offset as u32).map(|address| smallvec![address])
            }
            Kind::Pair(real, imaginary) => {
                Ok([self.value(real)?, self.value(imaginary)?].concat().into())
            }
            Kind::Materialize(inner) if is_by_address(inner.shape) => self.value(inner),
            Kind::Materialize(inner) => {
                let (value, place) = (self.value(inner)?, self.code.temporary(inner.shape.size()));
                self.store(place, inner.shape, &value).map(|()| smallvec![place])
            }
            Kind::Load(address, field) => {
                let address = self.word(address)?;
                self.code.at = expr.at;
                if expr.is_volatile && shape.size() > 0 {
                    return Ok(self.load_volatile(address, *field, shape));
                }
                Ok(self.load_part(address, *field, shape))
            }
            Kind::Assign { .. } => self.assignment(expr),
            Kind::Old => Ok(self.update.0.clone()),
            Kind::Operand => Ok(self.update.1.clone()),
            Kind::Unnamed => Ok(smallvec![self.unnamed]),
            Kind::Cast(inner) if shape == Shape::Void => self.effects(inner).map(|()| Words::new()),
            Kind::Cast(inner) => {
                let value = self.value(inner)?;
                self.converted(value, inner.shape, shape)
            }
            Kind::Binary(operator, left, right) if !operator.compares() => {
                self.binary(*operator, left, right, expr)
            }
            Kind::Binary(..) => {
                let Truth { value, is_inverted } = self.truth(expr)?;
                Ok(smallvec![if is_inverted {
                    self.code.compute(Operation::Equal, value, ZERO)
                } else {
                    value
                }])
            }
            Kind::Logical(..) => {
                self.choice(expr, shape, |_, is_true| Ok(constant(is_true.into(), shape)))
            }
            Kind::Conditional(test, first, second) => self.choice(test, shape, |this, is_true| {
                this.value(if is_true { first } else { second })
            }),
            Kind::Call { result: Some(result), .. } => self.watched_call(expr, *result),
            Kind::Call { .. } => self.call(expr),
            Kind::Sequence(statements, last) => {
                self.statements(statements).and_then(|()| self.value(last))
            }
        }
    }

    pub(super) fn address(&mut self, symbol: Symbol, offset: u32) -> Checked<Value> {
        let start = match symbol {
            // The stack is aligned only to a word, so such a local has room to spare.
            Symbol::Local(id) => match self.body.locals[id].alignment {
                ..=4 => Value::Local(id as u32, 0),
                alignment => self.code.with_constant(
                    Operation::And,
                    Value::Local(id as u32, alignment - 1),
                    alignment.wrapping_neg(),
                ),
            },
            _ => self.symbols.resolve(symbol)?.0,
        };
        Ok(self.code.plus(start, offset))
    }

    fn binary(
        &mut self,
        operator: Operator,
        left: &Expr,
        right: &Expr,
        whole: &Expr,
    ) -> Checked<Words> {
        let (first, second) = (self.value(left)?, self.value(right)?);
        self.code.at = whole.at;
        match whole.shape {
            Shape::Complex { .. } => self.complex_arithmetic(
                operator,
                (&first, left.shape),
                (&second, right.shape),
                whole.shape,
            ),
            Shape::Float { .. } => Ok(self.code.floating_arithmetic(operator, &first, &second)),
            _ => self.code.arithmetic(
                self.symbols,
                operator,
                &first,
                &second,
                left.shape.is_signed(),
            ),
        }
    }

    /// For an expression whose value is not used.
    pub(super) fn effects(&mut self, expr: &Expr) -> Checked<()> {
        match &*expr.kind {
            Kind::Const(_) | Kind::Address(..) => Ok(()),
            Kind::Cast(inner) | Kind::Load(inner, _) if !expr.is_volatile => self.effects(inner),
            Kind::Sequence(statements, last) => {
                self.statements(statements).and_then(|()| self.effects(last))
            }
            Kind::Call { callee, arguments, .. } if self.print_directly(callee, arguments)? => {
                Ok(())
            }
            _ => self.value(expr).map(drop),
        }
    }

    /// Where C leaves the order open, this takes gcc's: the operand of `+=` comes first.
    fn assignment(&mut self, expr: &Expr) -> Checked<Words> {
        let Kind::Assign { address, field, operand, update, yields_old } = &*expr.kind else {
            unreachable!("the caller matched it")
        };
        let Some(update) = update else {
            let (address, value) = (self.word(address)?, self.value(operand)?);
            self.code.at = expr.at;
            return self.store_part(address, *field, expr.shape, value);
        };
        let (operand, address) = (self.value(operand)?, self.word(address)?);
        self.code.at = expr.at;
        let old = self.load_part(address, *field, expr.shape);
        self.update = (old.clone(), operand);
        let new = self.value(update)?;
        let new = self.store_part(address, *field, expr.shape, new)?;
        Ok(if *yields_old { old } else { new })
    }

    fn choice(
        &mut self,
        test: &Expr,
        shape: Shape,
        arm: impl Fn(&mut Self, bool) -> Checked<Words>,
    ) -> Checked<Words> {
        let ([yes, no, end], result) =
            ([(); 3].map(|()| self.code.label()), self.code.fresh(word_count(shape)));
        self.branch(test, [yes, no])?;
        for (label, is_true) in [(yes, true), (no, false)] {
            self.code.place_label(label);
            for (&to, from) in result.iter().zip(arm(self, is_true)?) {
                self.code.emit(Op::Copy { to, from });
            }
            self.code.end(End::Jump(end));
        }
        self.code.place_label(end);
        Ok(result.into_iter().map(Value::Var).collect())
    }

    fn truth(&mut self, expr: &Expr) -> Checked<Truth> {
        match &*expr.kind {
            Kind::Binary(operator, left, right) if operator.compares() => {
                let (first, second) = (self.value(left)?, self.value(right)?);
                self.code.at = expr.at;
                match left.shape {
                    Shape::Complex { .. } => self.complex_equality(*operator, &first, &second),
                    Shape::Float { .. } => {
                        Ok(self.code.floating_comparison(*operator, &first, &second))
                    }
                    shape => {
                        Ok(self.code.comparison(*operator, &first, &second, shape.is_signed()))
                    }
                }
            }
            _ => {
                let words = self.value(expr)?;
                self.code.at = expr.at;
                let words = match expr.shape {
                    Shape::Float { .. } => self.code.magnitude(words),
                    Shape::Complex { .. } => self.magnitudes(&words),
                    _ => words,
                };
                Ok(Truth { value: self.code.any_of(&words), is_inverted: false })
            }
        }
    }

    /// Jumps to the first label if the expression is true.
    pub(super) fn branch(&mut self, expr: &Expr, [yes, no]: [Label; 2]) -> Checked<()> {
        match &*expr.kind {
            Kind::Logical(is_and, left, right) => {
                let middle = self.code.label();
                self.branch(left, if *is_and { [middle, no] } else { [yes, middle] })?;
                self.code.place_label(middle);
                self.branch(right, [yes, no])
            }
            Kind::Binary(operator @ (Operator::Equal | Operator::NotEqual), inner, zero)
                if zero.as_constant() == Some(0) =>
            {
                self.branch(inner, if *operator == Operator::Equal { [no, yes] } else { [yes, no] })
            }
            Kind::Sequence(statements, last) => {
                self.statements(statements).and_then(|()| self.branch(last, [yes, no]))
            }
            _ => self.truth(expr).map(|truth| self.code.branch_on(truth, [yes, no])),
        }
    }
}
