//! Languages that are not tape commands. Each folder holds one whole, from text to commands.

pub(crate) mod c;
pub(crate) mod owolang;
