//! Numbers the functions and globals that are named, and gives the globals their values.

use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::base::bytes::place;
use crate::base::order::OrderBy;
use crate::compile::backend::ir::{self, Module, Value};
use crate::compile::backend::runtime::{Routine, Runtime};
use crate::compile::c::files::{Checked, Problem, Span};
use crate::compile::c::library;
use crate::compile::c::link::Linker;
use crate::compile::c::tree::{Body, Kind, Local, Symbol, Variable};
use crate::compile::c::unit::Strength;
use crate::compile::c::watch::{Location, Watch};
use crate::tape::computer::memory::TRACK_BYTES;

pub(in crate::compile::c) struct Symbols<'a, 'f> {
    pub linker: &'a mut Linker<'f>,
    pub module: Module,
    addresses: FxHashMap<Symbol, (Value, Symbol)>,
    /// By number, each that is yet to be reached: its definition, or else its declaration.
    functions: Vec<Option<Symbol>>,
    globals: Vec<Option<Symbol>>,
}

impl<'a, 'f> Symbols<'a, 'f> {
    pub(in crate::compile::c) fn new(linker: &'a mut Linker<'f>) -> Self {
        let (module, addresses, functions, globals) = Default::default();
        let mut this = Self { linker, module, addresses, functions, globals };
        assert_eq!(this.new_global(ir::Global::default()), ir::HEAP);
        this
    }

    /// Its address, and its definition if it has one.
    pub(super) fn resolve(&mut self, symbol: Symbol) -> Checked<(Value, Symbol)> {
        if let Some(&known) = self.addresses.get(&symbol) {
            return Ok(known);
        }
        let definition = self.linker.definition(symbol)?.unwrap_or(symbol);
        let name = self.linker.unit.name(definition);
        let address = match (self.addresses.get(&definition), definition) {
            _ if name.strength == Strength::Declared && name.may_be_missing => ir::ZERO,
            (Some(&(address, _)), _) => address,
            (None, Symbol::Function(_)) => {
                self.functions.push(Some(definition));
                self.module
                    .functions
                    .push(ir::Function { name: name.text.clone(), ..ir::Function::default() });
                Value::Function(self.functions.len() as u32 - 1)
            }
            (None, _) => {
                let name = Some(name.text.clone()).filter(|text| !text.is_empty());
                let id = self.new_global(ir::Global { name, ..ir::Global::default() });
                self.globals[id as usize] = Some(definition);
                Value::Global(id, 0)
            }
        };
        self.addresses
            .extend([(symbol, (address, definition)), (definition, (address, definition))]);
        Ok((address, definition))
    }

    /// Numbers a function that another front end writes.
    pub(in crate::compile::c) fn foreign_function(&mut self) -> u32 {
        self.functions.push(None);
        self.module.functions.push(ir::Function::default());
        self.functions.len() as u32 - 1
    }

    pub(in crate::compile::c) fn library_function(&mut self, name: &str) -> Checked<Value> {
        let symbol = self
            .linker
            .in_library(name)?
            .unwrap_or_else(|| unreachable!("the library has `{name}`"));
        Ok(self.resolve(symbol)?.0)
    }

    /// `None` unless the build is for a debugger.
    pub(super) fn watch(
        &mut self,
        variable: &Variable,
        locals: &[Local],
    ) -> Checked<Option<Watch>> {
        let Some(shown) = variable.shown else { return Ok(None) };
        let location = match variable.symbol {
            Symbol::Local(id) if variable.is_allocated => Location::Allocated(id),
            Symbol::Local(id) => Location::Local(id, locals[id].alignment),
            symbol => match self.resolve(symbol)?.0 {
                Value::Global(id, _) => Location::Global(id),
                // A weak one that is not defined.
                _ => return Ok(None),
            },
        };
        Ok(Some(Watch { name: variable.name.to_string(), shown, location, outer: variable.outer }))
    }

    /// Of a global's declarations, the one that says most of its size.
    pub(super) fn watch_globals(&mut self) -> Checked<()> {
        let mut watches: IndexMap<u32, Watch, FxBuildHasher> = IndexMap::default();
        for variable in std::mem::take(&mut self.linker.unit.variables) {
            if let Some(watch @ Watch { location: Location::Global(id), .. }) =
                self.watch(&variable, &[])?
                && watches.get(&id).is_none_or(|known| {
                    let types = &self.linker.unit.shown;
                    types[known.shown].size < types[watch.shown].size
                })
            {
                watches.insert(id, watch);
            }
        }
        self.linker.watches.globals = watches.into_values().collect();
        Ok(())
    }

