//! Writing a file whole or not at all, even when another program holds the one that it replaces.

use crate::{Diagnostic, Result};
use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

/// Virus scanners and indexers let go of a file within moments. A run must still end within a second of its time.
const RETRIES: usize = 10;
const PAUSE: Duration = Duration::from_millis(30);

type Rename<'a> = &'a dyn Fn(&Path, &Path) -> io::Result<()>;

/// Replaces the file in one step, so that no reader ever sees a part of it.
///
/// If another program holds the file, the contents go to a spare file beside it, which the error names.
pub fn write_whole(path: &Path, contents: &[u8]) -> Result<()> {
    write_by(&|from, to| fs::rename(from, to), path, contents)
}

/// Whether [`write_whole`] can succeed, so that a run can fail before its work instead of after.
pub fn check_writable(path: &Path) -> Result<()> {
    match fs::metadata(path) {
        Ok(found) if found.is_dir() => Err(failure(path, &ErrorKind::IsADirectory.into())),
        Ok(found) if !found.is_file() => Ok(()),
        _ => with_draft(path, |_, _, _| Ok(())),
    }
}

fn write_by(rename: Rename, path: &Path, contents: &[u8]) -> Result<()> {
    // Renaming over a device or a pipe would replace it.
    if fs::metadata(path).is_ok_and(|found| !found.is_file() && !found.is_dir()) {
        return fs::write(path, contents).map_err(|error| failure(path, &error));
    }
    let spare = with_draft(path, |mut file, draft, target| {
        file.write_all(contents)?;
        if let Ok(existing) = fs::metadata(target) {
            file.set_permissions(existing.permissions())?;
        }
        // Some file systems report a full disk only now, and a crash must not leave the name without the contents.
        file.sync_all()?;
        drop(file);
        put_in_place(rename, draft, target, path)
    })?;
    let Some(spare) = spare else { return Ok(()) };
    let message = format!("cannot replace {}: it is open in another program, or protected", path.display());
    let help = format!("close it there; meanwhile the new contents are in {}", spare.display());
    Err(Diagnostic::new(message).help(help))
}

/// Calls `work` with a new file beside the one that `path` leads to, its path and that target. No draft stays behind.
fn with_draft<T>(path: &Path, work: impl FnOnce(File, &Path, &Path) -> io::Result<T>) -> Result<T> {
    static DRAFTS: AtomicU64 = AtomicU64::new(0);
    let target = fs::canonicalize(path).unwrap_or_else(|_| PathBuf::from(path));
    let name = format!(".marquetry-{}-{}.tmp", std::process::id(), DRAFTS.fetch_add(1, Ordering::Relaxed));
    let draft = target.with_file_name(name);
    let outcome = File::create(&draft).and_then(|file| work(file, &draft, &target));
    let _ = fs::remove_file(&draft);
    outcome.map_err(|error| failure(path, &error))
}

/// Renames the draft to the target, or else to a spare file beside `path`, which it returns.
fn put_in_place(rename: Rename, draft: &Path, target: &Path, path: &Path) -> io::Result<Option<PathBuf>> {
    let earlier_spare = spares().remove(target);
    // A run saves often, and should wait for the same program only once.
    let retries = if earlier_spare.is_some() { 0 } else { RETRIES };
    let outcome = match rename_patiently(rename, draft, target, retries) {
        Err(error) if is_held(&error) && target.is_file() => {
            let spare = match earlier_spare {
                Some(spare) if rename(draft, &spare).is_ok() => spare,
                _ => rename_to_free_name(rename, draft, path)?,
            };
            spares().insert(target.into(), spare.clone());
            return Ok(Some(spare));
        }
        outcome => outcome,
    };
    if let (Ok(()), Some(outdated)) = (&outcome, earlier_spare) {
        let _ = fs::remove_file(outdated);
    }
    outcome.map(|()| None)
}

/// The spare file that this process has written for each target that was held.
fn spares() -> MutexGuard<'static, BTreeMap<PathBuf, PathBuf>> {
    static SPARES: Mutex<BTreeMap<PathBuf, PathBuf>> = Mutex::new(BTreeMap::new());
    SPARES.lock().unwrap_or_else(PoisonError::into_inner)
}

