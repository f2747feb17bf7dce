//! The library, as the playground's TypeScript sees it.

mod analysis;
mod editing;
mod history;
mod offsets;
mod stepper;
mod variables;
