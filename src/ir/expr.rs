//! Expressions, stored once each.
//!
//! [`Exprs::build`] simplifies a node and returns the existing one if there is one, so equal
//! values usually have equal [`Expr`]s. An operand always has a lower number than its user.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};

use crate::ast::language::CellWidth;

/// An expression is large beyond this depth, or this many places read. Passes do not build on a
/// large one, which bounds their recursion and keeps their time linear.
const LARGE_DEPTH: u32 = 24;
const LARGE_READS: usize = 12;

const QUICK_LEAVES: usize = 256;

/// Somewhere a value is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum Place {
    Cell(i32),
    /// KaoLang's register. Where its state varies, it is 0 when empty.
    Register,
    /// Where the register's state varies: all ones when it is full, else 0.
    IsFull,
    /// A value shared within a run of assignments in finished code.
    Temp(u32),
}

impl Place {
    /// The name of the same place after the base pointer has moved.
    pub(crate) fn after_move(self, cells: i32) -> Self {
        match self {
            Self::Cell(offset) => Self::Cell(offset - cells),
            other => other,
        }
    }
}

/// A value for each of the 256 bytes.
pub(crate) type Table = [u8; 256];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Expr(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum BitOp {
    And,
    Or,
    Xor,
}

/// Operations that see all of a value's bits as one number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum UnsignedOp {
    Min,
    /// 1 if the first is less, else 0.
    Below,
    /// Division by zero gives zero.
    Divide,
}

/// A constant plus multiples of terms. The terms are in order, and no factor is 0.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Sum {
    pub terms: SmallVec<[(Expr, u32); 2]>,
    pub constant: u32,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Node {
    Const(u32),
    Load(Place),
    Sum(Sum),
    Product(Expr, Expr),
    Not(Expr),
    Bits(BitOp, Expr, Expr),
    ShiftRight(Expr, u32),
    Unsigned(UnsignedOp, Expr, Expr),
    Select {
        test: Expr,
        nonzero: Expr,
        zero: Expr,
    },
    /// An entry of the table with this number. Only for 8-bit cells.
    Lookup(usize, Expr),
}

impl Node {
    pub(crate) fn operands(&self) -> SmallVec<[Expr; 4]> {
        match *self {
            Self::Const(_) | Self::Load(_) => SmallVec::new(),
            Self::Sum(ref sum) => sum.terms.iter().map(|&(term, _)| term).collect(),
            Self::Not(operand) | Self::ShiftRight(operand, _) | Self::Lookup(_, operand) => {
                smallvec![operand]
            }
            Self::Product(left, right)
            | Self::Bits(_, left, right)
            | Self::Unsigned(_, left, right) => smallvec![left, right],
            Self::Select { test, nonzero, zero } => smallvec![test, nonzero, zero],
        }
    }

    pub(crate) fn map_operands(mut self, mut map: impl FnMut(Expr) -> Expr) -> Self {
        match &mut self {
            Self::Const(_) | Self::Load(_) => {}
            Self::Sum(sum) => sum.terms.iter_mut().for_each(|(term, _)| *term = map(*term)),
            Self::Not(operand) | Self::ShiftRight(operand, _) | Self::Lookup(_, operand) => {
                *operand = map(*operand)
            }
            Self::Product(left, right)
            | Self::Bits(_, left, right)
            | Self::Unsigned(_, left, right) => (*left, *right) = (map(*left), map(*right)),
            Self::Select { test, nonzero, zero } => {
                (*test, *nonzero, *zero) = (map(*test), map(*nonzero), map(*zero))
            }
        }
        self
    }

    pub(crate) fn is_leaf(&self) -> bool {
        matches!(self, Self::Const(_) | Self::Load(_))
    }

    pub(crate) fn is_choice(&self) -> bool {
        matches!(self, Self::Select { .. } | Self::Lookup(..))
    }
}

struct Summary {
    reads: SmallVec<[Place; 2]>,
    depth: u32,
    has_choice: bool,
}

pub(crate) struct Exprs {
    pub width: CellWidth,
    pub tables: IndexSet<Table, FxBuildHasher>,
    nodes: IndexSet<Node, FxBuildHasher>,
    summaries: Vec<Summary>,
    /// The commonest leaves, to be found without hashing: small constants, and then near cells.
    leaves: Vec<Option<Expr>>,
}

impl Exprs {
    pub(crate) fn new(width: CellWidth) -> Self {
        Self {
            width,
            tables: IndexSet::default(),
            nodes: IndexSet::default(),
            summaries: Vec::new(),
            leaves: vec![None; 2 * QUICK_LEAVES],
        }
    }

    pub(crate) fn count(&self) -> usize {
        self.nodes.len()
    }

    pub(crate) fn node(&self, expr: Expr) -> &Node {
        &self.nodes[expr.0 as usize]
    }

