//! The values in a row's cells. One that cannot be read is named by row and column.

use super::columns::{Column, Heading};
use super::list::List;
use super::measure::{self, Unreadable};
use super::{Cell, Format, Line};
use crate::import::Import;
use crate::{Diagnostic, Result};
use marquetry_model::Units;

#[derive(Clone, Copy)]
pub(super) struct Row<'a> {
    pub list: &'a List<'a>,
    pub line: &'a Line,
    pub import: &'a Import<'a>,
}

impl Row<'_> {
    /// `None` if it is empty.
    pub fn at(&self, heading: &Heading) -> Option<&Cell> {
        self.line.cells.get(heading.index).filter(|cell| !cell.is_empty())
    }

    pub fn cell(&self, column: Column) -> Option<&Cell> {
        self.at(self.list.header.find(column)?)
    }

    /// As [`Row::cell`], for a value that the result depends on.
    fn value(&self, column: Column) -> Result<Option<&Cell>> {
        match self.cell(column) {
            Some(Cell::Uncomputed) => Err((self.error(column, "holds a formula whose value was not saved"))
                .help("open the workbook in a spreadsheet program, and save it again")),
            cell => Ok(cell),
        }
    }

    pub fn text(&self, column: Column) -> Result<Option<String>> {
        Ok(self.value(column)?.map(Cell::to_string))
    }

    /// `row 3 (Hinge)`.
    pub fn describe(&self) -> String {
        let name = [Column::Name, Column::File].into_iter().find_map(|column| self.cell(column));
        self.list.table.place(self.line) + &name.map_or(String::new(), |name| format!(" ({name})"))
    }

    /// Completes "row 3, column B (Length) …".
    pub fn error(&self, column: Column, cause: impl std::fmt::Display) -> Diagnostic {
        let List { table, header, .. } = self.list;
        let name = |heading: &Heading| format!(", column {} ({})", table.letters(heading.index), heading.title);
        let column = header.find(column).map(name).unwrap_or_default();
        self.import.error(format!("{}{column} {cause}", table.place(self.line)))
    }

    pub fn unreadable(&self, column: Column, why: Unreadable, expected: &str) -> Diagnostic {
        let text = self.cell(column).map(Cell::to_string).unwrap_or_default();
        match (self.cell(column), why) {
            // Spreadsheets turn a typed 1/2 into a date.
            (Some(Cell::Date(_)), _) => self.error(column, format!("holds a date, which is not {expected}")),
            (_, Unreadable::Malformed) => self.error(column, format!("holds `{text}`, which is not {expected}")),
            (_, Unreadable::Ambiguous) => (self
                .error(column, format!("holds `{text}`, whose mark may be for decimals or for thousands")))
            .help("say which the decimal mark is: `--decimal-mark ,` or `--decimal-mark .`"),
        }
    }

    /// The amount, and the millimetres in its unit if anything names one.
    pub fn measured(&self, column: Column, cell: &Cell, mark: Option<char>) -> Result<(f64, Option<f64>), Unreadable> {
        let given = self.import.options.drawing_units.map(Units::in_millimetres);
        let headed = self.list.header.find(column).and_then(|heading| heading.unit);
        match *cell {
            Cell::Number(number, Format::Unit(shown)) => Ok((number, given.or(Some(shown)))),
            Cell::Number(number, _) => Ok((number, given.or(headed))),
            Cell::Text(ref text) => {
                let (amount, typed) = measure::length(text, mark)?;
                Ok((amount, typed.or(given).or(headed)))
            }
            Cell::Date(_) | Cell::Uncomputed => Err(Unreadable::Malformed),
        }
    }

    fn length(&self, column: Column, cell: &Cell) -> Result<f64> {
        let unreadable = |why| self.unreadable(column, why, "a length above 0");
        let (amount, unit) = self.measured(column, cell, self.list.decimal_mark).map_err(unreadable)?;
        let own = self.import.units.in_millimetres();
        let length = amount * (unit.unwrap_or(own) / own);
        if amount > 0.0 && amount < 1e12 { Ok(length) } else { Err(unreadable(Unreadable::Malformed)) }
    }

    /// Along x and along y, in the job's units.
    pub fn sides(&self) -> Result<[f64; 2]> {
        let filled = |column| self.value(column)?.ok_or_else(|| self.error(column, "is empty"));
        if self.list.header.has(Column::Length) {
            let side = |column| self.length(column, filled(column)?);
            return Ok([side(Column::Length)?, side(Column::Width)?]);
        }
        let text = filled(Column::Size)?.to_string();
        let [length, width] = text.split(measure::TIMES).collect::<Vec<_>>()[..] else {
            return Err(self.unreadable(Column::Size, Unreadable::Malformed, "a size such as 600 x 400"));
        };
        // In `60 x 40 cm` the unit is for both.
        let length = match [length, width].map(|side| measure::length(side, self.list.decimal_mark)) {
            [Ok((amount, None)), Ok((_, Some(unit)))] => Cell::Number(amount, Format::Unit(unit)),
            _ => Cell::text(length),
        };
        Ok([self.length(Column::Size, &length)?, self.length(Column::Size, &Cell::text(width))?])
    }

    pub fn amount(&self, column: Column, expected: &str, fits: fn(f64) -> bool) -> Result<Option<f64>> {
        let amount = match self.value(column)? {
            None => return Ok(None),
            Some(cell @ Cell::Number(..)) => cell.to_string().parse().or(Err(Unreadable::Malformed)),
            Some(cell) => measure::count(&cell.to_string(), self.list.decimal_mark),
        };
        let amount = amount.and_then(|amount| if fits(amount) { Ok(amount) } else { Err(Unreadable::Malformed) });
        amount.map(Some).map_err(|why| self.unreadable(column, why, expected))
    }

    pub fn count(&self, column: Column) -> Result<Option<u32>> {
        let is_whole = |amount: f64| amount == f64::from(amount as u32);
        Ok(self.amount(column, "a whole number", is_whole)?.map(|amount| amount as u32))
    }

    /// The value that goes with what the cell's word means.
    pub fn choice<T: Clone>(&self, column: Column, choices: &[(&str, T)], expected: &str) -> Result<Option<T>> {
        let Some(word) = self.text(column)? else { return Ok(None) };
        let chosen = self.list.words.choose(&word, choices);
        chosen.map(Some).ok_or_else(|| self.unreadable(column, Unreadable::Malformed, expected))
    }
}
