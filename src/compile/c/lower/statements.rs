//! Statements, and the function round them.

use super::lowering::{Lowering, constant, is_by_address, word_count};
use crate::compile::backend::ir::{End, Function, Local, Op, STACK, Value, ZERO};
use crate::compile::c::files::{Checked, fail};
use crate::compile::c::tree::{self, Expr, Shape, Stmt, Symbol};

impl Lowering<'_, '_, '_> {
    pub(super) fn function(mut self, id: u32) -> Checked<Function> {
        let (body, is_watched) = (self.body, self.code.function.is_watched);
        let room = |local: &tree::Local| {
            if local.fills_word() { 4 } else { local.size + local.alignment.saturating_sub(4) }
        };
        self.code.function.locals = body
            .locals
            .iter()
            .map(|local| Local { name: None, size: room(local), is_pinned: is_watched })
            .collect();
        for variable in &body.variables {
            if let Symbol::Local(local) = variable.symbol {
                self.code.function.locals[local].name = Some(variable.name.clone());
            }
            let watch = self.symbols.watch(variable, &body.locals)?;
            self.symbols.linker.watches.locals.entry(id).or_default().extend(watch);
        }
        for result in &body.results {
            let watch = self.symbols.watch(result, &body.locals)?;
            self.symbols.linker.watches.results.entry(id).or_default().extend(watch);
        }
        if body.returns.is_some_and(is_by_address) {
            self.result_address = self.code.parameter(1, None)[0];
        }
        for &(local, shape) in &body.parameters {
            let name = self.code.function.locals[local].name.clone();
            let value = self.code.parameter(word_count(shape), name.as_ref());
            let address = self.address(Symbol::Local(local), 0)?;
            self.store(address, shape, &value)?;
        }
        if body.is_variadic {
            self.unnamed = self.code.parameter(1, None)[0];
        }
        self.statements(&body.statements)?;
        self.code.at = body.end;
        self.leave(None)?;
        self.code.finish().or_else(|at| fail(at, "a jump leads into an expression"))
    }

    fn leave(&mut self, result: Option<&Expr>) -> Checked<()> {
        let shape = self.body.returns.unwrap_or(Shape::Void);
        let mut value =
            result.map_or_else(|| Ok(constant(0, shape)), |result| self.value(result))?;
        if is_by_address(shape) {
            if result.is_some() {
                self.store(self.result_address, shape, &value)?;
            }
            value.clear();
        }
        self.code.end(End::Return(value.into_vec()));
        Ok(())
    }

    pub(super) fn statements(&mut self, statements: &[Stmt]) -> Checked<()> {
        for stmt in statements {
            if let Some(expr) = stmt.expr() {
                self.code.at = expr.at;
            }
            match stmt {
                Stmt::Evaluate(expr) => self.effects(expr)?,
                Stmt::Label(label) => self.code.place_label(*label),
                Stmt::Goto(label) => self.code.end(End::Jump(*label)),
                Stmt::Branch(test, labels) => self.branch(test, *labels)?,
                Stmt::Switch { value, cases, default } => {
                    let number = self.value(value)?;
                    self.code.switch(
                        self.symbols,
                        &number,
                        value.shape.is_signed(),
                        cases,
                        *default,
                    );
                }
                Stmt::Return(result) => self.leave(result.as_ref())?,
                Stmt::Initialize(local, entries) => self.initialize(*local, entries)?,
                Stmt::Allocate { pointer, saved, alignment, is_cleared, size } => {
                    let (size, top) = (self.word(size)?, self.code.copy_of(Value::Var(STACK)));
                    let address = self.code.allocate(size, *alignment);
                    if *is_cleared {
                        self.routine("memset", &[address, ZERO, size], 0)?;
                    }
                    for (local, value) in [(saved, top), (pointer, address)] {
                        self.store(Value::Local(*local as u32, 0), Shape::ADDRESS, &[value])?;
                    }
                }
                Stmt::RestoreStack(saved) => {
                    let from = self.load(Value::Local(*saved as u32, 0), Shape::ADDRESS)[0];
                    self.code.emit(Op::Copy { to: STACK, from });
                }
                Stmt::Leave(number) => self.statements(&self.body.leavings[*number])?,
                Stmt::Mark { at, scope } => {
                    self.code.at = *at;
                    self.code.emit(Op::Statement(*scope));
                }
                Stmt::Fault(message) => self.code.end(End::Fault((*message).into())),
            }
        }
        Ok(())
    }
}
