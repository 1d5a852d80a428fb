//! One run of the pipeline on some of a share's parts.

use super::Order;
use super::limit::Limit;
use super::share::Counts;
use crate::run::events::Reporter;
use crate::run::steps;
use crate::{Cancel, Event, Result, Run, Settings, lock};
use marquetry_formats::JobFile;
use marquetry_model::{Form, Layout, Objective, Owner, Placement, Sheet};
use std::collections::BTreeSet;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Instant;

/// Parts and stock have the indices of the whole job.
#[derive(Clone)]
pub(super) struct Task {
    pub demand: Counts,
    pub start: Vec<Sheet>,
    /// Each with its quantity.
    pub stock: Vec<(usize, Option<u32>)>,
    /// The parts whose copies in the start stay where they are.
    pub holds: BTreeSet<usize>,
    /// It has done its work once every part is placed.
    pub ends_when_complete: bool,
    /// Stock costs its area, whatever the job says.
    pub ignores_prices: bool,
    /// A sheet that stands in for the roll.
    pub length_of_roll: Option<Form>,
}

pub(super) struct Found {
    pub sheets: Vec<Sheet>,
    pub bound: Option<f64>,
    pub is_optimal: bool,
}

impl Task {
    pub fn new(demand: Counts, start: Vec<Sheet>, stock: Vec<(usize, Option<u32>)>) -> Self {
        Self {
            demand,
            start,
            stock,
            holds: BTreeSet::new(),
            ends_when_complete: false,
            ignores_prices: false,
            length_of_roll: None,
        }
    }

    fn only_adds(&self) -> bool {
        !self.holds.is_empty() && !self.start.is_empty()
    }

    fn indices(&self) -> Indices {
        Indices { parts: self.demand.keys().copied().collect(), stock: self.stock.iter().map(|own| own.0).collect() }
    }

    /// As a job of its own, which needs no dividing.
    fn job(&self, whole: &JobFile) -> JobFile {
        let Indices { parts, stock } = self.indices();
        let mut file = whole.selection(&parts, &stock);
        let job = &mut file.job;
        job.objective = Some(whole.job.objective());
        job.parts.iter_mut().zip(self.demand.values()).for_each(|(part, &quantity)| part.quantity = quantity);
        job.stock.iter_mut().zip(&self.stock).for_each(|(stock, &(_, quantity))| stock.quantity = quantity);
        if self.ignores_prices {
            job.stock.iter_mut().for_each(|stock| stock.cost = None);
        }
        if let Some(sheet) = &self.length_of_roll {
            job.stock[0].form = sheet.clone();
            job.objective = Some(Objective::MinCost);
        }
        job.cede(Owner::Part(0), "priority");
        job.cede(Owner::Part(0), "spare");
        file
    }
}

/// Where the parts and the stock of a task's job are in the whole job. Both lists ascend.
struct Indices {
    parts: Vec<usize>,
    stock: Vec<usize>,
}

impl Indices {
    fn inward(&self, sheets: &[Sheet]) -> Layout {
        let rank = |all: &[usize], index: usize| all.binary_search(&index).unwrap_or(usize::MAX);
        Layout::new(renumbered(sheets, |part| rank(&self.parts, part), |stock| rank(&self.stock, stock)))
    }

    fn outward(&self, layout: &Layout) -> Vec<Sheet> {
        renumbered(&layout.sheets, |part| self.parts[part], |stock| self.stock[stock])
    }
}

pub(crate) fn renumbered(
    sheets: &[Sheet],
    part: impl Fn(usize) -> usize,
    stock: impl Fn(usize) -> usize,
) -> Vec<Sheet> {
    let mut sheets = sheets.to_vec();
    for sheet in &mut sheets {
        sheet.stock = stock(sheet.stock);
        sheet.placements.iter_mut().for_each(|placement| placement.part = part(placement.part));
    }
    sheets
}

