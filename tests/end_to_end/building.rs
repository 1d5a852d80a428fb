//! Building plugin libraries for tests and benchmarks.

use crate::support::{Scratch, repository};
use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::path::{Path, PathBuf};
use std::process::Command;

#[track_caller]
pub fn succeed(command: &mut Command) -> String {
    let output = command.output().unwrap();
    let printed = [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into_owned()).concat();
    assert!(output.status.success(), "{command:?}\n{printed}");
    printed
}

pub fn library_file(name: &str) -> String {
    format!("{DLL_PREFIX}{name}{DLL_SUFFIX}")
}

/// A folder that lasts from one test run to the next, so that little has to be built again.
pub fn kept_folder(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    std::fs::create_dir_all(&folder).unwrap();
    folder
}

/// Builds a package of the workspace as a shared library, in the profile that this program has.
pub fn export(package: &str) -> PathBuf {
    let (profile, folder) = if cfg!(debug_assertions) { ("dev", "debug") } else { ("release", "release") };
    let target = kept_folder("plugins");
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["build", "--offline", "--features", "export", "--profile", profile, "--package", package]);
    succeed(cargo.arg("--target-dir").arg(&target).current_dir(repository("")));
    // A copy, as Cargo writes the file anew when another package uses this one without the feature.
    let file = library_file(&package.replace('-', "_"));
    std::fs::copy(target.join(folder).join(&file), target.join(&file)).unwrap();
    target.join(file)
}

impl Scratch {
    /// Builds C source into the library `name`.
    pub fn compile(&self, name: &str, source: &str) -> &Self {
        let include = repository("engine/sdk/include");
        let flags = ["-std=c99", "-Wall", "-Werror", "-shared", "-fPIC", "-I", &include, "source.c", "-o"];
        succeed(
            Command::new("cc").args(flags).arg(library_file(name)).current_dir(self.write("source.c", source).path("")),
        );
        self
    }

    /// A shell in this folder that has `marquetry` on its path, and in which Cargo builds quickly and offline.
    pub fn shell(&self, script: &str) -> Command {
        let binaries = Path::new(env!("CARGO_BIN_EXE_marquetry")).parent().unwrap();
        let mut shell = Command::new("sh");
        shell.args(["-ec", script]).current_dir(self.path(""));
        shell.env("PATH", format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap()));
        shell.env("CARGO_NET_OFFLINE", "true").env("CARGO_PROFILE_RELEASE_OPT_LEVEL", "0");
        shell.env("CARGO_BUILD_BUILD_DIR", kept_folder("templates")).env_remove("CARGO_TARGET_DIR");
        shell
    }
}
