use super::{JobFile, Origin, materials};
use crate::{Diagnostic, DrawingOptions, ReadingOptions, Result};
use marquetry_model::{Job, Objective, Owner, Rotations, Stock, Units};
use std::path::PathBuf;

/// What a job file would say, for loose files. Given with a job file, each overrides it.
#[derive(Clone, Debug, Default)]
pub struct ImportOptions {
    /// The width of a roll to cut from.
    pub roll: Option<f64>,
    /// The sizes of sheets to cut from, each in any number.
    pub sheets: Vec<[f64; 2]>,
    /// Drawings, cut lists and layouts whose outlines, rows and offcuts are stock.
    pub stock_files: Vec<PathBuf>,
    pub spacing: Option<f64>,
    pub margin: Option<f64>,
    pub units: Option<Units>,
    /// For every part.
    pub rotations: Option<Rotations>,
    /// Every part may be cut mirrored.
    pub mirror: bool,
    /// Parts by id, each with the quantity that it is to have.
    pub quantities: Vec<(String, u32)>,
    /// Multiplies every part's quantity.
    pub sets: Option<u32>,
    pub reading: ReadingOptions,
}

/// What an order adds to [`ImportOptions`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
#[doc(hidden)]
pub struct OrderOptions {
    /// Materials, each with the width of its roll.
    pub rolls: Vec<(String, f64)>,
    /// Materials, each with a size of its sheets.
    pub sheets: Vec<(String, [f64; 2])>,
    /// Every part points the same way along the stock.
    pub nap: bool,
    pub common_lines: bool,
    /// Applied last.
    pub edits: Option<super::Edits>,
    pub drawing: DrawingOptions,
}

impl ImportOptions {
    fn has_rolls(&self, order: &OrderOptions) -> bool {
        self.roll.is_some() || !order.rolls.is_empty()
    }

    fn has_sheets(&self, order: &OrderOptions) -> bool {
        !self.sheets.is_empty() || !order.sheets.is_empty() || !self.stock_files.is_empty()
    }

    pub(super) fn replaces_stock(&self, order: &OrderOptions) -> bool {
        self.has_rolls(order) || self.has_sheets(order)
    }

    pub(super) fn apply(&self, order: &OrderOptions, file: &mut JobFile) -> Result<()> {
        let job = &mut file.job;
        job.spacing = self.spacing.unwrap_or(job.spacing);
        job.margin = self.margin.unwrap_or(job.margin);
        job.extras.extend(order.common_lines.then(|| ("common_lines".into(), true.into())));
        for (id, quantity) in &self.quantities {
            let job = &file.job;
            let Some(index) = job.parts.iter().position(|part| part.id == *id) else {
                let unknown = Diagnostic::new(format!("a quantity is given for \"{id}\", but no part has that id"));
                return Err(unknown.choices(id, job.parts.iter().map(|part| part.id.as_str())));
            };
            file.set_quantity(index, *quantity, self);
        }
        for (part, origin) in file.job.parts.iter_mut().zip(&file.parts) {
            part.quantity = part.quantity.saturating_mul(self.sets.unwrap_or(1));
            part.rotations = self.rotations.as_ref().unwrap_or(&part.rotations).clone();
            part.mirror = (part.mirror || self.mirror) && !origin.is_handed;
        }
        if order.nap {
            add_nap(&mut file.job);
        }
        let from_files = file.job.stock.len();
        self.add_stock(order, file)?;
        file.reconcile_materials();
        if self.reading.material.is_none() {
            require_parts_for(&file.job, from_files)?;
        }
        if !self.stock_files.is_empty() {
            use_unpriced_stock_first(&mut file.job.stock, from_files);
        }
        warn_of_a_lone_grain(file);
        Ok(())
    }

    fn add_stock(&self, order: &OrderOptions, file: &mut JobFile) -> Result<()> {
        let job = &mut file.job;
        let has_rolls = self.has_rolls(order);
        if has_rolls && self.has_sheets(order) {
            return Err(Diagnostic::new("a job is cut from a roll or from sheets, not from both"));
        }
        if self.replaces_stock(order) {
            job.objective = job.objective.filter(|&objective| (objective == Objective::MinLength) == has_rolls);
        }
        let roll = self.roll.map(|width| Stock::roll("roll", width));
        let sheets = self.sheets.iter().map(|&[x, y]| Stock::rectangle(format!("{x}x{y}"), x, y));
        let own_rolls = (order.rolls.iter())
            .map(|(material, width)| Stock::roll(format!("{material} roll"), *width).with("material", &**material));
        let own_sheets = order.sheets.iter().map(|&(ref material, [x, y])| {
            Stock::rectangle(format!("{material} {x}x{y}"), x, y).with("material", &**material)
        });
        let has_grain = job.parts.iter().any(|part| part.extras.contains_key("grain"));
        for stock in roll.into_iter().chain(sheets).chain(own_rolls).chain(own_sheets) {
            // The grain of cloth and of boards runs along their length.
            job.stock.push(if has_grain { stock.with("grain", 0) } else { stock });
            file.stock.push(Origin::default());
        }
        Ok(())
    }
}

fn has_a_grain(stock: &Stock) -> bool {
    stock.extras.keys().any(|key| key.starts_with("grain"))
}

/// Where no grain is given, the nap runs along x.
fn add_nap(job: &mut Job) {
    for part in &mut job.parts {
        part.extras.entry("grain".into()).or_insert(0.into());
        part.extras.insert("one_way".into(), true.into());
    }
    for stock in job.stock.iter_mut().filter(|stock| !has_a_grain(stock)) {
        stock.extras.insert("grain".into(), 0.into());
    }
}

/// The material of the stock from `first` on was typed by the user, so one that no part has is a slip.
fn require_parts_for(job: &Job, first: usize) -> Result<()> {
    let known = job.materials();
    let mut typed = (first..job.stock.len()).filter_map(|stock| job.material(Owner::Stock(stock)));
    typed.find(|material| !known.contains(material)).map_or(Ok(()), |stray| Err(materials::unknown(&stray, &known)))
}

/// Stock from files that has no price is at hand, so it costs nothing beside stock that is new or has a price.
fn use_unpriced_stock_first(stock: &mut [Stock], from_files: usize) {
    if from_files < stock.len() || stock.iter().any(|stock| stock.cost.is_some()) {
        stock[..from_files].iter_mut().for_each(|stock| _ = stock.cost.get_or_insert(0.0));
    }
}

fn warn_of_a_lone_grain(file: &mut JobFile) {
    let job = &file.job;
    let lacks_grain = !job.stock.is_empty() && !job.stock.iter().any(has_a_grain);
    let mut imported = job.parts.iter().zip(&file.parts).filter(|(_, origin)| origin.is_imported);
    if let Some((part, origin)) = imported.find(|(part, _)| lacks_grain && part.extras.contains_key("grain")) {
        let message = format!("part \"{}\" has a grain, but no stock has one to line it up with", part.id);
        let help = "give the stock `grain: 0`, a column `grain`, or a line on a layer named GRAIN";
        file.warnings.push(Diagnostic::new(message).at(&origin.location).help(help));
    }
}
