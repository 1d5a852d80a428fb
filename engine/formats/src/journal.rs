//! A record of the files that a piece of work reads, so that a caller can follow them and repeat the work.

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

thread_local! {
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
