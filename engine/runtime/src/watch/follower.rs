//! Tells when files have changed and settled.
//!
//! The system's notifications only say when to look. What counts is whether a file's bytes differ from those that were
//! read, so it does not matter how an editor saves, and a lost notification costs only a moment.

use marquetry_formats::{Reading, read_bytes};
use notify::event::{AccessKind, AccessMode, ModifyKind};
use notify::{EventKind, RecommendedWatcher, RecursiveMode, Watcher};
use std::collections::HashSet;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant, SystemTime};

/// How long files have to stay as they are, so that a burst of saves makes one reload.
const QUIET: Duration = Duration::from_millis(25);
/// How long a writer that keeps a file open may pause.
const OPEN_FILE_WAIT: Duration = Duration::from_secs(2);
/// How long a file may be gone, as between an editor's delete and create.
const MISSING_FILE_WAIT: Duration = Duration::from_millis(500);
/// For file systems that send no notifications.
const POLL: Duration = Duration::from_millis(250);

struct File {
    reading: Reading,
    stamp: Option<(u64, SystemTime)>,
    /// Something has happened to it since its bytes were last compared.
    is_suspect: bool,
}

pub(super) struct Follower {
    /// `None` if the system has none left to give; polling remains.
    watcher: Option<RecommendedWatcher>,
    folders: HashSet<PathBuf>,
    /// Every name on the way to a file, through links too.
    names: HashSet<OsString>,
    /// Names of files that a writer has changed and not yet closed.
    open: HashSet<OsString>,
    files: Vec<File>,
    last_activity: Instant,
    pub next_look: Instant,
}

fn stamp(path: &Path) -> Option<(u64, SystemTime)> {
    path.metadata().ok().and_then(|found| Some((found.len(), found.modified().ok()?)))
}

impl Follower {
    /// What `forward` gets is to be handed to `notice`.
    pub fn new(forward: impl Fn(notify::Event) + Send + 'static) -> Self {
        let handler = move |event: notify::Result<notify::Event>| {
            let is_a_change = |event: &notify::Event| !event.kind.is_access() || is_closing(event);
            event.into_iter().filter(is_a_change).for_each(&forward);
        };
        let (watcher, now) = (notify::recommended_watcher(handler).ok(), Instant::now());
        let (folders, names, open, files) = Default::default();
        Self { watcher, folders, names, open, files, last_activity: now, next_look: now + POLL }
    }

    pub fn paths(&self) -> Vec<PathBuf> {
        self.files.iter().map(|file| file.reading.path.clone()).collect()
    }

    /// They are all suspect at first, since any may have changed after it was read.
    pub fn follow(&mut self, readings: Vec<Reading>) {
        let file = |reading: Reading| File { stamp: stamp(&reading.path), reading, is_suspect: true };
        self.files = readings.into_iter().map(file).collect();
        self.watch_folders();
        self.next_look = Instant::now() + QUIET;
    }

    /// Folders outlast the files that editors replace. Where a folder is missing, the nearest that exists stands in.
    fn watch_folders(&mut self) {
        let spellings = |file: &File| [std::path::absolute(&file.reading.path), file.reading.path.canonicalize()];
        let paths: Vec<PathBuf> = self.files.iter().flat_map(spellings).flatten().collect();
        self.names = paths.iter().flatten().map(OsString::from).collect();
        let nearest = |path: &PathBuf| path.ancestors().skip(1).find_map(|folder| folder.canonicalize().ok());
        let folders: HashSet<PathBuf> = paths.iter().filter_map(nearest).collect();
        if let Some(watcher) = &mut self.watcher {
            self.folders.difference(&folders).for_each(|folder| _ = watcher.unwatch(folder));
            // Watching again renews the watch on a folder that has been replaced.
            folders.iter().for_each(|folder| _ = watcher.watch(folder, RecursiveMode::NonRecursive));
        }
        self.folders = folders;
    }

    pub fn notice(&mut self, event: &notify::Event) {
        for name in event.paths.iter().filter_map(|path| path.file_name()).filter(|name| self.names.contains(*name)) {
            match event.kind {
                // Only Linux reports the closing too.
                EventKind::Modify(ModifyKind::Data(_)) if cfg!(target_os = "linux") => {
                    _ = self.open.insert(name.into())
                }
                EventKind::Modify(ModifyKind::Metadata(_)) => {}
                _ => _ = self.open.remove(name),
            }
            self.files.iter_mut().for_each(|file| file.is_suspect = true);
            self.last_activity = Instant::now();
            self.next_look = self.last_activity + QUIET;
        }
    }

    /// To be called at `next_look`. Returns the files that have changed, once all have settled.
    pub fn look(&mut self) -> Vec<PathBuf> {
        let (now, mut is_moving) = (Instant::now(), false);
        for file in &mut self.files {
            let current = stamp(&file.reading.path);
            if std::mem::replace(&mut file.stamp, current) != current {
                (file.is_suspect, is_moving, self.last_activity) = (true, true, now);
            }
        }
        let has_vanished = self.files.iter().any(|file| file.reading.bytes.is_some() && file.stamp.is_none());
        let waits = |wanted: bool, longest: Duration| wanted && now < self.last_activity + longest;
        if is_moving || waits(!self.open.is_empty(), OPEN_FILE_WAIT) || waits(has_vanished, MISSING_FILE_WAIT) {
            self.next_look = now + QUIET;
            return Vec::new();
        }
        self.open.clear();
        self.next_look = now + POLL;
        if self.files.iter().any(|file| file.is_suspect) {
            self.watch_folders();
        }
        self.files.iter_mut().filter_map(|file| file.refresh().then(|| file.reading.path.clone())).collect()
    }
}

impl File {
    /// Whether its bytes have changed.
    fn refresh(&mut self) -> bool {
        if !std::mem::take(&mut self.is_suspect) {
            return false;
        }
        let bytes = read_bytes(&self.reading.path).ok().map(Into::into);
        std::mem::replace(&mut self.reading.bytes, bytes) != self.reading.bytes
    }
}

fn is_closing(event: &notify::Event) -> bool {
    event.kind == EventKind::Access(AccessKind::Close(AccessMode::Write))
}
