//! Writing results without ever leaving half a file, or losing an old one.

use std::fs::{self, File, Metadata, OpenOptions};
use std::io::{self, Seek, Write};
use std::path::{Path, PathBuf};

use kaotrans::{Error, Language};
use same_file::Handle;
use tempfile::NamedTempFile;

use super::failure::{About, Outcome, is_standard};
use super::streams;

/// As many links as Linux follows.
const MOST_LINKS: usize = 40;

/// The file that `-o` names, unless it stands for standard output.
pub(super) fn file_of(path: Option<&Path>) -> Option<&Path> {
    path.filter(|&path| !is_standard(path) && path != Path::new("/dev/stdout"))
}

/// Gives `produce` a file to write, or standard output if there is no path.
pub(super) fn write<T>(
    path: Option<&Path>,
    produce: impl FnOnce(&mut dyn Write) -> kaotrans::Result<T>,
) -> Outcome<T> {
    if let Some(path) = file_of(path) {
        return replace(path, |file| produce(file)).about(path);
    }
    let mut output = streams::output().map_err(Error::Output)?;
    let result = produce(&mut output)?;
    output.flush().map_err(Error::Output)?;
    Ok(result)
}

pub(super) fn print(text: &[u8]) -> Outcome<()> {
    write(None, |output| output.write_all(text).map_err(Error::Output))
}

/// Replaces a source. It may be the only copy, so the new one reaches the disk first.
pub(super) fn rewrite(path: &Path, text: &[u8]) -> Outcome<()> {
    replace(path, |file| file.write_all(text).and_then(|()| file.sync_all()).map_err(Error::Output))
        .about(path)
}

/// Whether a path leads to a file by its name, and not to a stream, a device or a descriptor.
pub(super) fn is_replaceable(path: &Path) -> bool {
    !is_standard(path) && named_target(path).is_some_and(|target| target.is_file())
}

/// Refuses to write over the input, if one of its names says that it is a source.
pub(super) fn spare_source(
    input: &Path,
    output: Option<&Path>,
    is_source: impl Fn(Language) -> bool,
) -> Outcome<()> {
    // Opening a pipe could wait for ever.
    let open = |path: &Path| path.is_file().then(|| Handle::from_path(path).ok())?;
    let read = if is_standard(input) { Handle::stdin().ok() } else { open(input) };
    let written = file_of(output).map_or_else(|| Handle::stdout().ok(), open);
    if read.is_none() || read != written {
        return Ok(());
    }
    let input = if is_standard(input) { Path::new("/dev/stdin") } else { input };
    let names = [Some(input), output].into_iter().flatten();
    let mut names =
        names.flat_map(|path| [Some(path.to_owned()), fs::canonicalize(path).ok()]).flatten();
    match names.find(|path| Language::from_path(path).is_some_and(&is_source)) {
        Some(path) => {
            let cause = "the output would overwrite this source; write to another file";
            Err(Error::Unsupported(cause.to_owned())).about(&path)
        }
        None => Ok(()),
    }
}

fn replace<T>(
    path: &Path,
    produce: impl FnOnce(&mut File) -> kaotrans::Result<T>,
) -> kaotrans::Result<T> {
    // Opening an old file proves that the user may write it, which a rename would not ask.
    let old = match OpenOptions::new().append(true).open(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => None,
        opened => {
            Some(opened.and_then(|file| Ok((file.metadata()?, file))).map_err(Error::Output)?)
        }
    };
    let (target, old) = match (old, named_target(path)) {
        (Some((metadata, _)), Some(target)) if metadata.is_file() => (target, Some(metadata)),
        // A device, a pipe or an open descriptor cannot be replaced, only written.
        (Some((_, mut file)), _) => return produce(&mut file),
        (None, target) => (target.unwrap_or_else(|| path.to_owned()), None),
    };
    let folder =
        target.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."));
    let mut draft = nameless_file(folder).map_err(Error::Output)?;
    let result = produce(&mut draft)?;
    install(draft, folder, &target, old.as_ref()).map_err(Error::Output)?;
    Ok(result)
}

/// A draft without a name vanishes with the process, however that ends.
fn nameless_file(folder: &Path) -> io::Result<File> {
    #[cfg(target_os = "linux")]
    {
        use rustix::fs::{Mode, OFlags};
        let flags = OFlags::TMPFILE | OFlags::RDWR | OFlags::CLOEXEC;
        if let Ok(file) = rustix::fs::open(folder, flags, Mode::from_raw_mode(0o666)) {
            return Ok(file.into());
        }
    }
    tempfile::tempfile_in(folder)
}

