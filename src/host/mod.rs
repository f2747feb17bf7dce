//! The host, which gives a program what a tape lacks: any byte, a status, a clock, keys and files.
//!
//! A *hosted* program writes a request with `.`, and reads the reply with `,`. A [`Host`] sees only
//! those bytes, so it can serve any engine. It never waits, and does its input and output through
//! a [`System`]. The manual's page on the protocol says what passes between the two.
//!
//! ```
//! use std::{io, time::Duration};
//! use kaotrans::host::{Host, Reply, Stream, System};
//! use kaotrans::{Error, Language, Machine, ParseOptions, Source, Step};
//!
//! struct Quiet;
//! impl System for Quiet {
//!     fn write(&mut self, _: Stream, _: &[u8]) -> io::Result<()> { Ok(()) }
//!     fn read(&mut self, _: &mut [u8]) -> io::Result<usize> { Ok(0) }
//!     fn elapsed(&mut self) -> Duration { Duration::from_secs(7) }
//! }
//!
//! let mut options = ParseOptions::default();
//! options.hosted = true;
//! let source = Source::new("now.c", "#include <time.h>\nint main(void) { return time(0); }")?;
//! let program = kaotrans::parse(&source, Language::C, &options)?;
//!
//! let mut machine = Machine::new(&program, &Default::default())?;
//! let (mut host, mut reply) = (Host::new(Quiet), [0; 64]);
//! while let Ok(step @ (Step::Ran | Step::Wrote(_) | Step::NeedsInput)) = machine.step() {
//!     if let Step::Wrote(byte) = step {
//!         host.accept(&[byte])?;
//!     } else if step == Step::NeedsInput && let Reply::Bytes(count) = host.reply(&mut reply)? {
//!         machine.give_input(&reply[..count]);
//!     }
//! }
//! assert!(matches!(host.finish(), Err(Error::Exited(7))));
//! # Ok::<(), Error>(())
//! ```

mod answer;
mod files;
mod input;
mod request;
mod services;
mod signals;
mod system;
#[cfg(test)]
mod tests;
pub(crate) mod wire;

use crate::base::error::{Error, Result};
use request::Request;
pub use services::Wait;
use services::{Outcome, Services};
pub use system::{Access, Description, Disk, File, Kind, Mode, Picture, Stream, System};
use wire::{Decoder, Message, malformed};

/// What to tell the user when compiled C that is not hosted has read a NUL.
pub const NUL_WARNING: &str =
    "the program took a NUL for the end of its input; to read any byte, compile it with `--host`";

/// What a program that reads is to get.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reply {
    /// So many bytes, which are in the buffer.
    Bytes(usize),
    /// Nothing yet. Ask again after this, or sooner.
    Wait(Wait),
    /// Nothing, since it has asked for nothing.
    Unasked,
    /// It is not hosted, and reads the real input.
    Plain,
}

enum State {
    /// With its output so far, which may become a greeting.
    Unknown(Vec<u8>),
    Plain,
    Hosted(Box<Services>),
}

/// Serves one run of a program. If that does not greet it, its output only passes through.
pub struct Host<S> {
    system: S,
    state: State,
    decoder: Decoder,
    /// The last reply as it is spelled, and how much of it has been handed over.
    reply: Vec<u8>,
    replied: usize,
}

/// Whether output can still become a greeting, or with its line feed is one.
fn may_be_greeting(text: &[u8]) -> bool {
    let Some(rest) = text.strip_prefix(wire::GREETING_START) else {
        return wire::GREETING_START.starts_with(text);
    };
    let digits = rest.iter().take_while(|byte| byte.is_ascii_digit()).count();
    text.len() <= wire::LONGEST_GREETING
        && rest.get(digits).is_none_or(|&next| next == b':' && digits > 0)
}

impl<S: System> Host<S> {
    /// A host for a program that has not begun.
    pub fn new(system: S) -> Self {
        let (state, decoder) = (State::Unknown(Vec::new()), Decoder::default());
        Self { system, state, decoder, reply: Vec::new(), replied: 0 }
    }

    /// The system that it was given.
    pub fn system(&mut self) -> &mut S {
        &mut self.system
    }

