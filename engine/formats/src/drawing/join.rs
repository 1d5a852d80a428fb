//! Loose lines into closed contours: drops duplicates, and finds which ends belong together.

use super::contour::Contour;
use super::cycles::{Edge, Graph};
use super::index::place_along_curve;
use super::{BoxIndex, LineRole, Path, Pen};
use crate::curves::{Curve, Vertex, sketch};
use marquetry_geometry::{Bounds, Point, Segment, ring_edges};
use std::sync::Arc;

/// More ends than this on one spot are not joined.
const MOST_ENDS: usize = 64;

#[derive(Default)]
pub(super) struct Joined {
    pub contours: Vec<Contour>,
    /// Runs of paths that close nothing, each in order.
    pub chains: Vec<Vec<Path>>,
    /// A point of each path that was drawn a second time.
    pub duplicates: Vec<Point>,
}

/// A path that does not close by itself.
#[derive(Clone)]
struct Loose {
    path: Path,
    /// Its place in the file.
    rank: usize,
    ends: [Point; 2],
    middle: Point,
    length: f64,
    edge: Edge,
}

/// Ends within `tolerance` are one point. Free ends within `widest_mend` are joined by a new line if that closes a contour.
pub(super) fn join(paths: Vec<Path>, tolerance: f64, widest_mend: f64) -> Joined {
    join_areas(paths, tolerance, widest_mend, false)
}

/// With `splits`, each area between the lines has its own contour.
pub(super) fn join_areas(paths: Vec<Path>, tolerance: f64, widest_mend: f64, splits: bool) -> Joined {
    let mut joined = Joined::default();
    let mut loose = Vec::with_capacity(paths.len());
    for (rank, path) in paths.into_iter().enumerate() {
        let points = sketch(&path.curves);
        let (ends, length) = ([points[0], points[points.len() - 1]], length(&points));
        if points.len() < 2 {
            joined.chains.push(vec![path]);
        } else if ends[0].distance(ends[1]) <= (tolerance * 1e-3).min(length * 1e-3) {
            joined.add_cycle(vec![path], tolerance);
        } else {
            loose.push(Loose {
                path,
                rank,
                ends,
                middle: point_along(&points, length / 2.0),
                length,
                edge: Edge::new(&points),
            });
        }
    }
    // With neighbours side by side in memory, a large drawing takes no longer for each line than a small one.
    let bounds = Bounds::around(loose.iter().map(|loose| loose.middle));
    loose.sort_by_cached_key(|loose| place_along_curve(loose.middle, bounds));
    // Copying brings their curves into that order too.
    loose = loose.to_vec();
    drop_duplicates(&mut loose, tolerance, &mut joined.duplicates);
    let nodes = gather_ends(&loose, tolerance, widest_mend);
    let mut graph = Graph::new(loose.iter().map(|loose| loose.edge).collect(), nodes);
    let mut cycles = graph.take_abutting(splits);
    let abutting = cycles.len();
    cycles.extend(graph.take_cycles());
    // Each contour starts with its first line in the file, and they come in that order.
    for cycle in &mut cycles {
        let first = (0..cycle.len()).min_by_key(|&index| loose[cycle[index] / 2].rank);
        cycle.rotate_left(first.unwrap_or(0));
    }
    cycles.sort_by_cached_key(|cycle| loose[cycle[0] / 2].rank);
    let mut paths: Vec<Option<Path>> = loose.into_iter().map(|loose| Some(loose.path)).collect();
    let mut follow = |starts: Vec<usize>| -> Vec<Path> {
        let oriented = |start: usize| {
            // Abutting parts each need the edge that they share.
            let mut path = if abutting > 0 { paths[start / 2].clone() } else { paths[start / 2].take() }?;
            if start % 2 == 1 {
                path.reverse();
            }
            Some(path)
        };
        starts.into_iter().filter_map(oriented).collect()
    };
    cycles.into_iter().for_each(|cycle| joined.add_cycle(follow(cycle), tolerance));
    joined.chains.extend(graph.chains().into_iter().map(follow));
    joined
}

impl Joined {
    pub fn append(&mut self, mut other: Self) {
        self.contours.append(&mut other.contours);
        self.chains.append(&mut other.chains);
        self.duplicates.append(&mut other.duplicates);
    }

