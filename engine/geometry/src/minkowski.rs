//! Minkowski sums, and the no-fit and inner-fit polygons that are made of them.
//!
//! The convolution of two boundaries winds about a point as often as the Euler characteristic of the shapes' overlap
//! there. So wherever it winds they overlap, and each enclosed face where it does not is settled by one plain test.
//! That test also removes the pinholes that rounding leaves.

use crate::{Bounds, IndexedShape, Point, Ring, Segment, Shape, Vector, ring_edges, signed_area};
use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay::{Overlay, ShapeType};
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::i_float::int::point::IntPoint;
use std::cmp::Ordering;

/// Grid steps across the sum, as a power of two. Cross products of edges then fit an `i64`.
const GRID_BITS: i32 = 30;
/// A hole or a crack that is fewer grid steps wide than this is rounding.
const PINHOLE: f64 = 3.0;

type GridPoint = IntPoint<i32>;

#[doc(hidden)]
impl Shape {
    /// The most by which a sum's boundary is off, as a share of the sum's longer side.
    pub const SUM_PRECISION: f64 = 4.0 / (1u64 << GRID_BITS) as f64;

    /// The shifts of `moving` at which it overlaps this shape. Exact fits, which have no area, are left out:
    /// shrink the shapes a little to keep them.
    pub fn no_fit(&self, moving: &Self) -> Self {
        let can_hold = |hole: &Ring, guest: &Self| {
            let room = Bounds::around(hole.iter().copied());
            guest.rings.iter().filter(|ring| signed_area(ring) > 0.0).any(|outline| {
                let size = Bounds::around(outline.iter().copied());
                size.width() <= room.width() && size.height() <= room.height()
            })
        };
        let fixed = self.retaining_holes(|hole| can_hold(hole, moving));
        fixed.minkowski_sum(&moving.retaining_holes(|hole| can_hold(hole, self)).scaled(-1.0))
    }

    /// The shifts of `moving` at which it lies inside this shape. Exact fits are left out.
    pub fn inner_fit(&self, moving: &Self) -> Self {
        let (own, size) = (self.bounds(), moving.bounds());
        let room = Bounds { min: own.min - size.min.to_vector(), max: own.max - size.max.to_vector() };
        if self.is_empty() || moving.is_empty() || room.is_empty() {
            return Self::default();
        }
        Self::rectangle(room).difference(&Self::rectangle(own).difference(self).no_fit(moving))
    }

    /// Every point of one shape plus every point of the other.
    pub fn minkowski_sum(&self, other: &Self) -> Self {
        if self.is_empty() || other.is_empty() {
            return Self::default();
        }
        let bounds = [self.bounds(), other.bounds()];
        let step = 2f64.powi((bounds[0].longer_side() + bounds[1].longer_side()).log2().ceil() as i32 - GRID_BITS);
        // Rounding the outlines, not their sums, keeps edges on one line collinear, so no crack opens between them.
        let origins = bounds.map(|bounds| on_grid(bounds.centre().to_vector(), step));
        let operands = [(self, origins[0]), (other, origins[1])].map(|(shape, origin)| rounded(shape, origin, step));
        let mut cycles = Vec::new();
        for (first, second) in operands[0].iter().flat_map(|ring| operands[1].iter().map(move |other| (ring, other))) {
            trace_convolution([first, second], &mut cycles);
        }
        let mut sum = if operands.iter().all(|rings| matches!(&rings[..], [ring] if ring.is_convex())) {
            Self::new(as_ring(cycles.first().map_or(&[], Vec::as_slice)), [])
        } else {
            let rings = filled(&cycles, FillRule::NonZero).map(|ring| without_cracks(as_ring(&ring)));
            without_false_holes(Self { rings: rings.filter(|ring| ring.len() >= 3).collect() }, &operands)
        };
        let origin = origins[0] + origins[1];
        sum.rings.iter_mut().flatten().for_each(|point| *point = ((point.to_vector() + origin) * step).to_point());
        sum
    }
}

fn on_grid(vector: Vector, step: f64) -> Vector {
    Vector::new((vector.x / step).round(), (vector.y / step).round())
}

fn as_ring(points: &[GridPoint]) -> Ring {
    points.iter().map(|point| Point::new(point.x.into(), point.y.into())).collect()
}

