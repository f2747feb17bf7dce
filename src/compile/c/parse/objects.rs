//! The definitions of globals and locals.

use super::parser::{Attributes, Duty, Meaning, Parser};
use super::specifiers::Storage;
use crate::compile::c::files::{Checked, fail};
use crate::compile::c::lex::Token;
use crate::compile::c::tree::{Local, Stmt, Symbol};
use crate::compile::c::types::Type;
use crate::compile::c::unit::{Linkage, Strength};

impl Parser<'_> {
    pub(super) fn global(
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
        self.note_linkage(symbol, attributes);
        self.unit.globals[id].alignment = self.unit.globals[id].alignment.max(attributes.alignment);
        let mut size = self.unit.globals[id].size;
        if self.eat("=") {
            let entries;
            (ty, size, entries) = self.statically(|this| this.initializer(ty))?;
            let entries = self.static_entries(entries)?;
            if self.unit.globals[id].entries.replace(entries.into()).is_some() {
                return fail(name.at, format!("`{}` is defined twice", name.text));
            } else if !is_private {
                self.link(name, ty.clone(), storage)?;
            }
            self.declare(name, Meaning::Object(symbol, ty.clone()))?;
        } else if storage == Storage::Extern {
            return Ok(());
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
        attributes: &Attributes,
    ) -> Checked<()> {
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
}
