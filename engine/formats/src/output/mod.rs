//! A layout as a file for people or machines.

mod csv;
mod dxf;
mod dxf_frame;
mod format;
mod hpgl;
mod html;
mod overview;
mod pdf;
mod sawing;
mod slanted;
mod stamp;
mod strokes;
mod svg;
mod tables;
mod typeface;

pub use format::{OutputFormat, may_replace, replaceable};
pub use stamp::{Fingerprint, Stamp, is_output};

use crate::diagnostic::listed;
use crate::picture::{self, Machine, Painter, for_machine};
use crate::toolpath::Planner;
use crate::totals::{Share, distance_text};
use crate::{Diagnostic, JobFile, Result, readable, write_whole};
use format::{MATERIAL, SHEET, as_file_names, filled_in, names};
use marquetry_model::{Layout, Rules, Sheet};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

/// Everything that an output shows.
#[derive(Clone, Copy, Debug)]
pub struct Report<'a> {
    pub job: &'a JobFile,
    pub layout: &'a Layout,
    pub rules: &'a Rules,
}

/// A report, with what is known of the run that made it.
#[derive(Clone, Copy, Debug)]
pub struct Export<'a> {
    report: Report<'a>,
    warnings: &'a [Diagnostic],
    stamp: Option<&'a Stamp>,
}

impl<'a> Report<'a> {
    /// The sheets that hold something, with their indices.
    pub(crate) fn sheets(&self) -> impl Iterator<Item = (usize, &'a Sheet)> + use<'a> {
        self.layout.sheets.iter().filter(|sheet| !sheet.placements.is_empty()).enumerate()
    }

    fn check_indices(&self) -> Result<()> {
        let job = &self.job.job;
        let mut parts = self.layout.sheets.iter().flat_map(|sheet| &sheet.placements).map(|placement| placement.part);
        let is_foreign = self.layout.sheets.iter().any(|sheet| sheet.stock >= job.stock.len())
            || self.layout.unplaced.iter().any(|entry| entry.part >= job.parts.len())
            || parts.any(|part| part >= job.parts.len());
        if is_foreign { Err(Diagnostic::new("the layout names a part or a stock that its job lacks")) } else { Ok(()) }
    }

    /// What common lines save, if the job asks for them.
    pub fn common_lines(&self) -> Option<String> {
        let job = &self.job.job;
        job.has_common_lines().then(|| {
            let planner = Planner::new(self.job);
            let add = |totals: [f64; 2], (_, sheet): (usize, &Sheet)| {
                let lengths = planner.lengths_with_and_without_sharing(sheet);
                [0, 1].map(|index| totals[index] + f64::from(sheet.copies) * lengths[index])
            };
            let [shared, separate] = self.sheets().fold([0.0; 2], add).map(|length| distance_text(length, job.units));
            format!("cut length {shared} with common lines, {separate} without")
        })
    }

    /// What whoever cuts this layout should know.
    pub fn cautions(&self) -> Option<Diagnostic> {
        let job = &self.job.job;
        let planner = Planner::new(self.job);
        let fine = (0..job.parts.len()).filter(|&part| job.has_common_lines() && planner.is_too_fine(part));
        let fine = listed(fine.map(|part| format!("\"{}\"", job.parts[part].id)));
        let kerf = format!("{} {}", readable(job.spacing), job.units);
        let caution = Diagnostic::new(format!("a kerf of {kerf} is too wide for a slot or a hole of {fine}"))
            .note("with common lines the spacing is the kerf: such a slot is not cut, and such a hole is cut as drawn")
            .help("give the tool's true kerf as the spacing");
        (!fine.is_empty()).then_some(caution)
    }

    /// Warns of an output for a tool that would hold several materials, with nothing to tell which is which.
    pub fn mixed_materials(&self, outputs: &[PathBuf]) -> Option<Diagnostic> {
        let job = &self.job.job;
        let materials: BTreeSet<_> = self.sheets().filter_map(|(_, sheet)| job.material_of_sheet(sheet)).collect();
        let mut whole = outputs.iter().filter(|path| !names(path, SHEET) && !names(path, MATERIAL));
        let path = whole.find(|path| OutputFormat::from_path(path).is_ok_and(OutputFormat::is_only_for_tool))?;
        let caution = Diagnostic::new(format!("{} holds {} materials", path.display(), materials.len()));
        (materials.len() > 1).then(|| caution.help(format!("put {MATERIAL} in its name to get a file for each")))
    }
}

impl<'a> Export<'a> {
    /// With the warnings about the job's files.
    pub fn new(report: Report<'a>) -> Self {
        Self { report, warnings: &report.job.warnings, stamp: None }
    }

    /// All that the pages are to warn of.
    #[must_use]
    pub fn warnings(self, warnings: &'a [Diagnostic]) -> Self {
        Self { warnings, ..self }
    }

    #[must_use]
    pub fn stamp(self, stamp: &'a Stamp) -> Self {
        Self { stamp: Some(stamp), ..self }
    }

