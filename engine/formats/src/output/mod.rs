//! A layout as a file for people or machines.

mod csv;
mod dxf;
mod dxf_frame;
mod html;
mod pdf;
mod strokes;
mod svg;
mod tables;

use crate::files::ending;
use crate::picture::{Detail, Painter, for_machine, overview};
use crate::{Diagnostic, JobFile, Result, write_whole};
use marquetry_model::{Layout, Measurer, Rules, Sheet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// In the name of an output, this asks for a file for each sheet, and stands for its number.
const SHEET_NUMBER: &str = "{sheet}";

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
    /// A picture at true scale, with labels and a legend.
    Svg,
    /// `.cut.svg`: only what is cut and marked.
    CutSvg,
    /// The parts, with the stock and labels on layers of their own.
    Dxf,
    /// `.cut.dxf`: only what is cut and marked.
    CutDxf,
    Pdf,
    Html,
    /// The saw cuts if the layout has any, or else the placements.
    Csv,
    /// `.placements.csv`
    PlacementsCsv,
    /// `.cuts.csv`
    CutsCsv,
}

impl OutputFormat {
    /// The format that a file's ending asks for.
    pub fn from_path(path: &Path) -> Result<Self> {
        let format = match (ending(Path::new(path.file_stem().unwrap_or_default())).as_str(), ending(path).as_str()) {
            (_, "json") => Self::Json,
            ("cut", "svg") => Self::CutSvg,
            (_, "svg") => Self::Svg,
            ("cut", "dxf") => Self::CutDxf,
            (_, "dxf") => Self::Dxf,
            (_, "pdf") => Self::Pdf,
            (_, "html" | "htm") => Self::Html,
            ("placements", "csv") => Self::PlacementsCsv,
            ("cuts", "csv") => Self::CutsCsv,
            (_, "csv") => Self::Csv,
            (_, other) => {
                let unknown = Diagnostic::new(format!("the ending of {} names no output format", path.display()));
                return Err(unknown.choices(other, ["json", "svg", "dxf", "pdf", "html", "csv"]));
            }
        };
        if is_per_sheet(path) && !matches!(format, Self::Svg | Self::CutSvg | Self::Dxf | Self::CutDxf) {
            return Err(Diagnostic::new(format!(
                "{} asks for a file for each sheet, which only SVG and DXF offer",
                path.display()
            )));
        }
        Ok(format)
    }
}

fn is_per_sheet(path: &Path) -> bool {
    path.file_name().is_some_and(|name| name.to_string_lossy().contains(SHEET_NUMBER))
}

/// Whether writing `output` can replace the file `other`, by that name or by a sheet's number in it.
pub fn may_replace(output: &Path, other: &Path) -> bool {
    let Ok(real) = other.canonicalize() else { return false };
    let pattern = output.file_name().unwrap_or_default().to_string_lossy();
    let names = [other, &real].map(|path| path.file_name().unwrap_or_default().to_string_lossy().into_owned());
    let numbers = names.iter().flat_map(|name| {
        let rest = name.get(pattern.find(SHEET_NUMBER).unwrap_or(0)..).unwrap_or_default();
        (1..=rest.bytes().take_while(u8::is_ascii_digit).count()).map(|digits| &rest[..digits])
    });
    let mut written = numbers.map(|number| numbered(output, number)).chain([output.into()]);
    written.any(|path| path.canonicalize().is_ok_and(|path| path == real))
}

fn numbered(path: &Path, number: &str) -> PathBuf {
    path.with_file_name(path.file_name().unwrap_or_default().to_string_lossy().replace(SHEET_NUMBER, number))
}

impl<'a> Report<'a> {
    /// The sheets that hold something, with their indices.
    pub(crate) fn sheets(&self) -> impl Iterator<Item = (usize, &'a Sheet)> + use<'a> {
        self.layout.sheets.iter().filter(|sheet| !sheet.placements.is_empty()).enumerate()
    }

    fn painter(&self) -> Result<Painter<'a>> {
        let job = &self.job.job;
        let mut parts = self.layout.sheets.iter().flat_map(|sheet| &sheet.placements).map(|placement| placement.part);
        let is_foreign = self.layout.sheets.iter().any(|sheet| sheet.stock >= job.stock.len())
            || self.layout.unplaced.iter().any(|entry| entry.part >= job.parts.len())
            || parts.any(|part| part >= job.parts.len());
        if is_foreign {
            return Err(Diagnostic::new("the layout names a part or a stock that its job lacks"));
        }
        Ok(Painter::new(*self, Measurer::new(Arc::new(job.clone()))))
    }
}

/// The contents of one file that shows all sheets.
pub fn render(format: OutputFormat, report: &Report) -> Result<Vec<u8>> {
    Ok(render_sheets(format, &report.painter()?, &report.sheets().collect::<Vec<_>>()))
}

fn render_sheets(format: OutputFormat, painter: &Painter, sheets: &[(usize, &Sheet)]) -> Vec<u8> {
    let (units, has_cuts) = (painter.job.units, sheets.iter().any(|(_, sheet)| !sheet.cuts.is_empty()));
    match format {
        OutputFormat::Json => crate::layout::to_json(&painter.report, &painter.figures).into(),
        OutputFormat::Svg => svg::document(&overview(painter, sheets), units).into(),
        OutputFormat::CutSvg => svg::document(&for_machine(painter, sheets, Detail::Bare), units).into(),
        OutputFormat::Dxf => dxf::document(&for_machine(painter, sheets, Detail::Lines), units).into(),
        OutputFormat::CutDxf => dxf::document(&for_machine(painter, sheets, Detail::Bare), units).into(),
        OutputFormat::Pdf => pdf::document(painter),
        OutputFormat::Html => html::document(painter).into(),
        OutputFormat::Csv if has_cuts => csv::document(&tables::cuts(painter, sheets)),
        OutputFormat::CutsCsv => csv::document(&tables::cuts(painter, sheets)),
        OutputFormat::Csv | OutputFormat::PlacementsCsv => csv::document(&tables::placements(painter)),
    }
}

/// Writes the layout in the format that the ending of `path` names.
///
/// If the file's name contains `{sheet}`, each sheet gets a file with its number there.
pub fn write_layout(path: &Path, report: &Report) -> Result<()> {
    let format = OutputFormat::from_path(path)?;
    if !is_per_sheet(path) {
        return write_whole(path, &render(format, report)?);
    }
    let (painter, digits) = (report.painter()?, report.sheets().count().to_string().len());
    report.sheets().try_for_each(|(index, sheet)| {
        let path = numbered(path, &format!("{:0digits$}", index + 1));
        write_whole(&path, &render_sheets(format, &painter, &[(index, sheet)]))
    })
}
