//! The definitions of globals, locals and compound literals.

use super::folding;
use super::parser::{Attributes, Duty, Meaning, Parser, Typed};
use super::specifiers::Storage;
use crate::compile::c::files::{Checked, Span, fail};
use crate::compile::c::lex::Token;
use crate::compile::c::tree::{Expr, Kind, Local, Shape, Stmt, Symbol};
use crate::compile::c::types::Type;
use crate::compile::c::unit::{Global, Linkage, Strength};

impl Parser<'_> {
    /// If the initializer decides the type, this reads it. Any other is left for later, since it
    /// may use the name.
    pub(super) fn inferred(
        &mut self,
        written: Type,
        name: &Token,
        is_local: bool,
        attributes: &Attributes,
    ) -> Checked<(Type, Option<Typed>)> {
        if !attributes.is_inferred || !self.peek().is("=") {
            return Ok((written, None));
        } else if !written.is_integer() || self.ahead(1).is("{") {
            let message = format!("`{}` is `{}`, as in old C", name.text, self.describe(&written));
            self.warn(name.at, message, "a type is inferred only for a plain `name = value`");
            return Ok((written, None));
        }
        self.advance();
        let value = match is_local {
            true => self.single_expression()?,
            false => self.statically(Self::single_expression)?,
        };
        Ok((value.ty.decayed().unqualified().qualified(written.qualifiers), Some(value)))
    }

    pub(super) fn global(
        &mut self,
        name: &Token,
        ty: Type,
        value: Option<Typed>,
        storage: Storage,
        attributes: &Attributes,
    ) -> Checked<()> {
        let ty = storage.qualifying(ty);
        let is_private = storage != Storage::Extern && self.is_in_function();
        let (symbol, mut ty) =
            if is_private { (self.new_global(name), ty) } else { self.link(name, ty, storage)? };
        let Symbol::Global(id) = symbol else { return fail(name.at, "this name is a function's") };
        self.declare(name, Meaning::Object(symbol, ty.clone()))?;
        if is_private {
            self.unit.globals[id].name.linkage = Linkage::Internal;
        }
        self.note_linkage(symbol, attributes);
        self.unit.globals[id].alignment = self.unit.globals[id].alignment.max(attributes.alignment);
        let mut size = self.unit.globals[id].size;
        if value.is_some() || self.eat("=") {
            let entries;
            (ty, size, entries) = self.statically(|this| this.initializer(ty, value))?;
            let entries = self.statically(|this| this.static_entries(entries))?;
            if self.unit.globals[id].entries.replace(entries.into()).is_some() {
                return fail(name.at, format!("`{}` is defined twice", name.text));
            } else if !is_private {
                self.link(name, ty.clone(), storage)?;
            }
            self.declare(name, Meaning::Object(symbol, ty.clone()))?;
        } else if storage == Storage::Extern {
            return Ok(());
        } else if storage == Storage::Constant {
            return fail(name.at, "a `constexpr` object needs an initializer");
        }
        // A type at file scope may be completed further down.
        let (least, alignment) = match self.layout(&ty) {
            None if !self.is_in_function() => {
                self.unsized_globals.push((id, ty.clone()));
                (0, 1)
            }
            _ => self.complete_layout(&ty, name.at)?,
        };
        let global = &mut self.unit.globals[id];
        (global.size, global.alignment, global.is_const) =
            (size.max(least), alignment.max(global.alignment), ty.is_constant());
        global.is_constexpr = storage == Storage::Constant;
        global.name.at = name.at;
        global.name.strength = match global.entries {
            _ if attributes.is_weak => Strength::Weak,
            Some(_) => Strength::Defined,
            None => Strength::Tentative,
        };
        Ok(())
    }

    pub(super) fn local(
        &mut self,
        name: &Token,
        mut ty: Type,
        value: Option<Typed>,
        attributes: &Attributes,
    ) -> Checked<()> {
        let id = self.new_local(Local { is_plain: ty.is_plain(), ..Local::default() });
        self.declare(name, Meaning::Object(Symbol::Local(id), ty.clone()))?;
        let mut size = 0;
        if value.is_some() || self.eat("=") {
            let entries;
            (ty, size, entries) = self.initializer(ty, value)?;
            self.declare(name, Meaning::Object(Symbol::Local(id), ty.clone()))?;
            self.emit(Stmt::Initialize(id, entries));
        }
        let (least, alignment) = self.complete_layout(&ty, name.at)?;
        let local = &mut self.current.body.locals[id];
        (local.size, local.alignment) = (size.max(least), alignment.max(attributes.alignment));
        if let Some(cleanup) = &attributes.cleanup {
            local.is_plain = false;
            let Some(&Meaning::Object(function @ Symbol::Function(_), _)) =
                self.meaning(&cleanup.text)
            else {
                return fail(cleanup.at, "expected the name of a function");
            };
            self.add_duty(Duty::Cleanup { function, local: id, at: name.at });
        }
        Ok(())
    }

    pub(super) fn compound_literal(
        &mut self,
        ty: Type,
        storage: Storage,
        at: Span,
    ) -> Checked<Typed> {
        let read =
            |this: &mut Self| this.nested(|this| this.initializer(storage.qualifying(ty), None));
        let is_static = self.is_static_value || storage != Storage::Default;
        let (ty, size, entries) = if is_static { self.statically(read) } else { read(self) }?;
        let (_, alignment) = self.complete_layout(&ty, at)?;
        // Outside a function, one that is not constant can still be the operand of `sizeof`.
        if is_static
            || (!self.is_in_function()
                && entries
                    .iter()
                    .all(|entry| entry.value.height == 1 || folding::parts(&entry.value).is_some()))
        {
            let entries = Some(self.statically(|this| this.static_entries(entries))?.into());
            let is_constexpr = storage == Storage::Constant;
            self.unit.globals.push(Global {
                entries,
                is_constexpr,
                ..Global::unnamed(size, alignment)
            });
            return Ok(self.object(Symbol::Global(self.unit.globals.len() - 1), ty, at));
        }
        let local = self.new_local(Local { size, alignment, ..Local::default() });
        let address = Expr::new(Kind::Address(Symbol::Local(local), 0), Shape::ADDRESS, at);
        let filled = Expr::new(
            Kind::Sequence(vec![Stmt::Initialize(local, entries)], address),
            Shape::ADDRESS,
            at,
        );
        Ok(self.typed(Kind::Load(filled, None), ty, at))
    }
}
