//! Deciding whether a layout that is offered becomes the best.

use crate::Origin;
use crate::board::Record;
use crate::plan::Component;
use crate::session::Session;
use marquetry_formats::Diagnostic;
use marquetry_model::{Fault, Figures, Job, Layout, Placement, Unplaced};
use marquetry_sdk::Result;
use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;
use std::time::Instant;

/// Without empty sheets, and with whatever it lacks named as unplaced.
pub(crate) fn completed(layout: &Layout, job: &Job) -> Layout {
    let mut whole = Layout::new(
        layout.sheets.iter().filter(|sheet| !sheet.placements.is_empty() && sheet.copies > 0).cloned().collect(),
    );
    for (part, placed) in whole.placed_counts(job).into_iter().enumerate() {
        let quantity = u64::from(job.parts[part].quantity).saturating_sub(placed) as u32;
        whole.unplaced.extend((quantity > 0).then(|| Unplaced::new(part, quantity, "")));
    }
    whole
}

impl Session {
    /// With the rank that the pipeline's objective gives. A sub-job has the objective that it was given instead.
    pub fn figures(self: &Rc<Self>, layout: &Layout) -> Result<Figures> {
        let mut figures = self.problem()?.checker.measurer().figures(layout);
        if let Some(objective) = self.context.objective().filter(|_| figures.placed > 0) {
            let lent = self.objects.lend(Rc::new(RefCell::new(completed(layout, &self.context.job))))?;
            figures.rank = Some(self.instance(objective)?.rank(lent.handle)?);
        }
        Ok(figures)
    }

    /// True if the layout became the best.
    pub fn offer(self: &Rc<Self>, layout: &Layout) -> Result<bool> {
        let frame = self.frame()?;
        if let Some(fault) = self.problem()?.checker.malformation(layout) {
            self.report_refusal(&frame.step.strategy, &[fault]);
            return Ok(false);
        }
        let figures = self.figures(layout)?;
        if figures.placed == 0 || !frame.records(|records| records.is_beaten_by(&figures)) {
            return Ok(false);
        }
        let mut layout = completed(layout, &self.context.job);
        // The start of an inner strategy has not been checked, so only the outermost records will do.
        let checked = frame.outward().last().and_then(|outermost| outermost.records(|records| records.best.clone()));
        let moved_lock = self.restore_locks(&mut layout);
        let mut faults =
            self.gate(&mut layout, checked.as_ref().map_or(&Layout::default(), |best| &best.layout), true)?;
        faults.extend(moved_lock);
        if !faults.is_empty() {
            self.report_refusal(&frame.step.strategy, &faults);
            return Ok(false);
        }
        let record = Arc::new(Record { layout, figures, found: Instant::now() });
        let accepted: Vec<bool> =
            frame.outward().map(|frame| frame.records(|records| records.offer(&record))).collect();
        if accepted[0] && !self.context.is_sub_job {
            frame.outward().last().into_iter().for_each(|outermost| self.context.credit(&outermost.step.strategy));
        }
        Ok(accepted[0])
    }

    /// Only its author can mend a strategy, and being refused by a user's rule is part of a built-in one's search.
    fn report_refusal(&self, strategy: &Component, faults: &[Fault]) {
        let message =
            format!("the {} offered a layout that cannot be cut; the best valid one is kept", strategy.plugin);
        let report = faults.iter().take(3).fold(Diagnostic::new(message).at(&strategy.location), Diagnostic::note);
        // Debug builds are for finding our own faults, and without rules a refusal is one.
        let is_our_fault = cfg!(debug_assertions) && !self.has_rules(&strategy.plugin.description.builds_in);
        if strategy.plugin.origin == Origin::Linked && !is_our_fault {
            self.context.remark(report, faults.first());
        } else {
            self.context.warn(report);
        }
    }

    /// Finds each locked placement in the layout, and marks it with its exact pose again.
    fn restore_locks(&self, layout: &mut Layout) -> Option<Fault> {
        let (job, locked) = (&self.context.job, self.context.locked.get()?);
        layout.sheets.iter_mut().flat_map(|sheet| &mut sheet.placements).for_each(|placement| placement.locked = false);
        for sheet in &locked.sheets {
            let slack = job.stock[sheet.stock].tolerance() / 100.0;
            let same = |own: &Placement, other: &Placement| {
                let (a, b) = (own.pose, other.pose);
                let same_angle = ((a.rotation - b.rotation + 180.0).rem_euclid(360.0) - 180.0).abs() < 1e-7;
                (own.part, a.mirror) == (other.part, b.mirror) && same_angle && (a.x - b.x).hypot(a.y - b.y) <= slack
            };
            let mut missing = sheet.copies;
            for holder in layout.sheets.iter_mut().filter(|holder| holder.stock == sheet.stock) {
                let find =
                    |lock| holder.placements.iter().position(|placement| !placement.locked && same(placement, lock));
                if let Some(places) =
                    sheet.placements.iter().map(find).collect::<Option<Vec<_>>>().filter(|_| missing > 0)
                {
                    places
                        .into_iter()
                        .zip(&sheet.placements)
                        .for_each(|(place, lock)| holder.placements[place] = *lock);
                    missing = missing.saturating_sub(holder.copies);
                }
            }
            if missing > 0 {
                return Some(Fault { sheet: None, message: "a locked placement has been moved".into() });
            }
        }
        None
    }
}
