//! Source text: the one place where a file's bytes become characters.
//!
//! A [`Source`] holds UTF-8, whatever the file was saved as. Invalid bytes stay as they are,
//! since they are harmless in a comment and evidence in a command.

mod encoding;
mod text;

use std::io::{self, Read};

use crate::error::{Error, Result};
use crate::limits;

pub(crate) use encoding::{decode_comment, looks_wide};
pub(crate) use text::{Locator, Position, char_at, chars, is_blank, is_line_break, lines, words};

/// A program's text, with the name that diagnostics give it.
#[derive(Clone, Debug)]
pub struct Source {
    name: String,
    text: Vec<u8>,
    /// Part of the file is UTF-8, and part UTF-16 or UTF-32.
    pub(crate) mixes_encodings: bool,
}

impl Source {
    /// Decodes `bytes` as UTF-8, UTF-16 or UTF-32, with or without a byte-order mark.
    pub fn new(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Result<Self> {
        let bytes = bytes.into();
        if bytes.len() > limits::SOURCE_BYTES {
            return Err(Error::SourceTooLarge);
        }
        let (text, mixes_encodings) = encoding::to_utf8(bytes)?;
        Ok(Self { name: name.into(), text, mixes_encodings })
    }

    /// Reads a whole source, and gives up once it passes the size limit.
    pub fn read(name: impl Into<String>, reader: impl Read) -> Result<Self> {
        Self::new(name, read_bounded(reader)?)
    }

    /// The name that diagnostics show.
    pub fn name(&self) -> &str {
        &self.name
    }

    pub(crate) fn text(&self) -> &[u8] {
        &self.text
    }

    pub(crate) fn into_text(self) -> Vec<u8> {
        self.text
    }
}

/// Reads to the end, but no further than the source size limit.
pub fn read_bounded(reader: impl Read) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    match reader.take(limits::SOURCE_BYTES as u64 + 1).read_to_end(&mut bytes) {
        Ok(length) if length > limits::SOURCE_BYTES => Err(Error::SourceTooLarge),
        Ok(_) => {
            bytes.shrink_to_fit();
            Ok(bytes)
        }
        Err(error) if error.kind() == io::ErrorKind::OutOfMemory => Err(Error::OutOfMemory),
        Err(error) => Err(Error::Input(error)),
    }
}
