//! The files that a run writes: checking them beforehand, and replacing them only with good reason.

use crate::Result;
use marquetry_formats::{
    Diagnostic, Export, Fingerprint, JobFile, OutputFormat, PipelineFile, Stamp, check_writable, is_output,
    may_replace, replaceable,
};
use marquetry_runtime::{Plan, Solution};
use std::path::{Path, PathBuf};

pub struct Outputs {
    names: Vec<PathBuf>,
    fingerprint: Fingerprint,
    /// What earlier runs left under these names.
    earlier: Vec<(PathBuf, Stamp)>,
    /// By the last write, for each name.
    written: Vec<Vec<PathBuf>>,
}

impl Outputs {
    /// `plugin_files` are the contents of the pipeline's scripts and libraries.
    pub fn new(names: &[PathBuf], job: &JobFile, pipeline: &PipelineFile, plugin_files: &[Vec<u8>]) -> Self {
        let rules = PipelineFile { constraints: pipeline.constraints.clone(), ..PipelineFile::default() };
        let found = names.iter().flat_map(|name| replaceable(name));
        Self {
            names: names.into(),
            fingerprint: Fingerprint::new(job, (rules.to_yaml(), plugin_files)),
            earlier: found.filter_map(|path| Stamp::read(&path).map(|stamp| (path, stamp))).collect(),
            written: vec![Vec::new(); names.len()],
        }
    }

    pub fn of_plan(names: &[PathBuf], job: &JobFile, plan: &Plan) -> Self {
        let contents: Vec<_> = plan.files.iter().filter_map(|path| std::fs::read(path).ok()).collect();
        Self::new(names, job, &plan.pipeline, &contents)
    }

    pub fn is_empty(&self) -> bool {
        self.names.is_empty()
    }

    fn stamp(&self, solution: &Solution) -> Stamp {
        Stamp::new(self.fingerprint, &solution.job.job, &solution.figures)
    }

    /// Why a run that has not had all its time must not write this layout, if an earlier run has left a better one.
    pub fn objection(&self, solution: &Solution) -> Option<String> {
        let own = self.stamp(solution);
        let (path, better) = self.earlier.iter().find(|(_, stamp)| stamp.beats(&own))?;
        let percent = 100.0 * better.utilisation;
        Some(format!("wrote nothing: {} holds a better layout of this job ({percent:.2} %)", path.display()))
    }

    /// One output that fails does not keep the others from being written.
    pub fn write(&mut self, solution: &Solution, warnings: &[Diagnostic]) -> Result<()> {
        let stamp = self.stamp(solution);
        let export = Export::new(solution.report()).warnings(warnings).stamp(&stamp);
        let mut errors = Vec::new();
        for (name, written) in self.names.iter().zip(&mut self.written) {
            let files = export.write_each(name).unwrap_or_else(|error| vec![(name.clone(), Err(error))]);
            // A layout that was saved on the way may have had more sheets.
            for surplus in written.iter().filter(|path| files.iter().all(|(file, _)| file != *path)) {
                let _ = std::fs::remove_file(surplus);
            }
            let saved_before = std::mem::take(written);
            for (path, outcome) in files {
                if outcome.is_ok() || saved_before.contains(&path) {
                    written.push(path);
                }
                errors.extend(outcome.err());
            }
        }
        errors.into_iter().reduce(Diagnostic::and).map_or(Ok(()), Err)
    }

    /// A line for each output that was written.
    pub fn receipts(&self) -> impl Iterator<Item = String> {
        self.written.iter().filter_map(|files| match &files[..] {
            [] => None,
            [first, _, _, _, .., last] => {
                Some(format!("wrote {} files, {} to {}", files.len(), first.display(), last.display()))
            }
            few => Some(format!("wrote {}", listed(few))),
        })
    }

    /// Warns of files that look like a part of this run's outputs, but are of an earlier one.
    pub fn leftovers(&self) -> Option<Diagnostic> {
        let is_written = |path: &PathBuf| self.written.iter().flatten().any(|own| may_replace(own, path));
        let mut left: Vec<PathBuf> = self.names.iter().flat_map(|name| replaceable(name)).collect();
        left.retain(|path| {
            !self.written.iter().flatten().any(|own| own == path) && !is_written(path) && is_output(path)
        });
        left.sort();
        let message = format!("these files are left from an earlier run, and are not to be cut: {}", listed(&left));
        (!left.is_empty()).then(|| Diagnostic::new(message))
    }
}

fn listed(paths: &[PathBuf]) -> String {
    Vec::from_iter(paths.iter().map(|path| path.display().to_string())).join(", ")
}

/// The inputs, less the results of an earlier run that this one replaces: a wildcard such as `*.dxf` catches those.
pub fn without_own_outputs(inputs: &[PathBuf], outputs: &[PathBuf]) -> Vec<PathBuf> {
    let is_own = |input: &Path| outputs.iter().any(|output| may_replace(output, input)) && is_output(input);
    let others: Vec<PathBuf> = inputs.iter().filter(|input| !is_own(input)).cloned().collect();
    if others.is_empty() { inputs.into() } else { others }
}

/// Warns of an earlier result among other inputs, whose parts would all be cut again.
pub fn results_among(inputs: &[PathBuf]) -> Option<Diagnostic> {
    let results: Vec<PathBuf> = inputs.iter().filter(|input| inputs.len() > 1 && is_output(input)).cloned().collect();
    let message = format!("the parts of an earlier result are nested too: {}", listed(&results));
    (!results.is_empty() && results.len() < inputs.len()).then(|| Diagnostic::new(message))
}

/// Finds before the search what would keep an output from being written after it.
pub fn check_outputs(outputs: &[PathBuf], inputs: &[&PathBuf]) -> Result<()> {
    for output in outputs {
        check_not_an_input(output, inputs)?;
        OutputFormat::from_path(output)?;
        check_writable(output)?;
    }
    Ok(())
}

pub fn check_not_an_input(output: &Path, inputs: &[&PathBuf]) -> Result<()> {
    if let Some(input) = inputs.iter().find(|input| may_replace(output, input)) {
        let error = Diagnostic::new(format_args!("{} is an input, and would be overwritten", input.display()));
        return Err(error.help("give the output another name"));
    }
    Ok(())
}
