//! Studies: many runs, each in a process of its own, on this machine or on a cluster.
//!
//! A [`Task`] holds all that a run needs. A [`Study`] turns tasks into [`Record`]s, and skips those that its record
//! file has already. [`mod@bench`] compares pipelines by their records, and [`tune`] races settings against each other.

pub mod bench;
mod launcher;
mod ledger;
mod pool;
mod record;
mod score;
mod sources;
mod statistics;
mod study;
mod task;
pub mod tune;
mod worker;

pub use launcher::run_as_python_module;
pub use pool::Venue;
pub use record::{Measures, Record, Status};
pub use sources::{Sources, relocated};
pub use statistics::Difference;
pub use study::{News, Study};
pub use task::{Conditions, Inputs, Task, job_text};
pub use worker::{WORKER_COMMAND, work};

use marquetry_formats::Diagnostic;

type Result<T, E = Diagnostic> = std::result::Result<T, E>;

const VERSION: &str = env!("CARGO_PKG_VERSION");

/// FNV-1a, which is the same on every machine.
fn fingerprint(bytes: impl AsRef<[u8]>) -> String {
    let mix = |hash: u64, &byte: &u8| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3);
    format!("{:016x}", bytes.as_ref().iter().fold(0xcbf2_9ce4_8422_2325, mix))
}

/// For `map_err`: "cannot `action`: cause".
fn cannot<E: std::fmt::Display>(action: impl std::fmt::Display) -> impl FnOnce(E) -> Diagnostic {
    move |cause| Diagnostic::new(format_args!("cannot {action}: {cause}"))
}

fn to_json(value: &impl serde::Serialize) -> String {
    serde_json::to_string(value).expect("our types have only text for keys")
}
