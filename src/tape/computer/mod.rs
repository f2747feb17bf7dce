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
//! does just what [`Operation::apply`] says and comes to rest again, or else it stops the program.
//! The optimizer relies on no more than that, and finds each piece by writing it again.

pub(crate) mod dispatch;
pub(crate) mod layout;
pub(crate) mod memory;
mod operation;
pub(crate) mod routines;
mod writer;

pub(crate) use layout::Word;
pub(crate) use operation::{Operation, Width};
pub(crate) use writer::{Case, Datum, Image, Origin, write};
