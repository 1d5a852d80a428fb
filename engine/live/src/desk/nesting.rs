//! One search, on threads of its own, so that the page stays alive meanwhile.

use super::arrangement::Search;
use super::{Desk, Result};
use crate::history::History;
use marquetry_formats::{Diagnostic, JobFile};
use marquetry_model::Layout;
use marquetry_runtime::watch::{Command, Ending, Event, Inputs, Remote, Watch};
use marquetry_runtime::{Cancel, Plan, Run, Settings};
use std::sync::Arc;

pub(super) struct Nesting {
    pub history: Arc<History>,
    pub is_running: bool,
    remote: Remote,
}

pub(super) struct Task {
    pub job: Arc<JobFile>,
    pub plan: Plan,
    pub start: Option<Layout>,
}

impl Inputs for Task {
    fn job(&self) -> Result<JobFile> {
        Ok(JobFile::clone(&self.job))
    }

    fn plan(&self, _: &JobFile) -> Result<Plan> {
        Ok(self.plan.clone())
    }

    fn start(&self, run: &Run, _: &JobFile) -> Result<()> {
        self.start.iter().try_for_each(|layout| run.start_from(layout))
    }
}

impl Nesting {
    /// The desk has the result before the history says that the search has ended.
    pub fn start(task: Task, settings: Settings, desk: Desk) -> Result<Self> {
        let task = Arc::new(task);
        let over = Cancel::default();
        let effort = format!("--seed {} {}", settings.seed, crate::effort_flags(&settings));
        let watch = Watch::new(task.clone(), Settings { cancel: over.clone(), ..settings }, false).ignoring_files();
        let nesting = Self { history: Arc::default(), is_running: true, remote: watch.remote() };
        let history = nesting.history.clone();
        let mut listen = move |event: Event| {
            let outcome = match &event {
                Event::Refused(error) => Err(error.clone()),
                Event::Ended(ended) => match &ended.ending {
                    Ending::Failed(error) => Err(error.clone()),
                    _ => Ok(ended.solution.clone().map(|solution| Search {
                        solution,
                        job: task.job.clone(),
                        pipeline: ended.started.pipeline.clone(),
                        start: task.start.clone(),
                        effort: effort.clone(),
                    })),
                },
                _ => return history.hear(&event),
            };
            let _ = desk.ask(|state| {
                state.end_search(outcome);
                Ok(())
            });
            history.hear(&event);
            over.cancel();
        };
        let work = move || {
            if let Err(error) = watch.run(&mut listen) {
                listen(Event::Refused(error));
            }
        };
        std::thread::Builder::new().spawn(work).map_err(Diagnostic::new)?;
        Ok(nesting)
    }

    /// False if it has ended already.
    pub fn stop(&self) -> bool {
        self.remote.send(Command::Stop)
    }
}
