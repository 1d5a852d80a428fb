//! The keys of an order: `material`, `priority`, `spare`, `banding` and `columns`.
//!
//! They lie among an owner's extras, because a plugin of the pipeline may claim any of them for itself. Such a key is
//! *ceded*, and the functions here then answer as if it were absent. So read these keys here, never from the extras,
//! and from the job of a run or its solution, which knows what is ceded.

use crate::{Job, JobError, Owner};
use serde_json::Value;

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
            Owner::Job => &[],
            Owner::Part(_) => PART_KEYS,
            Owner::Stock(_) => STOCK_KEYS,
        }
    }

    /// Leaves a key to a plugin, on every owner of this kind.
    #[doc(hidden)]
    pub fn cede(&mut self, owner: Owner, key: &'static str) {
        self.ceded.insert((matches!(owner, Owner::Stock(_)), key));
    }

    fn order_key(&self, owner: Owner, key: &'static str) -> Option<&Value> {
        let value = self.extras_of(owner)?.get(key)?;
        let is_ceded = self.ceded.contains(&(matches!(owner, Owner::Stock(_)), key));
        (!is_ceded && Self::order_keys(owner).contains(&key)).then_some(value)
    }

    /// What a part or a stock is made of, such as `oak 19`.
    pub fn material(&self, owner: Owner) -> Option<String> {
        self.order_key(owner, "material").and_then(text).filter(|name| !name.is_empty())
    }

    /// No copy of a part is left out for the sake of parts of a lower priority.
    pub fn priority(&self, part: usize) -> f64 {
        self.order_key(Owner::Part(part), "priority").and_then(Value::as_f64).unwrap_or(0.0) + 0.0
    }

    /// How many copies beyond its quantity may be cut, where they need no more material.
    pub fn spare(&self, part: usize) -> u32 {
        self.order_key(Owner::Part(part), "spare").and_then(spares).unwrap_or(0)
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

fn unmet_expectation(key: &str, value: &Value) -> Option<&'static str> {
    let has_texts = |is_known: fn(&str) -> bool| {
        let is_sound = |(key, value): (&String, &Value)| is_known(key) && (value.is_null() || text(value).is_some());
        value.as_object().is_some_and(|entries| entries.iter().all(is_sound))
    };
    let (is_met, expected) = match key {
        "material" => (text(value).is_some(), "a name"),
        "priority" => (value.is_number(), "a number"),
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
