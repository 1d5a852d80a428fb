//! Union, intersection and difference, computed exactly on a grid far finer than any tolerance.

use crate::{Bounds, Point, Ring, Shape, Vector};
use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay::{Overlay, ShapeType};
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::i_float::int::point::IntPoint;

/// Grid steps across the operands, as a power of two.
const GRID_BITS: i32 = 42;

#[doc(hidden)]
impl Shape {
    pub fn union(&self, other: &Self) -> Self {
        overlay(&self.rings, &other.rings, OverlayRule::Union, FillRule::Positive)
    }

    pub fn intersection(&self, other: &Self) -> Self {
        overlay(&self.rings, &other.rings, OverlayRule::Intersect, FillRule::Positive)
    }

    pub fn difference(&self, other: &Self) -> Self {
        overlay(&self.rings, &other.rings, OverlayRule::Difference, FillRule::Positive)
    }

    /// Less what [`Shape::from_winding`] makes of the rings, in one pass.
    pub fn less_winding(&self, rings: &[Ring]) -> Self {
        overlay(&self.rings, rings, OverlayRule::Difference, FillRule::Positive)
    }

    pub fn union_of<'a>(shapes: impl IntoIterator<Item = &'a Self>) -> Self {
        Self::from_winding(&shapes.into_iter().flat_map(|shape| shape.rings.iter().cloned()).collect::<Vec<_>>())
    }

    /// Where the rings, which may cross, wind counter-clockwise more often than clockwise.
    pub fn from_winding(rings: &[Ring]) -> Self {
        overlay(rings, &[], OverlayRule::Subject, FillRule::Positive)
    }

    /// Where the rings, which may cross, wind at all.
    pub fn from_non_zero(rings: &[Ring]) -> Self {
        overlay(rings, &[], OverlayRule::Subject, FillRule::NonZero)
    }

    /// What lies inside an odd number of the rings, which may cross and run either way.
    pub fn from_even_odd(rings: &[Ring]) -> Self {
        overlay(rings, &[], OverlayRule::Subject, FillRule::EvenOdd)
    }
}

fn overlay(subject: &[Ring], clip: &[Ring], rule: OverlayRule, fill: FillRule) -> Shape {
    let bounds = Bounds::around(subject.iter().chain(clip).flatten().copied());
    if !bounds.longer_side().is_normal() {
        return Shape::default();
    }
    // A step that is a power of two, counted from a multiple of itself, leaves round numbers as they are.
    let step = 2f64.powi(bounds.longer_side().log2().ceil() as i32 - GRID_BITS);
    let origin = Point::new((bounds.min.x / step).round() * step, (bounds.min.y / step).round() * step);
    let mut overlay = Overlay::<i64>::new(subject.iter().chain(clip).map(Vec::len).sum());
    for (rings, side) in [(subject, ShapeType::Subject), (clip, ShapeType::Clip)] {
        for ring in rings {
            let on_grid = ring.iter().map(|&point| (point - origin) * step.recip());
            overlay.add_path_iter(on_grid.map(|at| IntPoint::new(at.x.round() as i64, at.y.round() as i64)), side);
        }
    }
    let off_grid = |point: &IntPoint<i64>| origin + Vector::new(point.x as f64, point.y as f64) * step;
    Shape {
        rings: overlay.overlay(rule, fill).iter().flatten().map(|ring| ring.iter().map(off_grid).collect()).collect(),
    }
}
