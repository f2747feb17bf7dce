//! Bytes to a short program that prints them.

mod two_cells;

pub(crate) use two_cells::printing;
