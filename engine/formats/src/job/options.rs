use super::{JobFile, Origin};
use crate::{Diagnostic, Result};
use marquetry_model::{Objective, Stock, Units};

/// What a job file would say, for loose files. Given with a job file, each overrides it.
#[derive(Clone, Debug, Default)]
pub struct ImportOptions {
    /// The width of a roll to cut from.
    pub roll: Option<f64>,
    /// The sizes of sheets to cut from, each in any number.
    pub sheets: Vec<[f64; 2]>,
    pub spacing: Option<f64>,
    pub margin: Option<f64>,
    pub units: Option<Units>,
}

impl ImportOptions {
    pub(super) fn apply(&self, file: &mut JobFile) -> Result<()> {
        let job = &mut file.job;
        job.spacing = self.spacing.unwrap_or(job.spacing);
        job.margin = self.margin.unwrap_or(job.margin);
        if self.roll.is_some() && !self.sheets.is_empty() {
            return Err(Diagnostic::new("a job is cut from a roll or from sheets, not from both"));
        }
        let sheets = self.sheets.iter().map(|&[x, y]| Stock::rectangle(format!("{x}x{y}"), x, y));
        let stock: Vec<Stock> = self.roll.map(|width| Stock::roll("roll", width)).into_iter().chain(sheets).collect();
        if !stock.is_empty() {
            job.objective =
                job.objective.filter(|&objective| (objective == Objective::MinLength) == self.roll.is_some());
            file.stock = vec![Origin::default(); stock.len()];
            job.stock = stock;
        }
        Ok(())
    }
}
