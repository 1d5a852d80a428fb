//! Embeds the pipelines, scripts and templates, so that the binary is complete wherever it is installed.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    let mut files = Vec::new();
    for folder in ["configs", "scripts", "templates"].map(Path::new).into_iter().filter(|folder| folder.is_dir()) {
        println!("cargo::rerun-if-changed={}", folder.display());
        collect(folder, &mut files)?;
    }
    // `marquetry new` writes a copy of the SDK beside each native plugin.
    let sdk = PathBuf::from(env::var_os("DEP_MARQUETRY_SDK_ROOT").ok_or(io::ErrorKind::NotFound)?);
    for folder in ["src", "include"].map(|folder| sdk.join(folder)) {
        println!("cargo::rerun-if-changed={}", folder.display());
        collect(&folder, &mut files)?;
    }
    files.sort();
    let package = env::current_dir()?;
    let entry = |path: &PathBuf| {
        let name = path.strip_prefix(&sdk).map_or_else(|_| path.clone(), |within| Path::new("sdk").join(within));
        format!("({:?}, include_str!({:?})),\n", name.to_string_lossy().replace('\\', "/"), package.join(path))
    };
    let list = format!("&[\n{}]", files.iter().map(entry).collect::<String>());
    fs::write(Path::new(&env::var_os("OUT_DIR").unwrap_or_default()).join("files.rs"), list)
}

fn collect(folder: &Path, files: &mut Vec<PathBuf>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        match entry.path() {
            // Editors keep their swap files hidden.
            _ if entry.file_name().to_string_lossy().starts_with('.') => {}
            path if path.is_dir() => collect(&path, files)?,
            path => files.push(path),
        }
    }
    Ok(())
}
