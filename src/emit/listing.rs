//! Text for people: indented loops, short lines, and comments where they stood.
//!
//! This writes KaoLang in both spellings, and is what `fmt` applies to a file. The layout depends
//! only on the commands, comments and line breaks, so formatting its own output changes nothing.

use std::io::{self, Write};

use super::tracker::{Link, Tracker};
use crate::ast::kaomoji;
use crate::ast::language::Language;
use crate::ast::{Command, Program, Sink, Trivia};

const INDENT: &[u8] = b"  ";

/// Deeper loops are not indented further, or the text could grow with the square of the program.
const DEEPEST_INDENT: usize = 20;

const BUFFER_BYTES: usize = 1 << 17;

type Spell = fn(&str) -> String;

/// A spelling padded to one size, which copies faster than one of its true size.
#[derive(Clone, Copy, Default)]
struct Padded {
    bytes: [u8; 32],
    length: usize,
}

pub(crate) struct Listing<'a, W: Write> {
    output: W,
    /// The bytes before the buffer.
    written: usize,
    /// With how to spell a caption as a comment.
    tracker: Option<(Tracker<'a>, Spell)>,
    buffer: Vec<u8>,
    language: Language,
    spellings: [Padded; Command::COUNT],
    depth: usize,
    /// How many more commands the current line takes, or `None` between lines.
    room: Option<usize>,
    /// A run in the ASCII spelling that may yet grow.
    run: Option<(Command, usize)>,
}

impl<'a, W: Write> Listing<'a, W> {
    pub(crate) fn new(output: W, language: Language) -> Self {
        let mut spellings = [Padded::default(); Command::COUNT];
        for (command, text) in kaomoji::KAOMOJI {
            let padded = &mut spellings[command as usize];
            padded.bytes[..text.len()].copy_from_slice(text.as_bytes());
            padded.length = text.len();
        }
        Self {
            output,
            written: 0,
            tracker: None,
            buffer: Vec::new(),
            language,
            spellings,
            depth: 0,
            room: None,
            run: None,
        }
    }

    pub(crate) fn tracking(self, tracker: Option<Tracker<'a>>, comment: Spell) -> Self {
        Self { tracker: tracker.map(|tracker| (tracker, comment)), ..self }
    }

    pub(crate) fn is_tracking(&self) -> bool {
        self.tracker.is_some()
    }

    pub(crate) fn take_links(&mut self) -> Vec<Link> {
        self.tracker.take().and_then(|(tracker, _)| tracker.links).unwrap_or_default()
    }

    fn tracked(
        &mut self,
        commands: &[Command],
        tracker: &mut Tracker<'_>,
        comment: Spell,
    ) -> io::Result<()> {
        for &command in commands {
            if command == Command::Fail {
                tracker.note(None);
                continue;
            } else if let Some(caption) = tracker.caption() {
                self.end_line()?;
                self.comment(&comment(caption))?;
                self.end_line()?;
            }
            self.command(command)?;
            let length = if self.language == Language::Asm {
                command.word().len()
            } else {
                self.spellings[command as usize].length
            };
            let end = self.written + self.buffer.len();
            tracker.note(Some(end - length..end));
        }
        Ok(())
    }

    /// Writes a program with the line breaks of its source, and its comments as `comment` spells them.
    pub(crate) fn program(
        &mut self,
        program: &Program,
        comment: impl Fn(&str) -> String,
    ) -> io::Result<()> {
        let (mut written, mut line_breaks, mut is_first) = (0, 0, true);
        let end = (program.commands.len() as u32, Trivia::LineBreak);
        for (index, trivia) in program.annotations.trivia.iter().chain([&end]) {
            let commands = &program.commands[written..written.max(*index as usize)];
            written += commands.len();
            if !commands.is_empty() || *trivia != Trivia::LineBreak {
                if line_breaks > 0 {
                    self.end_line()?;
                }
                if line_breaks > 1 && !is_first {
                    self.buffer.push(b'\n');
                }
                (line_breaks, is_first) = (0, false);
            }
            self.commands(commands)?;
            match trivia {
                Trivia::LineBreak => line_breaks += 1,
                Trivia::Mark if self.language == Language::Asm => self.note("debug"),
                Trivia::Mark => self.note(kaomoji::MARK),
                Trivia::Comment(text) => self.comment(&comment(text))?,
                Trivia::Line { text, commands } => {
                    self.line(text, &program.commands[written..written + commands])?;
                    written += commands;
                }
            }
        }
        Ok(())
    }

