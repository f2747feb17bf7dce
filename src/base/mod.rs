//! What every stage stands on: limits, characters and positions, diagnostics, and errors.

pub(crate) mod bytes;
pub(crate) mod diagnostic;
pub(crate) mod error;
pub(crate) mod forms;
pub(crate) mod limits;
pub(crate) mod order;
pub(crate) mod text;
