//! Cut lists: tables of rectangles, as separated text or in a workbook.

mod columns;
mod measure;
mod rows;

use super::{Import, Item, encoding};
use crate::Result;
use calamine::{Data, Reader, SheetVisible};
use columns::Header;
use std::fmt;
use std::io::Cursor;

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

pub(super) fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0")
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

pub(super) fn read_workbook(bytes: &[u8], import: &mut Import) -> Result<Vec<Item>> {
    let unreadable = |import: &Import, error: calamine::Error| {
        import
            .error(format!("this workbook cannot be read: {error}"))
            .help("save it again as xlsx or CSV, without a password")
    };
    let mut workbook =
        calamine::open_workbook_auto_from_rs(Cursor::new(bytes)).map_err(|error| unreadable(import, error))?;
    let mut tables = Vec::new();
    for sheet in workbook.sheets_metadata().to_vec() {
        if sheet.visible != SheetVisible::Visible {
            import.leave_out("hidden sheets", format_args!("named {}", sheet.name));
            continue;
        }
        let range = workbook.worksheet_range(&sheet.name).map_err(|error| unreadable(import, error))?;
        let (top, left) = range.start().unwrap_or_default();
        let rows =
            (top as usize + 1..).zip(range.rows()).filter(|(_, row)| row.iter().any(|data| *data != Data::Empty));
        let rows = rows.map(|(number, row)| (number, row.iter().map(cell).collect())).collect();
        tables.push(Table { sheet: Some(sheet.name), rows, first_column: left as usize, usual_mark: None });
    }
    rows::items(&tables, import)
}

fn cell(data: &Data) -> Cell {
    match data {
        Data::Int(number) => Cell::Number(*number as f64),
        Data::Float(number) => Cell::Number(*number),
        // Spreadsheets turn a typed 1/2 into a date, whose number is no length.
        Data::DateTime(_) => Cell::text("a date"),
        other => Cell::text(&other.to_string()),
    }
}
