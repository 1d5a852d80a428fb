//! Several sheets on one page.

use super::{Detail, FAINT_INK, INK, Item, PAPER, Painter, Picture, Style, flow, text_width};
use crate::curves::Affine;
use crate::diagnostic::listed;
use crate::drawing::Colour;
use crate::{counted, readable};
use marquetry_geometry::{Bounds, Point, Shape, Vector};
use marquetry_model::{Objective, Sheet};

const WARNING: Colour = Colour::Rgb([0xb7, 0x1c, 0x1c]);

/// The sheets in rows, under a heading and over a legend.
pub(crate) fn overview(painter: &Painter, sheets: &[(usize, &Sheet)]) -> Picture {
    let bounds: Vec<Bounds> = sheets.iter().map(|(_, sheet)| painter.stock(sheet).bounds()).collect();
    let unit = sheets.iter().map(|(_, sheet)| painter.unit(sheet)).reduce(f64::max).unwrap_or(0.25);
    let (gap, caption) = (40.0 * unit, 16.0 * unit * (sheets.len().clamp(1, 4) as f64).powf(0.3));
    let captions: Vec<String> = sheets.iter().map(|&(index, sheet)| painter.caption(index, sheet)).collect();
    let column = bounds.iter().map(|bounds| bounds.width()).fold(500.0 * unit, f64::max);
    let height = bounds.iter().map(|bounds| bounds.height()).fold(unit, f64::max);
    let columns = ((sheets.len() as f64 * 1.4 * height / column).sqrt().round() as usize).clamp(1, sheets.len().max(1));
    let width = columns as f64 * (column + gap) - gap;
    let size = (width / 95.0).clamp(11.0 * unit, 60.0 * unit);
    // Sheets side by side are seen smaller, so their labels and lines are drawn larger.
    let pen = unit * (columns as f64).powf(0.6).min(2.0);
    let (mut items, mut notes, mut top) = (Vec::new(), Vec::new(), 0.0);
    for (line, size, colour) in heading(painter, size) {
        let size = size.min(width / (1.22 * text_width(&line)));
        notes.push(Item::text(line, Point::new(0.0, top - 0.6 * size), size, 0, colour));
        top -= 1.5 * size;
    }
    for row in (0..sheets.len()).collect::<Vec<_>>().chunks(columns) {
        top -= 0.5 * gap + 1.5 * caption;
        for (place, &index) in row.iter().enumerate() {
            let corner = Point::new(place as f64 * (column + gap), top);
            let size = caption.min(column / (1.2 * text_width(&captions[index])));
            notes.push(Item::text(&captions[index], corner + Vector::new(0.0, 0.9 * caption), size, 0, INK));
            let shift = Affine::shift(corner - Point::new(bounds[index].min.x, bounds[index].max.y));
            items.extend(painter.sheet(sheets[index].1, pen, Detail::Full).mapped(shift).items);
        }
        top -= row.iter().map(|&index| bounds[index].height()).fold(0.0, f64::max);
    }
    let entries = painter.legend(&sheets.iter().map(|sheet| sheet.1).collect::<Vec<_>>(), 150);
    let (legend, depth) = flow(&entries, Point::new(0.0, top - size), width, size);
    let bounds = Bounds::new(0.0, top - size - depth, width, 0.0).grown(1.6 * size);
    let paper = Item::Annotation("paper", vec![Item::shape(&Shape::rectangle(bounds), Style::filled(PAPER, 1.0))]);
    items.splice(..0, [paper]);
    items.extend([Item::Annotation("captions", notes), Item::Annotation("legend", legend)]);
    Picture { items, bounds }
}

fn heading(painter: &Painter, size: f64) -> Vec<(String, f64, Colour)> {
    let (job, figures, layout) = (painter.job, &painter.figures, painter.report.layout);
    let achieved = match job.objective() {
        Objective::MinLength => format!("length {} {}", readable(figures.length), job.units),
        Objective::MinCost if job.stock.iter().all(|stock| stock.cost.is_none()) => counted(figures.sheets, "sheet"),
        Objective::MaxValue => format!("{} · value {}", counted(figures.sheets, "sheet"), readable(figures.value)),
        _ => format!("{} · cost {}", counted(figures.sheets, "sheet"), readable(figures.cost)),
    };
    let optimal = if layout.optimal { " · optimal" } else { "" };
    let summary = format!(
        "utilisation {:.1} % · {achieved}{optimal} · {}",
        100.0 * figures.utilisation,
        counted(figures.placed, "part")
    );
    let unplaced =
        listed(layout.unplaced.iter().map(|entry| format!("{} × {}", job.parts[entry.part].id, entry.quantity)));
    let mut lines: Vec<_> = job.name.iter().map(|name| (name.clone(), 1.7 * size, INK)).collect();
    lines.push((summary, 1.15 * size, FAINT_INK));
    let unplaced = if layout.unplaced.len() > 5 { counted(figures.unplaced, "part") } else { unplaced };
    let colour = if job.objective() == Objective::MaxValue { FAINT_INK } else { WARNING };
    lines.extend((!unplaced.is_empty()).then(|| (format!("not placed: {unplaced}"), 1.15 * size, colour)));
    lines
}

/// The first sheet where its stock is drawn, and each other above the last.
pub(crate) fn for_machine(painter: &Painter, sheets: &[(usize, &Sheet)], detail: Detail) -> Picture {
    let mut page = Picture { items: Vec::new(), bounds: Bounds::EMPTY };
    for &(index, sheet) in sheets {
        let unit = painter.unit(sheet);
        let mut picture = painter.sheet(sheet, unit, detail);
        if detail != Detail::Bare {
            let at = Point::new(picture.bounds.min.x, picture.bounds.max.y + 16.0 * unit);
            picture.items.push(Item::Annotation(
                "labels",
                vec![Item::text(painter.caption(index, sheet), at, 16.0 * unit, 0, INK)],
            ));
        }
        if !page.bounds.is_empty() {
            // A round distance, so that an operator can move the sheet back by hand.
            let step = 10f64.powf((0.2 * picture.bounds.height()).log10().floor());
            let rise = ((page.bounds.max.y - picture.bounds.min.y + 80.0 * unit) / step).ceil() * step;
            picture = picture.mapped(Affine::shift(Vector::new(0.0, rise)));
        }
        page.bounds = page.bounds.union(picture.bounds);
        page.items.extend(picture.items);
    }
    if page.bounds.is_empty() {
        page.bounds = Bounds::new(0.0, 0.0, 1.0, 1.0);
    }
    page
}
