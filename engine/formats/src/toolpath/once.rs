//! Taking out of each pass what an earlier one has already followed.

use super::Pass;
use super::pass::length;
use crate::curves::{Curve, EllipticArc, Side, Span, Vertex, flatten, rough_bounds};
use crate::drawing::{BoxIndex, Path};
use marquetry_geometry::{Point, Segment};
use std::f64::consts::TAU;

/// In tolerances. Skipping less than this, as where two curves touch, is not worth another start of the tool.
pub(super) const SHORTEST_SKIP: f64 = 20.0;
/// The sine of the widest angle between two lines that count as one.
const WIDEST_ANGLE: f64 = 0.02;
/// A heap of lines on one spot must not take hours.
const MOST_NEIGHBOURS: usize = 2000;

/// A smooth stretch of a pass.
enum Stretch<'a> {
    Line(Segment),
    /// Of a circle, in its principal frame.
    Arc(EllipticArc),
    /// A spline, an arc of an ellipse or a point, which counts as followed only as a whole.
    Other(&'a Curve),
}

/// A part of a stretch, between two shares of its length.
struct Piece<'a> {
    path: &'a Path,
    stretch: &'a Stretch<'a>,
    shares: [f64; 2],
    is_followed: bool,
}

/// For each pass, what is left of it; `None` where that is all of it. No gap is under `shortest_skip`.
pub(super) fn remains(passes: &[&Pass], tolerance: f64, shortest_skip: f64) -> Vec<Option<Vec<Pass>>> {
    let mut stretches = Vec::new();
    let mut ranges = Vec::new();
    for pass in passes {
        let first = stretches.len();
        for path in &pass.0 {
            stretches.extend(path.curves.iter().flat_map(Stretch::all_of).map(|stretch| (path, stretch)));
        }
        ranges.push(first..stretches.len());
    }
    let boxes: Vec<_> = stretches.iter().map(|(_, stretch)| stretch.bounds()).collect();
    let index = BoxIndex::new(boxes.iter().copied());
    let rest = |(pass, range): (&&Pass, std::ops::Range<usize>)| {
        let mut pieces = Vec::new();
        for number in range {
            let (path, stretch) = &stretches[number];
            let near = index.meeting(boxes[number].grown(tolerance), MOST_NEIGHBOURS);
            let earlier = near.into_iter().filter(|&other| other < number);
            let followed = earlier.flat_map(|other| stretch.shared_with(&stretches[other].1, tolerance)).collect();
            let piece = |(shares, is_followed)| Piece { path, stretch, shares, is_followed };
            pieces.extend(divided(followed, tolerance / stretch.length()).into_iter().map(piece));
        }
        unfollowed(pieces, pass.is_closed(), shortest_skip)
    };
    passes.iter().zip(ranges).map(rest).collect()
}

/// The shares from 0 to 1, as those that are followed and those between. Gaps of up to `slack` are followed too.
fn divided(mut followed: Vec<[f64; 2]>, slack: f64) -> Vec<([f64; 2], bool)> {
    followed.sort_by(|a, b| a[0].total_cmp(&b[0]));
    let mut pieces = Vec::new();
    let mut reached = 0.0;
    for [from, to] in followed {
        if from > reached + slack {
            pieces.push(([reached, from], false));
            reached = from;
        }
        let to = if to >= 1.0 - slack { 1.0 } else { to };
        if to > reached {
            pieces.push(([reached, to], true));
            reached = to;
        }
    }
    pieces.extend((reached < 1.0).then_some(([reached, 1.0], false)));
    pieces
}

fn unfollowed(mut pieces: Vec<Piece>, is_closed: bool, shortest_skip: f64) -> Option<Vec<Pass>> {
    if pieces.iter().all(|piece| piece.is_followed) {
        return Some(Vec::new());
    }
    // A closed pass is made to start at a change, so that no run is split between its end and its start.
    let start_at_change = |pieces: &mut [Piece]| {
        let change = pieces.iter().position(|piece| piece.is_followed != pieces[0].is_followed);
        pieces.rotate_left(change.filter(|_| is_closed).unwrap_or(0));
    };
    start_at_change(&mut pieces);
    for run in pieces.chunk_by_mut(|a, b| a.is_followed == b.is_followed) {
        if run.iter().map(Piece::length).sum::<f64>() < shortest_skip {
            run.iter_mut().for_each(|piece| piece.is_followed = false);
        }
    }
    if !pieces.iter().any(|piece| piece.is_followed) {
        return None;
    }
    start_at_change(&mut pieces);
    let runs = pieces.chunk_by(|a, b| a.is_followed == b.is_followed).filter(|run| !run[0].is_followed);
    Some(runs.map(joined).collect())
}

