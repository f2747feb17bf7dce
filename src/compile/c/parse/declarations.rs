//! Declarations of objects, functions and type names.

use std::rc::Rc;

use super::declarators::{Declarator, Storage};
use super::parser::{Attributes, Current, Meaning, Parser};
use crate::compile::c::files::{Checked, fail};
use crate::compile::c::lex::{Kind, Token};
use crate::compile::c::tree::{Function, Global, Linkage, Local, Name, Stmt, Strength, Symbol};
use crate::compile::c::types::{Form, Signature, Type};

impl Parser<'_> {
    pub(super) fn declaration(&mut self) -> Checked<()> {
        if self.static_assertion()? {
            return Ok(());
        }
        // Old C leaves out `int`, as in `main() {`.
        if !self.starts_type(0) && !self.peek().is("__extension__") && !self.ahead(1).is("(") {
            let is_type = self.peek().kind == Kind::Name
                && (self.ahead(1).kind == Kind::Name || self.ahead(1).is("*"));
            return if is_type { self.unknown_type() } else { Err(self.expected("a declaration")) };
        }
        let ((base, storage), common) = self.noting(Attributes::default(), Self::specifiers)?;
        if self.eat(";") {
            return Ok(());
        }
        loop {
            let (Declarator { name, ty, parameters }, attributes) =
                self.noting(common.clone(), |this| this.declarator(base.clone(), false))?;
            let name = name.ok_or_else(|| self.expected("a name"))?;
            match (&ty.form, storage) {
                (_, Storage::Typedef) => self.declare(&name, Meaning::Alias(ty))?,
                (Form::Function(signature), _) => {
                    let (symbol, merged) = self.link(&name, ty.clone(), storage)?;
                    if let Symbol::Function(id) = symbol {
                        self.note_function(id, &attributes, storage);
                    }
                    self.declare(&name, Meaning::Object(symbol, merged))?;
                    let is_old_style = signature.parameters.is_none()
                        && !parameters.is_empty()
                        && self.starts_type(0);
                    if let (Symbol::Function(id), true) =
                        (symbol, self.peek().is("{") || is_old_style)
                    {
                        self.function(id, &name, signature, parameters)?;
                        self.note_function(id, &attributes, storage);
                        return Ok(());
                    }
                }
                (Form::Void, _) => return fail(name.at, "an object cannot be `void`"),
                (_, Storage::Default) if self.is_in_function() => self.local(&name, ty)?,
                _ => self.global(&name, ty, storage, &attributes)?,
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

    pub(super) fn unknown_type<T>(&self) -> Checked<T> {
        fail(
            self.peek().at,
            format!("`{}` is not a type; is an `#include` missing?", self.peek().text),
        )
    }

    /// Says whether one was next.
    pub(super) fn static_assertion(&mut self) -> Checked<bool> {
        let at = self.peek().at;
        if !self.eat("_Static_assert") {
            return Ok(false);
        }
        self.expect("(")?;
        if self.constant()? == 0 {
            return fail(at, "this static assertion fails");
        }
        self.skip_to_close("(", ")").and_then(|()| self.expect(";")).map(|()| true)
    }

    pub(super) fn declare(&mut self, name: &Token, meaning: Meaning) -> Checked<()> {
        match (self.scope().names.insert(name.text.clone(), meaning.clone()), meaning) {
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
        if storage == Storage::Static {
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
        }
    }

    fn new_global(&mut self, name: &Token) -> Symbol {
        self.unit.globals.push(Global { name: self.new_name(name), ..Global::default() });
        Symbol::Global(self.unit.globals.len() - 1)
    }

    fn global(
        &mut self,
        name: &Token,
        ty: Type,
        storage: Storage,
        attributes: &Attributes,
    ) -> Checked<()> {
        let is_private = storage == Storage::Static && self.is_in_function();
        let (symbol, mut ty) =
            if is_private { (self.new_global(name), ty) } else { self.link(name, ty, storage)? };
        let Symbol::Global(id) = symbol else { return fail(name.at, "this name is a function's") };
        self.declare(name, Meaning::Object(symbol, ty.clone()))?;
        if is_private {
            self.unit.globals[id].name.linkage = Linkage::Internal;
        }
        let mut size = self.unit.globals[id].size;
        if self.eat("=") {
            // What the initializer makes for itself has to last as long as the object.
            let function = std::mem::take(&mut self.current.name);
            let entries;
            (ty, size, entries) = self.initializer(ty)?;
            self.current.name = function;
            let entries = self.static_entries(entries)?;
            if self.unit.globals[id].entries.replace(entries.into()).is_some() {
                return fail(name.at, format!("`{}` is defined twice", name.text));
            } else if !is_private {
                self.link(name, ty.clone(), storage)?;
            }
            self.declare(name, Meaning::Object(symbol, ty.clone()))?;
        } else if storage == Storage::Extern {
            return Ok(());
        } else if let Form::Array(element, None) = ty.form {
            ty = Form::Array(element, Some(1)).into();
        }
        let (least, alignment) = self.complete_layout(&ty, name.at)?;
        let global = &mut self.unit.globals[id];
        (global.size, global.alignment, global.is_const) =
            (size.max(least), alignment, ty.is_constant());
        global.name.at = name.at;
        global.name.strength = match global.entries {
            _ if attributes.is_weak => Strength::Weak,
            Some(_) => Strength::Defined,
            None => Strength::Tentative,
        };
        Ok(())
    }

    fn local(&mut self, name: &Token, mut ty: Type) -> Checked<()> {
        let id = self.new_local(Local { is_plain: ty.is_scalar(), ..Local::default() });
        self.declare(name, Meaning::Object(Symbol::Local(id), ty.clone()))?;
        let mut size = 0;
        if self.eat("=") {
            let entries;
            (ty, size, entries) = self.initializer(ty)?;
            self.declare(name, Meaning::Object(Symbol::Local(id), ty.clone()))?;
            self.emit(Stmt::Initialize(id, entries));
        }
        let (least, alignment) = self.complete_layout(&ty, name.at)?;
        let local = &mut self.current.body.locals[id];
        (local.size, local.alignment) = (size.max(least), alignment);
        Ok(())
    }

    /// The types of the parameters in `f(a, b) int a; char b; {`.
    fn old_style_types(&mut self, names: &[Option<Token>]) -> Checked<Vec<Type>> {
        let mut types = vec![Type::INT; names.len()];
        while self.starts_type(0) {
            let (base, _) = self.specifiers()?;
            loop {
                let (at, Declarator { name, ty, .. }) =
                    (self.peek().at, self.declarator(base.clone(), true)?);
                let is_it = |given: &Option<Token>| {
                    given.as_ref().zip(name.as_ref()).is_some_and(|(a, b)| a.text == b.text)
                };
                let Some(index) = names.iter().position(is_it) else {
                    return fail(at, "this is not a parameter");
                };
                types[index] = ty.decayed();
                if !self.eat(",") {
                    break;
                }
            }
            self.expect(";")?;
        }
        Ok(types)
    }

    fn function(
        &mut self,
        id: usize,
        name: &Token,
        signature: &Signature,
        names: Vec<Option<Token>>,
    ) -> Checked<()> {
        if self.is_in_function() {
            return fail(name.at, "a function cannot be defined within another; is a `}` missing?");
        } else if self.unit.functions[id].body.is_some() {
            return fail(name.at, format!("`{}` is defined twice", name.text));
        }
        let types =
            signature.parameters.clone().map_or_else(|| self.old_style_types(&names), Ok)?;
        self.complete_layout(&signature.returns, name.at)?;
        self.current = Current::new(name.text.clone(), signature.returns.clone());
        (self.current.body.returns, self.current.body.is_variadic) =
            (Some(self.shape(&signature.returns)), signature.is_variadic);
        self.scoped(|this| {
            for (index, ty) in types.into_iter().enumerate() {
                let (size, alignment) = this.complete_layout(&ty, name.at)?;
                this.new_local(Local { size, alignment, is_plain: ty.is_scalar() });
                this.current.body.parameters.push(this.shape(&ty));
                if let Some(Some(name)) = names.get(index) {
                    this.declare(name, Meaning::Object(Symbol::Local(index), ty))?;
                }
            }
            this.block()
        })?;
        self.current.body.end = self.last_place();
        let current = std::mem::replace(&mut self.current, Current::new("".into(), Type::VOID));
        if let Some((label, (_, at, _))) = current
            .labels
            .iter()
            .filter(|(_, (.., is_placed))| !is_placed)
            .min_by_key(|(_, (id, ..))| id)
        {
            return fail(*at, format!("there is no label `{label}`"));
        }
        self.unit.functions[id].name.at = name.at;
        self.unit.functions[id].body = Some(Rc::new(current.body));
        Ok(())
    }
}
