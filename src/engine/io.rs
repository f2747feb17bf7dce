//! A running program's input and output, the same for every engine.

use std::io::{BufRead, BufReader, ErrorKind, Read, Write};
use std::ops::Range;
use std::sync::atomic::Ordering;

use super::RunOptions;
use super::beacon::Beacon;
use super::handover::Ports;
use super::outbox::Sender;
use crate::ast::language::Semantics;
use crate::base::error::{Error, Result};

pub(super) struct Io<'a> {
    input: BufReader<&'a mut dyn Read>,
    input_has_ended: bool,
    pub has_read_nul: bool,
    output: &'a mut dyn Write,
    unwritten: Sender,
    semantics: Semantics,
    line_buffered: bool,
    pub beacon: Option<&'a Beacon>,
}

/// Keeps the time that a reader or a writer takes out of a profile.
fn waiting<T>(beacon: Option<&Beacon>, call: impl FnOnce() -> T) -> T {
    let tell = |is_waiting: bool| {
        beacon.inspect(|beacon| beacon.is_waiting.store(is_waiting, Ordering::Relaxed))
    };
    tell(true);
    let result = call();
    tell(false);
    result
}

impl<'a> Io<'a> {
    pub(super) fn new(
        input: &'a mut dyn Read,
        output: &'a mut dyn Write,
        semantics: Semantics,
        options: &RunOptions,
    ) -> Self {
        Self {
            input: BufReader::new(input),
            input_has_ended: false,
            has_read_nul: false,
            output,
            unwritten: options.outbox.clone().unwrap_or_default().sender(),
            semantics,
            line_buffered: options.line_buffered,
            beacon: None,
        }
    }

    #[inline(always)]
    pub(super) fn write(&mut self, bytes: &[u8]) -> Result<()> {
        if !self.unwritten.try_append(bytes) {
            self.expect_long_run();
            waiting(self.beacon, || self.unwritten.append(bytes, self.output))
                .map_err(Error::Output)?;
        }
        if self.line_buffered && bytes.contains(&b'\n') { self.flush() } else { Ok(()) }
    }

    #[inline]
    pub(super) fn expect_long_run(&mut self) {
        self.unwritten.raise_alarm();
    }

    pub(super) fn flush(&mut self) -> Result<()> {
        waiting(self.beacon, || self.unwritten.flush(self.output)).map_err(Error::Output)
    }

    /// What a cell that holds `old` holds after a read.
    pub(super) fn read(&mut self, old: u32) -> Result<u32> {
        while let Some(byte) = self.next_byte()? {
            if !self.semantics.skips(byte) {
                return Ok(byte.into());
            }
        }
        Ok(self.semantics.at_end_of_input(old))
    }

    /// Lets native code write and read as far as the buffers go.
    pub(super) fn lend<T>(&mut self, run: impl FnOnce(&mut Ports) -> T) -> T {
        let unread = if self.semantics.skip_whitespace { &[] } else { self.input.buffer() };
        let Range { start, end } = unread.as_ptr_range();
        let (result, taken) = self.unwritten.lend(|output, filled, capacity| {
            let capacity = if self.line_buffered { 0 } else { capacity };
            let mut ports =
                Ports { output, filled, capacity, input: start, input_end: end, passes: 0 };
            (run(&mut ports), ports.input.addr() - start.addr())
        });
        self.input.consume(taken);
        result
    }

    /// Whether the next read may have to wait.
    pub(super) fn may_wait(&self) -> bool {
        self.input.buffer().is_empty() && !self.input_has_ended
    }

    pub(super) fn next_byte(&mut self) -> Result<Option<u8>> {
        while self.may_wait() {
            // A prompt has to be on the screen before the user can answer it.
            self.flush()?;
            match waiting(self.beacon, || self.input.fill_buf().map(<[u8]>::is_empty)) {
                Ok(is_empty) => self.input_has_ended = is_empty,
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(Error::Input(error)),
            }
        }
        let byte = self.input.buffer().first().copied();
        self.input.consume(1);
        self.has_read_nul |= byte == Some(0);
        Ok(byte)
    }

    /// Delivers the rest of the output, however the program ended.
    pub(super) fn finish(mut self, outcome: Result<()>) -> Result<()> {
        let flushed = self.flush();
        outcome.and(flushed)
    }
}
