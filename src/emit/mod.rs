//! Commands or IR to text, one file a target.

pub(crate) mod brainfuck;
pub(crate) mod c;
pub(crate) mod counting;
pub(crate) mod listing;
