//! Structs and unions, laid out as the i386 System V ABI says.

use super::parser::{Attributes, Parser};
use super::twins;
use crate::compile::c::files::{Checked, NESTING, Problem, Span, fail};
use crate::compile::c::lex::{Kind, Token};
use crate::compile::c::suggest;
use crate::compile::c::tree::BitField;
use crate::compile::c::types::{Form, LARGEST_OBJECT, Member, Record, Type};

/// A member before it has a place.
struct Declared {
    name: Option<Token>,
    ty: Type,
    width: Option<u8>,
    at: Span,
    attributes: Attributes,
}

impl Parser<'_> {
    pub(super) fn tag(&mut self) -> Option<Token> {
        (self.peek().kind == Kind::Name).then(|| self.advance())
    }

    /// The type that a tag has already. A definition, or a tag by itself, sees only its own scope.
    pub(super) fn tagged(&self, tag: Option<&Token>) -> Option<Type> {
        let scopes = if self.peek().is("{") || self.peek().is(";") { 1 } else { usize::MAX };
        self.scopes.iter().rev().take(scopes).find_map(|scope| scope.tags.get(&tag?.text)).cloned()
    }

    pub(super) fn record(&mut self, is_union: bool) -> Checked<Type> {
        let ((), before) = self.noting(Attributes::default(), Self::attributes)?;
        let (at, tag) = (self.peek().at, self.tag());
        let known = self.tagged(tag.as_ref());
        let id = match known.as_ref().map(|ty| &ty.form) {
            Some(&Form::Record(id)) if self.records[id].is_union == is_union => id,
            Some(_) => return fail(at, "this tag names another kind of type"),
            None => self.new_record(tag.as_ref(), is_union),
        };
        self.set_tag(tag.as_ref().filter(|_| known.is_none()), id);
        let pack = self.peek().pack;
        if !self.eat("{") {
            return tag
                .map(|_| Form::Record(id).into())
                .ok_or_else(|| self.expected("a tag or `{`"));
        }
        let declared = self.members()?;
        let ((), attributes) = self.noting(before, Self::attributes)?;
        self.noted.is_untagged = tag.is_none();
        let is_repeated = self.records[id].members.is_some();
        let defined = if is_repeated { self.new_record(tag.as_ref(), is_union) } else { id };
        self.lay_out(defined, declared, pack.into(), &attributes)?;
        if is_repeated && !twins::are_alike(&self.records, defined, id) {
            return fail(at, format!("`{}` is defined twice", self.records[id].name));
        }
        let Some(tag) = tag.filter(|_| !is_repeated) else { return Ok(Form::Record(id).into()) };
        // One that has been declared ahead may be in use already, and so has to stay apart.
        let earlier = self.definitions.entry(tag.text.clone()).or_default();
        let is_twin =
            |other: &&usize| known.is_none() && twins::are_alike(&self.records, id, **other);
        let id = earlier.iter().find(is_twin).copied().unwrap_or_else(|| {
            earlier.push(id);
            id
        });
        self.set_tag(Some(&tag), id);
        Ok(Form::Record(id).into())
    }

    fn new_record(&mut self, tag: Option<&Token>, is_union: bool) -> usize {
        let keyword = if is_union { "union" } else { "struct" };
        let name = format!("{keyword} {}", tag.map_or("{...}", |tag| &tag.text));
        self.records.push(Record { name, is_union, has_tag: tag.is_some(), ..Record::default() });
        self.records.len() - 1
    }

    fn set_tag(&mut self, tag: Option<&Token>, id: usize) {
        self.scope().tags.extend(tag.map(|tag| (tag.text.clone(), Form::Record(id).into())));
    }

    fn members(&mut self) -> Checked<Vec<Declared>> {
        let mut members = Vec::new();
        while !self.eat("}") {
            if self.eat(";") || self.static_assertion()? {
                continue;
            } else if !self.starts_type(0) && !self.peek().is("__extension__") {
                return if self.is_unknown_type() {
                    self.unknown_type()
                } else {
                    Err(self.expected("a member's type"))
                };
            }
            let ((base, _), common) = self.noting(Attributes::default(), Self::specifiers)?;
            loop {
                let at = self.peek().at;
                let ((declarator, width), attributes) = self.noting(common.clone(), |this| {
                    let declarator = this.declarator(base.clone(), false)?;
                    let width = if this.eat(":") { Some(this.constant()?) } else { None };
                    this.attributes().map(|()| (declarator, width))
                })?;
                let fits = |width: i128| matches!(declarator.ty.form, Form::Int(rank, _) if (0..=i128::from(rank.bits())).contains(&width));
                if width
                    .is_some_and(|width| !fits(width) || (width == 0 && declarator.name.is_some()))
                {
                    return fail(at, "a bit-field needs an integer type, and a width that fits it");
                }
                if declarator.name.is_some() || width.is_some() || common.is_untagged {
                    let width = width.map(|width| width as u8);
                    members.push(Declared {
                        name: declarator.name,
                        ty: declarator.ty,
                        width,
                        at,
                        attributes,
                    });
                }
                if !self.eat(",") {
                    break;
                }
            }
            // gcc lets the last member go without.
            if !self.peek().is("}") {
                self.expect(";")?;
            }
        }
        Ok(members)
    }

    /// `pack` is the greatest alignment, or 0 for no limit.
    fn lay_out(
        &mut self,
        id: usize,
        declared: Vec<Declared>,
        pack: u64,
        whole: &Attributes,
    ) -> Checked<()> {
        let (is_union, count) = (self.records[id].is_union, declared.len());
        let (mut next_bit, mut end_bit, mut record_alignment, mut height, mut members) =
            (0u64, 0, u64::from(whole.alignment.max(1)), 0, Vec::new());
        for (index, Declared { name, ty, width, at, attributes }) in
            declared.into_iter().enumerate()
        {
            let (size, natural) = match &ty.form {
                Form::Array(element, None) if index + 1 == count => {
                    (0, self.complete_layout(element, at)?.1)
                }
                Form::Void | Form::Function(_) => {
                    return fail(at, format!("a member cannot be `{}`", self.describe(&ty)));
                }
                _ => self.complete_layout(&ty, at)?,
            };
            let (bits, natural) = (8 * u64::from(size), u64::from(natural));
            let (is_packed, asked) =
                (whole.is_packed || attributes.is_packed, u64::from(attributes.alignment));
            let limited = |alignment: u64| if pack == 0 { alignment } else { alignment.min(pack) };
            let alignment = limited(if is_packed { 1 } else { natural }.max(asked));
            next_bit = next_bit.next_multiple_of((8 * limited(asked)).max(1));
            let start = match width.map(u64::from) {
                _ if is_union => 0,
                None => next_bit.next_multiple_of(8 * alignment),
                Some(width @ 1..)
                    if pack != 0 || is_packed || next_bit % (8 * natural) + width <= bits =>
                {
                    next_bit
                }
                Some(_) => next_bit.next_multiple_of(8 * natural),
            };
            next_bit = start + width.map_or(bits, u64::from);
            end_bit = end_bit.max(next_bit);
            let mut inner = &ty;
            while let Form::Array(element, _) = &inner.form {
                inner = element;
            }
            height = height.max(
                1 + if let Form::Record(inner) = inner.form {
                    self.records[inner].height
                } else {
                    0
                },
            );
            if end_bit / 8 > LARGEST_OBJECT {
                return fail(at, "this makes its struct too large");
            } else if height > NESTING {
                return Err(Problem::too_deep(at, "this type nests", NESTING));
            } else if name.is_some() || width.is_none() {
                record_alignment = record_alignment.max(alignment);
                let field = width.map(|width| BitField { first: (start % 8) as u8, width });
                members.push(Member {
                    name: name.map(|name| name.text),
                    ty,
                    offset: (start / 8) as u32,
                    field,
                });
            }
        }
        let record = &mut self.records[id];
        (record.size, record.alignment) = (
            end_bit.div_ceil(8).next_multiple_of(record_alignment) as u32,
            record_alignment as u32,
        );
        (record.members, record.height) = (Some(members.into()), height);
        Ok(())
    }

    /// The way to a member through any anonymous ones, each with its index.
    pub(super) fn member_path(&self, ty: &Type, name: &Token) -> Checked<Vec<(usize, Member)>> {
        self.find_member(ty, &name.text).ok_or_else(|| {
            let problem = Problem::new(
                name.at,
                format!("`{}` has no member `{}`", self.describe(ty), name.text),
            );
            if ty.target().is_some() {
                return problem.help("use `->` with a pointer");
            }
            let members = if let Form::Record(id) = ty.form {
                self.records[id].members.as_deref()
            } else {
                None
            };
            let names = members.into_iter().flatten().filter_map(|member| member.name.as_deref());
            problem.help(suggest::nearest(&name.text, names).unwrap_or_default())
        })
    }

    fn find_member(&self, ty: &Type, name: &str) -> Option<Vec<(usize, Member)>> {
        let Form::Record(id) = ty.form else { return None };
        self.records[id].members.as_ref()?.iter().enumerate().find_map(|(index, member)| {
            let rest = match &member.name {
                Some(own) => (**own == *name).then(Vec::new)?,
                None => self.find_member(&member.ty, name)?,
            };
            Some([vec![(index, member.clone())], rest].concat())
        })
    }
}
