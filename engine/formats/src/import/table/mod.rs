//! Cut lists: tables of rectangles, as separated text or in a workbook.

mod columns;
mod measure;
mod rows;
mod workbook;

pub(super) use workbook::{is_workbook, read_workbook};

use super::{Import, Item, encoding};
use crate::Result;
use columns::Header;
use std::fmt;

/// How far down a header is looked for.
const MOST_TITLE_ROWS: usize = 200;

#[derive(Clone, PartialEq)]
enum Cell {
    Text(String),
    Number(f64),
}

struct Table {
    /// The name of a workbook's sheet.
    sheet: Option<String>,
    /// Each row that holds something, with its number as a spreadsheet shows it.
    rows: Vec<(usize, Vec<Cell>)>,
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
}

impl fmt::Display for Cell {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Text(text) => formatter.write_str(text),
            Self::Number(number) => write!(formatter, "{number}"),
        }
    }
}

impl Table {
    /// The header and its index among the rows.
    fn header(&self) -> Option<(usize, Header)> {
        self.rows
            .iter()
            .take(MOST_TITLE_ROWS)
            .enumerate()
            .find_map(|(index, (_, row))| Some((index, Header::recognise(row)?)))
    }
}

pub(super) fn read_text(bytes: &[u8], import: &mut Import) -> Result<Vec<Item>> {
    let text = encoding::decode(bytes, None, import)?;
    let mut tables = [b',', b';', b'\t', b'|'].into_iter().map(|separator| separated(&text, separator));
    rows::items(tables.find(|table| table.header().is_some()).as_slice(), import)
}

fn separated(text: &str, separator: u8) -> Table {
    let mut builder = csv::ReaderBuilder::new();
    let text = without_space_before_quotes(text, separator.into());
    let reader = builder.has_headers(false).flexible(true).delimiter(separator).from_reader(text.as_bytes());
    let rows = reader.into_records().flatten().map(|record| {
        // A record's position is before the empty lines that precede it.
        let (line, byte) =
            record.position().map_or((0, 0), |position| (position.line() as usize, position.byte() as usize));
        let skipped = text.as_bytes().iter().skip(byte).take_while(|&&byte| byte == b'\n').count();
        (line + skipped, record.iter().map(Cell::text).collect::<Vec<_>>())
    });
    let rows = rows.filter(|(_, row)| !row.iter().all(Cell::is_empty)).collect();
    Table { sheet: None, rows, first_column: 0, usual_mark: (separator == b',').then_some('.') }
}

/// `a, "b, c"` is two cells to whoever typed it.
fn without_space_before_quotes(text: &str, separator: char) -> String {
    text.replace(&format!("{separator} \""), &format!("{separator}\""))
}
