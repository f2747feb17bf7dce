//! The tests of the library and the binary, linked as one program to keep the build quick.

mod c_output;
mod cli;
mod common;
mod compact;
mod corpus;
mod delivery;
mod diagnostics;
mod docs;
mod encodings;
mod files;
mod formatting;
mod from_c;
mod languages;
mod layers;
mod limits;
mod macros;
mod optimizer;
mod owolang;
mod properties;
mod recognition;
mod snapshots;
mod stepping;
mod text;
mod tokens;
mod wasm_output;
mod wide_cells;
