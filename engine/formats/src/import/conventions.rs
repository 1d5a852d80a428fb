//! What the names in other programs' files mean: `conventions.yaml`, and what a user adds to it.
//!
//! The file has sections, such as `layers`. Each lists its meanings, such as `mark`, with the entries that have that
//! meaning. How an entry is matched is up to the reader that asks for the section.

use crate::Result;
use crate::document::{self, Field};
use crate::files::read_text;
use std::path::Path;
use std::sync::{Arc, LazyLock};

static BUILT_IN: LazyLock<Arc<Conventions>> = LazyLock::new(|| {
    let root = document::parse("conventions.yaml", Conventions::TEXT);
    let entries = root.and_then(|root| entries(&root, false));
    Arc::new(Conventions(entries.expect("the built-in conventions are sound")))
});

pub(crate) struct Conventions(Vec<Convention>);

#[derive(Clone)]
pub(crate) struct Convention {
    section: String,
    pub meaning: String,
    /// In lower case.
    pub text: String,
    pub is_users: bool,
}

impl Conventions {
    pub const TEXT: &str = include_str!("../../conventions.yaml");

    pub fn built_in() -> Arc<Self> {
        BUILT_IN.clone()
    }

    /// The built-in ones, after those of a user's file.
    pub fn extended_by(path: &Path) -> Result<Arc<Self>> {
        let root = document::parse(&path.display().to_string(), read_text(path)?)?;
        root.only("a file of conventions", &BUILT_IN.names(|entry| Some(&entry.section)))?;
        for section in root.entries() {
            let meanings = BUILT_IN.names(|entry| (entry.section == section.key()).then_some(&entry.meaning));
            section.only(&format!("`{}`", section.key()), &meanings)?;
        }
        Ok(Arc::new(Self([entries(&root, true)?, BUILT_IN.0.clone()].concat())))
    }

    /// The user's entries first, and each file's in its order.
    pub fn section<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a Convention> {
        self.0.iter().filter(move |entry| entry.section == name)
    }

    fn names<'a>(&'a self, name_of: impl Fn(&'a Convention) -> Option<&'a String>) -> Vec<&'a str> {
        let mut names: Vec<&str> = self.0.iter().filter_map(name_of).map(String::as_str).collect();
        names.dedup();
        names
    }
}

fn entries(root: &Field, is_users: bool) -> Result<Vec<Convention>> {
    let mut entries = Vec::new();
    for section in root.entries() {
        for meaning in section.entries() {
            for text in section.list(meaning.key(), Field::text)? {
                let text = text.trim().to_lowercase();
                entries.push(Convention {
                    section: section.key().into(),
                    meaning: meaning.key().into(),
                    text,
                    is_users,
                });
            }
        }
    }
    Ok(entries)
}
