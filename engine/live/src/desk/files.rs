//! The job's files, held in memory. Reading a job sees these and nothing on the disk.
//!
//! Files that the command line names are read once, along with the files that they name.

use super::Result;
use marquetry_formats::{Diagnostic, LARGEST_FILE, Reading, confined};
use std::cell::RefCell;
use std::path::{Component, Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

const MOST_BYTES: usize = 2 * LARGEST_FILE as usize;
const MOST_FILES: usize = 5000;
const LONGEST_NAME: usize = 255;

#[derive(Clone)]
pub(super) struct File {
    /// A relative path with slashes.
    pub name: String,
    pub bytes: Arc<[u8]>,
    /// It is read for its parts, unless another input names it.
    pub is_input: bool,
}

/// A clone shares the bytes.
#[derive(Clone, Default)]
pub(super) struct Files(Arc<Vec<File>>);

/// A path that was asked for, and the name of the file that answered.
pub(super) type Link = (PathBuf, String);

impl File {
    /// A browser gives names without folders, and the archive relies on that.
    pub fn uploaded(name: &str, bytes: &[u8]) -> Result<Self> {
        let is_odd = |letter: char| letter.is_control() || matches!(letter, '/' | '\\');
        if name.contains(is_odd) || name.trim_matches(['.', ' ']).is_empty() || name.len() > LONGEST_NAME {
            return Err(Diagnostic::new(format!("{name:?} is not the name of a file")));
        }
        Ok(Self { name: name.into(), bytes: bytes.into(), is_input: false })
    }
}

impl Files {
    pub fn iter(&self) -> impl Iterator<Item = &File> {
        self.0.iter()
    }

    pub fn is_same(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    /// It takes the place of a file with its name.
    pub fn add(&mut self, file: File) -> Result<()> {
        let others = || self.iter().filter(|other| other.name != file.name);
        let size = others().map(|other| other.bytes.len()).sum::<usize>() + file.bytes.len();
        if others().count() >= MOST_FILES || size > MOST_BYTES {
            let limit = format!("{MOST_FILES} files and {} MB in all", MOST_BYTES >> 20);
            return Err(Diagnostic::new(format!("there is no room for {}: the page holds {limit}", file.name)));
        }
        let files = Arc::make_mut(&mut self.0);
        match files.iter_mut().find(|other| other.name == file.name) {
            Some(other) => *other = file,
            None => files.push(file),
        }
        Ok(())
    }

    pub fn remove(&mut self, name: &str) {
        Arc::make_mut(&mut self.0).retain(|file| file.name != name);
    }

    /// The file at a path. Dropped files have lost their folders, so failing that, the one with the path's last name.
    pub fn find(&self, path: &Path) -> Option<&File> {
        let plain = without_dots(path);
        let last = path.file_name()?.to_string_lossy().to_lowercase();
        let namesake = || self.iter().find(|file| file.name.to_lowercase() == last);
        let absolute = || self.iter().find(|file| path.is_absolute() && plain.ends_with(&file.name));
        self.iter().find(|file| plain == Path::new(&file.name)).or_else(absolute).or_else(namesake)
    }

    /// Does `work` with these files in place of the disk, and says which it read.
    pub fn serve<T>(&self, work: impl FnOnce() -> T) -> (T, Vec<Link>) {
        let links: Rc<RefCell<Vec<Link>>> = Rc::default();
        let files = self.clone();
        let noted = links.clone();
        let store = move |path: &Path| {
            let file = files.find(path)?;
            noted.borrow_mut().push((path.into(), file.name.clone()));
            Some(file.bytes.clone())
        };
        (confined(store, work), links.take())
    }
}

/// Names files of the disk by their paths from the deepest folder that holds them all.
pub(super) struct Root(PathBuf);

impl Root {
    pub fn of(readings: &[Reading]) -> Self {
        let paths: Vec<PathBuf> = readings.iter().map(|reading| absolute(&reading.path)).collect();
        let mut folders = paths.iter().take(1).flat_map(|path| path.ancestors().skip(1));
        Self(folders.find(|folder| paths.iter().all(|path| path.starts_with(folder))).unwrap_or(Path::new("")).into())
    }

    /// Whether the file with this name had a path that ends so.
    pub fn holds(&self, name: &str, ending: &str) -> bool {
        self.0.join(name).ends_with(ending)
    }

    pub fn name(&self, path: &Path) -> String {
        let path = absolute(path);
        with_slashes(path.strip_prefix(&self.0).unwrap_or(&path))
    }
}

fn absolute(path: &Path) -> PathBuf {
    without_dots(&std::path::absolute(path).unwrap_or_else(|_| path.into()))
}

/// Only the names of a path, so that it leads nowhere but down.
pub(super) fn with_slashes(path: &Path) -> String {
    let names = path.components().filter(|component| matches!(component, Component::Normal(_)));
    Vec::from_iter(names.map(|name| name.as_os_str().to_string_lossy())).join("/")
}

pub(super) fn without_dots(path: &Path) -> PathBuf {
    let mut plain = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if plain.file_name().is_some() => _ = plain.pop(),
            other => plain.push(other),
        }
    }
    plain
}
