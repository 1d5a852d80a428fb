//! Which rows of the tables list something to cut.
//!
//! Titles, empty rows and repeated headers are skipped in silence. Whatever else is left out gets a warning. What could
//! change a quantity unnoticed is an error: a quantity that is merged over rows, a formula without a saved value, or a
//! column of whole numbers that might be the quantities in a list that has no heading for them.

use super::columns::{Column, Header};
use super::part::names_a_drawing;
use super::row::Row;
use super::words::Words;
use super::{Cell, Format, Line, Table, measure, quantity};
use crate::Result;
use crate::diagnostic::listed;
use crate::drawing::Purpose;
use crate::import::{Import, Item};
use marquetry_model::Units;
use std::collections::{BTreeMap, BTreeSet};

/// A header with the rows under it.
pub(super) struct List<'a> {
    pub table: &'a Table,
    pub header: Header,
    pub words: &'a Words,
    pub purpose: Purpose,
    pub decimal_mark: Option<char>,
}

/// What the user should hear of some rows, with what to do about it, and the rows.
#[derive(Default)]
pub(super) struct Remarks(BTreeMap<(&'static str, &'static str), Vec<String>>);

impl Remarks {
    pub fn add(&mut self, remark: &'static str, help: &'static str, row: &Row) {
        self.0.entry((remark, help)).or_default().push(row.describe());
    }
}

pub(super) fn items(tables: &[Table], words: &Words, purpose: Purpose, import: &mut Import) -> Result<Vec<Item>> {
    let mut with_header = Vec::new();
    for table in tables.iter().filter(|table| !table.lines.is_empty()) {
        match table.header(words) {
            Some((index, header)) => with_header.push((table, index, header)),
            None => import.leave_out("sheets without a cut list", format_args!("named {}", listed(&table.sheet))),
        }
    }
    if with_header.is_empty() {
        let help = "put a header such as `name,length,width,quantity` or `file,quantity` above the parts";
        return Err(import.error("no row of this cut list names a length and a width column").help(help));
    }
    // One workbook may list the parts on one sheet and the stock on another.
    let lists_stock = |table: &Table| table.sheet.as_ref().is_some_and(|name| words.means(name, "stock"));
    let is_wanted = |table: &Table| lists_stock(table) == matches!(purpose, Purpose::Stock);
    let has_wanted = with_header.iter().any(|(table, ..)| is_wanted(table));
    let mut items = Vec::new();
    let mut remarks = Remarks::default();
    for (table, index, header) in with_header {
        if has_wanted && !is_wanted(table) {
            if lists_stock(table) {
                import.leave_out("sheets for `--stock`", format_args!("named {}", listed(&table.sheet)));
            }
            continue;
        }
        for (header, lines) in sections(table, index, header, words, import) {
            let list = List { table, header, words, purpose, decimal_mark: None };
            items.extend(list.read(lines, &mut remarks, import)?);
        }
    }
    for ((remark, help), rows) in remarks.0 {
        let warning = import.error(format!("{remark}: {}", listed(rows)));
        import.warn(if help.is_empty() { warning } else { warning.help(help) });
    }
    if items.is_empty() {
        let error = import.error("this cut list has a header but no parts");
        return Err(import.with_omissions(import.warnings.iter().fold(error, |error, own| error.note(own.message()))));
    }
    Ok(items)
}

