//! The part or the stock that a row lists.
//!
//! If a row has both a size and a drawing, the drawing is used if it can be found.

use super::Cell;
use super::columns::{Column, Heading};
use super::list::Remarks;
use super::measure::{self, amount_in};
use super::row::Row;
use crate::files::{ending, read_bytes};
use crate::import::Item;
use crate::{Result, readable};
use marquetry_geometry::{Bounds, Shape};
use marquetry_model::Rotations;
use serde_json::{Map, Value};
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use unicode_normalization::UnicodeNormalization;

const DRAWING_ENDINGS: [&str; 3] = ["dxf", "svg", "svgz"];

pub(super) fn names_a_drawing(text: &str) -> bool {
    DRAWING_ENDINGS.contains(&ending(Path::new(text)).as_str())
}

/// Which way a row says that the grain runs.
#[derive(Clone, Copy)]
enum Grain {
    None,
    /// Along the side that is headed so.
    Along(Column),
    Vertical,
    Horizontal,
}

impl Row<'_> {
    pub fn item(&self, remarks: &mut Remarks) -> Result<Item> {
        let mut item = Item { file: self.drawing(remarks)?, ..Item::default() };
        let naming = [Column::Name, Column::Number].into_iter().find(|&column| self.cell(column).is_some());
        // A drawing's own name says more than a row's number.
        let naming = naming.filter(|&column| column == Column::Name || item.file.is_none());
        item.name = naming.map(|column| self.text(column)).transpose()?.flatten();
        if item.file.is_none() {
            let [length, width] = self.sides()?;
            item.shape = Shape::rectangle(Bounds::new(0.0, 0.0, length, width));
            item.name.get_or_insert_with(|| format!("{}x{}", readable(length), readable(width)));
            item.may_have_grain = !self.list.header.has(Column::Grain);
        }
        item.quantity = self.quantity()?;
        item.price = self.amount(Column::Price, "an amount", |amount| amount >= 0.0)?;
        let (rotations, keeps_to_the_grain) = self.rotation()?;
        item.rotations = rotations;
        let banding = self.banding()?;
        let has_unread_banding =
            banding.is_empty() && self.text(Column::Banding)?.is_some_and(|text| self.is_a_band(&text));
        let is_read = |heading: &Heading| match heading.role {
            Some(Column::Number) => naming == Some(Column::Number),
            Some(Column::File) => item.file.is_some(),
            Some(Column::Banding) => !has_unread_banding,
            Some(Column::Allowance) => self.at(heading).and_then(|cell| amount_in(&cell.to_string())) == Some(0.0),
            Some(Column::Kind) => self.at(heading).is_some_and(|cell| self.list.words.means(&cell.to_string(), "cut")),
            None | Some(Column::Other | Column::PerhapsQuantity) => false,
            Some(_) => true,
        };
        let unread: Vec<&Heading> = self.list.header.headings.iter().filter(|heading| !is_read(heading)).collect();
        if has_unread_banding {
            let help = "name the sides as in `L1 L2 W1`, `2L 1W` or `all`, or give each side a column";
            remarks.add("the banding of these rows is kept as text, and is not totalled", help, self);
        }
        if unread.iter().any(|heading| heading.role == Some(Column::Allowance) && self.at(heading).is_some()) {
            remarks.add("these rows have an allowance, which is not added", "write the sizes to cut", self);
        }
        let if_any = |entries: Map<String, Value>| (!entries.is_empty()).then_some(Value::Object(entries));
        let keys = [
            ("grain", self.grain(remarks)?.or(keeps_to_the_grain.then_some(0)).map(Value::from)),
            ("material", self.material()?.map(Value::from)),
            ("priority", self.priority()?.filter(|&priority| priority != 0.0).map(Value::from)),
            ("spare", self.count(Column::Spare)?.filter(|&spare| spare > 0).map(Value::from)),
            ("banding", if_any(banding)),
            ("columns", if_any(self.columns(&unread))),
        ];
        item.extras = keys.into_iter().filter_map(|(key, value)| Some((key.to_owned(), value?))).collect();
        Ok(item)
    }

    /// The drawing that the row names. Beside a size, a cell that names none is just text.
    fn drawing(&self, remarks: &mut Remarks) -> Result<Option<PathBuf>> {
        let Some(name) = self.text(Column::File)? else { return Ok(None) };
        let has_size = self.list.header.sides().any(|side| self.at(side).is_some());
        if has_size && !names_a_drawing(&name) {
            return Ok(None);
        }
        let folder = self.import.path.parent().unwrap_or(Path::new(""));
        let path = folder.join(name.replace('\\', "/"));
        if let Some(found) = find_drawing(&path) {
            return Ok(Some(found));
        }
        // So that a watch wakes when the file comes.
        let _ = read_bytes(&path);
        if has_size {
            let help = "a drawing is looked for from the folder of the list";
            remarks.add("these rows are cut as rectangles, since their drawings are not found", help, self);
            return Ok(None);
        }
        let error = self.error(Column::File, format!("names `{name}`, but there is no drawing {}", path.display()));
        Err(error.help("a drawing is looked for from the folder of the list"))
    }

    fn quantity(&self) -> Result<Option<u32>> {
        let Some(heading) = self.list.header.find(Column::Quantity) else { return Ok(None) };
        if self.line.merged.contains(&heading.index) {
            let error = self.error(Column::Quantity, "is merged with the row above, so it may be for each or for both");
            return Err(error.help("give each row its own quantity"));
        }
        let missing = || self.error(Column::Quantity, "is empty").help("give a quantity; 0 leaves the part out");
        self.count(Column::Quantity)?.ok_or_else(missing).map(Some)
    }

    fn priority(&self) -> Result<Option<f64>> {
        let levels = [("urgent", 2.0), ("high", 1.0), ("normal", 0.0), ("low", -1.0), ("yes", 1.0), ("no", 0.0)];
        let Some(text) = self.text(Column::Priority)? else { return Ok(None) };
        let (sign, digits) = text.strip_prefix(['-', '−']).map_or((1.0, text.as_str()), |digits| (-1.0, digits));
        match measure::number(digits, self.list.decimal_mark).or_else(|_| measure::number(digits, None)) {
            Ok(number) => Ok(Some(sign * number)),
            Err(_) => self.choice(Column::Priority, &levels, "a number, `urgent`, `high`, `normal` or `low`"),
        }
    }

    /// The material with its colour and thickness, as `Oak 19` or `Ply 0.75 in`.
    fn material(&self) -> Result<Option<String>> {
        let name = self.text(Column::Material)?.unwrap_or_default();
        // A code such as `#ff0000` is what the list's own program paints the part with.
        let is_news =
            |colour: &String| !colour.starts_with('#') && !name.to_lowercase().contains(&colour.to_lowercase());
        let colour = self.text(Column::Colour)?.filter(is_news).unwrap_or_default();
        let words: Vec<&str> = name.split_whitespace().chain(colour.split_whitespace()).collect();
        let name = (!words.is_empty()).then(|| words.join(" "));
        let (Some(cell), Some(written)) = (self.cell(Column::Thickness), self.text(Column::Thickness)?) else {
            return Ok(name);
        };
        // A thickness is small, so a mark in it is a decimal one.
        let cell = if let Cell::Text(text) = cell { &Cell::text(&text.replace(',', ".")) } else { cell };
        let (amount, thickness) = match self.measured(Column::Thickness, cell, Some('.')) {
            Ok((0.0, _)) => return Ok(name),
            Ok((inches, Some(25.4))) => (Some(inches), format!("{} in", readable(inches))),
            Ok((amount, unit)) => {
                let amount = readable(amount * unit.unwrap_or(1.0));
                (Some(amount), amount.to_string())
            }
            Err(_) => (None, written),
        };
        let is_said = |name: &str| amount.is_some() && name.split([' ', '_']).any(|word| amount_in(word) == amount);
        Ok(Some(match name {
            Some(name) if is_said(&name) => name,
            Some(name) => format!("{name} {thickness}"),
            None => thickness,
        }))
    }

    /// In degrees.
    fn grain(&self, remarks: &mut Remarks) -> Result<Option<u32>> {
        let choices = [
            ("no", Grain::None),
            ("no_grain", Grain::None),
            ("yes", Grain::Along(Column::Length)),
            ("along_length", Grain::Along(Column::Length)),
            ("along_width", Grain::Along(Column::Width)),
            ("along_height", Grain::Vertical),
            ("vertical", Grain::Vertical),
            ("horizontal", Grain::Horizontal),
        ];
        let header = &self.list.header;
        let is_wide_along_x = header.find(Column::Length).is_some_and(|side| side.may_mean(Column::Width));
        if header.has_height() && self.text(Column::Grain)?.is_some_and(|text| text.eq_ignore_ascii_case("h")) {
            return self.grain_for_h().map(Some);
        }
        let grain = self.choice(Column::Grain, &choices, "`length`, `width` or `none`")?.unwrap_or(Grain::None);
        // A list with a length and a width has no up. CutList Optimizer, whose lists have `Enabled`, stands the length
        // upright, as a cabinet does.
        let is_upright = header.has(Column::Length) && !header.has_height();
        if matches!(grain, Grain::Vertical | Grain::Horizontal) && is_upright && !header.has(Column::Enabled) {
            let help = "write `length` or `width` to leave no doubt";
            remarks.add("a vertical grain is taken along the length, a horizontal one along the width", help, self);
        }
        Ok(match grain {
            Grain::None => None,
            Grain::Along(Column::Width) if !is_wide_along_x => Some(90),
            Grain::Along(_) => Some(0),
            Grain::Vertical => Some(if is_upright { 0 } else { 90 }),
            Grain::Horizontal => Some(if is_upright { 90 } else { 0 }),
        })
    }

    /// Beside a height, `H` means horizontal in a column that has a `V`, and the height in one that has a `W`.
    fn grain_for_h(&self) -> Result<u32> {
        let has = |letter: &str| {
            let mut rows = self.list.table.lines.iter().map(|line| Row { line, ..*self });
            rows.any(|row| matches!(row.cell(Column::Grain), Some(Cell::Text(own)) if own.eq_ignore_ascii_case(letter)))
        };
        let error = || self.error(Column::Grain, "holds `H`, which may mean the height or horizontal");
        match ["v", "w"].into_iter().find(|letter| has(letter)) {
            Some("v") => Ok(0),
            Some(_) => Ok(90),
            None => Err(error().help("write `height` or `horizontal`")),
        }
    }

    /// The turns that the row allows, and whether it turns only on stock without a grain.
    fn rotation(&self) -> Result<(Option<Rotations>, bool)> {
        let choices = [
            ("any_angle", (Some(Rotations::Any), false)),
            ("yes", (None, false)),
            ("no", (Some(Rotations::Listed(vec![0.0])), false)),
            ("as_the_material", (None, true)),
        ];
        Ok(self.choice(Column::Rotates, &choices, "`yes`, `no` or `any`")?.unwrap_or_default())
    }

    /// The cells under these headings, by their titles.
    fn columns(&self, headings: &[&Heading]) -> Map<String, Value> {
        let mut columns = Map::new();
        for heading in headings {
            let Some(text) = self.at(heading).map(Cell::to_string).filter(|text| !text.is_empty()) else { continue };
            let mut title = heading.title.split_whitespace().collect::<Vec<_>>().join(" ");
            if title.is_empty() || columns.contains_key(&title) {
                title = format!("{title} {}", self.list.table.letters(heading.index)).trim_start().into();
            }
            columns.insert(title, text.into());
        }
        columns
    }
}

/// The file at this path, in any case, and with a drawing's ending if it has none.
fn find_drawing(path: &Path) -> Option<PathBuf> {
    // Some systems store an accent apart from its letter.
    let spelling = |name: &OsStr| name.to_string_lossy().nfc().collect::<String>().to_lowercase();
    let name = spelling(path.file_name()?);
    let is_meant = |found: &PathBuf| {
        let has = |part: Option<&OsStr>| part.is_some_and(|part| spelling(part) == name);
        found.is_file()
            && (has(found.file_name()) || has(found.file_stem()) && names_a_drawing(&found.to_string_lossy()))
    };
    if crate::journal::is_confined() {
        let endings = ["dxf", "svg"].map(|ending| path.with_added_extension(ending));
        return [path.into()].into_iter().chain(endings).find(|path| crate::read_bytes(path).is_ok());
    }
    if path.is_file() {
        return Some(path.into());
    }
    let folder = path.parent()?;
    let entries = std::fs::read_dir(Path::new(".").join(folder)).ok()?.flatten();
    // Of `a.dxf` and `a.svg`, always the same one.
    entries.map(|entry| folder.join(entry.file_name())).filter(is_meant).min()
}
