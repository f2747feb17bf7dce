//! The parser's state: its place among the tokens, the scopes, and the function being read.

use std::cell::{LazyCell, RefCell};
use std::rc::Rc;

use indexmap::IndexSet;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::compile::c::files::{Checked, NESTING, Problem, Span};
use crate::compile::c::lex::{Kind, Token};
use crate::compile::c::tree::{Body, Expr, Label, Local, Shape, Stmt, Symbol};
use crate::compile::c::types::{Record, Type};
use crate::compile::c::unit::{Traits, Unit};

use crate::compile::c::watch::{Enumerators, ShownId};

/// An expression with its C type. It is an lvalue if it is a load.
pub(super) struct Typed {
    pub expr: Expr,
    pub ty: Type,
}

#[derive(Clone)]
pub(super) enum Meaning {
    Object(Symbol, Type),
    /// An array of variable length, with the local that points to it.
    Allocated(usize, Type),
    Alias(Type),
    Constant(u64, Type),
}

/// What a standard header says of a name. Its records mean nothing to another unit.
pub(in crate::compile::c) struct Known {
    pub ty: Type,
    pub traits: Traits,
    pub header: String,
    /// The name that it is linked by.
    pub link_name: Rc<str>,
}

pub(in crate::compile::c) type Catalogue = FxHashMap<Rc<str>, Known>;

/// It is asked only about names that are not declared, so most programs never pay for it.
pub(in crate::compile::c) type Library = LazyCell<Catalogue>;

/// The name and the value of each of an enum's.
pub(super) type Constants = Vec<(Rc<str>, i128)>;

/// What has to be done when a scope is left.
#[derive(Clone, Copy)]
pub(super) enum Duty {
    /// With the local that has the old value.
    RestoreStack(usize),
    Cleanup {
        function: Symbol,
        local: usize,
        at: Span,
    },
}

#[derive(Default)]
pub(super) struct Scope {
    /// The labels that are local to it, and what they are called in the function.
    pub labels: FxHashMap<Rc<str>, Rc<str>>,
    pub names: FxHashMap<Rc<str>, Meaning>,
    pub tags: FxHashMap<Rc<str>, Type>,
}

#[derive(Clone, Default)]
pub(super) struct Attributes {
    pub is_packed: bool,
    pub is_weak: bool,
    pub is_inline: bool,
    /// The specifiers leave the type to the initializer, as `auto` does by itself.
    pub is_inferred: bool,
    /// The specifiers have defined a struct or a union without a tag.
    pub is_untagged: bool,
    /// 0 for the type's own.
    pub alignment: u32,
    pub cleanup: Option<Token>,
    /// Another name in the same unit that this one stands for.
    pub alias: Option<Token>,
    /// The name that other units see.
    pub link_name: Option<Rc<str>>,
    pub traits: Traits,
}

pub(super) struct Switch {
    pub shape: Shape,
    pub cases: Vec<(u64, u64, Label, Span)>,
    pub default: Option<Label>,
}

/// The function being read.
#[derive(Default)]
pub(super) struct Current {
    pub name: Rc<str>,
    /// The global behind `__func__`, once that is used.
    pub name_array: Option<usize>,
    pub returns: Type,
    pub body: Body,
    /// Each named label, where it was first met, and whether it has been placed.
    pub labels: FxHashMap<Rc<str>, (Label, Span, bool)>,
    pub break_to: Option<Label>,
    pub continue_to: Option<Label>,
    pub switches: Vec<Switch>,
    /// Some of it has been passed over, so nothing can be said of the whole.
    pub is_broken: bool,
    /// The last of the body's variables that is in scope, plus one.
    pub scope: u32,
    pub parameter_types: Vec<(Type, Span)>,
    /// Each with the one round it. `duty` is the innermost here.
    pub duties: Vec<(Option<usize>, Duty)>,
    pub duty: Option<usize>,
    pub label_duties: FxHashMap<Label, usize>,
    /// The jumps that may leave duties, each with the innermost where it stands.
    pub leavings: Vec<(usize, Label)>,
    pub addressed_labels: IndexSet<Label, FxBuildHasher>,
    /// Where a computed `goto` leads, and the local that says how to go on.
    pub dispatcher: Option<(Label, usize)>,
}

