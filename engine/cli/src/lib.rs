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
use marquetry_formats::Diagnostic;
use marquetry_runtime::{Registry, Solution};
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
    marquetry solve *.dxf --sheet 1250x600 --spacing 2 -o 'nest-{sheet}.cut.dxf' -o nest.pdf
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
    let verdict = match Arguments::parse().command {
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
        Ok(Verdict::Done) => ExitCode::SUCCESS,
        Ok(Verdict::Wanting) => ExitCode::from(1),
        Err(error) => {
            terminal::error(&error);
            ExitCode::from(2)
        }
    }
}
