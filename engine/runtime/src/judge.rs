//! The gate that every layout passes on its way to becoming the best.

use crate::board::Record;
use crate::session::Session;
use marquetry_formats::Diagnostic;
use marquetry_model::{Fault, Job, Layout, Placement, Unplaced};
use marquetry_sdk::{Error, Result};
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
    /// What the exact check and the constraints find.
    pub fn faults_of(self: &Rc<Self>, layout: &Layout) -> Result<Vec<Fault>> {
        let checker = &self.problem()?.checker;
        let mut faults = checker.faults(layout);
        if checker.malformation(layout).is_none() {
            faults.extend(self.constraint_faults(layout)?);
        }
        Ok(faults)
    }

    fn constraint_faults(self: &Rc<Self>, layout: &Layout) -> Result<Vec<Fault>> {
        let mut faults = Vec::new();
        for constraint in &self.context.plan.constraints {
            let (instance, lent) =
                (self.instance(constraint)?, self.objects.lend(Rc::new(RefCell::new(layout.clone())))?);
            let outer = self.faults.replace(Some(Vec::new()));
            let checked = instance.check(lent.handle);
            faults.extend(self.faults.replace(outer).into_iter().flatten());
            checked?;
        }
        Ok(faults)
    }

    /// True if the layout became the best.
    pub fn offer(self: &Rc<Self>, layout: &Layout) -> Result<bool> {
        let (frame, checker) = (self.frame()?, &self.problem()?.checker);
        let strategy = &frame.step.strategy;
        let refuse = |faults: &[Fault]| {
            let message =
                format!("the {} offered a layout that cannot be cut; the best valid one is kept", strategy.plugin);
            let warning = Diagnostic::new(message).at(&strategy.location);
            self.context.warn(faults.iter().take(3).fold(warning, Diagnostic::note));
            Ok::<_, Error>(false)
        };
        if let Some(fault) = checker.malformation(layout) {
            return refuse(&[fault]);
        }
        let figures = checker.measurer().figures(layout);
        if figures.placed == 0 || !frame.records(|records| records.is_beaten_by(&figures)) {
            return Ok(false);
        }
        let mut layout = completed(layout, &self.context.job);
        let mut faults = self.faults_of(&layout)?;
        faults.extend(self.restore_locks(&mut layout));
        if !faults.is_empty() {
            return refuse(&faults);
        }
        let record = Arc::new(Record { layout, figures, found: Instant::now() });
        let accepted: Vec<bool> =
            frame.outward().map(|frame| frame.records(|records| records.offer(&record))).collect();
        Ok(accepted[0])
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
