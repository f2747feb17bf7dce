//! A first try at a small program, which leaves no trace unless it comes to the end.
//!
//! A small program is best optimized whole, and once. But many end sooner than that would take. So
//! the first tier runs one for a while with its output held back and its input kept. If that is not
//! long enough, the optimized program starts over on the same input.

use std::cell::RefCell;
use std::io::{self, Read, Write};

/// What the try has written.
#[derive(Default)]
pub(in crate::engine) struct Held(pub RefCell<Vec<u8>>);

impl Write for &Held {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.borrow_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Input that can be read a second time.
pub(in crate::engine) struct Kept<'a> {
    input: &'a mut dyn Read,
    held: &'a Held,
    bytes: Vec<u8>,
    /// How the input ended, if it has.
    end: Option<io::Result<()>>,
    /// During the second time, how much has been read again.
    repeated: Option<usize>,
}

impl<'a> Kept<'a> {
    pub(in crate::engine) fn new(input: &'a mut dyn Read, held: &'a Held) -> Self {
        Self { input, held, bytes: Vec::new(), end: None, repeated: None }
    }

    pub(in crate::engine) fn rewind(&mut self) {
        self.repeated = Some(0);
    }
}

impl Read for Kept<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match &mut self.repeated {
            Some(done) if *done < self.bytes.len() => {
                (&self.bytes[*done..]).read(buffer).inspect(|count| *done += count)
            }
            Some(_) => {
                self.end.take().map_or_else(|| self.input.read(buffer), |end| end.map(|()| 0))
            }
            // A prompt has to be shown before the program waits, which ends the try.
            None if !self.held.0.borrow().is_empty() => Err(io::ErrorKind::WouldBlock.into()),
            None => match self.input.read(buffer) {
                Ok(count) => {
                    self.bytes.extend_from_slice(&buffer[..count]);
                    self.end = (count == 0).then_some(Ok(()));
                    Ok(count)
                }
                Err(error) => {
                    let kind = error.kind();
                    self.end = (kind != io::ErrorKind::Interrupted).then_some(Err(error));
                    Err(kind.into())
                }
            },
        }
    }
}
