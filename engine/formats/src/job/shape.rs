//! Shapes that are written out in a job.

use crate::Result;
use crate::document::{Field, Tree};
use marquetry_geometry::{Bounds, IndexedShape, Point, Ring, Shape, self_crossing, signed_area};
use marquetry_model::Units;
use serde_json::{Value, json};
use std::f64::consts::{PI, TAU};

pub(crate) const LARGEST_COORDINATE: f64 = 1e12;

/// How far a polygon may stray from the curves of a shape that is `size` across.
pub(crate) fn default_tolerance(size: f64, units: Units) -> f64 {
    (size * 4e-4).min(0.25 / units.in_millimetres())
}

/// A polygon inside the circle, for stock: no part may pass the true edge.
pub(crate) fn inside_circle(radius: f64, tolerance: f64) -> Shape {
    let sides = ((PI / (1.0 - tolerance / radius).max(0.0).acos()).ceil() as usize).clamp(8, 4096).next_multiple_of(4);
    let corner = |index: usize| (index as f64 * TAU / sides as f64).sin_cos();
    Shape::new((0..sides).map(corner).map(|(sine, cosine)| Point::new(radius * cosine, radius * sine)).collect(), [])
}

pub(crate) fn rectangle(field: &Field, owner: &str) -> Result<Shape> {
    match field.pair("`[width, height]`")? {
        [width, height] if width.min(height) >= LARGEST_COORDINATE.recip() => {
            Ok(Shape::rectangle(Bounds::new(0.0, 0.0, width, height)))
        }
        _ => Err(field.error(format!("the width and height of {owner} must be above 0"))),
    }
}

/// What a ring encloses. `what` names it, as in `the outline of part "seat"`.
pub(crate) fn enclosed(field: &Field, what: &str) -> Result<Shape> {
    enclosed_by(field.ring()?, what).map_err(|error| error.at(&field.location()))
}

pub(crate) fn enclosed_by(ring: Ring, what: &str) -> Result<Shape> {
    let error = |cause: String| crate::Diagnostic::new(format!("{what} {cause}"));
    if !ring.iter().all(|point| point.x.abs().max(point.y.abs()) <= LARGEST_COORDINATE) {
        return Err(error(format!("has a coordinate beyond ±{LARGEST_COORDINATE:e}")));
    }
    let in_order = "list the points in order around the shape";
    if let Some((point, first, second)) = self_crossing(&ring) {
        let edge =
            |start: usize| format!("the edge from point {} to point {}", start + 1, (start + 1) % ring.len() + 1);
        let crossing = format!("{} crosses {}", edge(first), edge(second));
        return Err(error(format!("crosses itself at {point}")).note(crossing).help(in_order));
    }
    // A ring can also cross at one of its own points. Then a loop winds backwards or twice, and the areas differ.
    let (area, filled) = (signed_area(&ring).abs(), Shape::from_even_odd(std::slice::from_ref(&ring)));
    if (filled.area() - area).abs() > 1e-9 * Bounds::around(ring.iter().copied()).longer_side().powi(2) {
        let place = shared_point(&filled).map_or(String::new(), |point| format!(" at {point}"));
        return Err(error(format!("crosses or overlaps itself{place}")).help(in_order));
    }
    match filled.rings().len() {
        0 => Err(error("encloses no area".into()).help("give at least three points that are not on one line")),
        1 => Ok(Shape::new(ring, [])),
        // It touches itself, as when a slit of no width leads to a hole.
        _ => Ok(filled),
    }
}

fn shared_point(shape: &Shape) -> Option<Point> {
    let mut seen = std::collections::HashSet::new();
    shape.points().find(|point| !seen.insert([point.x.to_bits(), point.y.to_bits()]))
}

/// `body` less its holes, which may overlap each other and its edge. Coordinates stay exact where none do.
pub(crate) fn pierced(body: Shape, holes: &[Shape]) -> Shape {
    if holes.is_empty() {
        return body;
    }
    let cut = body.difference(&Shape::union_of(holes));
    let simple = Shape::new(body.outline().to_vec(), holes.iter().map(|hole| hole.outline().to_vec()));
    let unchanged = cut.rings().len() == simple.rings().len() && cut.points().count() == simple.points().count();
    let same_area = (cut.area() - simple.area()).abs() <= 1e-11 * body.bounds().area();
    if unchanged && same_area && cut.pieces().len() == 1 { simple } else { cut }
}

/// The shapes under the key `holes`. Each must take something from `body`, if there is one.
pub(crate) fn holes(entry: &Field, owner: &str, body: Option<&Shape>) -> Result<Vec<Shape>> {
    let Some(list) = entry.get("holes") else { return Ok(Vec::new()) };
    let body = body.map(IndexedShape::new);
    list.each(|field| {
        if field.items()?.first().is_some_and(|first| !first.is_list()) {
            return Err(field.expected("a ring of points").help("`holes` is a list of rings: `[[[x, y], …], …]`"));
        }
        let hole = enclosed(field, &format!("a hole of {owner}"))?;
        match &body {
            Some(body) if body.within(&IndexedShape::new(&hole), 0.0).is_none() => {
                Err(field.error(format!("the hole of {owner} at {} lies outside its outline", hole.outline()[0])))
            }
            _ => Ok(hole),
        }
    })
}

/// Adds the keys that describe one piece.
pub(crate) fn with_outline(entry: Tree, piece: &Shape) -> Tree {
    entry.with("outline", Tree::ring(piece.outline())).with_any("holes", piece.holes().map(|hole| Tree::ring(hole)))
}

/// A zone for each piece of `region`, as the constraint that claims `zones` reads them.
pub(crate) fn zone_entries(quality: &Value, region: &Shape) -> Vec<Value> {
    let ring = |ring: &[Point]| ring.iter().map(|point| [point.x, point.y]).collect::<Vec<_>>();
    let entry = |piece: &Shape| {
        let mut entry = json!({"quality": quality, "outline": ring(piece.outline())});
        if piece.rings().len() > 1 {
            entry["holes"] = json!(piece.holes().map(|hole| ring(hole)).collect::<Vec<_>>());
        }
        entry
    };
    region.pieces().iter().map(entry).collect()
}
