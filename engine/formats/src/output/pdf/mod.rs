//! The report, the labels and the sheets at true scale as PDF.

mod canvas;
mod fonts;
mod labels;
mod report;

pub(super) use labels::labels;
pub(super) use report::report;

use super::overview::title;
use crate::curves::Affine;
use crate::picture::{Machine, Painter, for_machine};
use canvas::{Document, Page};
use marquetry_model::Sheet;

/// In points.
const MILLIMETRE: f64 = 72.0 / 25.4;

/// A page for each sheet, as large as the sheet.
pub(super) fn true_to_scale(
    painter: &Painter,
    sheets: &[(usize, &Sheet)],
    machine: Machine,
    stamp: Option<&str>,
) -> Vec<u8> {
    let scale = MILLIMETRE * painter.job.units.in_millimetres();
    let mut document = Document::new();
    // A file must have a page, even if nothing is placed.
    for sheet in sheets.chunks(1).chain(sheets.is_empty().then_some(sheets)) {
        let picture = for_machine(painter, sheet, machine, false);
        let map = Affine::shift(-picture.bounds.min.to_vector()).then(Affine::scale(scale, scale));
        let picture = picture.mapped(map);
        document.add(&Page { size: picture.bounds.max.to_vector(), items: picture.items, insets: Vec::new() });
    }
    document.finish(&title(painter), stamp)
}
