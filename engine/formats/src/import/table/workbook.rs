//! The tables in a workbook: xlsx, xlsb, xls or ods.

use super::markup::{self, Markup, Position};
use super::words::Words;
use super::{Cell, Format, Line, Table, list};
use crate::Result;
use crate::drawing::Purpose;
use crate::import::{Import, Item};
use calamine::{Data, DataRef, Dimensions, Range, Reader, SheetVisible, Sheets};
use std::io::{self, Cursor, Read};

/// A workbook is an archive, and a small one can hold gigabytes.
const MOST_UNPACKED: u64 = 128 << 20;
/// Between a sheet's first cell and its last, empty ones included: each takes memory.
const MOST_CELLS: u64 = 5_000_000;

pub(in crate::import) fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0")
}

pub(in crate::import) fn read_workbook(bytes: &[u8], purpose: Purpose, import: &mut Import) -> Result<Vec<Item>> {
    let unreadable = |import: &Import, error: calamine::Error| {
        import
            .error(format!("this workbook cannot be read: {error}"))
            .help("save it again as xlsx or CSV, without a password")
    };
    if unpacked_size(bytes) > MOST_UNPACKED {
        let error = import.error(format!("this workbook unpacks to more than the limit of {} MB", MOST_UNPACKED >> 20));
        return Err(error.help("save the cut list alone, as CSV"));
    }
    let mut workbook =
        calamine::open_workbook_auto_from_rs(Cursor::new(bytes)).map_err(|error| unreadable(import, error))?;
    let mut markups = markup::read(bytes);
    let mut tables = Vec::new();
    for sheet in workbook.sheets_metadata().to_vec() {
        if sheet.visible != SheetVisible::Visible {
            import.leave_out("hidden sheets", format_args!("named {}", sheet.name));
            continue;
        }
        let cells = span(&mut workbook, &sheet.name);
        if cells > MOST_CELLS {
            let error =
                import.error(format!("the sheet {} spans {cells} cells; the limit is {MOST_CELLS}", sheet.name));
            return Err(error.help("clear the cells far below and to the right of the list"));
        }
        let range = workbook.worksheet_range(&sheet.name).map_err(|error| unreadable(import, error))?;
        let mut markup = markups.remove(&sheet.name).unwrap_or_default();
        let blocks = merged_blocks(&mut workbook, &sheet.name);
        markup.merged.extend(blocks.iter().map(|block| (block.start, block.end.0)));
        tables.push(table(sheet.name, &range, &markup));
    }
    list::items(&tables, &Words::new(&import.conventions), purpose, import)
}

/// Those of the formats that are not XML.
fn merged_blocks(workbook: &mut Sheets<Cursor<&[u8]>>, name: &str) -> Vec<Dimensions> {
    match workbook {
        Sheets::Xls(book) => book.merge_cells_by_sheet_name(name).unwrap_or_default(),
        Sheets::Xlsb(book) => book.merge_cells_by_sheet_name(name).unwrap_or_default(),
        Sheets::Xlsx(_) | Sheets::Ods(_) => Vec::new(),
    }
}

fn table(name: String, range: &Range<Data>, markup: &Markup) -> Table {
    let (top, left) = range.start().unwrap_or_default();
    let line = |(row, values): (u32, &[Data])| {
        let cells = (left..).zip(values).map(|(column, data)| cell(data, (row, column), markup)).collect();
        let later = markup.hidden_rows.partition_point(|hidden| hidden.end <= row);
        let is_hidden = markup.hidden_rows.get(later).is_some_and(|hidden| hidden.contains(&row));
        Line { number: row as usize + 1, cells, is_hidden, ..Line::default() }
    };
    let mut lines: Vec<Line> =
        (top..).zip(range.rows()).map(line).filter(|line| line.filled().next().is_some()).collect();
    for &((row, column), last_row) in &markup.merged {
        let Ok(first) = lines.binary_search_by_key(&(row as usize + 1), |line| line.number) else { continue };
        let Some(column) = column.checked_sub(left).map(|column| column as usize) else { continue };
        let Some(value) = lines[first].cells.get(column).cloned() else { continue };
        for line in lines[first + 1..].iter_mut().take_while(|line| line.number <= last_row as usize + 1) {
            // Only a damaged workbook has blocks that overlap.
            if !line.merged.insert(column) {
                break;
            }
            line.cells[column] = value.clone();
        }
    }
    Table { sheet: Some(name), lines, first_column: left as usize, usual_mark: None }
}

/// Counted, since the sizes that an archive states may be false; but only until it is past the limit.
fn unpacked_size(bytes: &[u8]) -> u64 {
    let Ok(mut archive) = zip::ZipArchive::new(Cursor::new(bytes)) else { return 0 };
    let mut left = MOST_UNPACKED + 1;
    for index in 0..archive.len() {
        if let Ok(entry) = archive.by_index(index) {
            // What is damaged is reported when it is read in earnest.
            let mut entry = entry.take(left);
            let _ = io::copy(&mut entry, &mut io::sink());
            left = entry.limit();
        }
    }
    MOST_UNPACKED + 1 - left
}

/// Zero for the formats that are read whole on opening, and for a sheet that cannot be read.
fn span(workbook: &mut Sheets<Cursor<&[u8]>>, name: &str) -> u64 {
    let spanned = match workbook {
        Sheets::Xlsx(book) => {
            book.worksheet_cells_reader(name).ok().map(|mut cells| box_of(|| cells.next_cell().ok()?))
        }
        Sheets::Xlsb(book) => {
            book.worksheet_cells_reader(name).ok().map(|mut cells| box_of(|| cells.next_cell().ok()?))
        }
        Sheets::Xls(_) | Sheets::Ods(_) => None,
    };
    spanned.unwrap_or(0)
}

fn box_of<'a>(next: impl FnMut() -> Option<calamine::Cell<DataRef<'a>>>) -> u64 {
    let filled = std::iter::from_fn(next).filter(|cell| *cell.get_value() != DataRef::Empty);
    let corners = filled.map(|cell| cell.get_position()).map(|(row, column)| [row, column, row, column]);
    let around = corners.reduce(|a, b| [a[0].min(b[0]), a[1].min(b[1]), a[2].max(b[2]), a[3].max(b[3])]);
    around.map_or(0, |[top, left, bottom, right]| {
        (u64::from(bottom - top) + 1).saturating_mul(u64::from(right - left) + 1)
    })
}

fn cell(data: &Data, position: Position, markup: &Markup) -> Cell {
    let format: Format = markup.formats.get(&position).copied().unwrap_or_default();
    match data {
        _ if markup.uncomputed.contains(&position) => Cell::Uncomputed,
        Data::Int(number) => Cell::Number(*number as f64, format),
        Data::Float(number) => Cell::Number(*number, format),
        Data::DateTime(date) => {
            let (year, month, day, ..) = date.to_ymd_hms_milli();
            Cell::Date(format!("{year}-{month:02}-{day:02}"))
        }
        other => Cell::text(&other.to_string()),
    }
}
