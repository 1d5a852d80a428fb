use super::{JobFile, Origin};
use crate::{Diagnostic, ReadingOptions, Result};
use marquetry_model::{Objective, Rotations, Stock, Units};
use std::path::PathBuf;

/// What a job file would say, for loose files. Given with a job file, each overrides it.
#[derive(Clone, Debug, Default)]
pub struct ImportOptions {
    /// The width of a roll to cut from.
    pub roll: Option<f64>,
    /// The sizes of sheets to cut from, each in any number.
    pub sheets: Vec<[f64; 2]>,
    /// Drawings, cut lists and layouts whose outlines, rows and offcuts are stock.
    pub stock_files: Vec<PathBuf>,
    pub spacing: Option<f64>,
    pub margin: Option<f64>,
    pub units: Option<Units>,
    /// For every part.
    pub rotations: Option<Rotations>,
    /// Every part may be cut mirrored.
    pub mirror: bool,
    /// Parts by id, each with the quantity that it is to have.
    pub quantities: Vec<(String, u32)>,
    /// Multiplies every part's quantity.
    pub sets: Option<u32>,
    pub reading: ReadingOptions,
}

impl ImportOptions {
    pub(super) fn replaces_stock(&self) -> bool {
        self.roll.is_some() || !self.sheets.is_empty() || !self.stock_files.is_empty()
    }

    pub(super) fn apply(&self, file: &mut JobFile) -> Result<()> {
        let job = &mut file.job;
        job.spacing = self.spacing.unwrap_or(job.spacing);
        job.margin = self.margin.unwrap_or(job.margin);
        for (id, quantity) in &self.quantities {
            let Some(index) = job.parts.iter().position(|part| part.id == *id) else {
                let unknown = Diagnostic::new(format!("a quantity is given for \"{id}\", but no part has that id"));
                return Err(unknown.choices(id, job.parts.iter().map(|part| part.id.as_str())));
            };
            job.parts[index].quantity = *quantity;
        }
        for part in &mut job.parts {
            part.quantity = part.quantity.saturating_mul(self.sets.unwrap_or(1));
            part.rotations = self.rotations.as_ref().unwrap_or(&part.rotations).clone();
            part.mirror |= self.mirror;
        }
        self.add_stock(file)
    }

    fn add_stock(&self, file: &mut JobFile) -> Result<()> {
        let job = &mut file.job;
        if self.roll.is_some() && (!self.sheets.is_empty() || !self.stock_files.is_empty()) {
            return Err(Diagnostic::new("a job is cut from a roll or from sheets, not from both"));
        }
        if self.replaces_stock() {
            job.objective =
                job.objective.filter(|&objective| (objective == Objective::MinLength) == self.roll.is_some());
        }
        let has_grain = job.parts.iter().any(|part| part.extras.contains_key("grain"));
        let sheets = self.sheets.iter().map(|&[x, y]| Stock::rectangle(format!("{x}x{y}"), x, y));
        for stock in self.roll.map(|width| Stock::roll("roll", width)).into_iter().chain(sheets) {
            // The grain of cloth and of boards runs along their length.
            job.stock.push(if has_grain { stock.with("grain", 0) } else { stock });
            file.stock.push(Origin::default());
        }
        let lacks_grain = !job.stock.is_empty()
            && !job.stock.iter().flat_map(|stock| stock.extras.keys()).any(|key| key.starts_with("grain"));
        let mut imported = job.parts.iter().zip(&file.parts).filter(|(_, origin)| origin.is_imported);
        if let Some((part, origin)) = imported.find(|(part, _)| lacks_grain && part.extras.contains_key("grain")) {
            let warning =
                Diagnostic::new(format!("part \"{}\" has a grain, but no stock has one to line it up with", part.id));
            file.warnings
                .push(warning.at(&origin.location).help("give the stock `grain: 0`, or a line on a layer named GRAIN"));
        }
        Ok(())
    }
}
