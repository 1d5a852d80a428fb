//! From the best layout of a search to one for the user: reasons, offcuts, cuts and copies.

use crate::board::Records;
use crate::judge::completed;
use crate::session::Session;
use marquetry_formats::{JobFile, Report};
use marquetry_geometry::{Bounds, Shape};
use marquetry_model::{Figures, Form, Layout, Objective, Rules};
use marquetry_sdk::Result;
use marquetry_services::Problem;
use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

/// A layout that has passed the exact check, with what it takes to write it.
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
        layout.merge_identical_sheets();
        let placed = layout.placed_counts(&problem.job);
        for unplaced in &mut layout.unplaced {
            unplaced.reason = self.reason(unplaced.part, placed[unplaced.part] > 0, records.best.is_some())?;
        }
        for sheet in &mut layout.sheets {
            (sheet.cuts, sheet.offcuts) = Default::default();
        }
        let offcut = move_largest_offcut_last(problem, &mut layout);
        // A constraint that fails here has been reported, and the layout is good without its notes.
        let notes = self.annotations(&layout).unwrap_or_default();
        for (sheet, noted) in layout.sheets.iter_mut().zip(notes.sheets) {
            (sheet.cuts, sheet.offcuts) = (noted.cuts, noted.offcuts);
        }
        if let Some(last) = layout.sheets.last_mut().filter(|last| last.cuts.is_empty() && last.offcuts.is_empty()) {
            last.offcuts.extend(offcut);
        }
        let figures = problem.checker.measurer().figures(&layout);
        Ok(Solution { layout, figures, job: self.context.file.clone(), rules: problem.rules.clone() })
    }

    /// Constraints write on a copy, so that they cannot move a part after the check.
    fn annotations(self: &Rc<Self>, layout: &Layout) -> Result<Layout> {
        let copy = Rc::new(RefCell::new(layout.clone()));
        let lent = self.objects.lend(copy.clone())?;
        self.context
            .plan
            .constraints
            .iter()
            .try_for_each(|constraint| self.instance(constraint)?.annotate(lent.handle))?;
        Ok(copy.take())
    }
}

/// Returns that offcut's largest piece, which begins far enough from the parts for a cut to free it.
fn move_largest_offcut_last(problem: &Problem, layout: &mut Layout) -> Option<Shape> {
    let (job, measurer) = (&problem.job, problem.checker.measurer());
    let beyond = |(index, sheet): (usize, &marquetry_model::Sheet)| {
        let Form::Sheet(shape) = &job.stock[sheet.stock].form else { return None };
        let (mut rest, tolerance) = (shape.bounds(), job.stock[sheet.stock].tolerance());
        rest.min.x = measurer.used_end(sheet) + (job.spacing - job.margin).max(0.0);
        let is_usable = |rest: &Bounds| rest.width() > 2.0 * job.margin + 1000.0 * tolerance;
        Some(rest).filter(is_usable).map(|rest| (index, shape.intersection(&Shape::rectangle(rest))))
    };
    let (index, offcut) =
        layout.sheets.iter().enumerate().filter_map(beyond).max_by(|a, b| a.1.area().total_cmp(&b.1.area()))?;
    layout.sheets[index..].rotate_left(1);
    offcut.pieces().into_iter().max_by(|a, b| a.area().total_cmp(&b.area()))
}
