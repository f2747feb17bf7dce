//! Lines of C, and the functions that they are [split](crate::emit::splitting) into.

use std::io::{self, Write};

use crate::emit::splitting::{Piece, Splitter};

/// Each line with its depth.
#[derive(Default)]
struct Lines {
    lines: Vec<(usize, String)>,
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
        self.lines.extend(other.lines.into_iter().map(|(depth, line)| (depth + nesting, line)));
    }

    fn call(part: usize) -> Self {
        Self::of([format!("p = part{}(p);", part + 1)])
    }
}

impl Lines {
    fn of(lines: impl IntoIterator<Item = String>) -> Self {
        Self { lines: lines.into_iter().map(|line| (0, line)).collect(), depth: 0 }
    }

    fn write_function(&self, declarator: &str, output: &mut impl Write) -> io::Result<()> {
        writeln!(output, "\nstatic {declarator}(cell *p)\n{{")?;
        if self.lines.iter().any(|(_, line)| line.starts_with("CHECK_")) {
            writeln!(output, "    ENDS;")?;
        }
        for (depth, line) in &self.lines {
            writeln!(output, "{:indent$}{line}", "", indent = 4 * (depth + 1))?;
        }
        writeln!(output, "    return p;\n}}")
    }
}

/// An open block has its first lines and its last.
pub(super) struct Functions(Splitter<Lines, (Lines, String)>);

impl Functions {
    pub(super) fn new() -> Self {
        Self(Splitter::new())
    }

    pub(super) fn statement(&mut self, line: String) {
        self.0.add(Lines::of([line]));
    }

    /// Lines that share local variables, and so stay together.
    pub(super) fn scope(&mut self, lines: Vec<String>) {
        self.add_block(Lines::of(["{".to_owned()]), Lines::of(lines), "}".to_owned());
    }

    /// `first` is a line of the body that must stay in the block itself.
    pub(super) fn open(&mut self, head: String, first: Option<String>, foot: String) {
        let mut head = Lines::of([head]);
        head.append(Lines::of(first), 1);
        self.0.open((head, foot));
    }

    pub(super) fn close(&mut self) {
        if let Some(((head, foot), body)) = self.0.close() {
            self.add_block(head, body, foot);
        }
    }

    fn add_block(&mut self, mut block: Lines, body: Lines, foot: String) {
        block.append(body, 1);
        block.lines.push((0, foot));
        self.0.add(block);
    }

    /// The last is `run`.
    pub(super) fn write(self, output: &mut impl Write) -> io::Result<()> {
        let parts = self.0.finish();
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
