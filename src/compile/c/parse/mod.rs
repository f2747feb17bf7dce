//! Tokens to the typed tree, in one pass of recursive descent.
//!
//! C cannot be parsed without knowing its names and types, so each function here checks what it
//! reads, and folds constants on the way.

mod arrays;
mod attributes;
mod builtins;
mod complex;
mod constants;
mod declarations;
mod declarators;
mod entries;
mod enums;
mod expressions;
mod flow;
mod folding;
mod formats;
mod functions;
mod initializers;
mod jumps;
mod layout;
mod literals;
mod objects;
mod operations;
mod parser;
mod records;
mod recovery;
mod showing;
mod specifiers;
mod statements;
mod twins;
mod warnings;

use super::files::{Checked, Problem};
use super::lex::{Kind, Token};
use super::tree::Symbol;
use super::unit::Unit;
pub(super) use attributes::attribute_version;
pub(super) use parser::{Catalogue, Library};
use parser::{Known, Meaning, Parser};

/// Returns its errors and warnings.
pub(super) fn translation_unit(
    tokens: &[Token],
    unit: &mut Unit,
    is_library: bool,
    library: &Library,
) -> Vec<Problem> {
    let (functions, globals, mut enums) =
        (unit.functions.len(), unit.globals.len(), Default::default());
    loop {
        let mut parser = Parser::new(tokens, unit, library);
        (parser.is_library, parser.enums_ahead) = (is_library, enums);
        if let Err(problem) = parser.all_declarations() {
            parser.report(*problem);
        }
        if !parser.must_read_again {
            parser.complete_shown_records();
            return parser.problems.into_inner();
        }
        enums = parser.enums_ahead;
        unit.truncate(functions, globals);
    }
}

fn no_library() -> Library {
    Library::new(Catalogue::default)
}

/// What some headers declare. `header_of` names the one that a file's number stands for.
pub(super) fn catalogue(tokens: &[Token], header_of: impl Fn(u32) -> String) -> Checked<Catalogue> {
    let (mut unit, library) = (Unit::default(), no_library());
    let mut parser = Parser::new(tokens, &mut unit, &library);
    parser.all_declarations()?;
    let mut catalogue = Catalogue::default();
    for (name, at) in &parser.from_headers {
        let (ty, traits, link_name) = match parser.meaning(name) {
            Some(Meaning::Object(Symbol::Function(id), ty)) => {
                let function = &parser.unit.functions[*id];
                (ty, function.traits.clone(), function.name.text.clone())
            }
            Some(Meaning::Object(_, ty) | Meaning::Alias(ty) | Meaning::Constant(_, ty)) => {
                (ty, Default::default(), name.clone())
            }
            _ => continue,
        };
        catalogue.insert(
            name.clone(),
            Known { ty: ty.clone(), traits, link_name, header: header_of(at.file) },
        );
    }
    Ok(catalogue)
}

/// The expression of an `#if`, in which every integer has 64 bits.
pub(super) fn condition(tokens: &[Token]) -> Checked<i128> {
    let (mut unit, library) = (Unit::default(), no_library());
    let mut parser = Parser::new(tokens, &mut unit, &library);
    parser.is_condition = true;
    let value = parser.constant()?;
    if parser.peek().kind == Kind::End {
        Ok(value)
    } else {
        Err(parser.expected("the end of the condition"))
    }
}
