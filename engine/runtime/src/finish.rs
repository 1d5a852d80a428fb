//! From the best layout of a search to one for the user: reasons, offcuts, cuts and copies.

use crate::board::Records;
use crate::judge::completed;
use crate::session::Session;
use marquetry_formats::{JobFile, Report};
use marquetry_geometry::{Bounds, Shape};
use marquetry_model::{Figures, Form, Layout, Objective, Rules};
use marquetry_sdk::{Error, Result};
use marquetry_services::Problem;
use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

/// A layout that has passed every rule, with what it takes to write it.
#[derive(Clone)]
#[non_exhaustive]
pub struct Solution {
    pub layout: Layout,
    pub figures: Figures,
    pub job: Arc<JobFile>,
    pub rules: Arc<Rules>,
}

impl Solution {
    pub fn report(&self) -> Report<'_> {
        Report { job: &self.job, layout: &self.layout, rules: &self.rules }
    }
}

impl Session {
    pub fn finish(self: &Rc<Self>, records: &Records) -> Result<Solution> {
        let problem = self.problem()?;
        let mut layout = records
            .best
            .as_ref()
            .map_or_else(|| completed(&Layout::default(), &problem.job), |best| best.layout.clone());
        (layout.bound, layout.optimal) = (records.bound, records.is_optimal(self.context.hopeless_area()));
        // That no layout can hold more is no comfort to whoever needs every part.
        layout.optimal &= layout.unplaced.is_empty() || problem.job.objective() == Objective::MaxValue;
        let offcuts = self.tidy(&mut layout)?;
        let placed = layout.placed_counts(&problem.job);
        for unplaced in &mut layout.unplaced {
            unplaced.reason = self.reason(unplaced.part, placed[unplaced.part] > 0, records.best.is_some())?;
        }
        for sheet in &mut layout.sheets {
            (sheet.cuts, sheet.offcuts) = Default::default();
        }
        // A constraint that fails here has been reported, and the layout is good without its notes.
        let notes = self.annotations(&layout).unwrap_or_default();
        for (sheet, noted) in layout.sheets.iter_mut().zip(notes.sheets) {
            (sheet.cuts, sheet.offcuts) = (noted.cuts, noted.offcuts);
        }
        for (sheet, offcut) in offcuts {
            if notes_nothing(&layout.sheets[sheet]) {
                layout.sheets[sheet].offcuts.push(offcut);
            }
        }
        let mut figures = problem.checker.measurer().figures(&layout);
        figures.rank = records.best.as_ref().and_then(|best| best.figures.rank);
        Ok(Solution { layout, figures, job: self.context.file.clone(), rules: problem.rules.clone() })
    }

    /// Merges equal sheets and puts the one with the largest offcut last among those of its material, as far as the
    /// result passes the gate and ranks no worse. Returns those sheets and their offcuts.
    fn tidy(self: &Rc<Self>, layout: &mut Layout) -> Result<Vec<(usize, Shape)>> {
        let problem = self.problem()?;
        let mut merged = layout.clone();
        merged.merge_identical_sheets();
        let mut reordered = merged.clone();
        for run in runs_of_one_material(problem, &merged) {
            if let Some((sheet, _)) = largest_offcut(problem, &merged, run.clone()) {
                reordered.sheets[sheet..run.end].rotate_left(1);
            }
        }
        for mut tidier in [reordered, merged] {
            let is_unchanged = tidier == *layout;
            // A plugin that fails here has been reported, and the layout as it was is good.
            let is_no_worse =
                |tidier: &Layout| Ok::<_, Error>(self.figures(tidier)?.rank <= self.figures(layout)?.rank);
            let mut passes =
                || Ok::<_, Error>(is_no_worse(&tidier)? && self.gate(&mut tidier, layout, false)?.is_empty());
            if is_unchanged || passes() == Ok(true) {
                *layout = tidier;
                break;
            }
        }
        let runs = runs_of_one_material(problem, layout).into_iter();
        Ok(runs.filter_map(|run| largest_offcut(problem, layout, run)).collect())
    }

    /// Constraints write on a copy, so that they cannot move a part after the check.
    fn annotations(self: &Rc<Self>, layout: &Layout) -> Result<Layout> {
        let copy = Rc::new(RefCell::new(layout.clone()));
        let lent = self.objects.lend(copy.clone())?;
        self.context
            .plan
            .constraints
            .iter()
            .chain(self.context.objective())
            .try_for_each(|component| self.instance(component)?.annotate(lent.handle))?;
        Ok(copy.take())
    }
}

fn notes_nothing(sheet: &marquetry_model::Sheet) -> bool {
    sheet.cuts.is_empty() && sheet.offcuts.is_empty()
}

fn runs_of_one_material(problem: &Problem, layout: &Layout) -> Vec<Range<usize>> {
    let job = &problem.job;
    let is_mixed = job.materials().len() > 1;
    let materials: Vec<_> =
        layout.sheets.iter().map(|sheet| job.material_of_sheet(sheet).filter(|_| is_mixed)).collect();
    let mut end = 0;
    let next = |run: &[_]| {
        end += run.len();
        end - run.len()..end
    };
    materials.chunk_by(PartialEq::eq).map(next).collect()
}

/// Its sheet and its largest piece, which begins far enough from the parts for a cut to free it.
fn largest_offcut(problem: &Problem, layout: &Layout, sheets: Range<usize>) -> Option<(usize, Shape)> {
    let (job, measurer) = (&problem.job, problem.checker.measurer());
    let beyond = |(index, sheet): (usize, &marquetry_model::Sheet)| {
        let Form::Sheet(shape) = &job.stock[sheet.stock].form else { return None };
        let (mut rest, tolerance) = (shape.bounds(), job.stock[sheet.stock].tolerance());
        rest.min.x = measurer.used_end(sheet) + (job.spacing - job.margin).max(0.0);
        let is_usable = |rest: &Bounds| rest.width() > 2.0 * job.margin + 1000.0 * tolerance;
        Some(rest).filter(is_usable).map(|rest| (index, shape.intersection(&Shape::rectangle(rest))))
    };
    let (index, offcut) = sheets
        .clone()
        .zip(&layout.sheets[sheets])
        .filter_map(beyond)
        .max_by(|a, b| a.1.area().total_cmp(&b.1.area()))?;
    Some((index, offcut.pieces().into_iter().max_by(|a, b| a.area().total_cmp(&b.area()))?))
}
