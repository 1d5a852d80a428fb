//! Outlines from lines that do not simply join: lines that overlap or overshoot, and runs with wide gaps.

use super::contour::{Contour, reverse};
use super::join::{bridge, length};
use super::{BoxIndex, LineRole, Path, curves_of};
use crate::curves::{Curve, EllipticArc, Span, rough_bounds, sketch};
use marquetry_geometry::{Bounds, Point, Segment};
use std::f64::consts::TAU;

/// Runs are surely one outline while its gaps are at most this share of what is drawn, as with three sides of a square.
const SURELY_MISSING: f64 = 0.4;
/// Up to this share, as with half a circle, they may be one.
const MOST_MISSING: f64 = 0.7;

/// Whether so much of a loop is missing that it may be no outline at all.
pub(super) fn is_sketchy(contour: &Contour) -> bool {
    let missing: f64 = contour.gaps.iter().map(|gap| gap[0].distance(gap[1])).sum();
    let perimeter = contour.region.perimeter();
    // Two lines side by side have gaps that are as wide as all that lies between them.
    let wide_gaps = contour.gaps.iter().filter(|gap| gap[0].distance(gap[1]) > 1.5 * contour.area / perimeter);
    missing > SURELY_MISSING * (perimeter - missing) || wide_gaps.count() > 1
}

/// The lines and arcs of the paths, each parted where another ends on it. Then a stretch that is drawn twice is a
/// duplicate, and a line that ends in the middle of another joins it. Lines that cross within `overshoot` of an end of
/// each are parted there too.
pub(super) fn parted(paths: &[Path], tolerance: f64, overshoot: f64) -> Vec<Path> {
    let pieces =
        paths.iter().flat_map(|path| path.curves.iter().flat_map(Curve::exploded).map(|curve| path.with_curve(curve)));
    let pieces: Vec<Path> = pieces.collect();
    let mut stops: Vec<Point> = pieces.iter().flat_map(|piece| [piece.start(), piece.end()]).collect();
    let lines: Vec<Segment> = pieces.iter().filter_map(straight).collect();
    let line_index = BoxIndex::new(lines.iter().map(|line| line.bounds()));
    let is_near_end = |line: Segment, at: Point| at.distance(line.from).min(at.distance(line.to)) <= overshoot;
    for (number, &own) in lines.iter().enumerate() {
        let others =
            line_index.meeting(own.bounds(), 200).into_iter().filter(|&other| other > number).map(|other| lines[other]);
        stops.extend(
            others.filter_map(|other| own.crossing(other).filter(|&at| is_near_end(own, at) && is_near_end(other, at))),
        );
    }
    let index = BoxIndex::of_points(stops.iter().copied());
    let part = |piece: &Path| {
        let near = index.meeting(rough_bounds(&piece.curves).grown(tolerance), 500);
        let curves = split(&piece.curves[0], near.into_iter().map(|stop| stops[stop]), tolerance);
        curves.into_iter().map(|curve| piece.with_curve(curve)).collect::<Vec<_>>()
    };
    pieces.iter().flat_map(part).collect()
}

fn straight(piece: &Path) -> Option<Segment> {
    matches!(piece.curves[0], Curve::Polyline { .. }).then(|| Segment::new(piece.start(), piece.end()))
}

/// A line or an arc, parted at those of the points that lie on it.
fn split(curve: &Curve, points: impl Iterator<Item = Point>, tolerance: f64) -> Vec<Curve> {
    let stops = |share_of: &dyn Fn(Point) -> f64, at: &dyn Fn(f64) -> Point| {
        let shares = points.map(|point| (share_of(point), point));
        let on_it =
            shares.filter(|&(share, point)| share > 0.0 && share < 1.0 && at(share).distance(point) <= tolerance);
        let mut shares: Vec<f64> = on_it.map(|(share, _)| share).collect();
        shares.retain(|&share| [0.0, 1.0].iter().all(|&end| at(share).distance(at(end)) > tolerance));
        shares.sort_by(f64::total_cmp);
        shares.dedup_by(|a, b| at(*a).distance(at(*b)) <= tolerance);
        [vec![0.0], shares, vec![1.0]].concat()
    };
    match curve.spans()[..] {
        [Span::Line(from, to)] => {
            let at = |share: f64| if share == 1.0 { to } else { from.towards(to, share) };
            let share_of = |point: Point| (point - from).dot(to - from) / (to - from).length_squared();
            stops(&share_of, &at).windows(2).map(|pair| Curve::line(at(pair[0]), at(pair[1]))).collect()
        }
        [Span::Arc(arc)] => {
            let share_of = |point: Point| {
                let local = arc.frame.inverse().apply(point);
                ((local.y.atan2(local.x) - arc.start) * arc.sweep.signum()).rem_euclid(TAU) / arc.sweep.abs()
            };
            let angle = |share: f64| arc.start + arc.sweep * share;
            let piece =
                |pair: &[f64]| EllipticArc { start: angle(pair[0]), sweep: arc.sweep * (pair[1] - pair[0]), ..arc };
            stops(&share_of, &|share| arc.at(angle(share))).windows(2).map(piece).map(Curve::Arc).collect()
        }
        _ => vec![curve.clone()],
    }
}

