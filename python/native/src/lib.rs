//! The compiled half of the Python package. It speaks in the documented file formats; `python/marquetry` gives those a
//! Python face.

mod job;
mod pipeline;
mod solution;

use marquetry_formats::{Diagnostic, Reading};
use marquetry_geometry::{Point, Shape};
use pyo3::prelude::*;
use std::path::PathBuf;

pyo3::import_exception!(marquetry._errors, MarquetryError);

/// The outline, then the holes.
type Rings = Vec<Vec<[f64; 2]>>;
/// The files that were read, with their contents, so that the reading can be repeated anywhere.
type Files = Vec<(PathBuf, Vec<u8>)>;

fn raised(error: Diagnostic) -> PyErr {
    MarquetryError::new_err(error.to_string())
}

fn texts(warnings: &[Diagnostic]) -> Vec<String> {
    warnings.iter().map(ToString::to_string).collect()
}

fn rings_of(shape: &Shape) -> Rings {
    shape.rings().iter().map(|ring| ring.iter().map(|&Point { x, y }| [x, y]).collect()).collect()
}

/// Does `work`, which takes the `known` files from there rather than from the disk. Returns all that it read.
fn reading<T>(known: Files, work: impl FnOnce() -> Result<T, Diagnostic>) -> PyResult<(T, Files)> {
    let known: Vec<Reading> =
        known.into_iter().map(|(path, bytes)| Reading { path, bytes: Some(bytes.into()) }).collect();
    let (result, read) = marquetry_formats::journalled(&known, work);
    let files = read.into_iter().filter_map(|file| Some((file.path, file.bytes?.to_vec())));
    Ok((result.map_err(raised)?, files.collect()))
}

#[pymodule]
#[pyo3(name = "_native")]
mod native {
    use super::*;
    use std::ffi::OsString;

    #[pymodule_export]
    use crate::job::Job;
    #[pymodule_export]
    use crate::pipeline::Pipeline;
    #[pymodule_export]
    use crate::solution::{Solution, check, load, solve};

    #[pyfunction]
    fn version() -> &'static str {
        env!("CARGO_PKG_VERSION")
    }

    /// Runs the `marquetry` command, and returns its exit code. `python` is the interpreter that has this module.
    #[pyfunction]
    fn command(py: Python, arguments: Vec<OsString>, python: PathBuf, module: PathBuf) -> u8 {
        py.detach(|| marquetry_cli::main_in_python(marquetry::registry(), arguments, python, module))
    }
}
