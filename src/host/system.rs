//! What a host needs of the place where it runs.

use std::io::{self, Read, Seek, Write};
use std::time::Duration;

use crate::base::error::Result;

/// One of a program's three standard streams.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stream {
    /// Standard input.
    Input,
    /// Standard output.
    Output,
    /// Standard error.
    Errors,
}

/// How a terminal is to treat what is typed and written. By default it does all of these.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mode {
    /// Input comes a line at a time, after editing.
    pub edits_lines: bool,
    /// What is typed is shown.
    pub echoes: bool,
    /// Ctrl-C and its like are signals.
    pub signals: bool,
    /// Enter is read as a line feed, and not as a carriage return.
    pub maps_enter: bool,
    /// Ctrl-S and Ctrl-Q pause the output.
    pub pauses: bool,
    /// A line feed that is written also returns the cursor.
    pub maps_line_feeds: bool,
    /// The system's own keys, such as Ctrl-V, have their effects.
    pub has_extras: bool,
}

impl Mode {
    pub(super) fn from_bits(bits: u32) -> Self {
        let has = |bit: u32| bits >> bit & 1 == 1;
        Self {
            edits_lines: has(0),
            echoes: has(1),
            signals: has(2),
            maps_enter: has(3),
            pauses: has(4),
            maps_line_feeds: has(5),
            has_extras: has(6),
        }
    }
}

impl Default for Mode {
    fn default() -> Self {
        Self::from_bits(u32::MAX)
    }
}

/// A picture of at least one pixel.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Picture {
    /// How many pixels a row has.
    pub width: usize,
    /// The red, green and blue of each pixel, row by row from the top.
    pub pixels: Vec<[u8; 3]>,
}

/// The services behind a [`Host`](super::Host). Only the first three have to be there.
///
/// No method may wait for input or for time to pass: the host tells its caller when to do that.
/// A set of signals has bit *n* for the signal that Linux numbers *n*.
#[allow(unused_variables, reason = "the defaults offer nothing")]
pub trait System {
    /// Writes to [`Stream::Output`] or [`Stream::Errors`].
    fn write(&mut self, stream: Stream, bytes: &[u8]) -> io::Result<()>;
    /// Reads standard input, or fails with [`io::ErrorKind::WouldBlock`] if none is waiting.
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize>;
    /// The time since some fixed moment. It never goes back.
    fn elapsed(&mut self) -> Duration;

    /// Hears whether the program has greeted its host, before any of its output. An error ends it.
    fn begin(&mut self, is_hosted: bool) -> Result<()> {
        Ok(())
    }
    /// The time since 1970 began, in UTC.
    fn date(&mut self) -> Duration {
        self.elapsed()
    }
    /// Fills a buffer with bytes that cannot be foreseen.
    fn random(&mut self, buffer: &mut [u8]) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
    /// The program's arguments, without its name.
    fn arguments(&mut self) -> Vec<Vec<u8>> {
        Vec::new()
    }
    /// The variables that the program may see, each as `NAME=VALUE`.
    fn variables(&mut self) -> Vec<Vec<u8>> {
        Vec::new()
    }

    /// The rows and columns of a stream's terminal, if it is one.
    fn terminal(&mut self, stream: Stream) -> Option<[u16; 2]> {
        None
    }
    /// Changes the terminal, and drops what has been typed ahead if asked to.
    fn set_mode(&mut self, mode: Mode, drops_input: bool) -> io::Result<()> {
        Ok(())
    }
    /// Shows a picture in place of the last one, or takes that away.
    fn show(&mut self, picture: Option<&Picture>) -> io::Result<()> {
        Ok(())
    }
    /// The next key that has gone down (`true`) or up, by its number in the protocol. Fails with
    /// [`io::ErrorKind::UnexpectedEof`] if none can come any more.
    fn key(&mut self) -> io::Result<Option<(u32, bool)>> {
        Ok(None)
    }

