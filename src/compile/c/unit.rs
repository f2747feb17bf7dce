//! What the translation units declare: functions and globals, with their linkage.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::files::Span;
use super::tree::{Body, Entry, Symbol, Variable};
use super::watch::Shown;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Linkage {
    #[default]
    Internal,
    External,
}

/// Among the units that have a name, the strongest gives it its meaning.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Strength {
    #[default]
    Declared,
    /// Also a function that is only ever declared `inline`.
    Weak,
    /// An object without an initializer.
    Tentative,
    Defined,
}

/// What one unit says of a function's or a global's name.
#[derive(Default)]
pub(super) struct Name {
    pub text: Rc<str>,
    /// The definition, or else the first declaration.
    pub at: Span,
    pub linkage: Linkage,
    pub strength: Strength,
    /// The unit is one of the library's.
    pub is_library: bool,
    /// Its address is null if nothing defines it.
    pub may_be_missing: bool,
    /// What it is another name for.
    pub same_as: Option<Symbol>,
}

/// Which argument is a format, and which is the first that it converts, counted from 0.
#[derive(Clone, Copy)]
pub(super) struct Format {
    pub scans: bool,
    pub index: usize,
    pub first: usize,
}

/// What a function's attributes say.
#[derive(Clone, Default)]
pub(super) struct Traits {
    pub is_never_inlined: bool,
    pub returns_twice: bool,
    pub never_returns: bool,
    pub must_be_used: bool,
    pub format: Option<Format>,
    /// What to tell whoever calls it.
    pub warning: Option<Rc<str>>,
    /// It prints its arguments as this format would. An empty one stands for its first argument.
    pub prints_as: Option<Vec<u8>>,
    /// It can send the standard output elsewhere.
    pub redirects: bool,
    /// Its arguments are a file's name, and how to open it.
    pub opens: bool,
    /// It does nothing useful in the plain form.
    pub needs_host: bool,
    /// It runs before `main`, or after it, with this priority.
    pub constructs: Option<u32>,
    pub destructs: Option<u32>,
}

impl Traits {
    pub(super) fn add(&mut self, more: Self) {
        self.is_never_inlined |= more.is_never_inlined;
        self.returns_twice |= more.returns_twice;
        self.redirects |= more.redirects;
        self.opens |= more.opens;
        self.needs_host |= more.needs_host;
        self.never_returns |= more.never_returns;
        self.must_be_used |= more.must_be_used;
        self.format = more.format.or(self.format);
        self.warning = more.warning.or(self.warning.take());
        self.constructs = more.constructs.or(self.constructs);
        self.destructs = more.destructs.or(self.destructs);
        self.prints_as = more.prints_as.or(self.prints_as.take());
    }
}

#[derive(Default)]
pub(super) struct Function {
    pub name: Name,
    pub traits: Traits,
    pub body: Option<Rc<Body>>,
}

#[derive(Default)]
pub(super) struct Global {
    pub name: Name,
    pub size: u32,
    pub alignment: u32,
    pub is_const: bool,
    /// Its value is a constant everywhere, and not only for static objects.
    pub is_constexpr: bool,
    pub entries: Option<Rc<[Entry]>>,
    /// For a string literal, its bytes, with the NUL.
    pub text: Option<Vec<u8>>,
}

impl Global {
    /// One that the source gives no name.
    pub(super) fn unnamed(size: u32, alignment: u32) -> Self {
        Self {
            name: Name { strength: Strength::Defined, ..Name::default() },
            size,
            alignment,
            ..Self::default()
        }
    }
}

/// What all translation units declare, one unit after another.
#[derive(Default)]
pub(super) struct Unit {
    pub functions: Vec<Function>,
    pub globals: Vec<Global>,
    /// The program names a function that [redirects](Traits::redirects).
    pub may_redirect: bool,
    /// The program has a floating type or value anywhere.
    pub uses_floats: bool,
    /// What the library's `__builtin_mentions` asks about.
    pub mentions: FxHashSet<Rc<str>>,
    pub is_for_debugger: bool,
    pub is_hosted: bool,
    /// For a debugger, each declaration of an object at file scope.
    pub variables: Vec<Variable>,
    pub shown: Vec<Shown>,
}

impl Unit {
    pub(super) fn truncate(&mut self, functions: usize, globals: usize) {
        self.functions.truncate(functions);
        self.globals.truncate(globals);
        self.variables
            .retain(|variable| matches!(variable.symbol, Symbol::Global(id) if id < globals));
    }

    pub(super) fn name(&self, symbol: Symbol) -> &Name {
        match symbol {
            Symbol::Function(id) => &self.functions[id].name,
            Symbol::Global(id) => &self.globals[id].name,
            Symbol::Local(_) => unreachable!("a local has no linkage"),
        }
    }

    pub(super) fn name_mut(&mut self, symbol: Symbol) -> &mut Name {
        match symbol {
            Symbol::Function(id) => &mut self.functions[id].name,
            Symbol::Global(id) => &mut self.globals[id].name,
            Symbol::Local(_) => unreachable!("a local has no linkage"),
        }
    }
}
