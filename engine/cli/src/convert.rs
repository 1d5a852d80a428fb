use crate::input::Input;
use crate::solve::check_not_an_input;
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
    job.warnings.iter().for_each(terminal::warning);
    job.imports().iter().for_each(terminal::say);
    check_not_an_input(&arguments.output, &job.files.iter().collect::<Vec<_>>())?;
    write_job(&arguments.output, &job)?.iter().for_each(terminal::warning);
    terminal::say(format_args!("wrote {}", arguments.output.display()));
    Ok(Verdict::Done)
}
