//! Since C23, two structs or unions with the same tag and the same members are one type.

use rustc_hash::FxHashSet;

use crate::compile::c::types::{Form, Member, Record, Type};

struct Comparison<'a> {
    records: &'a [Record],
    /// The pairs that have been met. Any difference ends it all, so these count as alike.
    met: FxHashSet<(usize, usize)>,
}

pub(super) fn are_alike(records: &[Record], one: usize, other: usize) -> bool {
    Comparison { records, met: FxHashSet::default() }.records(one, other)
}

impl Comparison<'_> {
    fn records(&mut self, one: usize, other: usize) -> bool {
        if !self.met.insert((one, other)) {
            return true;
        }
        let [one, other] = [one, other].map(|id| &self.records[id]);
        let (Some(these), Some(those)) = (&one.members, &other.members) else { return false };
        (&one.name, one.size, one.alignment) == (&other.name, other.size, other.alignment)
            && these.len() == those.len()
            && these.iter().zip(those.iter()).all(|(this, that)| self.members(this, that))
    }

    fn members(&mut self, one: &Member, other: &Member) -> bool {
        (&one.name, one.offset, one.field) == (&other.name, other.offset, other.field)
            && self.types(&one.ty, &other.ty)
    }

    fn types(&mut self, one: &Type, other: &Type) -> bool {
        let forms_agree = match (&one.form, &other.form) {
            _ if one.is_compatible(other) => return true,
            // Two with a tag that are not being compared have been found to differ.
            (&Form::Record(a), &Form::Record(b)) => {
                self.met.contains(&(a, b)) || (!self.records[a].has_tag && self.records(a, b))
            }
            (Form::Pointer(a), Form::Pointer(b)) => self.types(a, b),
            (Form::Array(a, m), Form::Array(b, n)) => m == n && self.types(a, b),
            (Form::Function(a), Form::Function(b)) => {
                let [these, those] = [a, b].map(|it| it.parameters.as_deref().unwrap_or_default());
                (these.len(), a.is_variadic) == (those.len(), b.is_variadic)
                    && self.types(&a.returns, &b.returns)
                    && these.iter().zip(those).all(|(this, that)| self.types(this, that))
            }
            _ => false,
        };
        forms_agree && one.qualifiers == other.qualifiers
    }
}
