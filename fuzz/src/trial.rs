//! One random job under one random pipeline, from its files to a layout.
//!
//! A quarter of the jobs get one or two random rules, and are also solved against the clock.

use crate::readers::from_memory;
use crate::rules::Rules;
use crate::{Random, jobs, pipelines};
use marquetry::{Error, Job, Layout, Pipeline, Sheet, Solver, Stop, read_job};
use rand::{RngExt, SeedableRng};
use serde_json::{Value, json};
use std::time::{Duration, Instant};

/// The budget of a run that is timed, and how much later it may end.
const TIME: Duration = Duration::from_millis(30);
const ALLOWANCE: Duration = Duration::from_secs(1);

pub struct Trial {
    pub job: Value,
    pub pipeline: Value,
    pub iterations: u64,
    seed: u64,
    threads: usize,
    /// A second run continues from the first one's layout, with some of its placements locked.
    continues: bool,
    rules: Option<Rules>,
}

impl Trial {
    pub fn new(seed: u64) -> Self {
        let random = &mut Random::seed_from_u64(seed);
        let pipelines::Recipe { mut pipeline, needs, iterations } = pipelines::recipe(random);
        let (threads, continues) = (if random.random_bool(0.1) { 2 } else { 1 }, random.random_bool(0.15));
        let continues = continues && pipeline["steps"].as_array().is_some_and(Vec::is_empty);
        let (mut job, unit) = jobs::job(random, needs);
        // Some of the papers' methods honour no vetoes.
        let takes_rules = !needs.plain_stock && pipeline["steps"][0] != "tabu-thresholding";
        let rules = (seed % 4 == 3 && takes_rules).then(|| Rules::add(random, unit, &mut job, &mut pipeline));
        if seed % 10 == 7 && job["objective"] == "min-cost" && pipeline["steps"][0].is_null() {
            pipeline["objective"] = match seed / 10 % 3 {
                0 => {
                    job["common_lines"] = json!(true);
                    json!({"use": "cut-length"})
                }
                1 => json!({"use": "usable-remainder"}),
                _ => json!({"script": "marquetry/top_offcut.rhai"}),
            };
        }
        Self { job, pipeline, iterations, seed, threads, continues, rules }
    }

    /// A job with rules is solved again under a budget of time. It is an error if that run ends late.
    pub fn run_timed(&self) -> Result<(), Error> {
        if self.rules.is_some() {
            let (job, _) = from_memory("job.json", self.job.to_string().as_bytes(), |path| read_job(path))?;
            let start = Instant::now();
            let layout = self.solver()?.solve(&job, Stop::after(TIME))?;
            if start.elapsed() > TIME + ALLOWANCE {
                return Err(Error::new(format_args!("a run of {TIME:?} took {:?}", start.elapsed())));
            }
            self.judge_rules(&job, &layout)?;
        }
        Ok(())
    }

    fn judge_rules(&self, job: &Job, layout: &Layout) -> Result<(), Error> {
        let broken = self.rules.as_ref().and_then(|rules| rules.broken(job, layout.sheets()));
        broken.map_or(Ok(()), |rule| Err(Error::new(format_args!("the layout breaks the rule {rule}"))))
    }

    /// An error is a fault of the product: a refusal of the job, a layout that a strategy offered and the exact check
    /// turned down, a broken rule, a part that vanished or was left out for no good reason, or a continuation that lost ground.
    pub fn run(&self) -> Result<Layout, Error> {
        let (job, _) = from_memory("job.json", self.job.to_string().as_bytes(), |path| read_job(path))?;
        let first = self.solve(&job, self.solver()?)?;
        if !self.continues {
            return Ok(first);
        }
        let mut start = first.sheets().to_vec();
        start.iter_mut().flat_map(|sheet| &mut sheet.placements).step_by(3).for_each(|placed| placed.locked = true);
        let second = self.solve(&job, self.solver()?.start_from(start.clone()))?;
        let locked = |sheets: &[Sheet]| -> usize {
            let each = |sheet: &Sheet| sheet.placements.iter().filter(|placed| placed.locked).count();
            sheets.iter().map(|sheet| sheet.copies as usize * each(sheet)).sum()
        };
        if first.figures().beats(&second.figures(), job.objective()) || locked(&start) != locked(second.sheets()) {
            return Err(Error::new("the continued layout is worse, or has lost a lock"));
        }
        Ok(second)
    }

    /// Even on a roll: a part may fit only in a region of other grain, or a rule may allow it no further place.
    fn may_run_out_of_places(&self) -> bool {
        let (rule, has_steps) = (&self.pipeline["constraints"][2], self.pipeline["steps"][0] != Value::Null);
        let is_tight = has_steps || rule["with"]["stages"] == 1 || rule["with"]["trimming"] == false;
        self.rules.is_some()
            || (rule["use"] == "guillotine" && is_tight)
            || rule["script"] == "marquetry/shade_match.rhai"
            || self.job["stock"][0]["grain_regions"].is_array()
    }

    fn solver(&self) -> Result<Solver<'_>, Error> {
        Ok(Solver::new(Pipeline::from_yaml(&self.pipeline.to_string())?).seed(self.seed).threads(self.threads))
    }

    fn solve(&self, job: &Job, mut solver: Solver) -> Result<Layout, Error> {
        let layout = solver.solve(job, Stop::after_iterations(self.iterations))?;
        let placed: u32 = layout.sheets().iter().map(|sheet| sheet.copies * sheet.placements.len() as u32).sum();
        self.judge_rules(job, &layout)?;
        let is_idle = |warning: &Error| {
            let text = warning.to_string();
            (placed == 0 && text.contains("no layout to shorten"))
                || (self.rules.is_some() && text.contains("offered a layout"))
                || (self.job["common_lines"] == true && text.contains("too wide for a slot"))
        };
        if let Some(warning) = layout.warnings().iter().find(|warning| !is_idle(warning)) {
            return Err(warning.clone());
        }
        let unplaced: u32 = layout.unplaced().iter().map(|entry| entry.quantity).sum();
        if placed + unplaced != job.parts.iter().map(|part| part.quantity).sum::<u32>() {
            return Err(Error::new("a part has vanished"));
        }
        let has_room = job.stock[0].is_roll() && !self.may_run_out_of_places();
        let causes = ["larger", "none of its orientations", "only without the margin", "wherever it fits the stock"];
        let is_explained = |reason: &str| causes.iter().any(|cause| reason.contains(cause));
        match layout.unplaced().iter().find(|entry| has_room && !is_explained(&entry.reason)) {
            Some(entry) => Err(Error::new(format_args!("a part was left off a roll: {}", entry.reason))),
            None => Ok(layout),
        }
    }
}
