//! OwOlang's own tape, read from the frames that hold it.

use super::layout::{DATA, SCRATCH};
use crate::ast::inspection::{Call, Inspector, Variable, View};
use crate::base::text::Position;

/// So many cells are shown on each side of the selected one.
const NEIGHBOURS: isize = 100;

#[derive(Debug)]
pub(super) struct Frames {
    pub file: String,
    /// Each face's first command and its place, in the order of the commands.
    pub starts: Vec<u32>,
    pub positions: Vec<Position>,
    /// Where the frame of cell 0 begins, and how wide each is.
    pub first: isize,
    pub width: isize,
}

impl Inspector for Frames {
    fn statements(&self) -> &[u32] {
        &self.starts
    }

    fn calls(&self, view: View<'_>) -> Vec<Call> {
        let position =
            self.positions[self.starts.partition_point(|&start| (start as usize) < view.next)];
        vec![Call {
            function: String::new(),
            file: self.file.clone(),
            line: position.line as usize,
            offset: position.offset as usize,
        }]
    }

    /// A face begins with the pointer on the dispatch's flag, in the selected frame.
    fn variables(&self, view: View<'_>, call: Option<usize>) -> Vec<Variable> {
        if call.is_some() {
            return Vec::new();
        }
        let frame_of = |cell: isize| (cell - self.first).div_euclid(self.width);
        let selected = frame_of(view.pointer - SCRATCH.flag.0);
        let byte = |index: isize| {
            let cell = self.first + index * self.width + DATA.0;
            let value = (view.cell)(cell).to_string();
            Variable {
                name: format!("[{index}]"),
                type_name: "byte".to_owned(),
                value,
                cells: vec![cell],
                parts: Vec::new(),
            }
        };
        let parts: Vec<Variable> = ((selected - NEIGHBOURS).max(0)
            ..=frame_of(view.rightmost).min(selected + NEIGHBOURS))
            .map(byte)
            .collect();
        let cells = parts.iter().map(|part| part.cells[0]).collect();
        vec![
            Variable {
                name: "selected".to_owned(),
                type_name: "index".to_owned(),
                value: selected.to_string(),
                cells: byte(selected).cells,
                parts: Vec::new(),
            },
            Variable {
                name: "tape".to_owned(),
                type_name: "byte[]".to_owned(),
                value: String::new(),
                cells,
                parts,
            },
        ]
    }
}
