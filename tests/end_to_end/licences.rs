use crate::building::succeed;
use crate::support::repository;
use std::process::Command;

/// None of these asks more of those who ship the binary than to pass on a notice.
const PERMISSIVE: [&str; 10] =
    ["MIT", "MIT-0", "Apache-2.0", "BSD-2-Clause", "BSD-3-Clause", "ISC", "Zlib", "Unicode-3.0", "CC0-1.0", "BSL-1.0"];
/// Rhai needs it. The README names it.
const EXCEPTION: (&str, &str) = ("MPL-2.0+", "smartstring ");

fn is_permissive(licence: &str) -> bool {
    let is_listed = |term: &spdx::LicenseReq| term.license.id().is_some_and(|id| PERMISSIVE.contains(&id.name));
    spdx::Expression::parse_mode(licence, spdx::ParseMode::LAX).is_ok_and(|choice| choice.evaluate(is_listed))
}

#[test]
fn every_dependency_but_one_may_be_used_under_a_permissive_licence() {
    assert!(is_permissive("MIT OR GPL-3.0-only") && !is_permissive("MIT AND GPL-3.0-only") && !is_permissive(""));
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["tree", "--offline", "--quiet", "--edges", "normal,build", "--prefix", "none", "--format", "{l}|{p}"]);
    let tree = succeed(cargo.current_dir(repository("")));
    let packages: Vec<(&str, &str)> = tree.lines().filter_map(|line| line.split_once('|')).collect();
    let is_known = |(licence, package): (&str, &str)| licence == EXCEPTION.0 && package.starts_with(EXCEPTION.1);
    let others: Vec<_> = packages.iter().filter(|&&entry| !is_permissive(entry.0) && !is_known(entry)).collect();
    assert!(packages.len() > 50 && others.is_empty(), "{others:?}");
}
