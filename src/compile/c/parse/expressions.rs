//! The grammar of expressions.

use super::folding::offset;
use super::parser::{Meaning, Parser, Typed};
use crate::compile::c::files::{Checked, Problem, Span, fail};
use crate::compile::c::lex;
use crate::compile::c::tree::{Expr, Kind, Operator, Shape, Stmt, Symbol};
use crate::compile::c::types::{Form, Type};
use crate::compile::c::unit::Strength;

/// The most operators and conversions from the top of an expression to a leaf.
const TALLEST_EXPRESSION: usize = 600;

/// Each with how tightly it binds. `&&` and `||` come below these.
const OPERATORS: [(&str, Operator, u8); 16] = [
    ("*", Operator::Multiply, 10),
    ("/", Operator::Divide, 10),
    ("%", Operator::Remainder, 10),
    ("+", Operator::Add, 9),
    ("-", Operator::Subtract, 9),
    ("<<", Operator::ShiftLeft, 8),
    (">>", Operator::ShiftRight, 8),
    ("<", Operator::Less, 7),
    (">", Operator::Greater, 7),
    ("<=", Operator::LessOrEqual, 7),
    (">=", Operator::GreaterOrEqual, 7),
    ("==", Operator::Equal, 6),
    ("!=", Operator::NotEqual, 6),
    ("&", Operator::And, 5),
    ("^", Operator::Xor, 4),
    ("|", Operator::Or, 3),
];

fn operator(text: &str) -> Option<(Operator, u8)> {
    OPERATORS
        .iter()
        .find(|(mark, ..)| *mark == text)
        .map(|&(_, operator, binding)| (operator, binding))
}

fn within_limit(value: Typed) -> Checked<Typed> {
    if value.expr.height > TALLEST_EXPRESSION {
        return Err(Problem::too_deep(value.expr.at, "this expression goes", TALLEST_EXPRESSION)
            .help("split it into statements"));
    }
    Ok(value)
}

