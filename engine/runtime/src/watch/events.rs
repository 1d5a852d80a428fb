//! What an observer of a watch hears, and what it can ask for. Events are cheap to clone and can go to other threads.

use crate::Solution;
use marquetry_formats::{Diagnostic, JobFile};
use marquetry_model::Figures;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

/// Each `Started` is followed by one `Ended` before the next.
#[derive(Clone)]
#[non_exhaustive]
pub enum Event {
    Started(Arc<Started>),
    StepStarted {
        strategy: String,
    },
    /// From 0 to 1, about twenty times a second.
    Progress(f64),
    /// `after` counts from the start of the run.
    Improved {
        solution: Arc<Solution>,
        after: Duration,
    },
    /// What a plugin logs or a script prints.
    Log {
        plugin: String,
        line: String,
    },
    Warning(Diagnostic),
    /// The files cannot be loaded as they are now. A run that is under way goes on.
    Refused(Diagnostic),
    Ended(Arc<Ended>),
}

#[non_exhaustive]
pub struct Started {
    /// From 1.
    pub number: u64,
    /// What differs from the run before, such as `population 50 → 80` or a file's name.
    pub changes: Vec<String>,
    /// The pipeline's files are broken, so this run has them as they last loaded.
    pub uses_last_good_pipeline: bool,
    pub seed: u64,
    pub job: Arc<JobFile>,
    /// The pipeline with its defaults and overrides written out, as YAML.
    pub pipeline: String,
    /// The pipeline's file, its scripts and their imports, exactly as this run read them.
    pub texts: Vec<(PathBuf, String)>,
}

#[non_exhaustive]
pub struct Ended {
    pub started: Arc<Started>,
    pub ending: Ending,
    /// `None` for a run that failed, or was cut short before it had a layout.
    pub solution: Option<Arc<Solution>>,
    pub time: Duration,
    /// Of the last run that had a solution.
    pub previous: Option<Figures>,
    /// Of the best earlier run on the same job.
    pub best: Option<Figures>,
    /// The no-fit polygons that earlier runs had not left in the cache.
    pub polygons_built: u64,
}

#[derive(Clone)]
#[non_exhaustive]
pub enum Ending {
    Finished,
    /// By a command, or by the next run.
    Stopped,
    Failed(Diagnostic),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Command {
    /// Ends the run that is under way; the watch goes on.
    Stop,
    Rerun,
    /// Runs again, with this seed from now on.
    Seed(u64),
}
