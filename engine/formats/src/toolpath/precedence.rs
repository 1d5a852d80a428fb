//! What must be cut before what, so that nothing is worked on once it is loose.

use super::Work;
use crate::curves::sketch;
use crate::drawing::BoxIndex;
use marquetry_geometry::{Bounds, Point, Segment, Shape, ring_edges};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Stage {
    /// All but the outline.
    Inside,
    /// All that is still to be done.
    Rest,
}

#[derive(Clone, Copy)]
pub(super) struct Stop {
    pub placement: usize,
    pub stage: Stage,
}

pub(super) struct Plan {
    pub stops: Vec<Stop>,
    /// Pairs of stops: the first comes before the second.
    pub rules: Vec<[usize; 2]>,
}

/// A stop for each part. A part in a hole comes before the part around it.
pub(super) fn for_separate_parts(shapes: &[Shape]) -> Plan {
    let stops = (0..shapes.len()).map(|placement| Stop { placement, stage: Stage::Rest }).collect();
    let hosts = hosts(shapes).into_iter().enumerate();
    Plan { stops, rules: hosts.filter_map(|(guest, host)| Some([guest, host?])).collect() }
}

/// Where edges are shared, cutting one part also cuts its neighbours. That adds two rules.
///
/// The inside of every neighbour is done before a part's outline. And a part is cut before the next one to its right:
/// so whatever is still uncut hangs together with the sheet's right edge, and no island of parts comes loose.
pub(super) fn for_common_lines(shapes: &[Shape], works: &[Work], tolerance: f64) -> Plan {
    let mut plan = Plan { rules: Vec::new(), ..for_separate_parts(shapes) };
    let mut first_stops: Vec<usize> = (0..shapes.len()).collect();
    for placement in (0..shapes.len()).filter(|&placement| !works[placement].has_only_outline()) {
        first_stops[placement] = plan.stops.len();
        plan.stops.push(Stop { placement, stage: Stage::Inside });
    }
    let outline = |work: &Work| work.outline.iter().flat_map(|pass| sketch(pass.curves())).collect();
    let outlines: Vec<Vec<Point>> = works.iter().map(outline).collect();
    let boxes: Vec<Bounds> = outlines.iter().map(|ring| Bounds::around(ring.iter().copied())).collect();
    let index = BoxIndex::new(boxes.iter().copied());
    let hosts = hosts(shapes);
    for own in 0..shapes.len() {
        plan.rules.extend(hosts[own].map(|host| [own, first_stops[host]]));
        let near = index.meeting(boxes[own].grown(tolerance), usize::MAX);
        let with_inside = near.into_iter().filter(|&other| first_stops[other] != other && hosts[other] == hosts[own]);
        plan.rules.extend(with_inside.map(|other| [first_stops[other], own]));
        plan.rules.extend(next_to_the_right(own, &outlines, &boxes, &index, tolerance).map(|next| [own, next]));
    }
    plan
}

/// For each part, the one in whose hole it lies.
fn hosts(shapes: &[Shape]) -> Vec<Option<usize>> {
    let mut hosts: Vec<Option<(usize, f64)>> = vec![None; shapes.len()];
    let boxes: Vec<Bounds> = shapes.iter().map(Shape::bounds).collect();
    let index = BoxIndex::new(boxes.iter().copied());
    for (host, shape) in shapes.iter().enumerate() {
        for hole in shape.holes().map(|ring| Shape::new(ring.clone(), [])) {
            let area = hole.area();
            let room = hole.bounds().grown(1e-3 * hole.bounds().longer_side());
            for guest in index.meeting(room, usize::MAX) {
                let fits = guest != host && room.contains(boxes[guest].min) && room.contains(boxes[guest].max);
                let is_tighter = hosts[guest].is_none_or(|(_, other)| area < other);
                if fits && is_tighter && hole.contains(inner_point(&shapes[guest])) {
                    hosts[guest] = Some((host, area));
                }
            }
        }
    }
    hosts.into_iter().map(|host| Some(host?.0)).collect()
}

/// The middle of the first stretch of material on a level line through the shape.
fn inner_point(shape: &Shape) -> Point {
    let centre = shape.bounds().centre();
    let mut crossings: Vec<f64> = shape.edges().filter_map(|edge| crossing(edge, centre.y)).collect();
    crossings.sort_by(f64::total_cmp);
    crossings.first_chunk().map_or(centre, |[enter, leave]| Point::new((enter + leave) / 2.0, centre.y))
}

/// The x at which an edge crosses a height.
fn crossing(edge: Segment, y: f64) -> Option<f64> {
    ((edge.from.y > y) != (edge.to.y > y)).then(|| edge.at((y - edge.from.y) / edge.run().y).x)
}

/// The first outline that a ray to the right meets, from the rightmost edge or corner of outline `own`.
fn next_to_the_right(
    own: usize,
    outlines: &[Vec<Point>],
    boxes: &[Bounds],
    index: &BoxIndex,
    tolerance: f64,
) -> Option<usize> {
    let right = boxes[own].max.x;
    let rightmost = ring_edges(&outlines[own]).filter(|edge| edge.from.x >= right - tolerance);
    let upright =
        |edge: Segment| if edge.to.x >= right - tolerance { edge } else { Segment::new(edge.from, edge.from) };
    let y = rightmost.map(upright).max_by(|a, b| a.run().length().total_cmp(&b.run().length()))?.at(0.5).y;
    let hit = |other: usize| {
        let crossings = ring_edges(&outlines[other]).filter_map(|edge| crossing(edge, y));
        let x = crossings.filter(|&x| x >= right - 2.0 * tolerance).reduce(f64::min)?;
        (boxes[other].max.x > right + tolerance).then_some((x, other))
    };
    // Nearly always the next part is close by, and a roll may be very long.
    [right + boxes[own].longer_side(), f64::INFINITY].into_iter().find_map(|end| {
        let hits = index.meeting(Bounds::new(right, y, end, y), usize::MAX).into_iter().filter_map(hit);
        hits.filter(|&(x, _)| x <= end).min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, other)| other)
    })
}
