//! How this program starts another of itself, and which Python it has.

use std::ffi::OsString;
use std::io;
use std::path::PathBuf;
use std::process::Command;
use std::sync::OnceLock;

const PYTHON_VARIABLE: &str = "MARQUETRY_PYTHON";

struct Module {
    python: PathBuf,
    file: PathBuf,
}

static MODULE: OnceLock<Module> = OnceLock::new();

/// Says that this program is no executable of its own, but the compiled module `file` in this interpreter.
pub fn run_as_python_module(python: PathBuf, file: PathBuf) {
    MODULE.get_or_init(|| Module { python, file });
}

/// The file that holds this program's code.
pub(crate) fn own_file() -> io::Result<PathBuf> {
    MODULE.get().map_or_else(std::env::current_exe, |module| Ok(module.file.clone()))
}

/// `file` is what [`own_file`] gave.
pub(crate) fn own_command(file: &std::path::Path) -> Command {
    let Some(module) = MODULE.get() else { return Command::new(file) };
    let mut command = Command::new(&module.python);
    command.args(["-P", "-m", "marquetry"]);
    command
}

pub(crate) fn python() -> OsString {
    let usual = if cfg!(windows) { "python" } else { "python3" };
    let own = || MODULE.get().map_or(usual.into(), |module| module.python.clone().into());
    std::env::var_os(PYTHON_VARIABLE).unwrap_or_else(own)
}
