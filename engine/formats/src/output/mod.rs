//! A layout as a file for people or machines.

mod svg;

use crate::files::ending;
use crate::{Diagnostic, JobFile, Result, write_whole};
use marquetry_model::{Layout, Measurer, Rules, Sheet};
use std::path::Path;
use std::sync::Arc;

/// Everything that an output shows.
#[derive(Clone, Copy, Debug)]
pub struct Report<'a> {
    pub job: &'a JobFile,
    pub layout: &'a Layout,
    pub rules: &'a Rules,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum OutputFormat {
    Json,
    Svg,
}

impl OutputFormat {
    /// The format that a file's ending asks for.
    pub fn from_path(path: &Path) -> Result<Self> {
        match ending(path).as_str() {
            "json" => Ok(Self::Json),
            "svg" => Ok(Self::Svg),
            other => Err(Diagnostic::new(format!("the ending of {} names no output format", path.display()))
                .choices(other, ["json", "svg"])),
        }
    }
}

impl<'a> Report<'a> {
    /// The sheets that hold something, with their indices.
    pub(crate) fn sheets(&self) -> impl Iterator<Item = (usize, &'a Sheet)> + use<'a> {
        self.layout.sheets.iter().filter(|sheet| !sheet.placements.is_empty()).enumerate()
    }
}

pub fn render(format: OutputFormat, report: &Report) -> Result<Vec<u8>> {
    let measurer = Measurer::new(Arc::new(report.job.job.clone()));
    Ok(match format {
        OutputFormat::Json => crate::layout::to_json(report, &measurer.figures(report.layout)).into(),
        OutputFormat::Svg => svg::render(report, &measurer).into(),
    })
}

/// Writes the layout in the format that the ending of `path` names.
pub fn write_layout(path: &Path, report: &Report) -> Result<()> {
    write_whole(path, &render(OutputFormat::from_path(path)?, report)?)
}
