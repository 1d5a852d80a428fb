//! Tests through the binary and the public library.

mod building;
mod support;
mod watching;

mod architecture;
mod commands;
mod compaction;
mod decoder;
mod files;
mod libraries;
mod papers;
mod random_jobs;
mod roll;
mod saw;
mod scripts;
mod sheets;
mod tutorials;
mod watch;
