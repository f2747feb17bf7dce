//! Standard input and output as raw bytes.
//!
//! Rust's own streams take a descriptor that is open the wrong way for an empty file or a sink,
//! and refuse bytes that are not UTF-8 on a Windows console.

use std::fs::File;
use std::io::{self, IsTerminal, Read, Write};

#[cfg(unix)]
fn duplicate(stream: impl std::os::fd::AsFd) -> io::Result<File> {
    stream.as_fd().try_clone_to_owned().map(File::from)
}

#[cfg(windows)]
fn duplicate(stream: impl std::os::windows::io::AsHandle) -> io::Result<File> {
    stream.as_handle().try_clone_to_owned().map(File::from)
}

pub(super) fn input() -> io::Result<Box<dyn Read>> {
    if cfg!(windows) && io::stdin().is_terminal() {
        return Ok(Box::new(io::stdin()));
    }
    Ok(Box::new(duplicate(io::stdin())?))
}

pub(super) fn output() -> io::Result<Box<dyn Write + Send>> {
    if cfg!(windows) && io::stdout().is_terminal() {
        return Ok(Box::new(TextOnly::new(io::stdout())));
    }
    Ok(Box::new(duplicate(io::stdout())?))
}

/// Writes U+FFFD for bytes that are not UTF-8. A character may come in several writes.
struct TextOnly<W> {
    console: W,
    decoder: encoding_rs::Decoder,
}

impl<W> TextOnly<W> {
    fn new(console: W) -> Self {
        Self { console, decoder: encoding_rs::UTF_8.new_decoder_without_bom_handling() }
    }
}

impl<W: Write> Write for TextOnly<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut text =
            String::with_capacity(self.decoder.max_utf8_buffer_length(bytes.len()).unwrap_or(0));
        let (_, taken, _) = self.decoder.decode_to_string(bytes, &mut text, false);
        self.console.write_all(text.as_bytes()).map(|()| taken)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.console.flush()
    }
}

#[test]
fn a_console_gets_whole_characters_and_a_mark_for_other_bytes() {
    let mut output = TextOnly::new(Vec::new());
    [b'a', 0xFF, 0xC3, 0xA9, 0xC3, b'b']
        .iter()
        .for_each(|&byte| output.write_all(&[byte]).unwrap());
    assert_eq!(output.console, "a\u{FFFD}é\u{FFFD}b".as_bytes());
}
