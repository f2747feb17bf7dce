//! Follows which command of the source each written command comes from.

use std::ops::Range;

use crate::ast::Annotations;

/// A stretch of a translation, and the place in the source that it came from.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Link {
    /// From its first command to its last, in bytes of the translation.
    pub output: Range<usize>,
    /// How many commands it has.
    pub commands: usize,
    /// The [name](crate::Source::name) of another file of a C program. `None` for the first source.
    pub file: Option<String>,
    /// The line, counted from 1.
    pub line: usize,
    /// Where the command, the face or C's operator begins, in bytes of the source.
    pub offset: usize,
}

pub(crate) struct Tracker<'a> {
    annotations: &'a Annotations,
    pub links: Option<Vec<Link>>,
    writes_captions: bool,
    /// The source's command that is being translated.
    origin: Option<usize>,
    /// Whether each command that is written stands for one of the source's, until told otherwise.
    is_in_step: bool,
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
            is_link_open: false,
            caption: "",
        })
    }

    pub(super) fn move_to(&mut self, origin: Option<usize>) {
        (self.origin, self.is_in_step) = (origin, false);
    }

    /// What to write above the next command, if that differs from the last one's.
    pub(super) fn caption(&mut self) -> Option<&'a str> {
        let caption = self.annotations.caption_of(self.origin.filter(|_| self.writes_captions)?)?;
        (std::mem::replace(&mut self.caption, caption) != caption).then_some(caption)
    }

    /// `output` is `None` for a command that has no spelling.
    pub(super) fn note(&mut self, output: Option<Range<usize>>) {
        let position = self.origin.and_then(|origin| self.annotations.position_of(origin));
        self.origin = self.origin.map(|origin| origin + usize::from(self.is_in_step));
        let (Some(links), Some(output)) = (&mut self.links, output) else { return };
        let was_open = std::mem::replace(&mut self.is_link_open, position.is_some());
        let Some(position) = position else { return };
        let (file, offset) = (self.annotations.file_of(position), position.offset as usize);
        match links
            .last_mut()
            .filter(|last| was_open && last.offset == offset && last.file.as_deref() == file)
        {
            Some(last) => (last.output.end, last.commands) = (output.end, last.commands + 1),
            None => links.push(Link {
                output,
                commands: 1,
                file: file.map(str::to_owned),
                line: position.line as usize,
                offset,
            }),
        }
    }
}
