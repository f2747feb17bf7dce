//! Languages that are not tape commands. Each has a folder, and the back end serves any of them.

pub(crate) mod backend;
pub(crate) mod c;
pub(crate) mod owolang;
pub(crate) mod wasm;
