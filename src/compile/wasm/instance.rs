//! Gives a module's functions, globals, tables and segments their places, each when it is first named.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use wasmparser::FuncType;

use super::decode::{Code, Constant, Decoded, words_of};
use super::wasi::Import;
use crate::base::diagnostic::printable;
use crate::compile::backend::ir::{Global, Name, Value};
use crate::compile::backend::runtime::Runtime;
use crate::compile::c::Library;

/// The most entries that a module's tables may have at the start, and that one may grow to.
pub(super) const MOST_ENTRIES: u32 = 10_000_000;

/// In characters.
const LONGEST_NAME: usize = 200;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Thing {
    Function(u32),
    /// What a reference to a function points to. `wasm/tables.c` has this and a table as structs.
    Record(u32),
    Table(u32),
    Global(u32),
    /// These two are the content of a segment, after a word with its length.
    Elements(u32),
    Data(u32),
}

pub(super) struct Instance<'m, 'a, 'f> {
    pub decoded: &'m Decoded<'m>,
    pub library: &'m mut Library<'a, 'f>,
    addresses: FxHashMap<Thing, Value>,
    /// The functions that are named and not yet written, by their index and their number.
    unwritten: Vec<(u32, u32)>,
    type_numbers: FxHashMap<&'m FuncType, u32>,
}

fn words_as_global(name: Option<Name>, words: impl IntoIterator<Item = Value>) -> Global {
    let mut global = Global { name, alignment: 4, ..Global::default() };
    for word in words {
        let number = if let Value::Const(number) = word { number } else { 0 };
        global.pointers.extend((word != Value::Const(number)).then_some((global.size, word)));
        global.bytes.extend(number.to_le_bytes());
        global.size += 4;
    }
    global
}

impl<'m, 'a, 'f> Instance<'m, 'a, 'f> {
    pub(super) fn new(decoded: &'m Decoded<'m>, library: &'m mut Library<'a, 'f>) -> Self {
        let (addresses, unwritten, type_numbers) = Default::default();
        Self { decoded, library, addresses, unwritten, type_numbers }
    }

    pub(super) fn next_unwritten(&mut self) -> Option<(u32, u32)> {
        self.unwritten.pop()
    }

    /// Those that have been named.
    pub(super) fn imports(&self) -> impl Iterator<Item = Import> {
        (0..).zip(&self.decoded.code).filter_map(|(index, code)| match code {
            Code::Imported(import) if self.addresses.contains_key(&Thing::Function(index)) => {
                Some(*import)
            }
            _ => None,
        })
    }

    /// Equal types have one number.
    pub(super) fn type_number(&mut self, index: u32) -> Value {
        let next = self.type_numbers.len() as u32;
        Value::Const(*self.type_numbers.entry(&self.decoded.types[index as usize]).or_insert(next))
    }

    /// `None` if the module gives the function none.
    pub(super) fn name(&self, function: u32) -> Option<String> {
        let name = format!("{:#}", rustc_demangle::demangle(self.decoded.names.get(&function)?));
        Some(name.chars().take(LONGEST_NAME).map(printable).collect())
    }

    /// The address of a text with a NUL after it.
    pub(super) fn text(&mut self, text: &str) -> Value {
        let bytes = [text.as_bytes(), &[0]].concat();
        self.new_global(Global {
            size: bytes.len() as u32,
            bytes,
            is_const: true,
            ..Global::default()
        })
    }

    pub(super) fn address(&mut self, thing: Thing) -> Value {
        if let Some(&known) = self.addresses.get(&thing) {
            return known;
        }
        let address = match thing {
            Thing::Function(index) => self.function(index),
            Thing::Record(index) => {
                let number = self.type_number(self.decoded.function_types[index as usize]);
                let code = self.address(Thing::Function(index));
                self.new_global(words_as_global(None, [number, code]))
            }
            Thing::Table(index) => self.table(index),
            Thing::Global(index) => self.global(index),
            Thing::Elements(index) => self.elements(index),
            Thing::Data(index) => self.data(index),
        };
        self.addresses.insert(thing, address);
        address
    }

    fn new_global(&mut self, global: Global) -> Value {
        Value::Global(self.library.new_global(global), 0)
    }

    fn function(&mut self, index: u32) -> Value {
        if let Code::Imported(import) = self.decoded.code[index as usize] {
            return self.library.function(&import.function());
        }
        let id = self.library.new_function();
        self.unwritten.push((index, id));
        Value::Function(id)
    }

    /// The low word.
    fn value_of(&mut self, constant: Constant) -> Value {
        match constant {
            Constant::Bits(bits) => Value::Const(bits as u32),
            Constant::Function(index) => self.address(Thing::Record(index)),
        }
    }

    fn global(&mut self, index: u32) -> Value {
        let (value_type, first) = self.decoded.globals[index as usize];
        let high = if let Constant::Bits(bits) = first { (bits >> 32) as u32 } else { 0 };
        let words =
            [self.value_of(first), Value::Const(high)].into_iter().take(words_of(value_type));
        self.new_global(words_as_global(Some(format!("global{index}").into()), words))
    }

    /// A segment that does not fit stops the program before any table is used.
    fn table(&mut self, index: u32) -> Value {
        let limits = self.decoded.tables[index as usize];
        let size = limits.initial as u32;
        let mut entries = BTreeMap::new();
        for segment in &self.decoded.elements {
            if let Some((_, first)) = segment.place.filter(|&(table, _)| table == index) {
                entries.extend((first..size).zip(&segment.content));
            }
        }
        let pointers = entries.into_iter().map(|(place, &entry)| (4 * place, self.value_of(entry)));
        let pointers = pointers.filter(|&(_, entry)| entry != Value::Const(0)).collect();
        let entries =
            self.new_global(Global { size: 4 * size, alignment: 4, pointers, ..Global::default() });
        let most = limits.maximum.map_or(MOST_ENTRIES, |most| MOST_ENTRIES.min(most as u32));
        let fields = [entries, Value::Const(size), Value::Const(most), Value::Const(0)];
        self.new_global(words_as_global(Some(format!("table{index}").into()), fields))
    }

    fn elements(&mut self, index: u32) -> Value {
        let segment = &self.decoded.elements[index as usize];
        let content = if segment.is_passive { &segment.content[..] } else { &[] };
        let entries: Vec<Value> = content.iter().map(|&entry| self.value_of(entry)).collect();
        let words = [Value::Const(entries.len() as u32)].into_iter().chain(entries);
        self.new_global(words_as_global(Some(format!("elements{index}").into()), words))
    }

    fn data(&mut self, index: u32) -> Value {
        let segment = &self.decoded.data[index as usize];
        let content = if segment.is_passive { segment.content } else { &[] };
        let bytes = [&(content.len() as u32).to_le_bytes(), content].concat();
        let name = Some(format!("data{index}").into());
        self.new_global(Global {
            name,
            size: bytes.len() as u32,
            alignment: 4,
            bytes,
            ..Global::default()
        })
    }
}
