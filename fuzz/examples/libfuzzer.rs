//! Runs the target that `MARQUETRY_FUZZ` names under libFuzzer. `fuzz/run` builds and starts it.
#![no_main]

use marquetry_fuzz::{TARGETS, Target};
use std::sync::LazyLock;

static TARGET: LazyLock<Target> = LazyLock::new(|| {
    let wanted = std::env::var("MARQUETRY_FUZZ").unwrap_or_default();
    TARGETS.iter().find(|(name, _)| *name == wanted).expect("MARQUETRY_FUZZ names a target").1
});

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    TARGET(bytes);
});
