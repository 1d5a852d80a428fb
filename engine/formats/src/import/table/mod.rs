//! Cut lists, order lists and lists of stock, as separated text or in a workbook.

mod banding;
mod columns;
mod list;
mod markup;
mod measure;
mod part;
mod quantity;
mod row;
mod text;
mod words;
mod workbook;

pub(crate) use measure::amount_in;
pub(super) use text::read_text;
pub(super) use workbook::{is_workbook, read_workbook};

use columns::Header;
use std::collections::BTreeSet;
use std::fmt;
use words::Words;

/// How far down a header is looked for.
const MOST_TITLE_ROWS: usize = 200;

#[derive(Clone, PartialEq)]
enum Cell {
    Text(String),
    Number(f64, Format),
    /// As `2026-03-01`.
    Date(String),
    /// A formula whose value the workbook does not hold.
    Uncomputed,
}

/// What a cell's number format says of its number.
#[derive(Clone, Copy, Default, PartialEq)]
enum Format {
    #[default]
    Plain,
    /// It shows a unit of this many millimetres.
    Unit(f64),
    Fraction,
}

/// A row that holds something.
#[derive(Clone, Default)]
struct Line {
    /// As a spreadsheet shows it.
    number: usize,
    cells: Vec<Cell>,
    is_hidden: bool,
    /// The cells that are merged with the one above, and repeat it.
    merged: BTreeSet<usize>,
}

#[derive(Default)]
struct Table {
    /// The name of a workbook's sheet.
    sheet: Option<String>,
    lines: Vec<Line>,
    /// How many empty columns lie to the left of the cells.
    first_column: usize,
    /// The decimal mark to assume where no cell shows one.
    usual_mark: Option<char>,
}

impl Cell {
    fn text(text: &str) -> Self {
        let text = text
            .trim_matches(|letter: char| letter.is_whitespace() || ['\u{feff}', '\u{200b}', '\0'].contains(&letter));
        // A dash stands for nothing.
        let text = if text.chars().all(|letter| "-–—".contains(letter)) { "" } else { text };
        // A spreadsheet's own ways to say "this is text".
        let guarded = text.strip_prefix('\'').filter(|rest| rest.starts_with(['=', '+', '-', '@']));
        Self::Text(guarded.or_else(|| text.strip_prefix("=\"")?.strip_suffix('"')).unwrap_or(text).into())
    }

    fn is_empty(&self) -> bool {
        matches!(self, Self::Text(text) if text.is_empty())
    }

    /// Whether it holds a number or a length.
    fn is_amount(&self) -> bool {
        match self {
            Self::Text(text) => measure::length(text, None) != Err(measure::Unreadable::Malformed),
            Self::Number(..) | Self::Uncomputed => true,
            Self::Date(_) => false,
        }
    }
}

impl fmt::Display for Cell {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Text(text) | Self::Date(text) => formatter.write_str(text),
            // A spreadsheet shows fifteen digits, which hides what rounding leaves in a sum.
            Self::Number(number, _) => write!(formatter, "{}", format!("{number:.14e}").parse().unwrap_or(*number)),
            Self::Uncomputed => Ok(()),
        }
    }
}

impl Line {
    fn filled(&self) -> impl Iterator<Item = &Cell> {
        self.cells.iter().filter(|cell| !cell.is_empty())
    }
}

impl Table {
    /// The first header, and its index among the lines.
    fn header(&self, words: &Words) -> Option<(usize, Header)> {
        let mut indices = 0..self.lines.len().min(MOST_TITLE_ROWS);
        indices.find_map(|index| Some((index, Header::at(&self.lines[index..], words)?)))
    }

    /// `row 3`, with the sheet if there is one.
    fn place(&self, line: &Line) -> String {
        let sheet = self.sheet.as_ref().map_or(String::new(), |name| format!("sheet {name}, "));
        format!("{sheet}row {}", line.number)
    }

    /// As a spreadsheet names a column.
    fn letters(&self, column: usize) -> String {
        fn letters(index: usize) -> String {
            let before = (index / 26).checked_sub(1).map(letters).unwrap_or_default();
            format!("{before}{}", char::from(b'A' + (index % 26) as u8))
        }
        letters(self.first_column + column)
    }
}