fn rename_patiently(rename: Rename, from: &Path, to: &Path, retries: usize) -> io::Result<()> {
    for _ in 0..retries {
        match rename(from, to) {
            Err(error) if is_held(&error) => std::thread::sleep(PAUSE),
            outcome => return outcome,
        }
    }
    rename(from, to)
}

/// The name gets a prefix, since its endings tell the format.
fn rename_to_free_name(rename: Rename, draft: &Path, path: &Path) -> io::Result<PathBuf> {
    let name = path.file_name().unwrap_or_default().display();
    let numbered = (2..).map(|number| format!("new ({number}) {name}"));
    let mut spares = [format!("new {name}")].into_iter().chain(numbered).map(|name| path.with_file_name(name));
    let spare = spares.find(|spare| spare.symlink_metadata().is_err()).ok_or(ErrorKind::AlreadyExists)?;
    rename_patiently(rename, draft, &spare, RETRIES)?;
    Ok(spare)
}

/// Windows lets a program keep others from replacing a file, and so do its shared folders on any system.
fn is_held(error: &io::Error) -> bool {
    const SHARING_VIOLATION: i32 = 32;
    const LOCK_VIOLATION: i32 = 33;
    const USER_MAPPED_FILE: i32 = 1224;
    matches!(error.kind(), ErrorKind::PermissionDenied | ErrorKind::ResourceBusy)
        || cfg!(windows) && matches!(error.raw_os_error(), Some(SHARING_VIOLATION | LOCK_VIOLATION | USER_MAPPED_FILE))
}

fn failure(path: &Path, error: &io::Error) -> Diagnostic {
    match error.kind() {
        ErrorKind::NotFound => Diagnostic::new(format!("cannot write {}: its folder does not exist", path.display())),
        _ => Diagnostic::new(format!("cannot write {}: {error}", path.display())),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::cell::Cell;

    /// Each file of the folder as `name=contents`.
    fn listing(folder: &Path) -> Vec<String> {
        let entry =
            |path: PathBuf| format!("{}={}", path.file_name().unwrap().display(), fs::read_to_string(&path).unwrap());
        let mut entries: Vec<String> = folder.read_dir().unwrap().map(|found| entry(found.unwrap().path())).collect();
        entries.sort();
        entries
    }

    /// Writes `a.cut.dxf` while another program holds it for this many tries.
    fn write_held(folder: &Path, tries: usize, contents: &str) -> Result<()> {
        let left = Cell::new(tries);
        let rename = |from: &Path, to: &Path| {
            if to.ends_with("a.cut.dxf") && left.replace(left.get().saturating_sub(1)) > 0 {
                return Err(ErrorKind::PermissionDenied.into());
            }
            fs::rename(from, to)
        };
        write_by(&rename, &folder.join("a.cut.dxf"), contents.as_bytes())
    }

    #[test]
    fn a_file_that_is_held_for_a_moment_is_replaced() {
        let folder = tempfile::tempdir().unwrap();
        write_held(folder.path(), 0, "old").unwrap();
        write_held(folder.path(), 3, "new").unwrap();
        assert_eq!(listing(folder.path()), ["a.cut.dxf=new"]);
    }

    #[test]
    fn a_held_file_gets_one_spare_until_it_is_free() {
        let folder = tempfile::tempdir().unwrap();
        let folder = folder.path();
        write_held(folder, 0, "old").unwrap();
        fs::write(folder.join("new a.cut.dxf"), "the user's").unwrap();
        for contents in ["first", "second"] {
            let error = write_held(folder, usize::MAX, contents).unwrap_err().to_string();
            assert!(error.contains("open in another program") && error.ends_with("new (2) a.cut.dxf"), "{error}");
        }
        assert_eq!(listing(folder), ["a.cut.dxf=old", "new (2) a.cut.dxf=second", "new a.cut.dxf=the user's"]);
        write_held(folder, 0, "third").unwrap();
        assert_eq!(listing(folder), ["a.cut.dxf=third", "new a.cut.dxf=the user's"]);
    }
}
