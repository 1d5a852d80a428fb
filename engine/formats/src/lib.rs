//! Every file that Marquetry reads or writes: jobs, pipelines, layouts, drawings, cut lists and reports.
//!
//! Nothing here prints. What goes wrong comes back as a [`Diagnostic`] that names the file, the place and the cause.

mod diagnostic;
mod document;
mod files;
mod job;
mod layout;
mod output;
mod pipeline;

pub use diagnostic::{Diagnostic, Located, Location, suggest};
pub use document::parse_value;
pub use files::{check_writable, read_text, write_whole};
pub use job::{ImportOptions, JobFile, known_keys, read_job};
pub use layout::read_layout;
pub use output::{OutputFormat, Report, render, write_layout};
pub use pipeline::{Component, ComponentSource, PipelineFile, Step, StepBudget, parse_duration};

type Result<T, E = Diagnostic> = std::result::Result<T, E>;
