//! Names that are not declared: the builtins that work on types, and calls of undeclared functions.

use std::rc::Rc;

use super::parser::{Parser, Typed};
use super::specifiers::Storage;
use crate::compile::c::files::{Checked, Problem, Span, fail};
use crate::compile::c::lex::Token;
use crate::compile::c::tree::{Kind, Symbol};
use crate::compile::c::types::{Form, Signature, Type};

impl Parser<'_> {
    pub(super) fn undeclared(&mut self, name: &Token) -> Checked<Typed> {
        let at = name.at;
        match &*name.text {
            "_Generic" => self.bracketed(|this| this.generic(at)),
            "__func__" | "__FUNCTION__" | "__PRETTY_FUNCTION__" => Ok(self.function_name(at)),
            "__builtin_unnamed" if self.current.body.is_variadic => {
                Ok(self.typed(Kind::Unnamed, Type::CHAR.pointer(), at))
            }
            "__builtin_unnamed" => fail(at, "`va_start` needs a function with `...`"),
            "__builtin_constant_p" => {
                let value = self.bracketed(Self::expression).map(|value| self.decayed(value))?;
                Ok(self.integer(matches!(*value.expr.kind, Kind::Const(_)).into(), Type::INT, at))
            }
            "__builtin_types_compatible_p" => self.bracketed(|this| {
                let (first, second) =
                    (this.type_name()?, this.expect(",").and_then(|()| this.type_name())?);
                Ok(this.integer(
                    first.unqualified().is_compatible(&second.unqualified()).into(),
                    Type::INT,
                    at,
                ))
            }),
            "__builtin_complex" => self.bracketed(|this| {
                let real = this.single_expression()?;
                let imaginary = this.expect(",").and_then(|()| this.single_expression())?;
                this.complex_of(real, imaginary, at)
            }),
            "__builtin_choose_expr" => self.bracketed(|this| {
                let is_first = this.constant()? != 0;
                let first = this.expect(",").and_then(|()| this.single_expression())?;
                let second = this.expect(",").and_then(|()| this.single_expression())?;
                Ok(if is_first { first } else { second })
            }),
            _ if self.is_assembly(name) => self.empty_assembly(at),
            _ if self.peek().is("(") => self.undeclared_function(name),
            _ => Err(Problem::new(at, format!("`{}` is not declared", name.text))
                .help(self.advice_on(&name.text))),
        }
    }

    fn bracketed(&mut self, read: impl FnOnce(&mut Self) -> Checked<Typed>) -> Checked<Typed> {
        let value = self.expect("(").and_then(|()| read(self))?;
        self.expect(")").map(|()| value)
    }

    /// `asm` is an ordinary name in standard C.
    pub(super) fn is_assembly(&self, word: &Token) -> bool {
        word.is("__asm__") || (word.is("asm") && self.meaning("asm").is_none())
    }

    /// One without instructions or results only keeps a compiler from optimizing.
    fn empty_assembly(&mut self, at: Span) -> Checked<Typed> {
        self.eat("volatile");
        if self.eat("(") && self.eat("\"\"") && (self.peek().is(")") || self.ahead(1).is(":")) {
            return self.skip_to_close("(", ")").map(|()| self.nothing(at));
        }
        Err(Problem::unsupported(at, "assembly is"))
    }

    /// Old C takes it to return an `int`. Like gcc, this knows better for the library's functions.
    fn undeclared_function(&mut self, name: &Token) -> Checked<Typed> {
        let plain = name.text.strip_prefix("__builtin_");
        let library = self.library;
        let known = library
            .get(plain.unwrap_or(&name.text))
            .filter(|_| plain.is_some() || !self.defines_later(name));
        let returns = match known.map(|known| &known.ty.form) {
            Some(Form::Function(signature)) => match &signature.returns.form {
                Form::Pointer(target) if matches!(target.form, Form::Record(_)) => {
                    Type::VOID.pointer()
                }
                Form::Record(_) | Form::Void => Type::INT,
                _ => signature.returns.clone(),
            },
            _ if plain.is_some() => {
                return Err(Problem::unsupported(name.at, &format!("`{}` is", name.text)));
            }
            _ => Type::INT,
        };
        if plain.is_none()
            && !self.linked.contains_key(&name.text)
            && !self.suspects.contains(&name.text)
        {
            let help = if self.defines_later(name) {
                "declare it above, or move its definition there".to_owned()
            } else {
                self.advice_on(&name.text)
            };
            self.warn(name.at, format!("`{}` is called without a declaration", name.text), help);
        }
        let name = &Token {
            text: known.map_or(&name.text, |known| &known.link_name).clone(),
            ..name.clone()
        };
        let guess = Form::Function(Rc::new(Signature {
            height: 1 + returns.height(),
            returns,
            parameters: None,
            is_variadic: false,
        }))
        .into();
        let ty = self.linked.get(&name.text).map_or(guess, |(_, ty)| ty.clone());
        let (symbol, ty) = self.link(name, ty, Storage::Extern)?;
        if let (Symbol::Function(id), Some(known)) = (symbol, known) {
            self.unit.may_redirect |= known.traits.redirects;
            self.unit.functions[id].traits.add(known.traits.clone());
        }
        Ok(self.object(symbol, ty, name.at))
    }

    fn defines_later(&mut self, name: &Token) -> bool {
        if self.outer_names.is_empty() {
            let mut depth = 0;
            for index in 0..self.token_count() {
                let token = self.token(index).clone();
                depth += i32::from(token.is("{")) - i32::from(token.is("}"));
                if depth == 0 && self.token(index + 1).is("(") {
                    self.outer_names.insert(token.text);
                }
            }
        }
        self.outer_names.contains(&name.text)
    }

    fn generic(&mut self, at: Span) -> Checked<Typed> {
        let ty = if self.starts_type(0) {
            self.type_name()?
        } else {
            self.single_expression()?.ty.decayed().unqualified()
        };
        let (mut chosen, mut default) = (None, None);
        while self.eat(",") {
            let case = if self.eat("default") { None } else { Some(self.type_name()?) };
            self.expect(":")?;
            let value = Some(self.single_expression()?);
            match case {
                Some(case) if case.is_compatible(&ty) => chosen = value,
                Some(_) => {}
                None => default = value,
            }
        }
        chosen
            .or(default)
            .ok_or_else(|| Problem::new(at, format!("no case is for `{}`", self.describe(&ty))))
    }
}
