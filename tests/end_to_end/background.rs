//! Processes that run beside a test, and the tools that not every machine has.
// Most tests that need these run only on Linux.
#![cfg_attr(not(target_os = "linux"), allow(dead_code))]

use std::io::Write;
use std::process::{Child, Command, ExitStatus};
use std::time::{Duration, Instant};

/// Long enough for a machine that is heavily loaded.
pub const PATIENCE: Duration = Duration::from_secs(120);

/// Killed when it is dropped.
pub struct Background(pub Child);

impl Background {
    pub fn start(command: &mut Command) -> Self {
        Self(command.spawn().unwrap())
    }

    pub fn ending(&mut self) -> ExitStatus {
        wait_for("the process to end", || self.0.try_wait().unwrap())
    }
}

impl Drop for Background {
    fn drop(&mut self) {
        let _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

#[track_caller]
pub fn wait_for<T>(what: &str, mut look: impl FnMut() -> Option<T>) -> T {
    let start = Instant::now();
    loop {
        if let Some(found) = look() {
            return found;
        }
        assert!(start.elapsed() < PATIENCE, "gave up waiting for {what}");
        std::thread::sleep(Duration::from_millis(10));
    }
}

/// Says that a test is skipped for want of a tool, which is a failure in CI.
pub fn skip(test: &str, tool: &str) {
    assert!(std::env::var("CI").as_deref() != Ok("true"), "CI has to install {tool}");
    // Past the test harness, which hides what a passing test prints.
    let _ = writeln!(std::io::stderr(), "skipped: {test} needs {tool}");
}

/// False if the process has ended already.
#[cfg(target_os = "linux")]
pub fn signal(process: u32, name: &str) -> bool {
    Command::new("sh").args(["-c", &format!("kill -{name} {process}")]).output().unwrap().status.success()
}

/// A child of `parent` that is making a run of a study.
#[cfg(target_os = "linux")]
pub fn run_under(parent: &Background) -> Option<u32> {
    let is_run = |process: &u32| {
        let read = |name| std::fs::read_to_string(format!("/proc/{process}/{name}")).unwrap_or_default();
        read("status").contains(&format!("\nPPid:\t{}\n", parent.0.id())) && read("cmdline").contains("run-task")
    };
    std::fs::read_dir("/proc").unwrap().filter_map(|entry| entry.ok()?.file_name().to_str()?.parse().ok()).find(is_run)
}
