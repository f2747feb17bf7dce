//! Declarations of objects, functions and type names.

use super::declarators::Declarator;
use super::parser::{Attributes, Meaning, Parser};
use super::specifiers::Storage;
use crate::compile::c::files::{Checked, Problem, fail};
use crate::compile::c::lex::{Kind, Token};
use crate::compile::c::tree::Symbol;
use crate::compile::c::types::{Form, Type};
use crate::compile::c::unit::{Function, Global, Linkage, Name, Strength};

impl Parser<'_> {
    pub(super) fn all_declarations(&mut self) -> Checked<()> {
        while self.peek().kind != Kind::End {
            if self.eat("__builtin_weak") {
                let (name, target) = (self.name()?, self.name()?);
                self.weak_names.insert(name.text, target);
            } else if !self.eat(";") {
                self.recovering(Self::declaration)?;
            }
        }
        if self.failures > 0 {
            return Ok(());
        }
        for (id, mut ty) in std::mem::take(&mut self.unsized_globals) {
            if let Form::Array(element, None) = ty.form {
                ty = Form::Array(element, Some(1)).into();
            }
            let (size, alignment) = self.complete_layout(&ty, self.unit.globals[id].name.at)?;
            let global = &mut self.unit.globals[id];
            (global.size, global.alignment) =
                (global.size.max(size), global.alignment.max(alignment));
        }
        for (symbol, target) in std::mem::take(&mut self.aliases) {
            let is_fit = |found: &Symbol| {
                self.unit.name(*found).strength != Strength::Declared
                    && std::mem::discriminant(found) == std::mem::discriminant(&symbol)
            };
            let Some(found) = self.linked.get(&target.text).map(|&(found, _)| found).filter(is_fit)
            else {
                return fail(target.at, format!("`{}` is not defined in this file", target.text));
            };
            let same_as = self.unit.name(found).same_as.or(Some(found));
            let name = self.unit.name_mut(symbol);
            (name.same_as, name.strength) = (same_as, Strength::Weak);
        }
        Ok(())
    }

    pub(super) fn declaration(&mut self) -> Checked<()> {
        if self.static_assertion()? {
            return Ok(());
        } else if self.is_assembly(self.peek()) {
            return Err(Problem::unsupported(self.peek().at, "assembly is"));
        } else if !self.starts_type(0)
            && !self.peek().is("__extension__")
            && self.peek().kind != Kind::Name
            && !self.peek().is("*")
            && !self.peek().is("(")
        {
            // Old C leaves out `int`, as in `main() {`, so a declarator may come first.
            return Err(self.expected("a declaration"));
        } else if self.is_statement_word() {
            return Err(self
                .expected("a declaration")
                .help("a statement belongs in a function; is there a `}` too many?")
                .fatal());
        }
        let ((base, storage), common) = self.noting(Attributes::default(), Self::specifiers)?;
        if self.eat(";") {
            return Ok(());
        }
        loop {
            let (Declarator { name, ty, parameters_at }, mut attributes) =
                self.noting(common.clone(), |this| this.declarator(base.clone(), false))?;
            let name = name.ok_or_else(|| self.expected("a name"))?;
            if let Some(target) = self.weak_names.get(&name.text) {
                attributes.is_weak = true;
                if target.text != name.text {
                    attributes.alias = Some(target.clone());
                }
            }
            let is_local = storage == Storage::Default && self.is_in_function();
            let (ty, value) = self.inferred(ty, &name, is_local, &attributes)?;
            match (&ty.form, storage) {
                (_, Storage::Typedef) => {
                    let alignment =
                        if attributes.alignment == 0 { ty.alignment } else { attributes.alignment };
                    self.declare(&name, Meaning::Alias(Type { alignment, ..ty }))?;
                }
                (Form::Function(signature), _) => {
                    let (symbol, merged) = self.link(&name, ty.clone(), storage)?;
                    self.declare(&name, Meaning::Object(symbol, merged.clone()))?;
                    self.note_linkage(symbol, &attributes);
                    if let (Symbol::Function(id), Form::Function(merged)) = (symbol, &merged.form) {
                        self.note_function(id, &attributes, storage);
                        if let Some(parameters_at) =
                            parameters_at.filter(|&at| self.is_definition(signature, at))
                        {
                            self.function(id, &name, merged, parameters_at)?;
                            self.note_function(id, &attributes, storage);
                            return Ok(());
                        }
                    }
                }
                (Form::Void, Storage::Default | Storage::Static | Storage::Constant) => {
                    return fail(name.at, "an object cannot be `void`");
                }
                (Form::Variable(..), Storage::Default) => {
                    self.variable_array(&name, ty, attributes.alignment)?
                }
                _ if is_local => self.local(&name, ty, value, &attributes)?,
                _ => self.global(&name, ty, value, storage, &attributes)?,
            }
            if !self.eat(",") {
                return self.expect(";");
            }
        }
    }

    /// An `inline` definition is strong only if some declaration says more than `inline`.
    fn note_function(&mut self, id: usize, attributes: &Attributes, storage: Storage) {
        if attributes.is_weak {
            self.weak.insert(id);
        } else if (!attributes.is_inline || storage == Storage::Extern) && !self.is_in_function() {
            self.emitted.insert(id);
        }
        let function = &mut self.unit.functions[id];
        function.traits.add(attributes.traits.clone());
        if function.body.is_some() {
            let is_strong = self.emitted.contains(&id) && !self.weak.contains(&id);
            function.name.strength = if is_strong { Strength::Defined } else { Strength::Weak };
        }
    }

    pub(super) fn note_linkage(&mut self, symbol: Symbol, attributes: &Attributes) {
        self.aliases.extend(attributes.alias.clone().map(|target| (symbol, target)));
        self.unit.name_mut(symbol).may_be_missing |= attributes.is_weak;
        if let Some(text) = &attributes.link_name {
            self.unit.name_mut(symbol).text = text.clone();
        }
    }

    /// Whether a name that means nothing is next, and stands where only a type could.
    pub(super) fn is_unknown_type(&self) -> bool {
        let (word, next) = (self.peek(), self.ahead(1));
        let is_pointer = next.is("*")
            && (!self.is_in_function()
                || self.ahead(2).kind == Kind::Name
                || self.ahead(2).is("*"));
        let is_plain_name =
            word.kind == Kind::Name && self.meaning(&word.text).is_none() && !self.starts_type(0);
        is_plain_name
            && !self.is_assembly(word)
            && !word.text.starts_with("__")
            && !word.is("sizeof")
            && !self.is_statement_word()
            && ((next.kind == Kind::Name && !next.is("__attribute__")) || is_pointer)
    }

    pub(super) fn unknown_type<T>(&self) -> Checked<T> {
        let word = self.peek();
        let is_tag = self.scopes.iter().any(|scope| scope.tags.contains_key(&word.text));
        let help = if is_tag {
            format!("write `struct`, `union` or `enum` before `{}`", word.text)
        } else {
            self.advice_on(&word.text)
        };
        Err(Problem::new(word.at, format!("`{}` is not a type", word.text)).help(help))
    }

    pub(super) fn is_static_assertion(&self) -> bool {
        self.peek().is("_Static_assert")
            || (self.is_new_keyword(self.peek(), "static_assert") && self.ahead(1).is("("))
    }

    /// Says whether one was next.
    pub(super) fn static_assertion(&mut self) -> Checked<bool> {
        let at = self.peek().at;
        if !self.is_static_assertion() {
            return Ok(false);
        }
        self.advance();
        self.expect("(")?;
        let holds = self.constant()? != 0;
        let message = if self.eat(",") { self.plain_text()? } else { String::new() };
        if !holds {
            return Err(Problem::new(at, "this static assertion fails").help(message));
        }
        self.expect(")").and_then(|()| self.expect(";")).map(|()| true)
    }

    pub(super) fn declare(&mut self, name: &Token, meaning: Meaning) -> Checked<()> {
        self.note_variable(name, &meaning);
        let is_replaced = self.scopes.len() == 1
            && !name.at.is_in_library()
            && self.from_headers.remove(&name.text).is_some();
        if self.scopes.len() == 1 && name.at.is_in_library() {
            // A header that comes later leaves the program's own meaning alone.
            if self.meaning(&name.text).is_some()
                && !self.is_library
                && !self.from_headers.contains_key(&name.text)
            {
                return Ok(());
            }
            self.from_headers.entry(name.text.clone()).or_insert(name.at);
        }
        match (self.scope().names.insert(name.text.clone(), meaning.clone()), meaning) {
            _ if is_replaced => Ok(()),
            (None, _) => Ok(()),
            (Some(Meaning::Object(old, _)), Meaning::Object(new, _)) if old == new => Ok(()),
            (Some(Meaning::Alias(old)), Meaning::Alias(new)) if old.is_compatible(&new) => Ok(()),
            _ => fail(name.at, format!("`{}` is declared twice, as different things", name.text)),
        }
    }

    /// The symbol of a name with linkage, and the most that its declarations say of its type.
    pub(super) fn link(
        &mut self,
        name: &Token,
        ty: Type,
        storage: Storage,
    ) -> Checked<(Symbol, Type)> {
        // The headers declare more than C reserves, so a program may have its own `getline`.
        match self
            .linked
            .get(&name.text)
            .filter(|(_, old)| !old.is_compatible(&ty) && !self.is_library)
        {
            Some(own) if name.at.is_in_library() && self.meaning(&name.text).is_some() => {
                return Ok(own.clone());
            }
            Some(_) if self.from_headers.contains_key(&name.text) => {
                _ = self.linked.remove(&name.text)
            }
            _ => {}
        }
        let linked = match (self.linked.get(&name.text), &ty.form) {
            (Some((symbol, old)), form) => {
                // A call before any declaration only guessed.
                let was_guessed = matches!(form, Form::Function(_))
                    && matches!(symbol, Symbol::Function(_))
                    && self.meaning(&name.text).is_none();
                if !old.is_compatible(&ty) && !was_guessed {
                    return fail(
                        name.at,
                        format!("`{}` was declared before with another type", name.text),
                    );
                }
                let says_less = match form {
                    Form::Array(_, length) => length.is_none(),
                    Form::Function(signature) => signature.parameters.is_none() && !was_guessed,
                    _ => false,
                };
                (*symbol, if says_less { old.clone() } else { ty })
            }
            (None, Form::Function(_)) => {
                self.unit
                    .functions
                    .push(Function { name: self.new_name(name), ..Function::default() });
                (Symbol::Function(self.unit.functions.len() - 1), ty)
            }
            (None, _) => (self.new_global(name), ty),
        };
        if matches!(storage, Storage::Static | Storage::Constant) {
            self.unit.name_mut(linked.0).linkage = Linkage::Internal;
        }
        self.linked.insert(name.text.clone(), linked.clone());
        Ok(linked)
    }

    fn new_name(&self, name: &Token) -> Name {
        Name {
            text: name.text.clone(),
            at: name.at,
            linkage: Linkage::External,
            strength: Strength::Declared,
            is_library: self.is_library,
            may_be_missing: false,
            same_as: None,
        }
    }

    pub(super) fn new_global(&mut self, name: &Token) -> Symbol {
        self.unit.globals.push(Global { name: self.new_name(name), ..Global::default() });
        Symbol::Global(self.unit.globals.len() - 1)
    }
}
