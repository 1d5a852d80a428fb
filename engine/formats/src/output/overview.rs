//! The figures and tables at the start of a report.

use super::tables::{Cell, Table, text, whole};
use crate::layout::named_offcuts;
use crate::picture::{Painter, isolated, part_colour};
use crate::readable;
use crate::totals::{Share, area_text, distance_text, metres, price, sheet_area};
use marquetry_model::{Job, Objective, Owner, Sheet};
use std::collections::BTreeMap;

pub(super) fn title(painter: &Painter) -> String {
    let name = painter.job.name.as_deref().unwrap_or("Cutting plan");
    painter.share.map_or(name.into(), |share| format!("{}: {}", isolated(name), isolated(share.name())))
}

/// For all its copies: the saw's cuts if it has any, or else the way of a tool that follows the parts.
fn cut_length(painter: &Painter, sheet: &Sheet) -> f64 {
    let sawn = sheet.cuts.iter().map(|cut| cut.from.distance(cut.to));
    f64::from(sheet.copies) * if sheet.cuts.is_empty() { painter.planner.cut_length(sheet) } else { sawn.sum() }
}

/// The main figures, each with its name.
pub(super) fn summary(painter: &Painter) -> Vec<(&'static str, String)> {
    let job = painter.job;
    let layout = painter.layout();
    let figures = &painter.figures;
    let length = |value: f64| format!("{} {}", readable(value), job.units);
    let is_roll = job.objective() == Objective::MinLength;
    let cut = layout.sheets.iter().map(|sheet| cut_length(painter, sheet)).sum();
    let ordered = figures.placed - figures.spares;
    let lines = [
        ("Utilisation", Some(format!("{:.1} %", 100.0 * figures.utilisation))),
        ("Length", is_roll.then(|| length(figures.length))),
        ("Sheets", (!is_roll).then(|| figures.sheets.to_string())),
        ("Sheet area", (!is_roll).then(|| area_text(sheet_area(job, layout), job.units))),
        ("Cost", price(job, layout).map(|price| readable(price).to_string())),
        ("Value", (job.objective() == Objective::MaxValue).then(|| readable(figures.value).to_string())),
        ("Parts placed", Some(format!("{ordered} of {}", ordered + painter.unplaced()))),
        ("Spares", (figures.spares > 0).then(|| figures.spares.to_string())),
        ("Cut length", Some(distance_text(cut, job.units))),
        ("Spacing", Some(length(job.spacing))),
        ("Margin", Some(length(job.margin))),
        ("Optimal", layout.optimal.then(|| "proven".into())),
    ];
    lines.into_iter().filter_map(|(name, value)| Some((name, value?))).collect()
}

/// As far as they have any rows.
pub(super) fn tables(painter: &Painter) -> Vec<Table> {
    let tables = [unplaced, materials, banding, sheets, parts, offcuts].map(|table| table(painter));
    tables.into_iter().filter(|table| !table.rows.is_empty()).collect()
}

fn key(part: usize) -> Cell {
    Cell::Key(part + 1, part_colour(part))
}

fn percent(share: f64) -> Cell {
    Cell::Number((1000.0 * share).round() / 10.0)
}

fn unplaced(painter: &Painter) -> Table {
    let job = painter.job;
    let entries = &painter.layout().unplaced;
    let rows = entries.iter().map(|entry| {
        vec![key(entry.part), text(&job.parts[entry.part].id), whole(entry.quantity), text(&entry.reason)]
    });
    let mut table = Table::new("Not placed", &["No.", "Part", "Quantity", "Reason"], rows);
    table.add("Material", entries.iter().map(|entry| job.material(Owner::Part(entry.part)).map(text)));
    table.add_columns(job, entries.iter().map(|entry| Owner::Part(entry.part)));
    table
}

fn materials(painter: &Painter) -> Table {
    let job = painter.job;
    let mut shares = Share::all_of(job, painter.layout());
    if shares.len() < 2 {
        shares.clear();
    }
    let is_roll = job.objective() == Objective::MinLength;
    let row = |share: &Share| {
        let figures = painter.measurer.figures(&share.layout);
        let cut = share.layout.sheets.iter().map(|sheet| cut_length(painter, sheet)).sum();
        let used = if is_roll { Cell::Number(figures.length) } else { whole(figures.sheets) };
        let cut = text(distance_text(cut, job.units));
        vec![text(share.name()), used, whole(figures.placed), percent(figures.utilisation), cut]
    };
    let used = if is_roll { format!("Length, {}", job.units) } else { "Sheets".into() };
    let headings = ["Material", &used, "Parts", "Utilisation %", "Cut length"];
    let mut table = Table::new("Materials", &headings, shares.iter().map(row));
    table.add("Cost", shares.iter().map(|share| price(job, &share.layout).map(Cell::Number)));
    table
}

