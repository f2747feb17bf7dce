//! The values of objects that are known before the program runs.

use super::parser::Parser;
use crate::compile::c::files::{Checked, fail};
use crate::compile::c::tree::{Entry, Expr, Kind, Shape, Symbol};

impl Parser<'_> {
    pub(super) fn static_entries(&self, entries: Vec<Entry>) -> Checked<Vec<Entry>> {
        let mut constant = Vec::new();
        for entry in entries {
            let is_known = match &*entry.value.kind {
                Kind::Const(_) | Kind::Text(_) => true,
                Kind::Address(symbol, _) => {
                    !matches!(symbol, Symbol::Local(_)) && entry.field.is_none()
                }
                _ => false,
            };
            match self.constant_object(&entry.value) {
                _ if is_known => constant.push(entry),
                Some(inner) => constant.extend(inner.iter().map(|inner| copy(inner, entry.offset))),
                None => return fail(entry.value.at, "a static object needs a constant here"),
            }
        }
        Ok(constant)
    }

    /// The entries of a `const` object or a compound literal at file scope, which gcc takes for constants.
    fn constant_object(&self, value: &Expr) -> Option<&[Entry]> {
        match &*value.kind {
            Kind::Cast(inner) if inner.shape == value.shape => self.constant_object(inner),
            Kind::Load(address, None) => {
                let Kind::Address(Symbol::Global(id), 0) = *address.kind else { return None };
                let global = &self.unit.globals[id];
                global.entries.as_deref().filter(|_| {
                    (global.is_const || global.name.text.is_empty())
                        && global.size == value.shape.size()
                })
            }
            _ => None,
        }
    }

    /// The same for a number or a pointer within one, or a character of a string.
    pub(super) fn constant_value(&self, value: &Expr) -> Option<Expr> {
        let Kind::Load(address, None) = &*value.kind else { return None };
        let Kind::Address(Symbol::Global(id), offset) = *address.kind else { return None };
        let global = Some(&self.unit.globals[id]).filter(|global| global.is_const)?;
        let within = |text: &[u8], start: u32| {
            let at = usize::try_from(offset - i64::from(start)).ok()?;
            let bytes = text.get(at..)?.get(..value.shape.size() as usize)?;
            let bits = bytes.iter().rev().fold(0, |bits, &byte| bits << 8 | u64::from(byte));
            let is_integer = matches!(value.shape, Shape::Int { .. });
            is_integer
                .then(|| Expr::new(Kind::Const(value.shape.wrap(bits)), value.shape, value.at))
        };
        if let Some(text) = &global.text {
            return within(text, 0);
        }
        // A later entry may override a character of a string.
        global.entries.as_ref()?.iter().rev().find_map(|entry| match &*entry.value.kind {
            Kind::Text(text) => within(text, entry.offset),
            _ => {
                let is_it = i64::from(entry.offset) == offset
                    && entry.field.is_none()
                    && entry.value.shape == value.shape;
                is_it.then(|| copy(entry, 0).value)
            }
        })
    }
}

/// An entry of a static object, which is an address or a constant.
fn copy(entry: &Entry, offset: u32) -> Entry {
    let kind = match *entry.value.kind {
        Kind::Address(symbol, distance) => Kind::Address(symbol, distance),
        Kind::Const(value) => Kind::Const(value),
        Kind::Text(ref bytes) => Kind::Text(bytes.clone()),
        _ => Kind::Const(0),
    };
    Entry {
        offset: offset + entry.offset,
        field: entry.field,
        value: Expr::new(kind, entry.value.shape, entry.value.at),
    }
}
