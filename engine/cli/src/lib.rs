//! The `marquetry` commands. This is the only crate that prints.

mod check;
mod convert;
mod input;
mod list;
mod manual;
mod new;
mod open;
mod options;
mod outputs;
mod page;
mod progress;
mod reading;
mod solve;
mod study;
mod summary;
mod terminal;
mod warnings;
mod watch;

use clap::{CommandFactory, Parser, Subcommand};
use marquetry_formats::{Diagnostic, JobFile};
use marquetry_runtime::{Registry, Solution};
use std::ffi::OsString;
use std::path::PathBuf;
use std::process::ExitCode;

type Result<T, E = Diagnostic> = std::result::Result<T, E>;

/// How a command ends, if not with an error.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Verdict {
    Done,
    /// Parts are unplaced, or a layout has faults.
    Wanting,
}

impl Verdict {
    fn of(solution: &Solution) -> Self {
        if summary::unplaced(&solution.job.job, &solution.layout).next().is_none() { Self::Done } else { Self::Wanting }
    }
}

const EXAMPLES: &str = "Examples:
  A cut list, for a panel saw:
    marquetry solve list.csv --sheet 2800x2070 --kerf 3.2 --pipeline saw -o plan.pdf -o plan.labels.pdf
  Drawings, for a laser or a router:
    marquetry solve *.dxf --sheet 1250x600 --spacing 2 -o \"nest-{sheet}.cut.dxf\" -o nest.pdf
  A garment, for a marker plotter:
    marquetry solve shirt.dxf --roll 1500 -o marker.plt -o marker.pdf";

/// Lays parts out on rolls, sheets, panels and hides so that the least material is wasted.
#[derive(Parser)]
#[command(name = "marquetry", version, after_help = EXAMPLES)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Nest a job
    #[command(after_help = EXAMPLES)]
    Solve {
        #[command(flatten)]
        arguments: solve::Arguments,
        #[command(flatten)]
        many: study::seeds::Arguments,
        #[command(flatten)]
        page: page::Arguments,
    },
    /// Set a job up, nest it and adjust it by hand, in a browser
    Open(open::Arguments),
    /// Compare pipelines over jobs and seeds
    Bench(study::bench::Arguments),
    /// Search a pipeline's options for the least waste
    Tune(study::tune::Arguments),
    #[command(name = marquetry_study::WORKER_COMMAND, hide = true)]
    RunTask,
    /// Judge a layout exactly, and name each fault
    Check(check::Arguments),
    /// Write any input as one job file that needs no other
    Convert(convert::Arguments),
    /// Show the plugins and built-in pipelines, or one of them in full
    List(list::Arguments),
    /// Nest a job again whenever it, the pipeline, a script or a plugin changes
    Watch(watch::Arguments),
    /// Write a working strategy, criterion or constraint to start from
    New(new::Arguments),
    /// Print a script that lets a shell complete commands and flags
    Completions { shell: clap_complete::Shell },
    /// Print the man page
    Man,
}

/// Runs the command that the process was started with.
pub fn main(registry: &Registry) -> ExitCode {
    // On Windows the shell leaves wildcards to the program.
    run_with_room(registry, wild::args_os().collect()).into()
}

/// The same for the command that the Python package brings. `module` is the file that holds this code.
pub fn main_in_python(registry: &Registry, words: Vec<OsString>, python: PathBuf, module: PathBuf) -> u8 {
    marquetry_study::run_as_python_module(python, module);
    run_with_room(registry, with_wildcards_expanded(words))
}

/// `wild` reads the whole command line, in which the interpreter's own words come before ours.
fn with_wildcards_expanded(words: Vec<OsString>) -> Vec<OsString> {
    let line: Vec<OsString> = std::env::args_os().collect();
    match words.split_first() {
        Some((name, arguments)) if line.ends_with(arguments) => {
            let expanded = wild::args_os().skip(line.len() - arguments.len());
            [name.clone()].into_iter().chain(expanded).collect()
        }
        _ => words,
    }
}

/// Reads the job that these inputs and flags give.
pub fn read_inputs(words: Vec<OsString>) -> Result<JobFile> {
    #[derive(Parser)]
    #[command(no_binary_name = true, disable_help_flag = true)]
    struct Words {
        #[arg(required = true)]
        files: Vec<PathBuf>,
        #[command(flatten)]
        input: input::Input,
    }
    let refusal = |error: clap::Error| {
        let text = error.to_string();
        let cause = text.trim_start_matches("error: ").split("Usage:").next().unwrap_or_default();
        Diagnostic::new(cause.split_whitespace().collect::<Vec<_>>().join(" "))
    };
    let Words { files, input } = Words::try_parse_from(words).map_err(refusal)?;
    input.read(&files)
}

/// Scripts declare their rules and check the last layout on this thread, and a main thread's stack is as small as 1 MB.
fn run_with_room(registry: &Registry, words: Vec<OsString>) -> u8 {
    const STACK_BYTES: usize = 16 << 20;
    let words = &words[..];
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES);
        match thread.spawn_scoped(scope, || run(registry, words)) {
            Ok(running) => running.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            Err(_) => run(registry, words),
        }
    })
}

/// Returns the exit code.
fn run(registry: &Registry, words: &[OsString]) -> u8 {
    let verdict = match Arguments::parse_from(words).command {
        Command::Solve { arguments, many, .. } if many.seeds.is_some() => {
            study::seeds::run(registry, &arguments, &many)
        }
        Command::Solve { arguments, page, .. } if page.ui => page::solve(registry, &arguments, &page),
        Command::Solve { arguments, .. } => solve::run(registry, &arguments),
        Command::Open(arguments) => open::run(registry, arguments),
        Command::Bench(arguments) => study::bench::run(registry, &arguments),
        Command::Tune(arguments) => study::tune::run(registry, &arguments),
        Command::RunTask => marquetry_study::work(registry).map(|()| Verdict::Done),
        Command::Check(arguments) => check::run(registry, &arguments),
        Command::Convert(arguments) => convert::run(&arguments),
        Command::List(arguments) => list::run(registry, &arguments),
        Command::Watch(arguments) => watch::run(registry, &arguments),
        Command::New(arguments) => new::run(registry, &arguments),
        Command::Completions { shell } => manual::completions(Arguments::command(), shell),
        Command::Man => manual::man_page(Arguments::command()),
    };
    match verdict {
        Ok(Verdict::Done) => 0,
        Ok(Verdict::Wanting) => 1,
        Err(error) => {
            terminal::error(&error);
            2
        }
    }
}