    fn add_cycle(&mut self, mut paths: Vec<Path>, tolerance: f64) {
        let widest_gap = bridge_wide_gaps(&mut paths, tolerance);
        close_gaps(&mut paths, tolerance * 1e-3);
        let paths = match Contour::new(paths) {
            // Two lines of a hatching are no contour, however near their ends are.
            Ok(contour) if contour.area > widest_gap * contour.region.perimeter() => {
                return self.contours.push(contour);
            }
            Ok(contour) => contour.paths,
            Err(paths) => paths,
        };
        self.chains.extend(paths.split(is_bridge).filter(|run| !run.is_empty()).map(<[Path]>::to_vec));
    }
}

/// A line that the file does not have, across a gap.
pub(super) fn bridge(curve: Curve, pen: &Arc<Pen>, role: LineRole) -> Path {
    Path { role, rank: None, ..Path::new(curve, pen) }
}

pub(super) fn is_bridge(path: &Path) -> bool {
    path.rank.is_none()
}

/// Slips of the pen differ in width. Gaps that are all the same were left to hold the part in its sheet.
pub(super) fn are_tabs(widths: &[f64]) -> bool {
    widths.len() > 1 && widths.iter().all(|width| (width / widths[0] - 1.0).abs() < 0.1)
}

/// Spans each gap that is wider than `tolerance` with a new path, and gives the widest.
fn bridge_wide_gaps(paths: &mut Vec<Path>, tolerance: f64) -> f64 {
    let gap_after = |index: usize| {
        let [before, after] = [&paths[index], &paths[(index + 1) % paths.len()]];
        let width = before.end().distance(after.start());
        (width > tolerance).then(|| (index, width, across_gap(before, after)))
    };
    let gaps: Vec<(usize, f64, Vec<Point>)> = (0..paths.len()).filter_map(gap_after).collect();
    let widths: Vec<f64> = gaps.iter().map(|gap| gap.1).collect();
    let is_tabbed = are_tabs(&widths) && gaps.iter().all(|gap| gap.2.len() == 2);
    for (index, _, points) in gaps.into_iter().rev() {
        let curve = Curve::Polyline { vertices: points.into_iter().map(Vertex::from).collect(), closed: false };
        let role = if is_tabbed { LineRole::Guide } else { paths[index].role };
        paths.insert(index + 1, bridge(curve, &paths[index].pen, role));
    }
    widths.into_iter().fold(0.0, f64::max)
}

/// From one path's end to the next one's start, by way of the corner that they were heading for, if there is one.
fn across_gap(before: &Path, after: &Path) -> Vec<Point> {
    let [end, start] = [before.end(), after.start()];
    let corner = || {
        let [.., last_but_one, _] = sketch(&before.curves)[..] else { return None };
        let [_, second, ..] = sketch(&after.curves)[..] else { return None };
        let [arriving, leaving] = [Segment::new(last_but_one, end), Segment::new(start, second)];
        let (ahead, behind) = arriving.line_crossing(leaving)?;
        let is_sharp = arriving.run().dot(leaving.run()) < 0.9 * arriving.run().length() * leaving.run().length();
        let corner = arriving.at(ahead);
        (is_sharp && ahead >= 1.0 - 1e-9 && behind <= 1e-9 && corner.distance(end) <= 3.0 * end.distance(start))
            .then_some(corner)
    };
    [end].into_iter().chain(corner()).chain([start]).collect()
}

/// Points at even distances along a chain, away from its ends.
pub(super) fn samples(points: &[Point], count: u8) -> impl Iterator<Item = Point> {
    let pitch = length(points) / f64::from(count);
    (0..count).map(move |step| point_along(points, pitch * (f64::from(step) + 0.5)))
}

pub(super) fn length(points: &[Point]) -> f64 {
    points.windows(2).map(|pair| pair[0].distance(pair[1])).sum()
}

pub(super) fn point_along(points: &[Point], mut distance: f64) -> Point {
    for edge in ring_edges(points).take(points.len() - 1) {
        let length = edge.run().length();
        if distance < length {
            return edge.at(distance / length);
        }
        distance -= length;
    }
    points[points.len() - 1]
}

