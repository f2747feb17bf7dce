//! Standard input and output as raw bytes.
//!
//! Rust's own streams take a descriptor that is open the wrong way for an empty file or a sink,
//! and refuse bytes that are not UTF-8 on a Windows console.

use std::fs::File;
use std::io::{self, IsTerminal, Read, Write};

use kaotrans::host;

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
        super::progress::end();
        return Ok(Box::new(io::stdin()));
    }
    Ok(Box::new(Patient(duplicate(io::stdin())?)))
}

pub(super) fn output() -> io::Result<Box<dyn Write + Send>> {
    if cfg!(windows) && io::stdout().is_terminal() {
        return Ok(Box::new(TextOnly::new(io::stdout())));
    }
    Ok(Box::new(Patient(duplicate(io::stdout())?)))
}

pub(super) fn errors() -> impl Write {
    Patient(io::stderr())
}

/// The rows and columns, if a stream is a terminal. One that does not know them has none.
pub(super) fn terminal_size(stream: host::Stream) -> Option<[u16; 2]> {
    match stream {
        host::Stream::Input => size_of_terminal(io::stdin()),
        host::Stream::Errors => size_of_terminal(io::stderr()),
        _ => size_of_terminal(io::stdout()),
    }
}

fn size_of_terminal(stream: impl Stream + IsTerminal) -> Option<[u16; 2]> {
    if !stream.is_terminal() {
        return None;
    }
    #[cfg(unix)]
    let size = rustix::termios::tcgetwinsize(stream).map(|size| [size.ws_row, size.ws_col]);
    #[cfg(not(unix))]
    let size = crossterm::terminal::size().map(|(columns, rows)| [rows, columns]);
    Some(size.unwrap_or_default())
}

/// Waits for a stream that another process has made non-blocking.
struct Patient<S>(S);

#[cfg(unix)]
use std::os::fd::AsFd as Stream;
#[cfg(windows)]
use std::os::windows::io::AsHandle as Stream;

impl<S: Stream> Patient<S> {
    fn retry<T>(
        &mut self,
        is_read: bool,
        mut call: impl FnMut(&mut S) -> io::Result<T>,
    ) -> io::Result<T> {
        super::progress::end();
        loop {
            match call(&mut self.0) {
                Err(error) if error.kind() == io::ErrorKind::WouldBlock => self.wait(is_read)?,
                outcome => return outcome,
            }
        }
    }

    #[cfg(unix)]
    fn wait(&self, is_read: bool) -> io::Result<()> {
        use rustix::event::{PollFd, PollFlags, poll};
        let readiness = if is_read { PollFlags::IN } else { PollFlags::OUT };
        match poll(&mut [PollFd::new(&self.0, readiness)], None) {
            Ok(_) | Err(rustix::io::Errno::INTR) => Ok(()),
            Err(error) => Err(error.into()),
        }
    }

    #[cfg(windows)]
    fn wait(&self, _: bool) -> io::Result<()> {
        std::thread::sleep(std::time::Duration::from_millis(10));
        Ok(())
    }
}

impl<S: Stream + Read> Read for Patient<S> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.retry(true, |stream| stream.read(buffer))
    }
}

impl<S: Stream + Write> Write for Patient<S> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.retry(false, |stream| stream.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.retry(false, Write::flush)
    }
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
        super::progress::end();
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
