//! Two shapes made of bytes: their no-fit polygon forbids just the shifts at which they overlap.

use marquetry_geometry::{DepthPolygon, IndexedShape, Kernel, Point, Ring, Shape, Transform, Vector};

/// The shapes are about 1 across.
const TOLERANCE: f64 = 1e-6;
const MOST_CORNERS: usize = 24;

/// A byte for the turn, then two for each corner: its place on a coarse grid, which makes edges collinear and fits
/// exact, and a nudge off it, which makes them nearly so. Rings may cross, and the largest piece counts.
fn shape(bytes: &[u8]) -> Option<Shape> {
    let (&turn, corners) = bytes.split_first()?;
    let mut rings = vec![Ring::new()];
    for &[place, flags] in corners.as_chunks().0.iter().take(MOST_CORNERS) {
        if flags >= 240 {
            rings.push(Ring::new());
        }
        let nudge = [0.0, 0.0, 0.0, 0.0, 1e-9, 3e-7, 1e-5, 0.013][usize::from(flags % 8)];
        let (x, y) = (f64::from(place % 16) / 16.0, f64::from(place / 16) / 16.0);
        rings.last_mut()?.push(if flags & 8 == 0 { Point::new(x + nudge, y) } else { Point::new(x, y + nudge) });
    }
    let largest = Shape::from_even_odd(&rings).pieces().into_iter().max_by(|a, b| a.area().total_cmp(&b.area()))?;
    let angle = [0.0, 0.0, 0.0, 90.0, 45.0, 30.0, 17.3, 1e-5][usize::from(turn % 8)];
    Some(largest.transformed(Transform::turn(angle, turn & 8 != 0)).scaled(if turn & 16 == 0 { 1.0 } else { 0.25 }))
}

pub fn agrees_with_the_plain_test(bytes: &[u8]) -> bool {
    let (first, second) = bytes.split_at(bytes.len() / 2);
    let (Some(fixed), Some(moving)) = (shape(first), shape(second)) else { return false };
    let cores = |by: f64| [&fixed, &moving].map(|shape| shape.offset(-by, by / 10.0));
    // As the search builds it: from slightly shrunk shapes, so that exact fits keep an area.
    let [fixed_outline, moving_outline] = cores(TOLERANCE / 10.0);
    if fixed_outline.is_empty() || moving_outline.is_empty() {
        return false;
    }
    let no_fit = fixed_outline.no_fit(&moving_outline);
    let polygon = DepthPolygon::new(&no_fit, Kernel::fastest());
    let [deep, whole] = [TOLERANCE, 0.0].map(cores).map(|[fixed, moving]| (IndexedShape::new(&fixed), moving));
    let meet = |(fixed, moving): &(IndexedShape, Shape), at: Point| {
        fixed.within(&IndexedShape::new(&moving.shifted(at.to_vector())), 0.0).is_some()
    };
    let grid = (0..49).map(|cell| Point::new(f64::from(cell % 7 - 3) / 8.0, f64::from(cell / 7 - 3) / 8.0));
    let nudge = Vector::new(3.0, -2.0) * TOLERANCE;
    let on_edges = no_fit.edges().flat_map(|edge| [edge.from, edge.at(0.5), edge.from + nudge, edge.at(0.3) - nudge]);
    for at in grid.chain(on_edges) {
        if polygon.penetration(at, 0.3 * TOLERANCE).is_some() {
            assert!(meet(&whole, at), "{at:?} is free, but forbidden\n{fixed:?}\n{moving:?}");
        } else {
            assert!(!meet(&deep, at), "{at:?} overlaps, but is allowed\n{fixed:?}\n{moving:?}");
        }
    }
    true
}
