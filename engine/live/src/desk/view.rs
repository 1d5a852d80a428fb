//! The state as the page is told it.

use super::arrangement::{Arrangement, Verdict};
use super::hand::Landing;
use super::reading::{EDITS_FILE, is_in};
use super::state::{Prepared, State};
use super::{Result, archive};
use crate::{downloads, history, pictures};
use marquetry_formats::{Diagnostic, PipelineFile};
use marquetry_model::{Fault, Job, Owner, Rotations, Sheet};
use marquetry_runtime::{EngineOptions, Registry, Solution, option_json};
use marquetry_sdk::{Kind, OptionSpecification, Options};
use serde_json::{Value, json};
use std::path::Path;

const MOST_FAULTS: usize = 2000;

pub(super) fn engine_options() -> impl Iterator<Item = OptionSpecification> {
    EngineOptions::specifications().into_iter()
}

/// The edits are shown as forms, so a place in their text would mean nothing.
pub(super) fn diagnostic(diagnostic: &Diagnostic) -> Value {
    let text = diagnostic.to_string();
    let is_shown = |line: &&str| !is_in(diagnostic, EDITS_FILE) || line.trim_start().starts_with('=');
    let details: Vec<&str> = text.lines().skip(diagnostic.message().lines().count()).filter(is_shown).collect();
    json!({"message": diagnostic.message(), "details": details.join("\n")})
}

/// What never changes.
pub(super) fn catalogue(state: &State) -> Value {
    let registry: &Registry = &state.opening.registry;
    let pipelines = registry.pipelines().map(|(name, text)| {
        json!({"name": name, "help": PipelineFile::parse(name, text).ok().and_then(|pipeline| pipeline.description)})
    });
    // A constraint with keys of its own comes on when the job has them.
    let is_a_choice = |plugin: &&std::sync::Arc<marquetry_runtime::LoadedPlugin>| {
        plugin.kind == Kind::Constraint && plugin.description.claims.is_empty()
    };
    let rules = registry.plugins().iter().filter(is_a_choice).map(|plugin| &plugin.description);
    let engine = engine_options().map(|option| option_json(&option));
    json!({
        "pipelines": pipelines.collect::<Value>(),
        "given": state.opening.pipeline.as_ref().filter(|path| path.is_file()).map(|path| path.display().to_string()),
        "rules": rules.map(|rule| json!({"name": rule.name, "help": rule.help})).collect::<Value>(),
        "engine": engine.collect::<Value>(),
        "largestFile": marquetry_formats::LARGEST_FILE,
        "formats": downloads::ENDINGS[..],
    })
}

pub(super) fn state(state: &State) -> Value {
    let now = &state.now;
    let prepared = now.prepared.as_deref();
    let layout = now.layout.as_ref().map(|(arrangement, verdict)| layout(arrangement, verdict));
    json!({
        "revision": state.revision,
        "job": prepared.map(|prepared| prepared.revision),
        "reading": now.reading,
        "canUndo": !state.undo.is_empty(),
        "canRedo": !state.redo.is_empty(),
        "isNesting": state.is_nesting(),
        "setup": now.project.setup,
        "seconds": state.budget().time.map(|time| time.as_secs_f64()),
        "uploadedPipeline": now.project.uploaded_pipeline.as_ref().map(|file| &file.name),
        "files": files(state),
        "obstacle": now.obstacle().as_ref().map(diagnostic),
        "failure": state.failure.as_ref().map(diagnostic),
        "layout": layout,
        "refusal": now.solution().err().as_ref().map(diagnostic),
        "command": archive::solve_command(state),
    })
}

fn files(state: &State) -> Value {
    let imported = &state.now.imported;
    let warnings = state.now.prepared.as_ref().map_or(&[][..], |prepared| &prepared.job().warnings);
    let files = state.now.project.files.iter().map(|file| {
        let name = &file.name;
        // A job fails for a fault in a drawing that it names, and both show it.
        let error = imported.errors.get(name).or_else(|| imported.errors.values().find(|error| is_in(error, name)));
        json!({
            "name": name,
            "isInput": file.is_input,
            "isNamedByAnother": !imported.inputs.contains(name) && !imported.errors.contains_key(name),
            "isDrawing": !super::reading::may_name_files(Path::new(name)),
            "error": error.map(diagnostic),
            "warnings": warnings.iter().filter(|warning| is_in(warning, name)).map(diagnostic).collect::<Value>(),
        })
    });
    files.collect()
}

/// The shapes and keys of the parts and the stock, and the plan's options.
pub(super) fn job(state: &State, prepared: &Prepared) -> Value {
    let file = prepared.job();
    let job = &file.job;
    let has_marks = !job.stock.is_empty() && job.owners().any(|owner| has_constraint_keys(job, owner));
    let rules = has_marks.then(|| prepared.gate().ok()?.rules()).flatten().unwrap_or_default();
    let mut view = pictures::shapes(file, &rules);
    for (index, part) in job.parts.iter().enumerate() {
        let entry = &mut view["parts"][index];
        entry["rotations"] = if let Rotations::Listed(angles) = &part.rotations { json!(angles) } else { json!("any") };
        entry["mirror"] = part.mirror.into();
        entry["material"] = job.material(Owner::Part(index)).into();
        entry["priority"] = job.priority(index).into();
        entry["hasGrain"] = part.extras.contains_key("grain").into();
        let source = file.file_of(Owner::Part(index));
        entry["file"] = state.now.project.files.find(source).map(|file| file.name.as_str()).into();
    }
    for (index, stock) in job.stock.iter().enumerate() {
        let entry = &mut view["stock"][index];
        entry["quantity"] = stock.quantity.into();
        entry["cost"] = stock.cost.into();
        entry["material"] = job.material(Owner::Stock(index)).into();
        entry["isAdded"] = file.file_of(Owner::Stock(index)).ends_with(EDITS_FILE).into();
        entry["isPlain"] = stock.is_plain().into();
    }
    let is_of_a_file = |warning: &&Diagnostic| state.now.project.files.iter().any(|file| is_in(warning, &file.name));
    let plan = prepared.plan.clone().or_else(|_| prepared.planner.plan_as_written(file)).ok();
    let of_the_plan = plan.iter().flat_map(|plan| &plan.warnings);
    let warnings = file.warnings.iter().filter(|warning| !is_of_a_file(warning)).chain(of_the_plan);
    let plugins = plan.iter().flat_map(|plan| plan.options()).map(|(plugin, options)| {
        let about = &plugin.description;
        json!({"name": about.name, "kind": plugin.kind.to_string(), "help": about.help, "options": options})
    });
    view["plugins"] = plugins.collect();
    view["warnings"] = warnings.map(diagnostic).collect();
    view["revision"] = prepared.revision.into();
    view["name"] = name(state).into();
    view["units"] = job.units.to_string().into();
    view["objective"] = job.objective().to_string().into();
    view["spacing"] = job.spacing.into();
    view["common_lines"] = job.has_common_lines().into();
    view["margin"] = job.margin.into();
    view
}

