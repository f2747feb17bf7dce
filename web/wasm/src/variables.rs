//! Calls and variables, as flat lists.

use kaotrans::Variable;
use wasm_bindgen::prelude::*;

#[wasm_bindgen(getter_with_clone)]
pub struct Frame {
    pub name: String,
    pub line: usize,
}

/// A variable's parts follow it, one deeper.
#[wasm_bindgen(getter_with_clone)]
pub struct Row {
    pub depth: usize,
    pub name: String,
    #[wasm_bindgen(js_name = typeName)]
    pub type_name: String,
    pub value: String,
    pub cells: Vec<i32>,
}

pub fn rows(variables: Vec<Variable>) -> Vec<Row> {
    let (mut rows, mut open): (_, Vec<_>) =
        (Vec::new(), variables.into_iter().rev().map(|variable| (0, variable)).collect());
    while let Some((depth, Variable { name, type_name, value, cells, parts, .. })) = open.pop() {
        rows.push(Row {
            depth,
            name,
            type_name,
            value,
            cells: cells.into_iter().map(|cell| cell as i32).collect(),
        });
        open.extend(parts.into_iter().rev().map(|part| (depth + 1, part)));
    }
    rows
}
