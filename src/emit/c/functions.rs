//! Lines of C, gathered into functions that compilers can digest.
//!
//! Compile time grows faster than a function's length, and clang refuses more than 256 open
//! brackets. So whatever grows too long or too deep moves to a function of its own, which takes
//! the pointer and returns it.

use std::io::{self, Write};

const LONGEST_FUNCTION: usize = 800;
const DEEPEST_NESTING: usize = 48;

/// Whole statements, each line with its depth.
#[derive(Default)]
struct Lines {
    lines: Vec<(usize, String)>,
    depth: usize,
}

impl Lines {
    fn append(&mut self, other: Self, indent: usize) {
        self.depth = self.depth.max(other.depth + indent);
        self.lines.extend(other.lines.into_iter().map(|(depth, line)| (depth + indent, line)));
    }

    fn of(lines: impl IntoIterator<Item = String>) -> Self {
        Self { lines: lines.into_iter().map(|line| (0, line)).collect(), depth: 0 }
    }

    fn write_function(&self, declarator: &str, output: &mut impl Write) -> io::Result<()> {
        writeln!(output, "\nstatic {declarator}(cell *p)\n{{")?;
        if self.lines.iter().any(|(_, line)| line.starts_with("CHECK_")) {
            writeln!(output, "    ENDS;")?;
        }
        self.lines.iter().try_for_each(|(depth, line)| {
            writeln!(output, "{:indent$}{line}", "", indent = 4 * (depth + 1))
        })?;
        writeln!(output, "    return p;\n}}")
    }
}

/// The statements of a block so far.
#[derive(Default)]
struct Body {
    /// Calls to what has moved out.
    calls: Lines,
    rest: Lines,
}

struct OpenBlock {
    outer: Body,
    head: Lines,
    foot: String,
}

#[derive(Default)]
pub(super) struct Functions {
    parts: Vec<Lines>,
    open_blocks: Vec<OpenBlock>,
    body: Body,
}

impl Functions {
    pub(super) fn statement(&mut self, line: String) {
        self.make_room(1);
        self.body.rest.lines.push((0, line));
    }

    /// Lines that share local variables, and so stay together.
    pub(super) fn scope(&mut self, lines: Vec<String>) {
        self.add_block(Lines::of(["{".to_owned()]), Lines::of(lines), "}".to_owned());
    }

    /// `first` is a line of the body that must stay in the block itself.
    pub(super) fn open(&mut self, head: String, first: Option<String>, foot: String) {
        let mut head = Lines::of([head]);
        head.append(Lines::of(first), 1);
        self.open_blocks.push(OpenBlock { outer: std::mem::take(&mut self.body), head, foot });
    }

    pub(super) fn close(&mut self) {
        let Some(OpenBlock { outer, head, foot }) = self.open_blocks.pop() else { return };
        let body = self.take_body();
        self.body = outer;
        self.add_block(head, body, foot);
    }

    fn take_body(&mut self) -> Lines {
        if self.body.rest.depth >= DEEPEST_NESTING {
            self.move_out();
        }
        let Body { mut calls, rest } = std::mem::take(&mut self.body);
        calls.append(rest, 0);
        calls
    }

    fn add_block(&mut self, mut block: Lines, body: Lines, foot: String) {
        block.append(body, 1);
        block.lines.push((0, foot));
        self.make_room(block.lines.len());
        self.body.rest.append(block, 0);
        self.make_room(0);
    }

    fn make_room(&mut self, lines: usize) {
        let length = self.body.rest.lines.len();
        if length > 0 && length + lines > LONGEST_FUNCTION {
            self.move_out();
        }
    }

    fn move_out(&mut self) {
        self.parts.push(std::mem::take(&mut self.body.rest));
        self.body.calls.lines.push((0, format!("p = part{}(p);", self.parts.len())));
    }

    pub(super) fn write(mut self, output: &mut impl Write) -> io::Result<()> {
        let main = self.take_body();
        for (index, part) in self.parts.iter().enumerate() {
            part.write_function(&format!("NO_INLINE cell *part{}", index + 1), output)?;
        }
        main.write_function("cell *run", output)?;
        write!(
            output,
            "\nint main(void)\n{{\n    start();\n    run(cell_zero);\n    return finish(0);\n}}\n"
        )
    }
}
