//! Initializers, flattened to values at offsets.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::parser::{Parser, Typed};
use crate::compile::c::files::{Checked, Problem, fail};
use crate::compile::c::lex;
use crate::compile::c::tree::{BitField, Entry, Expr, Kind, Shape, Symbol};
use crate::compile::c::types::{Form, LARGEST_OBJECT, Type};

/// The longest run of elements that one `[first ... last]` may name.
const LONGEST_RANGE: u32 = 1 << 16;

/// An object, or a part of one, that is being given a value.
#[derive(Clone)]
struct Part {
    ty: Type,
    offset: u32,
    field: Option<BitField>,
}

impl Part {
    fn first_bit(&self) -> u64 {
        8 * u64::from(self.offset) + self.field.map_or(0, |field| field.first.into())
    }
}

#[derive(Default)]
struct Entries {
    /// By first bit, and then in the order given: a whole struct comes before a member that overrides it.
    values: BTreeMap<(u64, usize), Entry>,
    /// For each union by offset and type, the member that a designator has named last.
    chosen: FxHashMap<(u32, usize), usize>,
    /// Within a range, whose text is read for each element: the local that holds each value, by its first token.
    held: Option<FxHashMap<usize, usize>>,
}

/// The aggregates round the part that is next, outermost first, each with the index within it.
type Path = Vec<(Part, u32)>;

