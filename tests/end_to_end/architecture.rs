//! The invariants of `docs/architecture.md`, held on the crate graph and the sources.

use crate::support::repository;
use std::path::{Path, PathBuf};

fn folders(parent: &str) -> Vec<PathBuf> {
    std::fs::read_dir(repository(parent)).unwrap().map(|entry| entry.unwrap().path()).collect()
}

fn name(folder: &Path) -> &str {
    folder.file_name().unwrap().to_str().unwrap()
}

/// The workspace's crates that a crate needs to be built, without their prefix.
fn dependencies(folder: &Path) -> Vec<String> {
    let manifest = std::fs::read_to_string(folder.join("Cargo.toml")).unwrap();
    let section =
        manifest.lines().skip_while(|line| *line != "[dependencies]").skip(1).take_while(|line| !line.starts_with('['));
    section.filter_map(|line| Some(line.strip_prefix("marquetry-")?.split(['.', ' ']).next()?.to_owned())).collect()
}

fn sources(folder: &Path) -> Vec<(PathBuf, String)> {
    let read = |path: PathBuf| match path.extension() {
        _ if path.is_dir() => sources(&path),
        Some(ending) if ending == "rs" => vec![(path.clone(), std::fs::read_to_string(path).unwrap())],
        _ => Vec::new(),
    };
    std::fs::read_dir(folder).unwrap().flat_map(|entry| read(entry.unwrap().path())).collect()
}

#[test]
fn each_engine_crate_knows_only_those_below_it() {
    let plugins: Vec<String> = folders("plugins").iter().map(|folder| name(folder).to_owned()).collect();
    for folder in folders("engine") {
        let allowed: Option<&[&str]> = match name(&folder) {
            "geometry" | "sdk" => Some(&[]),
            "model" => Some(&["geometry"]),
            "services" | "formats" => Some(&["geometry", "model"]),
            "script" => Some(&["sdk"]),
            _ => None,
        };
        for needed in dependencies(&folder) {
            let is_allowed = allowed.is_none_or(|allowed| allowed.contains(&needed.as_str()));
            assert!(is_allowed && !plugins.contains(&needed), "{} depends on {needed}", name(&folder));
        }
    }
    assert!(dependencies(Path::new(&repository("engine/runtime"))).contains(&"services".into()));
}

#[test]
fn plugins_see_the_engine_only_through_the_sdk() {
    let engine: Vec<String> = folders("engine").iter().map(|folder| name(folder).to_owned()).collect();
    for folder in folders("plugins") {
        let needed: Vec<String> = dependencies(&folder).into_iter().filter(|needed| engine.contains(needed)).collect();
        assert_eq!(needed, ["sdk"], "{}", name(&folder));
    }
}

#[test]
fn only_the_command_line_prints_and_only_the_boundary_and_kernels_are_unsafe() {
    let may_be_unsafe =
        ["geometry/src/kernels", "sdk/src/abi", "sdk/src/plugin.rs", "runtime/src/boundary", "runtime/src/loader"];
    for folder in folders("engine").into_iter().chain(folders("plugins")) {
        for (path, text) in sources(&folder.join("src")) {
            let product = text.split("#[cfg(test)]").next().unwrap();
            let place = path.to_string_lossy().replace('\\', "/");
            assert!(name(&folder) == "cli" || !product.contains("println!"), "{place} prints");
            assert!(
                !text.contains("unsafe_code") || may_be_unsafe.iter().any(|allowed| place.contains(allowed)),
                "{place}"
            );
        }
    }
}
