//! Chooses a lattice, and its place, for the room that a sheet has.

use crate::patterns::{Lattice, Member};
use crate::vector::{Edge, Vector};
use marquetry_sdk::{Engine, Result};

/// How many lattices are tried at every phase, after all have been tried in the corner.
const FINALISTS: usize = 8;
/// Into how many phases each of a lattice's steps is divided.
const PHASES: usize = 6;

/// The positions open to a part in one orientation.
pub struct Room {
    pub edges: Vec<Edge>,
    /// The lower left of their bounds, moved just inside.
    pub corner: Vector,
}

#[derive(Clone, Copy)]
pub struct Spot {
    pub turn: usize,
    pub position: Vector,
    /// The x of the part's right end.
    end: f64,
}

/// The most spots, up to `wanted`, and among equals those that end furthest left. `rooms` goes by turn.
pub fn best_spots(engine: &Engine, lattices: &[Lattice], rooms: &[Room], wanted: usize) -> Result<Vec<Spot>> {
    let best_of = |lattice: &Lattice, origins: Vec<Vector>| -> Result<Vec<Spot>> {
        let mut best = Vec::new();
        for origin in origins {
            if engine.spend(0)? {
                best = std::cmp::min_by(best, spots(lattice, origin, rooms, wanted), |a, b| compare(a, b));
            }
        }
        Ok(best)
    };
    let mut ranked = Vec::new();
    for lattice in lattices {
        ranked.push((lattice, best_of(lattice, anchors(lattice, rooms))?));
        ranked.sort_by(|a, b| compare(&a.1, &b.1));
        ranked.truncate(FINALISTS);
    }
    let mut best = Vec::new();
    for (lattice, anchored) in ranked {
        for found in [anchored, best_of(lattice, phases(lattice, rooms))?] {
            best = std::cmp::min_by(best, found, |a, b| compare(a, b));
        }
    }
    best.sort_by(|a, b| a.end.total_cmp(&b.end));
    Ok(best)
}

/// The better is less. Each list has its rightmost spot last.
fn compare(first: &[Spot], second: &[Spot]) -> std::cmp::Ordering {
    let end = |spots: &[Spot]| spots.last().map_or(0.0, |spot| spot.end);
    second.len().cmp(&first.len()).then(end(first).total_cmp(&end(second)))
}

/// The origins at which one member is at the room's left and one at its bottom.
fn anchors(lattice: &Lattice, rooms: &[Room]) -> Vec<Vector> {
    let corners = lattice.members.iter().map(|member| rooms[member.turn].corner - member.shift);
    corners.clone().flat_map(|left| corners.clone().map(move |bottom| Vector { x: left.x, y: bottom.y })).collect()
}

/// Every anchor slid along its row, and the first one slid across the rows too.
fn phases(lattice: &Lattice, rooms: &[Room]) -> Vec<Vector> {
    let slid =
        |origin: Vector, step: Vector| (0..PHASES).map(move |phase| origin + step * (phase as f64 / PHASES as f64));
    let anchors = anchors(lattice, rooms);
    let starts = slid(anchors[0], lattice.steps[1]).chain(anchors[1..].iter().copied());
    starts.flat_map(|start| slid(start, lattice.steps[0])).collect()
}

/// The leftmost `wanted` lattice points that are in their rooms, the rightmost of them last.
fn spots(lattice: &Lattice, origin: Vector, rooms: &[Room], wanted: usize) -> Vec<Spot> {
    let mut spots = Vec::new();
    for &Member { turn, shift, right } in &lattice.members {
        for_each_point_inside(&rooms[turn].edges, origin + shift, lattice.steps, |position| {
            spots.push(Spot { turn, position, end: position.x + right });
        });
    }
    if let Some(last) = wanted.min(spots.len()).checked_sub(1) {
        spots.select_nth_unstable_by(last, |a, b| a.end.total_cmp(&b.end));
    }
    spots.truncate(wanted);
    spots
}

/// Scans the rows, in coordinates in which the lattice's points are the whole numbers.
fn for_each_point_inside(edges: &[Edge], origin: Vector, [along, across]: [Vector; 2], mut visit: impl FnMut(Vector)) {
    let scale = along.cross(across).recip();
    let local = |point: Vector| Vector { x: (point - origin).cross(across), y: along.cross(point - origin) } * scale;
    let mut crossings: Vec<(i64, f64)> = Vec::new();
    for [from, to] in edges.iter().map(|edge| edge.map(local)) {
        let rows = from.y.min(to.y).ceil() as i64..from.y.max(to.y).ceil() as i64;
        crossings.extend(rows.map(|row| (row, from.x + (to.x - from.x) * (row as f64 - from.y) / (to.y - from.y))));
    }
    crossings.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    for &[(row, enter), (_, leave)] in crossings.as_chunks().0 {
        for column in enter.ceil() as i64..leave.ceil() as i64 {
            visit(origin + along * column as f64 + across * row as f64);
        }
    }
}
