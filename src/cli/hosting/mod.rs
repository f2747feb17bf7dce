//! The [`System`] that a hosted program gets from the command line.

mod escapes;
mod folders;
mod grants;
mod keys;
mod picture;

use std::collections::BTreeSet;
use std::io::{self, IsTerminal, Read, Write};
use std::path::PathBuf;
use std::sync::atomic::Ordering;
use std::time::{Duration, Instant, SystemTime};

use kaotrans::Error;
use kaotrans::host::{Disk, Mode, Picture, Stream, System};

use super::failure::{Failure, Outcome, name};
use super::{report, signals, streams, terminal, waiting};
use escapes::Escapes;
use folders::Folders;
pub(super) use grants::Grants;
use keys::Keys;
use picture::Canvas;

/// `host` sets this variable, so that a `run` which it has started leaves the program to it.
pub(super) const OUTER_HOST: &str = "KAOTRANS_HOST";

const MOST_WARNINGS: usize = 10;
/// More text than this does not wait for a picture to go.
const MOST_HELD_BYTES: usize = 1 << 20;
/// For a terminal that does not know its size, or a picture that goes to a file.
const USUAL_SIZE: [u16; 2] = [24, 80];

pub(super) struct Services {
    output: Box<dyn Write + Send>,
    start: Instant,
    arguments: Vec<Vec<u8>>,
    variables: Vec<Vec<u8>>,
    folders: Option<Folders>,
    has_grants: bool,
    /// For the output and the errors of a hosted program, whether they go to a terminal.
    is_on_screen: [bool; 2],
    escapes: Escapes,
    shown: Option<(Picture, Canvas)>,
    /// The text that would have been written over the picture.
    held: Vec<(Stream, Vec<u8>)>,
    held_bytes: usize,
    keys: Option<Keys>,
    warned_of: BTreeSet<(PathBuf, bool)>,
}

impl Services {
    pub(super) fn new(grants: &Grants, arguments: Vec<Vec<u8>>) -> Outcome<Self> {
        Ok(Self {
            output: streams::output().map_err(Error::Output)?,
            start: Instant::now(),
            arguments,
            variables: grants.variables(),
            folders: grants.folders()?,
            has_grants: grants.are_given(),
            is_on_screen: [false; 2],
            escapes: Escapes::default(),
            shown: None,
            held: Vec::new(),
            held_bytes: 0,
            keys: None,
            warned_of: BTreeSet::new(),
        })
    }

    pub(super) fn flush(&mut self) -> io::Result<()> {
        self.output.flush()
    }

    /// Takes the picture away, and writes what it has held back.
    pub(super) fn close(&mut self) -> io::Result<()> {
        let was_in_use = self.keys.take().is_some() | self.shown.take().is_some();
        if was_in_use {
            terminal::use_for(false, false)?;
        }
        self.write_held()?;
        self.flush()
    }

    fn write_held(&mut self) -> io::Result<()> {
        self.held_bytes = 0;
        let held = std::mem::take(&mut self.held);
        held.into_iter().try_for_each(|(stream, bytes)| self.write_now(stream, &bytes))
    }

    fn write_now(&mut self, stream: Stream, bytes: &[u8]) -> io::Result<()> {
        if self.is_on_screen[usize::from(stream == Stream::Errors)] {
            self.escapes.scan(bytes, terminal::note_escape);
        }
        match stream {
            Stream::Errors => streams::errors().write_all(bytes),
            _ => self.output.write_all(bytes),
        }
    }

    fn takes_keys(&self) -> bool {
        self.keys.as_ref().is_some_and(Keys::is_from_terminal)
    }

    fn draw(&mut self) -> io::Result<()> {
        let size = self.terminal(Stream::Output).filter(|size| !size.contains(&0));
        let Some((picture, canvas)) = &mut self.shown else { return Ok(()) };
        if terminal::IS_DISTURBED.swap(false, Ordering::SeqCst) {
            *canvas = Canvas::default();
        }
        self.output.write_all(canvas.draw(picture, size.unwrap_or(USUAL_SIZE)))?;
        self.output.flush()
    }
}

