//! Several sheets on one page.

use super::sheet::Medium;
use super::{FAINT_INK, INK, Item, PAPER, Painter, Picture, Style, WARNING, flow, text_width, wrapped};
use crate::curves::Affine;
use crate::diagnostic::listed;
use crate::drawing::Colour;
use crate::{consumption, counted};
use marquetry_geometry::{Bounds, Point, Shape, Vector};
use marquetry_model::{Objective, Sheet};

const MOST_WARNINGS: usize = 5;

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
    for (text, size, colour) in heading(painter, sheets, size) {
        for line in wrapped(&text, width / (1.22 * size), 3) {
            notes.push(Item::text(line, Point::new(0.0, top - 0.6 * size), size, 0, colour));
            top -= 1.5 * size;
        }
    }
    for row in (0..sheets.len()).collect::<Vec<_>>().chunks(columns) {
        top -= 0.5 * gap + 1.5 * caption;
        for (place, &index) in row.iter().enumerate() {
            let corner = Point::new(place as f64 * (column + gap), top);
            let size = caption.min(column / (1.2 * text_width(&captions[index])));
            notes.push(Item::text(&captions[index], corner + Vector::new(0.0, 0.9 * caption), size, 0, INK));
            let shift = Affine::shift(corner - Point::new(bounds[index].min.x, bounds[index].max.y));
            items.extend(painter.sheet(sheets[index].1, pen, Medium::Screen).mapped(shift).items);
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

fn heading(painter: &Painter, sheets: &[(usize, &Sheet)], size: f64) -> Vec<(String, f64, Colour)> {
    let job = painter.job;
    let layout = painter.layout();
    let figures = &painter.figures;
    let optimal = if layout.optimal { " · optimal" } else { "" };
    let summary = format!(
        "utilisation {:.1} % · {}{optimal} · {}",
        100.0 * figures.utilisation,
        consumption(job, layout, figures),
        counted(figures.placed, "part")
    );
    let mut lines: Vec<_> = job.name.iter().map(|name| (name.clone(), 1.7 * size, INK)).collect();
    lines.push((summary, 1.15 * size, FAINT_INK));
    lines.push((painter.materials_and_date(sheets), size, FAINT_INK));
    let named = layout.unplaced.iter().map(|entry| format!("{} × {}", painter.name(entry.part), entry.quantity));
    let unplaced = if layout.unplaced.len() > 5 { counted(painter.unplaced(), "part") } else { listed(named) };
    let colour = if job.objective() == Objective::MaxValue { FAINT_INK } else { WARNING };
    lines.extend((!unplaced.is_empty()).then(|| (format!("not placed: {unplaced}"), 1.15 * size, colour)));
    let warnings = painter.warnings.iter().take(MOST_WARNINGS);
    lines.extend(warnings.map(|warning| (format!("warning: {warning}"), size, WARNING)));
    let more = painter.warnings.len().saturating_sub(MOST_WARNINGS);
    lines.extend((more > 0).then(|| (format!("and {more} more"), size, WARNING)));
    lines
}