fn give_name(mut draft: File, folder: &Path) -> io::Result<NamedTempFile> {
    let mut builder = tempfile::Builder::new();
    builder.prefix(".kaotrans-");
    #[cfg(target_os = "linux")]
    {
        use rustix::fs::{AtFlags, CWD, linkat};
        let descriptor = format!("/proc/self/fd/{}", std::os::fd::AsRawFd::as_raw_fd(&draft));
        let link = |name: &Path| {
            linkat(CWD, &descriptor, CWD, name, AtFlags::SYMLINK_FOLLOW)?;
            draft.try_clone()
        };
        if let Ok(named) = builder.make_in(folder, link) {
            return Ok(named);
        }
    }
    let mut named = builder.make_in(folder, |name| File::create_new(name))?;
    draft.rewind()?;
    io::copy(&mut draft, named.as_file_mut())?;
    named.as_file().sync_all().map(|()| named)
}

fn install(draft: File, folder: &Path, target: &Path, old: Option<&Metadata>) -> io::Result<()> {
    let mut draft = give_name(draft, folder)?;
    if let Some(old) = old {
        if !can_stand_in(draft.as_file(), target, old) {
            return overwrite(target, draft.as_file_mut()).map_err(|error| {
                let kept = draft
                    .keep()
                    .map_or_else(|_| "lost".into(), |(_, path)| format!("in {}", path.display()));
                io::Error::new(error.kind(), format!("{error}; the whole new text is {kept}"))
            });
        }
        draft.as_file().set_permissions(old.permissions())?;
    }
    draft.persist(target).map(drop).map_err(|error| error.error)
}

/// Gives the draft the old file's owner and attributes, and says whether renaming it would then
/// lose nothing.
#[cfg(unix)]
fn can_stand_in(draft: &File, target: &Path, old: &Metadata) -> bool {
    use std::os::unix::fs::{MetadataExt, fchown};
    let has_owner =
        draft.metadata().is_ok_and(|new| (new.uid(), new.gid()) == (old.uid(), old.gid()));
    old.nlink() == 1
        && (has_owner || fchown(draft, Some(old.uid()), Some(old.gid())).is_ok())
        && copy_attributes(target, draft).is_ok()
}

/// Linux keeps the access list among the extended attributes. Other systems keep it out of reach.
#[cfg(unix)]
fn copy_attributes(target: &Path, draft: &File) -> io::Result<()> {
    use xattr::FileExt;
    if !cfg!(target_os = "linux") {
        return Err(io::ErrorKind::Unsupported.into());
    }
    let wanted: Vec<_> = match xattr::list(target) {
        Err(error) if error.kind() == io::ErrorKind::Unsupported => return Ok(()),
        listed => listed?.collect(),
    };
    // The draft may have inherited a list from its folder.
    for name in draft.list_xattr()?.filter(|name| !wanted.contains(name)) {
        draft.remove_xattr(name)?;
    }
    for name in wanted {
        let value = xattr::get(target, &name)?.unwrap_or_default();
        if draft.get_xattr(&name)?.as_ref() != Some(&value) {
            draft.set_xattr(&name, &value)?;
        }
    }
    Ok(())
}

#[cfg(not(unix))]
fn can_stand_in(_: &File, _: &Path, _: &Metadata) -> bool {
    true
}

fn overwrite(target: &Path, draft: &mut File) -> io::Result<()> {
    let mut file = OpenOptions::new().write(true).open(target)?;
    draft.rewind()?;
    let length = io::copy(draft, &mut file)?;
    file.set_len(length).and_then(|()| file.sync_all())
}

/// Where a path's links end, so that they stay links; `None` if they lead through a descriptor.
fn named_target(path: &Path) -> Option<PathBuf> {
    let mut target = path.to_owned();
    for _ in 0..MOST_LINKS {
        let folder = fs::canonicalize(Path::new(".").join(target.parent()?)).unwrap_or_default();
        if folder == Path::new("/dev/fd") || (folder.starts_with("/proc") && folder.ends_with("fd"))
        {
            return None;
        }
        match fs::read_link(&target) {
            Ok(link) => target = target.parent()?.join(link),
            Err(_) => return Some(target),
        }
    }
    None
}
