//! The keys of an order: `material`, `priority`, `spare`, `setup_cost`, `common_lines`, `banding` and `columns`.
//!
//! They lie among an owner's extras, because a plugin of the pipeline may claim any of them for itself. Such a key is
//! *ceded*, and the functions here then answer as if it were absent. So read these keys here, never from the extras,
//! and from the job of a run or its solution, which knows what is ceded.

use crate::{Job, JobError, Objective, Owner, Sheet};
use serde_json::Value;
use std::collections::HashSet;
use std::mem::discriminant;

const PART_KEYS: &[&str] = &["material", "priority", "spare", "banding", "columns"];
const STOCK_KEYS: &[&str] = &["material", "columns"];

/// The sides of a part as it is drawn.
const SIDES: [&str; 4] = ["left", "right", "top", "bottom"];
const MOST_SPARES: u64 = 1_000_000;

impl Job {
    /// The keys of an order that this kind of owner may have.
    #[doc(hidden)]
    pub const fn order_keys(owner: Owner) -> &'static [&'static str] {
        match owner {
            Owner::Job => &["setup_cost", "common_lines"],
            Owner::Part(_) => PART_KEYS,
            Owner::Stock(_) => STOCK_KEYS,
        }
    }

    /// Leaves a key to a plugin, on every owner of this kind.
    #[doc(hidden)]
    pub fn cede(&mut self, owner: Owner, key: &'static str) {
        self.ceded.insert((discriminant(&owner), key));
    }

    fn order_key(&self, owner: Owner, key: &'static str) -> Option<&Value> {
        let value = self.extras_of(owner)?.get(key)?;
        let is_ceded = self.ceded.contains(&(discriminant(&owner), key));
        (!is_ceded && Self::order_keys(owner).contains(&key)).then_some(value)
    }

    /// What a part or a stock is made of, such as `oak 19`.
    pub fn material(&self, owner: Owner) -> Option<String> {
        self.order_key(owner, "material").and_then(text).filter(|name| !name.is_empty())
    }

    /// The materials of the parts, each once, in the order in which they first appear.
    pub fn materials(&self) -> Vec<String> {
        distinct((0..self.parts.len()).filter_map(|part| self.material(Owner::Part(part))))
    }

    /// What a sheet is made of: the material of its stock, or else that of its parts.
    pub fn material_of_sheet(&self, sheet: &Sheet) -> Option<String> {
        self.materials_on(sheet).next()
    }

    /// The stock's, then each placement's.
    fn materials_on(&self, sheet: &Sheet) -> impl Iterator<Item = String> {
        let parts = sheet.placements.iter().map(|placement| Owner::Part(placement.part));
        [Owner::Stock(sheet.stock)].into_iter().chain(parts).filter_map(|owner| self.material(owner))
    }

    /// Whether a part may be cut from a stock, as far as their materials go.
    #[doc(hidden)]
    pub fn materials_agree(&self, part: usize, stock: usize) -> bool {
        let both = self.material(Owner::Part(part)).zip(self.material(Owner::Stock(stock)));
        both.is_none_or(|(wanted, offered)| wanted == offered)
    }

    /// What is wrong with the materials on a sheet, if anything.
    pub(crate) fn material_fault(&self, sheet: &Sheet) -> Option<String> {
        let own = self.material_of_sheet(sheet)?;
        let parts = || sheet.placements.iter().map(|placement| Owner::Part(placement.part));
        let of_material = |owner: Owner| Some((owner, self.material(owner)?));
        let (stranger, other) = parts().filter_map(of_material).find(|(_, material)| *material != own)?;
        let (first, _) = [Owner::Stock(sheet.stock)].into_iter().chain(parts()).find_map(of_material)?;
        Some(format!("{} is of \"{other}\", but {} is of \"{own}\"", self.describe(stranger), self.describe(first)))
    }

    /// How many pieces of each stock the sheets use up. A roll without a material serves each material once.
    pub(crate) fn stock_used(&self, sheets: &[Sheet]) -> Vec<u64> {
        let mut used = vec![0; self.stock.len()];
        let mut unrolled = HashSet::new();
        for sheet in sheets {
            let is_for_a_new_material = self.stock[sheet.stock].is_roll()
                && unrolled.insert((sheet.stock, self.material_of_sheet(sheet)))
                && used[sheet.stock] > 0;
            used[sheet.stock] += u64::from(sheet.copies).saturating_sub(u64::from(is_for_a_new_material));
        }
        used
    }

    /// Why a roll cannot be in the job beside its other stock, if it cannot.
    pub(crate) fn roll_conflict(&self, roll: usize) -> Option<&'static str> {
        let material = self.material(Owner::Stock(roll));
        if !self.stock.iter().all(|stock| stock.is_roll()) {
            Some("must be the job's only stock, or one of several rolls: it does not go with sheets")
        } else if (0..roll).any(|earlier| self.material(Owner::Stock(earlier)) == material) {
            Some("must be the job's only stock, unless each roll has a `material` of its own")
        } else {
            None
        }
    }

    /// The keys of a part that may bear on where it lies: all but those that only travel with it.
    #[doc(hidden)]
    pub fn deciding_keys(&self, part: usize) -> Vec<(&String, &Value)> {
        let only_travels = |key: &str| {
            ["banding", "columns"].into_iter().any(|own| own == key && self.order_key(Owner::Part(part), own).is_some())
        };
        self.parts[part].extras.iter().filter(|(key, _)| !only_travels(key)).collect()
    }

    /// The parts' priorities, each once, the highest first.
    #[doc(hidden)]
    pub fn priorities(&self) -> Vec<f64> {
        let mut priorities: Vec<f64> = (0..self.parts.len()).map(|part| self.priority(part)).collect();
        priorities.sort_by(|a, b| b.total_cmp(a));
        priorities.dedup();
        priorities
    }

    /// For each part, what a missing copy weighs for its priority. That is nothing at the lowest priority. At any other
    /// it is more than all parts below it together, by their areas, their values or these weights.
    pub(crate) fn urgencies(&self) -> Vec<f64> {
        /// Past dozens of priorities the weights stop growing, so that their sums stay finite.
        const HEAVIEST: f64 = 1e200;
        let mut urgencies = vec![0.0; self.parts.len()];
        let mut lowest_first: Vec<(f64, usize)> =
            (0..self.parts.len()).map(|part| (self.priority(part), part)).collect();
        lowest_first.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut below = 0.0;
        for tier in lowest_first.chunk_by(|a, b| a.0 == b.0) {
            let smallest = tier.iter().map(|&(_, part)| self.stake(part)).fold(f64::INFINITY, f64::min);
            let factor = (2.0 * below / smallest).min(HEAVIEST);
            for &(_, index) in tier {
                let part = &self.parts[index];
                urgencies[index] = factor * self.stake(index);
                below += f64::from(part.quantity) * (urgencies[index] + part.shape.area() + part.worth());
            }
        }
        urgencies
    }

    /// What is lost with each copy of a part that is left out: its value under `max-value`, or else its area.
    #[doc(hidden)]
    pub fn stake(&self, part: usize) -> f64 {
        let part = &self.parts[part];
        let value = part.value.filter(|&value| value > 0.0 && self.objective() == Objective::MaxValue);
        value.unwrap_or_else(|| part.shape.area())
    }

    /// No copy of a part is left out for the sake of parts of a lower priority.
    pub fn priority(&self, part: usize) -> f64 {
        self.order_key(Owner::Part(part), "priority").and_then(Value::as_f64).unwrap_or(0.0) + 0.0
    }

    /// How many copies beyond its quantity may be cut, where they need no more material.
    pub fn spare(&self, part: usize) -> u32 {
        self.order_key(Owner::Part(part), "spare").and_then(spares).unwrap_or(0)
    }

    /// What each different arrangement adds to the cost, however many copies of it are cut.
    pub fn setup_cost(&self) -> f64 {
        self.order_key(Owner::Job, "setup_cost").and_then(Value::as_f64).unwrap_or(0.0)
    }

    /// Whether an edge that two parts share is cut only once.
    pub fn has_common_lines(&self) -> bool {
        self.order_key(Owner::Job, "common_lines").and_then(Value::as_bool).unwrap_or(false)
    }

    /// The banded sides of a part as it is drawn (`left`, `right`, `top`, `bottom`), each with its kind of banding.
    #[doc(hidden)]
    pub fn banding(&self, part: usize) -> Vec<(&'static str, String)> {
        let Some(sides) = self.order_key(Owner::Part(part), "banding") else { return Vec::new() };
        SIDES.into_iter().filter_map(|side| Some((side, text(sides.get(side)?)?))).collect()
    }

    /// The user's own columns, each with its heading.
    #[doc(hidden)]
    pub fn columns(&self, owner: Owner) -> Vec<(&str, String)> {
        let columns = self.order_key(owner, "columns").and_then(Value::as_object).into_iter().flatten();
        columns.filter_map(|(heading, value)| Some((heading.as_str(), text(value)?))).collect()
    }

    /// Checks the values of the keys that are not ceded.
    #[doc(hidden)]
    pub fn validate_order(&self) -> Result<(), JobError> {
        for owner in self.owners() {
            for &key in Self::order_keys(owner) {
                let Some(value) = self.order_key(owner, key) else { continue };
                if let Some(expected) = unmet_expectation(key, value) {
                    let message = format!("the {key} of {} must be {expected}, not {value}", self.describe(owner));
                    return Err(JobError { owner, key: key.into(), message });
                }
            }
        }
        Ok(())
    }
}

