//! The flags that say what a job file would.

use crate::Result;
use marquetry_formats::{ImportOptions, JobFile, read_job};
use std::path::PathBuf;

#[derive(clap::Args, Clone, Default)]
#[command(next_help_heading = "Job")]
pub struct Input {
    /// The least distance between two parts
    #[arg(long, value_name = "LENGTH")]
    spacing: Option<f64>,
    /// The least distance from a part to the stock's edge
    #[arg(long, value_name = "LENGTH")]
    margin: Option<f64>,
}

impl Input {
    /// Prints nothing: the job's warnings are the caller's to show.
    pub fn read(&self, files: &[PathBuf]) -> Result<JobFile> {
        read_job(files, &ImportOptions { spacing: self.spacing, margin: self.margin, ..ImportOptions::default() })
    }
}
