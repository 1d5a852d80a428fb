//! Tests through the binary and the public library.

mod support;

mod files;
mod roll;
