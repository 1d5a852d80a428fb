//! `random_jobs FIRST END FOLDER` solves the random jobs of those seeds, and prints each failure.
//!
//! The folder gets the job and the pipeline of each failure, and those and the layout of every fiftieth job.

use marquetry_fuzz::Trial;
use std::error::Error;
use std::path::Path;
use std::process::ExitCode;
use std::sync::mpsc;
use std::time::Duration;

const SAMPLE_EVERY: u64 = 50;
/// A job takes some 20 ms.
const PATIENCE: Duration = Duration::from_secs(20);

fn main() -> Result<ExitCode, Box<dyn Error>> {
    let [_, first, end, folder] = &std::env::args().collect::<Vec<_>>()[..] else {
        return Err("usage: random_jobs FIRST END FOLDER".into());
    };
    std::fs::create_dir_all(folder)?;
    let mut failures = 0;
    for seed in first.parse()?..end.parse()? {
        let (trial, path) = (Trial::new(seed), |kind: &str| Path::new(folder).join(format!("{seed}.{kind}.json")));
        let (sender, receiver) = mpsc::channel();
        std::thread::spawn(move || {
            let trial = Trial::new(seed);
            sender.send(trial.run_timed().and_then(|()| trial.run())).is_ok()
        });
        let outcome = receiver.recv_timeout(PATIENCE);
        let hangs = matches!(outcome, Err(mpsc::RecvTimeoutError::Timeout));
        match outcome.unwrap_or_else(|_| Err(marquetry::Error::new(if hangs { "it hangs" } else { "it panicked" }))) {
            Ok(layout) if seed % SAMPLE_EVERY == 0 => layout.save(path("layout"))?,
            Ok(_) => continue,
            Err(error) => {
                println!("seed {seed}, {} iterations: {error}", trial.iterations);
                failures += 1;
            }
        }
        std::fs::write(path("job"), trial.job.to_string())?;
        std::fs::write(path("pipeline"), trial.pipeline.to_string())?;
        if hangs {
            return Err(format!("stopped at seed {seed}, whose thread cannot be ended").into());
        }
    }
    println!("{failures} failed");
    Ok(if failures == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
