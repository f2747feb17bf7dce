//! Standard input, with a terminal's time-outs.

use std::io::ErrorKind;
use std::time::Duration;

use super::system::System;
use crate::base::error::{Error, Result};

const BLOCK_BYTES: usize = 1 << 16;

/// When a read of single keys is over: `VMIN` and `VTIME` of POSIX.
#[derive(Clone, Copy)]
pub(super) struct Patience {
    pub least_bytes: usize,
    pub span: Duration,
}

pub(super) enum Reading<'a> {
    /// None at the end of input, or when the time is up.
    Bytes(&'a [u8]),
    /// Until more input comes, or until this moment.
    Waits(Option<Duration>),
}

#[derive(Default)]
pub(super) struct Input {
    bytes: Vec<u8>,
    next: usize,
    /// The end comes after the bytes. A terminal may have more after that.
    is_at_end: bool,
    last_arrival: Duration,
    /// `None` unless keys are read singly.
    pub patience: Option<Patience>,
}

impl Input {
    pub(super) fn waiting(&self) -> usize {
        self.bytes.len() - self.next
    }

    /// Takes what the system has, if fewer bytes are waiting. Says whether a read would be over.
    pub(super) fn fill(&mut self, wanted: usize, system: &mut impl System) -> Result<bool> {
        if self.waiting() < wanted && !self.is_at_end {
            self.bytes.drain(..std::mem::take(&mut self.next));
            let held = self.bytes.len();
            self.bytes.resize(held + BLOCK_BYTES, 0);
            let read = system.read(&mut self.bytes[held..]);
            self.bytes.truncate(held + *read.as_ref().unwrap_or(&0));
            match read {
                Ok(0) => self.is_at_end = true,
                Ok(_) => self.last_arrival = system.elapsed(),
                Err(error)
                    if matches!(error.kind(), ErrorKind::WouldBlock | ErrorKind::Interrupted) => {}
                Err(error) => return Err(Error::Input(error)),
            }
        }
        Ok(self.waiting() >= wanted || self.is_at_end)
    }

    /// `since` is when the program has asked.
    pub(super) fn read(
        &mut self,
        most: usize,
        since: Duration,
        system: &mut impl System,
    ) -> Result<Reading<'_>> {
        let wanted = self.patience.map_or(1, |patience| patience.least_bytes.max(1)).min(most);
        if !self.fill(wanted, system)? {
            let deadline = match self.patience {
                Some(Patience { least_bytes: 0, span }) => Some(since + span),
                Some(Patience { span, .. }) if self.waiting() > 0 && !span.is_zero() => {
                    Some(self.last_arrival.max(since) + span)
                }
                _ => None,
            };
            if deadline.is_none_or(|deadline| system.elapsed() < deadline) {
                return Ok(Reading::Waits(deadline));
            }
        }
        let taken = self.next..self.next + self.waiting().min(most);
        self.is_at_end &= !taken.is_empty();
        self.next = taken.end;
        Ok(Reading::Bytes(&self.bytes[taken]))
    }

    /// So many bytes of the last read are to come again.
    pub(super) fn unread(&mut self, count: usize) {
        self.next -= count;
    }

    pub(super) fn drop_waiting(&mut self) {
        self.next = self.bytes.len();
    }
}
