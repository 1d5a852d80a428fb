use crate::{Files, reading};
use marquetry::registry;
use marquetry_formats::{Component, ComponentSource, Diagnostic, JobFile, Location, PipelineFile, Step};
use marquetry_runtime::{Override, Plan};
use marquetry_sdk::Kind;
use pyo3::prelude::*;
use std::path::{Path, PathBuf};

/// What the caller has said about the pipeline.
#[pyclass(frozen, module = "marquetry._native")]
pub struct Pipeline {
    file_or_name: Option<PathBuf>,
    scripts: Vec<PathBuf>,
    overrides: Vec<String>,
    known: Files,
}

#[pymethods]
impl Pipeline {
    #[new]
    fn new(file_or_name: Option<PathBuf>, scripts: Vec<PathBuf>, overrides: Vec<String>, known: Files) -> Self {
        Self { file_or_name, scripts, overrides, known }
    }
}

impl Pipeline {
    /// With the files that it reads. Unless it `searches`, the plan only judges layouts.
    pub fn plan(&self, job: &JobFile, searches: bool) -> PyResult<(Plan, Files)> {
        reading(self.known.clone(), || {
            let overrides = self.overrides.iter().map(|text| text.parse::<Override>().map_err(Diagnostic::new));
            let overrides = overrides.collect::<Result<Vec<_>, _>>()?;
            let mut pipeline =
                self.file_or_name.as_deref().map_or(Ok(PipelineFile::default()), |name| self.read(name))?;
            for script in &self.scripts {
                add_script(&mut pipeline, script)?;
            }
            let plan = if searches { Plan::new } else { Plan::for_checking };
            plan(registry(), Some(&pipeline), &overrides, job)
        })
    }

    fn read(&self, file_or_name: &Path) -> Result<PipelineFile, Diagnostic> {
        let is_known = self.known.iter().any(|(path, _)| path == file_or_name);
        if is_known { PipelineFile::read(file_or_name) } else { registry().pipeline(file_or_name) }
    }
}

/// Puts a script where its functions say that it belongs.
fn add_script(pipeline: &mut PipelineFile, path: &Path) -> Result<(), Diagnostic> {
    let component = |source| Component { source, location: Location::default(), options: Vec::new() };
    let step = |strategy, criteria| Step { strategy, criteria, inner: None, budget: None };
    let script = component(ComponentSource::Script(path.into()));
    match registry().script(path)?.kind {
        Kind::Strategy => pipeline.steps.push(step(script, Vec::new())),
        Kind::Constraint => pipeline.constraints.push(script),
        Kind::Objective => pipeline.objective = Some(script),
        _ => {
            let help = "name it under the `criteria` of a step in a pipeline";
            return Err(
                Diagnostic::new(format_args!("{} is a criterion, which needs a step", path.display())).help(help)
            );
        }
    }
    Ok(())
}
