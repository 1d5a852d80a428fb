//! Making the shares' sheets the best layout of the whole job.

use super::Order;
use super::share::{Shortfall, shortfall};
use crate::board::Record;
use crate::judge::completed;
use crate::lock;
use marquetry_formats::Diagnostic;
use marquetry_model::{Fault, Job, Layout, Sheet};
use std::sync::Arc;
use std::time::Instant;

/// Checking the whole layout while the search goes on may take one part in this many of a core.
const CHECKING_SHARE: u32 = 20;

pub(super) struct Published {
    pub record: Option<Arc<Record>>,
    /// The layout that the run started from.
    start: Option<Arc<Record>>,
    shortfall: Shortfall,
    next_check: Instant,
}

impl Published {
    pub fn new(job: &Job, start: Option<Arc<Record>>) -> Self {
        let shortfall = shortfall(job, start.iter().flat_map(|start| &start.layout.sheets));
        Self { record: start.clone(), start, shortfall, next_check: Instant::now() }
    }

    pub fn is_due(&self) -> bool {
        Instant::now() >= self.next_check
    }
}

impl Order<'_, '_> {
    fn all_sheets(&self) -> Vec<Sheet> {
        self.shares.iter().flat_map(|share| share.sheets.clone()).collect()
    }

    /// Shows the sheets that a share's attempt has so far.
    pub(super) fn preview(&mut self, share: usize, sheets: Vec<Sheet>) {
        let own = std::mem::replace(&mut self.shares[share].sheets, sheets);
        self.publish();
        self.shares[share].sheets = own;
    }

    /// Shows the shares as they are, unless that is a step back or was done a moment ago.
    pub(super) fn publish(&mut self) {
        if !self.published.is_due() || self.context.has_failed() {
            return;
        }
        let began = Instant::now();
        let sheets = self.all_sheets();
        if !self.published.shortfall.is_below(&shortfall(self.job, &sheets)) {
            self.pass_the_gate(sheets);
        }
        self.published.next_check = Instant::now() + began.elapsed() * CHECKING_SHARE;
    }

    /// What is shown on the way depends on the clock, so the result is made from the shares alone.
    pub(super) fn publish_at_last(&mut self) {
        let faults = self.pass_the_gate(self.all_sheets());
        if !faults.is_empty() {
            let message = "the sheets of all materials together break a rule, so some are left out";
            self.context.warn(faults.iter().take(3).fold(Diagnostic::new(message), Diagnostic::note));
            self.set_best(self.published.start.clone());
            let mut kept = Vec::new();
            for share in 0..self.shares.len() {
                let more = [&kept[..], &self.shares[share].sheets].concat();
                if self.pass_the_gate(more.clone()).is_empty() {
                    kept = more;
                }
            }
        }
    }

    /// Makes the sheets the best layout, unless they have faults or the layout that the run started from is better.
    fn pass_the_gate(&mut self, sheets: Vec<Sheet>) -> Vec<Fault> {
        if sheets.is_empty() {
            return Vec::new();
        }
        let layout = completed(&Layout::new(sheets), self.job);
        let faults = self.run.check(&layout).unwrap_or_else(|failure| {
            let fault = Fault { sheet: None, message: failure.message().into() };
            self.context.fail(failure);
            vec![fault]
        });
        if faults.is_empty() {
            let record = Record { figures: self.run.figures(&layout), layout, found: Instant::now() };
            let is_better = |start: &Arc<Record>| start.figures.beats(&record.figures, self.job.objective());
            let best = self.published.start.clone().filter(is_better).unwrap_or_else(|| Arc::new(record));
            self.set_best(Some(best));
        }
        faults
    }

    fn set_best(&mut self, record: Option<Arc<Record>>) {
        let is_the_same = |old: &Arc<Record>| record.as_ref().is_some_and(|new| new.layout == old.layout);
        if self.published.record.as_ref().is_some_and(is_the_same) {
            return;
        }
        self.published.shortfall = shortfall(self.job, record.iter().flat_map(|record| &record.layout.sheets));
        lock(&self.context.records).best.clone_from(&record);
        self.published.record = record;
    }
}
