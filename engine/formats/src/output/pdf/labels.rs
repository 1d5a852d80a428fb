//! An adhesive label for each part that is cut, sheet by sheet.

use super::MILLIMETRE;
use super::canvas::{Document, Inset, Page};
use crate::curves::{Affine, Curve};
use crate::drawing::Colour;
use crate::output::overview::{banding_text, title};
use crate::picture::{
    FAINT_INK, Item, Painter, Picture, Style, WARNING, is_direction_mark, isolated, shortened, wrapped,
};
use crate::{Diagnostic, Result};
use marquetry_geometry::{Bounds, Point, Vector};
use marquetry_model::{Owner, Sheet, Units};
use qrcodegen::{QrCode, QrCodeEcc};
use std::collections::BTreeMap;

const MOST_LABELS: u64 = 100_000;
const BLACK: Colour = Colour::Rgb([0; 3]);
/// In points.
const PADDING: f64 = 7.0;
const CODE_SIDE: f64 = 54.0;
/// A QR code needs this much blank paper around it.
const CODE_MARGIN: f64 = 6.0;
/// More would make the code's squares too fine for a phone.
const MOST_CODE_BYTES: usize = 150;

/// A kind of label sheet, in millimetres. The labels are centred on the page.
struct Stationery {
    page: Vector,
    label: Vector,
    /// From one label to the next.
    pitch: Vector,
    columns: usize,
    rows: usize,
}

/// As Avery L7160.
const A4: Stationery = Stationery {
    page: Vector::new(210.0, 297.0),
    label: Vector::new(63.5, 38.1),
    pitch: Vector::new(66.04, 38.1),
    columns: 3,
    rows: 7,
};

/// As Avery 5163.
const LETTER: Stationery = Stationery {
    page: Vector::new(215.9, 279.4),
    label: Vector::new(101.6, 50.8),
    pitch: Vector::new(106.36, 50.8),
    columns: 2,
    rows: 5,
};

impl Stationery {
    /// The lower left corner of a label, in points. They are counted along the rows, from the top.
    fn corner(&self, index: usize) -> Vector {
        let across = (index % self.columns) as f64 - (self.columns - 1) as f64 / 2.0;
        let up = (self.rows - 1) as f64 / 2.0 - (index / self.columns) as f64;
        ((self.page - self.label) * 0.5 + Vector::new(across * self.pitch.x, up * self.pitch.y)) * MILLIMETRE
    }
}

pub(crate) fn labels(painter: &Painter, stamp: Option<&str>) -> Result<Vec<u8>> {
    if painter.figures.placed > MOST_LABELS {
        let count = painter.figures.placed;
        return Err(Diagnostic::new(format!("{count} labels are too many for one file; {MOST_LABELS} is the limit")));
    }
    let stationery = if painter.job.units == Units::Inches { LETTER } else { A4 };
    let window = Bounds { min: Point::ORIGIN, max: (stationery.label * MILLIMETRE).to_point() };
    let mut document = Document::new();
    let mut labels: Vec<(usize, (usize, &Sheet))> = Vec::new();
    for (index, sheet) in painter.sheets() {
        let mut counts: BTreeMap<usize, usize> = BTreeMap::new();
        sheet.placements.iter().for_each(|placement| *counts.entry(placement.part).or_default() += 1);
        let mut of_one_copy = Vec::new();
        for (part, count) in counts {
            let picture = document.store(&label(&facts(painter, part, index, sheet), window));
            of_one_copy.extend(std::iter::repeat_n((picture, (index, sheet)), count));
        }
        labels.extend(of_one_copy.repeat(sheet.copies as usize));
    }
    let size = stationery.page * MILLIMETRE;
    let pages = labels.chunks(stationery.columns * stationery.rows).chain(labels.is_empty().then_some(&[][..]));
    for (labels, number) in pages.zip(1..) {
        let subject = painter.materials_and_date(&Vec::from_iter(labels.iter().map(|label| label.1)));
        let heading = format!("{} · page {number} · {subject}", isolated(&shortened(&title(painter), 25.0)));
        let line = |text: &str, y: f64, colour: Colour| {
            Item::text(shortened(text, (size.x - 60.0) / 7.0), Point::new(30.0, y), 7.0, 0, colour)
        };
        let mut items = vec![line(&heading, size.y - 26.0, FAINT_INK)];
        items.extend(painter.alert().map(|alert| line(&alert, 26.0, WARNING)));
        let inset =
            |(index, label): (usize, &(usize, _))| Inset { picture: label.0, window, shift: stationery.corner(index) };
        document.add(&Page { size, items, insets: labels.iter().enumerate().map(inset).collect() });
    }
    Ok(document.finish(&title(painter), stamp))
}