impl System for Services {
    fn write(&mut self, stream: Stream, bytes: &[u8]) -> io::Result<()> {
        if self.shown.is_none() || !self.is_on_screen[usize::from(stream == Stream::Errors)] {
            return self.write_now(stream, bytes);
        }
        self.held_bytes += bytes.len() + size_of::<(Stream, Vec<u8>)>();
        self.held.push((stream, bytes.to_vec()));
        if self.held_bytes > MOST_HELD_BYTES {
            terminal::use_for(false, self.takes_keys())?;
            self.write_held()?;
            terminal::use_for(true, self.takes_keys())?;
        }
        Ok(())
    }

    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if !waiting::is_input_ready() {
            return Err(io::ErrorKind::WouldBlock.into());
        }
        streams::input()?.read(buffer)
    }

    fn elapsed(&mut self) -> Duration {
        self.start.elapsed()
    }

    fn begin(&mut self, is_hosted: bool) -> kaotrans::Result<()> {
        if is_hosted {
            self.is_on_screen = [io::stdout().is_terminal(), io::stderr().is_terminal()];
            return signals::watch_all().map_err(Error::Input);
        } else if !self.arguments.is_empty() {
            let cause =
                "this program takes no arguments, since it was not translated with `--host`";
            return Err(Error::Input(io::Error::other(Failure::Usage(cause.to_owned()))));
        } else if self.has_grants {
            report::warning("`--dir` and `--env` have no effect on a program that is not hosted");
        }
        Ok(())
    }

    fn date(&mut self) -> Duration {
        SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default()
    }

    fn random(&mut self, buffer: &mut [u8]) -> io::Result<()> {
        getrandom::fill(buffer).map_err(|error| io::Error::other(error.to_string()))
    }

    fn arguments(&mut self) -> Vec<Vec<u8>> {
        self.arguments.clone()
    }

    fn variables(&mut self) -> Vec<Vec<u8>> {
        self.variables.clone()
    }

    fn terminal(&mut self, stream: Stream) -> Option<[u16; 2]> {
        streams::terminal_size(stream)
    }

    fn set_mode(&mut self, mode: Mode, drops_input: bool) -> io::Result<()> {
        terminal::set_mode(mode, drops_input)
    }

    fn show(&mut self, picture: Option<&Picture>) -> io::Result<()> {
        let Some(picture) = picture else { return self.close() };
        match &mut self.shown {
            Some((shown, _)) => shown.clone_from(picture),
            None => {
                terminal::use_for(true, self.takes_keys())?;
                self.shown = Some((picture.clone(), Canvas::default()));
            }
        }
        self.draw()
    }

    fn key(&mut self) -> io::Result<Option<(u32, bool)>> {
        let keys = match &mut self.keys {
            Some(keys) => keys,
            None => {
                if io::stdin().is_terminal() {
                    terminal::use_for(self.shown.is_some(), true)?;
                }
                self.keys.insert(Keys::start()?)
            }
        };
        keys.next()
    }

    fn hold_signals(&mut self, kept: u32, ignored: u32) {
        signals::hold(kept, ignored);
    }

    /// The host asks this during every wait, which is also when a still picture needs mending.
    fn take_signals(&mut self) -> u32 {
        if self.shown.is_some() && terminal::IS_DISTURBED.load(Ordering::SeqCst) {
            _ = self.draw();
        }
        signals::take()
    }

    fn suspend(&mut self) {
        signals::suspend();
    }

    fn disk(&mut self) -> Option<&mut dyn Disk> {
        self.folders.as_mut().map(|folders| folders as &mut dyn Disk)
    }

    /// Many programs look for files that they can do without, so only one that is there counts.
    fn without_disk(&mut self, path: &[u8], is_written: bool) {
        let path = folders::path_of(path);
        if self.warned_of.len() == MOST_WARNINGS
            || !(is_written || (path.exists() && path.file_name().is_some()))
            || !self.warned_of.insert((path.clone(), is_written))
        {
            return;
        }
        let file = name(&path);
        let warning = match (is_written, &self.folders) {
            (true, Some(_)) => {
                format!("the program writes its embedded {file}; nothing reaches the disk")
            }
            (true, None) => format!(
                "the program writes {file} to its memory, and nothing reaches the disk without `--dir FOLDER`"
            ),
            (false, _) => format!(
                "the program cannot see {file}; give it a folder with `--dir`, or compile it with `--embed {file}`"
            ),
        };
        _ = self.write(Stream::Errors, report::rendered_warning(&warning).as_bytes());
    }
}
