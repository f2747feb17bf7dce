//! The boxes of a drawing of memory: the calls, and the heap's objects that they lead to.

use kaotrans::{Inspection, Variable};
use wasm_bindgen::prelude::*;

use crate::variables::{part_count, summary};

const MOST_CALLS: usize = 8;
const MOST_OBJECTS: usize = 100;
const MOST_SLOTS: usize = 24;

/// A line of a box. A box begins with its title.
#[wasm_bindgen(getter_with_clone)]
#[derive(Default)]
pub struct Slot {
    #[wasm_bindgen(js_name = isTitle)]
    pub is_title: bool,
    pub name: String,
    pub value: String,
    /// Its addresses. A title has them only in the heap.
    pub from: u32,
    pub to: u32,
    pub pointee: Option<u32>,
}

fn has_pointer(variable: &Variable) -> bool {
    variable.pointee.is_some() || variable.parts.iter().any(has_pointer)
}

/// What gets a line of its own: a struct's members, and an array's elements if any leads on.
fn flatten(name: String, variable: &Variable, lines: &mut Vec<Variable>) {
    let is_array = variable.parts.first().is_some_and(|first| first.name.starts_with('['));
    if variable.parts.is_empty() || (is_array && !has_pointer(variable)) {
        let mut line = variable.clone();
        (line.value, line.name) = (summary(variable), name);
        return lines.push(line);
    }
    for part in &variable.parts {
        let dot = if is_array || name.is_empty() { "" } else { "." };
        flatten(format!("{name}{dot}{}", part.name), part, lines);
    }
    if variable.omitted > 0 {
        let mut rest = Variable::default();
        (rest.name, rest.value) = (name, format!("… {} in all", part_count(variable)));
        lines.push(rest);
    }
}

#[derive(Default)]
struct Drawing {
    slots: Vec<Slot>,
    pointers: Vec<Variable>,
}

impl Drawing {
    fn add_title(&mut self, name: String) {
        self.slots.push(Slot { is_title: true, name, ..Slot::default() });
    }

    fn add_variables(&mut self, title: String, variables: &[Variable]) {
        let mut lines = Vec::new();
        variables.iter().for_each(|variable| flatten(variable.name.clone(), variable, &mut lines));
        self.add_title(title);
        self.add_lines(lines);
    }

    /// Of too many, those that lead on are kept first.
    fn add_lines(&mut self, lines: Vec<Variable>) {
        let (count, first) = (lines.len(), self.slots.len());
        let mut plain =
            MOST_SLOTS.saturating_sub(lines.iter().filter(|line| line.pointee.is_some()).count());
        for line in lines {
            if self.slots.len() - first == MOST_SLOTS || (line.pointee.is_none() && plain == 0) {
                continue;
            }
            plain -= usize::from(line.pointee.is_none());
            let (name, value, from, to) =
                (line.name.clone(), line.value.clone(), line.addresses.start, line.addresses.end);
            self.slots.push(Slot { is_title: false, name, value, from, to, pointee: line.pointee });
            self.pointers.extend(line.pointee.map(|_| line));
        }
        if count > MOST_SLOTS {
            self.slots.push(Slot {
                value: format!("… and {} more", count - MOST_SLOTS),
                ..Slot::default()
            });
        }
    }
}

pub fn slots(now: &dyn Inspection) -> Vec<Slot> {
    let (mut drawing, depth) = (Drawing::default(), now.depth());
    let globals = now.variables(None);
    if !globals.is_empty() {
        drawing.add_variables("globals".to_owned(), &globals);
    }
    // From the outermost call, which is likely to have the root of a structure.
    for index in (0..depth).rev().filter(|&index| index < MOST_CALLS - 1 || index == depth - 1) {
        let mut variables = now.variables(Some(index));
        if let Some(mut result) = now.returned().filter(|it| index == 0 && !it.addresses.is_empty())
        {
            result.name += "()";
            variables.push(result);
        }
        drawing.add_variables(
            now.call(index).map(|call| call.function).unwrap_or_default(),
            &variables,
        );
        if index >= MOST_CALLS {
            drawing.add_title(format!("… {} more calls", depth - MOST_CALLS));
        }
    }
    let (mut next, mut objects) = (0, Vec::<std::ops::Range<u32>>::new());
    while let Some(pointer) = drawing.pointers.get(next) {
        next += 1;
        let is_drawn = |address: u32| objects.iter().any(|object| object.contains(&address));
        let object = pointer
            .pointee
            .filter(|&address| !is_drawn(address))
            .and_then(|_| now.allocation(pointer));
        let Some(object) = object else { continue };
        if objects.len() == MOST_OBJECTS {
            drawing.add_title(format!("… more than these {MOST_OBJECTS} objects"));
            break;
        }
        let (name, from, to) =
            (object.type_name.clone(), object.addresses.start, object.addresses.end);
        drawing.slots.push(Slot {
            is_title: true,
            name,
            value: format!("{from:#x}"),
            from,
            to,
            pointee: None,
        });
        let mut lines = Vec::new();
        flatten(String::new(), &object, &mut lines);
        drawing.add_lines(lines);
        objects.push(object.addresses);
    }
    drawing.slots
}
