//! Tokens to the typed tree, in one pass of recursive descent.
//!
//! C cannot be parsed without knowing its names and types, so each function here checks what it
//! reads, and folds constants on the way.

mod attributes;
mod declarations;
mod declarators;
mod expressions;
mod initializers;
mod literals;
mod operations;
mod parser;
mod records;
mod statements;

use super::files::Checked;
use super::lex::{Kind, Token};
use super::tree::Unit;
use parser::Parser;

pub(super) fn translation_unit(
    tokens: Vec<Token>,
    unit: &mut Unit,
    is_library: bool,
) -> Checked<()> {
    let mut parser = Parser::new(tokens, unit);
    parser.is_library = is_library;
    while parser.peek().kind != Kind::End {
        if !parser.eat(";") {
            parser.declaration()?;
        }
    }
    Ok(())
}

/// The expression of an `#if`, in which every integer has 64 bits.
pub(super) fn condition(tokens: Vec<Token>) -> Checked<bool> {
    let mut unit = Unit::default();
    let mut parser = Parser::new(tokens, &mut unit);
    parser.is_condition = true;
    let value = parser.constant()?;
    if parser.peek().kind == Kind::End {
        Ok(value != 0)
    } else {
        Err(parser.expected("the end of the condition"))
    }
}
