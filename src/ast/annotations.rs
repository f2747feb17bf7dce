//! The source text's share of a program.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::base::text::Position;

/// What stood between two commands in the source.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Trivia {
    LineBreak,
    /// KaoLang's request to show the cells.
    Mark,
    /// Text from one line, without the white space round it.
    Comment(Box<str>),
    /// A whole line to keep as it is, which holds the next so many commands.
    Line {
        text: Box<str>,
        commands: usize,
    },
}

/// The source text's share of a program, kept only on request because it outweighs the commands.
#[derive(Clone, Debug, Default)]
pub(crate) struct Annotations {
    /// Each entry holds from its command index up to the next entry's.
    pub positions: Vec<(u32, Option<Position>)>,
    /// Each entry stands before the command with its index.
    pub trivia: Vec<(u32, Trivia)>,
    /// The requests to show the cells, each before the command with its index.
    pub marks: Vec<(u32, Position)>,
    /// By their offsets, the words of the ASCII spelling that stand for several commands.
    pub words: FxHashMap<u32, Box<str>>,
    /// The cells that it has named, from the left.
    pub cells: Vec<(String, isize)>,
    /// Some comment is not UTF-8, and was read as Windows-1252.
    pub has_legacy_comments: bool,
    /// What to write above the commands from each index on, in a compiled program.
    pub captions: Vec<(u32, Arc<str>)>,
    /// The names of a C program's files.
    pub files: Vec<String>,
}

impl Annotations {
    pub(crate) fn caption_of(&self, command: usize) -> Option<&str> {
        let after = self.captions.partition_point(|&(first, _)| first as usize <= command);
        self.captions[..after].last().map(|(_, caption)| &**caption)
    }

    /// `None` for the first source.
    pub(crate) fn file_of(&self, position: Position) -> Option<&str> {
        (position.file > 0).then(|| &*self.files[position.file as usize])
    }

    /// The earliest and the latest place that some commands came from.
    pub(crate) fn span_of(&self, commands: Range<usize>) -> Option<(Position, Position)> {
        let after = |command: usize| {
            self.positions.partition_point(|&(first, _)| first as usize <= command)
        };
        let entries = after(commands.start).saturating_sub(1)..after(commands.last()?);
        let positions = self.positions[entries].iter().filter_map(|&(_, position)| position);
        let offset = |position: &Position| position.offset;
        positions.clone().min_by_key(offset).zip(positions.max_by_key(offset))
    }

    pub(crate) fn position_of(&self, command: usize) -> Option<Position> {
        let after = self.positions.partition_point(|&(first, _)| first as usize <= command);
        self.positions[..after].last()?.1
    }
}
