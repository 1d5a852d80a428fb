//! Puts a job together from the files that the user or a job file names.

use super::materials::Choice;
use super::names::{Ids, name_and_quantity};
use super::{ImportOptions, JobFile, OrderOptions, Origin};
use crate::diagnostic::listed;
use crate::drawing::{Catalogue, Purpose};
use crate::files::ending;
use crate::import::{Contents, Import, Item, Problem, Settings};
use crate::{Diagnostic, Location, Result};
use marquetry_model::{Form, Job, Owner, Part, Rotations, Stock};
use std::collections::HashMap;
use std::path::{Path, PathBuf};

/// The most files whose names a merged part carries.
const MOST_NAMES: usize = 6;

pub(super) struct Gatherer<'a> {
    pub file: JobFile,
    pub options: &'a ImportOptions,
    pub order: &'a OrderOptions,
    /// The options give stock, so that of a job file is not read.
    pub replaces_stock: bool,
    pub part_ids: Ids,
    pub stock_ids: Ids,
    /// How the options have files read.
    pub flags: Settings,
    /// What the job file has under `import`.
    pub reading: Settings,
    /// The material that the options choose from all files.
    pub choice: Option<Choice>,
}

/// An item, with the files that it was found in.
pub(super) struct Found {
    pub item: Item,
    /// The first file's name, less any quantity, or the id of the entry that names the file.
    pub base: String,
    /// The names of other files that hold the same shape.
    pub twins: Vec<String>,
    pub location: Location,
}

pub(super) fn gather(inputs: &[PathBuf], options: &ImportOptions, order: &OrderOptions) -> Result<JobFile> {
    let mut gatherer = Gatherer::new(JobFile::default(), options, order);
    gatherer.file.job.units = options.units.unwrap_or_default();
    gatherer.file.root.location = inputs.first().map(|path| Location::file(path)).unwrap_or_default();
    // The job file comes first, since it says what units the drawings are converted to.
    let mut inputs: Vec<&PathBuf> = inputs.iter().collect();
    inputs.sort_by_key(|path| !["yaml", "yml", "json"].contains(&ending(path).as_str()));
    let (mut loose, mut job_path) = (Vec::new(), None);
    let mut errors = Vec::new();
    for path in inputs {
        // One bad file must not hide the others.
        let read = gatherer.read(path, &gatherer.flags.or(&gatherer.reading), Purpose::Parts);
        let Ok(contents) = read.map_err(|error| errors.push(error)) else { continue };
        if !matches!(contents, Contents::Items(_))
            && let Some(first) = job_path.replace(path)
        {
            return Err(Diagnostic::new(format!(
                "{} and {} are both jobs; give one at a time",
                first.display(),
                path.display()
            )));
        }
        match contents {
            Contents::Document(root) => gatherer.job(&root, path)?,
            Contents::Problem(problem) => gatherer.problem(problem, path),
            Contents::Items(items) => loose.extend(found(items, path, None, None)),
        }
    }
    errors.dedup_by_key(|error| error.to_string());
    if errors.len() > 1 {
        let all = Diagnostic::new(format!("{} files cannot be read", errors.len()));
        return Err(errors.iter().fold(all, |all, error| all.note(error.to_string().replace('\n', "\n   "))));
    }
    errors.pop().map_or(Ok(()), Err)?;
    let rotations = options.rotations.clone();
    gatherer.add_parts(loose, rotations.as_ref(), options.mirror);
    gatherer.choice.iter().try_for_each(|choice| choice.require_a_match(&gatherer.file.root.location))?;
    for path in &options.stock_files {
        gatherer.stock_from(path, None, &gatherer.flags.or(&gatherer.reading))?;
    }
    Ok(gatherer.file)
}

/// The items of one file. `id` and `quantity` stand in for what its name says.
pub(super) fn found(items: Vec<Item>, path: &Path, id: Option<&str>, quantity: Option<u32>) -> Vec<Found> {
    let (name, in_name) = name_and_quantity(path);
    let (base, location) = (id.map_or(name, str::to_owned), Location::file(path));
    let each = |mut item: Item| {
        item.quantity = Some(item.quantity.unwrap_or(1).saturating_mul(quantity.or(in_name).unwrap_or(1)));
        Found { item, base: base.clone(), twins: Vec::new(), location: location.clone() }
    };
    items.into_iter().map(each).collect()
}

