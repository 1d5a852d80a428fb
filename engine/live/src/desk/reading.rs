//! From a project's files and edits to its job, by the very functions that the command line uses.

use super::files::{Files, Link};
use super::project::EditList;
use super::{Opening, Result};
use marquetry_formats::{Diagnostic, Edits, ImportOptions, JobFile, OrderOptions, gather_order, read_order};
use serde_json::{Value, json};
use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// What the edits are called, in messages and in the archive.
pub(super) const EDITS_FILE: &str = "marquetry-edits.json";

/// The files as they read. This is the slow half, so it is kept while only parts, stock and distances are edited.
pub(super) struct Imported {
    files: Files,
    /// The edits that bear on reading.
    edits: EditList,
    /// The files that the job is read from: not those that they name, nor broken ones.
    pub inputs: Vec<String>,
    pub links: Vec<Link>,
    /// By file.
    pub errors: BTreeMap<String, Diagnostic>,
    /// Without the edits. `None` without inputs. An error here lies between files, each of which is sound.
    pub job: Option<Result<JobFile>>,
}

/// A job with every edit made.
pub(super) struct Edited {
    pub job: Arc<JobFile>,
    /// Without those of parts and files that are not there at present.
    pub edits: EditList,
    /// Every file that was read.
    pub links: Vec<Link>,
}

/// A job or an order list may; a drawing does not.
pub(super) fn may_name_files(path: &Path) -> bool {
    let ending = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    !["dxf", "svg", "svgz"].contains(&ending.as_str())
}

impl EditList {
    pub fn to_text(&self) -> String {
        serde_json::to_string_pretty(self).unwrap_or_default()
    }

    /// The flags, with these edits.
    pub fn over(&self, order: &OrderOptions) -> Result<OrderOptions> {
        let mut order = order.clone();
        order.edits = Some(Edits::parse(Path::new(EDITS_FILE), self.to_text())?);
        Ok(order)
    }

    fn for_reading(&self) -> Self {
        let units = self.job.get_key_value("units").map(|(key, units)| (key.clone(), units.clone()));
        Self { job: units.into_iter().collect(), files: self.files.clone(), ..Self::default() }
    }
}

fn names_a_file(entry: &Value) -> bool {
    entry.get("file").is_some()
}

/// Whether the entry adds something, or has something to change.
fn applies(entry: &Value, ids: &HashSet<&str>) -> bool {
    let adds = ["outline", "rect", "circle", "roll", "file"].iter().any(|key| entry.get(key).is_some());
    adds || entry["id"].as_str().is_some_and(|id| ids.contains(id))
}

/// Without the flags that pick among all parts or supply stock, which a single file may not satisfy.
pub(super) fn flags_for_one_file(opening: &Opening) -> (ImportOptions, OrderOptions) {
    let Opening { options: given, order: given_order, .. } = opening;
    let mut options = ImportOptions { units: given.units, reading: given.reading.clone(), ..ImportOptions::default() };
    options.reading.material = None;
    let mut order = OrderOptions::default();
    order.drawing = given_order.drawing.clone();
    order.drawing.sizes.clear();
    (options, order)
}

impl Imported {
    pub fn is_of(&self, files: &Files, edits: &EditList) -> bool {
        self.files.is_same(files) && self.edits == edits.for_reading()
    }

    /// A broken file is set aside with its error, so that the others still show.
    pub fn read(files: &Files, edits: &EditList, opening: &Opening) -> Result<Self> {
        let inputs = files.iter().filter(|file| file.is_input).map(|file| file.name.clone()).collect();
        let (links, errors, job) = Default::default();
        let mut imported = Self { files: files.clone(), edits: edits.for_reading(), inputs, links, errors, job };
        let order = imported.edits.over(&opening.order)?;
        if imported.inputs.len() > 1 {
            imported.sift(opening, may_name_files)?;
        }
        imported.read_together(&opening.options, &order);
        if matches!(imported.job, Some(Err(_))) && imported.sift(opening, |_| true)? {
            imported.read_together(&opening.options, &order);
        }
        Ok(imported)
    }

    fn read_together(&mut self, options: &ImportOptions, order: &OrderOptions) {
        let paths: Vec<PathBuf> = self.inputs.iter().map(PathBuf::from).collect();
        let read = || {
            let gathered = gather_order(&paths, options, order)?;
            // What fails now is no fault of the edits to come.
            gathered.clone().completed(options, order).map(|_| gathered)
        };
        (self.job, self.links) = self.files.serve(|| (!paths.is_empty()).then(read));
    }

    /// Reads some inputs one by one, and drops those that fail or that another names. True if any is dropped.
    fn sift(&mut self, opening: &Opening, is_suspect: fn(&Path) -> bool) -> Result<bool> {
        let (options, order) = flags_for_one_file(opening);
        let order = self.edits.over(&order)?;
        let mut linked = BTreeSet::new();
        for name in self.inputs.iter().filter(|name| is_suspect(Path::new(name))) {
            let (read, links) = self.files.serve(|| read_order(&[name.into()], &options, &order));
            linked.extend(links.into_iter().map(|(_, other)| other).filter(|other| other != name));
            self.errors.extend(read.err().map(|error| (name.clone(), error)));
        }
        let before = self.inputs.len();
        self.inputs.retain(|name| !linked.contains(name) && !self.errors.contains_key(name));
        // A list of stock may not read as one of parts, and need not if a sound job names it.
        if self.errors.keys().all(|name| linked.contains(name)) && !self.inputs.is_empty() {
            self.errors.clear();
        }
        Ok(self.inputs.len() < before)
    }

    /// `None` while there is no job. An error is in the edits.
    pub fn edited(&self, edits: &EditList, opening: &Opening) -> Result<Option<Edited>> {
        let Some(Ok(gathered)) = &self.job else { return Ok(None) };
        let complete = |edits: &EditList| -> Result<(JobFile, Vec<Link>)> {
            let order = edits.over(&opening.order)?;
            let (job, links) = self.files.serve(|| gathered.clone().completed(&opening.options, &order));
            Ok((job?, links))
        };
        let mut edits = edits.clone();
        let part_ids = gathered.job.parts.iter().map(|part| part.id.as_str()).collect();
        edits.parts.retain(|entry| applies(entry, &part_ids));
        edits.files.retain(|name, _| self.links.iter().any(|(_, linked)| linked == name));

        let (from_files, others): (Vec<Value>, Vec<Value>) = edits.stock.drain(..).partition(names_a_file);
        let removals = gathered.job.stock.iter().map(|stock| json!({"id": stock.id, "remove": true}));
        // The inputs' own stock is set aside for this, as a roll among it would not go with these.
        let only_files = EditList { stock: removals.chain(from_files.clone()).collect(), ..EditList::default() };
        let added = if from_files.is_empty() { Vec::new() } else { complete(&only_files)?.0.job.stock };
        let stock_ids = gathered.job.stock.iter().chain(&added).map(|stock| stock.id.as_str()).collect();
        edits.stock = from_files.into_iter().chain(others.into_iter().filter(|it| applies(it, &stock_ids))).collect();

        let (job, mut links) = complete(&edits)?;
        links.extend(self.links.iter().cloned());
        Ok(Some(Edited { job: Arc::new(job), edits, links }))
    }
}

/// Whether a diagnostic points into the file with this name.
pub(super) fn is_in(diagnostic: &Diagnostic, name: &str) -> bool {
    diagnostic.location().path().ends_with(name)
}
