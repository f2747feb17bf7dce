//! Reading sources, and writing results without ever leaving half a file.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use kaotrans::Error;

use super::args::Files;
use super::report::{About, Failure, Outcome};

/// As many links as Linux follows.
const MOST_LINKS: usize = 40;

impl Files {
    pub(super) fn input(&self) -> &Path {
        self.file.as_deref().unwrap_or(Path::new("-"))
    }
}

/// Whether a path stands for standard input or output.
pub(super) fn is_standard(path: &Path) -> bool {
    path == Path::new("-")
}

/// A path as messages show it, with nothing in it that could drive a terminal.
pub(super) fn name(path: &Path) -> String {
    if is_standard(path) {
        "<stdin>".to_owned()
    } else {
        path.to_string_lossy().replace(char::is_control, "\u{FFFD}")
    }
}

pub(super) fn read(path: &Path) -> Outcome<Vec<u8>> {
    if is_standard(path) {
        return kaotrans::read_bounded(io::stdin().lock()).about(path);
    }
    File::open(path).map_err(Error::Input).and_then(kaotrans::read_bounded).about(path)
}

/// Gives `produce` a file to write, or standard output if there is no path.
pub(super) fn write<T>(
    path: Option<&Path>,
    produce: impl FnOnce(&mut dyn Write) -> kaotrans::Result<T>,
) -> Outcome<T> {
    match path.filter(|&path| !is_standard(path) && path != Path::new("/dev/stdout")) {
        Some(path) => replace(path, |file| produce(file)).about(path),
        None => {
            let mut output = io::stdout().lock();
            let result = produce(&mut output)?;
            output.flush().map_err(|error| Failure::from(Error::Output(error)))?;
            Ok(result)
        }
    }
}

/// Replaces a source. It may be the only copy, so the new one reaches the disk first.
pub(super) fn rewrite(path: &Path, text: &[u8]) -> Outcome<()> {
    replace(path, |file| file.write_all(text).and_then(|()| file.sync_all()).map_err(Error::Output))
        .about(path)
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
    let (target, permissions) = match (old, renamable_target(path)) {
        (Some((metadata, _)), Some(target)) if metadata.is_file() => {
            (target, Some(metadata.permissions()))
        }
        // A device, a pipe or an open descriptor cannot be replaced, only written.
        (Some((_, mut file)), _) => return produce(&mut file),
        (None, target) => (target.unwrap_or_else(|| path.to_owned()), None),
    };
    let folder = target.parent().unwrap_or(Path::new(""));
    let mut draft = tempfile::Builder::new()
        .prefix(".kaotrans-")
        .make_in(folder, |path| File::create_new(path))
        .map_err(Error::Output)?;
    if let Some(permissions) = permissions {
        draft.as_file().set_permissions(permissions).map_err(Error::Output)?;
    }
    let result = produce(draft.as_file_mut())?;
    draft.persist(&target).map_err(|error| Error::Output(error.error))?;
    Ok(result)
}

/// Where a path's links end, so that they stay links; `None` if they lead through a descriptor.
fn renamable_target(path: &Path) -> Option<PathBuf> {
    let mut target = path.to_owned();
    for _ in 0..MOST_LINKS {
        if target.starts_with("/proc") || target.starts_with("/dev/fd") {
            return None;
        }
        match fs::read_link(&target) {
            Ok(link) => target = target.parent()?.join(link),
            Err(_) => return Some(target),
        }
    }
    None
}
