//! A record of the files that a piece of work reads, so that a caller can follow them and repeat the work.

use crate::{Diagnostic, Result};
use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// A file as it was read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reading {
    pub path: PathBuf,
    /// `None` for one that was looked for in vain.
    pub bytes: Option<Arc<[u8]>>,
}

/// Finds a file's bytes by its path.
type Store = Box<dyn Fn(&Path) -> Option<Arc<[u8]>>>;

thread_local! {
    static STORE: RefCell<Option<Store>> = const { RefCell::new(None) };
    static JOURNAL: RefCell<Option<Vec<Reading>>> = const { RefCell::new(None) };
}

/// Does `work`, and returns every file that it read through this crate on this thread, whether it succeeded or not.
///
/// Each file is read from disk once. Those in `known` are not read at all: the work gets the bytes given there.
pub fn journalled<T>(known: &[Reading], work: impl FnOnce() -> T) -> (T, Vec<Reading>) {
    let outer = JOURNAL.replace(Some(known.to_vec()));
    let result = work();
    (result, JOURNAL.replace(outer).unwrap_or_default())
}

/// Does `work` without the disk: whatever it reads through this crate on this thread comes from `store`.
pub fn confined<T>(store: impl Fn(&Path) -> Option<Arc<[u8]>> + 'static, work: impl FnOnce() -> T) -> T {
    let outer = STORE.replace(Some(Box::new(store)));
    let result = work();
    STORE.set(outer);
    result
}

pub(crate) fn is_confined() -> bool {
    STORE.with_borrow(Option::is_some)
}

/// `None` unless the work is confined.
pub(crate) fn read_from_store(path: &Path) -> Option<Result<Vec<u8>>> {
    let missing = || Diagnostic::new(format!("cannot read {}: it is not among the files given", path.display()));
    STORE.with_borrow(|store| Some(store.as_ref()?(path).map(|bytes| bytes.to_vec()).ok_or_else(missing)))
}

pub(crate) fn recall(path: &Path) -> Option<Arc<[u8]>> {
    JOURNAL.with_borrow(|journal| journal.as_ref()?.iter().find(|reading| reading.path == path)?.bytes.clone())
}

pub(crate) fn note(path: &Path, bytes: Option<&[u8]>) {
    JOURNAL.with_borrow_mut(|journal| {
        if let Some(journal) = journal {
            journal.retain(|reading| reading.path != path);
            journal.push(Reading { path: path.into(), bytes: bytes.map(Arc::from) });
        }
    });
}
