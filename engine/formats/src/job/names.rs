//! Ids and quantities for what comes without them.

use std::collections::{HashMap, HashSet};
use std::path::Path;

/// The name and the quantity in a file's name: `bracket_x12`, `bracket-12x`, `bracket qty12` or `12x_bracket`.
///
/// `plate_100x200` and `bolt M8x12` are sizes, and have none.
pub(super) fn name_and_quantity(path: &Path) -> (String, Option<u32>) {
    const SEPARATORS: [char; 3] = ['_', '-', ' '];
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let quantity = |word: &str| {
        let word = word.trim_start_matches('(').trim_end_matches(')').to_lowercase();
        let prefixed = ["x", "×", "qty"].iter().find_map(|prefix| word.strip_prefix(prefix));
        let digits = prefixed.or_else(|| ["x", "×", "pcs"].iter().find_map(|suffix| word.strip_suffix(suffix)))?;
        digits.parse::<u32>().ok().filter(|&count| count > 0 && !digits.starts_with('+'))
    };
    let last = stem.rsplit_once(SEPARATORS).and_then(|(name, word)| Some((name, quantity(word)?)));
    let first = || {
        stem.split_once(SEPARATORS)
            .and_then(|(word, name)| Some((name, quantity(word).filter(|_| word.ends_with(['x', 'X']))?)))
    };
    match last.or_else(first).map(|(name, count)| (name.trim_matches(SEPARATORS), count)) {
        Some((name, count)) if !name.is_empty() => (name.into(), Some(count)),
        _ => (stem.into(), None),
    }
}

/// The ids in use among the parts, or among the stock.
#[derive(Default)]
pub(super) struct Ids {
    taken: HashSet<String>,
    repeats: HashMap<String, usize>,
}

impl Ids {
    pub fn reserve(&mut self, id: &str) {
        self.taken.insert(id.into());
    }

    /// `wanted`, with a number after it if it is taken.
    pub fn fresh(&mut self, wanted: &str) -> String {
        let mut id = wanted.to_owned();
        while !self.taken.insert(id.clone()) {
            let repeats = self.repeats.entry(wanted.into()).or_insert(1);
            *repeats += 1;
            id = format!("{wanted} ({repeats})");
        }
        id
    }
}