impl Current {
    pub(super) fn new(name: Rc<str>, returns: Type) -> Self {
        Self { name, returns, ..Self::default() }
    }
}

pub(super) struct Parser<'a> {
    tokens: &'a [Token],
    pub library: &'a Library,
    pub next: usize,
    depth: usize,
    pub unit: &'a mut Unit,
    pub scopes: Vec<Scope>,
    /// C23's keywords for values and types. An older program may declare them anew.
    keywords: [(&'static str, Meaning); 5],
    /// The names that mean the same in every scope that declares them.
    pub linked: FxHashMap<Rc<str>, (Symbol, Type)>,
    pub records: Vec<Record>,
    /// The records and the enums that each tag has been defined as, in any scope.
    pub definitions: FxHashMap<Rc<str>, Vec<usize>>,
    pub enums: FxHashMap<(Rc<str>, Constants), Type>,
    pub literals: FxHashMap<Vec<u8>, usize>,
    /// Outside a function, this takes what `sizeof` and the like read and then drop.
    pub current: Current,
    pub is_condition: bool,
    pub is_library: bool,
    pub noted: Attributes,
    /// The functions that some declaration does not call `inline`, or calls `extern`.
    pub emitted: FxHashSet<usize>,
    pub weak: FxHashSet<usize>,
    /// The names that only a standard header has declared, which a program may take for its own.
    pub from_headers: FxHashMap<Rc<str>, Span>,
    /// Each name in a `#pragma weak`, with the one that it stands for, which may be itself.
    pub weak_names: FxHashMap<Rc<str>, Token>,
    /// The names that stand before a bracket at file scope, once that has been asked.
    pub outer_names: FxHashSet<Rc<str>>,
    /// The types of the enums whose tags are used before they are defined. If one turns out to be
    /// wrong, the unit is read again.
    pub enums_ahead: FxHashMap<Rc<str>, Type>,
    pub must_read_again: bool,
    /// The globals whose types are not complete yet, and the aliases whose targets may come later.
    pub unsized_globals: Vec<(usize, Type)>,
    pub aliases: Vec<(Symbol, Token)>,
    /// Within the initializer of a static object, where gcc takes a `const` object for its value.
    pub is_static_value: bool,
    pub problems: RefCell<Vec<Problem>>,
    /// How many errors have been passed over, and the names that they may have left undeclared.
    pub failures: usize,
    pub suspects: FxHashSet<Rc<str>>,
    /// The tokens of the last expression in brackets, with those.
    pub last_brackets: (usize, usize),
    /// How many `sizeof`s are round this place.
    pub unevaluated: usize,
    pub shown_records: IndexMap<usize, ShownId, FxBuildHasher>,
    /// By their numbers, each with its name.
    pub shown_enums: FxHashMap<u32, (String, Enumerators)>,
}

impl<'a> Parser<'a> {
    pub(super) fn new(tokens: &'a [Token], unit: &'a mut Unit, library: &'a Library) -> Self {
        let (linked, records, literals) = Default::default();
        let (scopes, current) = (vec![Scope::default()], Current::new("".into(), Type::VOID));
        let null = Meaning::Constant(0, Type { is_nullptr: true, ..Type::VOID.pointer() });
        let keywords = [
            ("bool", Meaning::Alias(Type::BOOL)),
            ("false", Meaning::Constant(0, Type::BOOL)),
            ("true", Meaning::Constant(1, Type::BOOL)),
            ("nullptr", null.clone()),
            ("__nullptr", null),
        ];
        Self {
            keywords,
            tokens,
            next: 0,
            depth: 0,
            unit,
            scopes,
            linked,
            records,
            definitions: FxHashMap::default(),
            enums: FxHashMap::default(),
            literals,
            current,
            is_condition: false,
            is_library: false,
            noted: Attributes::default(),
            emitted: FxHashSet::default(),
            weak: FxHashSet::default(),
            library,
            from_headers: FxHashMap::default(),
            weak_names: FxHashMap::default(),
            outer_names: FxHashSet::default(),
            enums_ahead: FxHashMap::default(),
            must_read_again: false,
            unsized_globals: Vec::new(),
            aliases: Vec::new(),
            is_static_value: false,
            problems: RefCell::default(),
            failures: 0,
            suspects: FxHashSet::default(),
            last_brackets: (0, 0),
            unevaluated: 0,
            shown_records: IndexMap::default(),
            shown_enums: FxHashMap::default(),
        }
    }

    pub(super) fn peek(&self) -> &Token {
        self.ahead(0)
    }

    pub(super) fn ahead(&self, tokens: usize) -> &Token {
        self.token(self.next + tokens)
    }

    pub(super) fn tokens_ahead(&self, first: usize) -> &[Token] {
        self.tokens.get(self.next + first..).unwrap_or_default()
    }

    pub(super) fn token(&self, index: usize) -> &Token {
        &self.tokens[index.min(self.tokens.len() - 1)]
    }

    pub(super) fn token_count(&self) -> usize {
        self.tokens.len()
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
                let problem = Problem::new(last, "expected `;` after this");
                if !self.is_in_function() || self.peek().is("{") {
                    return Err(problem);
                }
                self.report(*problem);
                Ok(())
            }
            _ => Err(self.expected(&format!("`{text}`"))),
        }
    }

    pub(super) fn expected(&self, what: &str) -> Box<Problem> {
        const SMART_MARK: &str = "an editor may have made this from a plain ASCII mark";
        let token = self.peek();
        let found = if token.kind == Kind::End {
            "the end".to_owned()
        } else if token.kind == Kind::Numbers {
            "a long list of numbers, which only an initializer can take".to_owned()
        } else {
            format!("`{}`", token.text)
        };
        Problem::new(token.at, format!("expected {what}, but found {found}")).help(
            match &*token.text {
                "\"" | "'" => "this quote is not closed on its line",
                "“" | "”" | "‘" | "’" | "–" | "—" | "−" | "…" => SMART_MARK,
                // The same marks in Windows' code pages, Shift JIS and GBK.
                "\\205" | "\\221" | "\\222" | "\\223" | "\\224" | "\\226" | "\\227" | "\\201"
                | "\\241" => SMART_MARK,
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
        let (outer, result) = (self.current.scope, read(self));
        self.current.scope = outer;
        self.scopes.pop();
        result
    }

    pub(super) fn scope(&mut self) -> &mut Scope {
        self.scopes.last_mut().expect("the file's scope stays")
    }

    pub(super) fn meaning(&self, name: &str) -> Option<&Meaning> {
        let declared = self.scopes.iter().rev().find_map(|scope| scope.names.get(name));
        declared.or_else(|| self.keywords.iter().find(|(word, _)| *word == name).map(|(_, it)| it))
    }

    /// Whether a token is this keyword of C23, which it is not if the program has declared it.
    pub(super) fn is_new_keyword(&self, token: &Token, keyword: &str) -> bool {
        token.is(keyword) && self.meaning(keyword).is_none()
    }

    pub(super) fn is_in_function(&self) -> bool {
        !self.current.name.is_empty() && !self.is_static_value
    }

    /// Reads the value of a static object. What that makes for itself lasts as long as the object.
    pub(super) fn statically<T>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Checked<T>,
    ) -> Checked<T> {
        let outer = std::mem::replace(&mut self.is_static_value, true);
        let result = read(self);
        self.is_static_value = outer;
        result
    }

    pub(super) fn emit(&mut self, stmt: Stmt) {
        if let (Stmt::Label(label), Some(duty)) = (&stmt, self.current.duty) {
            self.current.label_duties.insert(*label, duty);
        }
        self.current.body.statements.push(stmt);
    }

    pub(super) fn new_local(&mut self, local: Local) -> usize {
        self.current.body.locals.push(local);
        self.current.body.locals.len() - 1
    }

    pub(super) fn local_of(&mut self, ty: &Type) -> usize {
        let (size, alignment) = self.layout(ty).unwrap_or((0, 1));
        self.new_local(Local { size, alignment, is_plain: ty.is_plain() })
    }

    pub(super) fn label(&mut self) -> Label {
        self.current.body.labels += 1;
        self.current.body.labels - 1
    }
}
