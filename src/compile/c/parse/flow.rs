//! Warnings that need a whole function: an end without a value, and a variable that is never set.

use rustc_hash::FxHashMap;

use super::parser::Parser;
use crate::compile::c::files::Span;
use crate::compile::c::lex::Token;
use crate::compile::c::tree::{Body, Expr, Kind, Label, Shape, Stmt, Symbol};
use crate::compile::c::types::Form;

#[derive(Clone, Default)]
struct Uses {
    first_read: Option<Span>,
    is_set: bool,
}

fn local_at(address: &Expr) -> Option<usize> {
    if let Kind::Address(Symbol::Local(id), _) = *address.kind { Some(id) } else { None }
}

fn note_statements(statements: &[Stmt], uses: &mut [Uses]) {
    for stmt in statements {
        match stmt {
            Stmt::Initialize(local, entries) => {
                uses[*local].is_set = true;
                entries.iter().for_each(|entry| note(&entry.value, uses));
            }
            _ => stmt.expr().into_iter().for_each(|expr| note(expr, uses)),
        }
    }
}

fn note(expr: &Expr, uses: &mut [Uses]) {
    match &*expr.kind {
        Kind::Cast(inner) if expr.shape == Shape::Void && matches!(*inner.kind, Kind::Load(..)) => {
            return;
        }
        Kind::Sequence(statements, _) => note_statements(statements, uses),
        Kind::Load(address, _) | Kind::Assign { address, update: Some(_), .. } => {
            local_at(address)
                .into_iter()
                .for_each(|id| _ = uses[id].first_read.get_or_insert(expr.at));
        }
        Kind::Assign { address, .. } => {
            local_at(address).into_iter().for_each(|id| uses[id].is_set = true)
        }
        _ => {}
    }
    expr.kind.operands().into_iter().for_each(|operand| note(operand, uses));
}

impl Parser<'_> {
    /// Whether control can go on after an expression.
    fn comes_back(&self, expr: &Expr) -> bool {
        match &*expr.kind {
            Kind::Call { callee, .. } => {
                !matches!(*callee.kind, Kind::Address(Symbol::Function(id), _) if self.unit.functions[id].traits.never_returns)
            }
            Kind::Cast(inner) => self.comes_back(inner),
            Kind::Conditional(_, first, second) => {
                self.comes_back(first) || self.comes_back(second)
            }
            Kind::Sequence(statements, last) => self.comes_back(last) && self.reach(statements).0,
            _ => true,
        }
    }

    /// Whether the end of the statements can be reached, and whether a `return` can.
    fn reach(&self, statements: &[Stmt]) -> (bool, bool) {
        let labelled = statements.iter().enumerate().filter_map(|(index, stmt)| {
            if let Stmt::Label(label) = stmt { Some((*label, index)) } else { None }
        });
        let places: FxHashMap<Label, usize> = labelled.collect();
        let (mut is_reached, mut open, mut returns) =
            (vec![false; statements.len() + 1], vec![0], false);
        while let Some(index) = open.pop() {
            let Some(stmt) = statements.get(index).filter(|_| !is_reached[index]) else {
                is_reached[index] = true;
                continue;
            };
            is_reached[index] = true;
            let mut go = |label: &Label| open.extend(places.get(label));
            match stmt {
                Stmt::Goto(label) => go(label),
                Stmt::Branch(test, labels) => match self.truth(test) {
                    Some(is_true) => go(&labels[usize::from(!is_true)]),
                    None => labels.iter().for_each(go),
                },
                Stmt::Switch { cases, default, .. } => {
                    cases.iter().map(|(.., label)| label).chain([default]).for_each(go)
                }
                Stmt::Return(_) => returns = true,
                Stmt::Fault(_) => {}
                Stmt::Evaluate(expr) if !self.comes_back(expr) => {}
                _ => open.push(index + 1),
            }
        }
        (is_reached[statements.len()], returns)
    }

    /// Also notes a function that never returns, so that its callers need no `return` after it.
    pub(super) fn check_function(&mut self, id: usize, name: &Token) {
        let Body { statements, locals, parameters, end, .. } = &self.current.body;
        let (ends, returns) = self.reach(statements);
        if ends && !matches!(self.current.returns.form, Form::Void) && !name.is("main") {
            self.warn(
                *end,
                format!("`{}` can end here without a value", name.text),
                "add a `return`, or make the function `void`",
            );
        }
        let mut uses = vec![Uses::default(); locals.len()];
        parameters.iter().for_each(|&(local, _)| uses[local].is_set = true);
        note_statements(statements, &mut uses);
        for variable in &self.current.body.variables {
            if let Symbol::Local(local) = variable.symbol
                && let Uses { first_read: Some(at), is_set: false } = uses[local]
                && locals[local].is_plain
                && !variable.is_allocated
            {
                self.warn(
                    at,
                    format!("`{}` is read, but never given a value", variable.name),
                    "give it one where it is declared",
                );
            }
        }
        self.unit.functions[id].traits.never_returns |= !ends && !returns;
    }
}
