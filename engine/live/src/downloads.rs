//! A run's layout in any format, and an archive of what made it.

use crate::Subject;
use marquetry_formats::{Diagnostic, Export, OutputFormat, PipelineFile, read_bytes, render};
use marquetry_runtime::Solution;
use marquetry_runtime::watch::Started;
use marquetry_study::{Sources, job_text};
use std::collections::BTreeMap;
use std::io::{Cursor, Write};
use std::path::{Path, PathBuf};
use zip::write::SimpleFileOptions;

pub(crate) const ARCHIVE: &str = "zip";
pub(crate) const ENDINGS: [&str; 15] = [
    "json",
    "svg",
    "dxf",
    "plt",
    "pdf",
    "html",
    "csv",
    "cut.svg",
    "cut.dxf",
    "cut.plt",
    "cut.pdf",
    "full.pdf",
    "labels.pdf",
    "placements.csv",
    ARCHIVE,
];

pub(crate) fn file(
    ending: &str,
    subject: &Subject,
    started: &Started,
    solution: Option<&Solution>,
) -> Result<Vec<u8>, Diagnostic> {
    if ending == ARCHIVE {
        return archive(subject, started, solution);
    }
    layout_file(ending, solution.ok_or_else(|| Diagnostic::new("this run has no layout"))?)
}

pub(crate) fn layout_file(ending: &str, solution: &Solution) -> Result<Vec<u8>, Diagnostic> {
    render(OutputFormat::from_path(Path::new(&format!("layout.{ending}")))?, &solution.report())
}

/// An archive with a file for each sheet.
pub(crate) fn sheet_files(ending: &str, solution: &Solution) -> Result<Vec<u8>, Diagnostic> {
    let folder = tempfile::tempdir().map_err(|error| Diagnostic::new(format_args!("cannot make a folder: {error}")))?;
    let material = if solution.job.job.materials().is_empty() { "" } else { "-{material}" };
    let written =
        Export::new(solution.report()).write(&folder.path().join(format!("sheet-{{sheet}}{material}.{ending}")))?;
    let read = |path: &PathBuf| Ok((path.file_name().unwrap_or_default().display().to_string(), read_bytes(path)?));
    zipped(&written.iter().map(read).collect::<Result<_, Diagnostic>>()?)
}

/// The files as the run read them, whatever has been saved since.
fn archive(subject: &Subject, started: &Started, solution: Option<&Solution>) -> Result<Vec<u8>, Diagnostic> {
    let pipeline = PipelineFile { path: subject.pipeline_file.clone(), ..PipelineFile::parse("", &started.pipeline)? };
    let texts = started.texts.iter().map(|(path, text)| (path.clone(), text.clone().into_bytes()));
    let Sources { pipeline, mut files } = Sources::new(&pipeline, texts.collect());
    let (version, seed, effort) = (env!("CARGO_PKG_VERSION"), started.seed, &subject.effort);
    let command =
        format!("# Marquetry {version}\nmarquetry solve job.json --pipeline pipeline.yaml --seed {seed} {effort}\n");
    for (name, text) in
        [("job.json", job_text(&started.job)?), ("pipeline.yaml", pipeline.to_yaml()), ("command.txt", command)]
    {
        files.insert(name.into(), text.into());
    }
    if let Some(solution) = solution {
        files.insert("layout.json".into(), render(OutputFormat::Json, &solution.report())?);
    }
    zipped(&files)
}

pub(crate) fn zipped(files: &BTreeMap<String, Vec<u8>>) -> Result<Vec<u8>, Diagnostic> {
    let pack = || {
        let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
        for (name, contents) in files {
            writer.start_file(name, SimpleFileOptions::default())?;
            writer.write_all(contents)?;
        }
        writer.finish().map(Cursor::into_inner)
    };
    pack().map_err(|error| Diagnostic::new(format_args!("cannot make the archive: {error}")))
}
