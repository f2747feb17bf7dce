//! Which function of the source a place is in, wherever inlining has put its code.

use super::ir::Module;
use super::span::Span;
use crate::base::order::OrderBy;

/// Each function's place and name, in the order of the files.
#[derive(Debug)]
pub(crate) struct Authors(Vec<(Span, String)>);

impl Authors {
    pub(super) fn new(module: &Module) -> Self {
        let written = module.functions.iter().filter(|function| !function.blocks.is_empty());
        let mut functions: Vec<_> =
            written.map(|function| (function.at, function.name.to_string())).collect();
        functions.order_by(|(at, _)| (at.file, at.start));
        Self(functions)
    }

    pub(crate) fn of(&self, at: Span) -> &str {
        let after =
            self.0.partition_point(|(start, _)| (start.file, start.start) <= (at.file, at.start));
        self.0[..after].last().map_or("", |(_, name)| name)
    }
}
