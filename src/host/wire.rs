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

    /// Takes sound output, and leaves all else. Text goes a block at a time, and binary data without
    /// a branch on each byte.
    fn take_output(&mut self, bytes: &mut &[u8]) {
        const BLOCK: usize = 32;
        let is_marker = |byte: u8| (FIRST_MARKER..=LAST_MARKER).contains(&byte);
        // The last pair of a block may end in the next.
        while let Some((block, rest)) = bytes.split_first_chunk::<BLOCK>()
            && !rest.is_empty()
        {
            if !block
                .iter()
                .fold(false, |any, &byte| any | is_marker(byte) | (byte == REQUEST_START))
            {
                self.buffer.extend_from_slice(block);
                *bytes = rest;
                continue;
            }
            while bytes.len() > rest.len() {
                let (first, is_marked) = (bytes[0], is_marker(bytes[0]));
                let low = select_unpredictable(is_marked, bytes[1].wrapping_sub(FIRST_DIGIT), 0);
                if first == REQUEST_START || low > LAST_DIGIT - FIRST_DIGIT {
                    return;
                }
                let marked = first.wrapping_sub(FIRST_MARKER) << 6 | low;
                self.buffer.push(select_unpredictable(is_marked, marked, first));
                *bytes = &bytes[1 + usize::from(is_marked)..];
            }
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

#[cfg(test)]
mod tests {
    use super::*;

    /// All output up to the first request or error, and whether there was an error.
    fn decoded(spelled: &[u8], piece: usize) -> (Vec<u8>, bool) {
        let (mut decoder, mut output) = (Decoder::default(), Vec::new());
        for mut bytes in spelled.chunks(piece) {
            loop {
                match decoder.next(&mut bytes) {
                    Ok(Some(Message::Output)) => output.append(&mut decoder.buffer),
                    Ok(Some(Message::Request)) => return (output, false),
                    Ok(None) => break,
                    Err(_) => return ([output, decoder.buffer].concat(), true),
                }
            }
        }
        (output, false)
    }

    #[test]
    fn output_reads_the_same_in_blocks_as_byte_by_byte() {
        let mut rng = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            let rarity = 1 << rng.u32(..8);
            let byte = |_| if rng.u32(..rarity) == 0 { rng.u8(..) } else { b'a' };
            let bytes: Vec<u8> = (0..200).map(byte).collect();
            let mut spelled = output(&bytes);
            assert_eq!(decoded(&spelled, spelled.len()), (bytes, false));

            spelled.insert(rng.usize(..spelled.len()), FIRST_MARKER);
            spelled.extend(b"\x10N\n");
            assert_eq!(decoded(&spelled, rng.usize(1..300)), decoded(&spelled, 1));
        }
    }
}
