//! What C allows but is seldom meant, as far as one expression shows it.

use super::parser::{Parser, Typed};
use crate::compile::c::files::{Checked, Problem, Span};
use crate::compile::c::tree::{Expr, Kind, Symbol};
use crate::compile::c::types::{Form, Rank, Type};

impl Parser<'_> {
    pub(super) fn warn(&self, at: Span, message: impl Into<String>, help: impl Into<String>) {
        self.report(*Problem::warning(at, message).help(help));
    }

    /// The conversion of an assignment, an initializer, an argument or a result.
    pub(super) fn assigned(&self, value: Typed, to: &Type) -> Checked<Typed> {
        let value = self.decayed(value);
        self.check_mixing(&value, to, "becomes");
        self.converted(value, to)
    }

    pub(super) fn check_mixing(&self, value: &Typed, other: &Type, verb: &str) {
        let help = match (&value.ty.form, &other.form) {
            (Form::Pointer(target), Form::Int(rank, _)) if *rank != Rank::Bool => {
                match (&target.form, &*value.expr.kind) {
                    (Form::Int(Rank::Plain, _), Kind::Address(..)) => {
                        "a single character takes single quotes, as in 'a'"
                    }
                    _ => "is a `*` or an index missing? Use a cast if the address is meant",
                }
            }
            (Form::Int(..), Form::Pointer(_)) if value.expr.as_constant() != Some(0) => {
                "is a `&` missing? Use a cast if the number is meant"
            }
            _ => return,
        };
        let [from, to] = [&value.ty, other].map(|ty| self.describe(ty));
        self.warn(value.expr.at, format!("`{from}` {verb} `{to}` without a cast"), help);
    }

    /// `start` is the index of the condition's first token.
    pub(super) fn check_condition(&self, condition: &Typed, start: usize) {
        if matches!(*condition.expr.kind, Kind::Assign { update: None, .. })
            && self.last_brackets != (start, self.next)
        {
            self.warn(
                condition.expr.at,
                "this condition assigns",
                "compare with `==`, or put the assignment in brackets of its own",
            );
        }
    }

    pub(super) fn check_discarded(&self, statement: &Expr) {
        // The last statement of `({ })` is its value.
        let is_value = self.ahead(1).is("}") && self.ahead(2).is(")");
        if let Kind::Call { callee, .. } = &*statement.kind
            && let Kind::Address(Symbol::Function(id), _) = *callee.kind
            && self.unit.functions[id].traits.must_be_used
            && !is_value
        {
            self.warn(callee.at, "this result is `nodiscard`", "use it, or cast it to `void`");
        }
    }

    /// `is_addressed` says that a `&` stands before the whole, which may then be just past the end.
    pub(super) fn check_index(&self, array: &Typed, index: &Typed, is_addressed: bool) {
        let (Form::Array(_, Some(length)), Some(value)) =
            (&array.ty.form, index.expr.as_constant())
        else {
            return;
        };
        // Old code ends a struct with a tiny array, and allocates more.
        let is_open_ended = *length <= 1
            && !matches!(&*array.expr.kind, Kind::Load(address, _) if matches!(*address.kind, Kind::Address(..)));
        if value >= u64::from(*length) + u64::from(is_addressed)
            && !is_open_ended
            && self.unevaluated == 0
        {
            let help = if *length == 0 {
                String::new()
            } else {
                format!("its indices go from 0 to {}", length - 1)
            };
            self.warn(
                index.expr.at,
                format!("index {} is outside an array of {length}", value.cast_signed()),
                help,
            );
        }
    }
}
