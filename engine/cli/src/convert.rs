use crate::input::Input;
use crate::outputs::check_not_an_input;
use crate::warnings::Warnings;
use crate::{Result, Verdict, terminal};
use marquetry_formats::write_job;
use std::path::PathBuf;

#[derive(clap::Args)]
pub struct Arguments {
    /// A job, or drawings and cut lists
    #[arg(required = true, value_name = "INPUT")]
    files: Vec<PathBuf>,
    /// Where to write the job: .json or .yaml
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    #[command(flatten)]
    input: Input,
}

pub fn run(arguments: &Arguments) -> Result<Verdict> {
    let job = arguments.input.read(&arguments.files)?;
    let mut warnings = Warnings::default();
    warnings.add(&job.warnings);
    crate::reading::show_layers(&job);
    job.imports().iter().for_each(terminal::say);
    check_not_an_input(&arguments.output, &job.files.iter().collect::<Vec<_>>())?;
    warnings.add(&write_job(&arguments.output, &job)?);
    terminal::say(format_args!("wrote {}", arguments.output.display()));
    Ok(Verdict::Done)
}