impl<'a> Gatherer<'a> {
    pub fn new(file: JobFile, options: &'a ImportOptions, order: &'a OrderOptions) -> Self {
        let replaces_stock = options.replaces_stock(order);
        let flags = Settings { reading: options.reading.clone(), drawing: order.drawing.clone() };
        let (part_ids, stock_ids, reading) = Default::default();
        let choice = options.reading.material.as_deref().map(Choice::new);
        Self { file, options, order, replaces_stock, part_ids, stock_ids, flags, reading, choice }
    }

    /// With the drawings that its rows name, and without the materials that are not chosen.
    pub fn read(&mut self, path: &Path, reading: &Settings, purpose: Purpose) -> Result<Contents> {
        let mut items = match self.import(path, reading, purpose)? {
            Contents::Items(rows) => self.with_drawings(rows, path, reading, purpose)?,
            other => return Ok(other),
        };
        let mut for_this_file = reading.material.as_deref().filter(|_| self.choice.is_none()).map(Choice::new);
        match (self.choice.as_mut().or(for_this_file.as_mut()), purpose) {
            (None, _) => {}
            (Some(choice), Purpose::Stock) => choice.keep_stock(&mut items),
            (Some(choice), Purpose::Parts) => {
                let unassigned = choice.keep_parts(&mut items);
                if !unassigned.is_empty() {
                    let message = format!("these parts have no material, and are left out: {}", listed(unassigned));
                    self.file.warnings.push(Diagnostic::new(message).at(&Location::file(path)));
                }
                let mut own = for_this_file.iter().filter(|_| items.is_empty());
                own.try_for_each(|choice| choice.require_a_match(&Location::file(path)))?;
            }
        }
        Ok(Contents::Items(items))
    }

    pub(super) fn import(&mut self, path: &Path, reading: &Settings, purpose: Purpose) -> Result<Contents> {
        let reading = &self.order.edited_reading(path, reading)?;
        self.file.files.push(path.into());
        self.file.files.extend(reading.drawing.conventions.clone().filter(|path| !self.file.files.contains(path)));
        let mut import = Import::new(path, reading, self.file.job.units);
        let contents = import.read(purpose)?;
        self.file.drawings.push(std::mem::take(&mut import.summary));
        self.file.warnings.extend(import.into_warnings());
        Ok(contents)
    }

    fn problem(&mut self, problem: Problem, path: &Path) {
        self.file.job.name = problem.name;
        self.file.job.spacing = problem.separation;
        self.file.job.margin = problem.separation;
        let parts = self.push_parts(found(problem.parts, path, None, Some(1)));
        for origin in &mut self.file.parts[parts..] {
            origin.is_imported = false;
            origin.is_listed = false;
        }
        if !self.replaces_stock {
            self.push_stock(found(problem.sheets, path, None, Some(1)));
            self.file.job.stock.extend(problem.roll.map(|width| Stock::roll("strip", width)));
            self.file.stock.resize(self.file.job.stock.len(), Origin::default());
            self.file.stock.iter_mut().for_each(|origin| origin.is_imported = false);
        }
    }

    /// Adds parts, identical ones as one. Returns the index of the first.
    pub fn add_parts(&mut self, all: Vec<Found>, rotations: Option<&Rotations>, mirror: bool) -> usize {
        let (usual, fixed) = (Part::rectangle("", 1.0, 1.0).rotations, Rotations::Listed(vec![0.0]));
        let (mut kept, mut drawn, mut listed_rows) = (Vec::<Found>::new(), Catalogue::default(), HashMap::new());
        for next in all {
            let Item { name, shape, rotations: own, price, extras, artwork, keeps_apart, .. } = &next.item;
            let label = format!("{name:?} {own:?} {price:?} {extras:?}");
            // Grain and zones are written for the part as it lies.
            let has_no_direction = |key: &String| key != "banding" && Job::order_keys(Owner::Part(0)).contains(&&**key);
            let may_turn = own.is_none() && extras.keys().all(has_no_direction);
            let (rotations, mirror) = if may_turn { (rotations.unwrap_or(&usual), mirror) } else { (&fixed, false) };
            let twin = match artwork {
                _ if *keeps_apart => None,
                Some(artwork) => drawn.find_or_add(kept.len(), artwork, label, rotations, mirror),
                None => Some(*listed_rows.entry(format!("{label} {shape:?}")).or_insert(kept.len())),
            };
            match twin.and_then(|twin| kept.get_mut(twin)) {
                Some(twin) => {
                    twin.item.quantity = twin.item.quantity.zip(next.item.quantity).map(|(a, b)| a.saturating_add(b));
                    add_spares(&mut twin.item, &next.item);
                    twin.twins
                        .extend((next.base != twin.base && !twin.twins.contains(&next.base)).then_some(next.base));
                }
                None => kept.push(next),
            }
        }
        self.push_parts(kept)
    }

