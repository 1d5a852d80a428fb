//! Finds a pipeline's plugins, and runs them against the services.
//!
//! A [`Registry`] and a pipeline make a [`Plan`] for a job; that becomes a [`Run`], which solves or checks.

mod board;
mod boundary;
mod describe;
mod finish;
mod frame;
mod gate;
mod host;
mod judge;
mod kin;
mod loader;
mod plan;
mod probe;
mod reasons;
mod registry;
mod run;
mod session;
mod sub_job;
mod vetoes;
pub mod watch;

pub use boundary::{LoadedPlugin, Origin};
pub use describe::option_json;
pub use finish::Solution;
pub use marquetry_services::Cache;
pub use plan::{EngineOptions, Override, Plan};
pub use probe::{Probe, Regions, Working};
pub use registry::Registry;
pub use run::{Best, Cancel, Event, Outcome, Run, Settings};

use marquetry_formats::Diagnostic;
use std::sync::{Mutex, MutexGuard, PoisonError};

type Result<T, E = Diagnostic> = std::result::Result<T, E>;

/// A panic elsewhere has been reported already, and leaves none of our data half-changed.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
