use marquetry_formats::{ImportOptions, read_job};
use std::path::Path;

#[test]
fn the_public_benchmarks_load() {
    let Ok(sets) = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/jobs").read_dir() else {
        return eprintln!("skipped: ../shared is absent");
    };
    let files = sets.flatten().flat_map(|set| set.path().read_dir().unwrap()).map(|file| file.unwrap().path());
    for path in files.filter(|path| path.extension().is_some_and(|ending| ending == "json")) {
        let file = read_job(&[path], &ImportOptions::default()).unwrap_or_else(|error| panic!("{error}"));
        file.job.validate().unwrap();
    }
}
