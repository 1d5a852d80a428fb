//! Tests through the binary and the public library.

mod support;

mod compaction;
mod decoder;
mod files;
mod papers;
mod roll;
