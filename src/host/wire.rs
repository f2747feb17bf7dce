//! How bytes are spelled between a program and its host.
//!
//! Other interpreters skip white space, take a NUL for the end, or garble bytes above 127. So only
//! printable ASCII stands for itself, and any other byte is a marker with its two high bits, and
//! then a character with its six low bits.

use std::hint::select_unpredictable;

use crate::base::error::{Error, Result};

pub(crate) const GREETING: &str =
    "kaotrans host 1: use kaotrans run FILE or kaotrans host -- INTERPRETER FILE\n";
/// What a greeting of any version begins with. The version and a colon follow.
pub(crate) const GREETING_START: &[u8] = b"kaotrans host ";
pub(super) const LONGEST_GREETING: usize = 200;
pub(super) const VERSION: &[u8] = b"1";
pub(super) const WELCOME: &[u8] = b"\x06k1";

const REQUEST_START: u8 = 0x10;
const REQUEST_END: u8 = b'\n';
const FIRST_MARKER: u8 = 0x1C;
const LAST_MARKER: u8 = 0x1F;
const FIRST_DIGIT: u8 = b'0';
const LAST_DIGIT: u8 = FIRST_DIGIT + 63;

pub(super) const PICTURE_LETTER: u8 = b'P';
const LONGEST_PICTURE: usize = 8 << 20;
const LONGEST_REQUEST: usize = 16 << 10;

fn spell_if(bytes: &[u8], stands_for_itself: impl Fn(u8) -> bool, spelled: &mut Vec<u8>) {
    // In binary data no branch on a byte can be foreseen, so each gets room for two.
    let mut end = spelled.len();
    spelled.resize(end + 2 * bytes.len(), 0);
    for &byte in bytes {
        let is_plain = stands_for_itself(byte);
        spelled[end] = select_unpredictable(is_plain, byte, FIRST_MARKER + (byte >> 6));
        spelled[end + 1] = FIRST_DIGIT + (byte & 63);
        end += 2 - usize::from(is_plain);
    }
    spelled.truncate(end);
}

pub(super) fn spell_reply(bytes: &[u8], spelled: &mut Vec<u8>) {
    spell_if(bytes, |byte| byte.is_ascii_graphic(), spelled);
}

/// What a hosted program writes in order to print these bytes.
pub(crate) fn output(bytes: &[u8]) -> Vec<u8> {
    let mut spelled = Vec::with_capacity(bytes.len());
    spell_if(bytes, |byte| matches!(byte, b' '..=b'~' | b'\n' | b'\t' | 0x1B), &mut spelled);
    spelled
}

/// What it writes in order to end with a fault.
pub(crate) fn fault_report(cause: &str) -> Vec<u8> {
    let mut request = vec![REQUEST_START, b'F'];
    let cause = &cause.as_bytes()[..cause.len().min(LONGEST_REQUEST - 1)];
    spell_if(cause, |byte| matches!(byte, b' '..=b'~'), &mut request);
    request.push(REQUEST_END);
    request
}

pub(super) fn malformed(what: impl std::fmt::Display) -> Error {
    Error::Protocol(what.to_string())
}

/// What [`Decoder::next`] has left in its buffer.
pub(super) enum Message {
    Output,
    /// With its letter first.
    Request,
}

/// Takes a program's output apart, however it is cut into pieces.
#[derive(Default)]
pub(super) struct Decoder {
    pub buffer: Vec<u8>,
    is_in_request: bool,
    marker: Option<u8>,
}

impl Decoder {
    pub(super) fn is_between_messages(&self) -> bool {
        !self.is_in_request && self.marker.is_none()
    }

    /// Reads up to the end of a message, or else all of `bytes`. The caller empties the buffer
    /// after each message.
    pub(super) fn next(&mut self, bytes: &mut &[u8]) -> Result<Option<Message>> {
        if self.is_between_messages() {
            self.take_output(bytes);
        }
        while let Some((&byte, rest)) = bytes.split_first() {
            if byte == REQUEST_START && !self.is_in_request && !self.buffer.is_empty() {
                return Ok(Some(Message::Output));
            }
            *bytes = rest;
            match (self.marker.take(), byte) {
                // A fault may come in the middle of another request, which is then given up.
                (_, REQUEST_START) => {
                    self.buffer.clear();
                    self.is_in_request = true;
                }
                (Some(marker), FIRST_DIGIT..=LAST_DIGIT) => {
                    self.push((marker - FIRST_MARKER) << 6 | (byte - FIRST_DIGIT))?;
                }
                (Some(_), _) => return Err(malformed(format!("byte {byte} follows a marker"))),
                (None, FIRST_MARKER..=LAST_MARKER) => self.marker = Some(byte),
                (None, REQUEST_END) if self.is_in_request => {
                    self.is_in_request = false;
                    return Ok(Some(Message::Request));
                }
                (None, _) => self.push(byte)?,
            }
        }
        Ok((!self.is_in_request && !self.buffer.is_empty()).then_some(Message::Output))
    }

    /// Takes sound output without a branch on its kind, and leaves all else.
    fn take_output(&mut self, bytes: &mut &[u8]) {
        while let &[first, second, ..] = *bytes {
            let (high, low) = (first.wrapping_sub(FIRST_MARKER), second.wrapping_sub(FIRST_DIGIT));
            let is_marked = high <= LAST_MARKER - FIRST_MARKER;
            let is_broken = select_unpredictable(is_marked, low, 0) > LAST_DIGIT - FIRST_DIGIT;
            if first == REQUEST_START || is_broken {
                return;
            }
            self.buffer.push(select_unpredictable(is_marked, high << 6 | low, first));
            *bytes = &bytes[1 + usize::from(is_marked)..];
        }
    }

    #[inline]
    fn push(&mut self, byte: u8) -> Result<()> {
        if self.is_in_request && self.buffer.len() >= LONGEST_REQUEST {
            let most =
                if self.buffer[0] == PICTURE_LETTER { LONGEST_PICTURE } else { LONGEST_REQUEST };
            if self.buffer.len() >= most {
                return Err(malformed(format!("a request passes the limit of {most} bytes")));
            }
        }
        self.buffer.push(byte);
        Ok(())
    }
}
