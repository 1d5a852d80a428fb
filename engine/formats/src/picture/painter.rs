//! What all pictures and reports of one layout have in common: its figures, names, captions and legend.

use super::label::Spot;
use super::legend::{Entry, mark_entries, part_colour};
use super::sheet::{offcut_style, shows};
use super::{INK, PAPER, Style, banding, isolated, saw};
use crate::diagnostic::listed;
use crate::drawing::Artwork;
use crate::toolpath::Planner;
use crate::totals::Share;
use crate::{Report, counted, readable};
use marquetry_geometry::{Bounds, Shape};
use marquetry_model::{Figures, Job, Layout, Mark, Measurer, Objective, Owner, Sheet};
use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

/// Draws the sheets of one report. Sizes of strokes and text are in `unit`s, each about a pixel of a large picture.
pub(crate) struct Painter<'a> {
    pub report: Report<'a>,
    pub job: &'a Job,
    pub figures: Figures,
    pub measurer: Measurer,
    pub planner: Planner<'a>,
    pub warnings: Vec<String>,
    /// Today, where this machine is.
    pub date: String,
    /// What the report is narrowed to, if not the whole layout.
    pub share: Option<&'a Share>,
    pub(super) marks: Vec<Entry>,
    parts: Vec<OnceCell<Drawn>>,
    banding_kinds: Vec<String>,
}

/// A part in its own coordinates.
pub(super) struct Drawn {
    pub artwork: Arc<Artwork>,
    /// Where its label may go.
    pub free: Shape,
    pub spot: Spot,
}

impl<'a> Painter<'a> {
    pub fn new(report: Report<'a>, share: Option<&'a Share>, warnings: Vec<String>) -> Self {
        let job = &report.job.job;
        let measurer = Measurer::new(Arc::new(job.clone()));
        let kinds = (0..job.parts.len()).flat_map(|part| job.banding(part)).map(|(_, kind)| kind);
        Self {
            report,
            job,
            figures: measurer.figures(share.map_or(report.layout, |share| &share.layout)),
            measurer,
            planner: Planner::new(report.job),
            warnings,
            date: jiff::ZonedDateTime::now().date().to_string(),
            share,
            marks: mark_entries(&report.rules.marks),
            parts: job.parts.iter().map(|_| OnceCell::new()).collect(),
            banding_kinds: kinds.collect::<BTreeSet<_>>().into_iter().collect(),
        }
    }

