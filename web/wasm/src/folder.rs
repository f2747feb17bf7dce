//! A program's folder, in memory. It is also the root, so no path leads out of it.

use std::io::{self, Cursor, ErrorKind, Read, Seek, SeekFrom, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use kaotrans::host::{Access, Description, Disk, File, Kind};
use wasm_bindgen::prelude::*;

const LARGEST_FILE: u64 = 256 << 20;

#[derive(Default)]
struct Node {
    is_folder: bool,
    bytes: Vec<u8>,
    modified: Duration,
    /// Since the page last got it.
    is_changed: bool,
}

fn locked<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}

/// An open file keeps its node, whatever becomes of its name.
#[derive(Clone, Default)]
struct Shared(Arc<Mutex<Node>>);

impl Shared {
    fn new(node: Node) -> Self {
        Self(Arc::new(Mutex::new(node)))
    }

    fn node(&self) -> MutexGuard<'_, Node> {
        locked(&self.0)
    }

    fn description(&self) -> Description {
        let (mut it, node) = (Description::default(), self.node());
        (it.kind, it.permissions) =
            if node.is_folder { (Kind::Folder, 0o755) } else { (Kind::File, 0o644) };
        (it.size, it.modified) = (node.bytes.len() as u64, node.modified);
        it.identity = Arc::as_ptr(&self.0).addr() as u64;
        it
    }

    fn resize(&self, size: u64) -> io::Result<()> {
        let mut node = self.node();
        let size =
            Some(size).filter(|&size| size <= LARGEST_FILE).ok_or(ErrorKind::FileTooLarge)?;
        let more = (size as usize).saturating_sub(node.bytes.len());
        node.bytes.try_reserve(more).map_err(|_| ErrorKind::StorageFull)?;
        node.bytes.resize(size as usize, 0);
        node.is_changed = true;
        Ok(())
    }
}

/// In the order of their paths, which have no slash at either end. The root's is empty.
type Entries = Vec<(String, Shared)>;

#[wasm_bindgen]
#[derive(Clone)]
pub struct Folder(Arc<Mutex<Entries>>);

#[wasm_bindgen]
impl Folder {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        let root = Shared::new(Node { is_folder: true, ..Node::default() });
        Self(Arc::new(Mutex::new(vec![(String::new(), root)])))
    }

    /// With the folders that lead to it. The time is in milliseconds.
    pub fn add(&mut self, path: &str, bytes: Vec<u8>, modified: f64) {
        for (end, _) in path.match_indices('/') {
            _ = self.make_folder(&path.as_bytes()[..end]);
        }
        let modified = Duration::from_millis(modified as u64);
        self.put(path.to_owned(), Shared::new(Node { bytes, modified, ..Node::default() }));
    }

    /// Those of its files.
    pub fn paths(&self) -> Vec<String> {
        let entries = locked(&self.0);
        entries
            .iter()
            .filter(|(_, it)| !it.node().is_folder)
            .map(|(path, _)| path.clone())
            .collect()
    }

    /// A file's bytes, if the program has changed it since the last call.
    #[wasm_bindgen(js_name = takeChange)]
    pub fn take_change(&self, path: &str) -> Option<Vec<u8>> {
        let file = self.get(path).ok()?;
        let mut node = file.node();
        std::mem::take(&mut node.is_changed).then(|| node.bytes.clone())
    }
}

fn parent(path: &str) -> &str {
    path.rsplit_once('/').map_or("", |(parent, _)| parent)
}

impl Folder {
    fn get(&self, path: &str) -> io::Result<Shared> {
        let entries = locked(&self.0);
        let index = entries.binary_search_by_key(&path, |(path, _)| path);
        Ok(entries[index.map_err(|_| ErrorKind::NotFound)?].1.clone())
    }

    fn put(&self, path: String, node: Shared) {
        let mut entries = locked(&self.0);
        match entries.binary_search_by_key(&&path, |(path, _)| path) {
            Ok(index) => entries[index].1 = node,
            Err(index) => entries.insert(index, (path, node)),
        }
    }

    /// All but its last step have to be folders.
    fn resolved(&self, path: &[u8]) -> io::Result<String> {
        let mut whole = String::new();
        for step in str::from_utf8(path).map_err(|_| ErrorKind::InvalidInput)?.split('/') {
            if step.is_empty() {
                continue;
            } else if !self.get(&whole)?.node().is_folder {
                return Err(ErrorKind::NotADirectory.into());
            }
            whole = match step {
                "." => whole,
                ".." => parent(&whole).to_owned(),
                _ if whole.is_empty() => step.to_owned(),
                _ => format!("{whole}/{step}"),
            };
        }
        Ok(whole)
    }

    fn children(&self, folder: &str) -> Entries {
        let is_child = |path: &str| !path.is_empty() && parent(path) == folder;
        locked(&self.0).iter().filter(|(path, _)| is_child(path)).cloned().collect()
    }
}