impl Parser<'_> {
    pub(super) fn expression(&mut self) -> Checked<Typed> {
        let (mut value, mut earlier) = (self.single_expression()?, Vec::new());
        while self.eat(",") {
            // A comma follows, so these numbers do nothing.
            if self.peek().kind == lex::Kind::Numbers {
                self.advance();
                continue;
            }
            earlier.push(Stmt::Evaluate(self.decayed(value).expr));
            value = self.single_expression()?;
        }
        Ok(if earlier.is_empty() { value } else { self.sequence(earlier, value) })
    }

    pub(super) fn sequence(&self, statements: Vec<Stmt>, last: Typed) -> Typed {
        let Typed { expr, ty } = self.decayed(last);
        let at = expr.at;
        self.typed(Kind::Sequence(statements, expr), ty.unqualified(), at)
    }

    /// An expression without a comma at its top.
    pub(super) fn single_expression(&mut self) -> Checked<Typed> {
        self.nested(|this| {
            let target = this.conditional_expression()?;
            let operator = match this
                .peek()
                .text
                .strip_suffix('=')
                .filter(|_| this.peek().kind == lex::Kind::Mark)
            {
                Some(mark) => operator(mark).map(|(operator, _)| operator),
                None => return Ok(target),
            };
            this.advance();
            let operand = this.single_expression()?;
            within_limit(this.assignment(target, operator, operand, false)?)
        })
    }

    pub(super) fn constant(&mut self) -> Checked<i128> {
        Ok(self.typed_constant()?.0)
    }

    pub(super) fn typed_constant(&mut self) -> Checked<(i128, Type)> {
        let value = self.nested(Self::conditional_expression)?;
        let Typed { expr, ty } = self.decayed(value);
        match expr.as_constant() {
            Some(constant) if expr.shape.is_signed() => Ok((constant.cast_signed().into(), ty)),
            Some(constant) => Ok((constant.into(), ty)),
            None => fail(expr.at, "expected an integer constant"),
        }
    }

    fn conditional_expression(&mut self) -> Checked<Typed> {
        let (test, at) = (self.binary_expression(0)?, self.peek().at);
        if !self.eat("?") {
            return Ok(test);
        }
        if self.eat(":") {
            return self.with_statements(|this| this.first_unless_zero(test, at));
        }
        let (test, first) = (self.scalar(test)?, self.expression()?);
        self.expect(":")?;
        let second = self.nested(Self::conditional_expression)?;
        within_limit(self.conditional(test, first, second, at)?)
    }

    /// gcc's `a ?: b`, after the colon.
    fn first_unless_zero(&mut self, first: Typed, at: Span) -> Checked<Typed> {
        let (first, second) = (self.decayed(first), self.nested(Self::conditional_expression)?);
        if let Some(is_true) = self.truth(&first.expr) {
            return self.conditional(
                self.integer(is_true.into(), Type::INT, at).expr,
                first,
                second,
                at,
            );
        }
        let (ty, local) = (first.ty.clone(), self.local_with(first));
        let read = || self.object(Symbol::Local(local), ty.clone(), at);
        within_limit(self.conditional(self.scalar(read())?, read(), second, at)?)
    }

    fn binary_expression(&mut self, outer_binding: u8) -> Checked<Typed> {
        let mut left = self.unary()?;
        loop {
            let (operator, binding) = match &*self.peek().text {
                "||" => (None, 1),
                "&&" => (None, 2),
                other => operator(other)
                    .map_or((None, 0), |(operator, binding)| (Some(operator), binding)),
            };
            if binding <= outer_binding {
                return Ok(left);
            }
            let (mark, right) = (self.advance(), self.binary_expression(binding)?);
            left = within_limit(match operator {
                Some(operator) => self.binary(operator, left, right, mark.at)?,
                None => self.logical(mark.is("&&"), left, right, mark.at)?,
            })?;
        }
    }

    fn is_bracketed_type(&self) -> bool {
        self.peek().is("(") && self.starts_type(1)
    }

    fn bracketed_type(&mut self) -> Checked<Type> {
        self.expect("(")?;
        let ty = self.type_name()?;
        self.expect(")").map(|()| ty)
    }

    fn unary(&mut self) -> Checked<Typed> {
        let at = self.peek().at;
        if self.is_bracketed_type() {
            return self.with_statements(|this| this.cast_or_literal(at));
        }
        match &*self.peek().text.clone() {
            "sizeof" | "_Alignof" | "__alignof__" => self.with_statements(Self::measure),
            _ if self.is_new_keyword(self.peek(), "alignof") => self.with_statements(Self::measure),
            _ if self.eat("&&") => self.label_address(),
            "&" | "*" | "+" | "-" | "~" | "!" | "++" | "--" | "__extension__" | "__real__"
            | "__imag__" => {
                let (mark, operand) = (self.advance(), self.nested(Self::unary)?);
                self.prefix(&mark.text, operand, at)
            }
            _ => {
                let is_addressed = self.next > 0 && self.token(self.next - 1).is("&");
                let primary = self.primary()?;
                self.postfix(primary, is_addressed)
            }
        }
    }

    fn cast_or_literal(&mut self, at: Span) -> Checked<Typed> {
        self.expect("(")?;
        let (ty, storage) = self.stored_type_name()?;
        self.expect(")")?;
        if self.peek().is("{") {
            let literal = self.compound_literal(ty, storage, at)?;
            return self.postfix(literal, false);
        }
        let operand = self.nested(Self::unary)?;
        self.converted(operand, &ty)
    }

    /// `sizeof` and `_Alignof`.
    fn measure(&mut self) -> Checked<Typed> {
        let (word, start) = (self.advance(), self.next);
        let statements = self.current.body.statements.len();
        let named = if self.is_bracketed_type() { Some(self.bracketed_type()?) } else { None };
        let (mut ty, mut declared) = (named.unwrap_or_default(), 0);
        if self.next == start || self.peek().is("{") {
            self.next = start;
            self.unevaluated += 1;
            let operand = self.nested(Self::unary);
            self.unevaluated -= 1;
            let operand = operand?;
            if let Kind::Load(address, _) = &*operand.expr.kind {
                declared = match *address.kind {
                    Kind::Address(Symbol::Local(id), 0) => self.current.body.locals[id].alignment,
                    Kind::Address(Symbol::Global(id), 0) => self.unit.globals[id].alignment,
                    _ => 0,
                };
            }
            ty = self.type_of_operand(operand);
        }
        // Only `sizeof` of an array of variable length works its operand out.
        if !word.is("sizeof") || !matches!(ty.form, Form::Variable(..)) {
            self.current.body.statements.truncate(statements);
        }
        if word.is("sizeof") {
            return self.size_of(&ty, word.at).and_then(|size| self.converted(size, &Type::SIZE));
        }
        while let Form::Variable(element, _) = &ty.form {
            ty = (**element).clone();
        }
        let (size, alignment) = self.complete_layout(&ty, word.at)?;
        // By themselves these prefer more than a struct gives them.
        let is_doubled = word.is("__alignof__")
            && self.shape(&ty).part().map_or(size, Shape::size) == 8
            && ty.is_arithmetic();
        Ok(self.integer(
            if is_doubled { 8 } else { alignment }.max(declared).into(),
            Type::SIZE,
            word.at,
        ))
    }

    fn prefix(&mut self, mark: &str, operand: Typed, at: Span) -> Checked<Typed> {
        let integer = |value: i64| self.integer(value as u64, Type::INT, at);
        match mark {
            "&" if matches!(*operand.expr.kind, Kind::Load(_, None)) => {
                let (ty, expr) = (operand.ty.clone().pointer(), self.place(operand).0);
                if let Kind::Address(Symbol::Local(id), _) = *expr.kind {
                    self.current.body.locals[id].is_plain = false;
                }
                Ok(Typed { ty, expr })
            }
            "&" => fail(at, "this has no address"),
            "*" => self.dereferenced(operand, at),
            "+" | "-" | "~" | "__real__" | "__imag__" if !operand.ty.is_arithmetic() => {
                Err(self.unfit(&operand, "a number"))
            }
            "+" => Ok(self.promoted(operand)),
            "-" => self.negated(operand, at),
            "__real__" | "__imag__" => self.part(operand, mark == "__imag__", at),
            "~" if operand.ty.is_complex() => Ok(self.mirrored(operand, false, at)),
            "~" => self.binary(Operator::Xor, operand, integer(-1), at),
            "!" => self.is_zero(operand, true),
            "++" => self.assignment(operand, Some(Operator::Add), integer(1), false),
            "--" => self.assignment(operand, Some(Operator::Subtract), integer(1), false),
            _ => Ok(operand),
        }
    }

    fn dereferenced(&self, pointer: Typed, at: Span) -> Checked<Typed> {
        let pointer = self.decayed(pointer);
        let target = pointer.ty.target().ok_or_else(|| self.unfit(&pointer, "a pointer"))?.clone();
        Ok(self.typed(Kind::Load(pointer.expr, None), target, at))
    }

    fn postfix(&mut self, mut value: Typed, is_addressed: bool) -> Checked<Typed> {
        while matches!(&*self.peek().text, "[" | "(" | "." | "->" | "++" | "--") {
            let mark = self.advance();
            value = within_limit(match &*mark.text {
                "[" => {
                    let index = self.expression()?;
                    self.expect("]")?;
                    self.check_index(&value, &index, is_addressed);
                    self.dereferenced(self.binary(Operator::Add, value, index, mark.at)?, mark.at)?
                }
                "(" => self.call(value)?,
                "." => self.member(value)?,
                "->" => self.dereferenced(value, mark.at).and_then(|record| self.member(record))?,
                step => {
                    let operator = if step == "++" { Operator::Add } else { Operator::Subtract };
                    self.assignment(
                        value,
                        Some(operator),
                        self.integer(1, Type::INT, mark.at),
                        true,
                    )?
                }
            })?;
        }
        self.unit.uses_floats |= value.ty.is_floating() && !self.is_library;
        Ok(value)
    }

    fn member(&mut self, record: Typed) -> Checked<Typed> {
        let name = self.name()?;
        let path = self.member_path(&record.ty, &name)?;
        let (distance, qualifiers) =
            (path.iter().map(|(_, member)| member.offset).sum(), record.ty.qualifiers);
        let (_, member) = &path[path.len() - 1];
        let address = offset(self.place(record).0, distance);
        Ok(self.typed(
            Kind::Load(address, member.field),
            member.ty.clone().qualified(qualifiers),
            name.at,
        ))
    }

    fn call(&mut self, callee: Typed) -> Checked<Typed> {
        let callee = self.decayed(callee);
        let Some(Type { form: Form::Function(signature), .. }) = callee.ty.target() else {
            return Err(self.unfit(&callee, "a function"));
        };
        let (parameters, at, mut arguments) =
            (signature.parameters.as_deref(), callee.expr.at, Vec::new());
        while !self.eat(")") {
            if !arguments.is_empty() && !self.eat(",") {
                return Err(self.expected("`,` or `)`"));
            }
            let argument = self.single_expression()?;
            let argument = match parameters.and_then(|parameters| parameters.get(arguments.len())) {
                Some(parameter) => self.assigned(argument, parameter)?,
                None => self.promoted_argument(argument)?,
            };
            self.complete_layout(&argument.ty, argument.expr.at)?;
            arguments.push(argument);
        }
        if let Kind::Address(Symbol::Function(id), _) = *callee.expr.kind {
            let traits = &self.unit.functions[id].traits;
            traits.format.into_iter().for_each(|format| self.check_format(format, &arguments, at));
            if let Some(warning) = &traits.warning {
                let (message, help) = warning.split_once("; ").unwrap_or((warning, ""));
                self.warn(at, message, help);
            }
        }
        let arguments: Vec<Expr> = arguments.into_iter().map(|argument| argument.expr).collect();
        let named = parameters.map(<[Type]>::len);
        if let Some(named) = named.filter(|&named| {
            arguments.len() < named || (arguments.len() > named && !signature.is_variadic)
        }) {
            return fail(
                at,
                format!("this function takes {named} arguments, not {}", arguments.len()),
            );
        }
        let (returns, named) =
            (signature.returns.unqualified(), named.filter(|_| signature.is_variadic));
        self.complete_layout(&returns, at)?;
        let result = self.note_result(&callee.expr, &returns);
        Ok(self.typed(Kind::Call { callee: callee.expr, arguments, named, result }, returns, at))
    }

    fn primary(&mut self) -> Checked<Typed> {
        let at = self.peek().at;
        let kind = self.peek().kind;
        match kind {
            lex::Kind::Number => self.number(),
            lex::Kind::Character => self.character(),
            lex::Kind::Text => self.text().map(|text| self.string(text, at)),
            lex::Kind::Name if !self.starts_type(0) && !self.is_statement_word() => self.named(),
            _ if self.eat("(") => {
                let start = self.next - 1;
                let value =
                    if self.peek().is("{") { self.block_expression() } else { self.expression() }?;
                self.last_brackets = (start, self.next + 1);
                self.expect(")").map(|()| value)
            }
            _ => Err(self.expected("an expression")),
        }
    }

    fn named(&mut self) -> Checked<Typed> {
        let name = self.advance();
        match self.meaning(&name.text).cloned() {
            Some(Meaning::Object(symbol, ty)) => {
                if let Symbol::Function(id) = symbol {
                    self.unit.may_redirect |=
                        self.unit.functions[id].traits.redirects && !self.is_library;
                }
                if matches!(symbol, Symbol::Global(_) | Symbol::Function(_))
                    && self.unit.name(symbol).strength == Strength::Declared
                    && !self.is_library
                {
                    self.unit.mentions.insert(name.text);
                }
                Ok(self.object(symbol, ty, name.at))
            }
            Some(Meaning::Allocated(pointer, ty)) => {
                let address = self.object(Symbol::Local(pointer), Type::SIZE, name.at).expr;
                Ok(self.typed(Kind::Load(address, None), ty, name.at))
            }
            Some(Meaning::Constant(value, ty)) => Ok(self.integer(value, ty, name.at)),
            _ => self.undeclared(&name),
        }
    }

    pub(super) fn nothing(&self, at: Span) -> Typed {
        Typed { expr: Expr::new(Kind::Const(0), Shape::Void, at), ty: Type::VOID }
    }
}
