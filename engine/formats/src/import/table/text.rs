//! Tables in text, with commas or the like between the cells.

use super::words::Words;
use super::{Cell, Line, Table, list};
use crate::Result;
use crate::drawing::Purpose;
use crate::import::{Import, Item, encoding};

const SEPARATORS: [char; 4] = [',', ';', '\t', '|'];

pub(in crate::import) fn read_text(bytes: &[u8], purpose: Purpose, import: &mut Import) -> Result<Vec<Item>> {
    let text = encoding::decode(bytes, None, import)?;
    let words = Words::new(&import.conventions);
    let rated = SEPARATORS.into_iter().rev().filter_map(|separator| {
        let table = separated(&text, separator);
        Some((table.header(&words)?.1.known_count(), separator, table))
    });
    let best = rated.max_by_key(|(known, ..)| *known);
    let separator = best.as_ref().map_or(',', |(_, separator, _)| *separator);
    let table = best.map(|(.., table)| table);
    let swallowed = || table.as_ref().and_then(|table| row_that_swallows_others(table, separator));
    if let Some(row) = row_of_a_quote_left_open(&text, separator).or_else(swallowed) {
        let help = "close the quote, or take it out; inside quotes, write an inch mark as two";
        return Err(import.error(format!("the quote that opens in row {row} is not closed there")).help(help));
    }
    list::items(table.as_slice(), &words, purpose, import)
}

fn separated(text: &str, separator: char) -> Table {
    let mut builder = csv::ReaderBuilder::new();
    let text = without_space_before_quotes(text, separator);
    let reader = builder.has_headers(false).flexible(true).delimiter(separator as u8).from_reader(text.as_bytes());
    let lines = reader.into_records().flatten().map(|record| {
        // A record's position is before the empty lines that precede it.
        let (line, byte) =
            record.position().map_or((0, 0), |position| (position.line() as usize, position.byte() as usize));
        let skipped = text.as_bytes().iter().skip(byte).take_while(|&&byte| byte == b'\n').count();
        Line { number: line + skipped, cells: record.iter().map(Cell::text).collect(), ..Line::default() }
    });
    let lines = lines.filter(|line| line.filled().next().is_some()).collect();
    Table { lines, usual_mark: (separator == ',').then_some('.'), ..Table::default() }
}

/// `a, "b, c"` is two cells to whoever typed it.
fn without_space_before_quotes(text: &str, separator: char) -> String {
    text.replace(&format!("{separator} \""), &format!("{separator}\""))
}

/// The CSV reader takes all that follows such a quote for one cell, without a word.
fn row_of_a_quote_left_open(text: &str, separator: char) -> Option<usize> {
    let text = without_space_before_quotes(text, separator);
    let mut letters = text.chars().peekable();
    let mut row = 1;
    let mut opened_in = None;
    let mut starts_a_cell = true;
    while let Some(letter) = letters.next() {
        match (letter, opened_in) {
            ('"', None) if starts_a_cell => opened_in = Some(row),
            ('"', Some(_)) if letters.next_if_eq(&'"').is_none() => opened_in = None,
            ('\n', _) => row += 1,
            _ => {}
        }
        starts_a_cell = letter == separator || letter == '\n';
    }
    opened_in
}

/// A stray quote that a later one closes makes one cell of the rows between them.
fn row_that_swallows_others(table: &Table, separator: char) -> Option<usize> {
    let is_a_row = |text: &str| {
        let cells: Vec<Cell> = text.split(separator).map(Cell::text).collect();
        cells.len() > 2 && cells.iter().filter(|cell| cell.is_amount()).count() >= 2
    };
    let holds_rows =
        |cell: &Cell| matches!(cell, Cell::Text(text) if text.contains('\n') && text.lines().any(is_a_row));
    table.lines.iter().find(|line| line.cells.iter().any(holds_rows)).map(|line| line.number)
}
