//! What is kept of a run: one line of the record file.

use crate::pool::Ending;
use crate::{Conditions, Task};
use serde::{Deserialize, Serialize};

pub(crate) const FORMAT_VERSION: u32 = 1;
/// The end of what a crashed process wrote to standard error is kept, up to this many lines.
const LAST_WORDS: usize = 12;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Record {
    pub version: u32,
    /// A hash of the job and the pipeline with their names, scripts and libraries, of the conditions, and of the size
    /// and date of the program.
    pub key: String,
    pub job: String,
    /// Its name. Under `tune`, this lists the setting.
    pub pipeline: String,
    #[serde(flatten)]
    pub conditions: Conditions,
    pub status: Status,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub message: Option<String>,
    /// Only if the status is `ok`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub result: Option<Measures>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    Ok,
    /// A plugin or script reported an error, or the run went on for 30 s past its time.
    Failed,
    /// The process ended without a word of its result.
    Crashed,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Measures {
    /// In per cent; higher is better under every objective.
    pub score: f64,
    pub utilisation: f64,
    pub length: f64,
    pub cost: f64,
    pub value: f64,
    pub sheets: u64,
    pub placed: u64,
    /// Not counting the parts that `max-value` leaves out.
    pub unplaced: u64,
    /// The engine's own order of layouts: compare in turn, lower being better.
    pub ranking: [f64; 3],
    pub bound: Option<f64>,
    pub optimal: bool,
    /// Equal for equal layouts.
    pub fingerprint: String,
    pub iterations: u64,
    pub seconds: f64,
    /// Seconds and score at each improvement.
    pub trace: Vec<[f64; 2]>,
    /// The text of the layout file, if the task asked for it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub layout: Option<String>,
}

/// What a worker leaves behind.
pub(crate) type Answer = Result<Measures, String>;

impl Record {
    pub(crate) fn new(key: String, task: &Task, ending: &Ending) -> Self {
        let (status, message, result) = match ending.answer.as_deref().map(serde_json::from_str::<Answer>) {
            Some(Ok(Ok(measures))) => (Status::Ok, None, Some(measures)),
            Some(Ok(Err(message))) => (Status::Failed, Some(message), None),
            _ => (Status::Crashed, Some(obituary(ending)), None),
        };
        let (job, pipeline, conditions) = (task.job_name.clone(), task.pipeline_name.clone(), task.conditions);
        Self { version: FORMAT_VERSION, key, job, pipeline, conditions, status, message, result }
    }

    pub fn score(&self) -> Option<f64> {
        self.result.as_ref().map(|result| result.score)
    }

    /// Which run went wrong and how; `None` if it did not.
    pub fn trouble(&self) -> Option<String> {
        let Self { job, pipeline, conditions: Conditions { seed, .. }, status, .. } = self;
        Some(format!("{pipeline} {} on {job} with seed {seed}: {}", status.name(), self.message.as_ref()?))
    }
}

impl Status {
    pub fn name(self) -> &'static str {
        match self {
            Self::Ok => "ok",
            Self::Failed => "failed",
            Self::Crashed => "crashed",
        }
    }
}

fn obituary(ending: &Ending) -> String {
    let cause = match ending.code {
        Some(code) if code < 0 => format!("the process was ended by signal {}", -code),
        // Windows tells of a crash by a code that is looked up in hexadecimal.
        Some(code) if code > 0xffff => format!("the process ended with code {code:#X}"),
        Some(code) => format!("the process ended with code {code}"),
        None => "the process was lost".into(),
    };
    let lines: Vec<&str> = ending.stderr.trim().lines().collect();
    [&[cause.as_str()], &lines[lines.len().saturating_sub(LAST_WORDS)..]].concat().join("\n")
}
