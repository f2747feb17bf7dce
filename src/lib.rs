//! Translate a Brainfuck program to KaoLang, and run the result:
//!
//! ```
//! use kaotrans::{Language, Source, Target};
//!
//! let source = Source::new("next.bf", ",+.")?;
//! let brainfuck = kaotrans::parse(&source, Language::Brainfuck, &Default::default())?;
//!
//! let mut kaomoji = Vec::new();
//! kaotrans::translate(&brainfuck, Target::KaoLang, &Default::default(), &mut kaomoji)?;
//!
//! let source = Source::new("next.kao", kaomoji)?;
//! let kaolang = kaotrans::parse(&source, Language::KaoLang, &Default::default())?;
//!
//! let mut output = Vec::new();
//! kaotrans::run(&kaolang, &Default::default(), &b"a"[..], &mut output)?;
//! assert_eq!(output, b"b");
//! # Ok::<(), kaotrans::Error>(())
//! ```
//!
//! kaotrans reads KaoLang (by Bao Vuong), Brainfuck, OwOlang (by Error 27) and C, and writes
//! KaoLang, Brainfuck, C and WebAssembly. There is one way through it: bytes become a [`Source`],
//! [`parse`] makes that a [`Program`], and [`translate`] or [`run`] takes it from there. For editors
//! and debuggers there are [`tokens`] and the [`Machine`].
//!
//! The option structs may gain fields, so start from the default and set what you need:
//!
//! ```
//! let mut options = kaotrans::ParseOptions::default();
//! options.cell_width = kaotrans::CellWidth::Bits16;
//! ```

// In the order of the pipeline: a module uses only those before it.
mod base;

mod ast;

mod source;

pub mod host;

mod tape;

mod parse;

mod compile;

mod read;

mod rewrite;

mod ir;

mod stepper;

mod optimize;

mod emit;

mod engine;

mod translate;

mod format;

mod explain;

mod profile;

#[cfg(test)]
#[path = "../tests/suite/common/random.rs"]
mod random;

#[cfg(test)]
#[path = "../tests/suite/common/random_c.rs"]
mod random_c;

pub use ast::Program;
pub use ast::inspection::{Call, Inspection, Landmark, Variable};
pub use ast::language::{CellWidth, Eof, Language};
pub use base::diagnostic::Diagnostic;
pub use base::error::{Error, Result};
pub use emit::tracker::Link;
pub use engine::{Engine, Machine, Outbox, RunOptions, Stats, Step, run, step};
pub use explain::{ExplainOptions, Stage, explain};
pub use format::{Formatted, format};
pub use parse::{Headers, ParseOptions};
pub use profile::{Profile, profile};
pub use read::tokens::{Token, TokenKind, faces, tokens};
pub use read::{parse, parse_file, parse_module};
pub use source::{Source, read_bounded};
pub use translate::{Target, TranslateOptions, Translation, translate};
