//! The rows of a cut list as rectangles.

use super::columns::{Column, Header, Heading};
use super::measure::{self, Unreadable};
use super::{Cell, Table};
use crate::diagnostic::listed;
use crate::import::{Import, Item};
use crate::{Diagnostic, Result};
use marquetry_geometry::{Bounds, Shape};
use marquetry_model::{Rotations, Units};
use std::collections::BTreeSet;

struct Row<'a> {
    table: &'a Table,
    header: &'a Header,
    /// The header's own cells.
    titles: &'a [Cell],
    number: usize,
    cells: &'a [Cell],
    decimal_mark: Option<char>,
    import: &'a Import<'a>,
}

pub(super) fn items(tables: &[Table], import: &mut Import) -> Result<Vec<Item>> {
    let (mut items, mut has_header) = (Vec::new(), false);
    for table in tables.iter().filter(|table| !table.rows.is_empty()) {
        match table.header() {
            Some((index, header)) => {
                has_header = true;
                items.extend(table_items(table, index, header, import)?);
            }
            None => import.leave_out("sheets without a cut list", format_args!("named {}", listed(&table.sheet))),
        }
    }
    if !has_header {
        let help = "put a header such as `name,length,width,quantity` above the parts";
        return Err(import.error("no row of this cut list names a length and a width column").help(help));
    }
    let materials: BTreeSet<&str> = items.iter().map(|(material, _)| material.as_str()).collect();
    let names = listed(materials.iter().map(|material| format!("`{material}`")));
    if let Some(wanted) = &import.options.material {
        items.retain(|(material, _)| material.to_lowercase() == wanted.trim().to_lowercase());
        if items.is_empty() {
            return Err(import
                .error(format!("no row is of the material `{wanted}`"))
                .note(format!("the list has {names}")));
        }
    } else if materials.len() > 1 {
        let warning = import.error(format!("this list mixes materials, and all are cut from the same stock: {names}"));
        import.warn(warning.help("nest one at a time with `--material`"));
    }
    if items.is_empty() {
        return Err(import.error("this cut list has a header but no parts"));
    }
    Ok(items.into_iter().map(|(_, item)| item).collect())
}

/// Each item with its material and thickness.
fn table_items(
    table: &Table,
    header_index: usize,
    mut header: Header,
    import: &mut Import,
) -> Result<Vec<(String, Item)>> {
    let (titles, body) = (&table.rows[header_index].1, &table.rows[header_index + 1..]);
    let has_units = body.first().is_some_and(|(_, row)| header.take_units(row));
    let (header, body) = (&header, &body[usize::from(has_units)..]);
    let decimal_mark = import.options.decimal_mark.or_else(|| decimal_mark(table, header, body, import));
    let mut items = Vec::new();
    if !header.others.is_empty() {
        import.warn(import.error(format!("these columns are not read: {}", listed(&header.others))));
    }
    for (number, cells) in body.iter().filter(|(_, cells)| cells != titles) {
        let row = Row { table, header, titles, number: *number, cells, decimal_mark, import };
        let first =
            cells.iter().find(|cell| !cell.is_empty()).map(|cell| cell.to_string().to_lowercase()).unwrap_or_default();
        let is_total = ["total", "totals", "sum", "summe", "gesamt", "合計"].contains(&first.trim_end_matches(':'));
        let has_size = [Column::Length, Column::Width, Column::Size].iter().any(|&column| row.cell(column).is_some());
        // A heading within the list has neither a size nor a quantity.
        if is_total || !has_size && row.cell(Column::Quantity).is_none() {
            import.leave_out("rows that list no part", format_args!("in row {number}"));
            continue;
        }
        if table.sheet.is_none() && cells.iter().skip(titles.len()).any(|cell| !cell.is_empty()) {
            let help = "put quotes around a name or a number that contains the separator";
            return Err(import.error(format!("row {number} has more cells than the header")).help(help));
        }
        let material = [Column::Material, Column::Thickness]
            .into_iter()
            .filter_map(|column| Some(row.cell(column)?.0.to_string()));
        items.push((material.collect::<Vec<_>>().join(" "), row.item()?));
    }
    Ok(items)
}

/// The mark that the lengths themselves show, unless they show both.
fn decimal_mark(table: &Table, header: &Header, body: &[(usize, Vec<Cell>)], import: &Import) -> Option<char> {
    let columns: Vec<Heading> =
        [Column::Length, Column::Width].into_iter().filter_map(|column| header.find(column)).collect();
    let cells = body.iter().flat_map(|(_, cells)| columns.iter().filter_map(|heading| cells.get(heading.index)));
    let texts: Vec<&str> =
        cells.filter_map(|cell| if let Cell::Text(text) = cell { Some(text.as_str()) } else { None }).collect();
    let shown: BTreeSet<char> = texts.iter().filter_map(|text| measure::decimal_mark_in(text)).collect();
    let has = |mark: char| texts.iter().any(|text| text.contains(mark));
    let in_inches = import.options.drawing_units.unwrap_or(import.units) == Units::Inches
        || columns.iter().any(|heading| heading.unit == Some(25.4));
    match shown.len() {
        // 11.875 is an everyday size in inches, and 11875 is not.
        0 => table.usual_mark.or(in_inches.then_some('.')).filter(|_| !has(',')),
        1 => shown.first().copied(),
        _ => None,
    }
}

