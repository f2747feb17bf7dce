//! Handles: the numbers by which a program names its streams, devices, files and folders.

use std::io::{self, Read, Seek, SeekFrom, Write};
use std::time::Duration;

use super::answer::{Answer, Errno};
use super::request::{Attribute, Errand};
use super::system::{Access, Description, Disk, File, Kind, Stream, System};

pub(super) const INPUT: u32 = 0;
pub(super) const OUTPUT: u32 = 1;
const ERRORS: u32 = 2;
/// Reads as the input does, and writes as the output.
pub(super) const TERMINAL: u32 = 3;
const RANDOM: u32 = 4;
const NULL: u32 = 5;
const ZERO: u32 = 6;
const FIRST_OPENED: u32 = 8;

const MOST_OPENED: usize = 256;
const LONGEST_PATH: usize = 4096;

/// These need no disk.
const DEVICES: [(&str, u32); 8] = [
    ("/dev/stdin", INPUT),
    ("/dev/stdout", OUTPUT),
    ("/dev/stderr", ERRORS),
    ("/dev/tty", TERMINAL),
    ("/dev/urandom", RANDOM),
    ("/dev/random", RANDOM),
    ("/dev/null", NULL),
    ("/dev/zero", ZERO),
];

enum Opened {
    /// With why a write has failed, until the program has been told.
    File(Box<dyn File>, Option<io::Error>),
    /// With the names that are yet to be read, the next one last.
    Folder(Vec<u8>, Option<Vec<(Vec<u8>, Kind)>>),
}

#[derive(Default)]
pub(super) struct Files {
    opened: Vec<Option<Opened>>,
    /// What a relative path is taken to begin with.
    working_folder: Vec<u8>,
}

pub(super) fn stream_of(handle: u32) -> Option<Stream> {
    match handle {
        INPUT => Some(Stream::Input),
        OUTPUT | TERMINAL => Some(Stream::Output),
        ERRORS => Some(Stream::Errors),
        _ => None,
    }
}

fn device(path: &[u8]) -> Option<u32> {
    DEVICES.iter().find(|(name, _)| name.as_bytes() == path).map(|&(_, handle)| handle)
}

/// The kind's number in `st_mode` and in `d_type`.
fn number_of(kind: Kind) -> u8 {
    match kind {
        Kind::Pipe => 1,
        Kind::Device => 2,
        Kind::Folder => 4,
        Kind::File => 8,
        Kind::Link => 10,
    }
}

fn position(bytes: u64) -> Result<u32, Errno> {
    i32::try_from(bytes).map(i32::cast_unsigned).map_err(|_| Errno::Overflow)
}

fn described(it: Description, is_full: bool) -> Result<Answer, Errno> {
    let mode = u32::from(number_of(it.kind)) << 12 | it.permissions & 0o777;
    let [modified, accessed] = [it.modified, it.accessed.unwrap_or(it.modified)];
    let first = [mode, position(it.size)?, modified.as_secs() as u32, it.identity as u32];
    let more = [
        modified.subsec_nanos(),
        accessed.as_secs() as u32,
        accessed.subsec_nanos(),
        it.links.max(1),
    ];
    Ok(Answer::words(first.into_iter().chain(more.into_iter().filter(|_| is_full))))
}

fn describe_device(handle: u32, system: &mut impl System) -> Description {
    let is_pipe = stream_of(handle).is_some_and(|stream| system.terminal(stream).is_none());
    let kind = if is_pipe { Kind::Pipe } else { Kind::Device };
    Description { kind, permissions: 0o666, identity: handle.into(), ..Default::default() }
}

fn disk<S: System>(system: &mut S) -> Result<&mut dyn Disk, Errno> {
    system.disk().ok_or(Errno::NoDisk)
}

impl Files {
    fn place(&mut self, handle: u32) -> Option<&mut Option<Opened>> {
        self.opened.get_mut(handle.checked_sub(FIRST_OPENED)? as usize)
    }

    fn get(&mut self, handle: u32) -> Result<&mut Opened, Errno> {
        self.place(handle).and_then(Option::as_mut).ok_or(Errno::BadHandle)
    }

    fn file(&mut self, handle: u32) -> Result<&mut Box<dyn File>, Errno> {
        match self.get(handle)? {
            Opened::File(file, _) => Ok(file),
            Opened::Folder(..) => Err(Errno::IsAFolder),
        }
    }

    /// For any handle but those of the standard input.
    pub(super) fn read(
        &mut self,
        handle: u32,
        most: usize,
        system: &mut impl System,
    ) -> Result<Vec<u8>, Errno> {
        let mut bytes = vec![0; most];
        match handle {
            RANDOM => system.random(&mut bytes)?,
            NULL => bytes.clear(),
            ZERO => {}
            _ => {
                let count = self.file(handle)?.read(&mut bytes)?;
                bytes.truncate(count);
            }
        }
        Ok(bytes)
    }

