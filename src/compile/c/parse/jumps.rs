//! Labels, and what a jump has to do as it leaves the scope of a variable-length array or a
//! `cleanup`. Where a `goto` leads is known only at the function's end, so that is settled there.

use super::parser::{Duty, Parser, Typed};
use crate::compile::c::files::{Checked, Span, fail};
use crate::compile::c::lex::Token;
use crate::compile::c::tree::{Expr, Kind, Label, Shape, Stmt, Symbol};
use crate::compile::c::types::Type;

impl Parser<'_> {
    pub(super) fn named_label(&mut self, name: &Token, places_it: bool) -> Checked<Label> {
        let own = self.scopes.iter().rev().find_map(|scope| scope.labels.get(&name.text));
        let (key, fresh) = (own.unwrap_or(&name.text).clone(), self.label());
        let (label, _, is_placed) =
            self.current.labels.entry(key).or_insert((fresh, name.at, false));
        if places_it && std::mem::replace(is_placed, true) {
            return fail(name.at, format!("the label `{}` is defined twice", name.text));
        }
        Ok(*label)
    }

    /// gcc's `__label__ a, b;`, after its first word.
    pub(super) fn local_labels(&mut self) -> Checked<()> {
        loop {
            let (name, number) = (self.name()?, self.label());
            self.scope().labels.insert(name.text.clone(), format!("{} {number}", name.text).into());
            if !self.eat(",") {
                return self.expect(";");
            }
        }
    }

    /// `&&name` is a small number, and `goto *` is a `switch` on that.
    pub(super) fn label_address(&mut self) -> Checked<Typed> {
        let name = self.name()?;
        let label = self.named_label(&name, false)?;
        let number = self.current.addressed_labels.insert_full(label).0 as u64 + 1;
        Ok(self.integer(number, Type::VOID.pointer(), name.at))
    }

    pub(super) fn computed_goto(&mut self) -> Checked<()> {
        let (target, ty) = (self.expression()?, Type::VOID.pointer());
        let (label, local) = match self.current.dispatcher {
            Some(dispatcher) => dispatcher,
            None => (self.label(), self.local_of(&ty)),
        };
        self.current.dispatcher = Some((label, local));
        let assignment = self.assignment(
            self.object(Symbol::Local(local), ty, target.expr.at),
            None,
            target,
            false,
        )?;
        self.emit(Stmt::Evaluate(assignment.expr));
        self.emit(Stmt::Goto(label));
        Ok(())
    }

    pub(super) fn add_duty(&mut self, duty: Duty) {
        self.current.duties.push((self.current.duty, duty));
        self.current.duty = Some(self.current.duties.len() - 1);
    }

    /// The duties from one outwards, innermost first.
    fn duties_from(&self, first: Option<usize>) -> impl Iterator<Item = usize> + '_ {
        std::iter::successors(first, |&duty| self.current.duties[duty].0)
    }

    fn duties_between(&self, from: Option<usize>, to: Option<usize>) -> Vec<Stmt> {
        let staying: Vec<usize> = self.duties_from(to).collect();
        let statement = |duty: usize| match self.current.duties[duty].1 {
            Duty::RestoreStack(saved) => Stmt::RestoreStack(saved),
            Duty::Cleanup { function, local, at } => {
                let [callee, argument] = [function, Symbol::Local(local)]
                    .map(|symbol| Expr::new(Kind::Address(symbol, 0), Shape::ADDRESS, at));
                Stmt::Evaluate(Expr::new(
                    Kind::Call { callee, arguments: vec![argument], named: None, result: None },
                    Shape::Void,
                    at,
                ))
            }
        };
        self.duties_from(from).take_while(|duty| !staying.contains(duty)).map(statement).collect()
    }

    /// A scope whose duties are done at its end.
    pub(super) fn block_scope<T>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Checked<T>,
    ) -> Checked<T> {
        let outer = self.current.duty;
        let result = self.scoped(read);
        self.end_duties(outer);
        result
    }

    pub(super) fn end_duties(&mut self, outer: Option<usize>) {
        let duties = self.duties_between(self.current.duty, outer);
        self.current.body.statements.extend(duties);
        self.current.duty = outer;
    }

    pub(super) fn jump(&mut self, label: Label) {
        if let Some(duty) = self.current.duty {
            self.emit(Stmt::Leave(self.current.leavings.len()));
            self.current.leavings.push((duty, label));
        }
        self.emit(Stmt::Goto(label));
    }

    /// The value is worked out before any duty is done.
    pub(super) fn leave_function(&mut self, value: Option<Typed>) {
        let value =
            value.map(|value| if self.current.duty.is_some() { self.held(value) } else { value });
        let duties = self.duties_between(self.current.duty, None);
        self.current.body.statements.extend(duties);
        self.emit(Stmt::Return(value.map(|value| value.expr)));
    }

    pub(super) fn finish_jumps(&mut self) -> Checked<()> {
        let unplaced = self.current.labels.iter().filter(|(_, (.., is_placed))| !is_placed);
        if let Some((label, (_, at, _))) = unplaced.min_by_key(|(_, (id, ..))| id) {
            return fail(
                *at,
                format!("there is no label `{}`", label.split(' ').next().unwrap_or(label)),
            );
        }
        for (duty, label) in std::mem::take(&mut self.current.leavings) {
            let duties =
                self.duties_between(Some(duty), self.current.label_duties.get(&label).copied());
            self.current.body.leavings.push(duties);
        }
        if let Some((label, local)) = self.current.dispatcher {
            self.dispatch(label, local, self.current.body.end);
        }
        Ok(())
    }

    fn dispatch(&mut self, label: Label, local: usize, at: Span) {
        let ([default, end], value) =
            ([self.label(), self.label()], self.object(Symbol::Local(local), Type::SIZE, at).expr);
        let cases = (1..)
            .zip(&self.current.addressed_labels)
            .map(|(number, &label)| (number, number, label))
            .collect();
        self.current.body.statements.extend([
            Stmt::Goto(end),
            Stmt::Label(label),
            Stmt::Switch { value, cases, default },
            Stmt::Label(default),
            Stmt::Fault("`goto` was given what is no label's address"),
            Stmt::Label(end),
        ]);
    }
}
