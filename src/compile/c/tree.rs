//! What the parser hands to the lowering: expressions with every conversion spelled out, and
//! statements as labels and jumps. Of C's types only the shape of each value is left.

use std::ops::Range;
use std::rc::Rc;

use smallvec::{SmallVec, smallvec};

use super::files::Span;
pub(super) use super::types::BitField;
use super::watch::ShownId;
pub(super) use crate::compile::backend::builder::{Label, Operator};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    Void,
    /// An integer or a pointer.
    Int {
        bytes: u8,
        is_signed: bool,
    },
    /// A struct, a union or an array of this size.
    Bytes(u32),
    Float {
        bytes: u8,
    },
    /// Two floats of so many bytes each: the real part, and the imaginary one.
    Complex {
        bytes: u8,
    },
}

impl Shape {
    pub(super) const INT: Self = Self::Int { bytes: 4, is_signed: true };
    pub(super) const ADDRESS: Self = Self::Int { bytes: 4, is_signed: false };

    pub(super) fn size(self) -> u32 {
        match self {
            Self::Int { bytes, .. } | Self::Float { bytes } => bytes.into(),
            Self::Complex { bytes } => 2 * u32::from(bytes),
            Self::Bytes(size) => size,
            Self::Void => 0,
        }
    }

    /// The shape of a complex number's parts.
    pub(super) fn part(self) -> Option<Self> {
        if let Self::Complex { bytes } = self { Some(Self::Float { bytes }) } else { None }
    }

    pub(super) fn is_signed(self) -> bool {
        matches!(self, Self::Int { is_signed: true, .. })
    }

