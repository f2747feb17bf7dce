//! OwOlang's own tape, read from the frames that hold it.

use super::layout::{DATA, SCRATCH};
use crate::ast::inspection::sealed::Sealed;
use crate::ast::inspection::{Call, Inspection, Inspector, Post, Variable, View};

/// So many cells are shown on each side of the selected one.
const NEIGHBOURS: isize = 100;

#[derive(Debug)]
pub(super) struct Frames {
    pub file: String,
    /// At each face's first command.
    pub posts: Vec<Post>,
    /// Where the frame of cell 0 begins, and how wide each is.
    pub first: isize,
    pub width: isize,
}

impl Inspector for Frames {
    fn posts(&self) -> &[Post] {
        &self.posts
    }

    fn level(&self, _: View<'_>, _: &Post) -> u32 {
        0
    }

    fn inspect<'a>(&'a self, view: View<'a>) -> Option<Box<dyn Inspection + 'a>> {
        Some(Box::new(Stopped { frames: self, view, post: self.post_at(view.next)? }))
    }
}

struct Stopped<'a> {
    frames: &'a Frames,
    view: View<'a>,
    post: &'a Post,
}

impl Sealed for Stopped<'_> {}

impl Inspection for Stopped<'_> {
    fn depth(&self) -> usize {
        1
    }

    fn call(&self, index: usize) -> Option<Call> {
        let (file, at) = (self.frames.file.clone(), self.post.landmark);
        (index == 0).then(|| Call {
            function: String::new(),
            file,
            line: at.line,
            offset: at.offset,
        })
    }

    /// A face begins with the pointer on the dispatch's flag, in the selected frame.
    fn variables(&self, call: Option<usize>) -> Vec<Variable> {
        let Self { frames, view, .. } = self;
        if call.is_some() {
            return Vec::new();
        }
        let frame_of = |cell: isize| (cell - frames.first).div_euclid(frames.width);
        let selected = frame_of(view.pointer - SCRATCH.flag.0);
        let byte = |index: isize| {
            let cell = frames.first + index * frames.width + DATA.0;
            let value = (view.cell)(cell).to_string();
            Variable {
                name: format!("[{index}]"),
                type_name: "byte".to_owned(),
                value,
                cells: vec![cell],
                ..Variable::default()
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
                ..Variable::default()
            },
            Variable {
                name: "tape".to_owned(),
                type_name: "byte[]".to_owned(),
                cells,
                parts,
                ..Variable::default()
            },
        ]
    }
}
