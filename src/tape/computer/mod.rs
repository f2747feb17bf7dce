//! A computer of 32-bit words, made of plain tape code.
//!
//! ```text
//! ... slot 1 | slot 0 | marks | control | counter | A | B | extra | scratch | memory ...
//! ```
//!
//! The whole program is one loop. Each pass [`dispatch`]es on the counter to a [`Case`], which moves
//! words and names an [`Operation`] and the next case. A second dispatch then runs that operation's
//! [`routines`], which all cases share.
//!
//! Between two passes the computer is *at rest*: the marks are raised, the register is empty, and
//! the control word, B, the scratch cells and the memory's lane are zero. From there each routine
//! does just what [`Operation::apply`] or its [`Trap`] says and comes to rest again, or else it ends
//! the program.
//! The optimizer relies on no more than that.
//!
//! All but the cases is made of fixed [`parts`]. The writer and the optimizer take those from a
//! [`Generation`]: [`today`]'s, or one that was [`released`] and is frozen.

pub(crate) mod arena;
mod data;
mod dispatch;
pub(crate) mod floats;
mod generation;
mod layout;
pub(crate) mod memory;
mod numbering;
mod operation;
mod parts;
mod plan;
mod released;
mod routines;
#[cfg(test)]
pub(crate) mod tests;
mod today;
mod writer;

pub(crate) use floats::{FloatOperation, FloatWords};
pub(crate) use generation::{GENERATIONS, Generation, Kit, TODAY};
pub(crate) use layout::{Control, Word};
pub(crate) use numbering::{Numbering, Selector};
pub(crate) use operation::{Effect, Operands, Operation, Trap, Width};
pub(crate) use parts::Piece;
pub(crate) use plan::{MemoryMap, Plan};
pub(crate) use today::MOST_CASES;
pub(crate) use writer::{Case, Datum, Image, Origin, Written, reached_from, write, write_for};
