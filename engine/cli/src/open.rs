//! `open`: the page on which a job is set up, nested and adjusted.

use crate::input::Input;
use crate::options::{Effort, PipelineChoice};
use crate::solve::cancel_on_interrupt;
use crate::{Result, Verdict, terminal};
use clap::parser::ValueSource;
use clap::{Args, CommandFactory};
use marquetry_formats::Diagnostic;
use marquetry_live::{Opening, open_desk};
use marquetry_runtime::{Cancel, Registry};
use std::path::PathBuf;
use std::time::Duration;

#[derive(clap::Args)]
pub struct Arguments {
    /// A job, drawings and cut lists to begin with; more can be dropped on the page
    #[arg(value_name = "INPUT")]
    files: Vec<PathBuf>,
    /// A layout of the job, to adjust or to download in other formats
    #[arg(long, value_name = "LAYOUT", requires = "files")]
    from: Option<PathBuf>,
    /// The page's port on 127.0.0.1 [default: any that is free]
    #[arg(long, value_name = "N")]
    port: Option<u16>,
    /// Only print the page's address
    #[arg(long)]
    no_browser: bool,
    #[command(flatten)]
    effort: Effort,
    #[command(flatten)]
    pipeline: PipelineChoice,
    #[command(flatten)]
    input: Input,
}

pub fn run(registry: &Registry, arguments: Arguments) -> Result<Verdict> {
    let (options, order) = arguments.input.options()?;
    let opening = Opening {
        registry: registry.clone(),
        inputs: arguments.files,
        options,
        order,
        flags: input_flags(),
        edits_file: arguments.input.edits,
        pipeline: arguments.pipeline.pipeline,
        overrides: arguments.pipeline.overrides,
        layout: arguments.from,
        settings: arguments.effort.settings(),
    };
    let address = open_desk(arguments.port.unwrap_or(0), opening)?;
    let end = Cancel::default();
    cancel_on_interrupt(end.clone());
    terminal::aside(format_args!("the page is at {address}"));
    terminal::aside("Ctrl-C ends it; download the job first to keep your work");
    if !arguments.no_browser
        && let Err(error) = ::open::that_detached(&address)
    {
        let warning = Diagnostic::new(format_args!("no browser could be started: {error}"));
        terminal::warning(warning.help("open the address yourself"));
    }
    while !end.is_cancelled() {
        std::thread::sleep(Duration::from_millis(100));
    }
    Ok(Verdict::Done)
}

/// The flags of the job as they were typed, for the commands that the page writes down.
fn input_flags() -> Vec<(String, Option<String>)> {
    let matches = crate::Arguments::command().get_matches();
    let Some(matches) = matches.subcommand_matches("open") else { return Vec::new() };
    let mut flags = Vec::new();
    for flag in Input::augment_args(clap::Command::new("")).get_arguments() {
        let id = flag.get_id().as_str();
        let is_typed = id != "edits" && matches.value_source(id) == Some(ValueSource::CommandLine);
        let Some(name) = flag.get_long().filter(|_| is_typed) else { continue };
        for value in matches.get_raw(id).into_iter().flatten() {
            flags.push((name.into(), flag.get_action().takes_values().then(|| value.to_string_lossy().into())));
        }
    }
    flags
}
