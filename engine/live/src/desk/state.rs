//! The project, what follows from it, and its past.

use super::arrangement::{Arrangement, Search, Verdict};
use super::files::Files;
use super::nesting::{Nesting, Task};
use super::planning::Planner;
use super::project::Project;
use super::reading::{Edited, Imported};
use super::{Desk, Opening, Result};
use marquetry_formats::{Diagnostic, JobFile, Location, read_layout};
use marquetry_model::{Budget, Layout};
use marquetry_runtime::{Plan, Run, Settings, Solution};
use std::cell::OnceCell;
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

const MOST_UNDOS: usize = 200;

pub(super) struct State {
    pub opening: Opening,
    pub now: Evaluated,
    pub undo: Vec<Project>,
    pub redo: Vec<Project>,
    /// Counts changes, so that a page which has missed one is not obeyed.
    pub revision: u64,
    /// Files that have arrived, and are about to be added in one step.
    pub arrived: Files,
    /// The latest search.
    pub nesting: Option<Nesting>,
    /// Why that failed, until the next change.
    pub failure: Option<Diagnostic>,
    searches: u64,
}

/// A project with all that follows from it. Each stage is kept until what it depends on changes.
pub(super) struct Evaluated {
    pub project: Project,
    pub imported: Rc<Imported>,
    /// The revision since which the files have read the same.
    pub reading: u64,
    /// `None` while no file gives a part.
    pub prepared: Option<Rc<Prepared>>,
    /// For the present job, with the gate's verdict or the reason why there is none.
    pub layout: Option<(Arrangement, Result<Verdict>)>,
}

pub(super) struct Prepared {
    pub edited: Edited,
    /// The revision since which the job has been the same.
    pub revision: u64,
    pub planner: Planner,
    pub plan: Result<Plan>,
    gate: OnceCell<Result<Run>>,
    settings: Settings,
}

impl Prepared {
    pub fn job(&self) -> &Arc<JobFile> {
        &self.edited.job
    }

    /// The run that judges layouts.
    pub fn gate(&self) -> Result<&Run> {
        // With a time, scripts would be stopped once that had passed.
        let settings = || Settings { budget: Budget { time: None, iterations: Some(1) }, ..self.settings.clone() };
        let start = || Run::new(self.plan.clone()?, self.job().clone(), settings());
        self.gate.get_or_init(start).as_ref().map_err(Clone::clone)
    }
}

impl Evaluated {
    /// It is an error if the edits cannot be made.
    fn new(project: Project, opening: &Opening, before: Option<&Self>, revision: u64) -> Result<Self> {
        let Project { files, setup, .. } = &project;
        setup.validate()?;
        let before = before.filter(|before| before.imported.is_of(files, &setup.edits));
        let imported = match before {
            Some(before) => before.imported.clone(),
            None => Rc::new(Imported::read(files, &setup.edits, opening)?),
        };
        let prepared = match before.filter(|before| before.is_set_up_as(&project)) {
            Some(before) => before.prepared.clone(),
            None => imported.edited(&setup.edits, opening)?.map(|edited| {
                let planner = Planner::new(opening, &project);
                let plan = planner.plan(&edited.job);
                let settings = Settings { cache: opening.settings.cache.clone(), ..Settings::default() };
                Rc::new(Prepared { edited, revision, planner, plan, gate: OnceCell::new(), settings })
            }),
        };
        let layout = prepared.as_ref().zip(project.arrangement.as_ref()).map(|(prepared, arrangement)| {
            let arrangement = arrangement.carried_to(prepared.job());
            let verdict = prepared.gate().and_then(|gate| arrangement.judge(gate));
            (arrangement, verdict)
        });
        let reading = before.map_or(revision, |before| before.reading);
        Ok(Self { project, imported, reading, prepared, layout })
    }

    fn is_set_up_as(&self, other: &Project) -> bool {
        let pipeline = |project: &Project| project.uploaded_pipeline.as_ref().map(|file| file.bytes.clone());
        self.project.setup == other.setup && pipeline(&self.project) == pipeline(other)
    }

    /// Why the job cannot be nested or cut as it is.
    pub fn obstacle(&self) -> Option<Diagnostic> {
        if let Some(name) = self.imported.errors.keys().next() {
            return Some(Diagnostic::new(format!("{name} cannot be read; settle its error, or remove it")));
        }
        match (&self.imported.job, &self.prepared) {
            (Some(Err(error)), _) => Some(error.clone()),
            (_, None) => Some(Diagnostic::new("there are no parts yet")),
            (_, Some(prepared)) if prepared.job().job.stock.is_empty() => {
                Some(Diagnostic::new("there is no stock yet"))
            }
            (_, Some(prepared)) => prepared.plan.as_ref().err().cloned(),
        }
    }

    pub fn ready(&self) -> Result<&Prepared> {
        match (self.obstacle(), &self.prepared) {
            (None, Some(prepared)) => Ok(prepared),
            (obstacle, _) => Err(obstacle.unwrap_or_else(super::engine_failure)),
        }
    }

    pub fn arrangement(&self) -> Result<&Arrangement> {
        self.layout.as_ref().map(|(arrangement, _)| arrangement).ok_or_else(no_layout)
    }