    /// Stores a node as it is.
    pub(crate) fn intern(&mut self, node: Node) -> Expr {
        let (index, is_new) = self.nodes.insert_full(node);
        if is_new {
            let node = &self.nodes[index];
            let mut summary =
                Summary { reads: SmallVec::new(), depth: 0, has_choice: node.is_choice() };
            if let Node::Load(place) = node {
                summary.reads.push(*place);
            }
            for operand in
                node.operands().into_iter().map(|operand| &self.summaries[operand.0 as usize])
            {
                summary.reads.extend_from_slice(&operand.reads);
                summary.depth = summary.depth.max(operand.depth + 1);
                summary.has_choice |= operand.has_choice;
            }
            summary.reads.sort_unstable();
            summary.reads.dedup();
            self.summaries.push(summary);
        }
        Expr(index as u32)
    }

    /// Stores the simplest known form of a node.
    pub(crate) fn build(&mut self, node: Node) -> Expr {
        match node {
            Node::Const(value) => self.constant(value),
            Node::Load(place) => self.load(place),
            Node::Sum(sum) => self.sum(&sum.terms, sum.constant),
            Node::Product(left, right) => self.product(left, right),
            Node::Not(_) | Node::Bits(..) => self.bitwise(node),
            Node::ShiftRight(operand, bits) => self.shift_right(operand, bits),
            Node::Unsigned(op, left, right) => self.unsigned(op, left, right),
            Node::Select { test, nonzero, zero } => self.select(test, nonzero, zero),
            Node::Lookup(table, index) => self.lookup(table, index),
        }
    }

    pub(crate) fn constant(&mut self, value: u32) -> Expr {
        let value = value & self.width.max();
        self.leaf(Some(value as usize).filter(|&index| index < QUICK_LEAVES), Node::Const(value))
    }

    #[inline]
    fn leaf(&mut self, index: Option<usize>, node: Node) -> Expr {
        let Some(index) = index else { return self.intern(node) };
        let expr = self.leaves[index].unwrap_or_else(|| self.intern(node));
        *self.leaves[index].insert(expr)
    }

    pub(crate) fn load(&mut self, place: Place) -> Expr {
        let near = if let Place::Cell(offset) = place { i8::try_from(offset).ok() } else { None };
        self.leaf(
            near.map(|offset| QUICK_LEAVES + usize::from(offset.cast_unsigned())),
            Node::Load(place),
        )
    }

    pub(crate) fn as_constant(&self, expr: Expr) -> Option<u32> {
        match *self.node(expr) {
            Node::Const(value) => Some(value),
            _ => None,
        }
    }

    /// The places that an expression reads, in order.
    pub(crate) fn reads(&self, expr: Expr) -> &[Place] {
        &self.summaries[expr.0 as usize].reads
    }

    pub(crate) fn has_choice(&self, expr: Expr) -> bool {
        self.summaries[expr.0 as usize].has_choice
    }

    pub(crate) fn is_large(&self, expr: Expr) -> bool {
        let summary = &self.summaries[expr.0 as usize];
        summary.depth > LARGE_DEPTH || summary.reads.len() > LARGE_READS
    }

    /// Every expression under `roots`, once each, operands first.
    pub(crate) fn reachable(&self, roots: impl IntoIterator<Item = Expr>) -> Vec<Expr> {
        let mut seen = FxHashSet::default();
        let mut found: Vec<Expr> = roots.into_iter().filter(|&root| seen.insert(root)).collect();
        let mut next = 0;
        while let Some(&expr) = found.get(next) {
            found.extend(
                self.node(expr).operands().into_iter().filter(|&operand| seen.insert(operand)),
            );
            next += 1;
        }
        found.sort_unstable();
        found
    }

    /// Rebuilds the values with each place replaced by what `value_of` gives for it, if anything.
    pub(crate) fn substitute_all<'a>(
        &mut self,
        values: impl IntoIterator<Item = &'a mut Expr>,
        mut value_of: impl FnMut(&mut Self, Place) -> Option<Expr>,
    ) {
        let mut done = FxHashMap::default();
        for value in values {
            *value = self.replace(*value, &mut value_of, &mut done);
        }
    }

    pub(crate) fn substitute(
        &mut self,
        mut expr: Expr,
        value_of: impl FnMut(&mut Self, Place) -> Option<Expr>,
    ) -> Expr {
        self.substitute_all([&mut expr], value_of);
        expr
    }

    fn replace(
        &mut self,
        expr: Expr,
        value_of: &mut dyn FnMut(&mut Self, Place) -> Option<Expr>,
        done: &mut FxHashMap<Expr, Expr>,
    ) -> Expr {
        match *self.node(expr) {
            Node::Const(_) => return expr,
            Node::Load(place) => return value_of(self, place).unwrap_or(expr),
            _ => {}
        }
        // An operation on leaves is quicker done again than remembered.
        let is_remembered = self.summaries[expr.0 as usize].depth > 1;
        if is_remembered && let Some(&replaced) = done.get(&expr) {
            return replaced;
        }
        let node =
            self.node(expr).clone().map_operands(|operand| self.replace(operand, value_of, done));
        let replaced = if node == *self.node(expr) { expr } else { self.build(node) };
        if is_remembered {
            done.insert(expr, replaced);
        }
        replaced
    }
}
