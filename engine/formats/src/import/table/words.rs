//! What the words in a table mean, by the conventions.

use super::columns::Column;
use crate::import::Conventions;
use std::collections::HashMap;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

pub(super) struct Words {
    /// By spelling. A lower rank wins where two columns mean the same.
    headings: HashMap<String, Vec<(usize, Column)>>,
    /// By spelling, the meanings in the section `cells`.
    cells: HashMap<String, Vec<String>>,
}

impl Words {
    pub fn new(conventions: &Conventions) -> Self {
        let mut words = Self { headings: HashMap::new(), cells: HashMap::new() };
        for (rank, entry) in conventions.section("columns").enumerate() {
            let meanings = words.headings.entry(spelling(&entry.text)).or_default();
            meanings.extend(Column::named(&entry.meaning).map(|column| (rank, column)));
        }
        for entry in conventions.section("cells") {
            words.cells.entry(spelling(&entry.text)).or_default().push(entry.meaning.clone());
        }
        words
    }

    /// What a heading may mean, each with its rank, the likeliest first.
    pub fn columns(&self, heading: &str) -> &[(usize, Column)] {
        self.headings.get(&spelling(heading)).map_or(&[], Vec::as_slice)
    }

    pub fn means(&self, text: &str, meaning: &str) -> bool {
        self.cells.get(&spelling(text)).is_some_and(|meanings| meanings.iter().any(|own| own == meaning))
    }

    /// The value that goes with the first of these meanings that the text has.
    pub fn choose<T: Clone>(&self, text: &str, choices: &[(&str, T)]) -> Option<T> {
        choices.iter().find(|(meaning, _)| self.means(text, meaning)).map(|(_, value)| value.clone())
    }
}

/// The words of a text, in lower case and without accents.
pub(super) fn split(text: &str) -> Vec<String> {
    let plain: String = text.nfkd().filter(|&letter| !is_combining_mark(letter)).collect();
    let plain = plain.to_lowercase();
    plain.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty()).map(str::to_owned).collect()
}

/// Without spaces and punctuation too, unless it is nothing else, as `#` or a tick.
fn spelling(text: &str) -> String {
    Some(split(text).concat()).filter(|letters| !letters.is_empty()).unwrap_or_else(|| text.trim().into())
}
