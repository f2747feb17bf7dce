//! Enums and their constants.

use super::parser::{Attributes, Constants, Meaning, Parser};
use crate::compile::c::files::{Checked, fail};
use crate::compile::c::lex::Token;
use crate::compile::c::types::{Form, Rank, Type};

fn holds(ty: &Type, value: i128) -> bool {
    match ty.form {
        Form::Int(Rank::Bool, _) => matches!(value, 0 | 1),
        Form::Int(rank, true) => matches!(value >> (rank.bits() - 1), 0 | -1),
        Form::Int(rank, false) => value >> rank.bits() == 0,
        _ => false,
    }
}

/// As in gcc, an enum is unsigned unless it has a negative value.
fn type_for(constants: &Constants, is_packed: bool) -> Type {
    let is_signed = constants.iter().any(|&(_, value)| value < 0);
    let ranks = if is_packed { &[Rank::Char, Rank::Short, Rank::Int][..] } else { &[Rank::Int] };
    let mut types = ranks.iter().map(|&rank| Type::int(rank, is_signed));
    let narrow = types.find(|ty| constants.iter().all(|&(_, value)| holds(ty, value)));
    narrow.unwrap_or(Type::int(Rank::LongLong, is_signed))
}

impl Parser<'_> {
    pub(super) fn enumeration(&mut self) -> Checked<Type> {
        let ((), before) = self.noting(Attributes::default(), Self::attributes)?;
        let tag = self.tag();
        let fixed = self.fixed_type(tag.as_ref())?;
        let is_repeated = self.tagged(tag.as_ref()).is_some();
        if !self.eat("{") {
            let tag = tag.ok_or_else(|| self.expected("a tag or `{`"))?;
            return Ok(self.tagged(Some(&tag)).unwrap_or_else(|| {
                self.enums_ahead.entry(tag.text).or_insert(Type::SIZE).clone()
            }));
        }
        let constants = self.enumerators(fixed.as_ref(), is_repeated)?;
        let is_packed = self.noting(before, Self::attributes)?.1.is_packed;
        let has_own_type =
            fixed.is_some() || constants.iter().any(|&(_, value)| !holds(&Type::INT, value));
        let mut ty = fixed.unwrap_or_else(|| self.new_enum(type_for(&constants, is_packed)));
        if let Some(tag) = &tag {
            ty = self.as_defined_before(tag, &constants, ty);
            self.correct_guess(tag, &ty);
            self.scope().tags.insert(tag.text.clone(), ty.clone());
        }
        self.note_enum(&ty, tag.as_ref(), &constants);
        for (name, _) in constants.into_iter().filter(|_| has_own_type) {
            if let Some(Meaning::Constant(_, own)) = self.scope().names.get_mut(&name) {
                *own = ty.clone();
            }
        }
        Ok(ty)
    }

    /// The place among the tokens is its own, and stays the same when it is read again.
    fn new_enum(&self, underlying: Type) -> Type {
        Type { enumeration: self.next as u32, ..underlying }
    }

    /// Reads the `: type` of C23, which makes the enum complete at once.
    fn fixed_type(&mut self, tag: Option<&Token>) -> Checked<Option<Type>> {
        // Without a type, the colon is that of a bit-field or of `_Generic`.
        if !self.peek().is(":") || !self.starts_type(1) {
            return Ok(None);
        }
        let at = self.advance().at;
        let ((underlying, _), _) =
            self.nested(|this| this.noting(Attributes::default(), Self::specifiers))?;
        if !underlying.is_integer() {
            return fail(at, "an enum's type has to be an integer type");
        }
        let ty = match self.tagged(tag) {
            Some(known) if known.is_compatible(&underlying.unqualified()) => known,
            Some(_) => return fail(at, "this enum was declared before with another type"),
            None => self.new_enum(underlying.unqualified()),
        };
        if let Some(tag) = tag {
            self.scope().tags.insert(tag.text.clone(), ty.clone());
        }
        Ok(Some(ty))
    }

    /// A tag's definition may be repeated, and so its constants.
    fn enumerators(&mut self, fixed: Option<&Type>, is_repeated: bool) -> Checked<Constants> {
        let mut constants = Constants::new();
        let (mut value, mut ty) = (0, Type::INT);
        while !self.eat("}") {
            let name = self.name()?;
            self.skip_attributes()?;
            if self.eat("=") {
                (value, ty) = self.typed_constant()?;
                ty = if holds(&Type::INT, value) { Type::INT } else { ty };
            } else if !holds(&ty, value) {
                ty = Type::int(Rank::LongLong, matches!(ty.form, Form::Int(_, true)));
            }
            let own = fixed.unwrap_or(&ty);
            if !holds(own, value) {
                return fail(name.at, format!("{value} does not fit `{}`", self.describe(own)));
            }
            let known = self.scope().names.get(&name.text);
            let is_known =
                matches!(known, Some(Meaning::Constant(known, _)) if *known == value as u64);
            if !(is_repeated && is_known) {
                self.declare(&name, Meaning::Constant(value as u64, own.clone()))?;
            }
            constants.push((name.text, value));
            value += 1;
            if !self.eat(",") && !self.peek().is("}") {
                return Err(self.expected("`,` or `}`"));
            }
        }
        Ok(constants)
    }

    /// Since C23, two enums with the same tag and constants are one type.
    fn as_defined_before(&mut self, tag: &Token, constants: &Constants, ty: Type) -> Type {
        let mut sorted = constants.clone();
        sorted.sort_unstable();
        let first = self.enums.entry((tag.text.clone(), sorted)).or_insert(ty.clone());
        if first.is_compatible(&Type { enumeration: 0, ..ty.clone() }) { first.clone() } else { ty }
    }

    /// See [`Parser::enums_ahead`].
    fn correct_guess(&mut self, tag: &Token, ty: &Type) {
        // The first definition decides, so that reading again ends.
        if let Some(guess) = self.enums_ahead.get_mut(&tag.text)
            && self.scopes.len() == 1
            && !guess.is_compatible(ty)
            && guess.is_compatible(&Type::SIZE)
        {
            *guess = ty.clone();
            self.must_read_again = true;
        }
    }
}
