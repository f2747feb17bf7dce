//! The parser's state: its place among the tokens, the scopes, and the function being read.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::compile::c::files::{Checked, NESTING, Problem, Span, fail};
use crate::compile::c::lex::{Kind, Token};
use crate::compile::c::tree::{Body, Expr, Label, Local, Shape, Stmt, Symbol, Traits, Unit};
use crate::compile::c::types::{Form, Rank, Record, Type};

/// An expression with its C type. It is an lvalue if it is a load.
pub(super) struct Typed {
    pub expr: Expr,
    pub ty: Type,
}

#[derive(Clone)]
pub(super) enum Meaning {
    Object(Symbol, Type),
    Alias(Type),
    Constant(u64, Type),
}

#[derive(Default)]
pub(super) struct Scope {
    pub names: FxHashMap<Rc<str>, Meaning>,
    pub tags: FxHashMap<Rc<str>, Type>,
}

#[derive(Clone, Default)]
pub(super) struct Attributes {
    pub is_packed: bool,
    pub is_weak: bool,
    pub is_inline: bool,
    pub traits: Traits,
}

pub(super) struct Switch {
    pub shape: Shape,
    pub cases: Vec<(u64, u64, Label, Span)>,
    pub default: Option<Label>,
}

/// The function being read.
pub(super) struct Current {
    pub name: Rc<str>,
    pub returns: Type,
    pub body: Body,
    /// Each named label, where it was first met, and whether it has been placed.
    pub labels: FxHashMap<Rc<str>, (Label, Span, bool)>,
    pub break_to: Option<Label>,
    pub continue_to: Option<Label>,
    pub switches: Vec<Switch>,
}

impl Current {
    pub(super) fn new(name: Rc<str>, returns: Type) -> Self {
        let (body, labels, switches) = Default::default();
        Self { name, returns, body, labels, break_to: None, continue_to: None, switches }
    }
}

pub(super) struct Parser<'a> {
    tokens: Vec<Token>,
    pub next: usize,
    depth: usize,
    pub unit: &'a mut Unit,
    pub scopes: Vec<Scope>,
    /// The names that mean the same in every scope that declares them.
    pub linked: FxHashMap<Rc<str>, (Symbol, Type)>,
    pub records: Vec<Record>,
    pub literals: FxHashMap<Vec<u8>, usize>,
    /// Outside a function, this takes what `sizeof` and the like read and then drop.
    pub current: Current,
    pub is_condition: bool,
    pub is_library: bool,
    pub noted: Attributes,
    /// The functions that some declaration does not call `inline`, or calls `extern`.
    pub emitted: FxHashSet<usize>,
    pub weak: FxHashSet<usize>,
}

impl<'a> Parser<'a> {
    pub(super) fn new(tokens: Vec<Token>, unit: &'a mut Unit) -> Self {
        let (linked, records, literals) = Default::default();
        let (scopes, current) = (vec![Scope::default()], Current::new("".into(), Type::VOID));
        Self {
            tokens,
            next: 0,
            depth: 0,
            unit,
            scopes,
            linked,
            records,
            literals,
            current,
            is_condition: false,
            is_library: false,
            noted: Attributes::default(),
            emitted: FxHashSet::default(),
            weak: FxHashSet::default(),
        }
    }

    pub(super) fn peek(&self) -> &Token {
        self.ahead(0)
    }

    pub(super) fn ahead(&self, tokens: usize) -> &Token {
        &self.tokens[(self.next + tokens).min(self.tokens.len() - 1)]
    }

    /// The place of the token that was read last.
    pub(super) fn last_place(&self) -> Span {
        self.tokens[self.next.saturating_sub(1)].at
    }

    pub(super) fn advance(&mut self) -> Token {
        let token = self.peek().clone();
        self.next += usize::from(token.kind != Kind::End);
        token
    }

    pub(super) fn eat(&mut self, text: &str) -> bool {
        let is_there = self.peek().is(text);
        self.next += usize::from(is_there);
        is_there
    }

    pub(super) fn expect(&mut self, text: &str) -> Checked<()> {
        match self.next.checked_sub(1).map(|last| self.tokens[last].at) {
            _ if self.eat(text) => Ok(()),
            // The place to look is where the `;` is missing, not the next line.
            Some(last) if text == ";" && last.line != self.peek().at.line => {
                fail(last, "expected `;` after this")
            }
            _ => Err(self.expected(&format!("`{text}`"))),
        }
    }

