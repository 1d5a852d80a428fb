//! The whole job in one archive: its files, edits, pipeline and layout, and the commands that use them.

use super::Result;
use super::files::{with_slashes, without_dots};
use super::reading::EDITS_FILE;
use super::state::State;
use marquetry_formats::{OutputFormat, Report, render};
use marquetry_study::Sources;
use std::collections::BTreeMap;
use std::path::Path;

/// Keeps the user's names apart from ours.
const FOLDER: &str = "files";

/// Where a file of the project lies in the archive.
pub(super) fn path_of(name: impl AsRef<Path>) -> String {
    with_slashes(&without_dots(&Path::new(FOLDER).join(name)))
}

/// The arguments that name the job. `layout` follows the inputs.
fn job_arguments(state: &State, layout: Option<&str>) -> String {
    let inputs = state.now.imported.inputs.iter().map(path_of).chain(layout.map(String::from));
    let flag = |(flag, value): &(String, Option<String>)| match value {
        Some(value) => format!("--{flag}={value}"),
        None => format!("--{flag}"),
    };
    let words: Vec<String> = inputs.chain(state.opening.flags.iter().map(flag)).collect();
    let words = Vec::from_iter(words.iter().map(|word| marquetry_formats::shell_word(word))).join(" ");
    format!("{words} --edits {} --pipeline pipeline.yaml", path_of(EDITS_FILE))
}

/// The command that repeats the last search, or else one that would search.
pub(super) fn solve_command(state: &State) -> String {
    let search = state.now.arrangement().ok().and_then(|arrangement| arrangement.search.as_ref());
    let from = if search.is_some_and(|search| search.start.is_some()) { " --from start.json" } else { "" };
    let effort = search.map_or(String::new(), |search| format!(" {}", search.effort));
    format!("marquetry solve {}{from}{effort} -o again.json", job_arguments(state, None))
}

/// A layout that has not passed the gate is left out.
pub(super) fn contents(state: &State) -> Result<BTreeMap<String, Vec<u8>>> {
    let now = &state.now;
    let prepared = now.ready()?;
    let Sources { pipeline, mut files } = Sources::of(prepared.gate()?.plan())?;
    for (path, name) in &prepared.edited.links {
        let path = if path.is_absolute() { Path::new(name) } else { path };
        files.extend(now.project.files.find(Path::new(name)).map(|file| (path_of(path), file.bytes.to_vec())));
    }
    files.insert(path_of(EDITS_FILE), prepared.edited.edits.to_text().into());
    files.insert("pipeline.yaml".into(), pipeline.to_yaml().into());

    let mut commands = format!("# Marquetry {}\n# Nest the job again:\n", env!("CARGO_PKG_VERSION"));
    commands += &solve_command(state);
    let search = now.arrangement().ok().and_then(|arrangement| arrangement.search.as_ref());
    if let Some((search, layout)) = search.and_then(|search| Some((search, search.start.as_ref()?))) {
        files.insert("start.json".into(), render(OutputFormat::Json, &Report { layout, ..search.solution.report() })?);
    }
    let mut from = "";
    if let Ok(solution) = now.solution() {
        files.insert("layout.json".into(), render(OutputFormat::Json, &solution.report())?);
        let arguments = job_arguments(state, Some("layout.json"));
        commands += &format!("\n# Check the layout, with any changes made by hand:\nmarquetry check {arguments}");
        from = " --from layout.json";
    }
    commands += &format!("\n# Go on where you left off:\nmarquetry open {}{from}\n", job_arguments(state, None));
    files.insert("command.txt".into(), commands.into());
    Ok(files)
}
