//! Tests through the binary and the public library.

mod support;

mod architecture;
mod commands;
mod compaction;
mod decoder;
mod files;
mod papers;
mod random_jobs;
mod roll;
mod saw;
mod sheets;
