//! Notes the variables and the statements, for warnings and for a debugger.

use std::sync::Arc;

use super::parser::{Meaning, Parser};
use crate::compile::c::lex::Token;
use crate::compile::c::tree::{Stmt, Symbol, Variable};
use crate::compile::c::types::{Form, Rank, Type};
use crate::compile::c::watch::{Shown, ShownKind, ShownMember};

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

    fn shown(&mut self, ty: &Type) -> Arc<Shown> {
        let kind = match &ty.form {
            Form::Int(rank, is_signed) => {
                ShownKind::Integer { is_signed: *is_signed, is_character: *rank == Rank::Plain }
            }
            Form::Float(_) => ShownKind::Float,
            Form::Complex(precision) => {
                let shown = self.shown(&Form::Float(*precision).into());
                let part = |(name, offset): (&str, u32)| ShownMember {
                    name: name.to_owned(),
                    offset,
                    field: None,
                    shown: shown.clone(),
                };
                ShownKind::Record([("real", 0), ("imag", shown.size)].map(part).into())
            }
            Form::Pointer(target) => {
                ShownKind::Pointer { is_text: matches!(target.form, Form::Int(Rank::Plain, _)) }
            }
            Form::Array(element, _) => ShownKind::Array(self.shown(element), None),
            Form::Variable(element, size) => ShownKind::Array(self.shown(element), Some(*size)),
            Form::Record(id) if self.shown_records.contains_key(id) => {
                return self.shown_records[id].clone();
            }
            Form::Record(id) => {
                let members = self.records[*id].members.clone().unwrap_or_default();
                let members = members.iter().map(|member| {
                    let name = member.name.as_deref().unwrap_or_default().to_owned();
                    ShownMember {
                        name,
                        offset: member.offset,
                        field: member.field,
                        shown: self.shown(&member.ty),
                    }
                });
                ShownKind::Record(members.collect())
            }
            Form::Void | Form::Function(_) => ShownKind::Record(Vec::new()),
        };
        let layout = self.layout(ty);
        let shown = Arc::new(Shown {
            type_name: self.describe(ty),
            size: layout.map_or(0, |(size, _)| size),
            kind,
        });
        if let (Form::Record(id), Some(_)) = (&ty.form, layout) {
            self.shown_records.insert(*id, shown.clone());
        }
        shown
    }
}