    fn painter<'b>(&'b self, share: Option<&'b Share>) -> Painter<'b> {
        Painter::new(self.report, share, self.warnings.iter().map(Diagnostic::in_one_line).collect())
    }

    /// The contents of one file that shows all sheets.
    pub fn render(&self, format: OutputFormat) -> Result<Vec<u8>> {
        self.report.check_indices()?;
        let painter = self.painter(None);
        self.render_sheets(format, &painter, &painter.sheets())
    }

    fn render_sheets(&self, format: OutputFormat, painter: &Painter, sheets: &[(usize, &Sheet)]) -> Result<Vec<u8>> {
        let units = painter.job.units;
        let stamp = self.stamp.map(Stamp::to_string);
        let stamp = stamp.as_deref();
        let stacked = |machine: Machine| for_machine(painter, sheets, machine, false);
        let in_a_row = |machine: Machine| for_machine(painter, sheets, machine, true);
        let has_cuts = sheets.iter().any(|(_, sheet)| !sheet.cuts.is_empty());
        Ok(match format {
            OutputFormat::Json => crate::layout::to_json(&painter.report, &painter.figures, stamp).into(),
            OutputFormat::Svg => svg::document(&picture::overview(painter, sheets), units, stamp).into(),
            OutputFormat::CutSvg => svg::document(&stacked(Machine::CutterByColour), units, stamp).into(),
            OutputFormat::Dxf => dxf::document(&stacked(Machine::Cam), units, stamp).into(),
            OutputFormat::CutDxf => dxf::document(&stacked(Machine::CutterByLayer), units, stamp).into(),
            OutputFormat::Hpgl => hpgl::document(&in_a_row(Machine::Plotter), units).into(),
            OutputFormat::CutHpgl => hpgl::document(&in_a_row(Machine::CutterByLayer), units).into(),
            OutputFormat::Pdf => pdf::report(painter, stamp),
            OutputFormat::FullSizePdf => pdf::true_to_scale(painter, sheets, Machine::Plotter, stamp),
            OutputFormat::CutPdf => pdf::true_to_scale(painter, sheets, Machine::CutterByColour, stamp),
            OutputFormat::LabelsPdf => pdf::labels(painter, stamp)?,
            OutputFormat::Html => html::document(painter, stamp).into(),
            OutputFormat::Csv if has_cuts => csv::document(&tables::cuts(painter)),
            OutputFormat::CutsCsv => csv::document(&tables::cuts(painter)),
            OutputFormat::Csv | OutputFormat::PlacementsCsv => csv::document(&tables::placements(painter)),
        })
    }

    /// Writes the layout in the format that the ending of `path` names, and returns the files.
    ///
    /// If the file's name contains `{sheet}` or `{material}`, each sheet or material gets a file of its own.
    pub fn write(&self, path: &Path) -> Result<Vec<PathBuf>> {
        let (files, outcomes): (Vec<_>, Vec<_>) = self.write_each(path)?.into_iter().unzip();
        outcomes.into_iter().filter_map(Result::err).reduce(Diagnostic::and).map_or(Ok(files), Err)
    }

    /// As [`Self::write`], with the outcome for each file. One that fails does not keep the others from being written.
    pub fn write_each(&self, path: &Path) -> Result<Vec<(PathBuf, Result<()>)>> {
        let format = OutputFormat::from_path(path)?;
        self.report.check_indices()?;
        if !names(path, MATERIAL) {
            return Ok(self.write_sheets(path, format, &self.painter(None)));
        }
        let shares = Share::all_of(&self.report.job.job, self.report.layout);
        let mut outcomes = Vec::new();
        for (share, name) in shares.iter().zip(as_file_names(shares.iter().map(Share::name))) {
            if !share.layout.sheets.is_empty() || !format.is_for_machine() {
                let path = filled_in(path, MATERIAL, &name);
                outcomes.extend(self.write_sheets(&path, format, &self.painter(Some(share))));
            }
        }
        Ok(outcomes)
    }

    fn write_sheets(&self, path: &Path, format: OutputFormat, painter: &Painter) -> Vec<(PathBuf, Result<()>)> {
        let write = |path: PathBuf, sheets: &[(usize, &Sheet)]| {
            let outcome = self.render_sheets(format, painter, sheets).and_then(|bytes| write_whole(&path, &bytes));
            (path, outcome)
        };
        let sheets = painter.sheets();
        if !names(path, SHEET) {
            return vec![write(path.into(), &sheets)];
        }
        let digits = self.report.sheets().count().to_string().len();
        let numbered = |index: usize| filled_in(path, SHEET, &format!("{:0digits$}", index + 1));
        sheets.iter().map(|&(index, sheet)| write(numbered(index), &[(index, sheet)])).collect()
    }
}

/// The contents of one file that shows all sheets.
pub fn render(format: OutputFormat, report: &Report) -> Result<Vec<u8>> {
    Export::new(*report).render(format)
}

/// As [`Export::write`].
pub fn write_layout(path: &Path, report: &Report) -> Result<()> {
    Export::new(*report).write(path).map(drop)
}
