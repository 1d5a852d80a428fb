//! What the caller of a run hears while it goes on. Events are delivered on the caller's own thread.

use crate::board::{Record, Records};
use crate::session::Session;
use crate::{Result, Solution, lock};
use marquetry_formats::Diagnostic;
use marquetry_model::Figures;
use std::mem::take;
use std::rc::Rc;
use std::sync::Arc;
use std::time::{Duration, Instant};

#[non_exhaustive]
pub enum Event<'a> {
    StepStarted {
        index: usize,
        strategy: &'a str,
    },
    /// Improvements that follow each other within a tick are reported as one.
    Improved(&'a Best),
    /// About twenty times a second, and once more at the end of each step, with `step_ended` set.
    Tick {
        progress: f64,
        best: Option<&'a Best>,
        step_ended: bool,
    },
    Log {
        plugin: &'a str,
        line: &'a str,
    },
    Warning(&'a Diagnostic),
    /// Nothing that the user has to act on.
    Remark(&'a Diagnostic),
}

/// The best layout so far.
pub struct Best {
    pub figures: Figures,
    /// When it was found, from the start of the run.
    pub after: Duration,
    records: Records,
    session: Rc<Session>,
}

impl Best {
    pub fn utilisation(&self) -> f64 {
        self.figures.utilisation
    }

    /// The layout, made ready to be written.
    #[doc(hidden)]
    pub fn solution(&self) -> Result<Solution> {
        self.session.finish(&self.records).map_err(|error| self.session.context.cause_of(error))
    }
}

pub(super) struct Reporter<'a> {
    pub session: Rc<Session>,
    pub start: Instant,
    pub listener: &'a mut dyn FnMut(Event),
    pub best: Option<Best>,
}

impl Reporter<'_> {
    pub fn tick(&mut self, progress: f64, step_ended: bool) {
        let context = &self.session.context;
        let (lines, warnings, remarks) = {
            let messages = &mut *lock(&context.messages);
            (take(&mut messages.lines), take(&mut messages.warnings), take(&mut messages.remarks))
        };
        lines.iter().for_each(|(plugin, line)| (self.listener)(Event::Log { plugin, line }));
        warnings.iter().for_each(|warning| (self.listener)(Event::Warning(warning)));
        remarks.iter().for_each(|remark| (self.listener)(Event::Remark(remark)));
        let records = lock(&context.records).clone();
        let reported = self.best.as_ref().and_then(|best| best.records.best.as_ref());
        let is_new = |record: &Arc<Record>| reported.is_none_or(|reported| !Arc::ptr_eq(record, reported));
        if let Some(record) = records.best.clone().filter(is_new) {
            let (figures, after) = (record.figures, record.found.saturating_duration_since(self.start));
            (self.listener)(Event::Improved(self.best.insert(Best {
                figures,
                after,
                records,
                session: self.session.clone(),
            })));
        }
        (self.listener)(Event::Tick { progress, best: self.best.as_ref(), step_ended });
    }
}
