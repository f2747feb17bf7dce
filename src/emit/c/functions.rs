//! Lines of C, and the functions that they are [split](crate::emit::splitting) into.

use std::io::{self, Write};

use crate::emit::marks::Marked;
use crate::emit::splitting::{Piece, Splitter};

struct Line {
    depth: usize,
    text: String,
    /// The index of the op that it came from.
    op: Option<usize>,
}

#[derive(Default)]
struct Lines {
    lines: Vec<Line>,
    depth: usize,
}

impl Piece for Lines {
    const LONGEST_FUNCTION: usize = 800;

    fn length(&self) -> usize {
        self.lines.len()
    }

    fn depth(&self) -> usize {
        self.depth
    }

    fn append(&mut self, other: Self, nesting: usize) {
        self.depth = self.depth.max(other.depth + nesting);
        self.lines.extend(
            other.lines.into_iter().map(|line| Line { depth: line.depth + nesting, ..line }),
        );
    }

    fn call(part: usize) -> Self {
        Self::of([format!("p = part{}(p);", part + 1)], None)
    }
}

impl Lines {
    fn of(lines: impl IntoIterator<Item = String>, op: Option<usize>) -> Self {
        Self {
            lines: lines.into_iter().map(|text| Line { depth: 0, text, op }).collect(),
            depth: 0,
        }
    }

    fn write_function(&self, declarator: &str, output: &mut Marked<impl Write>) -> io::Result<()> {
        writeln!(output, "\nstatic {declarator}(cell *p)\n{{")?;
        if self.lines.iter().any(|line| line.text.starts_with("CHECK_")) {
            writeln!(output, "    ENDS;")?;
        }
        for line in &self.lines {
            write!(output, "{:indent$}", "", indent = 4 * (line.depth + 1))?;
            output.line(&line.text, line.op)?;
        }
        writeln!(output, "    return p;\n}}")
    }
}

pub(super) struct Functions {
    /// An open block has its first lines and its last.
    splitter: Splitter<Lines, (Lines, String)>,
    /// The op that lines come from now.
    pub op: Option<usize>,
}

impl Functions {
    pub(super) fn new() -> Self {
        Self { splitter: Splitter::new(), op: None }
    }

    pub(super) fn statement(&mut self, line: String) {
        self.splitter.add(Lines::of([line], self.op));
    }

    /// Lines that share local variables, and so stay together.
    pub(super) fn scope(&mut self, lines: Vec<String>) {
        self.add_block(
            Lines::of(["{".to_owned()], self.op),
            Lines::of(lines, self.op),
            "}".to_owned(),
        );
    }

    /// `first` is a line of the body that must stay in the block itself.
    pub(super) fn open(&mut self, head: String, first: Option<String>, foot: String) {
        let mut head = Lines::of([head], self.op);
        head.append(Lines::of(first, self.op), 1);
        self.splitter.open((head, foot));
    }

    pub(super) fn close(&mut self) {
        if let Some(((head, foot), body)) = self.splitter.close() {
            self.add_block(head, body, foot);
        }
    }

    fn add_block(&mut self, mut block: Lines, body: Lines, foot: String) {
        block.append(body, 1);
        block.append(Lines::of([foot], self.op), 0);
        self.splitter.add(block);
    }

    /// The last is `run`.
    pub(super) fn write(self, output: &mut Marked<impl Write>) -> io::Result<()> {
        let parts = self.splitter.finish();
        for (number, part) in (1..).zip(&parts) {
            let declarator = if number == parts.len() {
                "cell *run".to_owned()
            } else {
                format!("NO_INLINE cell *part{number}")
            };
            part.write_function(&declarator, output)?;
        }
        Ok(())
    }
}
