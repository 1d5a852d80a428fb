//! What a workbook says of its cells beside their values, which the workbook library does not hand out: hidden rows,
//! merged cells, number formats, and formulas without a value.

use super::Format;
use super::measure::millimetres_in;
use quick_xml::XmlVersion;
use quick_xml::events::{BytesStart, Event};
use std::collections::{HashMap, HashSet};
use std::io::{Cursor, Read};
use std::ops::Range;

/// The built-in number formats of xlsx that show fractions.
const FRACTIONS: [&str; 2] = ["12", "13"];

/// A row and a column, both from 0.
pub(super) type Position = (u32, u32);

#[derive(Default)]
pub(super) struct Markup {
    /// In order.
    pub hidden_rows: Vec<Range<u32>>,
    /// The first cell of each merged block, with the block's last row.
    pub merged: Vec<(Position, u32)>,
    pub formats: HashMap<Position, Format>,
    pub uncomputed: HashSet<Position>,
}

type Archive<'a> = zip::ZipArchive<Cursor<&'a [u8]>>;

/// By the name of the sheet. What is damaged is passed over here, and reported when the values are read.
pub(super) fn read(bytes: &[u8]) -> HashMap<String, Markup> {
    let Ok(mut archive) = zip::ZipArchive::new(Cursor::new(bytes)) else { return HashMap::new() };
    match entry(&mut archive, "content.xml") {
        content if content.is_empty() => of_xlsx(&mut archive),
        content => of_ods(&content),
    }
}

/// Empty if there is none.
fn entry(archive: &mut Archive, name: &str) -> String {
    let mut text = String::new();
    let _ = archive.by_name(name).map(|mut entry| entry.read_to_string(&mut text));
    text
}