    pub(super) fn unread(&mut self, handle: u32, count: u32) -> io::Result<()> {
        self.file(handle).map_or(Ok(()), |file| file.seek_relative(-i64::from(count)))
    }

    /// For any handle but the standard ones. Says whether there is such a one.
    pub(super) fn write(&mut self, handle: u32, bytes: &[u8]) -> bool {
        match self.get(handle) {
            Ok(Opened::File(file, failure @ None)) => *failure = file.write_all(bytes).err(),
            Ok(Opened::File(..)) => {}
            _ => return matches!(handle, RANDOM | NULL | ZERO),
        }
        true
    }

    /// A failed write that the program has never asked about.
    pub(super) fn untold_failure(&mut self) -> Option<io::Error> {
        self.opened.iter_mut().flatten().find_map(|opened| match opened {
            Opened::File(_, failure) => failure.take(),
            Opened::Folder(..) => None,
        })
    }

    fn whole_path(&self, path: &[u8]) -> Result<Vec<u8>, Errno> {
        let start: &[u8] = if path.starts_with(b"/") { &[] } else { &self.working_folder };
        match path.len() {
            0 => Err(Errno::NotFound),
            length if start.len() + length >= LONGEST_PATH => Err(Errno::LongName),
            _ => Ok([start, path].concat()),
        }
    }

    pub(super) fn run(
        &mut self,
        errand: Errand,
        system: &mut impl System,
    ) -> Result<Answer, Errno> {
        match errand {
            Errand::Open { access, wants_folder, path } => {
                return self.open(&path, access, wants_folder, system).map(Answer::of);
            }
            Errand::Check(handle) | Errand::Close(handle) if handle < FIRST_OPENED => {}
            Errand::Check(handle) => self.check(handle)?,
            Errand::Close(handle) => {
                let checked = self.check(handle);
                self.place(handle).map(Option::take);
                checked?;
            }
            Errand::Seek { handle, offset, origin } => return self.seek(handle, offset, origin),
            Errand::Resize { handle, size } => self.file(handle)?.set_size(size.into())?,
            Errand::Set { handle, attribute } => self.set(handle, attribute, system)?,
            Errand::Describe { follows_link, path, is_full } => {
                return described(self.describe(&path, follows_link, system)?, is_full);
            }
            Errand::DescribeOpen { handle, is_full } => {
                return described(self.describe_open(handle, system)?, is_full);
            }
            Errand::NextName(handle) => return self.next_name(handle, system),
            Errand::MakeFolder(path) => disk(system)?.make_folder(&self.whole_path(&path)?)?,
            Errand::Remove { is_folder, path } => {
                disk(system)?.remove(&self.whole_path(&path)?, is_folder)?
            }
            Errand::Rename { from, to } => {
                disk(system)?.rename(&self.whole_path(&from)?, &self.whole_path(&to)?)?;
            }
            Errand::Link { target, path, is_symbolic } => {
                let target = if is_symbolic { target } else { self.whole_path(&target)? };
                disk(system)?.link(&target, &self.whole_path(&path)?, is_symbolic)?;
            }
            Errand::ReadLink(path) => {
                return Ok(Answer::bytes(&disk(system)?.read_link(&self.whole_path(&path)?)?));
            }
            Errand::Enter(path) => {
                let path = self.whole_path(&path)?;
                if disk(system)?.describe(&path, true)?.kind != Kind::Folder {
                    return Err(Errno::NotAFolder);
                }
                self.working_folder = shortened(&path);
            }
        }
        Ok(Answer::of(0))
    }

    fn open(
        &mut self,
        path: &[u8],
        access: Access,
        wants_folder: bool,
        system: &mut impl System,
    ) -> Result<u32, Errno> {
        let has_terminal =
            [Stream::Input, Stream::Output].map(|stream| system.terminal(stream).is_some());
        match device(path) {
            Some(_) if wants_folder => return Err(Errno::NotAFolder),
            Some(TERMINAL) if has_terminal != [true; 2] => return Err(Errno::NoTerminal),
            Some(INPUT) if access.writes => return Err(Errno::Forbidden),
            Some(handle) => return Ok(handle),
            None => {}
        }
        let path = self.whole_path(path)?;
        let Some(disk) = system.disk() else {
            system.without_disk(&path, access.creates);
            return Err(Errno::NoDisk);
        };
        let index = self.opened.iter().take_while(|place| place.is_some()).count();
        if index == MOST_OPENED {
            return Err(Errno::TooManyOpen);
        }
        let opened = match disk.describe(&path, true).map(|it| it.kind) {
            Ok(Kind::Folder) if !access.writes => Opened::Folder(path, None),
            Ok(_) if wants_folder => return Err(Errno::NotAFolder),
            Err(error) if wants_folder => return Err(error.into()),
            _ => Opened::File(disk.open(&path, access)?, None),
        };
        self.opened.resize_with(self.opened.len().max(index + 1), || None);
        self.opened[index] = Some(opened);
        Ok(FIRST_OPENED + index as u32)
    }

