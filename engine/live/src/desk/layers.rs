//! The layers and colours of one drawing: how each was read, and the user's choice for it.

use super::Result;
use super::state::State;
use crate::pictures::ring;
use marquetry_formats::{Diagnostic, LayerRow, Sketch, sketch_drawing};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use std::path::PathBuf;

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Role {
    Cut,
    Mark,
    Ignore,
    /// The reader could not tell.
    #[serde(skip_deserializing)]
    Doubtful,
}

/// The reading options that give each role.
const KEYS: [(Role, &str); 3] =
    [(Role::Cut, "cut_layers"), (Role::Mark, "mark_layers"), (Role::Ignore, "ignore_layers")];

fn role_of(row: &LayerRow) -> Role {
    let has_any = |readings: &[&str]| readings.iter().any(|reading| row.read_as.contains(reading));
    if has_any(&["outline", "hole", "slit", "broken"]) {
        Role::Cut
    } else if has_any(&["doubtful"]) {
        Role::Doubtful
    } else if row.read_as.iter().all(|reading| ["left out", "frame"].contains(reading)) {
        Role::Ignore
    } else {
        Role::Mark
    }
}

fn sketch(state: &State, name: &str) -> Result<Sketch> {
    let now = &state.now;
    let order = now.project.setup.edits.over(&state.opening.order)?;
    // A job may know the file by a longer path.
    let link = now.imported.links.iter().find(|(_, linked)| linked == name);
    let path = link.map_or(PathBuf::from(name), |(path, _)| path.clone());
    let job = now.prepared.as_ref().map(|prepared| &**prepared.job());
    now.project.files.serve(|| sketch_drawing(&path, job, &state.opening.options, &order)).0
}

pub(super) fn view(state: &State, name: &str) -> Result<Value> {
    let Sketch { rows, lines, defects, .. } = sketch(state, name)?;
    let rows = rows.iter().map(|row| {
        json!({
            "layer": row.layer,
            "colour": row.colour,
            "stroke": row.stroke,
            "count": row.lines,
            "readAs": row.read_as,
            "selector": row.selector,
            "role": role_of(row),
            "lines": lines.get(&row.selector).into_iter().flatten().map(|line| json!(ring(line))).collect::<Value>(),
        })
    });
    Ok(json!({"rows": rows.collect::<Value>(), "places": ring(&defects)}))
}

/// Gives one row a role, and leaves the others theirs.
pub(super) fn choose(state: &mut State, name: &str, selector: &str, role: Role) -> Result<()> {
    let Sketch { rows, has_cut_layers, .. } = sketch(state, name)?;
    if !rows.iter().any(|row| row.selector == selector) {
        return Err(Diagnostic::new(format!("{name} has no such layer")));
    }
    state.change(|project| {
        let files = &mut project.setup.edits.files;
        let mut import = files.get(name).and_then(|entry| entry["import"].as_object().cloned()).unwrap_or_default();
        // Naming one layer as cut makes marks of all that are not named, so then every row is given its role.
        let names_all = role == Role::Cut || has_cut_layers;
        for (own, key) in KEYS {
            let before = import.remove(key).and_then(|list| serde_json::from_value::<Vec<String>>(list).ok());
            let has_it = |row: &&LayerRow| match role_of(row) {
                _ if row.selector == selector => own == role,
                Role::Cut | Role::Ignore if names_all => own == role_of(row),
                _ => before.iter().flatten().any(|other| *other == row.selector),
            };
            let selectors: Vec<&str> = rows.iter().filter(has_it).map(|row| row.selector.as_str()).collect();
            import.extend((!selectors.is_empty()).then(|| (key.into(), json!(selectors))));
        }
        files.insert(name.into(), json!({"import": import}));
    })
}