    /// Whether the program has greeted it, once that is known.
    pub fn is_serving(&self) -> Option<bool> {
        match self.state {
            State::Unknown(_) => None,
            State::Plain => Some(false),
            State::Hosted(_) => Some(true),
        }
    }

    /// Takes what the program has written, in pieces of any size.
    pub fn accept(&mut self, mut bytes: &[u8]) -> Result<()> {
        while let State::Unknown(held) = &mut self.state {
            let Some(&byte) = bytes.split_off_first() else { return Ok(()) };
            held.push(byte);
            if !may_be_greeting(held) {
                self.take_for_plain()?;
            } else if byte == b'\n' {
                let version = held[wire::GREETING_START.len()..].split(|&byte| byte == b':').next();
                let version = version.unwrap_or_default().to_vec();
                self.welcome(&version)?;
            }
        }
        let State::Hosted(services) = &mut self.state else {
            return self.system.write(Stream::Output, bytes).map_err(Error::Output);
        };
        while let Some(message) = self.decoder.next(&mut bytes)? {
            let (system, content) = (&mut self.system, &self.decoder.buffer);
            if services.ending.is_some() {
                return Err(malformed("it goes on after its end"));
            }
            let is_reply_due = services.has_question() || self.replied < self.reply.len();
            match message {
                Message::Output => services.write(content, system)?,
                Message::Request => match Request::parse(content)? {
                    Request::Notice(notice) => services.note(notice, system)?,
                    _ if is_reply_due => {
                        return Err(malformed("it asks before it has read a reply"));
                    }
                    Request::Question(question) => services.ask(question, system),
                    Request::Errand(errand) => {
                        wire::spell_reply(&services.run(errand, system).0, &mut self.reply);
                    }
                },
            }
            self.decoder.buffer.clear();
        }
        Ok(())
    }

    fn welcome(&mut self, version: &[u8]) -> Result<()> {
        if version != wire::VERSION {
            return Err(Error::Unsupported(format!(
                "this program needs version {} of the host's protocol; get a newer kaotrans",
                version.escape_ascii()
            )));
        }
        self.state = State::Hosted(Box::new(Services::new(self.system.elapsed())));
        self.reply = wire::WELCOME.to_vec();
        self.system.begin(true)
    }

    /// Passes on what has been held back, if the program has not finished a greeting.
    fn take_for_plain(&mut self) -> Result<()> {
        let State::Unknown(held) = &mut self.state else { return Ok(()) };
        let held = std::mem::take(held);
        self.state = State::Plain;
        self.system.begin(false)?;
        self.system.write(Stream::Output, &held).map_err(Error::Output)
    }

    /// Call this when the program reads, after it has been given all earlier bytes and all that it
    /// has written has been accepted. A program that reads before it has greeted is not hosted.
    pub fn reply(&mut self, buffer: &mut [u8]) -> Result<Reply> {
        self.take_for_plain()?;
        let State::Hosted(services) = &mut self.state else { return Ok(Reply::Plain) };
        if self.reply.is_empty() {
            match services.answer(&mut self.system)? {
                Some(Outcome::Answer(answer)) => wire::spell_reply(&answer.0, &mut self.reply),
                Some(Outcome::Wait(wait)) => return Ok(Reply::Wait(wait)),
                None => return Ok(Reply::Unasked),
            }
        }
        let count = buffer.len().min(self.reply.len() - self.replied);
        buffer[..count].copy_from_slice(&self.reply[self.replied..][..count]);
        self.replied += count;
        if self.replied == self.reply.len() {
            self.reply.clear();
            self.replied = 0;
        }
        Ok(Reply::Bytes(count))
    }

    /// Call this once the program has stopped. For a hosted one it returns how that has ended:
    /// with [`Error::Exited`], with [`Error::Failed`] and a fault's cause, or well.
    pub fn finish(&mut self) -> Result<()> {
        self.take_for_plain()?;
        let State::Hosted(services) = &mut self.state else { return Ok(()) };
        services.ending.take().unwrap_or_else(|| {
            Err(malformed(match self.decoder.is_between_messages() {
                true => "it has stopped without an exit status",
                false => "it has stopped within a request",
            }))
        })
    }
}