fn distinct(names: impl Iterator<Item = String>) -> Vec<String> {
    let mut seen = HashSet::new();
    names.filter(|name| seen.insert(name.clone())).collect()
}

fn unmet_expectation(key: &str, value: &Value) -> Option<&'static str> {
    let has_texts = |is_known: fn(&str) -> bool| {
        let is_sound = |(key, value): (&String, &Value)| is_known(key) && (value.is_null() || text(value).is_some());
        value.as_object().is_some_and(|entries| entries.iter().all(is_sound))
    };
    let (is_met, expected) = match key {
        "material" => (text(value).is_some(), "a name"),
        "common_lines" => (value.is_boolean(), "`true` or `false`"),
        "priority" => (value.is_number(), "a number"),
        "setup_cost" => (value.as_f64().is_some_and(|cost| (0.0..=1e24).contains(&cost)), "a number from 0 to 1e24"),
        "spare" => (spares(value).is_some(), "a whole number from 0 to a million"),
        "banding" => (has_texts(|side| SIDES.contains(&side)), "a kind for each of `left`, `right`, `top`, `bottom`"),
        _ => (has_texts(|_| true), "a text for each heading"),
    };
    (!is_met).then_some(expected)
}

fn spares(value: &Value) -> Option<u32> {
    let count = value.as_f64()?;
    (count.fract() == 0.0 && (0.0..=MOST_SPARES as f64).contains(&count)).then_some(count as u32)
}

/// A name such as `18` or `true` is no string to YAML.
fn text(value: &Value) -> Option<String> {
    match value {
        Value::String(text) => Some(text.clone()),
        Value::Number(number) => number.as_f64().map(|number| number.to_string()),
        Value::Bool(flag) => Some(flag.to_string()),
        _ => None,
    }
}
