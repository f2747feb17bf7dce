//! A host that a program can go back from. It hears each byte once, and its replies are kept.

use kaotrans::Result;

use crate::served::Served;

/// How far a program has got in its talk with the host.
#[derive(Clone, Copy, Default)]
pub struct Progress {
    written: u64,
    replies: usize,
}

pub struct Tapped {
    pub served: Served,
    heard: u64,
    /// One with no bytes is the end of input.
    replies: Vec<Box<[u8]>>,
    /// From each count of written bytes on, they went to the terminal, which had got so many by then.
    stretches: Vec<(u64, u64)>,
    shown: u64,
    ending: Option<std::result::Result<u8, String>>,
}

impl Tapped {
    pub fn new(served: Served) -> Self {
        let (heard, replies, stretches, shown, ending) = Default::default();
        Self { served, heard, replies, stretches, shown, ending }
    }

    pub fn write(&mut self, bytes: &[u8], progress: &mut Progress) -> Result<()> {
        for &byte in bytes {
            progress.written += 1;
            if progress.written > self.heard {
                self.heard = progress.written;
                let shown = self.served.take(byte)?;
                let stretch = (self.heard.saturating_sub(shown - self.shown), self.shown);
                let goes_on = |last: &(u64, u64)| last.0 + stretch.1 == stretch.0 + last.1;
                if shown > self.shown && !self.stretches.last().is_some_and(goes_on) {
                    self.stretches.push(stretch);
                }
                self.shown = shown;
            }
        }
        Ok(())
    }

    /// Nothing if the program has to wait.
    pub fn read(&mut self, progress: &mut Progress) -> Result<Option<&[u8]>> {
        if progress.replies == self.replies.len() {
            let Some(reply) = self.served.next_reply(1)? else { return Ok(None) };
            self.replies.push(reply.into());
        }
        progress.replies += 1;
        Ok(Some(&self.replies[progress.replies - 1]))
    }

    pub fn conclude(&mut self, status: u8) -> std::result::Result<u8, String> {
        let conclude = || self.served.conclude(status).map_err(|error| error.to_string());
        self.ending.get_or_insert_with(conclude).clone()
    }

    /// Whether the host has replied to more than the program has read.
    pub fn is_ahead_of(&self, progress: Progress) -> bool {
        progress.replies < self.replies.len()
    }

    /// How many bytes the terminal had got by then, unless that is all of them.
    pub fn shown_by(&self, Progress { written, .. }: Progress) -> Option<u64> {
        let next = self.stretches.partition_point(|&(start, _)| start <= written);
        let within =
            self.stretches[..next].last().map_or(0, |&(start, shown)| shown + (written - start));
        Some(within.min(self.stretches.get(next).map_or(self.shown, |&(_, shown)| shown)))
            .filter(|&shown| shown < self.shown)
    }
}
