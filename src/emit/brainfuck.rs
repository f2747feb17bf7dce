//! Brainfuck text: the commands and nothing else, in lines of one width.

use std::io::{self, BufWriter, Write};

use super::tracker::{Link, Tracker};
use crate::ast::{Command, Sink};

const LINE_WIDTH: usize = 80;

/// What Brainfuck, or one of its dialects, would run, and what stands for it in a comment.
const STAND_INS: [(char, char); 10] = [
    ('+', '₊'),
    ('-', '₋'),
    ('<', '≺'),
    ('>', '≻'),
    ('[', '⟦'),
    (']', '⟧'),
    ('.', '·'),
    (',', '¸'),
    ('!', '¡'),
    ('#', '♯'),
];

pub(crate) struct BrainfuckWriter<'a, W: Write> {
    /// The bytes before the current line.
    written: usize,
    tracker: Option<Tracker<'a>>,
    output: BufWriter<W>,
    line: Vec<u8>,
}

impl<'a, W: Write> BrainfuckWriter<'a, W> {
    pub(crate) fn new(output: W, tracker: Option<Tracker<'a>>) -> Self {
        Self {
            written: 0,
            tracker,
            output: BufWriter::with_capacity(1 << 16, output),
            line: Vec::new(),
        }
    }

    fn end_line(&mut self) -> io::Result<()> {
        self.line.push(b'\n');
        self.output.write_all(&self.line)?;
        self.written += self.line.len();
        self.line.clear();
        Ok(())
    }

    pub(crate) fn finish(mut self) -> io::Result<Vec<Link>> {
        if !self.line.is_empty() {
            self.end_line()?;
        }
        self.output
            .flush()
            .map(|()| self.tracker.and_then(|tracker| tracker.links).unwrap_or_default())
    }

    fn caption(&mut self, text: &str) -> io::Result<()> {
        if !self.line.is_empty() {
            self.end_line()?;
        }
        let harmless = |character: char| {
            STAND_INS
                .iter()
                .find(|(command, _)| *command == character)
                .map_or(character, |&(_, other)| other)
        };
        self.line.extend(text.chars().map(harmless).collect::<String>().as_bytes());
        self.end_line()
    }

    fn tracked(&mut self, commands: &[Command], tracker: &mut Tracker<'_>) -> io::Result<()> {
        for &command in commands {
            tracker.caption().map_or(Ok(()), |caption| self.caption(caption))?;
            let start = self.written + self.line.len();
            self.commands(&[command])?;
            tracker.note(command.brainfuck().map(|_| start..start + 1));
        }
        Ok(())
    }
}

impl<W: Write> Sink for BrainfuckWriter<'_, W> {
    fn origin(&mut self, command: Option<usize>) {
        self.tracker.iter_mut().for_each(|tracker| tracker.move_to(command));
    }

    fn merged_origin(&mut self, commands: std::ops::Range<usize>) {
        if let Some(tracker) = &mut self.tracker {
            tracker.merge(commands);
        }
    }

    fn commands(&mut self, commands: &[Command]) -> io::Result<()> {
        if let Some(mut tracker) = self.tracker.take() {
            self.tracked(commands, &mut tracker)?;
            self.tracker = Some(tracker);
            return Ok(());
        }
        for symbol in commands.iter().filter_map(|command| command.brainfuck()) {
            self.line.push(symbol);
            if self.line.len() == LINE_WIDTH {
                self.end_line()?;
            }
        }
        Ok(())
    }
}
