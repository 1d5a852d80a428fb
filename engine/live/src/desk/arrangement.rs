//! The layout on the page. Unlike a solution it may have faults, and its sheets stay in their order while it is edited.

use super::Result;
use marquetry_formats::{Diagnostic, JobFile};
use marquetry_model::{Fault, Layout, Placement, Sheet};
use marquetry_runtime::{Run, Solution};
use std::collections::HashMap;
use std::sync::Arc;

#[derive(Clone)]
pub(super) struct Arrangement {
    /// The job whose parts and stock the sheets count by.
    pub job: Arc<JobFile>,
    pub sheets: Vec<Sheet>,
    /// The search that it came from, unless it was read from a file.
    pub search: Option<Arc<Search>>,
}

pub(super) struct Search {
    pub solution: Arc<Solution>,
    /// The job and the pipeline, for which alone the solution's bound and reasons hold.
    pub job: Arc<JobFile>,
    pub pipeline: String,
    /// What it started from.
    pub start: Option<Layout>,
    /// The flags that set its seed, budget and threads.
    pub effort: String,
}

/// What the gate says of an arrangement.
pub(super) enum Verdict {
    Passed(Arc<Solution>),
    Faulty(Vec<Fault>),
}

fn poses(sheets: &[Sheet]) -> impl Iterator<Item = impl PartialEq> {
    sheets.iter().flat_map(|sheet| sheet.placements.iter().map(|it| (sheet.stock, sheet.copies, it.part, it.pose)))
}

impl Arrangement {
    /// For a job that may have been edited since. Parts and stock are found by id; what is gone is left out.
    pub fn carried_to(&self, job: &Arc<JobFile>) -> Self {
        let old = &self.job.job;
        let parts: HashMap<&str, usize> = job.job.parts.iter().map(|part| part.id.as_str()).zip(0..).collect();
        let carry = |placement: &Placement| {
            let part = *parts.get(old.parts[placement.part].id.as_str())?;
            Some(Placement::new(part, placement.pose).locked(placement.locked))
        };
        let carry_sheet = |sheet: &Sheet| {
            let stock = job.job.stock.iter().position(|stock| stock.id == old.stock[sheet.stock].id)?;
            let mut carried = Sheet::new(stock, sheet.placements.iter().filter_map(carry).collect());
            carried.copies = sheet.copies;
            Some(carried).filter(|sheet| !sheet.placements.is_empty())
        };
        let sheets = self.sheets.iter().filter_map(carry_sheet).collect();
        Self { job: job.clone(), sheets, search: self.search.clone() }
    }

    /// The search, if the job and the plan are still those that it had.
    fn current_search(&self, gate: &Run) -> Option<&Search> {
        let is_current =
            |search: &&Search| search.job.job == self.job.job && search.pipeline == gate.plan().pipeline.to_yaml();
        self.search.as_deref().filter(is_current)
    }

    pub fn judge(&self, gate: &Run) -> Result<Verdict> {
        let mut solution = match gate.solution_of(self.sheets.clone())? {
            Ok(solution) => solution,
            Err(faults) => return Ok(Verdict::Faulty(faults)),
        };
        let found = self.current_search(gate).map(|search| &search.solution.layout);
        let layout = &mut solution.layout;
        if let Some(found) = found.filter(|found| poses(&found.sheets).eq(poses(&self.sheets))) {
            layout.bound = found.bound;
            layout.optimal = found.optimal;
        }
        for unplaced in &mut layout.unplaced {
            let mut left_out = found.iter().flat_map(|found| &found.unplaced);
            let same = left_out.find(|other| (other.part, other.quantity) == (unplaced.part, unplaced.quantity));
            unplaced.reason = same.map_or("not placed yet".into(), |same| same.reason.clone());
        }
        Ok(Verdict::Passed(Arc::new(solution)))
    }

    pub fn placement(&self, sheet: usize, index: usize) -> Result<Placement> {
        let found = self.sheets.get(sheet).and_then(|sheet| sheet.placements.get(index));
        found.copied().ok_or_else(|| Diagnostic::new("there is no such part on that sheet"))
    }

    /// Makes a sheet that is cut several times a single one. Its other copies become a sheet at the end.
    pub fn single_out(&mut self, index: usize) {
        let sheet = &mut self.sheets[index];
        if sheet.copies > 1 {
            let mut others = sheet.clone();
            others.copies -= 1;
            sheet.copies = 1;
            self.sheets.push(others);
        }
    }

    /// Without a sheet it means all of them, and without an index all parts of the sheet.
    pub fn lock(&mut self, sheet: Option<usize>, index: Option<usize>, locked: bool) {
        let is_meant = |wanted: Option<usize>, number: usize| wanted.is_none_or(|wanted| wanted == number);
        for (_, sheet) in self.sheets.iter_mut().enumerate().filter(|(number, _)| is_meant(sheet, *number)) {
            let meant = sheet.placements.iter_mut().enumerate().filter(|(number, _)| is_meant(index, *number));
            meant.for_each(|(_, placement)| placement.locked = locked);
        }
    }

    pub fn lift(&mut self, sheet: usize, index: usize) {
        self.single_out(sheet);
        self.sheets[sheet].placements.remove(index);
        self.sheets.retain(|sheet| !sheet.placements.is_empty());
    }

    /// How many copies of each part are still to be placed.
    pub fn missing(&self) -> Vec<u64> {
        let placed = Layout::new(self.sheets.clone()).placed_counts(&self.job.job);
        self.job
            .job
            .parts
            .iter()
            .zip(placed)
            .map(|(part, placed)| u64::from(part.quantity).saturating_sub(placed))
            .collect()
    }
}
