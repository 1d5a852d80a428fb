//! Flags that several commands share.

use crate::Result;
use marquetry_formats::{PipelineFile, parse_duration};
use marquetry_model::Budget;
use marquetry_runtime::{Override, Registry, Settings};
use std::path::PathBuf;
use std::time::Duration;

#[derive(clap::Args, Clone)]
#[command(next_help_heading = "Pipeline")]
pub struct PipelineChoice {
    /// A pipeline file, or a built-in one: `saw` keeps to a panel saw's cuts [default: the best for the job]
    #[arg(long, value_name = "FILE|NAME")]
    pub pipeline: Option<PathBuf>,
    /// Set an option: OPTION=VALUE wherever it exists, or PLUGIN.OPTION=VALUE
    #[arg(long = "set", value_name = "KEY=VALUE")]
    pub overrides: Vec<Override>,
}

impl PipelineChoice {
    pub fn read(&self, registry: &Registry) -> Result<Option<PipelineFile>> {
        self.pipeline.as_deref().map(|choice| registry.pipeline(choice)).transpose()
    }
}

#[derive(clap::Args, Clone)]
#[command(next_help_heading = "Search")]
pub struct Effort {
    /// How long to search, such as 500ms, 10s or 2m [default: 10s, unless --iterations is given]
    #[arg(long, value_parser = parse_duration)]
    pub time: Option<Duration>,
    /// Stop after this many iterations per thread; such a run can be repeated exactly
    #[arg(long, value_name = "N")]
    pub iterations: Option<u64>,
    /// The seed of the random numbers
    #[arg(long, value_name = "N", default_value_t = 1)]
    pub seed: u64,
    /// Worker threads [default: one per core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
}

impl Effort {
    /// The time starts now.
    pub fn settings(&self) -> Settings {
        let (budget, threads) =
            (Budget { time: self.time, iterations: self.iterations }, self.threads.map_or(0, usize::from));
        Settings { budget, seed: self.seed, threads, ..Settings::default() }
    }
}
