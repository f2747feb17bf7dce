//! What a type's values take, and what the type is called.

use super::parser::Parser;
use crate::compile::c::files::{Checked, Problem, Span, fail};
use crate::compile::c::tree::Shape;
use crate::compile::c::types::{Form, Rank, Type};

impl Parser<'_> {
    /// `None` for a type that is not complete.
    pub(super) fn layout(&self, ty: &Type) -> Option<(u32, u32)> {
        let (size, alignment) = self.natural_layout(ty)?;
        let is_whole = ty.qualifiers.has_atomic() && matches!(size, 2 | 4 | 8 | 16);
        let alignment = if is_whole { alignment.max(size) } else { alignment };
        Some((size, if ty.alignment == 0 { alignment } else { ty.alignment }))
    }

    fn natural_layout(&self, ty: &Type) -> Option<(u32, u32)> {
        match ty.form {
            Form::Variable(..) => None,
            Form::Void | Form::Function(_) => Some((1, 1)),
            Form::Int(rank, _) => Some((rank.bytes().into(), rank.bytes().min(4).into())),
            Form::Float(precision) => Some((precision.bytes().into(), 4)),
            Form::Complex(precision) => Some((2 * u32::from(precision.bytes()), 4)),
            Form::Pointer(_) => Some((4, 4)),
            Form::Array(ref element, length) => {
                let (size, alignment) = self.layout(element)?;
                Some((size.saturating_mul(length?), alignment))
            }
            Form::Record(id) => self.records[id]
                .members
                .as_ref()
                .map(|_| (self.records[id].size, self.records[id].alignment)),
        }
    }

    pub(super) fn complete_layout(&self, ty: &Type, at: Span) -> Checked<(u32, u32)> {
        if let Form::Variable(..) = ty.form {
            return fail(at, "only a plain local can be an array of variable length");
        }
        self.layout(ty).ok_or_else(|| {
            Problem::new(at, format!("the size of `{}` is not known here", self.describe(ty)))
        })
    }

    pub(super) fn shape(&self, ty: &Type) -> Shape {
        match ty.form {
            Form::Void => Shape::Void,
            Form::Int(rank, is_signed) if self.is_condition && rank >= Rank::Int => {
                Shape::Int { bytes: 8, is_signed }
            }
            Form::Int(rank, is_signed) => Shape::Int { bytes: rank.bytes(), is_signed },
            Form::Float(precision) => Shape::Float { bytes: precision.bytes() },
            Form::Complex(precision) => Shape::Complex { bytes: precision.bytes() },
            Form::Pointer(_) => Shape::ADDRESS,
            _ => Shape::Bytes(self.layout(ty).map_or(0, |(size, _)| size)),
        }
    }

    /// The type as a cast would spell it.
    pub(super) fn describe(&self, mut ty: &Type) -> String {
        let mut declarator = String::new();
        let base = loop {
            let suffix;
            (ty, suffix) = match &ty.form {
                _ if ty.is_nullptr => break "nullptr_t".to_owned(),
                Form::Void => break "void".to_owned(),
                Form::Int(Rank::Bool, _) => break "_Bool".to_owned(),
                Form::Int(rank, is_signed) => {
                    let name = match rank {
                        Rank::Bool | Rank::Plain | Rank::Char => "char",
                        Rank::Short => "short",
                        Rank::Int => "int",
                        Rank::Long => "long",
                        Rank::Field(_) | Rank::LongLong => "long long",
                    };
                    break format!("{}{name}", if *is_signed { "" } else { "unsigned " });
                }
                Form::Float(precision) => {
                    break ["float", "double", "long double"][*precision as usize].to_owned();
                }
                Form::Complex(precision) => {
                    break self.describe(&Form::Float(*precision).into()) + " complex";
                }
                Form::Record(id) => break self.records[*id].name.clone(),
                Form::Pointer(target) => {
                    declarator.insert(0, '*');
                    ty = target;
                    continue;
                }
                Form::Array(element, Some(length)) => (&**element, format!("[{length}]")),
                Form::Array(element, None) | Form::Variable(element, _) => {
                    (&**element, "[]".to_owned())
                }
                Form::Function(signature) => (&signature.returns, "()".to_owned()),
            };
            if declarator.starts_with('*') {
                declarator = format!("({declarator})");
            }
            declarator += &suffix;
        };
        let gap = if declarator.contains('*') { " " } else { "" };
        format!("{base}{gap}{declarator}")
    }
}