    /// The only way to a download.
    pub fn solution(&self) -> Result<Arc<Solution>> {
        self.ready()?;
        match self.layout.as_ref().ok_or_else(no_layout)?.1.as_ref().map_err(Clone::clone)? {
            Verdict::Passed(solution) if solution.figures.placed > 0 => Ok(solution.clone()),
            Verdict::Passed(_) => Err(Diagnostic::new("no part is placed")),
            Verdict::Faulty(faults) => {
                Err(faults.iter().take(5).fold(Diagnostic::new("the layout cannot be cut"), Diagnostic::note))
            }
        }
    }
}

fn no_layout() -> Diagnostic {
    Diagnostic::new("there is no layout yet")
}

impl State {
    pub fn open(mut opening: Opening) -> Result<Self> {
        let mut now = Evaluated::new(Project::of(&mut opening)?, &opening, None, 0)?;
        if let Some(prepared) = now.prepared.as_ref().filter(|_| !opening.overrides.is_empty()) {
            prepared.planner.plan_with(prepared.job(), &opening.overrides)?;
        }
        if let Some(path) = &opening.layout {
            let job = now.ready().map_err(|error| error.at(&Location::file(path)))?.job().clone();
            let sheets = read_layout(path, &job.job)?.sheets;
            let arrangement = Some(Arc::new(Arrangement { job, sheets, search: None }));
            now = Evaluated::new(Project { arrangement, ..now.project.clone() }, &opening, Some(&now), 0)?;
        }
        let (undo, redo, revision, arrived, nesting, failure, searches) = Default::default();
        Ok(Self { opening, now, undo, redo, revision, arrived, nesting, failure, searches })
    }

    pub fn is_nesting(&self) -> bool {
        self.nesting.as_ref().is_some_and(|nesting| nesting.is_running)
    }

    fn require_rest(&self) -> Result<()> {
        if self.is_nesting() { Err(Diagnostic::new("a search is running; stop it first")) } else { Ok(()) }
    }

    fn evaluate(&self, project: Project) -> Result<Evaluated> {
        self.require_rest()?;
        Evaluated::new(project, &self.opening, Some(&self.now), self.revision + 1)
    }

    /// Returns the project that was before.
    fn replace(&mut self, next: Evaluated) -> Project {
        self.revision += 1;
        self.failure = None;
        std::mem::replace(&mut self.now, next).project
    }

    /// As a step that can be undone.
    fn accept(&mut self, next: Evaluated) {
        let before = self.replace(next);
        self.undo.push(before);
        self.undo.drain(..self.undo.len().saturating_sub(MOST_UNDOS));
        self.redo.clear();
    }

    /// Changes nothing if it fails.
    pub fn change(&mut self, work: impl FnOnce(&mut Project)) -> Result<()> {
        let mut project = self.now.project.clone();
        work(&mut project);
        self.accept(self.evaluate(project)?);
        Ok(())
    }

    pub fn rearrange<T>(&mut self, work: impl FnOnce(&mut Arrangement) -> T) -> Result<T> {
        let mut arrangement = self.now.arrangement()?.clone();
        let answer = work(&mut arrangement);
        self.change(|project| project.arrangement = Some(Arc::new(arrangement)))?;
        Ok(answer)
    }

    pub fn undo(&mut self) -> Result<()> {
        let earlier = self.evaluate(self.undo.last().cloned().ok_or_else(|| Diagnostic::new("nothing to undo"))?)?;
        self.undo.pop();
        let undone = self.replace(earlier);
        self.redo.push(undone);
        Ok(())
    }

    pub fn redo(&mut self) -> Result<()> {
        let later = self.evaluate(self.redo.last().cloned().ok_or_else(|| Diagnostic::new("nothing to redo"))?)?;
        self.redo.pop();
        let before = self.replace(later);
        self.undo.push(before);
        Ok(())
    }

    pub fn budget(&self) -> Budget {
        let given = self.opening.settings.budget;
        let usual = (given == Budget::default()).then_some(Settings::DEFAULT_TIME);
        Budget { time: self.now.project.setup.seconds.map(Duration::from_secs_f64).or(given.time).or(usual), ..given }
    }

    /// Starts from the whole layout if it `improves`, and otherwise from the locked parts. Each search has a new seed.
    pub fn start_search(&mut self, improves: bool, desk: Desk) -> Result<()> {
        self.require_rest()?;
        let prepared = self.now.ready()?;
        let layout = self.now.arrangement().ok().map(|arrangement| Layout::new(arrangement.sheets.clone()));
        let start = if improves { layout } else { layout.and_then(|layout| layout.locked_only()) };
        let task = Task { job: prepared.job().clone(), plan: prepared.plan.clone()?, start };
        let given = &self.opening.settings;
        let settings =
            Settings { budget: self.budget(), seed: given.seed.wrapping_add(self.searches), ..given.clone() };
        self.nesting = Some(Nesting::start(task, settings, desk)?);
        self.searches += 1;
        self.revision += 1;
        self.failure = None;
        Ok(())
    }

    /// A search that was stopped before its first layout has none.
    pub fn end_search(&mut self, outcome: Result<Option<Search>>) {
        self.nesting.iter_mut().for_each(|nesting| nesting.is_running = false);
        self.revision += 1;
        let adopt = |search: Option<Search>| {
            let Some(search) = search else { return Ok(()) };
            let sheets = search.solution.layout.sheets.clone();
            let arrangement = Arrangement { job: search.job.clone(), sheets, search: Some(Arc::new(search)) };
            self.change(|project| project.arrangement = Some(Arc::new(arrangement)))
        };
        self.failure = outcome.and_then(adopt).err();
    }
}
