//! Tests through the binary and the public library.

mod background;
mod browser;
mod building;
mod support;

mod architecture;
mod cluster;
mod commands;
mod compaction;
mod compatibility;
mod decoder;
mod files;
mod free_rotation;
mod large_orders;
mod lattice;
mod leather;
mod libraries;
mod licences;
mod limits;
mod materials;
mod objectives;
mod orders;
mod outputs;
mod page;
mod papers;
mod roll;
mod rules;
mod saw;
mod scripts;
mod sheets;
mod studies;
mod ties;
mod tutorials;
mod watch;
mod watching;
