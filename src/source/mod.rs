//! Source text: the one place where a file's bytes become characters.
//!
//! A [`Source`] holds UTF-8, whatever the file was saved as. Invalid bytes stay as they are,
//! since they are harmless in a comment and evidence in a command.

mod encoding;
mod findings;

use std::borrow::Cow;
use std::io::{self, Read};
use std::ops::Range;
use std::sync::Arc;

use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::base::text::{lines, words};

pub(crate) use encoding::{Encoding, decode_comment, looks_wide};
pub(crate) use findings::Findings;

/// A program's text, with the name that diagnostics give it.
#[derive(Clone, Debug)]
pub struct Source {
    name: String,
    text: Arc<Vec<u8>>,
    pub(crate) encoding: Encoding,
    /// The bytes before decoding, if that changed them. It is empty if they were too many to keep.
    saved: Option<Vec<u8>>,
}

impl Source {
    /// The size of the largest source that can be read.
    pub const MOST_BYTES: usize = limits::SOURCE_BYTES;

    /// As much as C can embed.
    pub(crate) const MOST_KEPT_AS_SAVED: usize = 16 << 20;

    /// Decodes `bytes` as UTF-8, UTF-16 or UTF-32, with or without a byte-order mark. A module of
    /// WebAssembly stays as it is.
    pub fn new(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Result<Self> {
        let bytes = bytes.into();
        if bytes.len() > limits::SOURCE_BYTES {
            return Err(Error::SourceTooLarge);
        }
        let (text, encoding, saved) = match is_module(&bytes) {
            true => (bytes, Encoding::Utf8, None),
            false => encoding::to_utf8(bytes, Self::MOST_KEPT_AS_SAVED)?,
        };
        Ok(Self { name: name.into(), text: text.into(), encoding, saved })
    }

    /// Reads a whole source, and gives up once it passes the size limit.
    pub fn read(name: impl Into<String>, reader: impl Read) -> Result<Self> {
        Self::new(name, read_bounded(reader)?)
    }

    /// The name that diagnostics show.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether it is no text, but begins as a module of WebAssembly does.
    pub fn is_module(&self) -> bool {
        self.saved.is_none() && is_module(&self.text)
    }

    /// The text for an editor. Bytes that are not UTF-8 are read as Windows-1252.
    pub fn to_text(&self) -> String {
        decode_comment(&self.text)
    }

    pub(crate) fn text(&self) -> &[u8] {
        &self.text
    }

    /// The very bytes that it was made from, unless decoding has used them up.
    pub(crate) fn as_saved(&self) -> Option<&[u8]> {
        self.saved.as_deref().map_or(Some(&self.text), |saved| (!saved.is_empty()).then_some(saved))
    }

    /// All but a first line that names an interpreter.
    pub(crate) fn after_shebang(&self) -> Range<usize> {
        let has_shebang = self.text.starts_with(b"#!/") || self.text.starts_with(b"#! /");
        let first_line = || lines(&self.text, 0..self.text.len()).next().map_or(0, |line| line.end);
        (if has_shebang { first_line() } else { 0 })..self.text.len()
    }

    /// The same, and within the Markdown fence that the text was copied with, if any.
    pub(crate) fn within_fence(&self) -> Range<usize> {
        let all = self.after_shebang();
        let inner = || {
            let opening = words(&self.text, all.clone()).next()?.start;
            let fence = [b"```", b"~~~"]
                .into_iter()
                .find(|fence| self.text[opening..].starts_with(*fence))?;
            let start = lines(&self.text, opening..all.end).next()?.end;
            let closing = words(&self.text, start..all.end).last()?;
            let word = &self.text[closing.clone()];
            (word.starts_with(fence) && word.iter().all(|&byte| byte == fence[0]))
                .then_some(start..closing.start)
        };
        inner().unwrap_or(all)
    }

    /// The source up to an offset, if there is one, and the bytes from there on.
    pub(crate) fn split_at(&self, offset: Option<usize>) -> (Cow<'_, Self>, &[u8]) {
        let Some(offset) = offset else { return (Cow::Borrowed(self), &[]) };
        let (first, rest) = self.text.split_at(offset);
        (
            Cow::Owned(Self {
                name: self.name.clone(),
                text: first.to_vec().into(),
                saved: None,
                ..*self
            }),
            rest,
        )
    }

    pub(crate) fn into_text(self) -> Vec<u8> {
        Arc::unwrap_or_clone(self.text)
    }
}

pub(crate) fn is_module(bytes: &[u8]) -> bool {
    bytes.starts_with(b"\0asm")
}

/// Reads to the end, but no further than the source size limit.
pub fn read_bounded(reader: impl Read) -> Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(1 << 14);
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
