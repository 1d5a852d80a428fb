//! What has happened in a watch, with a revision on each piece so that a page fetches only what is new.
//!
//! A page's request is held until there is news, so errors, steps and the start and end of a run appear at once.

use marquetry_formats::{consumption, consumption_by_material};
use marquetry_runtime::Solution;
use marquetry_runtime::watch::{Ending, Event, Started};
use serde_json::{Value, json};
use std::collections::VecDeque;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

const MOST_RUNS: usize = 100;
const MOST_LINES: usize = 500;
const LONGEST_LINE: usize = 2000;
const MOST_POINTS: usize = 400;
/// Layouts that pages were given stay for a while, as questions about their parts follow.
const MOST_SHOWN: usize = 16;
/// How long a request may wait when nothing happens.
const LONGEST_WAIT: Duration = Duration::from_secs(20);
/// The least time between two answers while a run makes no progress.
const HEARTBEAT: Duration = Duration::from_secs(4);

#[derive(Default)]
pub(crate) struct History {
    state: Mutex<State>,
    /// Told only of what a page should show at once.
    urgent: Condvar,
}

#[derive(Default)]
struct State {
    revision: u64,
    urgent_revision: u64,
    runs: VecDeque<Run>,
    lines: VecDeque<(u64, Value)>,
    refusal: Option<String>,
    shown: VecDeque<(u64, Arc<Solution>)>,
}

struct Run {
    started: Arc<Started>,
    since: Instant,
    revision: u64,
    /// With the revision at which it came.
    layout: Option<(u64, Arc<Solution>)>,
    /// Seconds, and utilisation in per cent.
    trace: Vec<[f64; 2]>,
    steps: Vec<(f64, String)>,
    progress: f64,
    ended: Option<(Ending, Duration)>,
}

impl History {
    fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn hear(&self, event: &Event) {
        let mut state = self.lock();
        if let (&Event::Progress(progress), Some(run)) = (event, state.runs.back_mut()) {
            run.progress = progress;
            return;
        }
        state.revision += 1;
        if state.apply(event) {
            state.urgent_revision = state.revision;
            self.urgent.notify_all();
        }
    }

    /// What is newer than the revision `after`, once there is any; without one, all there is. Mere improvements
    /// wait for `pause` to pass, so that the browser leaves the processor to the search.
    pub fn news(&self, after: Option<u64>, pause: Duration) -> Value {
        let (start, pause) = (Instant::now(), pause.clamp(Duration::from_millis(50), LONGEST_WAIT));
        let mut state = self.lock();
        let (waits, after) = (after.is_some(), after.unwrap_or(0));
        while waits && state.urgent_revision <= after {
            state = self.urgent.wait_timeout(state, pause).unwrap_or_else(PoisonError::into_inner).0;
            let is_running = state.runs.back().is_some_and(|run| run.ended.is_none());
            if state.revision > after || start.elapsed() >= if is_running { HEARTBEAT } else { LONGEST_WAIT } {
                break;
            }
        }
        let runs = state.runs.iter().filter(|run| run.revision > after || run.ended.is_none());
        let lines = state.lines.iter().filter(|(revision, _)| *revision > after);
        json!({
            "revision": state.revision,
            "oldest": state.runs.front().map(|run| run.started.number),
            "runs": runs.map(Run::to_json).collect::<Value>(),
            "lines": lines.map(|(_, line)| line.clone()).collect::<Value>(),
            "refusal": state.refusal,
        })
    }

    /// The run with this number, or else the last; and its best layout.
    pub fn run(&self, number: Option<u64>) -> Option<(Arc<Started>, Option<Arc<Solution>>)> {
        let state = self.lock();
        let run = state.runs.iter().rfind(|run| number.is_none_or(|number| run.started.number == number))?;
        Some((run.started.clone(), run.layout.clone().map(|(_, solution)| solution)))
    }

    /// A run's best layout, with the revision by which [`History::shown`] finds it again.
    pub fn show(&self, number: u64) -> Option<(u64, Arc<Solution>)> {
        let mut state = self.lock();
        let layout = state.runs.iter().find(|run| run.started.number == number)?.layout.clone()?;
        push(&mut state.shown, layout.clone(), MOST_SHOWN);
        Some(layout)
    }

    pub fn shown(&self, revision: u64) -> Option<Arc<Solution>> {
        let state = self.lock();
        let mut layouts = state.shown.iter().chain(state.runs.iter().flat_map(|run| &run.layout));
        layouts.find(|layout| layout.0 == revision).map(|layout| layout.1.clone())
    }
}