fn rounded(shape: &Shape, origin: Vector, step: f64) -> Vec<GridRing> {
    let round = |ring: &Ring| {
        let steps = ring.iter().map(|point| on_grid(point.to_vector(), step) - origin);
        let mut points: Vec<GridPoint> = steps.map(|at| IntPoint::new(at.x as i32, at.y as i32)).collect();
        points.dedup();
        if points.first() == points.last() {
            points.pop();
        }
        (points.len() >= 3).then(|| (GridRing::new(points), if signed_area(ring) > 0.0 { 1 } else { -1 }))
    };
    let rings: Vec<(GridRing, i32)> = shape.rings.iter().filter_map(round).collect();
    if rings.iter().all(|(ring, turns)| ring.whole_turns() == *turns) {
        return rings.into_iter().map(|(ring, _)| ring).collect();
    }
    // Rounding has twisted a tiny edge or a sharp tip into a loop, which would cancel a whole copy of the other shape.
    let twisted: Vec<Vec<GridPoint>> = rings.into_iter().map(|(ring, _)| ring.points).collect();
    filled(&twisted, FillRule::Positive).map(GridRing::new).collect()
}

fn filled(rings: &[Vec<GridPoint>], rule: FillRule) -> impl Iterator<Item = Vec<GridPoint>> + use<> {
    let mut overlay = Overlay::new(rings.iter().map(Vec::len).sum());
    // A hole that touches the outline must be a ring of its own, or it would escape the test for false ones.
    overlay.options.ogc = true;
    rings.iter().for_each(|ring| overlay.add_contour(ring, ShapeType::Subject));
    overlay.overlay(OverlayRule::Subject, rule).into_iter().flatten()
}

/// Where nearly parallel edges cross, rounding the crossing can leave a long crack that is open to the outside.
fn without_cracks(mut ring: Ring) -> Ring {
    let is_tip = |ring: &Ring, index: usize| {
        let [from, tip, to] = [ring.len() - 1, 0, 1].map(|step| ring[(index + step) % ring.len()]);
        let (before, after) = (tip - from, to - tip);
        before.dot(after) < 0.0 && before.cross(after).abs() < PINHOLE * before.length().max(after.length())
    };
    while let Some(tip) = (0..ring.len()).find(|&index| ring.len() >= 3 && is_tip(&ring, index)) {
        ring.remove(tip);
    }
    ring
}

/// The direction of an edge, ordered by its angle from +x in [0°, 360°).
#[derive(Clone, Copy)]
struct Heading {
    x: i64,
    y: i64,
}

impl Heading {
    fn cross(self, other: Self) -> i64 {
        self.x * other.y - self.y * other.x
    }

    fn order(self, other: Self) -> Ordering {
        let lower_half = |heading: Self| heading.y < 0 || (heading.y == 0 && heading.x < 0);
        lower_half(self).cmp(&lower_half(other)).then_with(|| 0.cmp(&self.cross(other)))
    }
}

struct GridRing {
    points: Vec<GridPoint>,
    headings: Vec<Heading>,
    /// Edge indices in the order of their headings.
    by_heading: Vec<usize>,
}

impl GridRing {
    fn new(points: Vec<GridPoint>) -> Self {
        let heading = |index: usize| {
            let (from, to) = (points[index], points[(index + 1) % points.len()]);
            Heading { x: i64::from(to.x) - i64::from(from.x), y: i64::from(to.y) - i64::from(from.y) }
        };
        let headings: Vec<Heading> = (0..points.len()).map(heading).collect();
        let mut by_heading: Vec<usize> = (0..points.len()).collect();
        by_heading.sort_by(|&a, &b| headings[a].order(headings[b]));
        Self { points, headings, by_heading }
    }

    fn corner(&self, index: usize) -> (Heading, Heading) {
        (self.headings[index.checked_sub(1).unwrap_or(self.points.len() - 1)], self.headings[index])
    }

    /// How often its heading goes round, counter-clockwise.
    fn whole_turns(&self) -> i32 {
        let passes_zero = |(before, after): (Heading, Heading)| match before.cross(after) >= 0 {
            true => i32::from(after.order(before).is_lt()),
            false => -i32::from(before.order(after).is_lt()),
        };
        (0..self.points.len()).map(|index| passes_zero(self.corner(index))).sum()
    }