    pub fn layout(&self) -> &'a Layout {
        self.share.map_or(self.report.layout, |share| &share.layout)
    }

    /// The sheets that hold something, with their indices in the whole layout.
    pub fn sheets(&self) -> Vec<(usize, &'a Sheet)> {
        self.share.map_or_else(|| self.report.sheets().collect(), Share::sheets)
    }

    /// How many copies are not placed.
    pub fn unplaced(&self) -> u64 {
        let named = self.layout().unplaced.iter().map(|entry| u64::from(entry.quantity));
        if self.share.is_some() { named.sum() } else { self.figures.unplaced }
    }

    /// A part's id, to be set among other text.
    pub fn name(&self, part: usize) -> String {
        isolated(&self.job.parts[part].id)
    }

    /// All of a sheet, or the used length of a roll.
    pub fn stock(&self, sheet: &Sheet) -> Shape {
        self.job.stock[sheet.stock].shape(self.measurer.used_end(sheet))
    }

    pub fn unit(&self, sheet: &Sheet) -> f64 {
        let bounds = self.stock(sheet).bounds();
        (bounds.width() / 1200.0).min(bounds.height() / 150.0).max(bounds.height() / 800.0)
    }

    /// To a few hundredths of a millimetre.
    pub fn rounded(&self, length: f64) -> f64 {
        let scale = 10f64.powf((30.0 * self.job.units.in_millimetres()).log10().ceil());
        if length * scale < 100.0 { readable(length) } else { (length * scale).round() / scale }
    }

    pub fn size(&self, bounds: Bounds) -> String {
        format!("{} × {}", self.rounded(bounds.width()), self.rounded(bounds.height()))
    }

    /// The share of a sheet, or of a roll's used length, that its parts cover.
    pub fn coverage(&self, sheet: &Sheet) -> f64 {
        sheet.placements.iter().map(|placement| self.job.parts[placement.part].shape.area()).sum::<f64>()
            / self.stock(sheet).area()
    }

    pub fn caption(&self, index: usize, sheet: &Sheet) -> String {
        let stock = &self.job.stock[sheet.stock];
        let number = if stock.is_roll() { String::new() } else { format!("Sheet {}: ", index + 1) };
        let material = self.job.material_of_sheet(sheet).filter(|material| *material != stock.id);
        let facts = [
            Some(number + &isolated(&stock.id)),
            material.map(|material| isolated(&material)),
            (sheet.copies > 1).then(|| format!("cut {} times", sheet.copies)),
            Some(format!("{} {}", self.size(self.stock(sheet).bounds()), self.job.units)),
            Some(counted(sheet.placements.len() as u64, "part")),
            Some(format!("{:.1} %", 100.0 * self.coverage(sheet))),
        ];
        Vec::from_iter(facts.into_iter().flatten()).join(" · ")
    }

    /// What a page of these sheets says of itself. A material's name holds its thickness.
    pub fn materials_and_date(&self, sheets: &[(usize, &Sheet)]) -> String {
        let named = |sheet: &Sheet| self.job.material_of_sheet(sheet).unwrap_or(self.job.stock[sheet.stock].id.clone());
        let materials: BTreeSet<String> = sheets.iter().map(|(_, sheet)| isolated(&named(sheet))).collect();
        if materials.is_empty() { self.date.clone() } else { format!("{} · {}", self.date, listed(materials)) }
    }

    /// All that is amiss, in one line for the foot of a page.
    pub fn alert(&self) -> Option<String> {
        let is_short = self.unplaced() > 0 && self.job.objective() != Objective::MaxValue;
        let unplaced = is_short.then(|| format!("{} not placed", counted(self.unplaced(), "part")));
        let count = counted(self.warnings.len() as u64, "warning");
        let warnings = (!self.warnings.is_empty()).then(|| format!("{count}: {}", self.warnings.join("; ")));
        Some(Vec::from_iter(unplaced.into_iter().chain(warnings)).join(" · ")).filter(|line| !line.is_empty())
    }

    pub(super) fn banding_style(&self, kind: &str, unit: f64) -> Style {
        banding::style(self.banding_kinds.iter().position(|other| other == kind).unwrap_or(0), unit)
    }

    /// The marks, banding, offcuts and cuts that these sheets show, then their parts. At most `most` parts are named.
    pub fn legend(&self, sheets: &[&Sheet], most: usize) -> Vec<Entry> {
        let mut counts = BTreeMap::new();
        for sheet in sheets {
            let copies = if sheets.len() > 1 { sheet.copies } else { 1 };
            sheet
                .placements
                .iter()
                .for_each(|placement| *counts.entry(placement.part).or_insert(0) += u64::from(copies));
        }
        let is_shown = |mark: &&Mark| match mark.owner {
            Owner::Part(part) => counts.contains_key(&part),
            owner => sheets.iter().any(|sheet| shows(sheet, owner)),
        };
        let shown: Vec<&str> =
            self.report.rules.marks.iter().filter(is_shown).map(|mark| mark.label.as_str()).collect();
        let mut entries = mark_entries(&self.report.rules.marks);
        entries.retain(|entry| shown.contains(&entry.label.as_str()));
        let mut add = |label: String, style: Style| entries.push(Entry { label, style, is_arrow: false });
        let kinds = counts.keys().flat_map(|&part| self.job.banding(part)).map(|(_, kind)| kind);
        for kind in kinds.collect::<BTreeSet<_>>() {
            add(format!("banding: {}", isolated(&kind)), self.banding_style(&kind, 1.0));
        }
        if sheets.iter().any(|sheet| !sheet.offcuts.is_empty()) {
            add("offcut".into(), offcut_style(1.0));
        }
        if sheets.iter().any(|sheet| !sheet.cuts.is_empty()) {
            add("cuts, in sawing order".into(), Style::filled(PAPER, 1.0).stroked(saw::COLOUR, 1.2));
        }
        for (&part, count) in counts.iter().take(most) {
            add(
                format!("#{} {} × {count}", part + 1, self.name(part)),
                Style::filled(part_colour(part), 1.0).stroked(INK, 0.6),
            );
        }
        if counts.len() > most {
            add(format!("and {} more", counts.len() - most), Style::default());
        }
        entries
    }

    pub(super) fn drawn(&self, part: usize) -> &Drawn {
        self.parts[part].get_or_init(|| {
            let artwork = self.report.job.artwork(part);
            let free = super::label::free_of_lines(&self.job.parts[part].shape, &artwork);
            Drawn { spot: Spot::find(&free), free, artwork }
        })
    }
}
