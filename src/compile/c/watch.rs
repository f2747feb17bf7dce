//! What a debugger has to know of the variables. Only a build for debugging makes any of it.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::types::BitField;

#[derive(Debug)]
pub(super) struct Shown {
    pub type_name: String,
    /// 0 for an array of variable length.
    pub size: u32,
    pub kind: ShownKind,
}

#[derive(Debug)]
pub(super) enum ShownKind {
    Integer {
        is_signed: bool,
        is_character: bool,
    },
    Float,
    Pointer {
        is_text: bool,
    },
    /// With the local that holds its size, if that varies.
    Array(Arc<Shown>, Option<usize>),
    Record(Vec<ShownMember>),
}

#[derive(Debug)]
pub(super) struct ShownMember {
    pub name: String,
    pub offset: u32,
    pub field: Option<BitField>,
    pub shown: Arc<Shown>,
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
    pub shown: Arc<Shown>,
    pub location: Location,
    /// The scope that it was declared in. A scope is its last variable's index plus one, or 0.
    pub outer: u32,
}

#[derive(Debug, Default)]
pub(super) struct Watches {
    pub globals: Vec<Watch>,
    /// By the number of their function.
    pub locals: FxHashMap<u32, Vec<Watch>>,
}
