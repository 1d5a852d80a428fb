//! Jobs and layouts for serde, in the formats of their files.

use crate::{Error, Job, Layout};
use marquetry_formats::{ImportOptions, OutputFormat, confined, job_to_json};
use serde::{Deserialize, Deserializer, Serialize, Serializer, de, ser};
use serde_json::Value;
use std::path::Path;
use std::sync::Arc;

/// A job that serialises as a job file does. Reading one opens no file, so a part cannot name a drawing.
#[derive(Clone, Debug, PartialEq)]
pub struct JobDocument(pub Job);

impl Serialize for JobDocument {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        as_value(job_to_json(&self.0).as_bytes(), serializer)
    }
}

impl<'de> Deserialize<'de> for JobDocument {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        const NAME: &str = "job.json";
        let text: Arc<[u8]> = Value::deserialize(deserializer)?.to_string().into_bytes().into();
        let only_the_job = move |path: &Path| (path == Path::new(NAME)).then(|| text.clone());
        let read = confined(only_the_job, || marquetry_formats::read_job(&[NAME.into()], &ImportOptions::default()));
        read.map(|file| Self(file.job)).map_err(|error: Error| de::Error::custom(error.message()))
    }
}

impl Serialize for Layout {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        as_value(&self.export().render(OutputFormat::Json).map_err(ser::Error::custom)?, serializer)
    }
}

fn as_value<S: Serializer>(json: &[u8], serializer: S) -> Result<S::Ok, S::Error> {
    serde_json::from_slice::<Value>(json).map_err(ser::Error::custom)?.serialize(serializer)
}