    /// A value cut to this shape, and extended again to 64 bits.
    pub(super) fn wrap(self, value: u64) -> u64 {
        let unused = 64 - 8 * self.size().clamp(1, 8);
        if self.is_signed() {
            ((value << unused).cast_signed() >> unused).cast_unsigned()
        } else {
            value << unused >> unused
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Symbol {
    Local(usize),
    Global(usize),
    Function(usize),
}

impl Operator {
    /// On wrapped operands of one shape. A division by zero has no value.
    pub(super) fn apply(self, left: u64, right: u64, shape: Shape) -> Option<u64> {
        let widen = |value: u64| {
            if shape.is_signed() { i128::from(value.cast_signed()) } else { value.into() }
        };
        let (a, b, shift) =
            (widen(left), widen(right), right % (8 * u64::from(shape.size().max(1))));
        let result: i128 = match self {
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply => a.wrapping_mul(b),
            Self::Divide => a.checked_div(b)?,
            Self::Remainder => a.checked_rem(b)?,
            Self::And => a & b,
            Self::Or => a | b,
            Self::Xor => a ^ b,
            Self::ShiftLeft => a << shift,
            Self::ShiftRight => a >> shift,
            Self::Equal => (a == b).into(),
            Self::NotEqual => (a != b).into(),
            Self::Less => (a < b).into(),
            Self::LessOrEqual => (a <= b).into(),
            Self::Greater => (a > b).into(),
            Self::GreaterOrEqual => (a >= b).into(),
        };
        Some(result as u64)
    }
}

#[derive(Debug)]
pub(super) struct Expr {
    pub kind: Box<Kind>,
    pub shape: Shape,
    pub at: Span,
    pub height: usize,
    /// It is a load that has to be made even if nothing uses its value.
    pub is_volatile: bool,
}

#[derive(Debug)]
pub(super) enum Kind {
    /// Wrapped to the shape. A floating constant is its bits.
    Const(u64),
    /// The bytes that a string gives an array, as the value of an [`Entry`].
    Text(Rc<[u8]>),
    Address(Symbol, i64),
    /// A complex number, from its parts.
    Pair(Expr, Expr),
    /// The address of a temporary copy of a value.
    Materialize(Expr),
    Load(Expr, Option<BitField>),
    /// Stores `operand`, or else `update`, which is worked out from it and the old value.
    Assign {
        address: Expr,
        field: Option<BitField>,
        operand: Expr,
        update: Option<Expr>,
        yields_old: bool,
    },
    Old,
    Operand,
    Cast(Expr),
    /// Both operands have one shape, apart from a shift's count and a real beside a complex number.
    Binary(Operator, Expr, Expr),
    /// `&&` if true, `||` if false.
    Logical(bool, Expr, Expr),
    Conditional(Expr, Expr, Expr),
    /// The arguments from `named` on are those of a `...`.
    Call {
        callee: Expr,
        arguments: Vec<Expr>,
        named: Option<usize>,
        /// For a debugger, its place among the [`Body::results`].
        result: Option<u32>,
    },
    /// Statements, and then a value.
    Sequence(Vec<Stmt>, Expr),
    /// The address of the current function's unnamed arguments.
    Unnamed,
}

impl Kind {
    /// The expressions just below it, apart from those in statements.
    pub(super) fn operands(&self) -> SmallVec<[&Expr; 3]> {
        match self {
            Self::Const(_)
            | Self::Text(_)
            | Self::Address(..)
            | Self::Old
            | Self::Operand
            | Self::Unnamed => SmallVec::new(),
            Self::Materialize(operand)
            | Self::Load(operand, _)
            | Self::Cast(operand)
            | Self::Sequence(_, operand) => smallvec![operand],
            Self::Assign { address, operand, update, .. } => {
                [address, operand].into_iter().chain(update).collect()
            }
            Self::Pair(left, right)
            | Self::Binary(_, left, right)
            | Self::Logical(_, left, right) => smallvec![left, right],
            Self::Conditional(test, first, second) => smallvec![test, first, second],
            Self::Call { callee, arguments, .. } => arguments.iter().chain([callee]).collect(),
        }
    }
}

impl Expr {
    pub(super) fn new(kind: Kind, shape: Shape, at: Span) -> Self {
        let statements =
            if let Kind::Sequence(statements, _) = &kind { &statements[..] } else { &[] };
        let below = kind.operands().into_iter().chain(statements.iter().filter_map(Stmt::expr));
        let height = 1 + below.map(|operand| operand.height).max().unwrap_or(0);
        Self { kind: Box::new(kind), shape, at, height, is_volatile: false }
    }

    /// Whether working it out may change anything.
    pub(super) fn has_effects(&self) -> bool {
        matches!(*self.kind, Kind::Assign { .. } | Kind::Call { .. } | Kind::Sequence(..))
            || self.kind.operands().into_iter().any(Self::has_effects)
    }

    pub(super) fn as_constant(&self) -> Option<u64> {
        match (&*self.kind, self.shape) {
            (&Kind::Const(value), Shape::Int { .. }) => Some(value),
            _ => None,
        }
    }
}

#[derive(Debug)]
pub(super) enum Stmt {
    Evaluate(Expr),
    Label(Label),
    Goto(Label),
    /// To the first label unless the value is zero.
    Branch(Expr, [Label; 2]),
    /// The cases are ranges of wrapped values, in order.
    Switch {
        value: Expr,
        cases: Vec<(u64, u64, Label)>,
        default: Label,
    },
    Return(Option<Expr>),
    /// Gives a local its first value, with zero wherever no entry says otherwise.
    Initialize(usize, Vec<Entry>),
    /// Takes bytes from the stack. The two locals get their address, and the old top.
    Allocate {
        pointer: usize,
        saved: usize,
        alignment: u32,
        is_cleared: bool,
        size: Expr,
    },
    RestoreStack(usize),
    /// Stands for one of the body's [leavings](Body::leavings).
    Leave(usize),
    Fault(&'static str),
    /// Where a debugger stops, with the scope there.
    Mark {
        at: Span,
        scope: u32,
    },
}

impl Stmt {
    /// Its tallest expression.
    pub(super) fn expr(&self) -> Option<&Expr> {
        match self {
            Self::Evaluate(expr)
            | Self::Branch(expr, _)
            | Self::Switch { value: expr, .. }
            | Self::Allocate { size: expr, .. } => Some(expr),
            Self::Return(expr) => expr.as_ref(),
            Self::Initialize(_, entries) => {
                entries.iter().map(|entry| &entry.value).max_by_key(|value| value.height)
            }
            _ => None,
        }
    }
}

/// One value of an initializer. Entries are in order of offset.
#[derive(Debug)]
pub(super) struct Entry {
    pub offset: u32,
    pub field: Option<BitField>,
    pub value: Expr,
}

impl Entry {
    pub(super) fn end(&self) -> u32 {
        self.offset + self.field.map_or(self.value.shape.size(), |field| field.bytes() as u32)
    }

    /// Writes a constant into its place among an object's bytes.
    pub(super) fn write(&self, bytes: &mut Vec<u8>, value: u64) {
        let first = self.field.map_or(0, |field| field.first);
        let width = self.field.map_or(8 * self.value.shape.size(), |field| field.width.into());
        let range = self.offset as usize..self.end() as usize;
        bytes.resize(bytes.len().max(range.end), 0);
        let mask = ((1u128 << width) - 1) << first;
        let value = u128::from(value) << first;
        for ((byte, mask), value) in
            bytes[range].iter_mut().zip(mask.to_le_bytes()).zip(value.to_le_bytes())
        {
            *byte = *byte & !mask | value & mask;
        }
    }

    pub(super) fn text(offset: u32, bytes: Rc<[u8]>, at: Span) -> Self {
        let shape = Shape::Bytes(bytes.len() as u32);
        Self { offset, field: None, value: Expr::new(Kind::Text(bytes), shape, at) }
    }

    /// If this is a text: what it has within a range of the object, unless that is nothing.
    pub(super) fn text_within(&self, range: Range<u32>) -> Option<Self> {
        let Kind::Text(bytes) = &*self.value.kind else { return None };
        let start = range.start.max(self.offset);
        let end = range.end.min(self.end());
        let part = || &bytes[(start - self.offset) as usize..(end - self.offset) as usize];
        (start < end).then(|| Self::text(start, part().into(), self.value.at))
    }

    /// A copy, if this is an address, a number or a text.
    pub(super) fn known(&self) -> Option<Self> {
        let kind = match *self.value.kind {
            Kind::Address(symbol, distance) => Kind::Address(symbol, distance),
            Kind::Const(value) => Kind::Const(value),
            Kind::Text(ref bytes) => Kind::Text(bytes.clone()),
            _ => return None,
        };
        Some(Self { value: Expr::new(kind, self.value.shape, self.value.at), ..*self })
    }
}

#[derive(Debug, Default)]
pub(super) struct Local {
    pub size: u32,
    pub alignment: u32,
    /// It is a number or a pointer, and `&` is never applied to it.
    pub is_plain: bool,
}

impl Local {
    pub(super) fn fills_word(&self) -> bool {
        self.is_plain && self.size < 4 && self.alignment <= 4
    }
}

#[derive(Debug)]
pub(super) struct Variable {
    pub name: Rc<str>,
    pub symbol: Symbol,
    /// The symbol is a pointer to it.
    pub is_allocated: bool,
    /// Only for a debugger.
    pub shown: Option<ShownId>,
    /// As a [`Watch`](super::watch::Watch) has it.
    pub outer: u32,
}

#[derive(Debug, Default)]
pub(super) struct Body {
    /// Each with its local.
    pub parameters: Vec<(usize, Shape)>,
    /// What jumps do as they leave scopes.
    pub leavings: Vec<Vec<Stmt>>,
    pub returns: Option<Shape>,
    pub is_variadic: bool,
    pub locals: Vec<Local>,
    /// The objects that it declares by name, in order.
    pub variables: Vec<Variable>,
    /// For a debugger, where the result of each call is kept.
    pub results: Vec<Variable>,
    /// The closing brace.
    pub end: Span,
    pub labels: usize,
    pub statements: Vec<Stmt>,
}
