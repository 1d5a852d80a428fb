//! Where runs are made. Tasks go in with a number, and their endings come back in any order.

mod cluster;
mod local;

use crate::{Result, Task};
use serde::Deserialize;
use std::process::Command;
use std::sync::mpsc::Sender;

#[derive(Clone, Debug)]
pub enum Venue {
    /// This many child processes at once.
    Local(usize),
    /// The address of a Dask scheduler.
    Cluster(String),
}

/// How a worker process ended.
#[derive(Deserialize)]
pub(crate) struct Ending {
    pub id: usize,
    /// Negative for a signal. The codes of Windows take all of 32 bits, without a sign.
    pub code: Option<i64>,
    pub stderr: String,
    /// The text of its answer file.
    pub answer: Option<String>,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Message {
    Ended(Ending),
    Notice(String),
    /// No more runs can be made.
    Broken(String),
}

/// Dropping it ends the runs that are under way.
pub(crate) trait Pool {
    fn submit(&mut self, id: usize, task: &Task);
}

impl Venue {
    pub(crate) fn open(&self, messages: Sender<Message>) -> Result<Box<dyn Pool>> {
        Ok(match self {
            &Self::Local(processes) => Box::new(local::Processes::new(processes, &messages)?),
            Self::Cluster(address) => Box::new(cluster::Bridge::new(address, messages)?),
        })
    }
}

/// Keeps the terminal's Ctrl-C from the child, whose death would be recorded as a crash.
fn apart(command: &mut Command) -> &mut Command {
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(command, 0);
    #[cfg(windows)]
    std::os::windows::process::CommandExt::creation_flags(command, 0x200); // CREATE_NEW_PROCESS_GROUP
    command
}
