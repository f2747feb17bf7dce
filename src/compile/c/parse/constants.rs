//! The values of objects that are known before the program runs.
//!
//! That is every `constexpr` object. Within the initializer of a static object, gcc also counts
//! `const` objects, strings and compound literals.

use super::folding;
use super::parser::Parser;
use crate::base::bytes::place;
use crate::compile::c::files::{Checked, fail};
use crate::compile::c::tree::{BitField, Entry, Expr, Kind, Shape, Symbol};

/// A bit-field of 64 bits that does not begin a byte takes so many.
const LONGEST_FIELD: u32 = 9;

/// The bits of a number's bytes, from the entries that lie in them.
fn bits_of(entries: &[Entry]) -> Option<u128> {
    let mut bytes = Vec::new();
    for entry in entries {
        match &*entry.value.kind {
            Kind::Const(value) => entry.write(&mut bytes, *value),
            Kind::Text(text) => place(&mut bytes, entry.offset, text),
            _ => return None,
        }
    }
    Some(bytes.iter().rev().fold(0, |bits, &byte| bits << 8 | u128::from(byte)))
}

fn field_of(bits: u128, field: BitField, shape: Shape) -> u64 {
    let unused = 64 - field.width;
    let raised = ((bits >> field.first) as u64) << unused;
    if shape.is_signed() {
        (raised.cast_signed() >> unused).cast_unsigned()
    } else {
        raised >> unused
    }
}

/// The part of an entry from `start` to `end`, placed from `start`. `None` if it cannot be cut.
fn cut(entry: &Entry, start: u32, end: u32) -> Option<Entry> {
    let part = match *entry.value.kind {
        _ if start <= entry.offset && entry.end() <= end => entry.known()?,
        Kind::Text(_) => entry.text_within(start..end)?,
        Kind::Const(value) => {
            // A bit-field shares a byte with its neighbours, and a union's members share all.
            let mut bytes = Vec::new();
            Entry { offset: 0, ..entry.known()? }.write(&mut bytes, value);
            Entry::text(entry.offset, bytes.into(), entry.value.at).text_within(start..end)?
        }
        _ => return None,
    };
    Some(Entry { offset: part.offset - start, ..part })
}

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
            if is_known {
                constant.push(entry);
                continue;
            }
            let Some(parts) = self.known_parts(&entry.value) else {
                return fail(entry.value.at, "a static object needs a constant here");
            };
            let placed = |part: Entry| Entry { offset: entry.offset + part.offset, ..part };
            constant.extend(parts.into_iter().map(placed));
        }
        Ok(constant)
    }

    /// The entries of the bytes that an expression loads, placed from the first of those.
    fn known_parts(&self, value: &Expr) -> Option<Vec<Entry>> {
        if let Some((real, Some(imaginary))) = folding::parts(value) {
            let bytes = [real, imaginary].map(u64::to_le_bytes);
            let length = value.shape.size() as usize / 2;
            return Some(vec![Entry::text(
                0,
                [&bytes[0][..length], &bytes[1][..length]].concat().into(),
                value.at,
            )]);
        }
        let (address, field) = match &*value.kind {
            Kind::Cast(inner) if inner.shape == value.shape => return self.known_parts(inner),
            Kind::Load(address, field) if !value.is_volatile => (address, field),
            _ => return None,
        };
        let Kind::Address(Symbol::Global(id), offset) = *address.kind else { return None };
        let global = &self.unit.globals[id];
        let is_fixed = global.is_const || global.name.text.is_empty();
        let start = u32::try_from(offset).ok()?;
        let end = start + field.map_or(value.shape.size(), |field| field.bytes() as u32);
        if !(global.is_constexpr || (is_fixed && self.is_static_value)) || end > global.size {
            return None;
        } else if let Some(text) = &global.text {
            return Some(vec![Entry::text(0, text[start as usize..end as usize].into(), value.at)]);
        }
        let entries = global.entries.as_deref()?;
        let before_end = &entries[..entries.partition_point(|entry| entry.offset < end)];
        let is_near = |entry: &&Entry| entry.end() > start || entry.offset + LONGEST_FIELD > start;
        let near = before_end.iter().rev().take_while(is_near).count();
        let within =
            before_end[before_end.len() - near..].iter().filter(|entry| entry.end() > start);
        within.map(|entry| cut(entry, start, end)).collect()
    }

    /// The number or the pointer that an expression loads, if that is known.
    pub(super) fn constant_value(&self, value: &Expr) -> Option<Expr> {
        let (Kind::Load(_, field), shape) = (&*value.kind, value.shape) else { return None };
        if matches!(shape, Shape::Bytes(_) | Shape::Void) {
            return None;
        }
        let parts = self.known_parts(value)?;
        if let Some(&Kind::Address(symbol, offset)) = parts.first().map(|first| &*first.value.kind)
        {
            return (shape.size() == 4)
                .then(|| Expr::new(Kind::Address(symbol, offset), shape, value.at));
        }
        let bits = bits_of(&parts)?;
        if let Some(part) = shape.part() {
            let halves = [bits, bits >> (8 * part.size())].map(|half| part.wrap(half as u64));
            return Some(folding::pair(halves, shape, value.at));
        }
        let number = field.map_or(shape.wrap(bits as u64), |field| field_of(bits, field, shape));
        Some(Expr::new(Kind::Const(number), shape, value.at))
    }
}