/// What a label says: the name, the size, and then whatever else there is.
fn facts(painter: &Painter, part: usize, index: usize, sheet: &Sheet) -> Vec<String> {
    let job = painter.job;
    let mut facts = vec![job.parts[part].id.clone()];
    facts.push(format!("{} {}", painter.size(job.parts[part].shape.bounds()), job.units));
    facts.push(job.material_of_sheet(sheet).unwrap_or(job.stock[sheet.stock].id.clone()));
    facts.push(format!("Sheet {}, part #{}", index + 1, part + 1));
    facts.extend(banding_text(painter, part).map(|banding| format!("Banding {banding}")));
    let columns = job.columns(Owner::Part(part)).into_iter().filter(|(_, value)| !value.is_empty());
    facts.extend(columns.map(|(heading, value)| format!("{}: {}", isolated(heading), isolated(&value))));
    facts
}

/// The text runs left of the code, and under it across the whole label. It is set smaller until it fits.
fn label(facts: &[String], bounds: Bounds) -> Picture {
    let area = bounds.grown(-PADDING);
    let code = Bounds { min: area.max - Vector::new(CODE_SIDE, CODE_SIDE), max: area.max };
    let set = |size: f64, facts: &[String]| {
        let mut items = Vec::new();
        let mut top = area.max.y;
        for (index, fact) in facts.iter().enumerate() {
            let size = size * [1.35, 1.25].get(index).unwrap_or(&1.0);
            let right = if top > code.min.y - CODE_MARGIN { code.min.x - CODE_MARGIN } else { area.max.x };
            for line in wrapped(fact, (right - area.min.x) / size, 12) {
                if top - 1.2 * size >= area.min.y {
                    items.push(Item::text(line, Point::new(area.min.x, top - 0.6 * size), size, 0, BLACK));
                }
                top -= 1.2 * size;
            }
        }
        (items, top >= area.min.y)
    };
    let fitting = [9.0, 8.0, 7.0, 6.1].into_iter().map(|size| set(size, facts)).find(|(_, fits)| *fits);
    // What is too much even then is run together, and ends where the label does.
    let (mut items, _) = fitting.unwrap_or_else(|| set(6.1, &[&facts[..4], &[facts[4..].join(" · ")]].concat()));
    items.extend(qr_code(facts, code));
    Picture { items, bounds }
}

/// It holds the label's lines, as many as fit.
fn qr_code(facts: &[String], bounds: Bounds) -> Option<Item> {
    // Scanners guess at the encoding, and are surest of ASCII.
    let text = facts.join("\n").replace(is_direction_mark, "").replace('×', "x");
    let fitting = &text[..text.floor_char_boundary(MOST_CODE_BYTES)];
    let whole_lines = fitting.rsplit_once('\n').filter(|_| fitting.len() < text.len()).map_or(fitting, |cut| cut.0);
    let mut segments = qrcodegen::QrSegment::make_segments(whole_lines);
    const UTF_8: u32 = 26;
    segments.splice(..0, (!whole_lines.is_ascii()).then(|| qrcodegen::QrSegment::make_eci(UTF_8)));
    let code = QrCode::encode_segments(&segments, QrCodeEcc::Low).ok()?;
    let columns: Vec<i32> = (0..code.size()).collect();
    let mut runs = Vec::new();
    for y in 0..code.size() {
        let alike = columns.chunk_by(|&a, &b| code.get_module(a, y) == code.get_module(b, y));
        for run in alike.filter(|run| code.get_module(run[0], y)) {
            let run = Bounds::new(run[0].into(), (-y - 1).into(), (run[run.len() - 1] + 1).into(), (-y).into());
            runs.push(vec![Curve::polygon(&run.corners())]);
        }
    }
    let square = bounds.width() / f64::from(code.size());
    let mut item = Item::Lines(runs, Style::filled(BLACK, 1.0));
    item.map(Affine { origin: Point::new(bounds.min.x, bounds.max.y), ..Affine::scale(square, square) });
    Some(item)
}
