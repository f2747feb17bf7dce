//! The folders that `--dir` grants. cap-std sees to it that no path leads out of one.

use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Component, Path, PathBuf};
use std::time::{Duration, UNIX_EPOCH};

use cap_std::fs::{Dir, FileType, Metadata, OpenOptions};
use kaotrans::Error;
use kaotrans::host::{Access, Description, Disk, File, Kind};

use crate::cli::failure::{About, Outcome};

struct Folder {
    /// As the user has given or named it, and from the root.
    names: [PathBuf; 2],
    dir: Dir,
}

/// With a slash and a number after it, the path of that folder, whatever the others hold.
const BY_NUMBER: &str = "/dev/folder";

/// The first is the working folder.
pub(super) struct Folders(Vec<Folder>);

pub(super) fn path_of(bytes: &[u8]) -> PathBuf {
    #[cfg(unix)]
    return <std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(bytes).into();
    #[cfg(not(unix))]
    return String::from_utf8_lossy(bytes).into_owned().into();
}

fn without_dots(path: &Path) -> PathBuf {
    path.components().filter(|step| *step != Component::CurDir).collect()
}

impl Folders {
    pub(super) fn open(paths: &[PathBuf]) -> Outcome<Self> {
        let open = |path: &Path| {
            let renaming = path.to_str().and_then(|given| given.rsplit_once("::"));
            let (path, name) = match renaming.filter(|_| !path.exists()) {
                Some((path, name)) => (Path::new(path), Path::new(name)),
                None => (path, path),
            };
            let dir = Dir::open_ambient_dir(path, cap_std::ambient_authority())?;
            Ok(Folder { names: [without_dots(name), path.canonicalize()?], dir })
        };
        let refusal =
            |error: io::Error| Error::Unsupported(format!("cannot open this folder: {error}"));
        let folders = paths.iter().map(|path| open(path).map_err(refusal).about(path));
        folders.collect::<Outcome<_>>().map(Self)
    }

    fn by_number(&self, path: &[u8]) -> Option<(&Dir, PathBuf)> {
        let rest = path.strip_prefix(BY_NUMBER.as_bytes())?.strip_prefix(b"/")?;
        let (number, rest) = rest.split_at(memchr::memchr(b'/', rest).unwrap_or(rest.len()));
        let folder = self.0.get(str::from_utf8(number).ok()?.parse::<usize>().ok()?)?;
        Some((&folder.dir, path_of(&[b".", rest].concat())))
    }

    /// A path is within the working folder. But one that begins with the name of a granted folder
    /// is within that, unless the working folder has something by the same name.
    fn locate(&self, path: &[u8]) -> (&Dir, PathBuf) {
        if let Some(found) = self.by_number(path) {
            return found;
        }
        let (working, path) = (&self.0[0].dir, path_of(path));
        let plain = without_dots(&path);
        let is_at_hand = || match plain.components().next() {
            Some(Component::Normal(first)) => working.symlink_metadata(first).is_ok(),
            _ => false,
        };
        let named =
            self.0.iter().flat_map(|folder| folder.names.iter().map(move |name| (folder, name)));
        let within = named
            .filter(|(_, name)| !name.as_os_str().is_empty())
            .filter_map(|(folder, name)| Some((&folder.dir, plain.strip_prefix(name).ok()?)))
            .min_by_key(|(_, rest)| rest.as_os_str().len());
        match within {
            Some((dir, rest)) if !is_at_hand() => (dir, Path::new(".").join(rest)),
            _ => (working, path),
        }
    }
}

fn kind_of(file_type: FileType) -> Kind {
    match () {
        () if file_type.is_file() => Kind::File,
        () if file_type.is_dir() => Kind::Folder,
        () if file_type.is_symlink() => Kind::Link,
        () => Kind::Pipe,
    }
}

fn described(metadata: Metadata) -> Description {
    let mut description = Description::default();
    (description.kind, description.size) = (kind_of(metadata.file_type()), metadata.len());
    let since_1970 =
        |time: cap_std::time::SystemTime| time.into_std().duration_since(UNIX_EPOCH).ok();
    description.modified = metadata.modified().ok().and_then(since_1970).unwrap_or_default();
    description.accessed = metadata.accessed().ok().and_then(since_1970);
    description.permissions = if metadata.permissions().readonly() { 0o444 } else { 0o644 };
    #[cfg(unix)]
    {
        use cap_std::fs::MetadataExt;
        (description.permissions, description.identity) = (metadata.mode() & 0o777, metadata.ino());
        description.links = metadata.nlink() as u32;
    }
    description
}

