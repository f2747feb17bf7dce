//! A stopped program in the terms of its source.

use std::fmt;
use std::ops::Range;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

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
    /// How many more parts it has, which [`Inspection::part`] gives.
    pub omitted: usize,
    /// C: the addresses of its bytes.
    pub addresses: Range<u32>,
    /// C: where it points, if it is a pointer to data and not null.
    pub pointee: Option<u32>,
    pub(crate) origin: Origin,
}

/// What it takes to read more of a variable.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Origin {
    pub shown: usize,
    /// If it is a row of that type, their number.
    pub count: Option<u32>,
    /// The call that has the lengths of its arrays, if those vary.
    pub call: Option<usize>,
}

/// A place where a program can be [inspected](crate::Machine::inspect).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Landmark {
    /// The number of its source. The first is 0.
    pub file: usize,
    /// The line, counted from 1.
    pub line: usize,
    /// The same place, in bytes from the start of the source.
    pub offset: usize,
    /// Whether a call has just returned here. Otherwise a statement begins.
    pub is_return: bool,
    /// It stays the same throughout a call, and is greater in each of its callers.
    pub level: u32,
}

pub(crate) mod sealed {
    pub trait Sealed {}
}

/// A stopped program's calls and variables.
#[allow(unused_variables, reason = "OwOlang has no more than the first three")]
pub trait Inspection: sealed::Sealed {
    /// How many of the program's own calls are in progress.
    fn depth(&self) -> usize;
    /// One of those. The innermost is 0.
    fn call(&self, index: usize) -> Option<Call>;
    /// The variables that are in scope in a call, or else the global ones.
    fn variables(&self, call: Option<usize>) -> Vec<Variable>;
    /// What a call has just returned. It has the function's name, unless that was called through a pointer.
    fn returned(&self) -> Option<Variable> {
        None
    }
    /// Any of a variable's parts.
    fn part(&self, variable: &Variable, index: usize) -> Option<Variable> {
        variable.parts.get(index).cloned()
    }
    /// What a pointer leads to: an array of all that is left of the array or the allocation there,
    /// or else one object. Nothing for an address that is not in use.
    fn target(&self, pointer: &Variable) -> Option<Variable> {
        None
    }
    /// The same from the start of the allocation, if the pointer leads into one.
    fn allocation(&self, pointer: &Variable) -> Option<Variable> {
        None
    }
}

/// What a machine shows of itself.
#[derive(Clone, Copy)]
pub(crate) struct View<'a> {
    /// The index of the next command.
    pub next: usize,
    pub pointer: isize,
    pub rightmost: isize,
    pub cell: &'a dyn Fn(isize) -> u8,
    /// The number of the stop that is next, if that is a fault.
    pub fault: Option<usize>,
}

/// A landmark, and where the commands have it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Post {
    /// The index of the command that is next there.
    pub command: u32,
    /// Its level is still without the word's share.
    pub landmark: Landmark,
    pub function: Arc<str>,
    /// In the word computer: the case that ends there, and the word that adds to the level.
    pub case_and_word: Option<(usize, u16)>,
}

/// Reads a compiled program's state, at a post or at a fault.
pub(crate) trait Inspector: fmt::Debug + Send + Sync + RefUnwindSafe {
    /// In the order of the commands.
    fn posts(&self) -> &[Post];
    fn level(&self, view: View<'_>, post: &Post) -> u32;
    fn inspect<'a>(&'a self, view: View<'a>) -> Option<Box<dyn Inspection + 'a>>;

    fn post_at(&self, command: usize) -> Option<&Post> {
        let posts = self.posts();
        let first = posts.partition_point(|post| (post.command as usize) < command);
        posts.get(first).filter(|post| post.command as usize == command)
    }
}
