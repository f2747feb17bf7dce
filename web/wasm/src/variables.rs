//! Calls and variables, as flat lists.

use std::ops::Range;

use kaotrans::{Call, Inspection, Variable};
use wasm_bindgen::prelude::*;

/// More parts than this are shown in groups.
const GROUP: usize = 100;
const MOST_SUMMED_UP: usize = 12;

#[wasm_bindgen(getter_with_clone)]
pub struct Frame {
    pub name: String,
    pub line: usize,
}

impl From<Call> for Frame {
    fn from(call: Call) -> Self {
        Self { name: call.function, line: call.line }
    }
}

/// If it is open, its parts follow it, one deeper.
#[wasm_bindgen(getter_with_clone)]
#[derive(Default)]
pub struct Row {
    /// It begins with `returned`, `local` or `global`, and has a slash before each name.
    pub path: String,
    pub name: String,
    #[wasm_bindgen(js_name = typeName)]
    pub type_name: String,
    pub value: String,
    /// 0 if it has none.
    pub address: u32,
    #[wasm_bindgen(js_name = canOpen)]
    pub can_open: bool,
    pub cells: Vec<i32>,
}

pub fn part_count(variable: &Variable) -> usize {
    variable.parts.len() + variable.omitted
}

/// Its value, or else its first parts.
pub fn summary(variable: &Variable) -> String {
    match variable.value.is_empty() && part_count(variable) > 0 {
        true => listed(variable.parts.iter().cloned(), part_count(variable)),
        false => variable.value.clone(),
    }
}

fn listed(parts: impl Iterator<Item = Variable>, count: usize) -> String {
    let brief =
        |part: Variable| if part.value.is_empty() { "{…}".to_owned() } else { part.value };
    let mut values: Vec<String> = parts.take(MOST_SUMMED_UP).map(brief).collect();
    values.extend((values.len() < count).then(|| "…".to_owned()));
    format!("{{{}}}", values.join(", "))
}

struct Lister<'a> {
    now: &'a dyn Inspection,
    opened: &'a [String],
    rows: Vec<Row>,
}

impl Lister<'_> {
    fn add(&mut self, outer: &str, variable: &Variable) {
        let path = format!("{outer}/{}", variable.name);
        let target = variable.pointee.and_then(|_| self.now.target(variable));
        self.rows.push(Row {
            path: path.clone(),
            name: variable.name.clone(),
            type_name: variable.type_name.clone(),
            value: summary(variable),
            address: variable.addresses.start,
            can_open: part_count(variable) > 0 || target.is_some(),
            cells: variable.cells.iter().map(|&cell| cell as i32).collect(),
        });
        match target.as_ref().unwrap_or(variable) {
            _ if !self.opened.contains(&path) => {}
            single if target.is_some() && part_count(single) == 0 => self.add(&path, single),
            whole => self.add_parts(&path, whole, 0..part_count(whole)),
        }
    }

    fn add_parts(&mut self, outer: &str, whole: &Variable, indices: Range<usize>) {
        let now = self.now;
        let parts = |indices: Range<usize>| indices.filter_map(move |index| now.part(whole, index));
        if indices.len() <= GROUP || whole.omitted == 0 {
            return parts(indices).for_each(|part| self.add(outer, &part));
        }
        let size = GROUP.pow((indices.len() - 1).ilog(GROUP));
        for first in indices.clone().step_by(size) {
            let group = first..indices.end.min(first + size);
            let name = format!("[{first} … {}]", group.end - 1);
            let (path, value) =
                (format!("{outer}/{name}"), listed(parts(group.clone()), group.len()));
            self.rows.push(Row {
                path: path.clone(),
                name,
                value,
                can_open: true,
                ..Row::default()
            });
            if self.opened.contains(&path) {
                self.add_parts(&path, whole, group);
            }
        }
    }
}

pub fn rows(now: &dyn Inspection, call: usize, opened: &[String]) -> Vec<Row> {
    let mut lister = Lister { now, opened, rows: Vec::new() };
    let returned = now.returned().filter(|_| call == 0).into_iter().collect();
    let groups = [
        ("returned", returned),
        ("local", now.variables(Some(call))),
        ("global", now.variables(None)),
    ];
    for (group, variables) in groups {
        variables.iter().for_each(|variable| lister.add(group, variable));
    }
    lister.rows
}
