//! Declarators: the pointers, arrays and functions that build on specifiers.

use super::parser::{Attributes, Parser};
use super::specifiers::{BASIC_WORDS, MODIFIERS, Storage};
use crate::compile::c::files::{Checked, NESTING, Problem, fail};
use crate::compile::c::lex::{Kind, Token};
use crate::compile::c::tree::Stmt;
use crate::compile::c::types::{Qualifiers, Type};

pub(super) struct Declarator {
    pub name: Option<Token>,
    pub ty: Type,
    /// If this declares a function, the index of the token after its opening bracket.
    pub parameters_at: Option<usize>,
}

impl Parser<'_> {
    /// Specifiers and one declarator, whose attributes are their own.
    pub(super) fn single_declarator(
        &mut self,
        is_parameter: bool,
    ) -> Checked<(Declarator, Storage)> {
        let read = |this: &mut Self| {
            let (base, storage) = this.specifiers()?;
            Ok((this.declarator(base, is_parameter)?, storage))
        };
        let ((mut declarator, storage), attributes) = self.noting(Attributes::default(), read)?;
        declarator.ty.alignment = declarator.ty.alignment.max(attributes.alignment);
        Ok((declarator, storage))
    }

    /// A compound literal may say how it is stored.
    pub(super) fn stored_type_name(&mut self) -> Checked<(Type, Storage)> {
        match self.single_declarator(false)? {
            (Declarator { name: Some(name), .. }, _) => {
                fail(name.at, "expected a type, without a name")
            }
            (declarator, storage) => Ok((declarator.ty, storage)),
        }
    }

    pub(super) fn type_name(&mut self) -> Checked<Type> {
        Ok(self.stored_type_name()?.0)
    }

    fn qualifiers(&mut self) -> Checked<Qualifiers> {
        let mut qualifiers = Qualifiers::NONE;
        loop {
            self.attributes()?;
            if !MODIFIERS.contains(&&*self.peek().text) {
                return Ok(qualifiers);
            }
            qualifiers = qualifiers.and(Qualifiers::named(&self.advance().text));
        }
    }

    pub(super) fn within_height(&self, ty: Type) -> Checked<Type> {
        if ty.height() > NESTING {
            Err(Problem::too_deep(self.peek().at, "this type nests", NESTING))
        } else {
            Ok(ty)
        }
    }

    pub(super) fn declarator(&mut self, mut ty: Type, is_parameter: bool) -> Checked<Declarator> {
        self.attributes()?;
        while self.eat("*") {
            let qualifiers = self.qualifiers()?;
            ty = self.within_height(ty.pointer().qualified(qualifiers))?;
        }
        let is_nested = !self.ahead(1).is(")")
            && !self.ahead(1).is("...")
            && (!self.starts_type(1) || self.ahead(1).is("__attribute__"));
        let declarator = if is_nested && self.eat("(") {
            // What follows the brackets applies first, so it is read first.
            let inside = self.next;
            self.skip_to_close("(", ")")?;
            let parameters_at = self.peek().is("(").then_some(self.next + 1);
            let ty = self.suffixes(ty, false)?;
            let (end, height) = (std::mem::replace(&mut self.next, inside), ty.height());
            let inner = self.nested(|this| this.declarator(ty, is_parameter))?;
            self.expect(")")?;
            self.next = end;
            if inner.ty.height() == height { Declarator { parameters_at, ..inner } } else { inner }
        } else {
            let is_name = self.peek().kind == Kind::Name
                && !self.is_statement_word()
                && !BASIC_WORDS.contains(&&*self.peek().text);
            let name = is_name.then(|| self.advance());
            self.attributes()?;
            let parameters_at = self.peek().is("(").then_some(self.next + 1);
            Declarator { name, ty: self.suffixes(ty, is_parameter)?, parameters_at }
        };
        self.link_name().map(|()| declarator)
    }

    /// A parameter is a pointer, whatever stands in its first brackets. A call still works that out.
    fn parameter_length(&mut self) -> Checked<()> {
        if self.is_in_prototype() {
            return self.skip_to_close("[", "]");
        }
        self.qualifiers()?;
        self.eat("static");
        self.qualifiers()?;
        if let Some(length) = self.array_length()? {
            self.emit(Stmt::Evaluate(length.expr));
        }
        Ok(())
    }

    fn suffixes(&mut self, ty: Type, is_parameter: bool) -> Checked<Type> {
        self.attributes()?;
        let at = self.peek().at;
        if self.eat("(") {
            return self.nested(|this| this.function_type(ty, at));
        } else if !self.eat("[") {
            return Ok(ty);
        }
        let length = if is_parameter {
            self.parameter_length().map(|()| None)
        } else {
            self.array_length()
        }?;
        let element = self.nested(|this| this.suffixes(ty, false))?;
        self.array_of(element, length, at)
    }
}