    fn is_convex(&self) -> bool {
        (0..self.points.len()).map(|index| self.corner(index)).all(|(before, after)| before.cross(after) >= 0)
    }
}

/// Each corner of one ring carries the other's edges whose headings it turns through; backwards, if it turns right.
fn trace_convolution(rings: [&GridRing; 2], cycles: &mut Vec<Vec<GridPoint>>) {
    let stride = rings[1].points.len();
    // A node is a pair of points, one of each ring.
    let mut steps: Vec<(usize, usize)> = Vec::new();
    for side in 0..2 {
        let (own, other) = (rings[side], rings[1 - side]);
        let count = other.points.len();
        let node = |corner, point| if side == 0 { corner * stride + point } else { point * stride + corner };
        // Between parallel edges the first ring's comes first, which settles every tie the same way.
        let comes_first =
            |edge: usize, heading| other.headings[edge].order(heading).then((1 - side).cmp(&side)).is_lt();
        let rank = |heading| other.by_heading.partition_point(|&edge| comes_first(edge, heading));
        for corner in 0..own.points.len() {
            let (before, after) = own.corner(corner);
            let turns_left = before.cross(after) >= 0;
            let (low, high) = if turns_left { (before, after) } else { (after, before) };
            for position in rank(low)..rank(high) + if high.order(low).is_lt() { count } else { 0 } {
                let edge = other.by_heading[position % count];
                let (from, to) = (node(corner, edge), node(corner, (edge + 1) % count));
                steps.push(if turns_left { (from, to) } else { (to, from) });
            }
        }
    }
    steps.sort_unstable();
    let mut taken = vec![false; steps.len()];
    for start in 0..steps.len() {
        let (mut next, mut cycle) = (Some(start).filter(|&start| !taken[start]), Vec::new());
        while let Some(index) = next {
            taken[index] = true;
            let (from, to) = steps[index];
            let (first, second) = (rings[0].points[from / stride], rings[1].points[from % stride]);
            cycle.push(IntPoint::new(first.x + second.x, first.y + second.y));
            let leaving = steps.partition_point(|step| step.0 < to)..steps.len();
            next = leaving.take_while(|&index| steps[index].0 == to).find(|&index| !taken[index]);
        }
        cycles.extend(Some(cycle).filter(|cycle| !cycle.is_empty()));
    }
}

fn without_false_holes(sum: Shape, operands: &[Vec<GridRing>; 2]) -> Shape {
    if sum.holes().next().is_none() {
        return sum;
    }
    let [first, second] =
        operands.each_ref().map(|rings| Shape { rings: rings.iter().map(|ring| as_ring(&ring.points)).collect() });
    let (fixed, moving) = (IndexedShape::new(&first), second.scaled(-1.0));
    sum.retaining_holes(|hole| {
        point_in_hole(hole, &sum)
            .is_some_and(|point| fixed.within(&IndexedShape::new(&moving.shifted(point.to_vector())), 0.0).is_none())
    })
}

/// Half-way across the hole from the middle of an edge, where the hole is widest among its longest edges.
fn point_in_hole(hole: &Ring, sum: &Shape) -> Option<Point> {
    let mut edges: Vec<Segment> = ring_edges(hole).collect();
    edges.sort_by(|a, b| b.run().length_squared().total_cmp(&a.run().length_squared()));
    let across = |&edge: &Segment| {
        let ray = Segment::new(edge.at(0.5), edge.at(0.5) + edge.run().right_normal());
        let hits = sum.edges().filter(|&other| other != edge).filter_map(|other| ray.line_crossing(other));
        let ahead = hits.filter(|&(distance, along)| distance >= 0.0 && (-1e-9..=1.0 + 1e-9).contains(&along));
        let width = ahead.map(|hit| hit.0).fold(f64::INFINITY, f64::min);
        (width, ray.at(width / 2.0))
    };
    let widest =
        edges.iter().take(3).map(across).filter(|(width, _)| width.is_finite()).max_by(|a, b| a.0.total_cmp(&b.0));
    widest.filter(|&(width, _)| width >= PINHOLE).map(|(_, point)| point)
}
