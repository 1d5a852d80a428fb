use crate::outputs::{Outputs, check_outputs};
use crate::solve::{self, cancel_on_interrupt};
use crate::{Result, Verdict, page, summary, terminal};
use marquetry_formats::{Diagnostic, JobFile, PipelineFile, read_bytes};
use marquetry_model::Figures;
use marquetry_runtime::watch::{Ended, Ending, Event, Inputs, Started, Watch};
use marquetry_runtime::{Plan, Registry, Run, Solution};
use std::path::PathBuf;
use std::sync::Arc;

#[derive(clap::Args, Clone)]
#[group(skip)]
pub struct Arguments {
    /// Start each run from the best layout so far, if that is still valid
    #[arg(long)]
    keep_best: bool,
    #[command(flatten)]
    solve: solve::Arguments,
    #[command(flatten)]
    page: page::Arguments,
}

pub fn run(registry: &Registry, arguments: &Arguments) -> Result<Verdict> {
    let Arguments { keep_best, solve: arguments, page } = arguments;
    // No edit can mend the command line, so its faults end the watch. Faults within the files do not.
    for path in arguments.files.iter().filter(|path| !path.exists()) {
        read_bytes(path)?;
    }
    if arguments.pipeline.pipeline.as_ref().is_some_and(|path| !path.is_file()) {
        arguments.pipeline.read(registry)?;
    }
    check_outputs(&arguments.outputs, &Vec::from_iter(&arguments.inputs()))?;

    let settings = arguments.effort.settings();
    cancel_on_interrupt(settings.cancel.clone());
    let files = Files { registry: registry.clone(), arguments: arguments.clone() };
    let watch = Watch::new(Arc::new(files), settings.clone(), *keep_best);
    let page = page.open(arguments, &settings, watch.remote())?;
    terminal::aside("watching for changes; Ctrl-C ends it");
    let mut reporter = Reporter::new(arguments);
    watch.run(&mut |event| {
        page.iter().for_each(|page| page.hear(&event));
        reporter.hear(&event);
    })?;
    Ok(Verdict::Done)
}

pub struct Files {
    pub registry: Registry,
    pub arguments: solve::Arguments,
}

impl Inputs for Files {
    fn job(&self) -> Result<JobFile> {
        self.arguments.read_job()
    }

    fn plan(&self, job: &JobFile) -> Result<Plan> {
        let solve::Arguments { pipeline: choice, outputs, .. } = &self.arguments;
        let plan = Plan::new(&self.registry, choice.read(&self.registry)?.as_ref(), &choice.overrides, job)?;
        let inputs: Vec<&PathBuf> = job.files.iter().chain(&plan.files).chain(&plan.pipeline.path).collect();
        check_outputs(outputs, &inputs)?;
        Ok(plan)
    }

    fn start(&self, run: &Run, job: &JobFile) -> Result<()> {
        solve::start_from(run, self.arguments.from.as_deref(), job)
    }
}

/// Prints, and writes the outputs. Standard output gets one line for each run, once its outputs are written.
pub struct Reporter<'a> {
    arguments: &'a solve::Arguments,
    /// Of the run that is under way.
    warnings: Vec<Diagnostic>,
}

impl<'a> Reporter<'a> {
    pub fn new(arguments: &'a solve::Arguments) -> Self {
        Self { arguments, warnings: Vec::new() }
    }

    pub fn hear(&mut self, event: &Event) {
        let verbose = self.arguments.verbose;
        match event {
            Event::Started(started) if verbose => terminal::aside(format_args!("{} started", title(started))),
            Event::Improved { solution, after } if verbose => {
                let percent = 100.0 * solution.figures.utilisation;
                terminal::aside(format_args!("{:7.3} s  {percent:.2} % utilisation", after.as_secs_f64()));
            }
            Event::Log { plugin, line } => terminal::aside(format_args!("{plugin}: {line}")),
            Event::Warning(warning) => self.warn(warning.clone()),
            Event::Refused(error) => terminal::error(error),
            Event::Ended(ended) => {
                if let Ending::Failed(error) = &ended.ending {
                    terminal::error(error);
                }
                if let Some(solution) = &ended.solution {
                    self.write(ended, solution).unwrap_or_else(terminal::error);
                    summary::unplaced(&solution.job.job, &solution.layout).for_each(terminal::aside);
                }
                self.warnings.clear();
                terminal::say(format_args!("{}: {}", title(&ended.started), result(ended, verbose)));
            }
            _ => {}
        }
    }

    fn warn(&mut self, warning: Diagnostic) {
        terminal::warning(&warning);
        self.warnings.push(warning);
    }

    fn write(&mut self, ended: &Ended, solution: &Solution) -> Result<()> {
        let Started { job, pipeline, texts, .. } = &*ended.started;
        let scripts = texts.iter().filter(|(path, _)| Some(path) != self.arguments.pipeline.pipeline.as_ref());
        let scripts: Vec<Vec<u8>> = scripts.map(|(_, text)| text.clone().into()).collect();
        let mut outputs = Outputs::new(&self.arguments.outputs, job, &PipelineFile::parse("", pipeline)?, &scripts);
        if let Some(objection) = outputs.objection(solution).filter(|_| !matches!(ended.ending, Ending::Finished)) {
            terminal::aside(objection);
            return Ok(());
        }
        solution.report().cautions().into_iter().for_each(|caution| self.warn(caution));
        outputs.write(solution, &self.warnings)?;
        solution.report().mixed_materials(&self.arguments.outputs).iter().for_each(terminal::warning);
        outputs.leftovers().iter().for_each(terminal::warning);
        Ok(())
    }
}

fn title(started: &Started) -> String {
    let pinned = started.uses_last_good_pipeline.then_some("with the last good pipeline");
    let remarks: Vec<&str> = started.changes.iter().map(String::as_str).chain(pinned).collect();
    match (started.number, remarks.is_empty()) {
        (1, _) => "run 1".into(),
        (number, true) => format!("run {number} (as before)"),
        (number, false) => format!("run {number} ({})", remarks.join(", ")),
    }
}

fn result(ended: &Ended, verbose: bool) -> String {
    let is_stopped = matches!(ended.ending, Ending::Stopped);
    let Some(solution) = &ended.solution else {
        return format!("{}; the outputs are as they were", if is_stopped { "stopped early" } else { "failed" });
    };
    let difference = |other: Option<Figures>, name: &str| {
        let hundredths = (1e4 * (solution.figures.utilisation - other?.utilisation)).round();
        // Adding zero turns -0.00 into +0.00.
        Some(format!("{:+.2} on the {name}", hundredths / 100.0 + 0.0))
    };
    let remarks = [
        difference(ended.previous, "previous"),
        difference(ended.best, "best"),
        Some(format!("{}{:.1} s", if is_stopped { "stopped after " } else { "" }, ended.time.as_secs_f64())),
        verbose.then(|| summary::counted(ended.polygons_built, "new no-fit polygon")),
    ];
    let headline = summary::headline(&solution.job.job, &solution.layout, &solution.figures);
    format!("{headline} ({})", Vec::from_iter(remarks.into_iter().flatten()).join(", "))
}
