//! Solves again whenever a file that the job or the pipeline read has changed.

mod attempt;
mod changes;
mod events;
mod follower;

pub use events::{Command, Ended, Ending, Event, Started};

use crate::{Cancel, Plan, Result, Run, Settings, Solution};
use attempt::{Attempt, Ready, Report};
use changes::Recipe;
use follower::Follower;
use marquetry_formats::{JobFile, Reading, journalled, read_text};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::Instant;

/// How to load what is solved. Every file that `job` and `plan` read through `marquetry_formats` is followed.
pub trait Inputs: Send + Sync {
    fn job(&self) -> Result<JobFile>;

    fn plan(&self, job: &JobFile) -> Result<Plan>;

    /// May give the run a layout to start from.
    fn start(&self, run: &Run, job: &JobFile) -> Result<()>;
}

enum Message {
    Command(Command),
    Files(notify::Event),
    /// From the attempt with this id.
    Report(u64, Report),
}

/// Commands a watch from any thread.
#[derive(Clone)]
pub struct Remote(Sender<Message>);

impl Remote {
    /// False if the watch has ended.
    pub fn send(&self, command: Command) -> bool {
        self.0.send(Message::Command(command)).is_ok()
    }
}

/// An attempt that the watch still listens to.
struct Ticket {
    id: u64,
    cancel: Cancel,
    start: Instant,
    seed: u64,
    polygons_before: u64,
}

struct Running {
    ticket: Ticket,
    started: Arc<Started>,
    best: Option<Arc<Solution>>,
}

pub struct Watch {
    inputs: Arc<dyn Inputs>,
    settings: Settings,
    keeps_best: bool,
    follows_files: bool,
    sender: Sender<Message>,
    receiver: Receiver<Message>,
    follower: Follower,
    attempts: u64,
    loading: Option<Ticket>,
    running: Option<Running>,
    /// Of the last run that started, with its number.
    recipe: Option<(u64, Recipe)>,
    previous: Option<Arc<Solution>>,
    best: Option<Arc<Solution>>,
}

type Listener<'a> = &'a mut dyn FnMut(Event);

impl Watch {
    /// Each run gets the budget of `settings`, and all share its cache. With `keeps_best`, each starts from the best
    /// layout so far, if that is still valid.
    pub fn new(inputs: Arc<dyn Inputs>, settings: Settings, keeps_best: bool) -> Self {
        let (sender, receiver) = channel();
        let forward = sender.clone();
        let follower = Follower::new(move |event| _ = forward.send(Message::Files(event)));
        let (attempts, loading, running, recipe, previous, best) = Default::default();
        Self {
            inputs,
            settings,
            keeps_best,
            follows_files: true,
            sender,
            receiver,
            follower,
            attempts,
            loading,
            running,
            recipe,
            previous,
            best,
        }
    }

    /// Makes it run again only on command.
    pub fn ignoring_files(self) -> Self {
        Self { follows_files: false, ..self }
    }

    pub fn remote(&self) -> Remote {
        Remote(self.sender.clone())
    }

    /// Goes on until the settings' `cancel` is used. `listener` is called on this thread.
    pub fn run(mut self, listener: Listener) -> Result<()> {
        self.attempt(false)?;
        while !self.settings.cancel.is_cancelled() {
            match self.receiver.recv_timeout(self.follower.next_look.saturating_duration_since(Instant::now())) {
                Ok(Message::Files(event)) => self.follower.notice(&event),
                Ok(Message::Report(id, report)) => self.hear(id, report, listener),
                Ok(Message::Command(Command::Stop)) => self.stop(),
                Ok(Message::Command(Command::Rerun)) => self.attempt(true)?,
                Ok(Message::Command(Command::Seed(seed))) => {
                    self.settings.seed = seed;
                    self.attempt(true)?;
                }
                Err(_) => {}
            }
            let changed = if Instant::now() >= self.follower.next_look { self.follower.look() } else { Vec::new() };
            if !changed.is_empty() {
                let mut job_files = self.recipe.iter().flat_map(|(_, recipe)| &recipe.job_files);
                self.attempt(job_files.any(|file| changed.contains(&file.path)))?;
            }
        }
        self.stop();
        while self.running.is_some() {
            if let Ok(Message::Report(id, report)) = self.receiver.recv() {
                self.hear(id, report, listener);
            }
        }
        Ok(())
    }

    fn stop(&mut self) {
        let running = self.running.iter().map(|running| &running.ticket);
        running.chain(&self.loading).for_each(|ticket| ticket.cancel.cancel());
    }

