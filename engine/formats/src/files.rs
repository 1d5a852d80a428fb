//! Reading a file as people save it, and writing one whole or not at all.

use crate::{Diagnostic, Location, Result};
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};

/// In bytes.
pub const LARGEST_FILE: u64 = 512 << 20;

/// The whole of a file.
pub fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    if let Some(bytes) = crate::journal::recall(path) {
        return Ok(bytes.to_vec());
    }
    let bytes = crate::journal::read_from_store(path).unwrap_or_else(|| read_from_disk(path));
    crate::journal::note(path, bytes.as_deref().ok());
    bytes
}

fn read_from_disk(path: &Path) -> Result<Vec<u8>> {
    let failure = |cause: &dyn std::fmt::Display| Diagnostic::new(format!("cannot read {}: {cause}", path.display()));
    let mut bytes = Vec::new();
    let read = File::open(path).and_then(|file| file.take(LARGEST_FILE + 1).read_to_end(&mut bytes));
    if read.map_err(|error| failure(&error))? as u64 > LARGEST_FILE {
        return Err(failure(&format_args!("it is larger than {} MB", LARGEST_FILE >> 20)));
    }
    Ok(bytes)
}

/// The text of a file in UTF-8, UTF-16 or UTF-32, without its byte-order mark and with `\n` between lines.
pub fn read_text(path: &Path) -> Result<String> {
    let bytes = &read_bytes(path)?;
    decode_unicode(bytes).ok_or_else(|| {
        let text = String::from_utf8_lossy(bytes);
        let before = text.split(char::REPLACEMENT_CHARACTER).next().unwrap_or_default();
        let (line, column) = (before.matches('\n').count(), before.chars().rev().take_while(|&c| c != '\n').count());
        Diagnostic::new("this file is not UTF-8 or UTF-16 text")
            .at(&Location::in_text(path, &text, line + 1, column + 1))
            .help("save it with the encoding UTF-8")
    })
}

/// `None` unless the bytes are Unicode text.
pub(crate) fn decode_unicode(bytes: &[u8]) -> Option<String> {
    let utf16 = |unit: fn([u8; 2]) -> u16| {
        char::decode_utf16(bytes.as_chunks().0.iter().copied().map(unit)).collect::<Result<String, _>>().ok()
    };
    let utf32 = |unit: fn([u8; 4]) -> u32| bytes.as_chunks().0.iter().map(|&four| char::from_u32(unit(four))).collect();
    let text: String = match bytes {
        [0xff, 0xfe, 0, 0, ..] => utf32(u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, ..] => utf32(u32::from_be_bytes),
        [0xff, 0xfe, ..] | [1..=255, 0, _, 0, ..] => utf16(u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=255, 0, ..] => utf16(u16::from_be_bytes),
        _ => str::from_utf8(bytes).ok().map(str::to_owned),
    }?;
    Some(with_plain_lines(text))
}

/// Drops byte-order marks and the end-of-file mark of DOS, and ends every line with `\n`.
pub(crate) fn with_plain_lines(text: String) -> String {
    let trimmed = text.trim_start_matches('\u{feff}').trim_end_matches(['\u{1a}', '\0']);
    if trimmed.contains('\r') {
        trimmed.replace("\r\n", "\n").replace('\r', "\n")
    } else if trimmed.len() < text.len() {
        trimmed.to_owned()
    } else {
        text
    }
}

/// In lower case.
pub(crate) fn ending(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_lowercase()
}

/// Replaces the file in one step, so that no reader ever sees a part of it.
pub fn write_whole(path: &Path, contents: &[u8]) -> Result<()> {
    // Renaming over a device or a pipe would replace it.
    if fs::metadata(path).is_ok_and(|found| !found.is_file() && !found.is_dir()) {
        return fs::write(path, contents).map_err(|error| write_failure(path, &error));
    }
    with_draft(path, |mut file, draft, target| {
        file.write_all(contents)?;
        if let Ok(existing) = fs::metadata(target) {
            file.set_permissions(existing.permissions())?;
        }
        // Some file systems report a full disk only now, and a crash must not leave the name without the contents.
        file.sync_all()?;
        drop(file);
        fs::rename(draft, target)
    })
}

/// Whether [`write_whole`] can succeed, so that a run can fail before its work instead of after.
pub fn check_writable(path: &Path) -> Result<()> {
    match fs::metadata(path) {
        Ok(found) if found.is_dir() => Err(write_failure(path, &io::ErrorKind::IsADirectory.into())),
        Ok(found) if !found.is_file() => Ok(()),
        _ => with_draft(path, |_, _, _| Ok(())),
    }
}

/// Calls `work` with a new file beside the one that `path` leads to, its path and that target. No draft stays behind.
fn with_draft(path: &Path, work: impl FnOnce(File, &Path, &Path) -> io::Result<()>) -> Result<()> {
    static DRAFTS: AtomicU64 = AtomicU64::new(0);
    let target = fs::canonicalize(path).unwrap_or_else(|_| PathBuf::from(path));
    let name = format!(".marquetry-{}-{}.tmp", std::process::id(), DRAFTS.fetch_add(1, Ordering::Relaxed));
    let draft = target.with_file_name(name);
    let outcome = File::create(&draft).and_then(|file| work(file, &draft, &target));
    let _ = fs::remove_file(&draft);
    outcome.map_err(|error| write_failure(path, &error))
}

fn write_failure(path: &Path, error: &io::Error) -> Diagnostic {
    match error.kind() {
        io::ErrorKind::NotFound => {
            Diagnostic::new(format!("cannot write {}: its folder does not exist", path.display()))
        }
        _ => Diagnostic::new(format!("cannot write {}: {error}", path.display())),
    }
}
