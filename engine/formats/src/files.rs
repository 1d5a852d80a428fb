//! Reading a file as people save it.

use crate::{Diagnostic, Location, Result};
use std::fs::File;
use std::io::Read;
use std::path::Path;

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
