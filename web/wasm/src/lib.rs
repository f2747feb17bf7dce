//! The library, as the playground's TypeScript sees it.

mod analysis;
mod editing;
mod offsets;
mod stepper;
