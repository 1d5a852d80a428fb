//! Tables, and those that are written as CSV.

use super::sawing::{fences, is_horizontal};
use super::slanted::{angle, has_slanted_cuts, is_slanted};
use crate::drawing::Colour;
use crate::picture::Painter;
use crate::readable;
use marquetry_model::{Job, Owner};
use std::fmt;

pub(super) struct Table {
    pub title: String,
    pub headings: Vec<String>,
    pub rows: Vec<Vec<Cell>>,
}

pub(super) enum Cell {
    Text(String),
    Number(f64),
    /// A part's number in the pictures, with its colour.
    Key(usize, Colour),
}

impl Cell {
    pub fn is_number(&self) -> bool {
        matches!(self, Self::Number(_))
    }
}

impl fmt::Display for Cell {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Text(text) => formatter.write_str(text),
            Self::Number(number) => write!(formatter, "{}", readable(*number)),
            Self::Key(number, _) => write!(formatter, "#{number}"),
        }
    }
}

pub(super) fn text(text: impl ToString) -> Cell {
    Cell::Text(text.to_string())
}

pub(super) fn whole(count: impl TryInto<u32>) -> Cell {
    Cell::Number(count.try_into().map_or(f64::NAN, f64::from))
}

impl Table {
    pub fn new(title: impl Into<String>, headings: &[&str], rows: impl IntoIterator<Item = Vec<Cell>>) -> Self {
        let headings = headings.iter().map(|&heading| heading.into()).collect();
        Self { title: title.into(), headings, rows: rows.into_iter().collect() }
    }

    /// Appends a column with a cell for each row, unless none has anything in it.
    pub fn add(&mut self, heading: &str, cells: impl IntoIterator<Item = Option<Cell>>) {
        let cells: Vec<Option<Cell>> = cells.into_iter().collect();
        if cells.iter().any(Option::is_some) {
            self.headings.push(heading.into());
            self.rows.iter_mut().zip(cells).for_each(|(row, cell)| row.push(cell.unwrap_or(text(""))));
        }
    }

    /// Appends the user's own columns, given the part or stock of each row.
    pub fn add_columns(&mut self, job: &Job, owners: impl IntoIterator<Item = Owner>) {
        let rows: Vec<_> = owners.into_iter().map(|owner| job.columns(owner)).collect();
        let mut headings: Vec<&str> = Vec::new();
        for &(heading, _) in rows.iter().flatten() {
            headings.extend((!headings.contains(&heading)).then_some(heading));
        }
        for heading in headings {
            self.add(heading, rows.iter().map(|row| Some(text(&row.iter().find(|cell| cell.0 == heading)?.1))));
        }
    }
}

/// A row for each placement, then one without a sheet for each part that is not placed.
pub(super) fn placements(painter: &Painter) -> Table {
    let job = painter.job;
    let mut rows = Vec::new();
    let mut subjects = Vec::new();
    for (index, sheet) in painter.sheets() {
        let material = job.material_of_sheet(sheet);
        for placement in &sheet.placements {
            let pose = placement.pose;
            let bounds = painter.measurer.bounds(placement);
            let mut row = vec![whole(index + 1), text(&job.stock[sheet.stock].id), whole(sheet.copies)];
            row.push(text(&job.parts[placement.part].id));
            row.extend([pose.x, pose.y, pose.rotation].map(Cell::Number));
            row.push(text(pose.mirror));
            row.extend([bounds.min.x, bounds.min.y, bounds.width(), bounds.height()].map(Cell::Number));
            row.push(text(""));
            rows.push(row);
            subjects.push((placement.part, material.clone()));
        }
    }
    for entry in &painter.layout().unplaced {
        let named = [text(""), text(""), whole(entry.quantity), text(&job.parts[entry.part].id)];
        rows.push(named.into_iter().chain((0..8).map(|_| text(""))).chain([text(&entry.reason)]).collect());
        subjects.push((entry.part, job.material(Owner::Part(entry.part))));
    }
    let headings = [
        "sheet", "stock", "copies", "part", "x", "y", "rotation", "mirror", "left", "bottom", "width", "height",
        "unplaced",
    ];
    let mut table = Table::new("Placements", &headings, rows);
    table.add("material", subjects.iter().map(|(_, material)| material.as_ref().map(text)));
    for side in ["left", "right", "top", "bottom"] {
        let kind = |part: usize| job.banding(part).into_iter().find(|banded| banded.0 == side).map(|banded| banded.1);
        table.add(&format!("banding_{side}"), subjects.iter().map(|&(part, _)| kind(part).map(text)));
    }
    table.add_columns(job, subjects.iter().map(|&(part, _)| Owner::Part(part)));
    table
}

/// The cuts in sawing order.
pub(super) fn cuts(painter: &Painter) -> Table {
    let mut rows = Vec::new();
    let mut materials = Vec::new();
    let mut angles = Vec::new();
    for (index, sheet) in painter.sheets() {
        // The pieces of such a sheet are no rectangles, and have no edge to lay against a fence.
        let has_fences = !has_slanted_cuts(sheet);
        for (number, (cut, fence)) in sheet.cuts.iter().zip(fences(painter, sheet)).enumerate() {
            let mut row = vec![whole(index + 1), text(&painter.job.stock[sheet.stock].id), whole(sheet.copies)];
            row.extend([whole(number + 1), whole(cut.stage), cut.parent.map_or(text(""), |parent| whole(parent + 1))]);
            let square = if is_horizontal(cut) { "horizontal" } else { "vertical" };
            row.push(text(if is_slanted(cut) { "slanted" } else { square }));
            row.push(if has_fences { Cell::Number(fence) } else { text("") });
            angles.push(is_slanted(cut).then(|| Cell::Number(angle(cut))));
            row.extend([cut.from.distance(cut.to), cut.from.x, cut.from.y, cut.to.x, cut.to.y].map(Cell::Number));
            rows.push(row);
        }
        materials.resize(rows.len(), painter.job.material_of_sheet(sheet));
    }
    let headings = "sheet stock copies cut stage parent direction fence length from_x from_y to_x to_y";
    let mut table = Table::new("Cuts", &Vec::from_iter(headings.split(' ')), rows);
    table.add("material", materials.into_iter().map(|material| material.map(text)));
    table.add("angle", angles);
    table
}
