//! From functions of words to tape commands, for any front end.
//!
//! ```text
//! front end → builder → ir → passes → codegen → image → commands
//! ```

pub(crate) mod builder;
pub(crate) mod codegen;
pub(crate) mod compiled;
pub(crate) mod ir;
pub(crate) mod map;
pub(crate) mod passes;
mod refusal;
pub(crate) mod runtime;
mod span;

pub(crate) use refusal::Refusal;
pub(crate) use span::{FIRST_IN_LIBRARY, Span};