/// Only then can a constraint have zones to show, which are worth starting the gate for.
fn has_constraint_keys(job: &Job, owner: Owner) -> bool {
    let mut keys = job.extras_of(owner).into_iter().flat_map(|extras| extras.keys());
    keys.any(|key| !Job::order_keys(owner).contains(&key.as_str()))
}

/// The job's own, or else that of its first file.
pub(super) fn name(state: &State) -> String {
    let own = state.now.prepared.as_ref().and_then(|prepared| prepared.job().job.name.clone());
    let first = || Some(Path::new(state.now.imported.inputs.first()?).file_stem()?.display().to_string());
    own.or_else(first).unwrap_or_else(|| "nest".into())
}

fn layout(arrangement: &Arrangement, verdict: &Result<Verdict>) -> Value {
    let (solution, faults) = match verdict {
        Ok(Verdict::Passed(solution)) => (Some(&**solution), Vec::new()),
        Ok(Verdict::Faulty(faults)) => (None, faults.iter().take(MOST_FAULTS).map(fault).collect()),
        Err(error) => (None, vec![fault(&Fault { sheet: None, message: error.message().into() })]),
    };
    let unplaced =
        arrangement.missing().into_iter().enumerate().filter(|(_, count)| *count > 0).map(|(part, count)| {
            let entry = solution.and_then(|solution| solution.layout.unplaced.iter().find(|entry| entry.part == part));
            json!({"part": part, "quantity": count, "reason": entry.map(|entry| &entry.reason)})
        });
    let sheets: Vec<Sheet> = arrangement.sheets.iter().map(|sheet| with_notes(sheet, solution)).collect();
    let reordered = solution.filter(|solution| solution.layout.sheets != sheets);
    json!({
        "asWritten": reordered.map(|solution| pictures::best(0, solution)),
        "picture": pictures::of_sheets(0, &arrangement.job.job, &sheets),
        "figures": solution.map(history::figures),
        "faults": faults,
        "cautions": solution.into_iter().flat_map(cautions).collect::<Value>(),
        "unplaced": unplaced.collect::<Value>(),
    })
}

fn cautions(solution: &Solution) -> Vec<Value> {
    let without_cuts = solution.job.lack_of_cuts(&solution.layout);
    let without_cuts = without_cuts.map(|caution| caution.help("for a saw, switch its rule on under Stock and rules"));
    solution.report().cautions().iter().chain(&without_cuts).map(diagnostic).collect()
}

/// With the cuts and offcuts that the solution has for it.
fn with_notes(sheet: &Sheet, solution: Option<&Solution>) -> Sheet {
    let is_twin = |other: &&Sheet| other.stock == sheet.stock && other.placements == sheet.placements;
    let mut noted = solution.and_then(|solution| solution.layout.sheets.iter().find(is_twin)).unwrap_or(sheet).clone();
    noted.copies = sheet.copies;
    noted
}

/// The placements that a fault names, and its text without their numbers, since the page shows them instead.
fn culprits(fault: &Fault) -> (Vec<usize>, String) {
    const LEAD: &str = "\" (placement ";
    let mut pieces = fault.message.split(LEAD);
    let mut text = pieces.next().unwrap_or_default().to_owned();
    let mut indices = Vec::new();
    for piece in pieces {
        let numbered = piece.split_once(')').and_then(|(number, rest)| Some((number.parse::<usize>().ok()?, rest)));
        indices.extend(numbered.and_then(|(number, _)| number.checked_sub(1)));
        text += &numbered.map_or(format!("{LEAD}{piece}"), |(_, rest)| format!("\"{rest}"));
    }
    (indices, text)
}

fn fault(fault: &Fault) -> Value {
    let (placements, message) = culprits(fault);
    json!({"sheet": fault.sheet, "placements": placements, "message": message})
}

/// Where the layout had faults before, those that name only other parts are not this move's.
pub(super) fn landing(landing: &Landing, faults: &[Fault], job: &Job, was_sound: bool) -> Value {
    let is_own = |fault: &&Fault| {
        let named = culprits(fault).0;
        was_sound || fault.sheet == Some(0) && (named.is_empty() || named.contains(&landing.index()))
    };
    let centre = landing.centre(job);
    json!({
        "sheet": landing.sheet,
        "placement": pictures::placement(&landing.placement, false),
        "centre": [centre.x, centre.y],
        "reasons": faults.iter().filter(is_own).take(3).map(|fault| culprits(fault).1).collect::<Value>(),
    })
}
