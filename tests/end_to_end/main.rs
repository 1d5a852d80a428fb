//! Tests through the binary and the public library.

mod support;

mod architecture;
mod building;
mod commands;
mod compaction;
mod decoder;
mod files;
mod lattice;
mod leather;
mod libraries;
mod materials;
mod papers;
mod random_jobs;
mod roll;
mod saw;
mod scripts;
mod sheets;
mod tutorials;
mod watch;
mod watching;
