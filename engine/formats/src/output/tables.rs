//! The tables of the reports and of CSV.

use crate::drawing::Colour;
use crate::layout::named_offcuts;
use crate::picture::{Painter, part_colour};
use crate::readable;
use marquetry_geometry::Point;
use marquetry_model::{Cut, Objective, Sheet};
use std::fmt;

pub(super) struct Table {
    pub title: String,
    pub headings: &'static [&'static str],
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

fn text(text: impl ToString) -> Cell {
    Cell::Text(text.to_string())
}

fn whole(count: impl TryInto<u32>) -> Cell {
    Cell::Number(count.try_into().map_or(f64::NAN, f64::from))
}

pub(super) fn title(painter: &Painter) -> String {
    painter.job.name.clone().unwrap_or("Cutting plan".into())
}

/// The main figures, each with its name.
pub(super) fn summary(painter: &Painter) -> Vec<(&'static str, String)> {
    let (job, figures, layout) = (painter.job, &painter.figures, painter.report.layout);
    let length = |value: f64| format!("{} {}", readable(value), job.units);
    let is_priced = job.stock.iter().any(|stock| stock.cost.is_some());
    let is_roll = job.objective() == Objective::MinLength;
    let lines = [
        ("Utilisation", Some(format!("{:.1} %", 100.0 * figures.utilisation))),
        ("Length", is_roll.then(|| length(figures.length))),
        ("Sheets", (!is_roll).then(|| figures.sheets.to_string())),
        ("Cost", Some(readable(figures.cost).to_string()).filter(|_| is_priced)),
        ("Cost, as area", Some(format!("{}²", length(figures.cost))).filter(|_| !is_priced)),
        ("Value", (job.objective() == Objective::MaxValue).then(|| readable(figures.value).to_string())),
        ("Parts placed", Some(format!("{} of {}", figures.placed, figures.placed + figures.unplaced))),
        ("Spacing", Some(length(job.spacing))),
        ("Margin", Some(length(job.margin))),
        ("Optimal", layout.optimal.then(|| "proven".into())),
    ];
    lines.into_iter().filter_map(|(name, value)| Some((name, value?))).collect()
}

/// The unplaced parts, the sheets, the parts and the offcuts, as far as there are any.
pub(super) fn overview(painter: &Painter) -> Vec<Table> {
    let (job, layout) = (painter.job, painter.report.layout);
    let key = |part: usize| Cell::Key(part + 1, part_colour(part));
    let unplaced = layout.unplaced.iter().map(|entry| {
        vec![key(entry.part), text(&job.parts[entry.part].id), whole(entry.quantity), text(&entry.reason)]
    });
    let sheets = painter.report.sheets().map(|(index, sheet)| {
        let (stock, shape) = (&job.stock[sheet.stock], painter.stock(sheet));
        let (size, cost) = (painter.size(shape.bounds()), stock.cost.unwrap_or(shape.area()) * f64::from(sheet.copies));
        let coverage = Cell::Number((1000.0 * painter.coverage(sheet)).round() / 10.0);
        vec![
            whole(index + 1),
            text(&stock.id),
            text(size),
            whole(sheet.copies),
            whole(sheet.placements.len()),
            coverage,
            Cell::Number(cost),
        ]
    });
    let parts = job.parts.iter().zip(layout.placed_counts(job)).enumerate().map(|(index, (part, placed))| {
        vec![
            key(index),
            text(&part.id),
            text(painter.size(part.shape.bounds())),
            Cell::Number(part.shape.area()),
            whole(part.quantity),
            whole(placed),
        ]
    });
    let offcuts = painter.report.sheets().flat_map(|(index, sheet)| {
        named_offcuts(job, sheet, index).into_iter().map(move |(id, piece)| {
            vec![
                whole(index + 1),
                text(id),
                text(painter.size(piece.bounds())),
                Cell::Number(piece.area()),
                whole(sheet.copies),
            ]
        })
    });
    let measured = |title: &str| format!("{title}, in {}", job.units);
    let tables = [
        Table {
            title: "Not placed".into(),
            headings: &["No.", "Part", "Quantity", "Reason"],
            rows: unplaced.collect(),
        },
        Table {
            title: measured("Sheets"),
            headings: &["Sheet", "Stock", "Size", "Copies", "Parts", "Covered %", "Cost"],
            rows: sheets.collect(),
        },
        Table {
            title: measured("Parts"),
            headings: &["No.", "Part", "Size", "Area", "Ordered", "Placed"],
            rows: parts.collect(),
        },
        Table {
            title: measured("Offcuts"),
            headings: &["Sheet", "Offcut", "Size", "Area", "Quantity"],
            rows: offcuts.collect(),
        },
    ];
    tables.into_iter().filter(|table| !table.rows.is_empty()).collect()
}