    /// Writes a line as it is, with these commands in it.
    pub(crate) fn line(&mut self, text: &str, commands: &[Command]) -> io::Result<()> {
        self.end_line()?;
        self.buffer.extend_from_slice(text.as_bytes());
        self.room = Some(0);
        let end = self.written + self.buffer.len();
        for &command in commands {
            self.tracker
                .iter_mut()
                .for_each(|(tracker, _)| tracker.note(Some(end - text.len()..end)));
            self.depth += usize::from(command == Command::Open);
            self.depth -= usize::from(command == Command::Close);
        }
        self.end_line()
    }

    pub(crate) fn finish(mut self) -> io::Result<()> {
        self.end_line()?;
        self.output.write_all(&self.buffer)?;
        self.output.flush()
    }

    fn line_length(&self) -> usize {
        if self.language == Language::Brainfuck { 72 } else { 10 }
    }

    fn begin_line(&mut self) {
        (0..self.depth.min(DEEPEST_INDENT)).for_each(|_| self.buffer.extend_from_slice(INDENT));
        self.room = Some(self.line_length());
    }

    fn end_line(&mut self) -> io::Result<()> {
        self.end_run();
        if self.room.take().is_some() {
            self.buffer.push(b'\n');
        }
        if self.buffer.len() >= BUFFER_BYTES {
            self.output.write_all(&self.buffer)?;
            self.written += self.buffer.len();
            self.buffer.clear();
        }
        Ok(())
    }

    fn end_run(&mut self) {
        if let Some((_, count @ 2..)) = self.run.take() {
            self.buffer.extend_from_slice(format!(" {count}").as_bytes());
        }
    }

    fn note(&mut self, text: &str) {
        self.end_run();
        match self.room {
            Some(_) => self.buffer.push(b' '),
            None => self.begin_line(),
        }
        self.buffer.extend_from_slice(text.as_bytes());
    }

    fn comment(&mut self, text: &str) -> io::Result<()> {
        self.note(text);
        // In the other languages a command may follow a comment on its line.
        if self.language == Language::Asm { self.end_line() } else { Ok(()) }
    }

    // With two callers a plain hint is not taken, and the call costs `bf2kao` a fifth more.
    #[inline(always)]
    fn command(&mut self, command: Command) -> io::Result<()> {
        if let Some((running, count)) = &mut self.run
            && *running == command
            && *count < crate::base::limits::REPEAT_COUNT
        {
            *count += 1;
            return Ok(());
        }
        let is_bracket = matches!(command, Command::Open | Command::Close);
        let room = match self.room {
            Some(room @ 1..) if !is_bracket => {
                self.end_run();
                if self.language != Language::Brainfuck
                    || self
                        .buffer
                        .last()
                        .is_some_and(|&last| Command::from_brainfuck(last).is_none())
                {
                    self.buffer.push(b' ');
                }
                room
            }
            _ => {
                self.end_line()?;
                self.depth -= usize::from(command == Command::Close);
                self.begin_line();
                self.depth += usize::from(command == Command::Open);
                if is_bracket { 1 } else { self.line_length() }
            }
        };
        self.room = Some(room - 1);
        match self.language {
            Language::Brainfuck => self.buffer.extend(command.brainfuck()),
            Language::Asm => {
                self.buffer.extend_from_slice(command.word().as_bytes());
                self.run = (!is_bracket).then_some((command, 1));
            }
            _ => {
                let Padded { bytes, length } = &self.spellings[command as usize];
                let end = self.buffer.len() + length;
                self.buffer.extend_from_slice(bytes);
                self.buffer.truncate(end);
            }
        }
        Ok(())
    }
}

impl<W: Write> Sink for Listing<'_, W> {
    fn origin(&mut self, command: Option<usize>) {
        self.tracker.iter_mut().for_each(|(tracker, _)| tracker.move_to(command));
    }

    fn commands(&mut self, commands: &[Command]) -> io::Result<()> {
        if self.tracker.is_some()
            && let Some((mut tracker, comment)) = self.tracker.take()
        {
            self.tracked(commands, &mut tracker, comment)?;
            self.tracker = Some((tracker, comment));
            return Ok(());
        }
        commands
            .iter()
            .filter(|&&command| command != Command::Fail)
            .try_for_each(|&command| self.command(command))
    }

    fn remark(&mut self, text: &str) -> io::Result<()> {
        self.end_line()?;
        self.begin_line();
        self.buffer.extend_from_slice(b"// ");
        self.buffer.extend_from_slice(text.as_bytes());
        self.end_line()
    }
}
