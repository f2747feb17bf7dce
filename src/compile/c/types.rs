//! C's types, with the sizes and alignments of `gcc -m32`.

use std::rc::Rc;

/// Bits of the bytes at an address, the first of them in the first byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct BitField {
    pub first: u8,
    pub width: u8,
}

impl BitField {
    pub(super) fn bytes(self) -> usize {
        usize::from(self.first + self.width).div_ceil(8)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Rank {
    Bool,
    /// `char` by itself, which is signed.
    Plain,
    Char,
    Short,
    Int,
    Long,
    /// What gcc promotes a bit-field of 33 to 63 bits to. Its arithmetic wraps at that width.
    Field(u8),
    LongLong,
}

impl Rank {
    pub(super) fn bytes(self) -> u8 {
        match self {
            Self::Bool | Self::Plain | Self::Char => 1,
            Self::Short => 2,
            Self::Int | Self::Long => 4,
            Self::Field(_) | Self::LongLong => 8,
        }
    }

    pub(super) fn bits(self) -> u8 {
        if let Self::Field(width) = self { width } else { 8 * self.bytes() }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Precision {
    Single,
    Double,
    /// A type of its own, with the values of `double`.
    Long,
}

impl Precision {
    pub(super) fn bytes(self) -> u8 {
        if self == Self::Single { 4 } else { 8 }
    }
}

/// No object can be larger, so that sizes and offsets never overflow.
pub(super) const LARGEST_OBJECT: u64 = 1 << 30;

/// `restrict` only tells types apart. With one thread, `_Atomic` does no more than that and align.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Qualifiers(u8);

impl Qualifiers {
    pub(super) const NONE: Self = Self(0);
    pub(super) const CONST: Self = Self(1);
    const VOLATILE: Self = Self(2);
    const ATOMIC: Self = Self(8);

    /// Any other word gives none.
    pub(super) fn named(word: &str) -> Self {
        match word {
            "const" => Self::CONST,
            "volatile" => Self::VOLATILE,
            "restrict" => Self(4),
            "_Atomic" => Self::ATOMIC,
            _ => Self::NONE,
        }
    }

    pub(super) fn and(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub(super) fn has_volatile(self) -> bool {
        self.0 & Self::VOLATILE.0 != 0
    }

    pub(super) fn has_atomic(self) -> bool {
        self.0 & Self::ATOMIC.0 != 0
    }

    pub(super) fn has_const(self) -> bool {
        self.0 & Self::CONST.0 != 0
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Type {
    pub form: Form,
    pub qualifiers: Qualifiers,
    /// What an attribute has given it, or 0.
    pub alignment: u32,
    /// Tells one enum from another. It is 0 for any other type.
    pub enumeration: u32,
    /// It is `nullptr_t`, which in all else is a pointer to `void`.
    pub is_nullptr: bool,
}

#[derive(Clone, Debug, Default)]
pub(super) enum Form {
    #[default]
    Void,
    /// With whether it is signed.
    Int(Rank, bool),
    Float(Precision),
    Complex(Precision),
    Pointer(Rc<Type>),
    Array(Rc<Type>, Option<u32>),
    /// An array of variable length, with the local that holds its size in bytes.
    Variable(Rc<Type>, usize),
    Function(Rc<Signature>),
    /// A struct or a union, by its number.
    Record(usize),
}

#[derive(Debug)]
pub(super) struct Signature {
    pub returns: Type,
    /// `None` for `()`, which says nothing about them.
    pub parameters: Option<Vec<Type>>,
    pub is_variadic: bool,
    pub height: usize,
}

#[derive(Clone, Debug)]
pub(super) struct Member {
    pub name: Option<Rc<str>>,
    pub ty: Type,
    pub offset: u32,
    pub field: Option<BitField>,
}

#[derive(Debug, Default)]
pub(super) struct Record {
    pub name: String,
    pub is_union: bool,
    pub has_tag: bool,
    /// `None` until the record is complete.
    pub members: Option<Rc<[Member]>>,
    pub size: u32,
    pub alignment: u32,
    /// How many records deep its members go.
    pub height: usize,
}

impl From<Form> for Type {
    fn from(form: Form) -> Self {
        Self::plain(form)
    }
}

impl Type {
    pub(super) const VOID: Self = Self::plain(Form::Void);
    pub(super) const INT: Self = Self::int(Rank::Int, true);
    pub(super) const SIZE: Self = Self::int(Rank::Int, false);
    pub(super) const BOOL: Self = Self::int(Rank::Bool, false);
    pub(super) const CHAR: Self = Self::int(Rank::Plain, true);

    const fn plain(form: Form) -> Self {
        Self { form, qualifiers: Qualifiers::NONE, alignment: 0, enumeration: 0, is_nullptr: false }
    }

    pub(super) const fn int(rank: Rank, is_signed: bool) -> Self {
        Self::plain(Form::Int(rank, is_signed))
    }

    pub(super) fn pointer(self) -> Self {
        Form::Pointer(Rc::new(self)).into()
    }

    /// An array has those of its elements.
    pub(super) fn all_qualifiers(&self) -> Qualifiers {
        self.element().map_or(self.qualifiers, Self::all_qualifiers)
    }

    fn with_qualifiers(&self, qualifiers: Qualifiers) -> Self {
        let changed = |element: &Self| Rc::new(element.with_qualifiers(qualifiers));
        let (form, qualifiers) = match &self.form {
            Form::Array(element, length) => {
                (Form::Array(changed(element), *length), Qualifiers::NONE)
            }
            Form::Variable(element, size) => {
                (Form::Variable(changed(element), *size), Qualifiers::NONE)
            }
            form => (form.clone(), qualifiers),
        };
        Self { form, qualifiers, ..*self }
    }

    pub(super) fn unqualified(&self) -> Self {
        Self { alignment: 0, ..self.with_qualifiers(Qualifiers::NONE) }
    }

    pub(super) fn qualified(self, added: Qualifiers) -> Self {
        if added == Qualifiers::NONE {
            self
        } else {
            self.with_qualifiers(self.all_qualifiers().and(added))
        }
    }

    /// Whether no part of an object of this type may change.
    pub(super) fn is_constant(&self) -> bool {
        self.all_qualifiers().has_const()
    }

    pub(super) fn target(&self) -> Option<&Self> {
        if let Form::Pointer(target) = &self.form { Some(target) } else { None }
    }

    pub(super) fn element(&self) -> Option<&Self> {
        if let Form::Array(element, _) | Form::Variable(element, _) = &self.form {
            Some(element)
        } else {
            None
        }
    }

    /// The local that holds the size of its outermost array of variable length.
    pub(super) fn size_local(&self) -> Option<usize> {
        match &self.form {
            Form::Variable(_, size) => Some(*size),
            Form::Pointer(inner) | Form::Array(inner, _) => inner.size_local(),
            _ => None,
        }
    }

    pub(super) fn is_integer(&self) -> bool {
        matches!(self.form, Form::Int(..))
    }

    pub(super) fn is_floating(&self) -> bool {
        self.precision().is_some()
    }

    pub(super) fn is_complex(&self) -> bool {
        matches!(self.form, Form::Complex(_))
    }

    /// That of a real or a complex floating type.
    pub(super) fn precision(&self) -> Option<Precision> {
        if let Form::Float(precision) | Form::Complex(precision) = self.form {
            Some(precision)
        } else {
            None
        }
    }

    pub(super) fn is_arithmetic(&self) -> bool {
        self.is_integer() || self.is_floating()
    }

    pub(super) fn is_scalar(&self) -> bool {
        self.is_arithmetic() || self.target().is_some()
    }

    /// Whether it is a scalar without parts.
    pub(super) fn is_plain(&self) -> bool {
        self.is_scalar() && !self.is_complex()
    }

    /// An array or a function as a parameter or a value, which is a pointer.
    pub(super) fn decayed(&self) -> Self {
        match &self.form {
            Form::Array(element, _) | Form::Variable(element, _) => {
                Form::Pointer(element.clone()).into()
            }
            Form::Function(_) => self.clone().pointer(),
            _ => self.clone(),
        }
    }

    pub(super) fn height(&self) -> usize {
        match &self.form {
            Form::Pointer(inner) | Form::Array(inner, _) | Form::Variable(inner, _) => {
                1 + inner.height()
            }
            Form::Function(signature) => signature.height,
            _ => 0,
        }
    }

    pub(super) fn is_compatible(&self, other: &Self) -> bool {
        let forms_agree = match (&self.form, &other.form) {
            (Form::Void, Form::Void) => true,
            (Form::Int(a, b), Form::Int(c, d)) => {
                let (one, another) = (self.enumeration, other.enumeration);
                (a, b) == (c, d) && (one == another || one == 0 || another == 0)
            }
            (Form::Float(a), Form::Float(b)) | (Form::Complex(a), Form::Complex(b)) => a == b,
            (Form::Record(a), Form::Record(b)) => a == b,
            (Form::Pointer(a), Form::Pointer(b)) => {
                self.is_nullptr == other.is_nullptr && a.is_compatible(b)
            }
            (Form::Array(a, m), Form::Array(b, n)) => {
                a.is_compatible(b) && m.zip(*n).is_none_or(|(m, n)| m == n)
            }
            (
                Form::Variable(a, _) | Form::Array(a, _),
                Form::Variable(b, _) | Form::Array(b, _),
            ) => a.is_compatible(b),
            (Form::Function(a), Form::Function(b)) => Rc::ptr_eq(a, b) || a.is_compatible(b),
            _ => false,
        };
        forms_agree && self.qualifiers == other.qualifiers
    }
}

impl Signature {
    fn is_compatible(&self, other: &Self) -> bool {
        let agree = |a: &Type, b: &Type| a.unqualified().is_compatible(&b.unqualified());
        let lists = self.parameters.as_ref().zip(other.parameters.as_ref());
        agree(&self.returns, &other.returns)
            && lists.is_none_or(|(a, b)| {
                self.is_variadic == other.is_variadic
                    && a.len() == b.len()
                    && a.iter().zip(b).all(|(a, b)| agree(a, b))
            })
    }
}
