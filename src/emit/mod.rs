//! Commands or IR to a target, one module each.

pub(crate) mod brainfuck;
pub(crate) mod c;
pub(crate) mod counting;
pub(crate) mod listing;
pub(crate) mod marks;
mod splitting;
pub(crate) mod tracker;
pub(crate) mod wasm;
