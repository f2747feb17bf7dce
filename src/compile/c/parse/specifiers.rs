//! The words that begin a declaration: a type, its qualifiers and its storage.

use std::rc::Rc;

use super::parser::{Meaning, Parser};
use crate::compile::c::files::{Checked, Problem, fail};
use crate::compile::c::lex::{self, Kind, Token};
use crate::compile::c::types::{Form, Precision, Qualifiers, Rank, Type};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Storage {
    Default,
    Typedef,
    Static,
    Extern,
    /// As `Static`, and the value is a constant.
    Constant,
}

impl Storage {
    pub(super) fn qualifying(self, ty: Type) -> Type {
        ty.qualified(if self == Self::Constant { Qualifiers::CONST } else { Qualifiers::NONE })
    }
}

pub(super) const BASIC_WORDS: [&str; 11] = [
    "void", "_Bool", "char", "short", "int", "long", "float", "double", "signed", "unsigned",
    "_Complex",
];

pub(super) const MODIFIERS: [&str; 9] = [
    "const",
    "volatile",
    "restrict",
    "inline",
    "register",
    "auto",
    "_Atomic",
    "_Noreturn",
    "_Thread_local",
];
const STATEMENT_WORDS: [&str; 12] = [
    "if", "else", "while", "do", "for", "switch", "case", "default", "break", "continue", "goto",
    "return",
];
const OTHER_WORDS: [&str; 16] = [
    "typedef",
    "static",
    "extern",
    "struct",
    "union",
    "enum",
    "__auto_type",
    "__typeof__",
    "__typeof_unqual__",
    "_BitInt",
    "_Decimal32",
    "_Decimal64",
    "_Decimal128",
    "__attribute__",
    "_Alignas",
    "__int128",
];

/// These are keywords since C23, and names in older programs.
const NEW_WORDS: [&str; 5] = ["alignas", "constexpr", "thread_local", "typeof", "typeof_unqual"];

fn basic_type(words: &[Rc<str>]) -> Option<Form> {
    let count = |word: &str| words.iter().filter(|given| ***given == *word).count();
    let (signs, is_signed) = (count("signed") + count("unsigned"), count("unsigned") == 0);
    let mut rest: Vec<&str> =
        words.iter().map(|word| &**word).filter(|word| !word.ends_with("signed")).collect();
    rest.sort_unstable();
    Some(match (&rest[..], signs) {
        (["void"], 0) => Form::Void,
        (["_Bool"], 0) => Form::Int(Rank::Bool, false),
        (["float"], 0) => Form::Float(Precision::Single),
        (["double"], 0) => Form::Float(Precision::Double),
        (["double", "long"], 0) => Form::Float(Precision::Long),
        (["_Complex", "float"], 0) => Form::Complex(Precision::Single),
        (["_Complex"] | ["_Complex", "double"], 0) => Form::Complex(Precision::Double),
        (["_Complex", "double", "long"], 0) => Form::Complex(Precision::Long),
        (["char"], 0) => Form::Int(Rank::Plain, true),
        (["char"], 1) => Form::Int(Rank::Char, is_signed),
        (["short"] | ["int", "short"], ..=1) => Form::Int(Rank::Short, is_signed),
        ([] | ["int"], ..=1) => Form::Int(Rank::Int, is_signed),
        (["long"] | ["int", "long"], ..=1) => Form::Int(Rank::Long, is_signed),
        (["long", "long"] | ["int", "long", "long"], ..=1) => Form::Int(Rank::LongLong, is_signed),
        _ => return None,
    })
}

