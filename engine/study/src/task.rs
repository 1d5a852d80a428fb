//! One run, complete in itself, so that it can go to a machine that shares no disk with this one.

use crate::{Result, Sources, cannot, fingerprint, to_json};
use base64::prelude::{BASE64_STANDARD, Engine};
use marquetry_formats::{JobFile, read_text, write_job};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

pub(crate) const JOB_FILE: &str = "job.json";
pub(crate) const START_FILE: &str = "start.json";

/// The files that many runs have in common.
pub struct Inputs {
    /// One line of JSON: each file's path with its contents in Base64.
    pub(crate) line: String,
    pub(crate) fingerprint: String,
}

/// With what seed and effort to run.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Conditions {
    pub seed: u64,
    /// In seconds.
    pub time: Option<f64>,
    pub iterations: Option<u64>,
    pub threads: usize,
}

#[derive(Clone)]
pub struct Task {
    /// What the record calls the job and the pipeline. Tasks that differ in a name are run apart.
    pub job_name: String,
    pub pipeline_name: String,
    pub inputs: Arc<Inputs>,
    /// As YAML.
    pub pipeline: Arc<str>,
    pub conditions: Conditions,
    pub keeps_layout: bool,
}

/// What a worker is told besides the inputs.
#[derive(Serialize, Deserialize)]
pub(crate) struct Order {
    pub pipeline: String,
    pub conditions: Conditions,
    pub keeps_layout: bool,
}

impl Inputs {
    /// `start` is a layout file to continue from.
    pub fn new(job: &JobFile, sources: &Sources, start: Option<&Path>) -> Result<Arc<Self>> {
        let encoded = |bytes: &[u8]| BASE64_STANDARD.encode(bytes);
        let mut files: BTreeMap<&str, String> =
            sources.files.iter().map(|(path, bytes)| (path.as_str(), encoded(bytes))).collect();
        files.insert(JOB_FILE, encoded(job_text(job)?.as_bytes()));
        if let Some(path) = start {
            files.insert(START_FILE, encoded(read_text(path)?.as_bytes()));
        }
        let line = to_json(&files);
        Ok(Arc::new(Self { fingerprint: fingerprint(&line), line }))
    }
}

/// The job as JSON that needs no other file.
pub fn job_text(job: &JobFile) -> Result<String> {
    let folder = tempfile::tempdir().map_err(cannot("make a temporary folder"))?;
    let path = folder.path().join(JOB_FILE);
    write_job(&path, job)?;
    read_text(&path)
}

impl Task {
    pub fn with_seed(&self, seed: u64) -> Self {
        Self { conditions: Conditions { seed, ..self.conditions }, ..self.clone() }
    }

    /// One line of JSON.
    pub(crate) fn order(&self) -> String {
        let (pipeline, conditions) = (self.pipeline.to_string(), self.conditions);
        to_json(&Order { pipeline, conditions, keeps_layout: self.keeps_layout })
    }

    /// Stands for everything that the result depends on.
    pub(crate) fn key(&self, program: &str) -> String {
        fingerprint(to_json(&(program, &self.job_name, &self.pipeline_name, &self.inputs.fingerprint, self.order())))
    }
}