/// Splits a table wherever another header begins. What stands under one that names no parts is left out.
fn sections<'a>(
    table: &'a Table,
    start: usize,
    first: Header,
    words: &Words,
    import: &mut Import,
) -> Vec<(Header, Vec<&'a Line>)> {
    let lines = &table.lines;
    let mut index = start + first.depth;
    let mut sections = vec![(first, Vec::new())];
    let mut is_in_a_list = true;
    while let (Some(line), Some((header, body))) = (lines.get(index), sections.last_mut()) {
        let has_only_words = line.filled().count() > 1 && !line.cells.iter().any(Cell::is_amount);
        let is_a_word = |cell: &Cell| !cell.is_empty() && !cell.to_string().contains(|own: char| own.is_ascii_digit());
        let has_words_for_sizes =
            header.has_sides() && header.sides().all(|side| line.cells.get(side.index).is_some_and(is_a_word));
        let follows_a_break = lines[index - 1].number + 1 < line.number || lines[index - 1].filled().count() == 1;
        if let Some(next) = has_only_words.then(|| Header::at(&lines[index..], words)).flatten() {
            index += next.depth;
            // After the list, a report may go through the same parts again, copy by copy.
            is_in_a_list = next.has(Column::Quantity) || !header.has(Column::Quantity);
            if !is_in_a_list {
                import.leave_out("further tables without a quantity", format_args!("from {}", table.place(line)));
            } else if !next.headings.iter().map(|own| &own.title).eq(header.headings.iter().map(|own| &own.title)) {
                sections.push((next, Vec::new()));
            }
            continue;
        }
        if is_in_a_list && has_only_words && has_words_for_sizes && follows_a_break {
            import.leave_out("tables that list no parts", format_args!("from {}", table.place(line)));
            is_in_a_list = false;
        }
        body.extend(is_in_a_list.then_some(line));
        index += 1;
    }
    sections
}

impl List<'_> {
    fn read(mut self, lines: Vec<&Line>, remarks: &mut Remarks, import: &mut Import) -> Result<Vec<Item>> {
        self.suit_the_purpose();
        let mut parts = Vec::new();
        let mut passed_over = Vec::new();
        for line in lines {
            let row = Row { list: &self, line, import };
            match row.verdict()? {
                Verdict::Part => parts.push(line),
                Verdict::Continues => {}
                Verdict::NoPart => passed_over.push(line),
                Verdict::LeftOut(remark, help) => remarks.add(remark, help, &row),
            }
        }
        for line in passed_over {
            import.leave_out("rows that list no part", format_args!("in {}", self.table.place(line)));
        }
        quantity::settle(&mut self.header, self.table, &parts, import)?;
        self.decimal_mark = import.options.decimal_mark.or_else(|| self.shown_decimal_mark(&parts, import));
        let rows = parts.iter().map(|line| Row { list: &self, line, import });
        let items = rows.clone().map(|row| row.item(remarks)).collect::<Result<Vec<_>>>()?;
        self.remark_on_blanks(rows.collect(), remarks);
        self.doubt_the_unit(&parts, import);
        Ok(items)
    }

    /// What only a part can have travels with stock as any other column.
    fn suit_the_purpose(&mut self) {
        use Column::{Band, BandMaterial, Banding, Priority, Spare, UprightBand};
        if matches!(self.purpose, Purpose::Stock) {
            for heading in &mut self.header.headings {
                heading.role.take_if(|role| {
                    matches!(role, Priority | Spare | Band(_) | UprightBand(_) | Banding | BandMaterial)
                });
            }
        }
    }

    /// A blank among filled cells may have been meant as "the same" or as "no".
    fn remark_on_blanks(&self, rows: Vec<Row>, remarks: &mut Remarks) {
        let mut remark = |column: Column, remark, help| {
            if rows.iter().any(|row| row.cell(column).is_some()) {
                rows.iter().filter(|row| row.cell(column).is_none()).for_each(|row| remarks.add(remark, help, row));
            }
        };
        remark(Column::Thickness, "these rows give no thickness, though others do", "write it in every row");
        remark(Column::Material, "these rows name no material, though others do", "write the material in every row");
        remark(
            Column::Enabled,
            "these rows are neither switched on nor off, and are cut",
            "write `no` to leave one out",
        );
    }

    fn sizes<'a>(&'a self, parts: &'a [&Line]) -> impl Iterator<Item = &'a Cell> {
        parts.iter().flat_map(|line| self.header.sides().filter_map(|heading| line.cells.get(heading.index)))
    }

    /// The mark that the lengths themselves show, unless they show both.
    fn shown_decimal_mark(&self, parts: &[&Line], import: &Import) -> Option<char> {
        let cells = self.sizes(parts).filter_map(|cell| if let Cell::Text(text) = cell { Some(text) } else { None });
        let texts: Vec<&str> = cells.flat_map(|text| text.split(measure::TIMES)).collect();
        let shown: BTreeSet<char> = texts.iter().filter_map(|text| measure::decimal_mark_in(text)).collect();
        let has = |mark: char| texts.iter().any(|text| text.contains(mark));
        let in_inches = import.options.drawing_units.unwrap_or(import.units) == Units::Inches
            || self.header.sides().any(|heading| heading.unit == Some(25.4));
        match shown.len() {
            // 11.875 is an everyday size in inches, and 11875 is not.
            0 => self.table.usual_mark.or(in_inches.then_some('.')).filter(|_| !has(',')),
            1 => shown.first().copied(),
            _ => None,
        }
    }

    /// Only inches are written in fractions.
    fn doubt_the_unit(&self, parts: &[&Line], import: &mut Import) {
        let is_stated = import.options.drawing_units.is_some() || self.header.sides().any(|side| side.unit.is_some());
        let is_a_bare_fraction = |cell: &Cell| match cell {
            Cell::Number(_, format) => *format == Format::Fraction,
            Cell::Text(text) => measure::is_a_bare_fraction(text),
            _ => false,
        };
        if !is_stated && import.units != Units::Inches && self.sizes(parts).any(is_a_bare_fraction) {
            let message = format!("sizes are shown as fractions, as inches are, but are read as {}", import.units);
            import.warn(import.error(message).help("for inches, give `--drawing-units in` or `--units in`"));
        }
    }
}

