//! Brainfuck text: the commands and nothing else, in lines of one width.

use std::io::{self, BufWriter, Write};

use crate::ast::{Command, Sink};

const LINE_WIDTH: usize = 80;

pub(crate) struct BrainfuckWriter<W: Write> {
    output: BufWriter<W>,
    line: Vec<u8>,
}

impl<W: Write> BrainfuckWriter<W> {
    pub(crate) fn new(output: W) -> Self {
        Self { output: BufWriter::with_capacity(1 << 16, output), line: Vec::new() }
    }

    fn end_line(&mut self) -> io::Result<()> {
        self.line.push(b'\n');
        self.output.write_all(&self.line)?;
        self.line.clear();
        Ok(())
    }

    pub(crate) fn finish(mut self) -> io::Result<()> {
        if !self.line.is_empty() {
            self.end_line()?;
        }
        self.output.flush()
    }
}

impl<W: Write> Sink for BrainfuckWriter<W> {
    fn commands(&mut self, commands: &[Command]) -> io::Result<()> {
        for symbol in commands.iter().filter_map(|command| command.brainfuck()) {
            self.line.push(symbol);
            if self.line.len() == LINE_WIDTH {
                self.end_line()?;
            }
        }
        Ok(())
    }
}
