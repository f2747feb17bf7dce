//! Commands that are kept for another rewrite, each perhaps with the command that it came from.

use std::io;
use std::ops::Range;

use crate::ast::{Command, Sink};

pub(crate) struct Recording {
    pub commands: Vec<Command>,
    /// By command, if they are wanted.
    origins: Option<Vec<Option<u32>>>,
    origin: Option<u32>,
    /// Whether each command stands for one of the source's, until told otherwise.
    is_in_step: bool,
}

impl Recording {
    pub(crate) fn new(wants_origins: bool) -> Self {
        Self {
            commands: Vec::new(),
            origins: wants_origins.then(Vec::new),
            origin: Some(0),
            is_in_step: true,
        }
    }

    pub(crate) fn emptied(&self) -> Self {
        Self::new(self.wants_origins())
    }

    pub(crate) fn wants_origins(&self) -> bool {
        self.origins.is_some()
    }

    /// Leads its origins on through the recording that it was made from.
    pub(crate) fn after(mut self, source: &Self) -> Self {
        if let (Some(origins), Some(earlier)) = (&mut self.origins, &source.origins) {
            origins.iter_mut().for_each(|origin| {
                *origin = origin.and_then(|index| *earlier.get(index as usize)?)
            });
        }
        self
    }

    pub(crate) fn play(&self, sink: &mut impl Sink) -> io::Result<()> {
        let Some(origins) = &self.origins else { return sink.commands(&self.commands) };
        for (&command, origin) in self.commands.iter().zip(origins) {
            sink.origin(origin.map(|index| index as usize));
            sink.commands(&[command])?;
        }
        Ok(())
    }
}

impl Sink for Recording {
    /// A stop has no spelling, and is left out.
    fn commands(&mut self, commands: &[Command]) -> io::Result<()> {
        self.commands.try_reserve(commands.len())?;
        self.origins.iter_mut().try_for_each(|origins| origins.try_reserve(commands.len()))?;
        for &command in commands {
            if command != Command::Fail {
                self.commands.push(command);
                self.origins.iter_mut().for_each(|origins| origins.push(self.origin));
            }
            self.origin = self.origin.map(|index| index + u32::from(self.is_in_step));
        }
        Ok(())
    }

    fn origin(&mut self, command: Option<usize>) {
        (self.origin, self.is_in_step) = (command.map(|index| index as u32), false);
    }

    fn merged_origin(&mut self, commands: Range<usize>) {
        self.origin(Some(commands.start));
    }
}
