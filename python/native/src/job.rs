use crate::{Files, Rings, raised, reading, rings_of, texts};
use marquetry_formats::{JobFile, job_to_json};
use pyo3::prelude::*;
use std::ffi::OsString;
use std::sync::Arc;

/// A job that has been read and checked.
#[pyclass(frozen, module = "marquetry._native")]
pub struct Job {
    pub file: Arc<JobFile>,
    #[pyo3(get)]
    files: Files,
}

#[pymethods]
impl Job {
    /// `words` are the inputs and flags, as `marquetry convert` takes them.
    #[new]
    fn new(py: Python, words: Vec<OsString>, known: Files) -> PyResult<Self> {
        let (file, files) = py.detach(|| reading(known, || marquetry_cli::read_inputs(words)))?;
        Ok(Self { file: Arc::new(file), files })
    }

    fn to_json(&self) -> String {
        job_to_json(&self.file.job)
    }

    fn warnings(&self) -> Vec<String> {
        texts(&self.file.warnings)
    }

    /// The id and the shape of each part.
    fn shapes(&self) -> Vec<(String, Rings)> {
        self.file.job.parts.iter().map(|part| (part.id.clone(), rings_of(&part.shape))).collect()
    }

    /// The pieces of the no-fit polygon of the first two parts, as they are drawn.
    fn no_fit(&self, py: Python) -> PyResult<Vec<Rings>> {
        let [fixed, moving, ..] = &self.file.job.parts[..] else {
            return Err(raised(marquetry::Error::new("a no-fit polygon takes two parts")));
        };
        Ok(py.detach(|| fixed.shape.no_fit(&moving.shape).pieces().iter().map(rings_of).collect()))
    }
}
