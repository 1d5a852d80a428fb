//! Paths along the middle of the kerf, so that neighbours at the spacing have one in common.

use super::{Pass, Work};
use crate::curves::{Affine, Curve, EllipticArc, Side, Span, Vertex, flatten, sketch};
use crate::drawing::{BoxIndex, LineRole};
use cavalier_contours::polyline::{PlineSource, PlineSourceMut, Polyline};
use marquetry_geometry::{Bounds, Point, Segment, Shape};
use marquetry_model::Units;

/// How far, in millimetres, the path may stray from a spline or an ellipse. It strays only into the waste.
const FLATNESS: f64 = 0.01;
/// A corner that turns further than this, in radians, stays round: its tip would be long.
const SHARPEST_TURN: f64 = 2.4;

/// A contour that has its part on the left, moved to the right. Arcs stay arcs, and corners become arcs.
///
/// It may fall apart into several loops, or vanish.
pub(super) fn offset(contour: &Pass, distance: f64, units: Units) -> Vec<Pass> {
    // The library's tolerances suit millimetres, and contours that are no smaller than one.
    let bounds = Bounds::around(sketch(contour.curves()));
    let size = bounds.width().max(bounds.height());
    if size <= 0.0 {
        return Vec::new();
    }
    let scale = units.in_millimetres().max(size.recip());
    let moved = polyline(&contour.mapped(Affine::scale(scale, scale))).parallel_offset(-distance * scale);
    let as_pass = |ring: &Polyline| {
        let vertices = ring.vertex_data.iter();
        let vertices = vertices.map(|at| Vertex { at: Point::new(at.x / scale, at.y / scale), bulge: at.bulge });
        let mut pass = Pass::like(&contour.0[0], vec![Curve::Polyline { vertices: vertices.collect(), closed: true }]);
        // A bay with a narrow mouth is cut off, and becomes a hole.
        if ring.area() < 0.0 {
            pass.0[0].role = LineRole::Hole;
        }
        pass
    };
    moved.iter().filter(|ring| ring.is_closed() && ring.vertex_count() > 1).map(as_pass).collect()
}

fn polyline(contour: &Pass) -> Polyline {
    let mut ring = Polyline::new_closed();
    for curve in contour.curves() {
        let spans = curve.spans();
        let is_simple = |span: &Span| match span {
            Span::Line(..) => true,
            Span::Arc(arc) => arc.frame.keeps_circles(),
            Span::Bezier(_) => false,
        };
        if !spans.iter().all(is_simple) {
            flatten([curve], FLATNESS, Side::Right).iter().for_each(|point| ring.add(point.x, point.y, 0.0));
            continue;
        }
        for span in spans {
            match span {
                Span::Line(from, _) => ring.add(from.x, from.y, 0.0),
                Span::Arc(arc) => {
                    // The library takes arcs of at most half a turn.
                    let arc = arc.principal();
                    let count = (arc.sweep.abs() / std::f64::consts::PI - 1e-9).ceil().max(1.0);
                    for index in 0..count as u8 {
                        let from = arc.at(arc.start + arc.sweep * f64::from(index) / count);
                        ring.add(from.x, from.y, (arc.sweep / count / 4.0).tan());
                    }
                }
                Span::Bezier(_) => {}
            }
        }
    }
    // The library's `remove_redundant` panics on a contour that is thinner than its tolerance.
    ring.remove_repeat_pos(1e-4).unwrap_or(ring)
}

/// Whether a tool that follows `moved` comes near all of the contour, but for the very tip of an inner corner.
pub(super) fn reaches_everywhere(moved: &[Pass], contour: &Pass, distance: f64) -> bool {
    let edges_of = |pass: &Pass| {
        let points = flatten(pass.curves(), distance / 10.0, Side::Either);
        points.windows(2).map(|ends| Segment::new(ends[0], ends[1])).collect::<Vec<_>>()
    };
    let path: Vec<Segment> = moved.iter().flat_map(edges_of).collect();
    let index = BoxIndex::new(path.iter().map(|edge| edge.bounds()));
    let is_reached = |point: Point| {
        let near = index.meeting(Bounds::around([point]).grown(2.0 * distance), usize::MAX);
        near.into_iter().any(|edge| path[edge].nearest(point).distance(point) <= 2.0 * distance)
    };
    sketch(contour.curves()).windows(2).all(|ends| is_reached(ends[0].towards(ends[1], 0.5)))
}

/// Makes the round corners of the paths sharp wherever the tool then still keeps `distance` from every part.
///
/// Between round corners a speck of waste is left, and the way around it breaks a shared line into pieces.
pub(super) fn sharpen_corners(works: &mut [Work], shapes: &[Shape], distance: f64, tolerance: f64) {
    let edges: Vec<Segment> = shapes.iter().flat_map(Shape::edges).collect();
    let index = BoxIndex::new(edges.iter().map(|edge| edge.bounds()));
    let is_clear = |line: Segment| {
        let near = index.meeting(line.bounds().grown(distance), usize::MAX);
        near.into_iter().all(|edge| edges[edge].approach(line).0 >= distance - tolerance)
    };
    let tip = |from: Vertex, to: Point| {
        let arc = EllipticArc::bulging(from.at, to, from.bulge)?;
        if (arc.frame.x.length() - distance).abs() > tolerance || arc.sweep.abs() > SHARPEST_TURN {
            return None;
        }
        let stretch = (arc.sweep / 2.0).cos().recip();
        let tip = arc.frame.origin.towards(arc.at(arc.start + arc.sweep / 2.0), stretch);
        let is_slight = (stretch - 1.0) * distance <= tolerance;
        (is_slight || is_clear(Segment::new(from.at, tip)) && is_clear(Segment::new(tip, to))).then_some(tip)
    };
    let passes = works.iter_mut().flat_map(|work| work.inside.iter_mut().chain(&mut work.outline));
    for pass in passes.filter(|pass| pass.is_contour()) {
        let [Curve::Polyline { vertices, closed: true }] = &mut pass.0[0].curves[..] else { continue };
        let mut sharp: Vec<Vertex> = Vec::new();
        for (&from, to) in vertices.iter().zip(vertices.iter().cycle().skip(1)) {
            match tip(from, to.at) {
                Some(tip) => sharp.extend([from.at, tip].map(Vertex::from)),
                None => sharp.push(from),
            }
        }
        *vertices = without_straight_joints(&sharp);
    }
}

fn without_straight_joints(ring: &[Vertex]) -> Vec<Vertex> {
    let is_needed = |&index: &usize| {
        let [before, own, after] = [ring.len() - 1, 0, 1].map(|step| ring[(index + step) % ring.len()]);
        let [incoming, outgoing] = [own.at - before.at, after.at - own.at];
        let is_straight = incoming.cross(outgoing).abs() < 1e-7 * incoming.dot(outgoing);
        before.bulge != 0.0 || own.bulge != 0.0 || !is_straight
    };
    (0..ring.len()).filter(is_needed).map(|index| ring[index]).collect()
}
