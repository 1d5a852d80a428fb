use crate::input::Input;
use crate::options::PipelineChoice;
use crate::warnings::Warnings;
use crate::{Result, Verdict, summary, terminal};
use marquetry_formats::read_layout;
use marquetry_runtime::{Plan, Registry, Run, Settings};
use std::path::PathBuf;
use std::sync::Arc;

#[derive(clap::Args)]
pub struct Arguments {
    /// The job, or the drawings and cut lists that were nested
    #[arg(required = true, value_name = "JOB")]
    files: Vec<PathBuf>,
    /// The layout, as JSON
    layout: PathBuf,
    #[command(flatten)]
    pipeline: PipelineChoice,
    #[command(flatten)]
    input: Input,
}

pub fn run(registry: &Registry, arguments: &Arguments) -> Result<Verdict> {
    let job = Arc::new(arguments.input.read(&arguments.files)?);
    let pipeline = arguments.pipeline.read(registry)?;
    let plan = Plan::for_checking(registry, pipeline.as_ref(), &arguments.pipeline.overrides, &job)?;
    let mut warnings = Warnings::default();
    warnings.add(job.warnings.iter().chain(&plan.warnings));
    let mut layout = read_layout(&arguments.layout, &job.job)?;
    let run = Run::new(plan, job.clone(), Settings::default())?;
    let faults = run.check(&layout)?;
    warnings.add(&run.take_warnings());
    if !faults.is_empty() {
        faults.iter().for_each(terminal::say);
        terminal::say(format_args!("{}: the layout cannot be cut", summary::counted(faults.len() as u64, "fault")));
        return Ok(Verdict::Wanting);
    }
    // What the file claims to be proven has not been checked.
    (layout.bound, layout.optimal) = (None, false);
    terminal::say(format_args!("no faults: {}", summary::headline(&run.job().job, &layout, &run.figures(&layout))));
    summary::unplaced(&job.job, &layout).for_each(terminal::say);
    Ok(Verdict::Done)
}
