//! Finds the definition behind a name, and numbers those that are reached.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::compile::c::files::{Checked, Problem, Span, fail};
use crate::compile::c::ir::{FunctionId, MOST_POINTED_TO, Object, function_number};
use crate::compile::c::tree::{self, Body, Entry, Kind, Shape, Symbol, Unit};
use crate::compile::c::{library, link};

/// No more than this could have an address.
const LARGEST_GLOBAL: u32 = 1 << 24;

pub(super) struct Symbols<'a> {
    pub unit: &'a Unit,
    /// The definitions in the program, and in the library.
    defined: [FxHashMap<&'a str, usize>; 2],
    /// The functions that have been reached, in the order of their numbers in the module.
    reached: IndexSet<usize, FxBuildHasher>,
    pub pointed_to: IndexSet<FunctionId, FxBuildHasher>,
    pub globals: Vec<link::Global>,
    global_ids: FxHashMap<usize, usize>,
    unfilled: Vec<(usize, &'a [Entry])>,
}

pub(super) fn floating(at: Span) -> Box<Problem> {
    Problem::unsupported(at, "floating point is").help("use integers, scaled if need be")
}

/// Writes an entry's constant into an object's bytes.
pub(super) fn write_constant(bytes: &mut Vec<u8>, entry: &Entry, value: u64) {
    let (first, width) = entry.field.map_or((0, 8 * entry.value.shape.size()), |field| {
        (field.first.into(), field.width.into())
    });
    for bit in 0..width {
        let (at, mask) = ((entry.offset + (first + bit) / 8) as usize, 1 << ((first + bit) % 8));
        bytes.resize(bytes.len().max(at + 1), 0);
        bytes[at] = if value >> bit & 1 == 1 { bytes[at] | mask } else { bytes[at] & !mask };
    }
}

impl<'a> Symbols<'a> {
    pub(super) fn new(unit: &'a Unit) -> Self {
        let mut defined: [FxHashMap<&str, usize>; 2] = Default::default();
        for (id, function) in
            unit.functions.iter().enumerate().filter(|(_, function)| function.body.is_some())
        {
            defined[usize::from(id >= unit.first_library_function)].insert(&function.name, id);
        }
        let (reached, pointed_to, globals, global_ids, unfilled) = Default::default();
        Self { unit, defined, reached, pointed_to, globals, global_ids, unfilled }
    }

    pub(super) fn library_function(&self, name: &str) -> usize {
        self.defined[1][name]
    }

    /// The program and the library each use their own definition, if they have one.
    pub(super) fn definition(&self, function: usize, at: Span) -> Checked<usize> {
        let name = &*self.unit.functions[function].name;
        let is_library = function >= self.unit.first_library_function;
        let found = [is_library, !is_library]
            .into_iter()
            .find_map(|side| self.defined[usize::from(side)].get(name));
        found.copied().ok_or_else(|| match library::missing_feature(name) {
            _ if name == "main" => Problem::new(Span::default(), "this program has no `main`"),
            Some(feature) => {
                Problem::new(at, format!("`{name}` needs {feature}, which the tape does not have"))
            }
            None => Problem::new(at, format!("`{name}` is not defined"))
                .help("a program is one file, with its headers and the standard library"),
        })
    }

    pub(super) fn function_id(&mut self, definition: usize) -> FunctionId {
        self.reached.insert_full(definition).0
    }

    pub(super) fn body_of(&self, id: FunctionId) -> Option<&'a Body> {
        self.unit.functions[*self.reached.get_index(id)?].body.as_ref()
    }

    pub(super) fn pointer_to(&mut self, function: usize, at: Span) -> Checked<u64> {
        let id = self.function_id(self.definition(function, at)?);
        match self.pointed_to.insert_full(id).0 {
            index @ ..MOST_POINTED_TO => Ok(u16::from_le_bytes(function_number(index)).into()),
            _ => fail(
                at,
                format!(
                    "more functions than the limit of {MOST_POINTED_TO} have their address taken"
                ),
            ),
        }
    }

    pub(super) fn global(&mut self, mut id: usize, at: Span) -> Checked<Object> {
        let (globals, first_library) = (&self.unit.globals, self.unit.first_library_global);
        if !globals[id].is_defined {
            let is_it = |&other: &usize| {
                globals[other].is_defined && globals[other].name == globals[id].name
            };
            let undefined =
                || Problem::new(at, format!("`{}` is declared, but not defined", globals[id].name));
            id = (first_library..globals.len()).find(is_it).ok_or_else(undefined)?;
        }
        let tree::Global { name, size, alignment, entries, text, .. } = &globals[id];
        if *size > LARGEST_GLOBAL {
            return fail(
                at,
                format!("this object is larger than the limit of {LARGEST_GLOBAL} bytes"),
            );
        }
        let number = *self.global_ids.entry(id).or_insert_with(|| {
            let (bytes, is_register) = (
                text.clone().unwrap_or_default(),
                id >= first_library && name.starts_with("__stack"),
            );
            self.unfilled.extend(entries.as_deref().map(|entries| (self.globals.len(), entries)));
            self.globals.push(link::Global {
                size: *size,
                alignment: *alignment,
                bytes,
                pointers: Vec::new(),
                is_register,
            });
            self.globals.len() - 1
        });
        Ok(Object::Global(number))
    }

    /// A new global that holds these bytes.
    pub(super) fn template(&mut self, bytes: Vec<u8>) -> Object {
        self.globals.push(link::Global {
            size: bytes.len() as u32,
            alignment: 1,
            bytes,
            ..link::Global::default()
        });
        Object::Global(self.globals.len() - 1)
    }

    /// Gives the globals that have been reached their values, which may reach more.
    pub(super) fn fill_globals(&mut self) -> Checked<()> {
        while let Some((number, entries)) = self.unfilled.pop() {
            for entry in entries {
                let value = match *entry.value.kind {
                    Kind::Const(value) if entry.value.shape != Shape::Float => value,
                    Kind::Address(Symbol::Function(function), _) => {
                        self.pointer_to(function, entry.value.at)?
                    }
                    Kind::Address(Symbol::Global(id), offset) => {
                        let target = self.global(id, entry.value.at)?;
                        self.globals[number].pointers.push((entry.offset, target, offset));
                        u32::MAX.into()
                    }
                    _ => return Err(floating(entry.value.at)),
                };
                write_constant(&mut self.globals[number].bytes, entry, value);
            }
        }
        Ok(())
    }
}
