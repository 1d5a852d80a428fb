use crate::input::Input;
use crate::options::{Effort, PipelineChoice};
use crate::outputs::{Outputs, check_outputs, results_among, without_own_outputs};
use crate::progress::Progress;
use crate::warnings::Warnings;
use crate::{Result, Verdict, summary, terminal};
use marquetry_formats::{JobFile, Location, read_layout};
use marquetry_runtime::{Cancel, Plan, Registry, Run, Solution};
use std::path::{Path, PathBuf};
use std::sync::Arc;

#[derive(clap::Args, Clone)]
pub struct Arguments {
    /// A job, or drawings and cut lists
    #[arg(required = true, value_name = "INPUT")]
    pub files: Vec<PathBuf>,
    /// Where to write the layout; the ending picks the format: .json .svg .dxf .plt .pdf .html .csv
    ///
    /// For a machine that follows every line: .cut.dxf .cut.svg .cut.plt .cut.pdf. Also .full.pdf at true scale, and
    /// .labels.pdf. With {sheet} or {material} in the name, each gets a file of its own.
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

impl Arguments {
    pub fn inputs(&self) -> Vec<PathBuf> {
        without_own_outputs(&self.files, &self.outputs)
    }

    /// Prints nothing: the job's warnings are the caller's to show.
    pub fn read_job(&self) -> Result<JobFile> {
        let inputs = self.inputs();
        let mut job = self.input.read(&inputs)?;
        job.warnings.extend(results_among(&inputs));
        Ok(job)
    }
}

pub fn run(registry: &Registry, arguments: &Arguments) -> Result<Verdict> {
    let settings = arguments.effort.settings();
    let start = settings.start;
    let cache = settings.cache.clone();
    let cancel = settings.cancel.clone();
    cancel_on_interrupt(cancel.clone());
    let mut warnings = Warnings::default();
    let job = Arc::new(arguments.read_job()?);
    warnings.add(&job.warnings);
    crate::reading::show_layers(&job);
    job.imports().iter().for_each(terminal::say);
    let pipeline = arguments.pipeline.read(registry)?;
    let plan = Plan::new(registry, pipeline.as_ref(), &arguments.pipeline.overrides, &job)?;
    warnings.add(&plan.warnings);
    let inputs: Vec<&PathBuf> = job.files.iter().chain(&plan.files).chain(&plan.pipeline.path).collect();
    check_outputs(&arguments.outputs, &inputs)?;
    let mut outputs = Outputs::of_plan(&arguments.outputs, &job, &plan);
    let run = Run::new(plan, job.clone(), settings)?;
    start_from(&run, arguments.from.as_deref(), &job)?;
    let mut progress = Progress::new(&mut outputs, &mut warnings, arguments.verbose);
    let outcome = run.solve(&mut |event| progress.hear(&event));
    drop(progress);
    // Freeing hundreds of thousands of polygons one by one would only delay the exit.
    std::mem::forget(cache);
    let outcome = outcome?;
    let solution = &outcome.solution;
    if outcome.failure.is_none() || solution.figures.placed > 0 {
        let is_cut_short = cancel.is_cancelled() || outcome.failure.is_some();
        let iterations = summary::counted(outcome.iterations, "iteration");
        let searches: String = outcome.searches.iter().map(|name| format!("{name}, ")).collect();
        let effort = || format!("{searches}{:.1} s, {iterations}", start.elapsed().as_secs_f64());
        match outputs.objection(solution).filter(|_| is_cut_short) {
            Some(objection) => summary::of_run(solution, &effort()).chain([objection]).for_each(terminal::say),
            None => deliver(solution, arguments, &mut outputs, &mut warnings, effort)?,
        }
    }
    outcome.failure.clone().map_or(Ok(Verdict::of(solution)), Err)
}

/// Writes the outputs, and says what they hold. `remark` is asked for when they are written.
pub fn deliver(
    solution: &Solution,
    arguments: &Arguments,
    outputs: &mut Outputs,
    warnings: &mut Warnings,
    remark: impl Fn() -> String,
) -> Result<()> {
    warnings.add(&solution.report().cautions());
    let outcome = outputs.write(solution, warnings.all());
    if outcome.is_ok() {
        summary::of_run(solution, &remark()).chain(outputs.receipts()).for_each(terminal::say);
    }
    warnings.add(&solution.report().mixed_materials(&arguments.outputs));
    warnings.add(&outputs.leftovers());
    outcome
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