impl Order<'_, '_> {
    /// `None` if there is nothing to do, or no layout comes of it.
    pub(super) fn attempt(&mut self, share: usize, task: Task, limit: Limit) -> Result<Option<Found>> {
        if task.demand.is_empty() || task.stock.is_empty() || self.context.has_failed() {
            return Ok(None);
        }
        let Some(mut run) = self.prepare(share, &task, limit)? else { return Ok(None) };
        run.settings.start = Instant::now();
        run.settings.budget = self.clock.budget(limit);
        let context = run.session.0.context.clone();
        let indices = task.indices();
        let locked = self.shares[share].locked.clone();
        let sheets_of = |layout: &Layout| with_only_these_locks(indices.outward(layout), &locked);
        // Ending on an event would make a run that counts iterations depend on the clock.
        let may_end_early = task.ends_when_complete && run.settings.budget.iterations.is_none();
        let was_cancelled = self.context.cancel.is_cancelled();
        let mut unreported = None;
        let mut listener = |event: Event| match event {
            Event::Improved(best) => {
                unreported = lock(&context.records).best.clone();
                if may_end_early && best.figures.unplaced == 0 {
                    context.cancel.cancel();
                }
            }
            Event::Tick { step_ended, .. } => {
                if self.context.cancel.is_cancelled() && !was_cancelled {
                    context.cancel.cancel();
                }
                if let Some(best) = unreported.take_if(|_| self.published.is_due()) {
                    self.preview(share, sheets_of(&best.layout));
                }
                self.reporter.tick(self.clock.progress(context.iterations.load(Relaxed)), step_ended);
            }
            Event::Warning(warning) => self.context.warn(warning.clone()),
            other => (self.reporter.listener)(other),
        };
        let mut reporter =
            Reporter { session: run.session.0.clone(), start: run.settings.start, listener: &mut listener, best: None };
        let spent = steps::run_all(&context, &run.settings, &mut reporter)?;
        self.clock.spent += spent;
        run.take_warnings().into_iter().for_each(|warning| self.context.warn(warning));
        lock(&context.messages).finders.iter().for_each(|finder| self.context.credit_name(finder));
        if let Some(failure) = lock(&context.messages).failure.clone() {
            self.context.fail(failure);
        }
        let records = lock(&context.records).clone();
        let is_optimal = records.is_optimal(context.hopeless_area());
        Ok(records.best.map(|best| Found { sheets: sheets_of(&best.layout), bound: records.bound, is_optimal }))
    }

    /// `None` if the run cannot keep what it has to.
    fn prepare(&self, share: usize, task: &Task, limit: Limit) -> Result<Option<Run>> {
        let file = Arc::new(task.job(&self.context.file));
        // Not every strategy continues from a layout, or keeps parts in place. The default ones do.
        let plan = &*self.context.plan;
        let plan = if task.only_adds() { plan.with_default_steps(&file.job)? } else { plan.clone() };
        let indices = task.indices();
        let settings = Settings {
            probe: self.run.settings.probe.within(&self.context.file, &indices.parts, &indices.stock),
            budget: self.clock.budget(limit),
            start: Instant::now(),
            // Or else an attempt that is made again would fail in the same way.
            seed: self.run.settings.seed.wrapping_add(self.clock.spent << 20),
            cancel: Cancel::default(),
            ..self.run.settings.clone()
        };
        let run = Run::new(plan, file, settings)
            .map_err(|error| error.note(format_args!("it came up in nesting {}", self.describe(share))))?;
        let start = indices.inward(&task.start);
        if task.only_adds() {
            let mut held = start.clone();
            for placement in held.sheets.iter_mut().flat_map(|sheet| &mut sheet.placements) {
                placement.locked |= task.holds.contains(&indices.parts[placement.part]);
            }
            return Ok(run.start_from(&held).is_ok().then_some(run));
        }
        // A constraint may accept the whole layout and yet refuse this piece of it.
        let locked = &self.shares[share].locked;
        let has_started = task.start.is_empty()
            || run.start_from(&start).is_ok()
            || locked.is_empty()
            || run.start_from(&indices.inward(locked)).is_ok();
        Ok(has_started.then_some(run))
    }
}

/// Unlocks every placement but those of `locked`, which the sheets hold at exactly their poses.
fn with_only_these_locks(mut sheets: Vec<Sheet>, locked: &[Sheet]) -> Vec<Sheet> {
    sheets.iter_mut().flat_map(|sheet| &mut sheet.placements).for_each(|placement| placement.locked = false);
    for wanted in locked {
        let mut copies_left = wanted.copies;
        for sheet in sheets.iter_mut().filter(|sheet| sheet.stock == wanted.stock) {
            let find = |lock: &Placement| sheet.placements.iter().position(|own| *own == lock.locked(false));
            let places: Option<Vec<usize>> = wanted.placements.iter().map(find).collect();
            if let Some(places) = places.filter(|_| copies_left > 0) {
                places.into_iter().for_each(|place| sheet.placements[place].locked = true);
                copies_left = copies_left.saturating_sub(sheet.copies);
            }
        }
    }
    sheets
}
