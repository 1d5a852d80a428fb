//! `random_jobs FIRST END FOLDER` solves the random jobs of those seeds, and prints each failure.
//!
//! The folder gets the job and the pipeline of each failure, and those and the layout of every fiftieth job.

use marquetry_fuzz::Trial;
use std::error::Error;
use std::path::Path;
use std::process::ExitCode;

const SAMPLE_EVERY: u64 = 50;

fn main() -> Result<ExitCode, Box<dyn Error>> {
    let [_, first, end, folder] = &std::env::args().collect::<Vec<_>>()[..] else {
        return Err("usage: random_jobs FIRST END FOLDER".into());
    };
    std::fs::create_dir_all(folder)?;
    let mut failures = 0;
    for seed in first.parse()?..end.parse()? {
        let (trial, path) = (Trial::new(seed), |kind: &str| Path::new(folder).join(format!("{seed}.{kind}.json")));
        match trial.run() {
            Ok(layout) if seed % SAMPLE_EVERY == 0 => layout.save(path("layout"))?,
            Ok(_) => continue,
            Err(error) => {
                println!("seed {seed}, {} iterations: {error}", trial.iterations);
                failures += 1;
            }
        }
        std::fs::write(path("job"), trial.job.to_string())?;
        std::fs::write(path("pipeline"), trial.pipeline.to_string())?;
    }
    println!("{failures} failed");
    Ok(if failures == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
