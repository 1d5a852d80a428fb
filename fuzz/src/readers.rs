//! Whatever a file holds, reading it ends in a value or in an error that can be shown, and the value can be used.

use marquetry::registry;
use marquetry_formats::{
    Diagnostic, ImportOptions, JobFile, OutputFormat, PipelineFile, Reading, Report, journalled, read_job, read_layout,
    render,
};
use marquetry_model::{Layout, Placement, Pose, Rules, Sheet};
use marquetry_runtime::{Plan, Run, Settings};
use std::path::Path;
use std::sync::{Arc, LazyLock};

/// The job that pipelines and layouts are read for.
static JOB: LazyLock<Arc<JobFile>> = LazyLock::new(|| {
    let read = |path: &Path| read_job(&[path.into()], &ImportOptions::default());
    Arc::new(from_memory("job.yaml", include_bytes!("../samples/job/sheets.yaml"), read).expect("the sample is valid"))
});

/// Calls `read` as if the file `name` held these bytes.
pub fn from_memory<T>(name: &str, bytes: &[u8], read: impl FnOnce(&Path) -> T) -> T {
    journalled(&[Reading { path: name.into(), bytes: Some(bytes.into()) }], || read(Path::new(name))).0
}

fn is_accepted(outcome: Result<(), Diagnostic>) -> bool {
    outcome.inspect_err(|error| assert!(!error.to_string().is_empty())).is_ok()
}

fn export(job: &JobFile, layout: &Layout) -> Result<(), Diagnostic> {
    let report = Report { job, layout, rules: &Rules::default() };
    let formats = [OutputFormat::Json, OutputFormat::Svg, OutputFormat::Dxf, OutputFormat::Csv];
    formats.into_iter().try_for_each(|format| render(format, &report).map(drop))
}

/// The first few parts, as they are drawn.
fn heap(job: &JobFile) -> Layout {
    let placements = (0..job.job.parts.len().min(3)).map(|part| Placement::new(part, Pose::default()));
    Layout::new(vec![Sheet::new(0, placements.collect())])
}

fn document_name(bytes: &[u8]) -> &'static str {
    if bytes.starts_with(b"{") { "input.json" } else { "input.yaml" }
}

/// The constraints read their keys too.
pub fn job(bytes: &[u8]) -> bool {
    is_accepted(from_memory(document_name(bytes), bytes, |path| {
        let job = Arc::new(read_job(&[path.into()], &ImportOptions::default())?);
        Run::new(Plan::new(registry(), None, &[], &job)?, job.clone(), Settings::default())?.check(&heap(&job))?;
        export(&job, &heap(&job))
    }))
}

/// The plugins read their options too.
pub fn pipeline(bytes: &[u8]) -> bool {
    is_accepted(from_memory("input.yaml", bytes, |path| {
        let mut pipeline = PipelineFile::read(path)?;
        let written = pipeline.to_yaml();
        PipelineFile::parse("written", &written).unwrap_or_else(|error| panic!("{error}\nin\n{written}"));
        // A fuzzer must not load whatever library it happens to name.
        pipeline.plugins.clear();
        Run::new(Plan::new(registry(), Some(&pipeline), &[], &JOB)?, JOB.clone(), Settings::default()).map(drop)
    }))
}

pub fn layout(bytes: &[u8]) -> bool {
    is_accepted(from_memory(document_name(bytes), bytes, |path| {
        let layout = read_layout(path, &JOB.job)?;
        let run = Run::new(Plan::new(registry(), None, &[], &JOB)?, JOB.clone(), Settings::default())?;
        run.check(&layout)?;
        run.start_from(&layout)?;
        export(&JOB, &layout)
    }))
}

/// A drawing or a cut list.
pub fn loose_file(name: &str, bytes: &[u8]) -> bool {
    is_accepted(from_memory(name, bytes, |path| {
        let options = ImportOptions { sheets: vec![[500.0, 500.0]], ..ImportOptions::default() };
        let job = read_job(&[path.into()], &options)?;
        assert!(job.warnings.iter().all(|warning| !warning.to_string().is_empty()));
        export(&job, &heap(&job))
    }))
}