    /// From now on the first set is kept for [`Self::take_signals`], and the second is dropped.
    fn hold_signals(&mut self, kept: u32, ignored: u32) {}
    /// The signals that have been kept since the last call.
    fn take_signals(&mut self) -> u32 {
        0
    }
    /// Stops the program as Ctrl-Z does, and returns when it is to go on.
    fn suspend(&mut self) {}

    /// The files that the program may use, if there are any.
    fn disk(&mut self) -> Option<&mut dyn Disk> {
        None
    }
    /// Hears that the program writes a file to its own memory, or has not found one there.
    fn without_disk(&mut self, path: &[u8], is_written: bool) {}
}

/// How to open a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Access {
    /// It will be read.
    pub reads: bool,
    /// It will be written.
    pub writes: bool,
    /// Each write goes to its end.
    pub appends: bool,
    /// It is made if it is missing.
    pub creates: bool,
    /// It must be missing.
    pub is_new: bool,
    /// It is emptied.
    pub truncates: bool,
}

/// What a name stands for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// An ordinary file.
    #[default]
    File,
    /// A folder.
    Folder,
    /// A symbolic link.
    Link,
    /// A terminal, or another device.
    Device,
    /// A pipe, or anything else.
    Pipe,
}

/// What is known of a file. Start from the default.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Description {
    /// What it is.
    pub kind: Kind,
    /// Its nine bits of permissions, as Unix has them.
    pub permissions: u32,
    /// In bytes.
    pub size: u64,
    /// When it was last written, since 1970.
    pub modified: Duration,
    /// A number that tells it from other files.
    pub identity: u64,
    /// When it was last read, if that is kept.
    pub accessed: Option<Duration>,
    /// How many paths it has, or 0 if that is not known.
    pub links: u32,
}

/// Files and folders. A path is whatever the program has sent, so the disk has to refuse any that
/// leads where it should not.
pub trait Disk {
    /// Opens an ordinary file.
    fn open(&mut self, path: &[u8], access: Access) -> io::Result<Box<dyn File>>;
    /// Describes what a path names, or with `follows_link` what that leads to.
    fn describe(&mut self, path: &[u8], follows_link: bool) -> io::Result<Description>;
    /// The names in a folder, without `.` and `..`.
    fn list(&mut self, path: &[u8]) -> io::Result<Vec<(Vec<u8>, Kind)>>;
    /// Makes a folder.
    fn make_folder(&mut self, path: &[u8]) -> io::Result<()>;
    /// Removes a file, or else an empty folder.
    fn remove(&mut self, path: &[u8], is_folder: bool) -> io::Result<()>;
    /// Gives a file or a folder another path.
    fn rename(&mut self, from: &[u8], to: &[u8]) -> io::Result<()>;

    /// The folders that have a name of their own, each with that and with a path that leads there.
    fn folders(&mut self) -> Vec<(Vec<u8>, Vec<u8>)> {
        Vec::new()
    }
    /// Gives a file a second path, or makes a symbolic link that has `target` as its text.
    fn link(&mut self, _target: &[u8], _path: &[u8], _is_symbolic: bool) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
    /// The text of a symbolic link.
    fn read_link(&mut self, _path: &[u8]) -> io::Result<Vec<u8>> {
        Err(io::ErrorKind::InvalidInput.into())
    }
}

/// An open file.
pub trait File: Read + Write + Seek + Send {
    /// Cuts it short, or adds zeros.
    fn set_size(&mut self, size: u64) -> io::Result<()>;
    /// Describes it.
    fn describe(&mut self) -> io::Result<Description>;
    /// Sets its nine bits of permissions, if it has any.
    fn set_permissions(&mut self, _permissions: u32) -> io::Result<()> {
        Ok(())
    }
    /// Sets when it was last written, since 1970, if it keeps that.
    fn set_modified(&mut self, _time: Duration) -> io::Result<()> {
        Ok(())
    }
    /// From now on a write goes to the position, even if it was opened to append.
    fn stop_appending(&mut self) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}
