//! How to read a source.

use crate::ast::language::{CellWidth, Eof};

/// How to read a source. An option for another language has no effect.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ParseOptions {
    /// Brainfuck: what the program expects at the end of input.
    pub eof: Eof,
    /// Brainfuck: the width of a cell.
    pub cell_width: CellWidth,
    /// KaoLang: reading passes over ASCII white space, as in the original interpreter.
    pub skip_whitespace: bool,
    /// Only the exact commands count, and nothing else in the text is questioned.
    pub exact: bool,
    /// Also warn of things that are legal but seldom meant.
    pub lint: bool,
    /// Keep comments for translations between KaoLang's spellings, and positions for traces.
    pub annotate: bool,
    /// Brainfuck: the program ends at the first `!`, and the rest is its [`input`](crate::Program::input).
    pub bang_input: bool,
}