    /// Reports one that is not.
    fn is_defined(&mut self, symbol: Symbol, at: Span) -> bool {
        let name = self.linker.unit.name(symbol);
        let problem = match &*name.text {
            _ if name.strength != Strength::Declared => return true,
            "main" => Problem::new(Span::default(), "this program has no `main`"),
            text => match library::why_undefined(text) {
                Some(cause) => Problem::unsupported(at, &format!("`{text}` is")).help(cause),
                None => Problem::new(at, format!("`{text}` is not defined"))
                    .help(self.linker.advice_on(text)),
            },
        };
        self.linker.files.problems.push(*problem);
        false
    }

    /// The body, and the function without its code, unless it has been reached before.
    pub(super) fn first_reach_of_function(
        &mut self,
        id: u32,
        at: Span,
    ) -> Checked<Option<(Rc<Body>, ir::Function)>> {
        let Some(symbol @ Symbol::Function(index)) = self.functions[id as usize].take() else {
            return Ok(None);
        };
        if !self.is_defined(symbol, at) {
            return Ok(None);
        }
        let function = &self.linker.unit.functions[index];
        let is_watched = self.linker.unit.is_for_debugger && !function.name.is_library;
        let outline = ir::Function {
            is_watched,
            name: function.name.text.clone(),
            at: function.name.at,
            vars: ir::FIRST_FREE,
            is_never_inlined: is_watched
                || function.traits.is_never_inlined
                || function.traits.returns_twice,
            spoils_variables: function.traits.returns_twice,
            ..ir::Function::default()
        };
        Ok(function.body.clone().map(|body| (body, outline)))
    }

    /// Returns the addresses that its first value holds.
    pub(super) fn first_reach_of_global(
        &mut self,
        id: u32,
        at: Span,
    ) -> Checked<Vec<(Value, Span)>> {
        let Some(symbol @ Symbol::Global(index)) = self.globals[id as usize].take() else {
            return Ok(Vec::new());
        };
        if !self.is_defined(symbol, at) {
            return Ok(Vec::new());
        }
        let defined = &self.linker.unit.globals[index];
        let (entries, mut reached) = (defined.entries.clone().unwrap_or_default(), Vec::new());
        let is_heap_size = defined.name.is_library && *defined.name.text == *"heap_size";
        if is_heap_size {
            self.linker.watches.heap_size = Some(id);
        }
        let is_own = !defined.name.is_library && !defined.name.text.is_empty();
        let mut global = ir::Global {
            name: self.module.globals[id as usize].name.take(),
            size: defined.size,
            alignment: defined.alignment,
            bytes: defined.text.clone().unwrap_or_default(),
            is_const: defined.is_const,
            is_pinned: self.linker.unit.is_for_debugger && (is_own || is_heap_size),
            ..ir::Global::default()
        };
        // One that is too large is refused when the globals are laid out.
        for entry in entries.iter().filter(|_| global.size <= TRACK_BYTES) {
            match *entry.value.kind {
                Kind::Address(target, offset) => {
                    let (address, _) = self.resolve(target)?;
                    global
                        .pointers
                        .push((entry.offset, address.plus(offset as u32).unwrap_or(address)));
                    reached.push((address, entry.value.at));
                    entry.write(&mut global.bytes, 0);
                }
                Kind::Const(value) => {
                    global.pointers.pop_if(|&mut (offset, _)| offset == entry.offset);
                    entry.write(&mut global.bytes, value);
                }
                Kind::Text(ref text) => place(&mut global.bytes, entry.offset, text),
                _ => unreachable!("the parser lets only constants through"),
            }
        }
        global.pointers.order_by(|&(offset, _)| offset);
        self.module.globals[id as usize] = global;
        Ok(reached)
    }
}

impl Runtime for Symbols<'_, '_> {
    type Error = Box<Problem>;

    fn routine(&mut self, routine: Routine) -> Checked<Value> {
        self.library_function(match routine {
            Routine::ShiftLeft => "__shift_left",
            Routine::ShiftRight => "__shift_right",
            Routine::ShiftSigned => "__shift_signed",
            Routine::DivideSigned => "__divide_int",
            Routine::DivideLong => "__divide_unsigned_long",
            Routine::DivideSignedLong => "__divide_long",
            Routine::SingleFromSignedLong => "__single_from_long",
            Routine::SingleFromLong => "__single_from_unsigned_long",
            Routine::DoubleFromLong => "__double_from_unsigned_long",
            Routine::DoubleToLong => "__to_unsigned_long",
        })
    }

    fn new_global(&mut self, global: ir::Global) -> u32 {
        self.globals.push(None);
        self.module.globals.push(global);
        self.globals.len() as u32 - 1
    }
}
