//! Telling which names mean the same material, and choosing one material.
//!
//! The engine compares names letter by letter. Lists from several hands do not: `Oak 19`, `oak 19 mm` and `19mm Oak`.

use super::JobFile;
use crate::diagnostic::listed;
use crate::import::{Item, amount_in};
use crate::{Diagnostic, Location};
use marquetry_model::{Extras, Owner};
use std::collections::BTreeSet;
use unicode_normalization::UnicodeNormalization;

/// A name without its spelling.
#[derive(PartialEq)]
struct Key {
    words: Vec<String>,
    /// The last is taken for the thickness.
    numbers: Vec<f64>,
}

impl Key {
    fn of(name: &str) -> Self {
        let name = name.nfkc().collect::<String>().to_lowercase();
        let words = name.split(|letter: char| letter.is_whitespace() || "_()".contains(letter));
        let words =
            words.map(|word| word.trim_end_matches([',', '.'])).filter(|word| !["", "-", "mm", "in"].contains(word));
        let (numbers, words): (Vec<&str>, Vec<&str>) = words.partition(|word| amount_in(word).is_some());
        Self {
            words: words.into_iter().map(str::to_owned).collect(),
            numbers: numbers.into_iter().filter_map(amount_in).collect(),
        }
    }

    /// Whether it is the other's name alone, or its thickness alone.
    fn is_short_for(&self, other: &Self) -> bool {
        let Some((&thickness, rest)) = other.numbers.split_last() else { return false };
        let is_the_name = self.words == other.words && self.numbers == rest;
        self != other && (is_the_name || self.words.is_empty() && self.numbers == [thickness])
    }
}

pub(super) fn material_in(extras: &Extras) -> Option<String> {
    let value = extras.get("material")?;
    Some(value.as_str().map_or_else(|| value.to_string(), str::to_owned)).filter(|name| !name.is_empty())
}

/// The choice of one material, by its whole name or, for all its thicknesses, by its name alone.
pub(super) struct Choice {
    wanted: String,
    key: Key,
    seen: BTreeSet<String>,
    has_matched: bool,
}

impl Choice {
    pub fn new(wanted: &str) -> Self {
        Self { wanted: wanted.into(), key: Key::of(wanted), seen: BTreeSet::new(), has_matched: false }
    }

    pub fn takes(&mut self, material: &str) -> bool {
        let key = Key::of(material);
        let is_taken = self.key == key || self.key.is_short_for(&key);
        self.seen.insert(material.into());
        self.has_matched |= is_taken;
        is_taken
    }

    /// A file that names no material keeps all its parts. Returns the names of those that go for having none.
    pub fn keep_parts(&mut self, items: &mut Vec<Item>) -> Vec<String> {
        if items.iter().all(|item| material_in(&item.extras).is_none()) {
            return Vec::new();
        }
        let unassigned = items.iter().filter(|item| material_in(&item.extras).is_none());
        let unassigned = unassigned.map(|item| item.name.clone().unwrap_or("one without a name".into())).collect();
        items.retain(|item| material_in(&item.extras).is_some_and(|material| self.takes(&material)));
        unassigned
    }

    /// If none would be left, all stay: the reason for the unplaced parts then names what there is.
    pub fn keep_stock(&self, items: &mut Vec<Item>) {
        let is_related = |key: Key| key == self.key || key.is_short_for(&self.key) || self.key.is_short_for(&key);
        let may_serve = |item: &Item| material_in(&item.extras).is_none_or(|material| is_related(Key::of(&material)));
        if items.iter().any(may_serve) {
            items.retain(may_serve);
        }
    }

    pub fn require_a_match(&self, location: &Location) -> Result<(), Diagnostic> {
        if self.has_matched { Ok(()) } else { Err(unknown(&self.wanted, &self.seen).at(location)) }
    }
}

pub(super) fn unknown<'a>(wanted: &str, known: impl IntoIterator<Item = &'a String>) -> Diagnostic {
    let names = listed(known.into_iter().map(|material| format!("`{material}`")));
    let note = if names.is_empty() { "no part has a material".into() } else { format!("the materials are {names}") };
    Diagnostic::new(format!("no part is of the material `{wanted}`")).note(note)
}

impl JobFile {
    /// Gives one spelling to the names that mean the same. What a job file writes out stays as it is.
    pub(super) fn reconcile_materials(&mut self) {
        let mut owners: Vec<Owner> = self.job.owners().collect();
        owners.sort_by_key(|&owner| !self.writes_material(owner));
        let mut spellings: Vec<(Key, String)> = Vec::new();
        for owner in owners {
            let Some(name) = self.job.material(owner) else { continue };
            let key = Key::of(&name);
            match spellings.iter().find(|(known, _)| *known == key) {
                Some((_, first)) => self.rename_material(owner, first),
                None => spellings.push((key, name)),
            }
        }
        self.pair_short_names();
    }

    /// Stock of `Oak` serves parts of `Oak 19`, and the other way round, where nothing else could be meant.
    fn pair_short_names(&mut self) {
        let job = &self.job;
        let of_parts = job.materials();
        let of_stock: BTreeSet<String> =
            (0..job.stock.len()).filter_map(|own| job.material(Owner::Stock(own))).collect();
        let are_related =
            |a: &str, b: &str| Key::of(a).is_short_for(&Key::of(b)) || Key::of(b).is_short_for(&Key::of(a));
        for wanted in of_parts.iter().filter(|wanted| !of_stock.contains(*wanted)) {
            let related: Vec<&String> = of_stock.iter().filter(|offered| are_related(wanted, offered)).collect();
            let [offered] = related[..] else { continue };
            if of_parts.iter().any(|other| other != wanted && (other == offered || are_related(other, offered))) {
                continue;
            }
            let mut names = [wanted, offered];
            names.sort_by_key(|name| name.len());
            let bearers = |name: &String| -> Vec<Owner> {
                self.job.owners().filter(|&owner| self.job.material(owner).as_ref() == Some(name)).collect()
            };
            let may_change = |name: &String| !bearers(name).into_iter().any(|owner| self.writes_material(owner));
            let Some([old, new]) = [names, [names[1], names[0]]].into_iter().find(|[old, _]| may_change(old)) else {
                continue;
            };
            bearers(old).into_iter().for_each(|owner| self.rename_material(owner, new));
            self.warnings
                .push(Diagnostic::new(format!("the parts of `{wanted}` are cut from the stock of `{offered}`")));
        }
    }

    fn writes_material(&self, owner: Owner) -> bool {
        self.origin(owner).and_then(|origin| origin.entry.as_ref()?.get("material")).is_some()
    }

    fn rename_material(&mut self, owner: Owner, name: &str) {
        let extras = match owner {
            _ if self.writes_material(owner) => return,
            Owner::Job => return,
            Owner::Part(index) => &mut self.job.parts[index].extras,
            Owner::Stock(index) => &mut self.job.stock[index].extras,
        };
        extras.insert("material".into(), name.into());
    }
}
