//! Array types. One of variable length keeps its size in a local, which is set where the type is
//! written, and an object of it is reached by a pointer into the stack.

use std::rc::Rc;

use super::parser::{Duty, Meaning, Parser, Typed};
use crate::compile::c::files::{Checked, Problem, Span, fail};
use crate::compile::c::lex::Token;
use crate::compile::c::tree::{Entry, Expr, Kind, Operator, Shape, Stmt, Symbol};
use crate::compile::c::types::{Form, LARGEST_OBJECT, Rank, Type};

impl Parser<'_> {
    /// After the opening bracket.
    pub(super) fn array_length(&mut self) -> Checked<Option<Typed>> {
        let at = self.peek().at;
        let length = match self.peek().is("*") && self.ahead(1).is("]") {
            _ if self.peek().is("]") => None,
            // In a prototype this stands for a length that is not given.
            true => Some(self.eat("*"))
                .map(|_| self.typed(Kind::Operand, Type::INT, at))
                .filter(|_| self.is_in_prototype()),
            false => Some(self.single_expression().map(|length| self.decayed(length))?),
        };
        self.expect("]")?;
        match length {
            Some(length) if !length.ty.is_integer() => Err(self.unfit(&length, "an integer")),
            _ => Ok(length),
        }
    }

    pub(super) fn array_of(
        &mut self,
        element: Type,
        length: Option<Typed>,
        at: Span,
    ) -> Checked<Type> {
        if matches!(element.form, Form::Void | Form::Function(_)) {
            return fail(at, format!("an array cannot hold `{}`", self.describe(&element)));
        }
        let size = self.size_of(&element, at)?;
        let form = match (
            length.as_ref().map(|length| length.expr.as_constant()),
            size.expr.as_constant(),
        ) {
            (Some(Some(length)), Some(size))
                if length.saturating_mul(size.max(1)) > LARGEST_OBJECT =>
            {
                return fail(at, "this array is too large, or has a negative length");
            }
            (Some(Some(length)), Some(_)) => Form::Array(Rc::new(element), Some(length as u32)),
            _ => match length {
                Some(length) => Form::Variable(Rc::new(element), self.variable_size(length, size)?),
                None => Form::Array(Rc::new(element), None),
            },
        };
        self.within_height(form.into())
    }

    /// A size that does not fit becomes the largest, which overflows the stack.
    fn variable_size(&mut self, length: Typed, element_size: Typed) -> Checked<usize> {
        let (at, long) = (length.expr.at, Type::int(Rank::LongLong, false));
        if !self.is_in_function() {
            return Err(Problem::new(at, "outside a function, an array needs a constant length")
                .help("use `constexpr`, `#define` or an `enum`; a `const` variable is no constant in C"));
        }
        let length = self.converted(self.converted(length, &Type::SIZE)?, &long)?;
        let product = self.binary(Operator::Multiply, length, element_size, at)?;
        let whole = self.local_with(product);
        let read = || self.object(Symbol::Local(whole), long.clone(), at);
        let fits = self.binary(
            Operator::LessOrEqual,
            read(),
            self.integer(u32::MAX.into(), long.clone(), at),
            at,
        )?;
        let size =
            self.conditional(fits.expr, read(), self.integer(u32::MAX.into(), Type::SIZE, at), at)?;
        let size = self.converted(size, &Type::SIZE)?;
        Ok(self.local_with(size))
    }

    /// A new local, which gets a value here.
    pub(super) fn local_with(&mut self, value: Typed) -> usize {
        let local = self.local_of(&value.ty);
        self.emit(Stmt::Initialize(
            local,
            vec![Entry { offset: 0, field: None, value: value.expr }],
        ));
        local
    }

    /// The same value, worked out here.
    pub(super) fn held(&mut self, value: Typed) -> Typed {
        let (ty, at) = (value.ty.clone(), value.expr.at);
        if value.expr.shape == Shape::Void {
            self.emit(Stmt::Evaluate(value.expr));
            return self.nothing(at);
        }
        let local = self.local_with(value);
        self.object(Symbol::Local(local), ty, at)
    }

    pub(super) fn size_of(&self, ty: &Type, at: Span) -> Checked<Typed> {
        Ok(match ty.form {
            Form::Variable(_, size) => self.object(Symbol::Local(size), Type::SIZE, at),
            _ => self.integer(self.complete_layout(ty, at)?.0.into(), Type::SIZE, at),
        })
    }

    /// An operand that is there for its type is worked out all the same, if that has a variable length.
    pub(super) fn type_of_operand(&mut self, operand: Typed) -> Type {
        let ty = operand.ty.clone();
        if ty.size_local().is_some() && operand.expr.has_effects() {
            self.emit(Stmt::Evaluate(self.decayed(operand).expr));
        }
        ty
    }

    /// Keeps with an expression the statements that reading it has made, such as those for sizes.
    pub(super) fn with_statements(
        &mut self,
        read: impl FnOnce(&mut Self) -> Checked<Typed>,
    ) -> Checked<Typed> {
        let start = self.current.body.statements.len();
        let value = read(self)?;
        let (statements, at) = (self.current.body.statements.split_off(start), value.expr.at);
        Ok(match *value.expr.kind {
            _ if statements.is_empty() => value,
            Kind::Load(address, field) => {
                let address = Expr::new(Kind::Sequence(statements, address), Shape::ADDRESS, at);
                self.typed(Kind::Load(address, field), value.ty, at)
            }
            _ => self.sequence(statements, value),
        })
    }

    pub(super) fn variable_array(
        &mut self,
        name: &Token,
        ty: Type,
        asked_alignment: u32,
    ) -> Checked<()> {
        let mut element = &ty;
        while let Some(inner) = element.element() {
            element = inner;
        }
        let alignment = self.complete_layout(element, name.at)?.1.max(asked_alignment);
        let is_cleared = self.eat("=");
        if is_cleared && !(self.eat("{") && self.eat("}")) {
            return Err(Problem::new(
                name.at,
                "an array of variable length cannot be given values here",
            )
            .help("write `= {}` for zeros, or give it a constant length"));
        }
        let (size, [pointer, saved]) =
            (self.size_of(&ty, name.at)?.expr, [(); 2].map(|()| self.local_of(&Type::SIZE)));
        self.emit(Stmt::Allocate {
            pointer,
            saved,
            alignment,
            is_cleared,
            size: Expr { at: name.at, ..size },
        });
        self.add_duty(Duty::RestoreStack(saved));
        self.declare(name, Meaning::Allocated(pointer, ty))
    }
}
