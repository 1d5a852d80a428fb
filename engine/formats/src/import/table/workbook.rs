//! The tables in a workbook: xlsx, xlsb, xls or ods.

use super::{Cell, Table, rows};
use crate::Result;
use crate::import::{Import, Item};
use calamine::{Data, DataRef, Reader, SheetVisible, Sheets};
use std::io::{self, Cursor, Read};

/// A workbook is an archive, and a small one can hold gigabytes.
const MOST_UNPACKED: u64 = 128 << 20;
/// Between a sheet's first cell and its last, empty ones included: each takes memory.
const MOST_CELLS: u64 = 5_000_000;

pub(in crate::import) fn is_workbook(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xd0\xcf\x11\xe0")
}

pub(in crate::import) fn read_workbook(bytes: &[u8], import: &mut Import) -> Result<Vec<Item>> {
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
        let (top, left) = range.start().unwrap_or_default();
        let rows =
            (top as usize + 1..).zip(range.rows()).filter(|(_, row)| row.iter().any(|data| *data != Data::Empty));
        let rows = rows.map(|(number, row)| (number, row.iter().map(cell).collect())).collect();
        tables.push(Table { sheet: Some(sheet.name), rows, first_column: left as usize, usual_mark: None });
    }
    rows::items(&tables, import)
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

fn cell(data: &Data) -> Cell {
    match data {
        Data::Int(number) => Cell::Number(*number as f64),
        Data::Float(number) => Cell::Number(*number),
        // Spreadsheets turn a typed 1/2 into a date, whose number is no length.
        Data::DateTime(_) => Cell::text("a date"),
        other => Cell::text(&other.to_string()),
    }
}
