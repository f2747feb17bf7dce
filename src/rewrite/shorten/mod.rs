//! Fewer commands that do the same for every input, within one language.
//!
//! Moves are dropped, and each other command gets the cell that it works on. The passes take commands
//! away or put fewer in their place, and the moves are then written afresh. So the pointer stays between
//! cells that the source visits, but for those that a sum borrows to its right.

mod counting;
mod dead_stores;
mod known;
mod loops;
mod ops;
mod values;

use std::io;

use super::Recording;
use crate::ast::language::CellWidth;
use crate::ast::{self, Sink};
use crate::tape::Dialect;
use crate::tape::constants::Routes;

/// Later rounds seldom find more.
const MOST_ROUNDS: usize = 6;

/// The origins of the result are those of the source.
pub(crate) fn shorten(
    source: Recording,
    dialect: Dialect,
    width: CellWidth,
) -> io::Result<Recording> {
    let (mut ops, mut routes) = (ops::read(&source.commands)?, Routes::new());
    for _ in 0..MOST_ROUNDS {
        let before = ops.len();
        dead_stores::remove(&mut ops, dialect);
        ops = values::use_known(&ops, width, &mut routes)?;
        if ops.len() == before {
            break;
        }
    }
    let mut result = source.emptied();
    // It looks like a dead loop, but gives the program its limits.
    let declaration = ast::declared_spacing(&source.commands)
        .filter(|_| ast::roams(&source.commands[ast::loop_length(&source.commands)..]));
    result.origin(None);
    result.commands(&declaration.map(ast::spacing_declaration).unwrap_or_default())?;
    ops::write(&ops, width, &mut routes, &mut result)?;
    Ok(if result.commands.len() <= source.commands.len() { result.after(&source) } else { source })
}
