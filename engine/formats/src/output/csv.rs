use super::tables::{Cell, Table};

pub(super) fn document(table: &Table) -> Vec<u8> {
    let mut writer = csv::WriterBuilder::new().terminator(csv::Terminator::CRLF).from_writer(Vec::new());
    // Writing to memory cannot fail, and every row has a cell for each heading.
    let _ = writer.write_record(table.headings.iter().map(|heading| field(&Cell::Text(heading.clone()))));
    table.rows.iter().for_each(|row| _ = writer.write_record(row.iter().map(field)));
    let bytes = writer.into_inner().unwrap_or_default();
    // Excel reads UTF-8 only after a byte-order mark.
    if bytes.is_ascii() { bytes } else { ["\u{feff}".as_bytes(), &bytes].concat() }
}

fn field(cell: &Cell) -> String {
    match cell {
        Cell::Number(number) => ((number * 1e9).round() / 1e9 + 0.0).to_string(),
        // The apostrophe keeps a spreadsheet from running the text as a formula.
        Cell::Text(text) if text.trim_start().starts_with(['=', '+', '-', '@']) => format!("'{text}"),
        other => other.to_string(),
    }
}
