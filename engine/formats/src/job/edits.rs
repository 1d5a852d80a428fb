//! Edits: changes that are laid over whatever the inputs say, so that the inputs stay as they are.

use super::gather::Gatherer;
use super::read::rotations;
use super::{ImportOptions, JobFile, OrderOptions, shape};
use crate::document::{self, Field};
use crate::import::Settings;
use crate::{Result, read_text};
use marquetry_model::{Extras, Form, Job, Objective, Owner, Part, Stock, Units};
use serde_json::Value;
use std::collections::HashMap;
use std::fmt;
use std::path::{Path, PathBuf};

const KEYS: &[&str] = &["version", "units", "objective", "spacing", "margin", "files", "parts", "stock"];
const SHAPES: [&str; 5] = ["outline", "rect", "circle", "roll", "file"];

/// An edits file. Its entries for parts and stock change those with the same `id`, or else add new ones.
#[derive(Clone)]
pub struct Edits {
    path: PathBuf,
    root: Field,
    units: Option<Units>,
}

impl fmt::Debug for Edits {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "Edits({})", self.path.display())
    }
}

impl OrderOptions {
    pub(super) fn units(&self, options: &ImportOptions) -> Option<Units> {
        self.edits.as_ref().and_then(|edits| edits.units).or(options.units)
    }

    /// How one file is to be read: as the edits say for it, and otherwise as `reading` does.
    pub(super) fn edited_reading(&self, path: &Path, reading: &Settings) -> Result<Settings> {
        let files = self.edits.as_ref().and_then(|edits| edits.root.get("files"));
        let entries = files.iter().flat_map(Field::entries).filter(|entry| names(entry, path));
        match entries.max_by_key(|entry| entry.key().len()) {
            Some(entry) => Ok(Settings::read(&entry)?.or(reading)),
            None => Ok(reading.clone()),
        }
    }
}

/// An entry of `files` gives the end of a path, in any case, as an order list may.
fn names(entry: &Field, path: &Path) -> bool {
    Path::new(&path.to_string_lossy().to_lowercase()).ends_with(entry.key().to_lowercase())
}

impl Edits {
    pub fn read(path: &Path) -> Result<Self> {
        Self::parse(path, read_text(path)?)
    }

    /// `path` stands for the file in messages, and the files that it names are relative to it.
    pub fn parse(path: &Path, text: String) -> Result<Self> {
        let root = document::parse(&path.display().to_string(), text)?;
        root.only("an edits file", &[KEYS, Job::order_keys(Owner::Job)].concat())?;
        root.check_version()?;
        if let Some(files) = root.get("files") {
            files.require_map("files, each with its `import`")?;
            files.entries().try_for_each(|entry| entry.only("a file's edits", &["import"]))?;
        }
        let units = root.optional("units", |units| units.choice(&Units::ALL))?;
        Ok(Self { path: path.into(), root, units })
    }

    pub fn to_json(&self) -> Value {
        self.root.to_json()
    }

    pub(super) fn apply(&self, mut gatherer: Gatherer) -> Result<JobFile> {
        let root = &self.root;
        let folder = self.path.parent().unwrap_or(Path::new(""));
        gatherer.file.job.parts.iter().for_each(|part| gatherer.part_ids.reserve(&part.id));
        gatherer.file.job.stock.iter().for_each(|stock| gatherer.stock_ids.reserve(&stock.id));
        let job = &mut gatherer.file.job;
        job.spacing = root.optional("spacing", Field::number)?.unwrap_or(job.spacing);
        job.margin = root.optional("margin", Field::number)?.unwrap_or(job.margin);
        let mut extras = root.entries().filter(|field| !KEYS.contains(&field.key()));
        extras.try_for_each(|field| change_extra(&mut job.extras, &field, Owner::Job))?;
        let indices: HashMap<String, usize> = job.parts.iter().map(|part| part.id.clone()).zip(0..).collect();
        root.list("parts", |entry| match id_of(entry)?.and_then(|id| indices.get(&id)) {
            Some(&index) => change_part(&mut gatherer.file.job.parts[index], entry),
            None if has_shape(entry) => gatherer.part(entry, folder),
            None => Err(unknown(entry, "part", indices.keys().map(String::as_str))),
        })?;
        let had_stock = !gatherer.file.job.stock.is_empty();
        let was_on_a_roll = is_on_a_roll(&gatherer.file.job);
        root.list("stock", |entry| edit_stock(&mut gatherer, entry, folder))?;

        let mut file = gatherer.file;
        if had_stock && was_on_a_roll != is_on_a_roll(&file.job) {
            file.job.objective = None;
        }
        file.job.objective = root.optional("objective", |field| field.choice(&Objective::ALL))?.or(file.job.objective);
        for entry in root.get("files").iter().flat_map(Field::entries) {
            if !file.files.iter().any(|path| names(&entry, path)) {
                file.warnings.push(entry.error(format!("the edits name {}, which was not read", entry.key())));
            }
        }
        file.files.push(self.path.clone());
        file.reconcile_materials();
        if root.list("stock", |entry| Ok(entry.get("file").is_some()))?.contains(&true) {
            use_unpriced_stock_first(&mut file);
        }
        Ok(file)
    }
}

