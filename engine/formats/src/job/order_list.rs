//! The rows of a list that name drawings.

use super::gather::Gatherer;
use super::names::name_and_quantity;
use crate::drawing::Purpose;
use crate::import::Settings;
use crate::import::{Contents, Item};
use crate::{Diagnostic, Location, Result};
use std::collections::HashMap;
use std::path::{Path, PathBuf};

impl Gatherer<'_> {
    /// Puts the shapes of its drawing in the place of each such row. What the row says wins over the drawing.
    pub(super) fn with_drawings(
        &mut self,
        rows: Vec<Item>,
        list: &Path,
        reading: &Settings,
        purpose: Purpose,
    ) -> Result<Vec<Item>> {
        let mut drawings: HashMap<PathBuf, Vec<Item>> = HashMap::new();
        let mut items = Vec::new();
        for row in rows {
            let Some(path) = &row.file else {
                items.push(row);
                continue;
            };
            if !drawings.contains_key(path) {
                let drawing = self.drawing(path, reading, purpose);
                drawings
                    .insert(path.clone(), drawing.map_err(|error| error.note(format!("{} names it", list.display())))?);
            }
            let (file_name, in_file_name) = name_and_quantity(path);
            let sets = row.quantity.or(in_file_name).unwrap_or(1);
            for mut item in drawings[path].iter().cloned() {
                let is_alone = drawings[path].len() == 1;
                let row_name = row.name.clone();
                item.name = if is_alone { row_name.or(item.name) } else { item.name.or(row_name) };
                item.name.get_or_insert_with(|| file_name.clone());
                item.quantity = Some(item.quantity.unwrap_or(1).saturating_mul(sets));
                item.rotations = row.rotations.clone().or(item.rotations);
                item.price = row.price.or(item.price);
                // A grain line says more than a column can.
                let grain = item.extras.remove_entry("grain");
                item.extras.extend(row.extras.clone().into_iter().chain(grain));
                items.push(item);
            }
        }
        Ok(items)
    }

    fn drawing(&mut self, path: &Path, reading: &Settings, purpose: Purpose) -> Result<Vec<Item>> {
        match self.import(path, reading, purpose)? {
            Contents::Items(items) if items.iter().all(|item| item.artwork.is_some()) => Ok(items),
            _ => Err(Diagnostic::new("a row of a list names a drawing, and this is none").at(&Location::file(path))),
        }
    }
}
