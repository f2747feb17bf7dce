//! Notes the variables and the statements, for warnings and for a debugger.

use super::parser::{Constants, Meaning, Parser};
use crate::compile::c::lex::Token;
use crate::compile::c::tree::{Expr, Kind, Stmt, Symbol, Variable};
use crate::compile::c::types::{Form, Rank, Type};
use crate::compile::c::watch::{Shown, ShownId, ShownKind, ShownMember};

impl Parser<'_> {
    fn is_watched(&self) -> bool {
        self.unit.is_for_debugger && !self.is_library
    }

    /// Says that a statement begins at the next token.
    pub(super) fn mark(&mut self) {
        self.mark_at(self.next);
    }

    pub(super) fn mark_at(&mut self, token: usize) {
        if self.is_watched() {
            self.emit(Stmt::Mark { at: self.token(token).at, scope: self.current.scope });
        }
    }

    pub(super) fn note_variable(&mut self, name: &Token, meaning: &Meaning) {
        let (symbol, ty, is_allocated) = match meaning {
            Meaning::Object(symbol @ (Symbol::Local(_) | Symbol::Global(_)), ty) => {
                (*symbol, ty, false)
            }
            Meaning::Allocated(pointer, ty) => (Symbol::Local(*pointer), ty, true),
            _ => return,
        };
        let shown = (self.is_watched() && !name.at.is_in_library()).then(|| self.shown(ty));
        let variable = Variable {
            name: name.text.clone(),
            symbol,
            is_allocated,
            shown,
            outer: self.current.scope,
        };
        if self.scopes.len() == 1 {
            return self.unit.variables.extend(variable.shown.is_some().then_some(variable));
        }
        // A declaration comes here again once its initializer has completed the type.
        let variables = &mut self.current.body.variables;
        let outer = variables
            .pop_if(|last| last.symbol == symbol)
            .map_or(variable.outer, |last| last.outer);
        variables.push(Variable { outer, ..variable });
        self.current.scope = variables.len() as u32;
    }

    /// Makes a place for what a call returns, unless it is one of the library. Returns its number.
    pub(super) fn note_result(&mut self, callee: &Expr, ty: &Type) -> Option<u32> {
        if !self.is_watched() || !self.is_in_function() {
            return None;
        }
        let name = match *callee.kind {
            Kind::Address(symbol @ Symbol::Function(_), _) => {
                Some(self.unit.name(symbol)).filter(|name| !name.at.is_in_library())?.text.clone()
            }
            _ => "".into(),
        };
        let (symbol, shown) = (Symbol::Local(self.local_of(ty)), Some(self.shown(ty)));
        let results = &mut self.current.body.results;
        results.push(Variable { name, symbol, is_allocated: false, shown, outer: 0 });
        Some(results.len() as u32 - 1)
    }

    pub(super) fn note_enum(&mut self, ty: &Type, tag: Option<&Token>, constants: &Constants) {
        if self.is_watched() {
            let name = tag.map_or("enum".to_owned(), |tag| format!("enum {}", tag.text));
            let named = constants.iter().map(|(name, value)| (name.to_string(), *value));
            self.shown_enums.insert(ty.enumeration, (name, named.collect()));
        }
    }

    fn add_shown(&mut self, shown: Shown) -> ShownId {
        self.unit.shown.push(shown);
        self.unit.shown.len() - 1
    }

    /// A record only gets its place, since it may be completed later.
    fn shown(&mut self, ty: &Type) -> ShownId {
        let mut type_name = self.describe(ty);
        let kind = match &ty.form {
            Form::Void => ShownKind::Unknown,
            Form::Function(_) => ShownKind::Function,
            Form::Int(rank, is_signed) => {
                let (name, enumerators) = self.shown_enums.get(&ty.enumeration).cloned().unzip();
                type_name = name.unwrap_or(type_name);
                let is_character = *rank == Rank::Plain;
                ShownKind::Integer { is_signed: *is_signed, is_character, enumerators }
            }
            Form::Float(_) => ShownKind::Float,
            Form::Complex(precision) => {
                let shown = self.shown(&Form::Float(*precision).into());
                let part = |(name, offset): (&str, u32)| ShownMember {
                    name: name.to_owned(),
                    offset,
                    field: None,
                    shown,
                };
                let parts = [("real", 0), ("imag", precision.bytes().into())];
                ShownKind::Record(parts.map(part).into())
            }
            // What a pointer to `void` leads to is shown as bytes.
            Form::Pointer(target) if matches!(target.form, Form::Void) => {
                ShownKind::Pointer(self.shown(&Type::int(Rank::Char, false)))
            }
            Form::Pointer(target) => ShownKind::Pointer(self.shown(target)),
            Form::Array(element, _) => ShownKind::Array(self.shown(element), None),
            Form::Variable(element, size) => ShownKind::Array(self.shown(element), Some(*size)),
            Form::Record(id) => {
                if !self.shown_records.contains_key(id) {
                    let type_name = self.records[*id].name.clone();
                    let shown = self.add_shown(Shown { type_name, ..Shown::default() });
                    self.shown_records.insert(*id, shown);
                }
                return self.shown_records[id];
            }
        };
        let size = self.layout(ty).map_or(0, |(size, _)| size);
        self.add_shown(Shown { type_name, size, kind })
    }

    /// At the end of the unit. A record's members may bring more records.
    pub(super) fn complete_shown_records(&mut self) {
        let mut done = 0;
        while let Some((&id, &shown)) = self.shown_records.get_index(done) {
            done += 1;
            let Some(members) = self.records[id].members.clone() else { continue };
            let members = members.iter().map(|member| ShownMember {
                name: member.name.as_deref().unwrap_or_default().to_owned(),
                offset: member.offset,
                field: member.field,
                shown: self.shown(&member.ty),
            });
            let kind = ShownKind::Record(members.collect());
            let record = &mut self.unit.shown[shown];
            (record.kind, record.size) = (kind, self.records[id].size);
        }
    }
}
