//! Parameters, and the definitions of functions.

use std::rc::Rc;

use super::declarators::Declarator;
use super::parser::{Current, Meaning, Parser};
use crate::base::order::OrderBy;
use crate::compile::c::files::{Checked, Problem, Span, fail};
use crate::compile::c::lex::{Kind, Token};
use crate::compile::c::tree::{Entry, Stmt, Symbol};
use crate::compile::c::types::{Form, Signature, Type};

/// The name of the function that holds a prototype's parameters. No real one can have it.
const PROTOTYPE: &str = "(";

impl Parser<'_> {
    pub(super) fn is_in_prototype(&self) -> bool {
        *self.current.name == *PROTOTYPE
    }

    /// After the opening bracket. The names are declared, since a later length may use them, but in
    /// a function that is thrown away. A definition reads them again.
    pub(super) fn function_type(&mut self, returns: Type, at: Span) -> Checked<Type> {
        if returns.element().is_some() || matches!(returns.form, Form::Function(_)) {
            return fail(at, format!("a function cannot return `{}`", self.describe(&returns)));
        }
        let (mut parameters, mut is_variadic) = (None, false);
        if self.starts_prototype() {
            let outer =
                std::mem::replace(&mut self.current, Current::new(PROTOTYPE.into(), Type::VOID));
            let is_static_value = std::mem::take(&mut self.is_static_value);
            let read = self.scoped(Self::parameters);
            (self.current, self.is_static_value) = (outer, is_static_value);
            (parameters, is_variadic) =
                read.map(|(types, is_variadic)| (Some(types), is_variadic))?;
        } else {
            self.parameter_names()?;
        }
        let height =
            1 + parameters.iter().flatten().chain([&returns]).map(Type::height).max().unwrap_or(0);
        self.within_height(
            Form::Function(Rc::new(Signature { returns, parameters, is_variadic, height })).into(),
        )
    }

    /// After the opening bracket. In `f(bool) int bool;` the first word is an old program's name.
    fn starts_prototype(&self) -> bool {
        let is_listed =
            |ahead: &usize| self.ahead(*ahead).is(",") || self.ahead(*ahead).kind == Kind::Name;
        let has_declarations = || {
            let end = (0..).take_while(is_listed).count();
            self.ahead(end).is(")") && self.starts_type(end + 1) && !self.starts_attributes(end + 1)
        };
        self.peek().is("...")
            || (self.starts_type(0) && !(self.peek().is("bool") && has_declarations()))
    }

    /// Also says whether `...` ends them.
    fn parameters(&mut self) -> Checked<(Vec<Type>, bool)> {
        let mut types = Vec::new();
        loop {
            let at = self.peek().at;
            if self.eat("...") {
                return self.expect(")").map(|()| (types, true));
            } else if !self.starts_type(0) {
                return if self.is_unknown_type() {
                    self.unknown_type()
                } else {
                    Err(self.expected("a parameter's type"))
                };
            }
            let (Declarator { name, ty, .. }, _) = self.single_declarator(true)?;
            match ty.form {
                Form::Void if name.is_none() && types.is_empty() && self.eat(")") => {
                    return Ok((types, false));
                }
                Form::Void => return fail(at, "a parameter cannot be `void`"),
                _ => self.parameter(name.as_ref(), ty.decayed(), at)?,
            };
            types.push(ty.decayed());
            if self.eat(")") {
                return Ok((types, false));
            } else if !self.eat(",") {
                return Err(self.expected("`,` or `)`"));
            }
        }
    }

    fn parameter(&mut self, name: Option<&Token>, ty: Type, at: Span) -> Checked<usize> {
        let local = self.local_of(&ty);
        self.current.body.parameters.push((local, self.shape(&ty)));
        self.current.parameter_types.push((ty.clone(), at));
        name.map_or(Ok(()), |name| self.declare(name, Meaning::Object(Symbol::Local(local), ty)))?;
        Ok(local)
    }

    fn parameter_names(&mut self) -> Checked<Vec<Token>> {
        let mut names = Vec::new();
        while !self.eat(")") {
            if self.is_unknown_type() {
                return self.unknown_type();
            } else if !names.is_empty() && !self.eat(",") {
                return Err(self.expected("`,` or `)`"));
            }
            names.push(self.name()?);
        }
        Ok(names)
    }

    /// The declarations in `f(a, b) int a; char b; {`. They come in any order, and the length of
    /// an array may use those before it.
    fn old_style_parameters(&mut self, names: &[Token], prototype: Option<&[Type]>) -> Checked<()> {
        let promised = |index: usize| prototype.and_then(|types| types.get(index));
        let mut locals = vec![None; names.len()];
        while self.starts_type(0) {
            let (base, _) = self.specifiers()?;
            loop {
                let (at, Declarator { name, ty, .. }) =
                    (self.peek().at, self.declarator(base.clone(), true)?);
                let Some(index) = names
                    .iter()
                    .position(|given| name.as_ref().is_some_and(|name| name.text == given.text))
                else {
                    return fail(at, "this is not a parameter");
                };
                if locals[index].is_some() {
                    return fail(at, "this parameter is declared twice");
                }
                locals[index] =
                    Some(self.old_style_parameter(&names[index], ty.decayed(), promised(index))?);
                if !self.eat(",") {
                    break;
                }
            }
            self.expect(";")?;
        }
        for (index, name) in names.iter().enumerate() {
            if locals[index].is_none() {
                locals[index] = Some(self.old_style_parameter(name, Type::INT, promised(index))?);
            }
        }
        self.current
            .body
            .parameters
            .order_by(|(local, _)| locals.iter().position(|own| *own == Some(*local)));
        Ok(())
    }

    /// Its argument arrives promoted, unless a prototype has said otherwise, and is then converted.
    /// Returns the local where it arrives.
    fn old_style_parameter(
        &mut self,
        name: &Token,
        ty: Type,
        promised: Option<&Type>,
    ) -> Checked<usize> {
        let passed = promised.cloned().unwrap_or_else(|| self.argument_type(&ty));
        if self.shape(&passed) == self.shape(&ty) {
            return self.parameter(Some(name), ty, name.at);
        }
        let (argument, local) =
            (self.parameter(None, passed.clone(), name.at)?, self.local_of(&ty));
        let value =
            self.converted(self.object(Symbol::Local(argument), passed, name.at), &ty)?.expr;
        self.emit(Stmt::Initialize(local, vec![Entry { offset: 0, field: None, value }]));
        self.declare(name, Meaning::Object(Symbol::Local(local), ty))?;
        Ok(argument)
    }

    /// Whether a definition's body or its old-style declarations are next.
    pub(super) fn is_definition(&self, signature: &Signature, parameters_at: usize) -> bool {
        let has_names =
            signature.parameters.is_none() && self.token(parameters_at).kind == Kind::Name;
        self.peek().is("{") || (has_names && self.starts_type(0))
    }

    /// `declared` is what all of the function's declarations say together.
    pub(super) fn function(
        &mut self,
        id: usize,
        name: &Token,
        declared: &Signature,
        parameters_at: usize,
    ) -> Checked<()> {
        if self.is_in_function() {
            return Err(Problem::new(
                name.at,
                "a function cannot be defined within another; is a `}` missing?",
            )
            .fatal());
        } else if self.unit.functions[id].body.is_some() {
            return fail(name.at, format!("`{}` is defined twice", name.text));
        }
        self.complete_layout(&declared.returns, name.at)?;
        self.current = Current::new(name.text.clone(), declared.returns.clone());
        (self.current.body.returns, self.current.body.is_variadic) =
            (Some(self.shape(&declared.returns)), declared.is_variadic);
        let read = self.block_scope(|this| {
            let after = std::mem::replace(&mut this.next, parameters_at);
            let names = if this.starts_prototype() {
                this.parameters().map(|_| Vec::new())
            } else {
                this.parameter_names()
            };
            this.next = after;
            this.old_style_parameters(&names?, declared.parameters.as_deref())?;
            for (ty, at) in &this.current.parameter_types {
                this.complete_layout(ty, *at)?;
            }
            this.block()?;
            this.mark_at(this.next - 1);
            Ok(())
        });
        self.current.body.end = self.last_place();
        let finished =
            read.and_then(|()| if self.current.is_broken { Ok(()) } else { self.finish_jumps() });
        if finished.is_ok() && !self.current.is_broken && !self.is_library {
            self.check_function(id, name);
        }
        let current = std::mem::replace(&mut self.current, Current::new("".into(), Type::VOID));
        finished?;
        self.unit.functions[id].name.at = name.at;
        self.unit.functions[id].body = Some(Rc::new(current.body));
        Ok(())
    }
}
