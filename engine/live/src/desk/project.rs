//! Everything that the user has given and decided. Undoing goes back to an earlier one.

use super::arrangement::Arrangement;
use super::files::{File, Files, Root};
use super::{Opening, Result};
use marquetry_formats::{Diagnostic, Reading, journalled, read_bytes, read_order};
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

const LONGEST_SEARCH: f64 = 7.0 * 86_400.0;

#[derive(Clone, Default)]
pub(super) struct Project {
    pub files: Files,
    pub uploaded_pipeline: Option<File>,
    pub setup: Setup,
    pub arrangement: Option<Arc<Arrangement>>,
}

/// What the page's forms hold. The page sends it back whole.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Setup {
    pub edits: EditList,
    pub pipeline: PipelineChoice,
    /// Constraints that are added to the pipeline's.
    pub rules: Vec<String>,
    /// By the keys of `--set`.
    pub options: BTreeMap<String, Value>,
    /// `None` leaves the budget to the command line.
    pub seconds: Option<f64>,
}

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum PipelineChoice {
    #[default]
    Default,
    BuiltIn(String),
    /// The file that the command line names.
    Given,
    Uploaded,
}

/// An edits file, as far as the page has to look into it.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct EditList {
    /// The keys of the job as a whole.
    #[serde(flatten)]
    pub job: Map<String, Value>,
    pub files: BTreeMap<String, Value>,
    pub parts: Vec<Value>,
    pub stock: Vec<Value>,
}

impl Setup {
    pub fn validate(&self) -> Result<()> {
        match self.seconds {
            Some(seconds) if !(seconds > 0.0 && seconds <= LONGEST_SEARCH) => {
                Err(Diagnostic::new("the time to search must be above 0 and at most a week"))
            }
            _ => Ok(()),
        }
    }
}

impl Project {
    /// Takes in the files of the command line and those that they name. `opening` then calls them by their new names.
    pub fn of(opening: &mut Opening) -> Result<Self> {
        let readings = read_from_disk(opening)?;
        let root = Root::of(&readings);
        let inputs: Vec<String> = opening.inputs.iter().map(|path| root.name(path)).collect();
        let mut project = Self::default();
        for Reading { path, bytes } in &readings {
            let name = root.name(path);
            project.files.add(File {
                is_input: inputs.contains(&name),
                name,
                bytes: bytes.clone().unwrap_or_default(),
            })?;
        }
        for path in opening.options.stock_files.iter_mut().chain(&mut opening.order.drawing.conventions) {
            let name = root.name(path);
            let mentions =
                opening.flags.iter_mut().flat_map(|(_, value)| value).filter(|value| Path::new(value) == path);
            mentions.for_each(|value| *value = super::archive::path_of(&name));
            *path = name.into();
        }
        if let Some((edits, path)) = opening.order.edits.take().zip(opening.edits_file.as_deref()) {
            let edits = serde_json::from_value(edits.to_json());
            project.setup.edits = edits.map_err(|error| Diagnostic::new(format!("{}: {error}", path.display())))?;
            project.rename_edited_files(path.parent().unwrap_or(Path::new("")), &root);
        }
        project.setup.pipeline = match &opening.pipeline {
            None => PipelineChoice::Default,
            Some(path) if path.is_file() => PipelineChoice::Given,
            Some(name) => PipelineChoice::BuiltIn(super::planning::built_in_name(&opening.registry, name)?),
        };
        for set in &opening.overrides {
            let key = Vec::from_iter(set.plugin.iter().chain([&set.option]).cloned()).join(".");
            project.setup.options.insert(key, set.value.clone());
        }
        Ok(project)
    }

    fn rename_edited_files(&mut self, folder: &Path, root: &Root) {
        let edits = &mut self.setup.edits;
        for file in edits.parts.iter_mut().chain(&mut edits.stock).filter_map(|entry| entry.get_mut("file")) {
            *file = root.name(&folder.join(file.as_str().unwrap_or_default())).into();
        }
        for (key, entry) in std::mem::take(&mut edits.files) {
            let is_named = |file: &&File| root.holds(&file.name, &key);
            edits.files.extend(self.files.iter().filter(is_named).map(|file| (file.name.clone(), entry.clone())));
        }
    }

    pub fn remove_file(&mut self, name: &str) {
        self.files.remove(name);
        self.setup.edits.files.remove(name);
        self.setup.edits.stock.retain(|entry| entry["file"] != name);
    }
}

/// A missing input is an error. A fault within one is for the page to show.
fn read_from_disk(opening: &Opening) -> Result<Vec<Reading>> {
    let Opening { inputs, options, order, .. } = opening;
    let (found, readings) = journalled(&[], || {
        let mut named = inputs.iter().chain(&options.stock_files).chain(&order.drawing.conventions);
        named.try_for_each(|path| read_bytes(path).map(drop))?;
        if read_order(inputs, options, order).is_err() {
            // Reading stops at the first fault, so the files that later inputs name are still to be found.
            let (options, order) = super::reading::flags_for_one_file(opening);
            let may_link = |path: &&PathBuf| super::reading::may_name_files(path);
            inputs
                .iter()
                .filter(may_link)
                .for_each(|path| _ = read_order(std::slice::from_ref(path), &options, &order));
        }
        Ok(())
    });
    found.map(|()| readings.into_iter().filter(|reading| reading.bytes.is_some()).collect())
}