impl Parser<'_> {
    /// Also returns the type with an array's length filled in, and the size with any flexible member.
    /// The value is `given` if it has been read already.
    pub(super) fn initializer(
        &mut self,
        ty: Type,
        given: Option<Typed>,
    ) -> Checked<(Type, u32, Vec<Entry>)> {
        let (mut entries, at) = (Entries::default(), self.peek().at);
        let part = Part { ty: ty.clone(), offset: 0, field: None };
        let length = if let Some(value) = given {
            self.put(&part, value, &mut entries).map(|()| 0)?
        } else if let Some(length) = self.string_for(&part, &mut entries)? {
            length
        } else if self.peek().is("{") {
            self.braced(part, &mut entries)?
        } else {
            let value = self.single_expression()?;
            self.put(&part, value, &mut entries).map(|()| 0)?
        };
        let ty = match ty.form {
            Form::Array(element, None) => Form::Array(element, Some(length)).into(),
            _ => ty,
        };
        let least = self.complete_layout(&ty, at)?.0;
        let size = entries.values.values().map(Entry::end).fold(least, u32::max);
        Ok((ty, size, entries.values.into_values().collect()))
    }

    fn put(&self, part: &Part, value: Typed, entries: &mut Entries) -> Checked<()> {
        let value = self.assigned(value, &part.ty)?.expr;
        self.forget(part, entries);
        entries.values.insert(
            (part.first_bit(), self.next),
            Entry { offset: part.offset, field: part.field, value },
        );
        Ok(())
    }

    /// A later initializer of a part replaces all that an earlier one gave it.
    fn forget(&self, part: &Part, entries: &mut Entries) {
        let size = self.layout(&part.ty).map_or(0, |(size, _)| size);
        let (start, bits) =
            (part.first_bit(), part.field.map_or(8 * u64::from(size), |field| field.width.into()));
        let within = entries.values.range((start, 0)..(start + bits, 0));
        let is_whole =
            |entry: &Entry| matches!(entry.value.shape, Shape::Bytes(whole) if whole > size);
        let stale: Vec<_> =
            within.filter(|(_, entry)| !is_whole(entry)).map(|(&key, _)| key).collect();
        stale.iter().for_each(|key| _ = entries.values.remove(key));
    }

    /// Reads a string, if one is next and the part is an array of characters. Returns its length.
    fn string_for(&mut self, part: &Part, entries: &mut Entries) -> Checked<Option<u32>> {
        let strings = (0..).take_while(|&ahead| self.ahead(ahead).kind == lex::Kind::Text).count();
        let is_whole = strings > 0 && !self.ahead(strings).is("[");
        let (Form::Array(element, length), true) = (&part.ty.form, is_whole) else {
            return Ok(None);
        };
        let (at, start) = (self.peek().at, self.next);
        let (text, width) = (self.text()?, self.shape(element).size());
        if !element.is_integer() || width != self.shape(&text.element).size() {
            self.next = start;
            return Ok(None);
        }
        self.forget(part, entries);
        let mut bytes = text.bytes(width);
        bytes.truncate(length.map_or(usize::MAX, |length| (length * width) as usize));
        let shape = Shape::Bytes(bytes.len() as u32);
        let value = Expr::new(Kind::Text(bytes.into()), shape, at);
        let entry = Entry { offset: part.offset, field: None, value };
        entries.values.insert((part.first_bit(), self.next), entry);
        Ok(Some(text.units.len() as u32 + 1))
    }

    /// The element or member with this index, if there is one.
    fn child(&self, parent: &Part, index: u32) -> Option<Part> {
        match &parent.ty.form {
            Form::Array(element, length) => {
                let offset = u64::from(parent.offset)
                    + u64::from(index) * u64::from(self.layout(element)?.0);
                let is_there = length.is_none_or(|length| index < length)
                    && offset.max(index.into()) < LARGEST_OBJECT;
                is_there.then(|| Part {
                    ty: (**element).clone(),
                    offset: offset as u32,
                    field: None,
                })
            }
            Form::Record(id) => {
                let member = self.records[*id].members.as_ref()?.get(index as usize)?;
                Some(Part {
                    ty: member.ty.clone(),
                    offset: parent.offset + member.offset,
                    field: member.field,
                })
            }
            _ => (index == 0).then(|| parent.clone()),
        }
    }

    fn is_union(&self, part: &Part) -> bool {
        matches!(part.ty.form, Form::Record(id) if self.records[id].is_union)
    }

    /// Returns how many of the part's elements the list reaches.
    fn braced(&mut self, whole: Part, entries: &mut Entries) -> Checked<u32> {
        self.expect("{")?;
        self.forget(&whole, entries);
        if let Some(length) = self.string_for(&whole, entries)? {
            self.eat(",");
            return self.expect("}").map(|()| length);
        }
        let (mut path, mut length): (Path, u32) = (vec![(whole, 0)], 0);
        while !self.eat("}") {
            if self.is_full(&path) && !self.peek().is(".") && !self.peek().is("[") {
                self.skip_excess()?;
                continue;
            }
            let repeats = self.designators(&mut path, entries)?;
            let (start, depth) = (self.next, path.len());
            if repeats > 1 {
                entries.held.get_or_insert_default();
            }
            for repeat in 0..repeats {
                if repeat > 0 {
                    path.truncate(depth);
                    (path[depth - 1].1, self.next) = (path[depth - 1].1 + 1, start);
                }
                self.nested(|this| this.element(&mut path, entries))?;
            }
            length = length.max(path[0].1 + 1);
            while let Some((parent, index)) = path.pop() {
                let next = if self.is_union(&parent) { u32::MAX - 1 } else { index + 1 };
                if path.is_empty() || self.child(&parent, next).is_some() {
                    path.push((parent, next));
                    break;
                }
            }
            if !self.eat(",") && !self.peek().is("}") {
                return Err(self.expected("`,` or `}`"));
            }
        }
        Ok(length)
    }

    /// Whether the path has run past the last part of an object that has some.
    fn is_full(&self, path: &Path) -> bool {
        let (whole, index) = &path[0];
        *index > 0
            && self.child(whole, *index).is_none()
            && !matches!(whole.ty.form, Form::Array(_, None))
    }

    /// gcc only warns of a value too many, and programs rely on that.
    fn skip_excess(&mut self) -> Checked<()> {
        self.warn(
            self.peek().at,
            "this initializer has no place in its object",
            "it is left out; is the array too short?",
        );
        if self.eat("{") {
            self.skip_to_close("{", "}")?;
        } else {
            self.single_expression()?;
        }
        if !self.eat(",") && !self.peek().is("}") {
            return Err(self.expected("`,` or `}`"));
        }
        Ok(())
    }

    fn next_part(&self, path: &Path) -> Checked<Part> {
        let part = path.last().and_then(|(parent, index)| self.child(parent, *index));
        part.ok_or_else(|| {
            Problem::new(self.peek().at, "this initializer has no place in its object")
        })
    }

    /// Leads the path to where any designators say, and returns how many elements they name.
    fn designators(&mut self, path: &mut Path, entries: &mut Entries) -> Checked<u32> {
        let (mut is_first, mut repeats) = (true, 1);
        while self.peek().is(".") || self.peek().is("[") {
            let mut parent = if is_first { path[0].0.clone() } else { self.next_part(path)? };
            path.truncate(if is_first { 0 } else { path.len() });
            let mark = self.advance();
            if repeats > 1 {
                return Err(Problem::unsupported(mark.at, "a designator after a range is"));
            } else if mark.is(".") {
                let name = self.name()?;
                for (index, _) in self.member_path(&parent.ty, &name)? {
                    // Naming another member of a union starts that afresh.
                    if let (Form::Record(id), true) = (&parent.ty.form, self.is_union(&parent))
                        && entries.chosen.insert((parent.offset, *id), index).unwrap_or(0) != index
                    {
                        self.forget(&parent, entries);
                    }
                    path.push((parent, index as u32));
                    parent = self.next_part(path)?;
                }
            } else {
                let first = self.constant()?;
                let last = if self.eat("...") { self.constant()? } else { first };
                self.expect("]")?;
                match (u32::try_from(first), u32::try_from(last - first), &parent.ty.form) {
                    (Ok(first), Ok(more @ ..LONGEST_RANGE), Form::Array(..)) => {
                        repeats = more + 1;
                        path.push((parent, first));
                    }
                    _ => return fail(mark.at, "this names no element"),
                }
            }
            is_first = false;
        }
        if is_first { Ok(1) } else { self.expect("=").map(|()| repeats) }
    }

    /// A value that a range repeats is worked out only once.
    fn value_once(&mut self, entries: &mut Entries) -> Checked<Typed> {
        let (start, value) = (self.next, self.single_expression()?);
        let Some(held) =
            entries.held.as_mut().filter(|_| self.is_in_function() && value.expr.height > 1)
        else {
            return Ok(value);
        };
        let value = self.decayed(value);
        let (ty, at) = (value.ty.clone(), value.expr.at);
        let local = *held.entry(start).or_insert_with(|| self.local_with(value));
        Ok(self.object(Symbol::Local(local), ty, at))
    }

    /// Without braces, a value goes to the first part within the next that can take it.
    fn element(&mut self, path: &mut Path, entries: &mut Entries) -> Checked<()> {
        let mut value: Option<Typed> = None;
        loop {
            let part = self.next_part(path)?;
            if value.is_none() {
                if self.peek().is("{") {
                    return self.braced(part, entries).map(drop);
                } else if self.string_for(&part, entries)?.is_some() {
                    return Ok(());
                } else if part.ty.is_scalar() || self.peek().kind != lex::Kind::Text {
                    value = Some(self.value_once(entries)?);
                }
            }
            let fits = |value: &mut Typed| {
                part.ty.is_scalar()
                    || matches!((&part.ty.form, &value.ty.form), (Form::Record(a), Form::Record(b)) if a == b)
            };
            match value.take_if(fits) {
                Some(value) => return self.put(&part, value, entries),
                None if matches!(part.ty.form, Form::Array(..) | Form::Record(_)) => {
                    path.push((part, 0))
                }
                None => return fail(self.peek().at, "this has no value to initialize"),
            }
        }
    }
}
