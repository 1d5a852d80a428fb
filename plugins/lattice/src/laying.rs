//! Chooses a lattice, and its place, for the room that a sheet has.

use crate::edges::Edge;
use crate::patterns::{Lattice, Member};
use marquetry_sdk::{Engine, Point, Result};

/// How many lattices are tried at every phase, after all have been tried in the corner.
const FINALISTS: usize = 8;
/// Into how many phases each of a lattice's steps is divided.
const PHASES: usize = 6;

/// The positions open to a part in one orientation.
pub struct Room {
    pub edges: Vec<Edge>,
    /// The lower left of their bounds, moved just inside.
    pub corner: Point,
}

#[derive(Clone, Copy)]
pub struct Spot {
    pub turn: usize,
    pub position: Point,
    /// The x of the part's right end.
    end: f64,
}

/// A lattice in its place, and what it achieves there.
#[derive(Clone, Copy)]
pub struct Laying<'a> {
    lattice: &'a Lattice,
    origin: Point,
    count: usize,
    end: f64,
}

impl<'a> Laying<'a> {
    /// The one with the most spots, up to `wanted`, and among equals the one that ends furthest left.
    /// `rooms` goes by turn.
    pub fn best(engine: &Engine, lattices: &'a [Lattice], rooms: &[Room], wanted: usize) -> Result<Option<Self>> {
        let best_of = |lattice: &'a Lattice, origins: Vec<Point>| -> Result<Option<Self>> {
            let mut layings = Vec::new();
            for origin in origins {
                if engine.spend(0)? {
                    let spots = spots(lattice, origin, rooms, wanted);
                    layings.extend(spots.last().map(|last| Self {
                        lattice,
                        origin,
                        count: spots.len(),
                        end: last.end,
                    }));
                }
            }
            Ok(layings.into_iter().min_by(Self::compare))
        };
        let mut ranked = Vec::new();
        for lattice in lattices {
            ranked.extend(best_of(lattice, anchors(lattice, rooms))?);
        }
        ranked.sort_by(Self::compare);
        for index in 0..FINALISTS.min(ranked.len()) {
            let lattice = ranked[index].lattice;
            ranked.extend(best_of(lattice, phases(lattice, rooms))?);
        }
        Ok(ranked.into_iter().min_by(Self::compare))
    }

    /// The better is less.
    fn compare(&self, other: &Self) -> std::cmp::Ordering {
        other.count.cmp(&self.count).then(self.end.total_cmp(&other.end))
    }

    /// From left to right.
    pub fn spots(&self, rooms: &[Room], wanted: usize) -> Vec<Spot> {
        let mut spots = spots(self.lattice, self.origin, rooms, wanted);
        spots.sort_by(|a, b| a.end.total_cmp(&b.end));
        spots
    }
}

/// The origins at which one member is at the room's left and one at its bottom.
fn anchors(lattice: &Lattice, rooms: &[Room]) -> Vec<Point> {
    let corners = lattice.members.iter().map(|member| rooms[member.turn].corner - member.shift);
    corners.clone().flat_map(|left| corners.clone().map(move |bottom| Point { x: left.x, y: bottom.y })).collect()
}

/// Every anchor slid along its row, and the first one slid across the rows too.
fn phases(lattice: &Lattice, rooms: &[Room]) -> Vec<Point> {
    let slid =
        |origin: Point, step: Point| (0..PHASES).map(move |phase| origin + step * (phase as f64 / PHASES as f64));
    let anchors = anchors(lattice, rooms);
    let starts = slid(anchors[0], lattice.steps[1]).chain(anchors[1..].iter().copied());
    starts.flat_map(|start| slid(start, lattice.steps[0])).collect()
}

/// The leftmost `wanted` lattice points that are in their rooms, the rightmost of them last.
fn spots(lattice: &Lattice, origin: Point, rooms: &[Room], wanted: usize) -> Vec<Spot> {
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
fn for_each_point_inside(edges: &[Edge], origin: Point, [along, across]: [Point; 2], mut visit: impl FnMut(Point)) {
    let scale = along.cross(across).recip();
    let local = |point: Point| Point { x: (point - origin).cross(across), y: along.cross(point - origin) } * scale;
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