enum Piece<'a> {
    Tag(&'a str, &'a BytesStart<'a>),
    Text(&'a str),
}

/// Visits each opening tag, by its name without a prefix, and each text.
fn scan(xml: &str, mut visit: impl FnMut(Piece)) {
    let mut reader = quick_xml::Reader::from_str(xml);
    loop {
        match reader.read_event() {
            Ok(Event::Start(tag) | Event::Empty(tag)) => visit(Piece::Tag(tag.local_name().as_ref(), &tag)),
            Ok(Event::Text(text)) => visit(Piece::Text(&text)),
            Ok(Event::Eof) | Err(_) => return,
            Ok(_) => {}
        }
    }
}

fn attribute(tag: &BytesStart, name: &str) -> Option<String> {
    let found = tag.attributes().with_checks(false).flatten().find(|own| own.key.local_name().as_ref() == name)?;
    Some(found.normalized_value(XmlVersion::Implicit1_0).ok()?.into_owned())
}

fn number(tag: &BytesStart, name: &str) -> Option<u32> {
    attribute(tag, name)?.parse().ok()
}

fn is_set(tag: &BytesStart, name: &str) -> bool {
    attribute(tag, name).is_some_and(|value| value == "1" || value == "true")
}

fn of_xlsx(archive: &mut Archive) -> HashMap<String, Markup> {
    let mut targets = HashMap::new();
    scan(&entry(archive, "xl/_rels/workbook.xml.rels"), |piece| {
        if let Piece::Tag("Relationship", tag) = piece {
            targets.extend(attribute(tag, "Id").zip(attribute(tag, "Target")));
        }
    });
    let mut sheets = Vec::new();
    let mut awaits_computing = false;
    scan(&entry(archive, "xl/workbook.xml"), |piece| match piece {
        Piece::Tag("sheet", tag) => sheets.extend(attribute(tag, "name").zip(attribute(tag, "id"))),
        Piece::Tag("calcPr", tag) => awaits_computing = is_set(tag, "fullCalcOnLoad"),
        _ => {}
    });
    let styles = xlsx_styles(&entry(archive, "xl/styles.xml"));
    let sheet = |(name, id): (String, String)| {
        let target = targets.remove(&id)?;
        let path = target.strip_prefix('/').map_or_else(|| format!("xl/{target}"), str::to_owned);
        Some((name, xlsx_sheet(&entry(archive, &path), &styles, awaits_computing)))
    };
    sheets.into_iter().filter_map(sheet).collect()
}

/// The format of each style that cells name by its index.
fn xlsx_styles(xml: &str) -> Vec<Format> {
    let mut formats: HashMap<String, Format> = FRACTIONS.map(|id| (id.to_owned(), Format::Fraction)).into();
    let mut styles = Vec::new();
    let mut is_for_cells = false;
    scan(xml, |piece| match piece {
        Piece::Tag("numFmt", tag) if !is_for_cells => {
            formats.extend(attribute(tag, "numFmtId").zip(attribute(tag, "formatCode").map(|code| format_of(&code))));
        }
        Piece::Tag(list @ ("cellXfs" | "cellStyleXfs"), _) => is_for_cells = list == "cellXfs",
        Piece::Tag("xf", tag) if is_for_cells => {
            styles.push(attribute(tag, "numFmtId").and_then(|id| formats.get(&id).copied()).unwrap_or_default());
        }
        _ => {}
    });
    styles
}

/// From a code such as `0.0 "cm"`, `0\"` or `# ??/??`.
fn format_of(code: &str) -> Format {
    let mut shown = String::new();
    let mut is_quoted = false;
    let mut letters = code.split(';').next().unwrap_or_default().chars();
    while let Some(letter) = letters.next() {
        match letter {
            '"' => is_quoted = !is_quoted,
            _ if is_quoted => shown.push(letter),
            '\\' => shown.extend(letters.next()),
            _ => {}
        }
    }
    shown_unit(&shown).unwrap_or(if code.contains("?/") { Format::Fraction } else { Format::Plain })
}

fn shown_unit(text: &str) -> Option<Format> {
    millimetres_in(&text.trim().to_lowercase().replace(['″', '”'], "\"")).map(Format::Unit)
}

/// Libraries that cannot compute write no value, or else 0 for every formula and ask for all to be computed on opening.
fn xlsx_sheet(xml: &str, styles: &[Format], awaits_computing: bool) -> Markup {
    let mut markup = Markup::default();
    let mut next: Position = (0, 0);
    let mut next_row = 0;
    let mut cell: Position = (0, 0);
    let mut may_be_blank = false;
    let mut is_in_a_result = false;
    let mut formulas = HashSet::new();
    let mut has_a_result = false;
    scan(xml, |piece| match piece {
        Piece::Tag("row", tag) => {
            next = (number(tag, "r").map_or(next_row, |row| row.saturating_sub(1)), 0);
            next_row = next.0.saturating_add(1);
            markup.hidden_rows.extend(is_set(tag, "hidden").then_some(next.0..next_row));
        }
        Piece::Tag("c", tag) => {
            cell = attribute(tag, "r").and_then(|name| position(&name)).unwrap_or(next);
            next.1 = cell.1.saturating_add(1);
            may_be_blank = attribute(tag, "t").is_some_and(|kind| kind == "str");
            is_in_a_result = false;
            let format = number(tag, "s").and_then(|style| styles.get(style as usize));
            markup.formats.extend(format.filter(|&&format| format != Format::Plain).map(|&format| (cell, format)));
        }
        Piece::Tag("f", _) => {
            formulas.insert(cell);
            markup.uncomputed.extend((!may_be_blank).then_some(cell));
        }
        Piece::Tag("v", _) => is_in_a_result = formulas.contains(&cell),
        Piece::Text(text) if is_in_a_result && !text.trim().is_empty() => {
            markup.uncomputed.remove(&cell);
            has_a_result |= text.trim() != "0";
        }
        Piece::Tag("mergeCell", tag) => {
            let block = attribute(tag, "ref").unwrap_or_default();
            let corners = block.split_once(':').and_then(|(first, last)| position(first).zip(position(last)));
            markup.merged.extend(corners.map(|(first, last)| (first, last.0)));
        }
        Piece::Tag(..) => is_in_a_result = false,
        Piece::Text(_) => {}
    });
    if awaits_computing && !has_a_result {
        markup.uncomputed = formulas;
    }
    markup
}

/// From a name such as `B12`.
fn position(name: &str) -> Option<Position> {
    let (letters, digits) = name.split_at(name.find(|letter: char| letter.is_ascii_digit())?);
    let next = |column: u32, letter: char| column.checked_mul(26)?.checked_add(letter.to_digit(36)?.checked_sub(9)?);
    Some((digits.parse::<u32>().ok()?.checked_sub(1)?, letters.chars().try_fold(0, next)?.checked_sub(1)?))
}

/// A cell of an ods file holds the text that it shows, so the format is read from that.
fn of_ods(xml: &str) -> HashMap<String, Markup> {
    let mut sheets: Vec<(String, Markup)> = Vec::new();
    let mut rows = 0..0_u32;
    let mut columns = 0..0_u32;
    let mut is_a_number = false;
    scan(xml, |piece| {
        if let Piece::Tag("table", tag) = piece {
            sheets.push((attribute(tag, "name").unwrap_or_default(), Markup::default()));
            rows = 0..0;
        }
        let Some((_, markup)) = sheets.last_mut() else { return };
        let following = |last: &Range<u32>, count: Option<u32>| last.end..last.end.saturating_add(count.unwrap_or(1));
        match piece {
            Piece::Tag("table-row", tag) => {
                rows = following(&rows, number(tag, "number-rows-repeated"));
                columns = 0..0;
                let is_hidden = attribute(tag, "visibility").is_some_and(|visibility| visibility != "visible");
                markup.hidden_rows.extend(is_hidden.then(|| rows.clone()));
            }
            Piece::Tag("table-cell" | "covered-table-cell", tag) => {
                columns = following(&columns, number(tag, "number-columns-repeated"));
                let cell = (rows.start, columns.start);
                let span = number(tag, "number-rows-spanned").filter(|&span| span > 1);
                markup.merged.extend(span.map(|span| (cell, rows.start.saturating_add(span - 1))));
                let kind = attribute(tag, "value-type");
                markup.uncomputed.extend((kind.is_none() && attribute(tag, "formula").is_some()).then_some(cell));
                is_a_number = kind.is_some_and(|kind| kind == "float");
            }
            Piece::Text(text) if is_a_number => {
                let after_digits = text.rsplit(|letter: char| letter.is_ascii_digit()).next().unwrap_or_default();
                let format = shown_unit(after_digits).or(text.contains('/').then_some(Format::Fraction));
                // Equal neighbours are written once. More of them than this make no cut list.
                let cells = rows.clone().take(64).flat_map(|row| columns.clone().take(8).map(move |own| (row, own)));
                markup.formats.extend(cells.map_while(|cell| Some((cell, format?))));
            }
            _ => {}
        }
    });
    sheets.into_iter().collect()
}
