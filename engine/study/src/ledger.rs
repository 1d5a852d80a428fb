//! The record file: a line of JSON for each run, only ever appended to.
//!
//! An incomplete line is ignored. If a key occurs twice, the later line counts.

use crate::record::FORMAT_VERSION;
use crate::{Record, Result, cannot, to_json};
use marquetry_formats::{Diagnostic, Location};
use std::fs::File;
use std::io::{Read, Write};
use std::path::{Path, PathBuf};

/// How every line begins.
const OPENING: &str = "{\"version\":";

pub(crate) struct Ledger {
    path: PathBuf,
    file: File,
    ends_in_mid_line: bool,
}

impl Ledger {
    /// Creates the file if need be, and returns what it holds.
    pub fn open(path: &Path) -> Result<(Self, Vec<Record>)> {
        let mut bytes = Vec::new();
        let opened = File::options().read(true).append(true).create(true).open(path).and_then(|file| {
            // A device or a pipe may never end.
            (&file).take(file.metadata()?.len()).read_to_end(&mut bytes)?;
            Ok(file)
        });
        let file = opened.map_err(cannot(format!("open {}", path.display())))?;
        let (text, mut records) = (String::from_utf8_lossy(&bytes), Vec::new());
        let text = text.trim_start_matches('\u{feff}');
        for (line, number) in text.lines().map(str::trim).zip(1..).filter(|(line, _)| !line.is_empty()) {
            let cause = match serde_json::from_str::<Record>(line) {
                Ok(record) if record.version == FORMAT_VERSION => {
                    records.push(record);
                    continue;
                }
                Ok(record) => format!("it has version {}, and this program reads {FORMAT_VERSION}", record.version),
                // A study that was killed as it wrote. That run is simply made again.
                Err(error) if error.is_eof() && (line.starts_with(OPENING) || OPENING.starts_with(line)) => continue,
                Err(error) => error.to_string().split(" at line ").next().unwrap_or_default().into(),
            };
            let error = Diagnostic::new("this line is not the record of a run").note(cause);
            return Err(error.at(&Location::in_text(path, text, number, 1)).help("name another file with `--record`"));
        }
        Ok((Self { path: path.into(), file, ends_in_mid_line: !text.is_empty() && !text.ends_with('\n') }, records))
    }

    pub fn append(&mut self, record: &Record) -> Result<()> {
        let fresh_line = if std::mem::take(&mut self.ends_in_mid_line) { "\n" } else { "" };
        // One write, so that two studies can share a file.
        let written = self.file.write_all(format!("{fresh_line}{}\n", to_json(record)).as_bytes());
        written.map_err(cannot(format!("write {}", self.path.display())))
    }
}