    fn push_parts(&mut self, all: Vec<Found>) -> usize {
        let first = self.file.job.parts.len();
        for (id, Found { item, location, .. }) in ids(&all, &mut self.part_ids).into_iter().zip(all) {
            let is_listed = item.artwork.is_none();
            let drawn = item.artwork.map(|artwork| (artwork, item.shape.clone()));
            let mut part = Part::new(id, item.shape).quantity(item.quantity.unwrap_or(1));
            // A piece that is drawn askew needs the turns that bring its grain onto an axis.
            if let Some(grain) = item.extras.get("grain").and_then(|grain| grain.as_f64()) {
                part = part.rotations([0.0, 90.0, 180.0, 270.0].map(|turn| turn + (-grain).rem_euclid(90.0)));
            }
            (part.rotations, part.value, part.extras) =
                (item.rotations.unwrap_or(part.rotations), item.price, item.extras);
            part.mirror = item.may_mirror;
            self.file.job.parts.push(part);
            self.file.parts.push(Origin {
                location,
                entry: None,
                is_imported: true,
                is_listed,
                is_handed: item.is_handed,
                drawn,
            });
        }
        first
    }

    pub fn push_stock(&mut self, all: Vec<Found>) {
        let parts_have_grain = self.file.job.parts.iter().any(|part| part.extras.contains_key("grain"));
        for (id, Found { item, location, .. }) in ids(&all, &mut self.stock_ids).into_iter().zip(all) {
            let mut stock = Stock::new(id, Form::Sheet(item.shape));
            (stock.quantity, stock.cost, stock.extras) = (item.quantity, item.price, item.extras);
            // The grain of a board runs along its length.
            if item.may_have_grain && parts_have_grain {
                stock.extras.insert("grain".into(), 0.into());
            }
            self.file.job.stock.push(stock);
            self.file.stock.push(Origin { location, is_imported: true, ..Origin::default() });
        }
    }
}

/// Two rows that each allow spares allow their sum.
fn add_spares(kept: &mut Item, merged: &Item) {
    let spares = |item: &Item| item.extras.get("spare")?.as_u64();
    if let Some((own, more)) = spares(kept).zip(spares(merged)).filter(|_| kept.artwork.is_none()) {
        kept.extras.insert("spare".into(), own.saturating_add(more).into());
    }
}

/// An item's own name, or else that of its file, numbered if the file holds several.
fn ids(all: &[Found], taken: &mut Ids) -> Vec<String> {
    let mut counts: HashMap<&str, (usize, usize)> = HashMap::new();
    all.iter()
        .filter(|found| found.item.name.is_none())
        .for_each(|found| counts.entry(&found.base).or_default().1 += 1);
    let wanted = |found: &Found| {
        let Some((number, total)) = counts.get_mut(found.base.as_str()).filter(|_| found.item.name.is_none()) else {
            return found.item.name.clone().unwrap_or_default();
        };
        *number += 1;
        let own = if *total > 1 { format!("{}-{number}", found.base) } else { found.base.clone() };
        let others = found
            .twins
            .iter()
            .take(MOST_NAMES - 1)
            .cloned()
            .chain((found.twins.len() >= MOST_NAMES).then(|| "…".into()));
        listed([own].into_iter().chain(others))
    };
    all.iter().map(wanted).map(|id| taken.fresh(&id)).collect()
}
