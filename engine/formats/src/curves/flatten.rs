//! Curves as chains of points that pass on a chosen side of them.

use super::{Bezier, Curve, Span};
use marquetry_geometry::{Bounds, Point, Segment, Vector};

const MOST_SPLITS: u32 = 18;
/// As a share of the tolerance. Drawings round their coordinates, so curves that meet rarely share a point exactly.
pub(crate) const SHORTEST_EDGE: f64 = 5e-4;

/// Where the chain runs, looking along the curve.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Side {
    Left,
    Right,
    /// Its points lie on the curve.
    Either,
}

/// A chain within `tolerance` of consecutive curves, from their first point to their last.
pub(crate) fn flatten<'a>(curves: impl IntoIterator<Item = &'a Curve>, tolerance: f64, side: Side) -> Vec<Point> {
    let mut chain = Chain { points: Vec::new(), tolerance, side };
    for curve in curves {
        chain.add(curve.start());
        for span in curve.spans() {
            match span {
                Span::Line(_, to) => chain.add(to),
                Span::Arc(arc) => arc.beziers(tolerance).iter().for_each(|conic| chain.follow(conic, 0)),
                Span::Bezier(bezier) => chain.follow(&bezier, MOST_SPLITS),
            }
        }
    }
    chain.points
}

/// Points on the curves, close enough to tell what lies where.
pub(crate) fn sketch<'a>(curves: impl IntoIterator<Item = &'a Curve> + Clone) -> Vec<Point> {
    flatten(curves.clone(), 2e-4 * rough_bounds(curves).longer_side(), Side::Either)
}

/// Bounds that hold the curves, with room to spare around splines.
pub(crate) fn rough_bounds<'a>(curves: impl IntoIterator<Item = &'a Curve>) -> Bounds {
    let of_span = |span| match span {
        Span::Line(from, to) => Bounds::around([from, to]),
        Span::Arc(arc) => Bounds::around(arc.beziers(f64::INFINITY).iter().flat_map(Bezier::points)),
        Span::Bezier(bezier) => Bounds::around(bezier.points()),
    };
    let of_curve =
        |curve: &Curve| curve.spans().into_iter().map(of_span).fold(Bounds::around([curve.start()]), Bounds::union);
    curves.into_iter().map(of_curve).fold(Bounds::EMPTY, Bounds::union)
}

struct Chain {
    points: Vec<Point>,
    tolerance: f64,
    side: Side,
}

impl Chain {
    /// Leaves out points that only rounding keeps off a straight line.
    fn add(&mut self, point: Point) {
        let noise = self.tolerance * 1e-7;
        match self.points[..] {
            [.., last] if last.distance(point) <= self.tolerance * SHORTEST_EDGE => return,
            [.., before, last] if Segment::new(before, point).nearest(last).distance(last) <= noise => {
                self.points.pop();
            }
            _ => {}
        }
        self.points.push(point);
    }

    fn follow(&mut self, bezier: &Bezier, splits_left: u32) {
        let chord = Segment::new(bezier.start(), bezier.end());
        let stray = |point: Point| chord.nearest(point).distance(point);
        let furthest = bezier.points().map(stray).fold(0.0, f64::max);
        let apex = self.apex(bezier, chord);
        let is_flat = furthest <= self.tolerance * 1e-4
            || furthest <= 1.3 * self.tolerance && apex.is_some_and(|apex| stray(apex) <= 2.0 * self.tolerance);
        if !is_flat && splits_left > 0 && furthest.is_finite() {
            return bezier.halves().iter().for_each(|half| self.follow(half, splits_left - 1));
        }
        apex.into_iter().chain([chord.to]).for_each(|point| self.add(point));
    }

    /// The corner of the lowest triangle on the chord that covers the control points on the chosen side, and so the
    /// curve. It is the chord's start where there are none, and `None` where a control point overhangs the chord.
    fn apex(&self, bezier: &Bezier, chord: Segment) -> Option<Point> {
        let run = chord.run();
        let outward = match self.side {
            Side::Left => Vector::new(-run.y, run.x),
            Side::Right => Vector::new(run.y, -run.x),
            Side::Either => return Some(chord.from),
        };
        let (mut rise, mut fall) = (0.0, 0.0);
        for point in bezier.points() {
            let [along, height] = [run, outward].map(|axis| (point - chord.from).dot(axis) / run.length_squared());
            if !(-1e-9..=1.0 + 1e-9).contains(&along) {
                return None;
            }
            if height > 1e-9 {
                (rise, fall) =
                    (f64::max(rise, height / along.max(1e-9)), f64::max(fall, height / (1.0 - along).max(1e-9)));
            }
        }
        let along = if rise > 0.0 { fall / (rise + fall) } else { 0.0 };
        Some(chord.at(along) + outward * (along * rise))
    }
}
