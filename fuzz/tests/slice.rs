//! A quick, seeded slice of the fuzzing.

use marquetry_fuzz::{TARGETS, Trial};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use std::path::{Path, PathBuf};

const ODD_NUMBERS: [&str; 12] =
    ["0", "-1", "1e308", "-1e308", "1e-320", "1e11", "1e-9", "nan", "4294967296", "", "1e30", "360"];
const ROUNDS: usize = 300;
const JOBS: u64 = 300;
/// Seeds beyond those whose jobs once found a fault.
const FINDINGS: [u64; 7] = [314, 441, 457, 517, 4566, 12436, 14314];

/// The samples, and the inputs that once found a fault.
fn samples(target: &str) -> Vec<(PathBuf, Vec<u8>)> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("samples").join(target);
    let mut paths: Vec<PathBuf> = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths.into_iter().map(|path| (path.clone(), std::fs::read(path).unwrap())).collect()
}

fn damaged(sample: &[u8], random: &mut Xoshiro256PlusPlus) -> Vec<u8> {
    let mut bytes = sample.to_vec();
    for _ in 0..random.random_range(1..4) {
        let at = random.random_range(0..bytes.len());
        let end = (at + random.random_range(1..30)).min(bytes.len() - 1).max(at);
        let number = at + bytes[at..].iter().position(u8::is_ascii_digit).unwrap_or(0);
        let digits = bytes[number..].iter().take_while(|byte| byte.is_ascii_digit() || **byte == b'.').count();
        match random.random_range(0..10) {
            0 => bytes[at] = random.random(),
            1 => drop(bytes.drain(at..end)),
            2 => drop(bytes.splice(at..at, bytes[at..end].to_vec())),
            _ => drop(bytes.splice(number..number + digits, ODD_NUMBERS.choose(random).unwrap().bytes())),
        }
    }
    bytes
}

#[test]
fn no_target_fails_on_its_samples_whole_or_damaged() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(3);
    for (name, target) in TARGETS {
        let (samples, mut accepted) = (samples(name), 0);
        for (path, sample) in &samples {
            let is_finding = path.file_name().unwrap().to_string_lossy().starts_with("found-");
            assert!(target(sample) || is_finding, "{} is refused", path.display());
        }
        for (path, sample) in samples.iter().cycle().take(ROUNDS) {
            let bytes = damaged(sample, &mut random);
            let outcome = std::panic::catch_unwind(|| target(&bytes));
            accepted += usize::from(outcome.unwrap_or_else(|_| panic!("{}: {}", path.display(), bytes.escape_ascii())));
        }
        assert!(accepted >= ROUNDS / 30, "{name} accepts only {accepted}, so little of it is tested");
    }
}

#[test]
fn random_jobs_end_in_layouts_that_can_be_cut() {
    let failure = |seed: u64| Trial::new(seed).run().err().map(|error| format!("seed {seed}: {error}"));
    let failures: Vec<String> = (0..JOBS).chain(FINDINGS).filter_map(failure).collect();
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn the_random_pipelines_use_every_plugin_and_script() {
    let pipelines: String = (0..2000).map(|seed| Trial::new(seed).pipeline.to_string()).collect();
    let registry = marquetry::registry();
    let plugins = registry.plugins().iter().map(|plugin| format!("\"{}\"", plugin.description.name));
    let scripts = registry.files().iter().filter_map(|(path, _)| path.strip_prefix("scripts/")).map(str::to_owned);
    let unused: Vec<String> = plugins.chain(scripts).filter(|name| !pipelines.contains(name)).collect();
    // A pipeline without steps runs those of a built-in one.
    let built_in = registry.files().iter().filter(|(path, _)| path.ends_with(".yaml"));
    let defaults: String = built_in.map(|(_, text)| *text).collect();
    let is_default_step = |name: &String| defaults.contains(&format!("- use: {}", name.trim_matches('"')));
    let unused: Vec<String> = unused.into_iter().filter(|name| !is_default_step(name)).collect();
    // The definitions for editors, and a module that other scripts import.
    assert_eq!(unused, ["marquetry.d.rhai", "orders.rhai"]);
}