fn push<T>(queue: &mut VecDeque<T>, item: T, most: usize) {
    queue.push_back(item);
    queue.drain(..queue.len().saturating_sub(most));
}

impl State {
    /// True if the page should show it at once.
    fn apply(&mut self, event: &Event) -> bool {
        let revision = self.revision;
        match event {
            Event::Started(started) => {
                self.refusal = self.refusal.take().filter(|_| started.uses_last_good_pipeline);
                let (started, since, (layout, trace, steps, progress, ended)) =
                    (started.clone(), Instant::now(), Default::default());
                push(
                    &mut self.runs,
                    Run { started, since, revision, layout, trace, steps, progress, ended },
                    MOST_RUNS,
                );
                true
            }
            Event::Refused(error) => {
                self.refusal = Some(error.to_string());
                true
            }
            Event::Log { plugin, line } => self.note(plugin, line),
            Event::Warning(warning) => self.note("warning", &warning.to_string()),
            _ => self.runs.back_mut().is_some_and(|run| run.apply(event, revision)),
        }
    }

    fn note(&mut self, source: &str, text: &str) -> bool {
        let (run, text) =
            (self.runs.back().map(|run| run.started.number), &text[..text.floor_char_boundary(LONGEST_LINE)]);
        push(&mut self.lines, (self.revision, json!({"run": run, "source": source, "text": text})), MOST_LINES);
        false
    }
}

impl Run {
    fn apply(&mut self, event: &Event, revision: u64) -> bool {
        self.revision = revision;
        match event {
            Event::StepStarted { strategy } => {
                self.steps.push((self.seconds(), strategy.clone()));
                true
            }
            Event::Improved { solution, after } => {
                self.plot(*after, solution);
                self.layout.replace((revision, solution.clone())).is_none()
            }
            Event::Ended(ended) => {
                if let Some(solution) = &ended.solution {
                    self.plot(ended.time, solution);
                    self.layout = Some((revision, solution.clone()));
                }
                self.ended = Some((ended.ending.clone(), ended.time));
                true
            }
            _ => false,
        }
    }

    fn plot(&mut self, after: Duration, solution: &Solution) {
        if self.trace.len() >= MOST_POINTS {
            self.trace = self.trace.iter().copied().step_by(2).collect();
        }
        self.trace.push([after.as_secs_f64(), 100.0 * solution.figures.utilisation]);
    }

    /// Improvements count from before the files were loaded, and `since` from after.
    fn seconds(&self) -> f64 {
        let elapsed = self.ended.as_ref().map_or_else(|| self.since.elapsed(), |(_, time)| *time);
        elapsed.as_secs_f64().max(self.trace.last().map_or(0.0, |point| point[0]))
    }

    fn to_json(&self) -> Value {
        let (started, job) = (&self.started, &self.started.job);
        let (status, error) = match &self.ended {
            None => ("running", None),
            Some((Ending::Failed(error), _)) => ("failed", Some(error.to_string())),
            Some((Ending::Stopped, _)) => ("stopped", None),
            Some(_) => ("finished", None),
        };
        let file_name = || Some(job.files.first()?.file_name()?.display().to_string());
        let pinned = started.uses_last_good_pipeline.then(|| "the last good pipeline".to_owned());
        json!({
            "number": started.number,
            "job": job.job.name.clone().or_else(file_name),
            "units": job.job.units.to_string(),
            "seed": started.seed.to_string(),
            "changes": started.changes.iter().cloned().chain(pinned).collect::<Value>(),
            "status": status,
            "error": error,
            "seconds": self.seconds(),
            "progress": self.progress,
            "figures": self.layout.as_ref().map(|(_, solution)| figures(solution)),
            "layout": self.layout.as_ref().map(|layout| layout.0),
            "trace": self.trace,
            "steps": self.steps,
        })
    }
}

pub(crate) fn figures(solution: &Solution) -> Value {
    let Solution { layout, figures, .. } = solution;
    let job = &solution.job.job;
    json!({
        "utilisation": 100.0 * figures.utilisation,
        "objective": job.objective().to_string(),
        "reached": figures.objective_value(job.objective()),
        "used": consumption(job, layout, figures),
        "byMaterial": Vec::from_iter(consumption_by_material(job, layout)),
        "optimal": layout.optimal,
        "sheets": figures.sheets,
        "placed": figures.placed,
        "unplaced": figures.unplaced,
    })
}
