//! The optimizer's view of a program, and what it hands to the emitters and the engines.
//!
//! There is a base pointer, and a [`Place::Cell`] is an offset from it. The pointer moves only
//! where a loop's passes do not end where they began, so most of a program has fixed addresses.
//! Values are [`Expr`]essions that wrap at the cell width. The passes work on a tree of
//! [`Stmt`]s, and the result is flat [`Code`]. `text.rs` defines the notation that comments and
//! snapshots use for both.

mod arithmetic;
mod bitwise;
mod carry;
mod code;
mod content;
mod effects;
mod expr;
mod scan;
mod select;
pub(crate) mod steps;
mod stmt;
pub(crate) mod sweep;
mod table;
pub(crate) mod text;
pub(crate) mod word_set;
pub(crate) mod words;

pub(crate) use code::{Code, Margin, Op};
pub(crate) use expr::{BitOp, Expr, Exprs, Node, Place, Sum, Table, UnsignedOp};
pub(crate) use scan::{Scan, Side, Window};
pub(crate) use stmt::{Block, Bracket, Effects, Head, Stmt, Stores};