/// Links the ends of open runs, the nearest first. Gives the loops that this makes, each with its gaps, and the runs
/// that are in none.
pub(super) fn loops(mut chains: Vec<Vec<Path>>, tolerance: f64) -> (Vec<Contour>, Vec<Vec<Path>>) {
    let ends: Vec<Point> = chains.iter().flat_map(|chain| [chain[0].start(), chain[chain.len() - 1].end()]).collect();
    let lengths: Vec<f64> = chains.iter().map(|chain| length(&sketch(curves_of(chain)))).collect();
    let links = links(&ends, &lengths, tolerance);
    let mut contours = Vec::new();
    let mut is_seen = vec![false; chains.len()];
    for first in 0..chains.len() {
        let mut entries = Vec::new();
        let mut next = Some(2 * first);
        while let Some(entry) = next.filter(|entry| !is_seen[entry / 2]) {
            is_seen[entry / 2] = true;
            entries.push(entry);
            next = links[entry ^ 1];
        }
        if next != Some(2 * first) || entries.is_empty() {
            continue;
        }
        let mut paths = Vec::new();
        let mut gaps = Vec::new();
        for (index, &entry) in entries.iter().enumerate() {
            let mut run = chains[entry / 2].clone();
            if entry % 2 == 1 {
                reverse(&mut run);
            }
            let gap = [ends[entry ^ 1], ends[entries[(index + 1) % entries.len()]]];
            if gap[0] != gap[1] {
                run.push(bridge(Curve::line(gap[0], gap[1]), &run[0].pen, LineRole::Guide));
            }
            gaps.extend((gap[0].distance(gap[1]) > tolerance).then_some(gap));
            paths.append(&mut run);
        }
        let missing: f64 = gaps.iter().map(|gap| gap[0].distance(gap[1])).sum();
        if missing <= MOST_MISSING * entries.iter().map(|entry| lengths[entry / 2]).sum::<f64>()
            && let Ok(mut contour) = Contour::new(paths)
        {
            entries.iter().for_each(|entry| chains[entry / 2].clear());
            contour.gaps = gaps;
            contours.push(contour);
        }
    }
    chains.retain(|chain| !chain.is_empty());
    (contours, chains)
}

/// The end that each end is linked to. Run `n` has the ends `2n` and `2n + 1`.
fn links(ends: &[Point], lengths: &[f64], tolerance: f64) -> Vec<Option<usize>> {
    let index = BoxIndex::of_points(ends.iter().copied());
    let mut pairs = Vec::new();
    for (end, &at) in ends.iter().enumerate().filter(|(end, _)| lengths[end / 2] > tolerance) {
        let mut reach = 4.0 * tolerance;
        while reach > 0.0 && reach < lengths[end / 2] && index.meeting(Bounds::around([at]).grown(reach), 6).len() < 6 {
            reach *= 2.0;
        }
        let near = index.meeting(Bounds::around([at]).grown(reach), 40).into_iter().chain([end ^ 1]);
        let near = near.filter(|&other| other != end && lengths[other / 2] > tolerance);
        pairs.extend(near.map(|other| (at.distance(ends[other]), end, other)));
    }
    pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut links = vec![None; ends.len()];
    // For each free end, the other end of all that is linked to it so far, and the length between them.
    let mut far: Vec<(usize, f64)> = (0..ends.len()).map(|end| (end ^ 1, lengths[end / 2])).collect();
    let mut link = |end: usize, other: usize, far: &mut [(usize, f64)]| {
        let closes = far[end].0 == other;
        let drawn = if closes { far[end].1 } else { far[end].1 + far[other].1 };
        let most = if closes { MOST_MISSING } else { SURELY_MISSING };
        if links[end].is_none() && links[other].is_none() && ends[end].distance(ends[other]) <= most * drawn {
            links[end] = Some(other);
            links[other] = Some(end);
            let [first, last] = [far[end].0, far[other].0];
            far[first] = (last, drawn);
            far[last] = (first, drawn);
        }
    };
    pairs.into_iter().for_each(|(_, end, other)| link(end, other, &mut far));
    // The last gap of a run of short lines is wider than they look.
    (0..ends.len()).filter(|end| lengths[end / 2] > tolerance).for_each(|end| link(end, far[end].0, &mut far));
    links
}