impl Disk for Folders {
    fn open(&mut self, path: &[u8], access: Access) -> io::Result<Box<dyn File>> {
        let (dir, path) = self.locate(path);
        // A pipe or a device would lead out of the folder in its own way.
        let refuse_special = |metadata: Metadata| match kind_of(metadata.file_type()) {
            Kind::Pipe => Err(io::Error::from(io::ErrorKind::PermissionDenied)),
            _ => Ok(()),
        };
        dir.metadata(&path).map_or(Ok(()), refuse_special)?;
        // Rust makes a file only for writing, which C does not ask for.
        let must_make = access.creates && (access.is_new || !dir.exists(&path));
        let mut options = OpenOptions::new();
        options.read(access.reads).write(access.writes || must_make);
        options.append(access.writes && access.appends);
        options.create(must_make).create_new(must_make && access.is_new);
        let file = dir.open_with(&path, &options)?;
        refuse_special(file.metadata()?)?;
        if access.writes && access.truncates {
            file.set_len(0)?;
        }
        Ok(Box::new(OpenFile(file)))
    }

    fn describe(&mut self, path: &[u8], follows_link: bool) -> io::Result<Description> {
        let (dir, path) = self.locate(path);
        if follows_link { dir.metadata(path) } else { dir.symlink_metadata(path) }.map(described)
    }

    fn list(&mut self, path: &[u8]) -> io::Result<Vec<(Vec<u8>, Kind)>> {
        let (dir, path) = self.locate(path);
        let named = |entry: cap_std::fs::DirEntry| {
            Ok((entry.file_name().into_encoded_bytes(), kind_of(entry.file_type()?)))
        };
        dir.read_dir(path)?.map(|entry| named(entry?)).collect()
    }

    fn make_folder(&mut self, path: &[u8]) -> io::Result<()> {
        let (dir, path) = self.locate(path);
        dir.create_dir(path)
    }

    fn remove(&mut self, path: &[u8], is_folder: bool) -> io::Result<()> {
        let (dir, path) = self.locate(path);
        if is_folder {
            dir.remove_dir(path)
        } else if dir.symlink_metadata(&path)?.is_dir() {
            Err(io::ErrorKind::IsADirectory.into())
        } else {
            dir.remove_file(path)
        }
    }

    fn rename(&mut self, from: &[u8], to: &[u8]) -> io::Result<()> {
        let [(old_dir, from), (new_dir, to)] = [from, to].map(|path| self.locate(path));
        old_dir.rename(from, new_dir, to)
    }

    fn folders(&mut self) -> Vec<(Vec<u8>, Vec<u8>)> {
        let names = self.0.iter().map(|folder| folder.names[0].as_os_str().as_encoded_bytes());
        let named = names.enumerate().filter(|(_, name)| !name.is_empty());
        named.map(|(number, name)| (name.into(), format!("{BY_NUMBER}/{number}").into())).collect()
    }

    fn link(&mut self, target: &[u8], path: &[u8], is_symbolic: bool) -> io::Result<()> {
        let (dir, path) = self.locate(path);
        if !is_symbolic {
            let (target_dir, target) = self.locate(target);
            return target_dir.hard_link(target, dir, path);
        }
        // Other programs would follow a link out of the folder, and any link can be moved upwards.
        let target = path_of(target);
        if !target.components().all(|it| matches!(it, Component::Normal(_) | Component::CurDir)) {
            return Err(io::ErrorKind::PermissionDenied.into());
        }
        #[cfg(not(windows))]
        return dir.symlink(target, path);
        #[cfg(windows)]
        return dir.symlink_file(target, path);
    }

    fn read_link(&mut self, path: &[u8]) -> io::Result<Vec<u8>> {
        let (dir, path) = self.locate(path);
        Ok(dir.read_link(path)?.into_os_string().into_encoded_bytes())
    }
}

struct OpenFile(cap_std::fs::File);

impl File for OpenFile {
    fn set_size(&mut self, size: u64) -> io::Result<()> {
        self.0.set_len(size)
    }

    fn describe(&mut self) -> io::Result<Description> {
        self.0.metadata().map(described)
    }

    #[cfg(unix)]
    fn set_permissions(&mut self, permissions: u32) -> io::Result<()> {
        self.0.set_permissions(cap_std::fs::PermissionsExt::from_mode(permissions))
    }

    fn set_modified(&mut self, time: Duration) -> io::Result<()> {
        self.0.try_clone()?.into_std().set_modified(UNIX_EPOCH + time)
    }

    #[cfg(unix)]
    fn stop_appending(&mut self) -> io::Result<()> {
        use rustix::fs::{OFlags, fcntl_getfl, fcntl_setfl};
        Ok(fcntl_setfl(&self.0, fcntl_getfl(&self.0)? - OFlags::APPEND)?)
    }
}

impl Read for OpenFile {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer)
    }
}

impl Write for OpenFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

impl Seek for OpenFile {
    fn seek(&mut self, target: SeekFrom) -> io::Result<u64> {
        self.0.seek(target)
    }
}
