//! The trials of one worker: first it learns a taste from quick layouts, then it takes care over a few.

use crate::Settings;
use crate::catalogue::Catalogue;
use crate::plan::Plan;
use crate::taste::Taste;
use marquetry_sdk::{Engine, Figures, Layout, Objective, Result};

/// Pieces tried for each that is placed: at least, and at most.
const LEAST_EFFORT: f64 = 200.0;
const MOST_EFFORT: f64 = 300_000.0;
/// With no more parts than this on a sheet, what counts is which parts share one.
const FEW_PER_SHEET: f64 = 14.0;
/// From this many parts on a sheet, or this many shapes, moving parts about gains less than this search does.
const MANY_PER_SHEET: f64 = 400.0;
const MANY_SHAPES: f64 = 1200.0;
/// The share of its budget that it takes on other jobs.
const LEAST_SHARE: f64 = 0.2;
/// The share of the trials that correct prices, rather than vary the taste.
const CORRECTION_RATE: f64 = 0.3;
/// It gives up if, after learning, it lies this far behind the layout that it found. A point of utilisation is 0.01.
const HOPELESS: f64 = 0.02;

pub struct Search<'a> {
    engine: &'a Engine,
    settings: &'a Settings,
    catalogue: &'a Catalogue,
    by_value: bool,
    effort: f64,
    /// A layout has broken a rule of which this search knows nothing.
    was_refused: bool,
    /// The best layout's taste, plan and figures.
    taste: Taste,
    plan: Plan,
    figures: Option<Figures>,
}

impl<'a> Search<'a> {
    pub fn new(engine: &'a Engine, settings: &'a Settings, catalogue: &'a Catalogue) -> Result<Self> {
        Ok(Self {
            engine,
            settings,
            catalogue,
            by_value: engine.objective()? == Objective::MaxValue,
            effort: LEAST_EFFORT,
            was_refused: false,
            taste: Taste::new(settings, catalogue),
            plan: Plan::empty(catalogue),
            figures: None,
        })
    }

    pub fn run(mut self) -> Result<()> {
        let rival = self.engine.best_figures()?;
        let taste =
            if self.engine.worker()? == 0 { self.taste.clone() } else { self.taste.varied(self.engine, 1.0)? };
        let Some(first) = self.try_first(taste)? else { return Ok(()) };
        let per_sheet = first.placed as f64 / first.sheets as f64;
        let shapes = self.catalogue.parts.iter().filter(|part| part.quantity > 0 && part.twin == part.index).count();
        if !self.by_value && first.sheets > 2 && per_sheet <= FEW_PER_SHEET {
            self.learn(self.settings.learn_until / 4.0, 1.0)?;
            return self.regroup();
        }
        let end = (per_sheet / MANY_PER_SHEET).max(shapes as f64 / MANY_SHAPES).clamp(LEAST_SHARE, 1.0);
        self.learn(self.settings.learn_until * end, end)?;
        if rival.zip(self.figures).is_some_and(|(rival, own)| own.score > rival.score + HOPELESS) {
            return Ok(());
        }
        self.take_care(end)
    }

    /// `None` if that layout is empty, or breaks a rule of which this search knows nothing.
    fn try_first(&mut self, taste: Taste) -> Result<Option<Figures>> {
        self.plan.complete(self.engine, self.catalogue, &taste, self.by_value, self.effort as usize)?;
        let layout = self.plan.layout(self.engine, self.catalogue)?;
        let figures = layout.figures()?;
        let is_sound = figures.placed > 0 && (!self.engine.has_rules()? || layout.faults()?.is_empty());
        if is_sound {
            self.offer(&layout)?;
        }
        self.taste = taste;
        self.figures = Some(figures);
        Ok(self.figures.filter(|_| is_sound))
    }

    /// Tries other tastes until the share `until` of the budget, of which the whole search takes the share `end`.
    fn learn(&mut self, until: f64, end: f64) -> Result<()> {
        while self.goes_on(until)? {
            let taste = if self.engine.random()? < CORRECTION_RATE {
                self.taste.corrected(self.engine, self.catalogue, &self.plan, self.by_value)?
            } else {
                self.taste.varied(self.engine, 1.0)?
            };
            let took = self.try_whole(taste)?;
            self.scale_effort((end / self.settings.trials as f64 / took).clamp(0.5, 2.0));
        }
        Ok(())
    }

    /// Wider and wider beams, the last of which ends before the share `end` of the budget.
    fn take_care(&mut self, end: f64) -> Result<()> {
        let mut took = end / self.settings.trials as f64;
        for share_of_rest in [0.1, 0.25, 0.75] {
            let share = (end - self.engine.progress()?) * share_of_rest;
            let before = self.effort;
            self.scale_effort((share / took).clamp(0.5, 16.0));
            if self.goes_on(end - took * self.effort / before)? {
                took = self.try_whole(self.taste.clone())?;
            }
        }
        Ok(())
    }

    /// Nests the emptiest sheets and a few others anew, again and again, to make the full sheets fuller.
    fn regroup(&mut self) -> Result<()> {
        let Self { engine, catalogue, .. } = *self;
        let setup_cost = engine.setup_cost()?;
        let mut plan = self.plan.clone();
        let most_effort = self.effort;
        while self.goes_on(1.0)? {
            let count = 1 + engine.random_below(plan.pattern_count())?;
            let mut trial = plan.ruined(engine, catalogue, count, engine.random_below(3)?)?;
            let effort = most_effort * (LEAST_EFFORT / most_effort).powf(engine.random()?);
            trial.complete(engine, catalogue, &self.taste.varied(engine, 3.0)?, false, effort as usize)?;
            self.offer(&trial.layout(engine, catalogue)?)?;
            if trial.concentration(catalogue, setup_cost) >= plan.concentration(catalogue, setup_cost) {
                plan = trial;
            }
        }
        Ok(())
    }

    /// Returns the share of the budget that it took.
    fn try_whole(&mut self, taste: Taste) -> Result<f64> {
        let started = self.engine.progress()?;
        let mut plan = Plan::empty(self.catalogue);
        plan.complete(self.engine, self.catalogue, &taste, self.by_value, self.effort as usize)?;
        let layout = plan.layout(self.engine, self.catalogue)?;
        let figures = layout.figures()?;
        self.offer(&layout)?;
        if self.figures.is_none_or(|best| figures.score <= best.score) {
            self.taste = taste;
            self.plan = plan;
            self.figures = Some(figures);
        }
        Ok((self.engine.progress()? - started).max(1e-9))
    }

    fn offer(&mut self, layout: &Layout) -> Result<()> {
        let engine = self.engine;
        self.was_refused |= !engine.offer(layout)? && engine.best()?.map_or(Ok(true), |best| layout.beats(&best))?;
        Ok(())
    }

    fn scale_effort(&mut self, factor: f64) {
        self.effort = (self.effort * factor).clamp(LEAST_EFFORT, MOST_EFFORT);
    }

    fn goes_on(&self, until: f64) -> Result<bool> {
        Ok(!self.was_refused && self.engine.spend(1)? && self.engine.progress()? < until)
    }
}