/// Lines and arcs in one pen become one polyline.
fn joined(run: &[Piece]) -> Pass {
    let in_one_pen = |pieces: &[Piece]| {
        let mut curves: Vec<Curve> = Vec::new();
        for piece in pieces {
            match (curves.last_mut(), piece.curve()) {
                (Some(Curve::Polyline { vertices, .. }), Curve::Polyline { vertices: more, .. }) => {
                    vertices.pop();
                    vertices.extend(more);
                }
                (_, curve) => curves.push(curve),
            }
        }
        Pass::like(pieces[0].path, curves).0
    };
    Pass(run.chunk_by(|a, b| a.path.pen == b.path.pen).flat_map(in_one_pen).collect())
}

impl Piece<'_> {
    fn length(&self) -> f64 {
        (self.shares[1] - self.shares[0]) * self.stretch.length()
    }

    fn curve(&self) -> Curve {
        let [from, to] = self.shares;
        match *self.stretch {
            Stretch::Line(line) => Curve::line(line.at(from), line.at(to)),
            Stretch::Arc(arc) => {
                // In two halves, as no bulge makes a whole circle.
                let bulge = (arc.sweep * (to - from) / 8.0).tan();
                let vertex = |share: f64, bulge: f64| Vertex { at: arc.at(arc.start + share * arc.sweep), bulge };
                let vertices = vec![vertex(from, bulge), vertex((from + to) / 2.0, bulge), vertex(to, 0.0)];
                Curve::Polyline { vertices, closed: false }
            }
            Stretch::Other(curve) => curve.clone(),
        }
    }
}

impl<'a> Stretch<'a> {
    fn all_of(curve: &'a Curve) -> Vec<Self> {
        let simple = |span: Span| match span {
            Span::Line(from, to) => Some(Self::Line(Segment::new(from, to))),
            Span::Arc(arc) if arc.frame.keeps_circles() => Some(Self::Arc(arc.principal())),
            _ => None,
        };
        let mut stretches: Vec<Self> = curve.spans().into_iter().map(simple).collect::<Option<_>>().unwrap_or_default();
        stretches.retain(|stretch| stretch.length() > 0.0);
        if stretches.is_empty() { vec![Self::Other(curve)] } else { stretches }
    }

    fn length(&self) -> f64 {
        match *self {
            Self::Line(line) => line.run().length(),
            Self::Arc(arc) => arc.sweep.abs() * arc.frame.x.length(),
            Self::Other(curve) => length(curve),
        }
    }

    fn bounds(&self) -> marquetry_geometry::Bounds {
        match *self {
            Self::Line(line) => line.bounds(),
            Self::Arc(arc) => rough_bounds([&Curve::Arc(arc)]),
            Self::Other(curve) => rough_bounds([curve]),
        }
    }

    /// The shares of this stretch between which the other runs along it.
    fn shared_with(&self, other: &Self, tolerance: f64) -> Vec<[f64; 2]> {
        match (self, other) {
            (Self::Line(own), Self::Line(other)) => shared_line(*own, *other, tolerance).into_iter().collect(),
            (Self::Arc(own), Self::Arc(other)) => shared_arcs(*own, *other, tolerance),
            (Self::Other(own), Self::Other(other)) if are_alike(own, other, tolerance) => vec![[0.0, 1.0]],
            _ => Vec::new(),
        }
    }
}

fn shared_line(own: Segment, other: Segment, tolerance: f64) -> Option<[f64; 2]> {
    let run = own.run();
    if run.cross(other.run()).abs() > WIDEST_ANGLE * run.length() * other.run().length() {
        return None;
    }
    let share = |point: Point| ((point - own.from).dot(run) / run.length_squared()).clamp(0.0, 1.0);
    let [first, second] = [other.from, other.to].map(share);
    let is_near = |share: f64| other.nearest(own.at(share)).distance(own.at(share)) <= tolerance;
    let has_length = (second - first).abs() > 1e-9;
    (has_length && is_near(first) && is_near(second)).then_some([first.min(second), first.max(second)])
}

fn shared_arcs(own: EllipticArc, other: EllipticArc, tolerance: f64) -> Vec<[f64; 2]> {
    let radius_gap = (own.frame.x.length() - other.frame.x.length()).abs();
    if own.frame.origin.distance(other.frame.origin) + radius_gap > tolerance {
        return Vec::new();
    }
    // The angles are measured from this arc's start, in its direction.
    let sense = own.sweep.signum();
    let first = (sense * (other.start - own.start) + (sense * other.sweep).min(0.0)).rem_euclid(TAU);
    let shares = |first: f64| [first, first + other.sweep.abs()].map(|angle| (angle / own.sweep.abs()).clamp(0.0, 1.0));
    [first, first - TAU].map(shares).into_iter().filter(|[from, to]| to - from > 1e-9).collect()
}

/// The same curve, in either direction.
fn are_alike(own: &Curve, other: &Curve, tolerance: f64) -> bool {
    let is_near = |(a, b): (&Point, &Point)| a.distance(*b) <= tolerance;
    if ![other.start(), other.end()].iter().any(|end| is_near((&own.start(), end))) {
        return false;
    }
    let [own, other] = [own, other].map(|curve| flatten([curve], 10.0 * tolerance, Side::Either));
    own.len() == other.len() && (own.iter().zip(&other).all(is_near) || own.iter().rev().zip(&other).all(is_near))
}