/// As with `--stock`: what comes from a file without a price is at hand, and costs nothing beside new or priced stock.
fn use_unpriced_stock_first(file: &mut JobFile) {
    let all = file.job.stock.iter_mut().zip(&file.stock);
    let (at_hand, others): (Vec<_>, Vec<_>) =
        all.partition(|(stock, origin)| origin.is_imported && stock.cost.is_none());
    at_hand.into_iter().filter(|_| !others.is_empty()).for_each(|(stock, _)| stock.cost = Some(0.0));
}

fn is_on_a_roll(job: &Job) -> bool {
    job.stock.first().is_some_and(Stock::is_roll)
}

fn id_of(entry: &Field) -> Result<Option<String>> {
    entry.require_map("an edit")?;
    entry.optional("id", Field::text)
}

fn has_shape(entry: &Field) -> bool {
    SHAPES.iter().any(|key| entry.get(key).is_some())
}

fn unknown<'a>(entry: &Field, kind: &str, ids: impl Iterator<Item = &'a str>) -> crate::Diagnostic {
    let id = entry.get("id").and_then(|id| id.text().ok()).unwrap_or_default();
    let mut ids: Vec<&str> = ids.collect();
    ids.sort_unstable();
    entry.error(format!("there is no {kind} \"{id}\" to edit, and a new one needs a shape")).choices(&id, ids)
}

fn change_part(part: &mut Part, entry: &Field) -> Result<()> {
    entry.entries().try_for_each(|field| {
        match field.key() {
            "id" => {}
            "quantity" => part.quantity = field.count()?,
            "rotations" => part.rotations = rotations(&field)?,
            "mirror" => part.mirror = field.flag()?,
            "value" => part.value = entry.optional("value", Field::number)?,
            _ => change_extra(&mut part.extras, &field, Owner::Part(0))?,
        }
        Ok(())
    })
}

fn edit_stock(gatherer: &mut Gatherer, entry: &Field, folder: &Path) -> Result<()> {
    let id = id_of(entry)?;
    let file = &mut gatherer.file;
    match file.job.stock.iter().position(|stock| Some(&stock.id) == id.as_ref()) {
        Some(index) if entry.optional("remove", Field::flag)? == Some(true) => {
            file.job.stock.remove(index);
            file.stock.remove(index);
        }
        Some(index) => change_stock(&mut file.job.stock[index], entry)?,
        None if has_shape(entry) => {
            let first = file.job.stock.len();
            gatherer.stock(entry, folder)?;
            let job = &mut gatherer.file.job;
            // As with `--sheet` and `--roll`, the grain of plain stock runs along its length.
            if job.parts.iter().any(|part| part.extras.contains_key("grain")) && entry.get("file").is_none() {
                job.stock[first].extras.entry("grain".into()).or_insert(0.into());
            }
        }
        None => return Err(unknown(entry, "stock", file.job.stock.iter().map(|stock| stock.id.as_str()))),
    }
    Ok(())
}

fn change_stock(stock: &mut Stock, entry: &Field) -> Result<()> {
    entry.entries().try_for_each(|field| {
        match field.key() {
            "id" | "remove" => {}
            "quantity" if field.scalar() == Some("unlimited") => stock.quantity = None,
            "quantity" => stock.quantity = Some(field.count()?),
            "cost" => stock.cost = entry.optional("cost", Field::number)?,
            "rect" => stock.form = Form::Sheet(shape::rectangle(&field, &format!("stock \"{}\"", stock.id))?),
            "roll" => stock.form = Stock::roll("", field.positive()?).form,
            _ => change_extra(&mut stock.extras, &field, Owner::Stock(0))?,
        }
        Ok(())
    })
}

/// A key without a value is taken away.
fn change_extra(extras: &mut Extras, field: &Field, owner: Owner) -> Result<()> {
    if super::known_keys(owner).contains(&field.key()) {
        let error = field.error(format!("`{}` cannot be edited", field.key()));
        return Err(error.help("to add another shape, give it an id of its own"));
    }
    if field.is_null() {
        extras.remove(field.key());
    } else {
        extras.insert(field.key().into(), field.to_json());
    }
    Ok(())
}
