//! Initializers, flattened to values at offsets.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::entries::Entries;
use super::parser::{Parser, Typed};
use crate::compile::c::files::{Checked, Problem, fail};
use crate::compile::c::lex::{self, runs};
use crate::compile::c::tree::{BitField, Entry, Symbol};
use crate::compile::c::types::{Form, LARGEST_OBJECT, Rank, Type};

/// Ranges and `#embed` can make many values from few tokens. So many take most of a gigabyte.
const MOST_VALUES: usize = 4 << 20;

/// An object, or a part of one, that is being given a value.
#[derive(Clone)]
struct Part {
    ty: Type,
    offset: u32,
    field: Option<BitField>,
}

#[derive(Default)]
struct Given {
    entries: Entries,
    /// For each union by offset and type, the member that a designator has named last.
    chosen: FxHashMap<(u32, usize), usize>,
    /// Within a range, whose text is read for each element: the local that holds each value, by its first token.
    held: Option<FxHashMap<usize, usize>>,
    /// How many values have been read, or read again.
    count: usize,
}

/// The aggregates round the part that is next, outermost first, each with the index within it.
type Path = Vec<(Part, u32)>;

impl Parser<'_> {
    /// Also returns the type with an array's length filled in, and the size with any flexible member.
    /// There is a `value` if that has been read already.
    pub(super) fn initializer(
        &mut self,
        ty: Type,
        value: Option<Typed>,
    ) -> Checked<(Type, u32, Vec<Entry>)> {
        let (mut given, at) = (Given::default(), self.peek().at);
        let part = Part { ty: ty.clone(), offset: 0, field: None };
        let length = if let Some(value) = value {
            self.put(&part, value, &mut given).map(|()| 0)?
        } else if let Some(length) = self.string_for(&part, &mut given)? {
            length
        } else if self.peek().is("{") {
            self.braced(part, &mut given)?
        } else {
            let value = self.single_expression()?;
            self.put(&part, value, &mut given).map(|()| 0)?
        };
        let ty = match ty.form {
            Form::Array(element, None) => Form::Array(element, Some(length)).into(),
            _ => ty,
        };
        let least = self.complete_layout(&ty, at)?.0;
        let entries = given.entries.into_vec();
        Ok((ty, entries.iter().map(Entry::end).fold(least, u32::max), entries))
    }

    fn put(&self, part: &Part, value: Typed, given: &mut Given) -> Checked<()> {
        let value = self.assigned(value, &part.ty)?.expr;
        given.entries.set(Entry { offset: part.offset, field: part.field, value });
        Ok(())
    }

    /// It is empty for a bit-field, which has no bytes of its own.
    fn bytes_of(&self, part: &Part) -> Range<u32> {
        let layout = self.layout(&part.ty).filter(|_| part.field.is_none());
        part.offset..part.offset + layout.map_or(0, |(size, _)| size)
    }

    /// Reads a string, if one is next and the part is an array of characters. Returns its length.
    fn string_for(&mut self, part: &Part, given: &mut Given) -> Checked<Option<u32>> {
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
        given.entries.forget(self.bytes_of(part));
        let mut bytes = text.bytes(width);
        bytes.truncate(length.map_or(usize::MAX, |length| (length * width) as usize));
        given.entries.set_text(part.offset, &bytes, at);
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
    fn braced(&mut self, whole: Part, given: &mut Given) -> Checked<u32> {
        self.expect("{")?;
        given.entries.forget(self.bytes_of(&whole));
        if let Some(length) = self.string_for(&whole, given)? {
            self.eat(",");
            return self.expect("}").map(|()| length);
        }
        let (mut path, mut length): (Path, u32) = (vec![(whole, 0)], 0);
        while !self.eat("}") {
            let is_designated =
                self.peek().is(".") || self.peek().is("[") || self.is_old_designator();
            if self.is_full(&path) && !is_designated {
                self.skip_excess()?;
                continue;
            }
            if self.peek().kind == lex::Kind::Numbers {
                self.numbers(&mut path, given)?;
            } else if is_designated {
                let whole = path[0].0.clone();
                path.clear();
                self.designated(whole, &mut path, given)?;
            } else {
                self.nested(|this| this.element(&mut path, None, given))?;
            }
            length = length.max(path[0].1 + 1);
            self.step(&mut path);
            if !self.eat(",") && !self.peek().is("}") {
                return Err(self.expected("`,` or `}`"));
            }
        }
        Ok(length)
    }

    /// Leads the path on from the part that has just got its value.
    fn step(&self, path: &mut Path) {
        while let Some((parent, index)) = path.pop() {
            let next = if self.is_union(&parent) { u32::MAX - 1 } else { index + 1 };
            if path.is_empty() || self.child(&parent, next).is_some() {
                return path.push((parent, next));
            }
        }
    }

    /// Reads a long run. An array of integers takes all that it has room for at once.
    fn numbers(&mut self, path: &mut Path, given: &mut Given) -> Checked<()> {
        let (token, at) = (self.peek().clone(), self.peek().at);
        let mut values = runs::values(&token).peekable();
        while let Some(first) = values.next() {
            let first = self.integer(first.cast_unsigned(), Type::int(Rank::LongLong, true), at);
            self.element(path, Some(first), given)?;
            let next = self.next_part(path)?;
            if let Some((Part { ty: Type { form: Form::Array(_, length), .. }, .. }, index)) =
                path.last_mut()
                && matches!(next.ty.form, Form::Int(rank, _) if rank != Rank::Bool)
            {
                let size = self.shape(&next.ty).size();
                let most = (LARGEST_OBJECT as u32 - next.offset) / size;
                let room = length.map_or(most, |length| length - *index) - 1;
                let mut bytes = Vec::new();
                for value in values.by_ref().take(room as usize) {
                    bytes.extend(&value.to_le_bytes()[..size as usize]);
                    *index += 1;
                }
                if !bytes.is_empty() {
                    given.entries.set_text(next.offset + size, &bytes, at);
                }
            }
            if values.peek().is_some() {
                self.step(path);
            }
            if self.is_full(path) {
                self.warn_of_excess();
                break;
            }
        }
        self.advance();
        Ok(())
    }

    /// Whether the path has run past the last part of an object that has some.
    fn is_full(&self, path: &Path) -> bool {
        let (whole, index) = &path[0];
        *index > 0
            && self.child(whole, *index).is_none()
            && !matches!(whole.ty.form, Form::Array(_, None))
    }

    /// gcc only warns of a value too many, and programs rely on that.
    fn warn_of_excess(&mut self) {
        self.warn(
            self.peek().at,
            "this initializer has no place in its object",
            "it is left out; is the array too short?",
        );
    }

    fn skip_excess(&mut self) -> Checked<()> {
        self.warn_of_excess();
        if self.eat("{") {
            self.skip_to_close("{", "}")?;
        } else if self.peek().kind == lex::Kind::Numbers {
            self.advance();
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

    /// gcc's `name: value`.
    fn is_old_designator(&self) -> bool {
        self.peek().kind == lex::Kind::Name && self.ahead(1).is(":")
    }

    /// Reads a designator within `parent`, and all that follows it up to the value's end.
    fn designated(&mut self, mut parent: Part, path: &mut Path, given: &mut Given) -> Checked<()> {
        let is_old = self.is_old_designator();
        let mark = if is_old { self.peek().clone() } else { self.advance().clone() };
        if is_old || mark.is(".") {
            let name = self.name()?;
            for (index, _) in self.member_path(&parent.ty, &name)? {
                given.entries.forget_whole(self.bytes_of(&parent));
                // Naming another member of a union starts that afresh.
                if let (Form::Record(id), true) = (&parent.ty.form, self.is_union(&parent))
                    && given.chosen.insert((parent.offset, *id), index).unwrap_or(0) != index
                {
                    given.entries.forget(self.bytes_of(&parent));
                }
                path.push((parent, index as u32));
                parent = self.next_part(path)?;
            }
            return self.after_designator(path, given);
        }
        let first = self.constant()?;
        let last = if self.eat("...") { self.constant()? } else { first };
        self.expect("]")?;
        let is_there = |index: &u32| parent.ty.element().and(self.child(&parent, *index)).is_some();
        match [first, last].map(|index| u32::try_from(index).ok().filter(is_there)) {
            [Some(first), Some(last)] if first <= last => {
                path.push((parent, first));
                self.range(last, path, given)
            }
            _ => fail(mark.at, "this names no element"),
        }
    }

    fn after_designator(&mut self, path: &mut Path, given: &mut Given) -> Checked<()> {
        self.nested(|this| {
            if this.peek().is(".") || this.peek().is("[") {
                return this.designated(this.next_part(path)?, path, given);
            }
            if !this.eat(":") {
                this.expect("=")?;
            }
            this.element(path, None, given)
        })
    }

    /// Gives each element from the path's end up to `last` the value that is next.
    fn range(&mut self, last: u32, path: &mut Path, given: &mut Given) -> Checked<()> {
        let (start, at) = (self.next, self.peek().at);
        let depth = path.len();
        let first = path[depth - 1].1;
        let element = self.next_part(path)?;
        // Otherwise the elements keep some of what they had, and may differ.
        let is_replaced = self.peek().is("=") && (element.ty.is_scalar() || self.ahead(1).is("{"));
        if last > first {
            given.held.get_or_insert_default();
        }
        self.after_designator(path, given)?;
        if last > first
            && is_replaced
            && given.entries.repeat(self.bytes_of(&element), last - first, at)
        {
            path[depth - 1].1 = last;
            return Ok(());
        }
        for index in first + 1..=last {
            path.truncate(depth);
            (path[depth - 1].1, self.next) = (index, start);
            self.after_designator(path, given)?;
        }
        Ok(())
    }

    /// A value that a range repeats is worked out only once.
    fn value_once(&mut self, given: &mut Given) -> Checked<Typed> {
        let (start, value) = (self.next, self.single_expression()?);
        let Some(held) =
            given.held.as_mut().filter(|_| self.is_in_function() && value.expr.height > 1)
        else {
            return Ok(value);
        };
        let value = self.decayed(value);
        let (ty, at) = (value.ty.clone(), value.expr.at);
        let local = *held.entry(start).or_insert_with(|| self.local_with(value));
        Ok(self.object(Symbol::Local(local), ty, at))
    }

    /// Without braces, a value goes to the first part within the next that can take it.
    fn element(
        &mut self,
        path: &mut Path,
        mut value: Option<Typed>,
        given: &mut Given,
    ) -> Checked<()> {
        given.count += 1;
        if given.count > MOST_VALUES {
            let message =
                format!("this initializer has more values than the limit of {MOST_VALUES}");
            return Err(Problem::new(self.peek().at, message).fatal());
        }
        loop {
            let part = self.next_part(path)?;
            if value.is_none() {
                if self.peek().is("{") {
                    return self.braced(part, given).map(drop);
                } else if self.string_for(&part, given)?.is_some() {
                    return Ok(());
                } else if part.ty.is_scalar() || self.peek().kind != lex::Kind::Text {
                    value = Some(self.value_once(given)?);
                }
            }
            let fits = |value: &mut Typed| {
                part.ty.is_scalar()
                    || matches!((&part.ty.form, &value.ty.form), (Form::Record(a), Form::Record(b)) if a == b)
            };
            match value.take_if(fits) {
                Some(value) => return self.put(&part, value, given),
                None if matches!(part.ty.form, Form::Array(..) | Form::Record(_)) => {
                    path.push((part, 0))
                }
                None => return fail(self.peek().at, "this has no value to initialize"),
            }
        }
    }
}
