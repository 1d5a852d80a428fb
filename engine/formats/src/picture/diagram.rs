//! One sheet on paper, where a long one runs over several rows.
//!
//! No text is smaller than 6 points. So a part whose id does not fit shows its number in the legend, a very small part
//! has only its colour, and small engraved text is left out.

use super::sheet::Medium;
use super::{Painter, Picture};
use crate::curves::Affine;
use marquetry_geometry::{Bounds, Vector};
use marquetry_model::Sheet;

/// In points. The smallest text is then just over 6 points.
const UNIT: f64 = 0.68;
/// The room around a sheet for its outer lines and numbers.
const BORDER: f64 = 6.0;
/// A sheet is broken into rows rather than drawn lower than this. Two of the highest rows share a page.
const LOWEST_ROW: f64 = 150.0;
const HIGHEST_ROW: f64 = 195.0;
const MOST_ROWS: f64 = 80.0;

/// In points, with the stock's lower left corner at the origin.
pub(crate) struct Diagram {
    pub picture: Picture,
    /// The windows on the picture, from left to right. Where there are several, each says what it shows.
    pub rows: Vec<(Bounds, Option<String>)>,
}

impl Diagram {
    /// No row is larger than `room`.
    pub fn new(painter: &Painter, sheet: &Sheet, room: Vector) -> Self {
        let bounds = painter.stock(sheet).bounds();
        let width = room.x - 2.0 * BORDER;
        let count = (bounds.width() / bounds.height() * LOWEST_ROW / width).ceil().clamp(1.0, MOST_ROWS);
        let height = if count > 1.0 { HIGHEST_ROW } else { room.y - 2.0 * BORDER };
        let scale = (count * width / bounds.width()).min(height / bounds.height());
        let map = Affine::shift(-bounds.min.to_vector()).then(Affine::scale(scale, scale));
        let mut picture = painter.sheet(sheet, UNIT / scale, Medium::Paper).mapped(map);
        let length = bounds.width() / count;
        let row = |index: u8| {
            let [from, to] = [index, index + 1].map(|index| f64::from(index) * length);
            let note = format!("{} to {} {}", painter.rounded(from), painter.rounded(to), painter.job.units);
            let window = Bounds::new(from * scale, 0.0, to * scale, bounds.height() * scale).grown(BORDER);
            (window, (count > 1.0).then_some(note))
        };
        picture.bounds = picture.bounds.grown(BORDER);
        Self { picture, rows: (0..count as u8).map(row).collect() }
    }
}