impl Disk for Folder {
    fn open(&mut self, path: &[u8], access: Access) -> io::Result<Box<dyn File>> {
        let path = self.resolved(path)?;
        let file = match self.get(&path) {
            Ok(_) if access.is_new => return Err(ErrorKind::AlreadyExists.into()),
            Ok(found) if found.node().is_folder => return Err(ErrorKind::IsADirectory.into()),
            Err(_) if access.creates => Shared::new(Node { is_changed: true, ..Node::default() }),
            found => found?,
        };
        if access.truncates {
            file.resize(0)?;
        }
        self.put(path, file.clone());
        Ok(Box::new(Open { file, position: 0, access }))
    }

    fn describe(&mut self, path: &[u8], _: bool) -> io::Result<Description> {
        Ok(self.get(&self.resolved(path)?)?.description())
    }

    fn list(&mut self, path: &[u8]) -> io::Result<Vec<(Vec<u8>, Kind)>> {
        let named = |(path, it): (String, Shared)| {
            (path.rsplit('/').next().unwrap_or_default().into(), it.description().kind)
        };
        Ok(self.children(&self.resolved(path)?).into_iter().map(named).collect())
    }

    fn make_folder(&mut self, path: &[u8]) -> io::Result<()> {
        let path = self.resolved(path)?;
        if self.get(&path).is_ok() {
            return Err(ErrorKind::AlreadyExists.into());
        }
        self.put(path, Shared::new(Node { is_folder: true, ..Node::default() }));
        Ok(())
    }

    fn remove(&mut self, path: &[u8], is_folder: bool) -> io::Result<()> {
        let path = self.resolved(path)?;
        let refusal = match (self.get(&path)?.description().kind == Kind::Folder, is_folder) {
            (true, false) => ErrorKind::IsADirectory,
            (false, true) => ErrorKind::NotADirectory,
            _ if path.is_empty() => ErrorKind::ResourceBusy,
            _ if !self.children(&path).is_empty() => ErrorKind::DirectoryNotEmpty,
            _ => {
                locked(&self.0).retain(|(other, _)| *other != path);
                return Ok(());
            }
        };
        Err(refusal.into())
    }

    fn rename(&mut self, from: &[u8], to: &[u8]) -> io::Result<()> {
        let (from, to) = (self.resolved(from)?, self.resolved(to)?);
        let is_folder = self.get(&from)?.node().is_folder;
        let is_moved = |path: &str| {
            path.strip_prefix(&from).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
        };
        if from == to {
            return Ok(());
        } else if from.is_empty() || is_moved(&to) {
            return Err(ErrorKind::InvalidInput.into());
        } else if self.get(&to).is_ok() {
            self.remove(to.as_bytes(), is_folder)?;
        }
        let moved: Entries = locked(&self.0).extract_if(.., |(path, _)| is_moved(path)).collect();
        for (path, it) in moved {
            it.node().is_changed = true;
            self.put(format!("{to}{}", &path[from.len()..]), it);
        }
        Ok(())
    }

    /// Some modules look for their files from the root.
    fn folders(&mut self) -> Vec<(Vec<u8>, Vec<u8>)> {
        vec![("/".into(), "/".into()), (".".into(), "/".into())]
    }
}

struct Open {
    file: Shared,
    position: u64,
    access: Access,
}

impl Open {
    fn at_position<T>(
        &mut self,
        act: impl FnOnce(&mut Cursor<&mut [u8]>) -> io::Result<T>,
    ) -> io::Result<T> {
        let mut node = self.file.node();
        let mut cursor = Cursor::new(&mut node.bytes[..]);
        cursor.set_position(self.position);
        act(&mut cursor).inspect(|_| self.position = cursor.position())
    }
}

impl Read for Open {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.access.reads.then_some(()).ok_or(ErrorKind::PermissionDenied)?;
        self.at_position(|cursor| cursor.read(buffer))
    }
}

impl Write for Open {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let size = self.file.description().size;
        self.position = if self.access.appends { size } else { self.position };
        self.set_size(size.max(self.position + bytes.len() as u64))?;
        self.at_position(|cursor| cursor.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Seek for Open {
    fn seek(&mut self, target: SeekFrom) -> io::Result<u64> {
        self.at_position(|cursor| cursor.seek(target))
    }
}

impl File for Open {
    fn set_size(&mut self, size: u64) -> io::Result<()> {
        self.access.writes.then_some(()).ok_or(ErrorKind::PermissionDenied)?;
        self.file.resize(size)
    }

    fn describe(&mut self) -> io::Result<Description> {
        Ok(self.file.description())
    }

    fn set_modified(&mut self, time: Duration) -> io::Result<()> {
        self.file.node().modified = time;
        Ok(())
    }

    fn stop_appending(&mut self) -> io::Result<()> {
        self.access.appends = false;
        Ok(())
    }
}
