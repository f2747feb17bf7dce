//! The text of each function on its way through the back end, kept only on request.

use std::collections::BTreeSet;

use super::authors::Authors;
use super::ir::{Function, Module, text};
use crate::base::order::OrderBy;

#[derive(Debug)]
pub(crate) struct FunctionText {
    pub number: usize,
    pub name: String,
    /// The program's own functions whose code it has.
    pub authors: BTreeSet<String>,
    pub text: String,
}

#[derive(Debug)]
pub(crate) struct Stages {
    pub lowered: Vec<FunctionText>,
    pub optimized: Vec<FunctionText>,
}

/// In the order of the source.
pub(super) fn texts(
    functions: &[Function],
    module: &Module,
    authors: &Authors,
) -> Vec<FunctionText> {
    let mut reached: Vec<(usize, &Function)> =
        functions.iter().enumerate().filter(|(_, function)| !function.blocks.is_empty()).collect();
    reached.order_by(|(_, function)| (function.at.file, function.at.start));
    let text_of = |(number, function): (usize, &Function)| {
        let places = function
            .insts()
            .map(|inst| inst.at)
            .chain(function.blocks.iter().map(|block| block.at));
        let own: BTreeSet<&str> =
            places.filter(|at| !at.is_in_library()).map(|at| authors.of(at)).collect();
        FunctionText {
            number,
            name: function.name.to_string(),
            authors: own.into_iter().map(str::to_owned).collect(),
            text: text::of_function(function, module),
        }
    };
    reached.into_iter().map(text_of).collect()
}