/// A row for each placement, then one without a sheet for each part that is not placed.
pub(super) fn placements(painter: &Painter) -> Table {
    let (job, mut rows) = (painter.job, Vec::new());
    for (index, sheet) in painter.report.sheets() {
        for placement in &sheet.placements {
            let (pose, bounds) = (placement.pose, placement.shape(job).bounds());
            let mut row = vec![
                whole(index + 1),
                text(&job.stock[sheet.stock].id),
                whole(sheet.copies),
                text(&job.parts[placement.part].id),
            ];
            row.extend([pose.x, pose.y, pose.rotation].map(Cell::Number).into_iter().chain([text(pose.mirror)]));
            row.extend(
                [bounds.min.x, bounds.min.y, bounds.width(), bounds.height()]
                    .map(Cell::Number)
                    .into_iter()
                    .chain([text("")]),
            );
            rows.push(row);
        }
    }
    for entry in &painter.report.layout.unplaced {
        let named = [text(""), text(""), whole(entry.quantity), text(&job.parts[entry.part].id)];
        rows.push(named.into_iter().chain((0..8).map(|_| text(""))).chain([text(&entry.reason)]).collect());
    }
    let headings = &[
        "sheet", "stock", "copies", "part", "x", "y", "rotation", "mirror", "left", "bottom", "width", "height",
        "unplaced",
    ];
    Table { title: "Placements".into(), headings, rows }
}

/// The cuts of these sheets in sawing order.
pub(super) fn cuts(painter: &Painter, sheets: &[(usize, &Sheet)]) -> Table {
    let mut rows = Vec::new();
    for &(index, sheet) in sheets {
        let corner = painter.stock(sheet).bounds().min;
        for (number, cut) in sheet.cuts.iter().enumerate() {
            let mut row = vec![
                whole(index + 1),
                text(&painter.job.stock[sheet.stock].id),
                whole(sheet.copies),
                whole(number + 1),
                whole(cut.stage),
            ];
            row.push(cut.parent.map_or(text(""), |parent| whole(parent + 1)));
            row.push(text(if is_horizontal(cut) { "horizontal" } else { "vertical" }));
            let piece = piece_width(cut, &sheet.cuts[..number], corner, painter.job.spacing);
            row.extend(
                [piece, cut.from.distance(cut.to), cut.from.x, cut.from.y, cut.to.x, cut.to.y].map(Cell::Number),
            );
            rows.push(row);
        }
    }
    let headings = &[
        "sheet",
        "stock",
        "copies",
        "cut",
        "stage",
        "parent",
        "direction",
        "fence",
        "length",
        "from_x",
        "from_y",
        "to_x",
        "to_y",
    ];
    Table { title: format!("Cuts in sawing order, in {}", painter.job.units), headings, rows }
}

fn is_horizontal(cut: &Cut) -> bool {
    (cut.to.x - cut.from.x).abs() > (cut.to.y - cut.from.y).abs()
}

/// The width of what a cut leaves below it or to its left, back to the last cut there or to the stock's edge.
fn piece_width(cut: &Cut, earlier: &[Cut], corner: Point, kerf: f64) -> f64 {
    let split = |point: Point| if is_horizontal(cut) { (point.x, point.y) } else { (point.y, point.x) };
    let (middle, position) = split(cut.from.towards(cut.to, 0.5));
    let edges = earlier.iter().filter(|other| is_horizontal(other) == is_horizontal(cut)).filter_map(|other| {
        let ((from, across), (to, _)) = (split(other.from), split(other.to));
        (across < position && (from.min(to)..=from.max(to)).contains(&middle)).then_some(across + kerf / 2.0)
    });
    (position - kerf / 2.0 - edges.fold(split(corner).1, f64::max)).max(0.0)
}