    fn check(&mut self, handle: u32) -> Result<(), Errno> {
        match self.get(handle)? {
            Opened::File(file, failure) => Ok(failure.take().map_or_else(|| file.flush(), Err)?),
            Opened::Folder(..) => Ok(()),
        }
    }

    /// Only an ordinary file changes, and it never becomes one that can be run.
    fn set(
        &mut self,
        handle: u32,
        attribute: Attribute,
        system: &mut impl System,
    ) -> Result<(), Errno> {
        let file = match self.file(handle) {
            Err(Errno::IsAFolder) => return Ok(()),
            Err(_) if handle <= ZERO => return Ok(()),
            file => file?,
        };
        Ok(match attribute {
            Attribute::Permissions(wanted) => {
                let allowed = 0o666 | file.describe()?.permissions & 0o777;
                file.set_permissions(wanted & allowed)
            }
            Attribute::Modified(time) => file.set_modified(time.unwrap_or_else(|| system.date())),
            Attribute::Nanoseconds(count) => {
                let seconds = file.describe()?.modified.as_secs();
                file.set_modified(Duration::from_secs(seconds) + Duration::from_nanos(count.into()))
            }
            Attribute::NotAppending => file.stop_appending(),
        }?)
    }

    fn seek(&mut self, handle: u32, offset: i32, origin: u32) -> Result<Answer, Errno> {
        let target = match origin {
            0 => SeekFrom::Start(offset.try_into().map_err(|_| Errno::Invalid)?),
            1 => SeekFrom::Current(offset.into()),
            2 => SeekFrom::End(offset.into()),
            _ => return Err(Errno::Invalid),
        };
        match handle {
            ..=TERMINAL => return Err(Errno::CannotSeek),
            RANDOM | NULL | ZERO => {}
            _ => match self.get(handle)? {
                Opened::File(file, _) => return position(file.seek(target)?).map(Answer::of),
                Opened::Folder(_, names) => *names = None,
            },
        }
        Ok(Answer::of(0))
    }

    fn describe(
        &mut self,
        path: &[u8],
        follows_link: bool,
        system: &mut impl System,
    ) -> Result<Description, Errno> {
        if let Some(handle) = device(path) {
            return Ok(describe_device(handle, system));
        }
        let path = self.whole_path(path)?;
        let Some(disk) = system.disk() else {
            system.without_disk(&path, false);
            return Err(Errno::NoDisk);
        };
        Ok(disk.describe(&path, follows_link)?)
    }

    fn describe_open(
        &mut self,
        handle: u32,
        system: &mut impl System,
    ) -> Result<Description, Errno> {
        if handle <= ZERO {
            return Ok(describe_device(handle, system));
        }
        Ok(match self.get(handle)? {
            Opened::File(file, _) => file.describe()?,
            Opened::Folder(path, _) => disk(system)?.describe(path, true)?,
        })
    }

    fn next_name(&mut self, handle: u32, system: &mut impl System) -> Result<Answer, Errno> {
        let Opened::Folder(path, names) = self.get(handle)? else { return Err(Errno::NotAFolder) };
        if names.is_none() {
            let mut all = disk(system)?.list(path)?;
            all.extend([".", ".."].map(|name| (name.into(), Kind::Folder)));
            all.sort_by(|(one, _), (other, _)| other.cmp(one));
            *names = Some(all);
        }
        Ok(match names.as_mut().and_then(Vec::pop) {
            Some((name, kind)) => Answer::bytes(&name).and(&[number_of(kind)]),
            None => Answer::of(0),
        })
    }
}

/// A folder's path with a slash at its end, and without the steps that undo each other. So going
/// in and out of folders does not make it grow.
fn shortened(path: &[u8]) -> Vec<u8> {
    let mut steps: Vec<&[u8]> = Vec::new();
    for step in path.split(|&byte| byte == b'/').filter(|&step| !matches!(step, b"" | b".")) {
        if step != b".." || steps.pop_if(|last| *last != b"..").is_none() {
            steps.push(step);
        }
    }
    let root: &[u8] = if path.starts_with(b"/") { b"/" } else { b"" };
    steps.iter().fold(root.to_vec(), |path, step| [&path, *step, b"/"].concat())
}