fn drop_duplicates(loose: &mut Vec<Loose>, tolerance: f64, dropped: &mut Vec<Point>) {
    let index = BoxIndex::of_points(loose.iter().map(|loose| loose.middle));
    let mut repeats = vec![false; loose.len()];
    for number in 0..loose.len() {
        let own = &loose[number];
        // Neighbours in a run of tiny segments are not duplicates.
        let reach = tolerance.min(own.length / 8.0);
        let meets = |ends: [Point; 2]| own.ends.iter().zip(ends).all(|(own, other)| own.distance(other) <= reach);
        let twins = index.near(own.middle, reach + own.length * 1e-3).into_iter().filter(|&other| {
            let Loose { ends: [start, end], length, .. } = loose[other];
            let as_long = (length - own.length).abs() <= 2.0 * reach + own.length * 1e-3;
            other < number && as_long && (meets([start, end]) || meets([end, start]))
        });
        if let Some(first) = twins.min() {
            repeats[number] = true;
            dropped.push(own.middle);
            loose[first].edge.copies += 1;
        }
    }
    let mut repeats = repeats.into_iter();
    loose.retain(|_| repeats.next() == Some(false));
}

/// For each end (two to a path, its start first), the end that stands for all that meet it.
///
/// Ends that coincide meet first, and only those left free reach out for the tolerance, the nearest first. So a run of
/// segments shorter than the tolerance keeps its shape.
fn gather_ends(loose: &[Loose], tolerance: f64, widest_mend: f64) -> Vec<usize> {
    let count = 2 * loose.len();
    let at = |end: usize| loose[end / 2].ends[end % 2];
    let index = BoxIndex::new((0..count).map(|end| Bounds::around([at(end)])));
    let (mut nodes, mut sizes): (Vec<usize>, Vec<usize>) = ((0..count).collect(), vec![1; count]);
    let may_meet = |end: usize, other: usize| {
        end / 2 != other / 2 || end != other && loose[end / 2].length > 4.0 * at(end).distance(at(other))
    };
    let attach = |end: usize, other: usize, nodes: &mut [usize], sizes: &mut [usize]| {
        let node = nodes[other];
        if sizes[nodes[end]] == 1 && sizes[node] < MOST_ENDS {
            nodes[end] = node;
            sizes[node] += 1;
        }
    };
    for end in 0..count {
        let reach = (tolerance * 1e-3).min(loose[end / 2].length / 4.0);
        if let Some(other) = index.near(at(end), reach).into_iter().filter(|&other| other < end).min() {
            attach(end, other, &mut nodes, &mut sizes);
        }
    }
    let mut gaps = Vec::new();
    for end in (0..count).filter(|&end| sizes[nodes[end]] == 1) {
        let others = index.near(at(end), widest_mend).into_iter().filter(|&other| may_meet(end, other));
        let mut near: Vec<_> = others.map(|other| (at(end).distance(at(other)), end, other)).collect();
        near.sort_by(|a, b| a.0.total_cmp(&b.0));
        gaps.extend(near.into_iter().take(6).filter(|gap| gap.0 <= widest_mend));
    }
    gaps.sort_by(|a, b| a.0.total_cmp(&b.0));
    for (only_to_free_ends, widest) in [(true, tolerance), (false, tolerance), (true, widest_mend)] {
        for &(_, end, other) in gaps.iter().take_while(|gap| gap.0 <= widest) {
            if (!only_to_free_ends || sizes[nodes[other]] == 1) && nodes[other] != nodes[end ^ 1] || other == end ^ 1 {
                attach(end, other, &mut nodes, &mut sizes);
            }
        }
    }
    nodes
}

/// Makes each path end where the next starts: by moving the end of a line where there is one, else with a new line.
fn close_gaps(paths: &mut [Path], negligible: f64) {
    for index in 0..paths.len() {
        let next = (index + 1) % paths.len();
        let (end, start) = (paths[index].end(), paths[next].start());
        if end == start {
            continue;
        }
        if let Some(Curve::Polyline { vertices, closed: false }) = paths[index].curves.last_mut() {
            vertices.last_mut().into_iter().for_each(|vertex| vertex.at = start);
        } else if let Curve::Polyline { vertices, closed: false } = &mut paths[next].curves[0] {
            vertices[0].at = end;
        } else if end.distance(start) > negligible {
            paths[index].curves.push(Curve::line(end, start));
        }
    }
}
