//! Solving, checking, and what comes of it.

use crate::job::Job;
use crate::pipeline::Pipeline;
use crate::{Files, raised, reading, texts};
use marquetry_formats::{Diagnostic, Export, OutputFormat, read_layout};
use marquetry_model::{Budget, Job as JobModel, Layout};
use marquetry_runtime::{self as runtime, Event, Run, Settings};
use pyo3::exceptions::{PyKeyboardInterrupt, PyValueError};
use pyo3::prelude::*;
use std::path::{Path, PathBuf};
use std::time::Duration;

/// A layout that has passed the gate.
#[pyclass(frozen, module = "marquetry._native")]
pub struct Solution {
    solution: runtime::Solution,
    warnings: Vec<Diagnostic>,
    /// Those of the pipeline.
    #[pyo3(get)]
    files: Files,
    #[pyo3(get)]
    interrupted: bool,
}

impl Solution {
    fn export(&self) -> Export<'_> {
        Export::new(self.solution.report()).warnings(&self.warnings)
    }
}

#[pymethods]
impl Solution {
    fn warnings(&self) -> Vec<String> {
        texts(&self.warnings)
    }

    /// In the format that the ending of `name` asks for.
    fn render(&self, py: Python, name: PathBuf) -> PyResult<Vec<u8>> {
        py.detach(|| self.export().render(OutputFormat::from_path(&name)?)).map_err(raised)
    }

    fn save(&self, py: Python, path: PathBuf) -> PyResult<Vec<PathBuf>> {
        py.detach(|| self.export().write(&path)).map_err(raised)
    }
}

fn parsed(text: &str, job: &JobModel) -> PyResult<Layout> {
    let path = Path::new("<layout>.json");
    Ok(reading(vec![(path.into(), text.into())], || read_layout(path, job))?.0)
}

/// The limits of a search, the seed, and the threads.
#[derive(FromPyObject)]
pub struct Effort(Option<f64>, Option<u64>, u64, usize);

impl Effort {
    fn settings(&self) -> PyResult<Settings> {
        let &Self(seconds, iterations, seed, threads) = self;
        let time = seconds.map(|seconds| Duration::try_from_secs_f64(seconds.clamp(f64::MIN, 1e12))).transpose();
        let time = time.map_err(|_| PyValueError::new_err("`time` must be a number of seconds from 0"))?;
        Ok(Settings { budget: Budget { time, iterations }, seed, threads, ..Settings::default() })
    }
}

/// `listener` is called with the seconds, the utilisation and the counts of placed and unplaced parts of each new best.
#[pyfunction]
pub fn solve(
    py: Python,
    job: &Job,
    pipeline: &Pipeline,
    effort: Effort,
    start: Option<String>,
    listener: Option<Py<PyAny>>,
) -> PyResult<Solution> {
    let settings = effort.settings()?;
    py.detach(|| {
        let cancel = settings.cancel.clone();
        let (plan, files) = pipeline.plan(&job.file, true)?;
        let mut warnings = [&job.file.warnings[..], &plan.warnings].concat();
        let run = Run::new(plan, job.file.clone(), settings).map_err(raised)?;
        if let Some(start) = start {
            run.start_from(&parsed(&start, &job.file.job)?).map_err(raised)?;
        }
        let mut exception = None;
        let outcome = run.solve(&mut |event| {
            let heard = match event {
                Event::Warning(warning) => return warnings.push(warning.clone()),
                _ if exception.is_some() => return,
                Event::Improved(best) => Python::attach(|py| {
                    let facts =
                        (best.after.as_secs_f64(), best.utilisation(), best.figures.placed, best.figures.unplaced);
                    listener.iter().try_for_each(|listener| listener.call1(py, facts).map(drop))
                }),
                Event::Log { plugin, line } => Python::attach(|py| {
                    let logger = py.import("logging")?.call_method1("getLogger", ("marquetry",))?;
                    logger.call_method1("info", ("%s: %s", plugin, line)).map(drop)
                }),
                // Python handles a signal only when it is asked to.
                _ => Python::attach(|py| py.check_signals()),
            };
            if let Err(error) = heard {
                exception = Some(error);
                cancel.cancel();
            }
        });
        let interrupted = exception.is_some();
        if let Some(error) =
            exception.filter(|error| !Python::attach(|py| error.is_instance_of::<PyKeyboardInterrupt>(py)))
        {
            return Err(error);
        }
        let outcome = outcome.map_err(raised)?;
        outcome.failure.map_or(Ok(()), |failure| Err(raised(failure)))?;
        warnings.extend(outcome.solution.report().cautions());
        warnings.extend(job.file.lack_of_cuts(&outcome.solution.layout));
        Ok(Solution { solution: outcome.solution, warnings, files, interrupted })
    })
}

fn judge(job: &Job, pipeline: &Pipeline) -> PyResult<(Run, Files)> {
    let (plan, files) = pipeline.plan(&job.file, false)?;
    Ok((Run::new(plan, job.file.clone(), Settings::default()).map_err(raised)?, files))
}

/// The faults of a layout in JSON.
#[pyfunction]
pub fn check(py: Python, job: &Job, pipeline: &Pipeline, layout: &str) -> PyResult<Vec<String>> {
    py.detach(|| {
        let faults = judge(job, pipeline)?.0.check(&parsed(layout, &job.file.job)?).map_err(raised)?;
        Ok(faults.iter().map(ToString::to_string).collect())
    })
}

/// A layout in JSON, made ready to be written. It is an error if it cannot be cut.
#[pyfunction]
pub fn load(py: Python, job: &Job, pipeline: &Pipeline, layout: &str) -> PyResult<Solution> {
    py.detach(|| {
        let (run, files) = judge(job, pipeline)?;
        run.start_from(&parsed(layout, &job.file.job)?).map_err(raised)?;
        let solution = run.solve(&mut |_| {}).map_err(raised)?.solution;
        Ok(Solution { solution, warnings: job.file.warnings.clone(), files, interrupted: false })
    })
}
