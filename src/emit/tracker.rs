//! Follows which command of the source each written command comes from.

use std::ops::Range;

use super::marks::Mark;
use crate::ast::Annotations;
use crate::base::text::Position;

/// A stretch of a translation, and the place in the source that it came from.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Link {
    /// From its first command to its last, in bytes of the translation.
    pub output: Range<usize>,
    /// How many commands it has. C and WebAssembly have none.
    pub commands: usize,
    /// The [name](crate::Source::name) of another file of a C program. `None` for the first source.
    pub file: Option<String>,
    /// The line, counted from 1.
    pub line: usize,
    /// Where the command, the face or C's operator begins, in bytes of the source.
    pub offset: usize,
    /// Where the last one begins, if the optimizer has merged several. Otherwise the same.
    pub last_offset: usize,
}

pub(crate) struct Tracker<'a> {
    annotations: &'a Annotations,
    pub links: Option<Vec<Link>>,
    writes_captions: bool,
    /// The source's command that is being translated.
    origin: Option<usize>,
    /// Whether each command that is written stands for one of the source's, until told otherwise.
    is_in_step: bool,
    /// The commands that are translated together, and their first and last place.
    merged: Option<Range<usize>>,
    merged_span: Option<(Position, Position)>,
    is_link_open: bool,
    caption: &'a str,
}

impl<'a> Tracker<'a> {
    /// `None` if nothing is wanted.
    pub(crate) fn new(
        annotations: &'a Annotations,
        makes_links: bool,
        writes_captions: bool,
    ) -> Option<Self> {
        let links = makes_links.then(Vec::new);
        (makes_links || writes_captions).then_some(Self {
            annotations,
            links,
            writes_captions,
            origin: Some(0),
            is_in_step: true,
            merged: None,
            merged_span: None,
            is_link_open: false,
            caption: "",
        })
    }

    pub(super) fn move_to(&mut self, origin: Option<usize>) {
        (self.origin, self.is_in_step, self.merged) = (origin, false, None);
    }

    pub(super) fn merge(&mut self, commands: Range<usize>) {
        if self.merged.as_ref() != Some(&commands) {
            self.move_to(Some(commands.start));
            self.merged_span = self.annotations.span_of(commands.clone());
            self.merged = Some(commands);
        }
    }

    /// The links of a target that has marks instead of commands.
    pub(crate) fn link_marks(mut self, marks: Vec<Mark>, origins: &[Range<usize>]) -> Vec<Link> {
        let mut end = 0;
        for (piece, output) in marks {
            self.is_link_open &= std::mem::replace(&mut end, output.end) == output.start;
            self.merge(origins[piece].clone());
            self.note(Some(output));
        }
        let links = self.links.into_iter().flatten();
        links.map(|link| Link { commands: 0, ..link }).collect()
    }

    /// What to write above the next command, if that differs from the last one's.
    pub(super) fn caption(&mut self) -> Option<&'a str> {
        let caption = self.annotations.caption_of(self.origin.filter(|_| self.writes_captions)?)?;
        (std::mem::replace(&mut self.caption, caption) != caption).then_some(caption)
    }

    /// `output` is `None` for a command that has no spelling.
    pub(super) fn note(&mut self, output: Option<Range<usize>>) {
        let single = || self.annotations.position_of(self.origin?).map(|place| (place, place));
        let span = if self.merged.is_some() { self.merged_span } else { single() };
        self.origin = self.origin.map(|origin| origin + usize::from(self.is_in_step));
        let (Some(links), Some(output)) = (&mut self.links, output) else { return };
        let was_open = std::mem::replace(&mut self.is_link_open, span.is_some());
        let Some((position, last)) = span else { return };
        let last_offset = last.offset as usize;
        let (file, offset) = (self.annotations.file_of(position), position.offset as usize);
        match links.last_mut().filter(|last| {
            was_open
                && (last.offset, last.last_offset) == (offset, last_offset)
                && last.file.as_deref() == file
        }) {
            Some(last) => (last.output.end, last.commands) = (output.end, last.commands + 1),
            None => links.push(Link {
                output,
                commands: 1,
                file: file.map(str::to_owned),
                line: position.line as usize,
                offset,
                last_offset,
            }),
        }
    }
}
