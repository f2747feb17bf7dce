//! Statements, as labels and jumps in the order of the source.

use super::parser::{Parser, Switch, Typed};
use crate::base::order::OrderBy;
use crate::compile::c::files::{Checked, Problem, fail};
use crate::compile::c::lex::{Kind, Token};
use crate::compile::c::tree::{Expr, Label, Stmt};
use crate::compile::c::types::{Form, Type};

/// A longer function would take seconds to compile, only to have too many operations.
const LONGEST_BLOCK: usize = 2_000_000;

impl Parser<'_> {
    /// Returns the type of the last statement, if that is an expression.
    pub(super) fn block(&mut self) -> Checked<Option<Type>> {
        let (open, first, mut last) = (self.peek().at, self.next, None);
        self.expect("{")?;
        while !self.eat("}") {
            if self.peek().kind == Kind::End {
                return Err(Problem::new(open, "this block is never closed").fatal());
            } else if self.next - first > LONGEST_BLOCK {
                return Err(Problem::new(
                    open,
                    format!("this block has more tokens than the limit of {LONGEST_BLOCK}"),
                )
                .fatal());
            }
            last = self.recovering(Self::block_item)?.flatten();
        }
        Ok(last)
    }

    fn block_item(&mut self) -> Checked<Option<Type>> {
        while self.eat("__label__") {
            self.local_labels()?;
        }
        self.labels()?;
        if self.starts_declaration()? {
            let start = self.current.body.statements.len();
            self.mark();
            let marked = self.current.body.statements.len();
            self.declaration()?;
            // One that does nothing is no place to stop.
            if self.current.body.statements.len() == marked {
                self.current.body.statements.truncate(start);
            }
            Ok(None)
        } else if self.skip_attributes().map(|()| self.peek().is("}"))? {
            Ok(None)
        } else {
            self.statement()
        }
    }

    /// Attributes may stand before a statement too, so this looks past them.
    fn starts_declaration(&mut self) -> Checked<bool> {
        let start = self.next;
        self.skip_attributes()?;
        let is_one = self.starts_type(usize::from(self.peek().is("__extension__")))
            || self.is_static_assertion();
        self.next = start;
        Ok(is_one)
    }

    /// gcc's `({ ...; value; })`.
    pub(super) fn block_expression(&mut self) -> Checked<Typed> {
        let (at, start) = (self.peek().at, self.current.body.statements.len());
        if !self.is_in_function() {
            return Err(self.expected("an expression"));
        }
        let (outer, ty) = (self.current.duty, self.scoped(Self::block)?);
        let mut last = match (self.current.body.statements.pop_if(|_| ty.is_some()), ty) {
            (Some(Stmt::Evaluate(expr)), Some(ty)) => Typed { expr, ty },
            _ => self.nothing(at),
        };
        if self.current.duty != outer {
            last = self.held(last);
            self.end_duties(outer);
        }
        let statements = self.current.body.statements.split_off(start);
        Ok(self.sequence(statements, last))
    }

    fn labels(&mut self) -> Checked<()> {
        loop {
            let start = self.next;
            self.skip_attributes()?;
            let is_named = self.peek().kind == Kind::Name && !self.peek().is("enum");
            if !(self.peek().is("case") || (is_named && self.ahead(1).is(":"))) {
                self.next = start;
                return Ok(());
            }
            let word = self.advance();
            let label = if word.is("case") || word.is("default") {
                self.case(&word)
            } else {
                self.named_label(&word, true)
            }?;
            self.expect(":")?;
            self.emit(Stmt::Label(label));
        }
    }

    fn case(&mut self, word: &Token) -> Checked<Label> {
        let first = if word.is("case") { Some(self.constant()? as u64) } else { None };
        let last = if self.eat("...") { Some(self.constant()? as u64) } else { first };
        let label = self.label();
        let Some(switch) = self.current.switches.last_mut() else {
            return fail(word.at, "this is not in a `switch`");
        };
        match first.zip(last) {
            Some((first, last)) => switch.cases.push((
                switch.shape.wrap(first),
                switch.shape.wrap(last),
                label,
                word.at,
            )),
            None if switch.default.replace(label).is_some() => {
                return fail(word.at, "this `switch` has two defaults");
            }
            None => {}
        }
        Ok(label)
    }

    fn statement(&mut self) -> Checked<Option<Type>> {
        self.labels()?;
        self.skip_attributes()?;
        if self.eat(";") {
            return Ok(None);
        } else if self.peek().is("{") {
            return self.nested(|this| this.block_scope(Self::block)).map(|_| None);
        } else if self.is_statement_word() {
            return self.nested(|this| this.block_scope(Self::keyword_statement)).map(|()| None);
        } else if self.is_unknown_type() {
            return self.unknown_type();
        }
        self.mark();
        let value = self.expression()?;
        let Typed { expr, ty } = self.decayed(value);
        self.check_discarded(&expr);
        self.emit(Stmt::Evaluate(expr));
        self.expect(";").map(|()| Some(ty))
    }

    fn keyword_statement(&mut self) -> Checked<()> {
        if !matches!(&*self.peek().text, "if" | "while" | "do") {
            self.mark();
        }
        let word = self.advance();
        let jump = match &*word.text {
            "if" => return self.if_statement(),
            "while" | "for" => return self.loop_statement(word.is("for")),
            "do" => return self.do_statement(),
            "switch" => return self.switch_statement(),
            "break" => self.current.break_to,
            "continue" => self.current.continue_to,
            "goto" if self.eat("*") => return self.computed_goto().and_then(|()| self.expect(";")),
            "goto" => Some(self.name().and_then(|name| self.named_label(&name, false))?),
            "return" => return self.return_statement(),
            _ => None,
        };
        self.jump(
            jump.ok_or_else(|| {
                Problem::new(word.at, format!("`{}` has no place here", word.text))
            })?,
        );
        self.expect(";")
    }

    fn return_statement(&mut self) -> Checked<()> {
        let value = if self.peek().is(";") { None } else { Some(self.expression()?) };
        if value.is_none() && !matches!(self.current.returns.form, Form::Void) {
            self.warn(
                self.last_place(),
                format!("`{}` returns here without a value", self.current.name),
                "",
            );
        }
        let value = value.map(|value| self.assigned(value, &self.current.returns)).transpose()?;
        self.leave_function(value);
        self.expect(";")
    }

    fn test(&mut self) -> Checked<Expr> {
        self.mark();
        let (start, value) = (self.next, self.expression()?);
        self.check_condition(&value, start);
        self.scalar(value)
    }

    fn bracketed_test(&mut self) -> Checked<Expr> {
        let test = self.expect("(").and_then(|()| self.test())?;
        self.expect(")").map(|()| test)
    }

    fn unless(&mut self, test: Expr, otherwise: Label) {
        let next = self.label();
        self.emit(Stmt::Branch(test, [next, otherwise]));
        self.emit(Stmt::Label(next));
    }

    /// A chain of `else if` is read in a loop, so that it does not count as nesting.
    fn if_statement(&mut self) -> Checked<()> {
        let end = self.label();
        loop {
            let (test, otherwise) = (self.bracketed_test()?, self.label());
            self.unless(test, otherwise);
            self.statement()?;
            self.emit(Stmt::Goto(end));
            self.emit(Stmt::Label(otherwise));
            if !self.eat("else") {
                break;
            } else if !self.eat("if") {
                self.statement()?;
                break;
            }
        }
        self.emit(Stmt::Label(end));
        Ok(())
    }

    fn loop_body(&mut self, next_pass: Label, end: Label) -> Checked<()> {
        let outer =
            (self.current.continue_to.replace(next_pass), self.current.break_to.replace(end));
        self.statement()?;
        (self.current.continue_to, self.current.break_to) = outer;
        self.emit(Stmt::Label(next_pass));
        Ok(())
    }

    fn loop_statement(&mut self, is_for: bool) -> Checked<()> {
        let [top, next_pass, end] = [(); 3].map(|()| self.label());
        let keyword = self.next - 1;
        self.expect("(")?;
        if is_for && self.starts_type(0) {
            self.declaration()?;
        } else if is_for && !self.eat(";") {
            let start = self.expression()?.expr;
            self.emit(Stmt::Evaluate(start));
            self.expect(";")?;
        }
        self.emit(Stmt::Label(top));
        if !is_for || !self.peek().is(";") {
            self.test().map(|test| self.unless(test, end))?;
        }
        let has_step = is_for && self.expect(";").map(|()| !self.peek().is(")"))?;
        let step_at = self.next;
        let step = if has_step { Some(Stmt::Evaluate(self.expression()?.expr)) } else { None };
        self.expect(")")?;
        self.loop_body(next_pass, end)?;
        // At the keyword, a debugger takes the step and the test for one visit to their line.
        let is_one_line = self.token(keyword).at.line == self.token(step_at).at.line;
        self.mark_at(if is_one_line { keyword } else { step_at });
        step.into_iter()
            .chain([Stmt::Goto(top), Stmt::Label(end)])
            .for_each(|stmt| self.emit(stmt));
        Ok(())
    }

    fn do_statement(&mut self) -> Checked<()> {
        let [top, next_pass, end] = [(); 3].map(|()| self.label());
        self.emit(Stmt::Label(top));
        self.loop_body(next_pass, end)?;
        let test = self.expect("while").and_then(|()| self.bracketed_test())?;
        self.emit(Stmt::Branch(test, [top, end]));
        self.emit(Stmt::Label(end));
        self.expect(";")
    }

    fn switch_statement(&mut self) -> Checked<()> {
        let value =
            self.expect("(").and_then(|()| self.expression()).map(|value| self.promoted(value))?;
        self.expect(")")?;
        if !matches!(value.ty.form, Form::Int(..)) {
            return Err(self.unfit(&value, "an integer"));
        }
        let (end, place, shape) =
            (self.label(), self.current.body.statements.len(), value.expr.shape);
        self.emit(Stmt::Goto(end));
        self.current.switches.push(Switch { shape, cases: Vec::new(), default: None });
        let outer = self.current.break_to.replace(end);
        self.statement()?;
        self.current.break_to = outer;
        self.emit(Stmt::Label(end));

        let Switch { mut cases, default, .. } =
            self.current.switches.pop().expect("it was pushed above");
        let order = |value: u64| value ^ u64::from(shape.is_signed()) << 63;
        cases.retain(|&(first, last, ..)| order(first) <= order(last));
        cases.order_by(|&(first, ..)| order(first));
        if let Some(pair) = cases.windows(2).find(|pair| order(pair[0].1) >= order(pair[1].0)) {
            return fail(pair[1].3, "this case is given twice");
        }
        let cases = cases.into_iter().map(|(first, last, label, _)| (first, last, label)).collect();
        self.current.body.statements[place] =
            Stmt::Switch { value: value.expr, cases, default: default.unwrap_or(end) };
        Ok(())
    }
}