impl Row<'_> {
    fn cell(&self, column: Column) -> Option<(&Cell, Heading)> {
        let heading = self.header.find(column)?;
        self.cells.get(heading.index).filter(|cell| !cell.is_empty()).map(|cell| (cell, heading))
    }

    /// Completes "row 3, column B (Length) …".
    fn error(&self, column: Column, cause: impl std::fmt::Display) -> Diagnostic {
        let index = self.header.find(column).map_or(0, |heading| heading.index);
        let sheet = self.table.sheet.as_ref().map_or(String::new(), |name| format!("sheet {name}, "));
        let letters = column_letters(self.table.first_column + index);
        self.import.error(format!("{sheet}row {}, column {letters} ({}) {cause}", self.number, self.titles[index]))
    }

    fn unreadable(&self, column: Column, text: &str, why: Unreadable, expected: &str) -> Diagnostic {
        match why {
            Unreadable::Malformed => self.error(column, format!("holds `{text}`, which is not {expected}")),
            Unreadable::Ambiguous => (self
                .error(column, format!("holds `{text}`, whose mark may be for decimals or for thousands")))
            .help("say which the decimal mark is: `--decimal-mark ,` or `--decimal-mark .`"),
        }
    }

    fn length(&self, column: Column, cell: &Cell, heading: Heading) -> Result<f64> {
        let unreadable = |why| self.unreadable(column, &cell.to_string(), why, "a length above 0");
        let (amount, unit) = match cell {
            Cell::Number(number) => (*number, None),
            Cell::Text(text) => measure::length(text, self.decimal_mark).map_err(unreadable)?,
        };
        let own = self.import.units.in_millimetres();
        let unit =
            unit.or(self.import.options.drawing_units.map(Units::in_millimetres)).or(heading.unit).unwrap_or(own);
        if amount > 0.0 && amount < 1e12 { Ok(amount * (unit / own)) } else { Err(unreadable(Unreadable::Malformed)) }
    }

    fn sides(&self) -> Result<[f64; 2]> {
        let filled = |column| self.cell(column).ok_or_else(|| self.error(column, "is empty"));
        if self.header.find(Column::Length).and(self.header.find(Column::Width)).is_some() {
            let side = |column| filled(column).and_then(|(cell, heading)| self.length(column, cell, heading));
            return Ok([side(Column::Length)?, side(Column::Width)?]);
        }
        let (cell, mut heading) = filled(Column::Size)?;
        let text = cell.to_string();
        let [length, width] = text.split(['x', 'X', '×', '*']).collect::<Vec<_>>()[..] else {
            return Err(self.unreadable(Column::Size, &text, Unreadable::Malformed, "a size such as 600 x 400"));
        };
        // In `60 x 40 cm` the unit is for both.
        heading.unit = measure::length(width, self.decimal_mark).ok().and_then(|(_, unit)| unit).or(heading.unit);
        Ok([
            self.length(Column::Size, &Cell::text(length), heading)?,
            self.length(Column::Size, &Cell::text(width), heading)?,
        ])
    }

    fn amount(&self, column: Column, expected: &str, fits: fn(f64) -> bool) -> Result<Option<f64>> {
        let Some((cell, _)) = self.cell(column) else { return Ok(None) };
        let text = cell.to_string();
        let bare = text.to_lowercase().replace("pcs", "").replace(['x', '×', '$', '€', '£', '¥'], "");
        let amount = match cell {
            Cell::Number(number) => Ok(*number),
            Cell::Text(_) => measure::number(&bare, None).or_else(|_| measure::number(&bare, self.decimal_mark)),
        };
        let amount = amount.and_then(|amount| if fits(amount) { Ok(amount) } else { Err(Unreadable::Malformed) });
        amount.map(Some).map_err(|why| self.unreadable(column, &text, why, expected))
    }

    /// The value for the word in the cell.
    fn choice<T: Copy>(&self, column: Column, words: &[(&str, T)], expected: &str) -> Result<Option<T>> {
        let Some((cell, _)) = self.cell(column) else { return Ok(None) };
        let word = cell.to_string().to_lowercase();
        let found = words.iter().find(|(words, _)| words.split(' ').any(|known| known == word));
        found
            .map(|(_, value)| Some(*value))
            .ok_or_else(|| self.unreadable(column, &word, Unreadable::Malformed, expected))
    }

    fn item(&self) -> Result<Item> {
        const YES: &str = "yes y true 1 x ja oui si sí";
        const NO: &str = "no n false 0 none nein non";
        let [length, width] = self.sides()?;
        let mut item = Item::new(Shape::rectangle(Bounds::new(0.0, 0.0, length, width)));
        let size = || format!("{}x{}", crate::readable(length), crate::readable(width));
        item.name = Some(self.cell(Column::Name).map_or_else(size, |(cell, _)| cell.to_string()));
        let is_count = |amount: f64| amount == f64::from(amount as u32);
        item.quantity = self.amount(Column::Quantity, "a whole number", is_count)?.map(|amount| amount as u32);
        if item.quantity.is_none() && self.header.find(Column::Quantity).is_some() {
            return Err(self.error(Column::Quantity, "is empty").help("give a quantity; 0 leaves the part out"));
        }
        item.price = self.amount(Column::Price, "an amount", |amount| amount >= 0.0)?;
        let grains = [
            (NO, None),
            (YES, Some(0)),
            ("l length long along lengthwise längs", Some(0)),
            ("w width across cross quer", Some(90)),
        ];
        let grain = self.choice(Column::Grain, &grains, "`length`, `width` or `none`")?.flatten();
        item.extras.extend(grain.map(|degrees| ("grain".into(), degrees.into())));
        if self.choice(Column::Rotates, &[(YES, true), (NO, false)], "`yes` or `no`")? == Some(false) {
            item.rotations = Some(Rotations::Listed(vec![0.0]));
        }
        Ok(item)
    }
}

fn column_letters(index: usize) -> String {
    let before = (index / 26).checked_sub(1).map(column_letters).unwrap_or_default();
    format!("{before}{}", char::from(b'A' + (index % 26) as u8))
}