enum Verdict {
    Part,
    /// The rest of the row above, whose cells are merged with it.
    Continues,
    /// A heading within the list, or a total.
    NoPart,
    LeftOut(&'static str, &'static str),
}

impl Row<'_> {
    fn verdict(&self) -> Result<Verdict> {
        let List { table, header, words, .. } = self.list;
        let first = self.line.filled().next().map(Cell::to_string).unwrap_or_default();
        let is_nothing =
            |cell: &Cell| measure::length(&cell.to_string(), Some('.')).is_ok_and(|(amount, _)| amount == 0.0);
        let sides = || header.sides().filter_map(|side| self.at(side));
        // Where parts have quantities, a lone text in the column of files is a heading.
        let is_a_file = |cell: &Cell| !header.has(Column::Quantity) || names_a_drawing(&cell.to_string());
        let has_shape = sides().next().is_some() || self.cell(Column::File).is_some_and(is_a_file);
        let is_a_heading = !has_shape && self.cell(Column::Quantity).is_none();
        let may_lack_its_quantity = self.cell(Column::File).is_some() && self.line.filled().count() > 1;
        if words.means(&first, "total") || is_a_heading && !may_lack_its_quantity {
            return Ok(Verdict::NoPart);
        }
        if table.sheet.is_none() && self.line.cells.iter().skip(header.headings.len()).any(|cell| !cell.is_empty()) {
            let help = "put quotes around a name or a number that contains the separator";
            return Err(self
                .import
                .error(format!("row {} has more cells than the header", self.line.number))
                .help(help));
        }
        let naming = [Column::Name, Column::File].into_iter().filter_map(|column| header.find(column));
        let mut own = header.sides().chain(naming).filter(|heading| self.at(heading).is_some());
        if !self.line.merged.is_empty() && own.all(|heading| self.line.merged.contains(&heading.index)) {
            return Ok(Verdict::Continues);
        }
        let kinds = header.headings.iter().filter(|heading| heading.role == Some(Column::Kind));
        let is_not_cut = kinds.filter_map(|kind| self.at(kind)).any(|cell| words.means(&cell.to_string(), "not_cut"));
        let answers = [("yes", true), ("no", false)];
        Ok(if self.line.is_hidden {
            Verdict::LeftOut("hidden rows are left out", "to cut them, show them and save the workbook again")
        } else if is_not_cut {
            Verdict::LeftOut("rows of hardware and the like are left out", "")
        } else if self.choice(Column::Enabled, &answers, "`yes` or `no`")? == Some(false)
            || self.choice(Column::Disabled, &answers, "`yes` or `no`")? == Some(true)
        {
            Verdict::LeftOut("rows that are switched off are left out", "")
        } else if sides().all(is_nothing) && self.cell(Column::File).is_none() {
            Verdict::LeftOut("rows with a quantity but no size are left out", "")
        } else {
            Verdict::Part
        })
    }
}
