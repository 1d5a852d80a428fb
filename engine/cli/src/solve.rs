use crate::input::Input;
use crate::options::{Effort, PipelineChoice};
use crate::progress::Progress;
use crate::{Result, Verdict, summary, terminal};
use marquetry_formats::{
    Diagnostic, JobFile, Location, OutputFormat, check_writable, may_replace, read_layout, write_layout,
};
use marquetry_runtime::{Cancel, Plan, Registry, Run, Solution};
use std::path::{Path, PathBuf};
use std::sync::Arc;

#[derive(clap::Args, Clone)]
pub struct Arguments {
    /// A job, or drawings and cut lists
    #[arg(required = true, value_name = "INPUT")]
    pub files: Vec<PathBuf>,
    /// Where to write the layout; the ending picks the format: .json .svg .dxf .pdf .html .csv
    #[arg(short, long = "output", value_name = "FILE")]
    pub outputs: Vec<PathBuf>,
    /// Continue from this layout; its placements marked `locked` stay where they are
    #[arg(long, value_name = "LAYOUT")]
    pub from: Option<PathBuf>,
    /// Print each improvement with its time
    #[arg(short, long)]
    pub verbose: bool,
    #[command(flatten)]
    pub effort: Effort,
    #[command(flatten)]
    pub pipeline: PipelineChoice,
    #[command(flatten)]
    pub input: Input,
}

pub fn run(registry: &Registry, arguments: &Arguments) -> Result<Verdict> {
    let settings = arguments.effort.settings();
    let (start, cache) = (settings.start, settings.cache.clone());
    cancel_on_interrupt(settings.cancel.clone());
    let job = Arc::new(arguments.input.read(&arguments.files)?);
    job.warnings.iter().for_each(terminal::warning);
    job.imports().iter().for_each(terminal::say);
    let pipeline = arguments.pipeline.read(registry)?;
    let plan = Plan::new(registry, pipeline.as_ref(), &arguments.pipeline.overrides, &job)?;
    plan.warnings.iter().for_each(terminal::warning);
    let inputs: Vec<&PathBuf> = job.files.iter().chain(&plan.files).chain(&plan.pipeline.path).collect();
    check_outputs(&arguments.outputs, &inputs)?;
    let run = Run::new(plan, job.clone(), settings)?;
    start_from(&run, arguments.from.as_deref(), &job)?;
    let mut progress = Progress::new(&arguments.outputs, arguments.verbose);
    let outcome = run.solve(&mut |event| progress.hear(&event));
    drop(progress);
    // Freeing hundreds of thousands of polygons one by one would only delay the exit.
    std::mem::forget(cache);
    let outcome = outcome?;
    if outcome.failure.is_none() || outcome.solution.figures.placed > 0 {
        write_outputs(&arguments.outputs, &outcome.solution)?;
        let Solution { layout, figures, .. } = &outcome.solution;
        let effort =
            format!("{:.1} s, {}", start.elapsed().as_secs_f64(), summary::counted(outcome.iterations, "iteration"));
        terminal::say(format_args!("{} ({effort})", summary::headline(&job.job, layout, figures)));
        summary::unplaced(&job.job, layout).for_each(terminal::say);
        arguments.outputs.iter().for_each(|path| terminal::say(format_args!("wrote {}", path.display())));
    }
    let is_whole = summary::unplaced(&job.job, &outcome.solution.layout).next().is_none();
    outcome.failure.map_or(Ok(if is_whole { Verdict::Done } else { Verdict::Wanting }), Err)
}

pub fn start_from(run: &Run, layout: Option<&Path>, job: &JobFile) -> Result<()> {
    let Some(path) = layout else { return Ok(()) };
    run.start_from(&read_layout(path, &job.job)?).map_err(|error| error.at(&Location::file(path)))
}

/// The first Ctrl-C or termination signal ends the search, and the best layout is written. A second ends the process.
pub fn cancel_on_interrupt(cancel: Cancel) {
    const INTERRUPTED: i32 = 130;
    // Without a handler the signal ends the process, which leaves the last layout that was saved.
    let _ = ctrlc::set_handler(
        move || if cancel.is_cancelled() { std::process::exit(INTERRUPTED) } else { cancel.cancel() },
    );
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

/// One output that fails does not keep the others from being written.
pub fn write_outputs(outputs: &[PathBuf], solution: &Solution) -> Result<()> {
    outputs.iter().map(|path| write_layout(path, &solution.report())).fold(Ok(()), Result::and)
}