/// The sides' own lengths, with nothing added for trimming.
fn banding(painter: &Painter) -> Table {
    let job = painter.job;
    let mut totals: BTreeMap<String, (u64, f64)> = BTreeMap::new();
    for (part, placed) in painter.layout().placed_counts(job).into_iter().enumerate().filter(|(_, placed)| *placed > 0)
    {
        for (side, kind) in job.banding(part) {
            let (edges, length) = totals.entry(kind).or_default();
            *edges += placed;
            *length += placed as f64 * side_length(job, part, side);
        }
    }
    let row = |(kind, (edges, length)): (String, (u64, f64))| {
        vec![text(kind), whole(edges), Cell::Number((100.0 * metres(length, job.units)).round() / 100.0)]
    };
    Table::new("Edge banding", &["Kind", "Edges", "Length, m"], totals.into_iter().map(row))
}

fn sheets(painter: &Painter) -> Table {
    let job = painter.job;
    let sheets = painter.sheets();
    let row = |&(index, sheet): &(usize, &Sheet)| {
        let mut row = vec![whole(index + 1), text(&job.stock[sheet.stock].id)];
        row.push(text(painter.size(painter.stock(sheet).bounds())));
        row.extend([whole(sheet.copies), whole(sheet.placements.len()), percent(painter.coverage(sheet))]);
        row
    };
    let headings = ["Sheet", "Stock", "Size", "Copies", "Parts", "Covered %"];
    let mut table = Table::new(format!("Sheets, in {}", job.units), &headings, sheets.iter().map(row));
    table.add("Material", sheets.iter().map(|(_, sheet)| job.material_of_sheet(sheet).map(text)));
    let cost = |sheet: &Sheet| Some(Cell::Number(job.stock[sheet.stock].cost? * f64::from(sheet.copies)));
    table.add("Cost", sheets.iter().map(|(_, sheet)| cost(sheet)));
    table.add_columns(job, sheets.iter().map(|(_, sheet)| Owner::Stock(sheet.stock)));
    table
}

fn parts(painter: &Painter) -> Table {
    let job = painter.job;
    let layout = painter.layout();
    let placed = layout.placed_counts(job);
    let mut is_shown: Vec<bool> = placed.iter().map(|&count| count > 0 || painter.share.is_none()).collect();
    layout.unplaced.iter().for_each(|entry| is_shown[entry.part] = true);
    let shown: Vec<usize> = (0..job.parts.len()).filter(|&part| is_shown[part]).collect();
    let row = |&index: &usize| {
        let part = &job.parts[index];
        let size = painter.size(part.shape.bounds());
        vec![key(index), text(&part.id), text(size), whole(part.quantity), whole(placed[index])]
    };
    let headings = ["No.", "Part", "Size", "Ordered", "Placed"];
    let mut table = Table::new(format!("Parts, in {}", job.units), &headings, shown.iter().map(row));
    table.add("Material", shown.iter().map(|&part| job.material(Owner::Part(part)).map(text)));
    table.add("Banding", shown.iter().map(|&part| banding_text(painter, part).map(text)));
    table.add_columns(job, shown.iter().map(|&part| Owner::Part(part)));
    table
}

fn side_length(job: &Job, part: usize, side: &str) -> f64 {
    let bounds = job.parts[part].shape.bounds();
    if matches!(side, "left" | "right") { bounds.height() } else { bounds.width() }
}

/// Such as `ABS 1: left (560), top (720)`. A part in the hand has no left or top, but its sides have lengths.
pub(super) fn banding_text(painter: &Painter, part: usize) -> Option<String> {
    let mut kinds: BTreeMap<String, Vec<String>> = BTreeMap::new();
    for (side, kind) in painter.job.banding(part) {
        let length = painter.rounded(side_length(painter.job, part, side));
        kinds.entry(kind).or_default().push(format!("{side} ({length})"));
    }
    let sides = |sides: &[String]| if sides.len() == 4 { "all round".into() } else { sides.join(", ") };
    let kinds: Vec<String> = kinds.iter().map(|(kind, own)| format!("{}: {}", isolated(kind), sides(own))).collect();
    (!kinds.is_empty()).then(|| kinds.join("; "))
}

fn offcuts(painter: &Painter) -> Table {
    let job = painter.job;
    let mut rows = Vec::new();
    let mut materials = Vec::new();
    for (index, sheet) in painter.sheets() {
        for (id, piece) in named_offcuts(job, sheet, index) {
            let area = text(area_text(piece.area(), job.units));
            rows.push(vec![whole(index + 1), text(id), text(painter.size(piece.bounds())), area, whole(sheet.copies)]);
            materials.push(job.material_of_sheet(sheet).map(text));
        }
    }
    let headings = ["Sheet", "Offcut", "Size", "Area", "Quantity"];
    let mut table = Table::new(format!("Offcuts, in {}", job.units), &headings, rows);
    table.add("Material", materials);
    table
}
