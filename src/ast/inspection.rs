//! A stopped program in the terms of its source.

use std::fmt;
use std::panic::RefUnwindSafe;

/// A call that is in progress.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Call {
    /// The function's name. OwOlang has one call, without a name.
    pub function: String,
    /// The [name](crate::Source::name) of the source where it stands.
    pub file: String,
    /// The line, counted from 1.
    pub line: usize,
    /// The same place, in bytes from the start of the source.
    pub offset: usize,
}

/// A variable, or a part of one.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Variable {
    /// For an element, its index in brackets.
    pub name: String,
    /// Its type, as the source might spell it.
    pub type_name: String,
    /// Empty for what has only parts.
    pub value: String,
    /// The cells that hold it, or those of its parts.
    pub cells: Vec<isize>,
    /// Its members or elements. Of a long array, only the first.
    pub parts: Vec<Variable>,
}

/// What a machine shows of itself.
#[derive(Clone, Copy)]
pub(crate) struct View<'a> {
    /// The index of the next command.
    pub next: usize,
    pub pointer: isize,
    pub rightmost: isize,
    pub cell: &'a dyn Fn(isize) -> u8,
}

/// Reads a compiled program's state, at the start of a statement.
pub(crate) trait Inspector: fmt::Debug + Send + Sync + RefUnwindSafe {
    /// The indices of the commands at which statements start, in order.
    fn statements(&self) -> &[u32];
    fn calls(&self, view: View<'_>) -> Vec<Call>;
    /// Those of a call, or else the global ones.
    fn variables(&self, view: View<'_>, call: Option<usize>) -> Vec<Variable>;
}