    /// With `falls_back`, there is reason to run even if the pipeline is broken.
    fn attempt(&mut self, falls_back: bool) -> Result<()> {
        self.attempts += 1;
        let settings = Settings { start: Instant::now(), cancel: Cancel::default(), ..self.settings.clone() };
        let Settings { start, seed, .. } = settings;
        let polygons_before = settings.cache.polygons_built();
        let ticket = Ticket { id: self.attempts, cancel: settings.cancel.clone(), start, seed, polygons_before };
        self.loading.replace(ticket).inspect(|overtaken| overtaken.cancel.cancel());
        let latest = self.running.iter().flat_map(|running| &running.best);
        let kept = latest.chain(&self.best).chain(&self.previous).filter(|_| self.keeps_best);
        let last_good = self.recipe.as_ref().filter(|_| falls_back);
        let attempt = Attempt {
            id: self.attempts,
            inputs: self.inputs.clone(),
            settings,
            kept: kept.cloned().collect(),
            last_good: last_good.map(|(_, recipe)| recipe.pipeline_files.clone()),
            followed: self.follower.paths(),
            sender: self.sender.clone(),
        };
        attempt.spawn()
    }

    fn hear(&mut self, id: u64, report: Report, listener: Listener) {
        let is_loading = self.loading.as_ref().is_some_and(|ticket| ticket.id == id);
        match (report, self.running.as_mut().filter(|running| running.ticket.id == id)) {
            (Report::Read(readings), _) if is_loading && self.follows_files => self.follower.follow(readings),
            (Report::Refused(error), _) if is_loading => listener(Event::Refused(error)),
            (Report::Ready(ready), _) if is_loading => self.begin(*ready, listener),
            (Report::Over(outcome), _) if is_loading => {
                self.loading = None;
                outcome.and_then(|outcome| outcome.err()).into_iter().for_each(|error| listener(Event::Refused(error)));
            }
            (Report::Event(event), Some(running)) => {
                if let Event::Improved { solution, .. } = &event {
                    running.best = Some(solution.clone());
                }
                listener(event);
            }
            (Report::Over(Some(outcome)), Some(running)) => {
                let is_stopped = running.ticket.cancel.is_cancelled();
                let result = outcome.and_then(|outcome| outcome.failure.map_or(Ok(outcome.solution), Err));
                running.best =
                    result.as_ref().ok().filter(|it| !is_stopped || it.figures.placed > 0).cloned().map(Arc::new);
                let ending = if is_stopped { Ending::Stopped } else { Ending::Finished };
                self.end(result.map_or_else(Ending::Failed, |_| ending), listener);
            }
            // It has been overtaken.
            _ => {}
        }
    }

    /// The run before is not waited for: it ends with the last layout that it reported.
    fn begin(&mut self, ready: Ready, listener: Listener) {
        let Some(ticket) = self.loading.take() else { return };
        self.end(Ending::Stopped, listener);
        let Ready { recipe, job, pipeline, uses_last_good_pipeline, warnings } = ready;
        let (number, changes) =
            self.recipe.as_ref().map_or((1, Vec::new()), |(number, before)| (number + 1, recipe.changes_from(before)));
        let (seed, texts) = (ticket.seed, recipe.pipeline_files.iter().filter_map(text_of).collect());
        let started = Arc::new(Started { number, changes, uses_last_good_pipeline, seed, job, pipeline, texts });
        self.running = Some(Running { ticket, started: started.clone(), best: None });
        self.recipe = Some((number, recipe));
        listener(Event::Started(started));
        warnings.into_iter().for_each(|warning| listener(Event::Warning(warning)));
    }

    fn end(&mut self, ending: Ending, listener: Listener) {
        let Some(Running { ticket, started, best: solution }) = self.running.take() else { return };
        ticket.cancel.cancel();
        let job = &started.job.job;
        let best = self.best.as_ref().filter(|best| best.job.job == *job).map(|best| best.figures);
        let previous = self.previous.as_ref().map(|previous| previous.figures);
        if let Some(solution) = &solution {
            self.previous = Some(solution.clone());
            if best.is_none_or(|best| solution.figures.beats(&best, job.objective())) {
                self.best = Some(solution.clone());
            }
        }
        let (time, polygons_built) =
            (ticket.start.elapsed(), self.settings.cache.polygons_built() - ticket.polygons_before);
        listener(Event::Ended(Arc::new(Ended { started, ending, solution, time, previous, best, polygons_built })));
    }
}

/// `None` for a library.
fn text_of(reading: &Reading) -> Option<(PathBuf, String)> {
    let is_library = reading.path.extension().is_some_and(|ending| ending == std::env::consts::DLL_EXTENSION);
    let decode = || journalled(std::slice::from_ref(reading), || read_text(&reading.path)).0.ok();
    Some((reading.path.clone(), (reading.bytes.is_some() && !is_library).then(decode)??))
}
