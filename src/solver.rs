use crate::{Best, Cancel, Error, Figures, Job, Part, Sheet, Units, Unplaced, registry};
use marquetry_formats::{Export, ImportOptions, JobFile, PipelineFile};
use marquetry_model::Budget;
use marquetry_runtime::{Event, Override, Plan, Run, Settings, Solution};
use std::path::Path;
use std::sync::Arc;
use std::time::Duration;

/// Reads a job file, a drawing or a cut list. The second value holds the reader's warnings.
pub fn read_job(path: impl AsRef<Path>) -> Result<(Job, Vec<Error>), Error> {
    marquetry_formats::read_job(&[path.as_ref().into()], &ImportOptions::default())
        .map(|file| (file.job, file.warnings))
}

/// Reads the one part of a drawing, in `units`. The second value holds the reader's warnings.
pub fn read_part(path: impl AsRef<Path>, units: Units) -> Result<(Part, Vec<Error>), Error> {
    marquetry_formats::read_part(path.as_ref(), units, &Default::default())
}

/// Which plugins run, and with what options. The default is the best one for the job at hand.
#[derive(Clone, Debug, Default)]
pub struct Pipeline {
    file: Option<PipelineFile>,
    overrides: Vec<Override>,
}

impl Pipeline {
    /// A pipeline file, or else the built-in pipeline of that name.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self, Error> {
        Ok(Self { file: Some(registry().pipeline(path.as_ref())?), ..Self::default() })
    }

    pub fn from_yaml(text: &str) -> Result<Self, Error> {
        Ok(Self { file: Some(PipelineFile::parse("pipeline", text)?), ..Self::default() })
    }

    /// Sets an option, as `OPTION=VALUE` or `PLUGIN.OPTION=VALUE`.
    pub fn set(mut self, assignment: &str) -> Result<Self, Error> {
        self.overrides.push(assignment.parse().map_err(Error::new)?);
        Ok(self)
    }
}

/// When a search ends.
#[derive(Clone, Debug)]
pub struct Stop {
    budget: Budget,
    cancel: Cancel,
}

impl Stop {
    pub fn after(time: Duration) -> Self {
        Self { budget: Budget { time: Some(time), iterations: None }, cancel: Cancel::default() }
    }

    /// Per thread. With the same seed and threads, such a search gives the same placements every time.
    pub fn after_iterations(iterations: u64) -> Self {
        Self { budget: Budget { time: None, iterations: Some(iterations) }, cancel: Cancel::default() }
    }

    /// Also ends it once `cancel` is used, from any thread.
    pub fn or_when(self, cancel: &Cancel) -> Self {
        Self { cancel: cancel.clone(), ..self }
    }
}

type Listener<'a> = Box<dyn FnMut(&Best) + 'a>;

/// Runs a pipeline on jobs. It keeps its no-fit polygons from one job to the next.
pub struct Solver<'a> {
    pipeline: Pipeline,
    settings: Settings,
    start: Option<marquetry_model::Layout>,
    on_improvement: Listener<'a>,
}

impl<'a> Solver<'a> {
    pub fn new(pipeline: Pipeline) -> Self {
        Self { pipeline, settings: Settings::default(), start: None, on_improvement: Box::new(|_| {}) }
    }

    pub fn seed(mut self, seed: u64) -> Self {
        self.settings.seed = seed;
        self
    }

    /// By default, one per core.
    pub fn threads(mut self, threads: usize) -> Self {
        self.settings.threads = threads;
        self
    }

    /// Continues from these sheets. Their locked placements stay where they are.
    pub fn start_from(self, sheets: impl Into<Vec<Sheet>>) -> Self {
        Self { start: Some(marquetry_model::Layout::new(sheets.into())), ..self }
    }

    /// The listener is called on the thread that calls [`Solver::solve`].
    pub fn on_improvement(self, listener: impl FnMut(&Best) + 'a) -> Self {
        Self { on_improvement: Box::new(listener), ..self }
    }

    pub fn solve(&mut self, job: &Job, stop: Stop) -> Result<Layout, Error> {
        let settings = Settings {
            budget: stop.budget,
            cancel: stop.cancel,
            start: std::time::Instant::now(),
            ..self.settings.clone()
        };
        let job = Arc::new(JobFile::from(job.clone()));
        let plan = Plan::new(registry(), self.pipeline.file.as_ref(), &self.pipeline.overrides, &job)?;
        let mut warnings = plan.warnings.clone();
        let run = Run::new(plan, job, settings)?;
        self.start.iter().try_for_each(|start| run.start_from(start))?;
        let outcome = run.solve(&mut |event| match event {
            Event::Improved(best) => (self.on_improvement)(best),
            Event::Warning(warning) => warnings.push(warning.clone()),
            _ => {}
        })?;
        warnings.extend(outcome.solution.report().cautions());
        outcome.failure.map_or(Ok(Layout { solution: outcome.solution, warnings }), Err)
    }
}

/// The best layout of a search. It has passed the exact check.
#[derive(Clone)]
pub struct Layout {
    solution: Solution,
    warnings: Vec<Error>,
}

impl Layout {
    pub fn sheets(&self) -> &[Sheet] {
        &self.solution.layout.sheets
    }

    pub fn unplaced(&self) -> &[Unplaced] {
        &self.solution.layout.unplaced
    }

    pub fn figures(&self) -> Figures {
        self.solution.figures
    }

    /// From 0 to 1.
    pub fn utilisation(&self) -> f64 {
        self.solution.figures.utilisation
    }

    /// Whether it is proven that no layout is better.
    pub fn is_optimal(&self) -> bool {
        self.solution.layout.optimal
    }

    /// What the user should hear of, such as a layout that a plugin offered and the check refused.
    pub fn warnings(&self) -> &[Error] {
        &self.warnings
    }

    /// Writes the file whole, in the format that its ending names.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        self.export().write(path.as_ref()).map(drop)
    }

    pub(crate) fn export(&self) -> Export<'_> {
        Export::new(self.solution.report()).warnings(&self.warnings)
    }

    pub(crate) fn job(&self) -> &Job {
        &self.solution.job.job
    }
}
