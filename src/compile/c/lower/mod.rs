//! The typed tree to the IR, for all that can be reached from the start.

mod arithmetic;
mod builder;
mod calls;
mod printing;
mod statements;
mod symbols;
mod values;

use super::files::{Checked, Files, Span};
use super::ir::{Module, Routine};
use super::link::Global;
use super::tree::Unit;
use builder::Builder;
use symbols::Symbols;

pub(super) fn program(unit: &Unit, files: &Files) -> Checked<(Module, Vec<Global>)> {
    let mut symbols = Symbols::new(unit);
    for name in Routine::NAMES {
        symbols.function_id(symbols.library_function(name));
    }
    symbols.pointer_to(symbols.library_function("__call_null"), Span::default())?;
    let mut functions = Vec::new();
    loop {
        symbols.fill_globals()?;
        let Some(body) = symbols.body_of(functions.len()) else { break };
        functions.push(Builder::new(&mut symbols, files, body).function()?);
    }
    Ok((
        Module {
            functions,
            pointed_to: symbols.pointed_to.into_iter().collect(),
            ..Module::default()
        },
        symbols.globals,
    ))
}
