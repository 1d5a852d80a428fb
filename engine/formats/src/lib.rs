//! Every file that Marquetry reads or writes: jobs, pipelines, layouts, drawings, cut lists and reports.
//!
//! Nothing here prints. What goes wrong comes back as a [`Diagnostic`] that names the file, the place and the cause.

mod curves;
mod diagnostic;
mod document;
mod drawing;
mod files;
mod import;
mod job;
mod journal;
mod layout;
mod output;
mod picture;
mod pipeline;
mod ranges;
mod replace;
mod shell;
mod toolpath;
mod totals;

pub use diagnostic::{Diagnostic, Located, Location, suggest};
pub use document::parse_value;
pub use drawing::{LayerRow, LayerTable};
pub use files::{LARGEST_FILE, read_bytes, read_text};
pub use import::{DrawingOptions, ReadingOptions};
pub use job::{Edits, Sketch, gather_order, sketch_drawing};
pub use job::{
    ImportOptions, JobFile, OrderOptions, job_to_json, known_keys, read_job, read_layers, read_order, read_part,
    write_job,
};
pub use journal::{Reading, confined, journalled};
pub use layout::read_layout;
pub use output::{
    Export, Fingerprint, OutputFormat, Report, Stamp, is_output, may_replace, render, replaceable, write_layout,
};
pub use pipeline::{Component, ComponentSource, PipelineFile, Step, StepBudget, parse_duration};
pub use ranges::{OptionRange, read_ranges};
pub use replace::{check_writable, write_whole};
pub use shell::shell_word;
pub use totals::{bound_text, consumption, consumption_by_material};

type Result<T, E = Diagnostic> = std::result::Result<T, E>;

/// A number for people to read: six significant digits, and at most four decimals unless it is small.
fn readable(number: f64) -> f64 {
    let decimals = if number.abs() < 1.0 { 3.0 } else { 5.0 } - number.abs().max(1e-9).log10().floor();
    let scale = 10f64.powf(if number.abs() < 1.0 { decimals } else { decimals.clamp(0.0, 4.0) });
    (number * scale).round() / scale + 0.0
}

/// `1 sheet` or `3 sheets`.
fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
