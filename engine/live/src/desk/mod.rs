//! The page of `marquetry open`, on which a job is set up, nested, adjusted and downloaded.
//!
//! The browser only shows and asks. All state is here, in one [`State`] on one thread, since a run's plugins must stay
//! on the thread that made them.

mod archive;
mod arrangement;
mod files;
mod hand;
mod layers;
mod nesting;
mod planning;
mod project;
mod reading;
mod routes;
mod state;
mod view;

use crate::http;
use marquetry_formats::{Diagnostic, ImportOptions, OrderOptions};
use marquetry_runtime::{Override, Registry, Settings};
use state::State;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::mpsc::{Sender, channel};

type Result<T, E = Diagnostic> = std::result::Result<T, E>;

/// Scripts recurse on the state's thread.
const STACK_BYTES: usize = 16 << 20;

/// What the command line gives. It is trusted: its files may name others on the disk, and its pipeline may run code.
pub struct Opening {
    pub registry: Registry,
    pub inputs: Vec<PathBuf>,
    pub options: ImportOptions,
    pub order: OrderOptions,
    /// Each flag behind `options` and `order` with its value, but for `--edits`.
    pub flags: Vec<(String, Option<String>)>,
    pub edits_file: Option<PathBuf>,
    pub pipeline: Option<PathBuf>,
    pub overrides: Vec<Override>,
    pub layout: Option<PathBuf>,
    pub settings: Settings,
}

/// Serves until the process ends, and returns the address with its token. With port 0 the system picks one.
pub fn open_desk(port: u16, opening: Opening) -> Result<String> {
    let desk = Desk::start(opening)?;
    http::serve(port, move |request| routes::respond(&desk, request))
}

type Task = Box<dyn FnOnce(&mut State) + Send>;

/// Reaches the state from any thread.
#[derive(Clone)]
struct Desk(Sender<Task>);

impl Desk {
    fn start(opening: Opening) -> Result<Self> {
        let (sender, tasks) = channel::<Task>();
        let (tell, started) = channel();
        let work = move || {
            let mut state = match State::open(opening) {
                Ok(state) => state,
                Err(error) => return drop(tell.send(Err(error))),
            };
            let _ = tell.send(Ok(()));
            for task in tasks {
                // A change takes effect only once it has succeeded, so the user's work outlives a panic.
                let _ = catch_unwind(AssertUnwindSafe(|| task(&mut state)));
            }
        };
        std::thread::Builder::new().stack_size(STACK_BYTES).spawn(work).map_err(Diagnostic::new)?;
        started.recv().map_err(|_| engine_failure())??;
        Ok(Self(sender))
    }

    /// Does `work` after whatever was asked before, and waits for it.
    fn ask<T: Send + 'static>(&self, work: impl FnOnce(&mut State) -> Result<T> + Send + 'static) -> Result<T> {
        let (tell, answer) = channel();
        self.0.send(Box::new(move |state| _ = tell.send(work(state)))).map_err(|_| engine_failure())?;
        answer.recv().map_err(|_| engine_failure())?
    }
}

fn engine_failure() -> Diagnostic {
    Diagnostic::new("the engine failed; the terminal says where")
}
