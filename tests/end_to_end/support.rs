//! Running the binary in a scratch folder.

use serde_json::Value;
use std::path::{Path, PathBuf};
use std::process::Command;

/// A file of the repository.
pub fn repository(path: &str) -> String {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path).display().to_string()
}

pub struct Scratch(tempfile::TempDir);

#[derive(Debug)]
pub struct Ran {
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Scratch {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> &Self {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), contents).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn json(&self, name: &str) -> Value {
        serde_json::from_str(&self.read(name)).unwrap()
    }

    /// The binary, to be run in this folder.
    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_marquetry"));
        command.args(arguments).current_dir(self.0.path());
        command
    }

    pub fn run(&self, arguments: &[&str]) -> Ran {
        let output = self.command(arguments).output().unwrap();
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Ran { code: output.status.code(), stdout: text(&output.stdout), stderr: text(&output.stderr) }
    }

    /// Solves a job file on two threads into `layout.json`, and returns that. Every part must be placed, nothing may
    /// be warned of (such as a layout that failed the check), and `check` must agree.
    pub fn solve(&self, job: &str, iterations: u32, more: &[&str]) -> Value {
        let iterations = iterations.to_string();
        let ran = self
            .run(&[&["solve", job, "--threads", "2", "--iterations", &iterations, "-o", "layout.json"], more].concat());
        assert_eq!((ran.code, ran.stderr.as_str()), (Some(0), ""), "{ran:?}");
        let pipeline = more.iter().position(|&flag| flag == "--pipeline").map_or(&[][..], |at| &more[at..at + 2]);
        let checked = self.run(&[&["check", job, "layout.json"], pipeline].concat());
        assert_eq!(checked.code, Some(0), "{checked:?}");
        self.json("layout.json")
    }
}

impl Ran {
    /// Asserts the exit code, and that the output has each of the words.
    #[track_caller]
    pub fn says(&self, code: i32, words: &[&str]) {
        assert_eq!(self.code, Some(code), "{self:?}");
        for word in words {
            assert!(self.stdout.contains(word) || self.stderr.contains(word), "{word:?} is missing from {self:?}");
        }
    }
}

/// A number in a layout's summary.
pub fn figure(layout: &Value, name: &str) -> f64 {
    layout["summary"][name].as_f64().unwrap_or_else(|| panic!("no `{name}` in {}", layout["summary"]))
}
