//! What a name can stand for.

use std::ops::Range;
use std::rc::Rc;

use super::pointer::Place;

/// Some text of a file, to be expanded later.
#[derive(Clone)]
pub(super) struct Block {
    pub file: usize,
    pub text: Range<usize>,
    /// The frame whose names it sees.
    pub scope: usize,
    /// The word of the first file that its commands count for. Without one, each word counts for itself.
    pub site: Option<Range<usize>>,
}

pub(super) struct Macro {
    pub parameters: Vec<String>,
    pub body: Block,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Keyword {
    Macro,
    Const,
    Cell,
    Include,
    Borrows,
    Go,
    At,
    Set,
    Print,
    Repeat,
    Debug,
}

/// Each with its name, an example, and what it does.
pub(super) const KEYWORDS: [(Keyword, &str, &str, &str); 11] = [
    (Keyword::Macro, "macro", "macro twice x { add x add x }", "define a word"),
    (Keyword::Const, "const", "const SIZE 10", "give a value a name"),
    (Keyword::Cell, "cell", "cell count total", "name cells, five apart"),
    (Keyword::Include, "include", "include \"words.kasm\"", "read another file here"),
    (
        Keyword::Borrows,
        "borrows",
        "borrows 2",
        "say how many cells to the right a macro overwrites",
    ),
    (Keyword::Go, "go", "go total", "move to a cell"),
    (Keyword::At, "at", "at total", "say which cell the pointer is on"),
    (Keyword::Set, "set", "set 65", "give the cell a number, or another cell's value"),
    (Keyword::Print, "print", "print \"Hello\\n\"", "print a text"),
    (Keyword::Repeat, "repeat", "repeat 3 { write }", "write a block out so many times"),
    (Keyword::Debug, "debug", "debug", "show the cells here under `run --debug`"),
];

#[derive(Clone)]
pub(super) enum Meaning {
    Number(i64),
    Cell(Place),
    Text(Rc<[u8]>),
    Block(Block),
    Macro(Rc<Macro>),
    Keyword(Keyword),
}

impl Meaning {
    /// Whether it does something of itself. All others are operands.
    pub(super) fn is_word(&self) -> bool {
        matches!(self, Self::Macro(_) | Self::Keyword(_))
    }

    pub(super) fn kind(&self) -> &'static str {
        match self {
            Self::Number(_) => "a number",
            Self::Cell(_) => "a cell",
            Self::Text(_) => "a text",
            Self::Block(_) => "a block",
            Self::Macro(_) | Self::Keyword(_) => "a word",
        }
    }
}

/// What is wrong with a token of the file that is being read.
pub(super) struct Problem {
    pub span: Range<usize>,
    pub message: String,
    pub help: String,
}

pub(super) type Checked<T> = Result<T, Problem>;

pub(super) fn problem<T>(
    span: &Range<usize>,
    message: impl Into<String>,
    help: impl Into<String>,
) -> Checked<T> {
    Err(Problem { span: span.clone(), message: message.into(), help: help.into() })
}