    pub(super) fn expected(&self, what: &str) -> Box<Problem> {
        let token = self.peek();
        let found = if token.kind == Kind::End {
            "the end".to_owned()
        } else {
            format!("`{}`", token.text)
        };
        Problem::new(token.at, format!("expected {what}, but found {found}")).help(
            match &*token.text {
                "\"" | "'" => "this quote is not closed on its line",
                "“" | "”" | "‘" | "’" | "–" | "—" | "−" | "…" => {
                    "an editor may have made this from a plain ASCII mark"
                }
                _ => "",
            },
        )
    }

    pub(super) fn name(&mut self) -> Checked<Token> {
        if self.peek().kind == Kind::Name {
            Ok(self.advance())
        } else {
            Err(self.expected("a name"))
        }
    }

    /// Passes the rest of a bracket that has been opened.
    pub(super) fn skip_to_close(&mut self, open: &str, close: &str) -> Checked<()> {
        let mut depth = 1;
        while depth > 0 {
            if self.peek().kind == Kind::End {
                return self.expect(close);
            }
            let token = self.advance();
            depth += i32::from(token.is(open)) - i32::from(token.is(close));
        }
        Ok(())
    }

    pub(super) fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Checked<T>) -> Checked<T> {
        if self.depth == NESTING {
            return Err(Problem::too_deep(self.peek().at, "this nests", NESTING));
        }
        self.depth += 1;
        let result = read(self);
        self.depth -= 1;
        result
    }

    pub(super) fn scoped<T>(&mut self, read: impl FnOnce(&mut Self) -> Checked<T>) -> Checked<T> {
        self.scopes.push(Scope::default());
        let result = read(self);
        self.scopes.pop();
        result
    }

    pub(super) fn scope(&mut self) -> &mut Scope {
        self.scopes.last_mut().expect("the file's scope stays")
    }

    pub(super) fn meaning(&self, name: &str) -> Option<&Meaning> {
        self.scopes.iter().rev().find_map(|scope| scope.names.get(name))
    }

    pub(super) fn is_in_function(&self) -> bool {
        !self.current.name.is_empty()
    }

    pub(super) fn emit(&mut self, stmt: Stmt) {
        self.current.body.statements.push(stmt);
    }

    pub(super) fn new_local(&mut self, local: Local) -> usize {
        self.current.body.locals.push(local);
        self.current.body.locals.len() - 1
    }

    pub(super) fn label(&mut self) -> Label {
        self.current.body.labels += 1;
        self.current.body.labels - 1
    }

    /// `None` for a type that is not complete.
    pub(super) fn layout(&self, ty: &Type) -> Option<(u32, u32)> {
        match ty.form {
            Form::Void | Form::Function(_) => Some((1, 1)),
            Form::Int(rank, _) => Some((rank.bytes().into(), rank.bytes().min(4).into())),
            Form::Float(precision) => Some((precision.bytes().into(), 4)),
            Form::Pointer(_) => Some((4, 4)),
            Form::Array(ref element, length) => {
                let (size, alignment) = self.layout(element)?;
                Some((size.saturating_mul(length?), alignment))
            }
            Form::Record(id) => self.records[id]
                .members
                .as_ref()
                .map(|_| (self.records[id].size, self.records[id].alignment)),
        }
    }

    pub(super) fn complete_layout(&self, ty: &Type, at: Span) -> Checked<(u32, u32)> {
        self.layout(ty).ok_or_else(|| {
            Problem::new(at, format!("the size of `{}` is not known here", self.describe(ty)))
        })
    }

    pub(super) fn shape(&self, ty: &Type) -> Shape {
        match ty.form {
            Form::Void => Shape::Void,
            Form::Int(rank, is_signed) => Shape::Int { bytes: rank.bytes(), is_signed },
            Form::Float(precision) => Shape::Float { bytes: precision.bytes() },
            Form::Pointer(_) => Shape::ADDRESS,
            _ => Shape::Bytes(self.layout(ty).map_or(0, |(size, _)| size)),
        }
    }

    pub(super) fn describe(&self, ty: &Type) -> String {
        match &ty.form {
            Form::Void => "void".to_owned(),
            Form::Int(Rank::Bool, _) => "_Bool".to_owned(),
            Form::Int(rank, is_signed) => {
                let name =
                    ["", "char", "char", "short", "int", "long", "long long"][*rank as usize];
                format!("{}{name}", if *is_signed { "" } else { "unsigned " })
            }
            Form::Float(precision) => {
                ["float", "double", "long double"][*precision as usize].to_owned()
            }
            Form::Pointer(target) => format!("{} *", self.describe(target)),
            Form::Array(element, _) => format!("{}[]", self.describe(element)),
            Form::Function(signature) => format!("{}()", self.describe(&signature.returns)),
            Form::Record(id) => self.records[*id].name.clone(),
        }
    }
}