impl Parser<'_> {
    pub(super) fn is_keyword(token: &Token) -> bool {
        token.is("sizeof")
            || [&BASIC_WORDS[..], &MODIFIERS, &OTHER_WORDS, &NEW_WORDS, &STATEMENT_WORDS]
                .iter()
                .any(|words| words.contains(&&*token.text))
    }

    pub(super) fn is_statement_word(&self) -> bool {
        STATEMENT_WORDS.contains(&&*self.peek().text)
    }

    /// Whether the token so far ahead begins a type or a declaration.
    pub(super) fn starts_type(&self, ahead: usize) -> bool {
        let token = self.ahead(ahead);
        self.starts_attributes(ahead)
            || token.kind == Kind::Name
                && ([&BASIC_WORDS[..], &MODIFIERS, &OTHER_WORDS]
                    .iter()
                    .any(|words| words.contains(&&*token.text))
                    || self
                        .meaning(&token.text)
                        .map_or(NEW_WORDS.contains(&&*token.text), |meaning| {
                            matches!(meaning, Meaning::Alias(_))
                        }))
    }

    /// After a type: whether one of the [new words](NEW_WORDS) is next, and is what is declared.
    fn is_old_name(&self) -> bool {
        let follows = match &*self.peek().text {
            "typeof" | "typeof_unqual" => return true,
            "constexpr" | "thread_local" => 1,
            "alignas" => {
                lex::bracketed(self.tokens_ahead(1)).map_or(1, |(operand, _)| operand.len() + 3)
            }
            _ => return false,
        };
        self.ahead(follows).kind != Kind::Name && !self.ahead(follows).is("*")
    }

    pub(super) fn specifiers(&mut self) -> Checked<(Type, Storage)> {
        let (at, mut words, mut named) = (self.peek().at, Vec::new(), None);
        let (mut storage, mut qualifiers) = (Storage::Default, Qualifiers::NONE);
        let mut may_infer = false;
        while self.starts_type(0) || self.peek().is("__extension__") {
            let alias = if let Some(Meaning::Alias(ty)) = self.meaning(&self.peek().text) {
                Some(ty.clone())
            } else {
                None
            };
            if self.starts_attributes(0) {
                self.attributes()?;
                continue;
            } else if (named.is_some() || !words.is_empty())
                && (alias.is_some() || self.is_old_name())
            {
                break;
            }
            let word = self.advance();
            qualifiers = qualifiers.and(Qualifiers::named(&word.text));
            match &*word.text {
                _ if alias.is_some() => named = alias,
                "inline" => self.noted.is_inline = true,
                "_Noreturn" => self.noted.traits.never_returns = true,
                "_Alignas" | "alignas" => {
                    self.expect("(")?;
                    self.note_alignment()?;
                    self.expect(")")?;
                }
                "auto" | "__auto_type" => may_infer = true,
                "typedef" => storage = Storage::Typedef,
                "constexpr" => {
                    storage = Storage::Constant;
                    may_infer = true;
                }
                "static" if storage == Storage::Default => storage = Storage::Static,
                "extern" => storage = Storage::Extern,
                "struct" | "union" | "enum" | "__typeof__" if named.is_some() => {
                    return fail(word.at, "expected `;` before this");
                }
                "struct" | "union" => {
                    named = Some(self.nested(|this| this.record(word.is("union")))?)
                }
                "enum" => named = Some(self.enumeration()?),
                "_Atomic" if self.peek().is("(") => named = Some(self.nested(Self::type_of)?),
                "typeof" | "__typeof__" => named = Some(self.nested(Self::type_of)?),
                "typeof_unqual" | "__typeof_unqual__" => {
                    named = Some(self.nested(Self::type_of)?.unqualified())
                }
                "_Decimal32" | "_Decimal64" | "_Decimal128" => {
                    return Err(Problem::unsupported(word.at, "decimal floats are"));
                }
                "static" => {}
                other if OTHER_WORDS.contains(&other) => {
                    return Err(Problem::unsupported(word.at, &format!("`{other}` is")));
                }
                basic if BASIC_WORDS.contains(&basic) => words.push(word.text),
                _ => {}
            }
        }
        if named.is_none() && words.is_empty() && self.is_unknown_type() {
            return self.unknown_type();
        }
        self.noted.is_inferred = may_infer && named.is_none() && words.is_empty();
        let ty = match named {
            Some(ty) => words.is_empty().then_some(ty),
            None => basic_type(&words).map(Type::from),
        };
        if ty.is_none() && words.iter().any(|word| &**word == "_Complex") {
            return Err(Problem::unsupported(at, "complex integers are"));
        }
        self.unit.uses_floats |= !at.is_in_library() && ty.as_ref().is_some_and(Type::is_floating);
        ty.map_or_else(
            || fail(at, "these words make no type; is a `;` missing?"),
            |ty| Ok((ty.qualified(qualifiers), storage)),
        )
    }

    fn type_of(&mut self) -> Checked<Type> {
        self.expect("(")?;
        let ty = if self.starts_type(0) {
            self.type_name()?
        } else {
            self.expression().map(|operand| self.type_of_operand(operand))?
        };
        self.expect(")").map(|()| ty)
    }
}
