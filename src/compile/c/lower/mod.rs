//! The typed tree to the IR, for all that can be reached from the start.

mod builtins;
mod calls;
mod complex;
mod conversions;
mod fields;
mod initializers;
mod lowering;
mod printing;
mod statements;
mod symbols;
mod values;

use super::files::{Checked, Span};
use super::link::Linker;
use crate::compile::backend::Pipeline;
use crate::compile::backend::ir::{Module, Value};
use lowering::Lowering;
pub(super) use symbols::Symbols;

pub(super) fn program(linker: &mut Linker<'_>, pipeline: &mut Pipeline) -> Checked<Module> {
    let mut symbols = Symbols::new(linker);
    let start = (symbols.library_function("__start")?, Span::default());
    all_reached(&mut symbols, vec![start], pipeline)?;
    symbols.watch_globals()?;
    Ok(symbols.module)
}

/// A name needs a definition only if it is left after the passes on its function.
pub(super) fn all_reached(
    symbols: &mut Symbols<'_, '_>,
    mut open: Vec<(Value, Span)>,
    pipeline: &mut Pipeline,
) -> Checked<()> {
    while let Some((value, at)) = open.pop() {
        match value {
            Value::Function(id) => {
                if let Some((body, outline)) = symbols.first_reach_of_function(id, at)? {
                    let mut function = Lowering::new(symbols, &body, outline).function(id)?;
                    pipeline.tidy(&mut function);
                    open.extend(function.values().filter(|(value, _)| {
                        matches!(value, Value::Function(_) | Value::Global(..))
                    }));
                    symbols.module.functions[id as usize] = function;
                }
            }
            Value::Global(id, _) => open.extend(symbols.first_reach_of_global(id, at)?),
            _ => {}
        }
    }
    Ok(())
}
