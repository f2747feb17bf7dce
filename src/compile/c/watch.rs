//! What a debugger has to know of the variables. Only a build for debugging makes any of it.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::types::BitField;

/// A place in the list of types, by which one can lead back to itself.
pub(super) type ShownId = usize;

#[derive(Debug, Default)]
pub(super) struct Shown {
    pub type_name: String,
    /// 0 for an array of variable or unknown length.
    pub size: u32,
    pub kind: ShownKind,
}

pub(super) type Enumerators = Arc<[(String, i128)]>;

#[derive(Debug, Default)]
pub(super) enum ShownKind {
    /// `void`, or a struct that is never completed.
    #[default]
    Unknown,
    Integer {
        is_signed: bool,
        is_character: bool,
        enumerators: Option<Enumerators>,
    },
    Float,
    Function,
    Pointer(ShownId),
    /// With the local that holds its size, if that varies.
    Array(ShownId, Option<usize>),
    Record(Vec<ShownMember>),
}

#[derive(Debug)]
pub(super) struct ShownMember {
    pub name: String,
    pub offset: u32,
    pub field: Option<BitField>,
    pub shown: ShownId,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Location {
    /// With its alignment.
    Local(usize, u32),
    /// Where this local points.
    Allocated(usize),
    Global(u32),
}

#[derive(Clone, Debug)]
pub(super) struct Watch {
    pub name: String,
    pub shown: ShownId,
    pub location: Location,
    /// The scope that it was declared in. A scope is its last variable's index plus one, or 0.
    pub outer: u32,
}

#[derive(Debug, Default)]
pub(super) struct Watches {
    pub types: Vec<Shown>,
    pub globals: Vec<Watch>,
    /// These two go by the number of their function.
    pub locals: FxHashMap<u32, Vec<Watch>>,
    /// What each of its calls has returned.
    pub results: FxHashMap<u32, Vec<Watch>>,
    /// The library's global of that name, if the program has a heap.
    pub heap_size: Option<u32>,
}
