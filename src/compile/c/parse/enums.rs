//! Enums and their constants.

use super::parser::{Attributes, Meaning, Parser};
use crate::compile::c::files::Checked;
use crate::compile::c::types::{Rank, Type};

impl Parser<'_> {
    /// As in gcc, an enum is unsigned unless it has a negative value.
    pub(super) fn enumeration(&mut self) -> Checked<Type> {
        let ((), before) = self.noting(Attributes::default(), Self::attributes)?;
        let tag = self.tag();
        if !self.eat("{") {
            let tag = tag.ok_or_else(|| self.expected("a tag or `{`"))?;
            return Ok(self.tagged(Some(&tag)).unwrap_or_else(|| {
                self.enums_ahead.entry(tag.text).or_insert(Type::SIZE).clone()
            }));
        }
        let holding = |least: i128, most: i128| {
            let fits = if least < 0 {
                i32::try_from(least).is_ok() && i32::try_from(most).is_ok()
            } else {
                u32::try_from(most).is_ok()
            };
            Type::int(if fits { Rank::Int } else { Rank::LongLong }, least < 0)
        };
        let (mut value, mut least, mut most) = (0, 0, 0);
        while !self.eat("}") {
            let name = self.name()?;
            self.skip_attributes()?;
            if self.eat("=") {
                value = self.constant()?;
            }
            let ty = if i32::try_from(value).is_ok() { Type::INT } else { holding(value, value) };
            self.declare(&name, Meaning::Constant(value as u64, ty))?;
            (least, most, value) = (least.min(value), most.max(value), value + 1);
            if !self.eat(",") && !self.peek().is("}") {
                return Err(self.expected("`,` or `}`"));
            }
        }
        let mut ty = holding(least, most);
        if self.noting(before, Self::attributes)?.1.is_packed {
            let fits = |rank: &Rank| {
                (least.abs() - 1).max(most) >> (rank.bits() - u8::from(least < 0)) <= 0
            };
            ty = [Rank::Char, Rank::Short]
                .into_iter()
                .find(fits)
                .map_or(ty, |rank| Type::int(rank, least < 0));
        }
        // Where a definition ends is its own, and stays the same when it is read again.
        ty.enumeration = self.next as u32;
        if let Some(tag) = tag {
            if let Some(guess) = self
                .enums_ahead
                .get_mut(&tag.text)
                .filter(|guess| self.scopes.len() == 1 && !guess.is_compatible(&ty))
            {
                // The first definition decides, so that reading again ends.
                self.must_read_again |= guess.is_compatible(&Type::SIZE);
                *guess = if guess.is_compatible(&Type::SIZE) { ty.clone() } else { guess.clone() };
            }
            self.scope().tags.insert(tag.text, ty.clone());
        }
        Ok(ty)
    }
}
