//! Simplification to one side: every step adds a triangle of material, cheapest first.

use crate::{Point, Ring, Shape};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

#[doc(hidden)]
impl Shape {
    /// A shape with fewer points that contains this one and has at most `area` more.
    /// Less than `pocket` is added along any one edge, so a recess of that area stays open.
    pub fn simplified_outward(&self, area: f64, pocket: f64) -> Self {
        match thicken(&self.rings, area, pocket) {
            Some(rings) => Self::from_winding(&rings),
            None => self.clone(),
        }
    }

    /// A shape with fewer points that lies inside this one and has at most `area` less.
    pub fn simplified_inward(&self, area: f64) -> Self {
        let reversed =
            |rings: &[Ring]| -> Vec<Ring> { rings.iter().map(|ring| ring.iter().rev().copied().collect()).collect() };
        match thicken(&reversed(&self.rings), area, f64::INFINITY) {
            Some(rings) => Self::from_winding(&reversed(&rings)),
            None => self.clone(),
        }
    }
}

struct Corner {
    point: Point,
    previous: usize,
    next: usize,
    ring: usize,
    /// The area added so far along the edge that starts here.
    added: f64,
    /// Counts changes nearby, to tell stale queue entries; `None` once removed.
    version: Option<u32>,
}

/// Removing a corner adds `area`, and may move the next corner.
struct Removal {
    area: f64,
    next_moves_to: Option<Point>,
}

/// A notch is bridged; between two convex corners, the edges before and after are extended until they meet.
fn removal(corners: &[Corner], index: usize) -> Option<Removal> {
    let (corner, next) = (&corners[index], &corners[corners[index].next]);
    let before = corner.point - corners[corner.previous].point;
    let (edge, after) = (next.point - corner.point, corners[next.next].point - next.point);
    if before.cross(edge) <= 0.0 {
        return Some(Removal { area: -before.cross(edge) / 2.0, next_moves_to: None });
    }
    if edge.cross(after) <= 0.0 || before.cross(after) <= 0.0 {
        return None;
    }
    let reach = before * (edge.cross(after) / before.cross(after));
    // A long thin spike costs little area, but gets in the way.
    (reach.length() <= 4.0 * edge.length())
        .then(|| Removal { area: reach.cross(edge) / 2.0, next_moves_to: Some(corner.point + reach) })
}

/// The rings with material added on their right, or `None` if no corner could go.
fn thicken(rings: &[Ring], mut budget: f64, pocket: f64) -> Option<Vec<Ring>> {
    let mut corners = Vec::new();
    for (ring, points) in rings.iter().enumerate() {
        let (first, count) = (corners.len(), points.len());
        corners.extend(points.iter().enumerate().map(|(index, &point)| {
            let (previous, next) = (first + (index + count - 1) % count, first + (index + 1) % count);
            Corner { point, previous, next, ring, added: 0.0, version: Some(0) }
        }));
    }
    let mut sizes: Vec<usize> = rings.iter().map(Vec::len).collect();
    // The bits of a float that is not negative sort as it does.
    let entry = |corners: &[Corner], index: usize| {
        removal(corners, index).map(|removal| Reverse((removal.area.abs().to_bits(), index, corners[index].version)))
    };
    let mut queue: BinaryHeap<_> = (0..corners.len()).filter_map(|index| entry(&corners, index)).collect();
    while let Some(Reverse((_, index, version))) = queue.pop() {
        let Corner { previous, next, ring, .. } = corners[index];
        if version != corners[index].version || sizes[ring] <= 4 {
            continue;
        }
        let Some(Removal { area, next_moves_to }) = removal(&corners, index) else { continue };
        let added = area + corners[previous].added + corners[index].added;
        if area > budget {
            break;
        } else if added >= pocket {
            continue;
        }
        budget -= area;
        sizes[ring] -= 1;
        corners[index].version = None;
        (corners[previous].next, corners[previous].added, corners[next].previous) = (next, added, previous);
        corners[next].point = next_moves_to.unwrap_or(corners[next].point);
        for near in [corners[previous].previous, previous, next, corners[next].next] {
            corners[near].version = corners[near].version.map(|version| version + 1);
            queue.extend(entry(&corners, near));
        }
    }
    let mut thickened = vec![Ring::new(); rings.len()];
    corners
        .iter()
        .filter(|corner| corner.version.is_some())
        .for_each(|corner| thickened[corner.ring].push(corner.point));
    corners.iter().any(|corner| corner.version.is_none()).then_some(thickened)
}
