//! The library, as the playground's TypeScript sees it.

mod analysis;
mod bridge;
mod editing;
mod folder;
mod heap;
mod history;
mod offsets;
mod served;
mod stepper;
mod tapping;
mod variables;
