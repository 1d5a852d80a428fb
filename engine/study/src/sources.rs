//! A pipeline with the files that it reads, in a form that works in any folder.

use crate::{Result, cannot};
use marquetry_formats::{Component, ComponentSource, PipelineFile};
use marquetry_runtime::Plan;
use std::collections::BTreeMap;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};

const FOLDER: &str = "sources";
/// The folder in which pipelines find the scripts that are built into the program.
const SHIPPED: &str = "marquetry";

#[derive(Clone)]
pub struct Sources {
    /// With its defaults written out, and naming the files by their keys.
    pub pipeline: PipelineFile,
    /// Scripts, their imports and libraries, by paths that keep their places relative to each other.
    pub files: BTreeMap<String, Vec<u8>>,
}

impl Sources {
    /// Reads the plan's files as they are now.
    pub fn of(plan: &Plan) -> Result<Self> {
        let read = |path: &PathBuf| {
            Ok((path.clone(), std::fs::read(path).map_err(cannot(format!("read {}", path.display())))?))
        };
        Ok(Self::new(&plan.pipeline, plan.files.iter().map(read).collect::<Result<_>>()?))
    }

    /// From the contents that the files had. A library that is not among them is named by its full path.
    pub fn new(pipeline: &PipelineFile, files: Vec<(PathBuf, Vec<u8>)>) -> Self {
        let paths: Vec<PathBuf> = files.iter().map(|file| real(&file.0)).collect();
        let mut folders = paths.iter().take(1).flat_map(|path| path.ancestors().skip(1));
        let root = folders.find(|folder| paths.iter().all(|path| path.starts_with(folder))).unwrap_or(Path::new(""));
        let key = |path: &Path| with_slashes(&Path::new(FOLDER).join(relative(path, root)));
        // A pipeline names a library without its prefix and ending, so only the folders can be compared.
        let is_here = |path: &Path| paths.iter().any(|file| file.parent() == path.parent());
        let pipeline = renamed(pipeline, |path| if is_here(path) { key(path) } else { with_slashes(path) });
        Self { pipeline, files: paths.iter().map(|path| key(path)).zip(files.into_iter().map(|file| file.1)).collect() }
    }
}

/// The pipeline as it has to be written to work from the file `destination`.
pub fn relocated(pipeline: &PipelineFile, destination: &Path) -> PipelineFile {
    let destination = real(destination);
    renamed(pipeline, |path| with_slashes(&relative(path, destination.parent().unwrap_or(&destination))))
}

/// `name` is given the real path of each script and library.
fn renamed(original: &PipelineFile, name: impl Fn(&Path) -> String) -> PipelineFile {
    let mut pipeline = PipelineFile { path: None, ..original.clone() };
    for library in &mut pipeline.plugins {
        library.value = name(&real(&original.resolve(&library.value))).into();
    }
    for component in components(&mut pipeline) {
        let ComponentSource::Script(written) = &mut component.source else { continue };
        // That is how a built-in pipeline names a shipped script.
        if let Some(shipped) = written.strip_prefix("../scripts").ok().filter(|_| original.path.is_none()) {
            *written = with_slashes(&Path::new(SHIPPED).join(shipped)).into();
        } else if !written.starts_with(SHIPPED) {
            *written = name(&real(&original.resolve(written))).into();
        }
    }
    pipeline
}

/// In the order of [`Plan::plugins`].
pub(crate) fn components(pipeline: &mut PipelineFile) -> Vec<&mut Component> {
    let mut all: Vec<_> = pipeline.constraints.iter_mut().collect();
    for step in &mut pipeline.steps {
        let mut next = Some(step);
        while let Some(step) = next {
            all.push(&mut step.strategy);
            all.extend(&mut step.criteria);
            next = step.inner.as_deref_mut();
        }
    }
    all.extend(&mut pipeline.objective);
    all
}

/// Only the folder is resolved: the file need not exist, and a link to a script keeps its name and its neighbours.
fn real(path: &Path) -> PathBuf {
    let path = std::path::absolute(path).unwrap_or_else(|_| path.into());
    let resolved = || Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?));
    resolved().unwrap_or(path)
}

fn relative(path: &Path, folder: &Path) -> PathBuf {
    let shared = path.iter().zip(folder).take_while(|(own, other)| own == other).count();
    folder.iter().skip(shared).map(|_| OsStr::new("..")).chain(path.iter().skip(shared)).collect()
}

fn with_slashes(path: &Path) -> String {
    path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
}
