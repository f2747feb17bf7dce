//! From functions of words to tape commands, for any front end.
//!
//! ```text
//! front end → builder → ir → passes → codegen → image → commands
//! ```
//!
//! A front end writes each function with a [`builder`], and gives it what is too long to write out
//! from a [`runtime`] library. It puts the functions through a [`Pipeline`], and gets a [`Build`].

mod authors;
pub(crate) mod builder;
pub(crate) mod codegen;
pub(crate) mod compiled;
pub(crate) mod ir;
mod map;
pub(crate) mod passes;
mod pipeline;
mod refusal;
pub(crate) mod runtime;
mod span;
pub(crate) mod stages;
#[cfg(test)]
mod tests;

pub(crate) use codegen::{Saving, Settings};
pub(crate) use compiled::Build;
pub(crate) use pipeline::Pipeline;
pub(crate) use refusal::Refusal;
pub(crate) use span::{FIRST_IN_LIBRARY, Span};
