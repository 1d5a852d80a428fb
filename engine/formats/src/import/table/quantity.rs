//! Which column is the quantity. Where that is in doubt, the user is asked: one copy of each would be a silent loss.

use super::columns::{Column, Header, Heading};
use super::{Cell, Line, Table, measure};
use crate::import::Import;
use crate::{Diagnostic, Result};
use std::collections::HashSet;

/// A column with a larger number holds order numbers or the like.
const LARGEST_LIKELY: f64 = 9999.0;

/// `parts` are the lines that list one.
pub(super) fn settle(header: &mut Header, table: &Table, parts: &[&Line], import: &mut Import) -> Result<()> {
    let counts = |heading: &Heading| whole_numbers(heading, parts);
    if let Some(chosen) = header.find(Column::Quantity) {
        let is_a_rival = |other: &&Heading| {
            other.may_mean(Column::Quantity) && counts(other).is_some() && counts(other) != counts(chosen)
        };
        if let Some(rival) = header.headings.iter().find(is_a_rival) {
            let message = format!("the quantity is taken from `{}`, not from `{}`", chosen.title, rival.title);
            import.warn(import.error(message).help("if that is wrong, give the first of them another heading"));
        }
        return Ok(());
    }
    let is_plainly_it = |heading: &&Heading| {
        heading.may_mean(Column::PerhapsQuantity) && counts(heading).is_some_and(|counts| !is_a_numbering(&counts))
    };
    if let Some(index) = header.headings.iter().find(is_plainly_it).map(|heading| heading.index) {
        header.headings[index].role = Some(Column::Quantity);
        return Ok(());
    }
    let is_in_doubt = |heading: &&Heading| {
        let Some(counts) = counts(heading).filter(|counts| counts.iter().any(|&count| count != 1)) else {
            return false;
        };
        match heading.meanings.first() {
            _ if heading.may_mean(Column::PerhapsQuantity) => true,
            // Numbers that name rows do not repeat.
            Some((_, Column::Number)) => counts.iter().collect::<HashSet<_>>().len() < counts.len(),
            Some(_) => false,
            None => !is_a_numbering(&counts),
        }
    };
    header.headings.iter().find(is_in_doubt).map_or(Ok(()), |heading| Err(question(heading, table, import)))
}

fn question(heading: &Heading, table: &Table, import: &Import) -> Diagnostic {
    let column = format!("column {} ({})", table.letters(heading.index), heading.title);
    import
        .error(format!("no column is headed as the quantity, but {column} holds whole numbers and may be it"))
        .help("if it is, head it `quantity`; if it is not, add a `quantity` column. `--conventions` adds headings")
}

/// `None` unless the column has cells, and all could be quantities.
fn whole_numbers(heading: &Heading, parts: &[&Line]) -> Option<Vec<u32>> {
    let whole = |cell: &Cell| {
        let number = measure::count(&cell.to_string(), None).ok()?;
        (number.fract() == 0.0 && (0.0..=LARGEST_LIKELY).contains(&number)).then_some(number as u32)
    };
    let cells = parts.iter().filter_map(|line| line.cells.get(heading.index)).filter(|cell| !cell.is_empty());
    cells.map(whole).collect::<Option<Vec<_>>>().filter(|counts| !counts.is_empty())
}

/// Three or more that go up one by one from 0 or 1.
fn is_a_numbering(counts: &[u32]) -> bool {
    counts.len() > 2 && counts[0] <= 1 && counts.windows(2).all(|pair| pair[1] == pair[0] + 1)
}
