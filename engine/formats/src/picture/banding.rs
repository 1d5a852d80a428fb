//! Edge banding, as a bold line just inside each banded side.

use super::Style;
use crate::drawing::Colour;
use marquetry_geometry::{Bounds, Point};

const COLOURS: [[u8; 3]; 5] = [[20, 60, 170], [0, 115, 70], [130, 30, 150], [170, 85, 0], [30, 30, 30]];
/// In units.
const WIDTH: f64 = 2.2;
const INSET: f64 = 3.4;

/// The kinds differ in their dashes too, for a printer without colour.
pub(super) fn style(kind: usize, unit: f64) -> Style {
    let dashes: &[f64] = [&[][..], &[6.0, 5.0], &[0.1, 4.0], &[9.0, 4.0, 0.1, 4.0]][kind % 4];
    let mut style = Style::default().stroked(Colour::Rgb(COLOURS[kind % COLOURS.len()]), WIDTH);
    style.dashes = dashes.into();
    style.scale(unit);
    style
}

/// The ends of the line for a side of a part with these bounds.
pub(super) fn line(side: &str, bounds: Bounds, unit: f64) -> [Point; 2] {
    let inset = (INSET * unit).min(0.25 * bounds.width().min(bounds.height()));
    let Bounds { min, max } = bounds.grown(-inset);
    match side {
        "left" => [min, Point::new(min.x, max.y)],
        "right" => [Point::new(max.x, min.y), max],
        "bottom" => [min, Point::new(max.x, min.y)],
        _ => [Point::new(min.x, max.y), max],
    }
}
