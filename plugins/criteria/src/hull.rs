//! The criterion of Kendall's thesis: the smallest convex hull.

use marquetry_sdk::{Criterion, Description, Engine, Nest, Placement, Point, Pose, Result};
use std::cmp::Ordering;

pub struct MinConvexHull {
    engine: Engine,
    /// The corners of each part's hull as drawn, once asked for.
    part_hulls: Vec<Vec<Point>>,
    /// The placements last seen, each with the hull around it and all before it. A nest mostly grows by one part
    /// between two calls, so only that part has to be added.
    seen: Vec<(Placement, Vec<Point>)>,
}

impl MinConvexHull {
    /// Appends the corners of the placed part's hull.
    fn add_corners(&mut self, part: usize, pose: Pose, points: &mut Vec<Point>) -> Result<()> {
        if self.part_hulls[part].is_empty() {
            self.part_hulls[part] = self.engine.part_shape(part)?.hull()?.ring(0)?;
        }
        points.extend(self.part_hulls[part].iter().map(|&corner| pose.apply(corner)));
        Ok(())
    }

    /// The corners of the hull around the placements, from left to right.
    fn hull_around(&mut self, placements: &[Placement]) -> Result<Vec<Point>> {
        let known = self.seen.iter().zip(placements).take_while(|(seen, placement)| seen.0 == **placement).count();
        self.seen.truncate(known);
        let mut corners = self.seen.last().map(|seen| seen.1.clone()).unwrap_or_default();
        for placement in &placements[known..] {
            self.add_corners(placement.part, placement.pose, &mut corners)?;
            corners.sort_by(left_to_right);
            let mut ring = Vec::new();
            wrap(&corners, &mut ring);
            ring.sort_by(left_to_right);
            corners = ring;
            self.seen.push((*placement, corners.clone()));
        }
        Ok(corners)
    }
}

impl Criterion for MinConvexHull {
    fn describe() -> Description {
        Description::new("min-convex-hull", "The smallest convex hull around the part and those placed.")
    }

    fn new(engine: &Engine) -> Result<Self> {
        Ok(Self { engine: engine.clone(), part_hulls: vec![Vec::new(); engine.parts()?.len()], seen: Vec::new() })
    }

    fn score(&mut self, nest: &Nest, candidates: &[Placement], scores: &mut [f64]) -> Result<()> {
        let Some(first) = candidates.first() else { return Ok(()) };
        let placed = self.hull_around(&nest.placements(first.sheet)?)?;
        let (mut points, mut ring) = (Vec::new(), Vec::new());
        for (candidate, score) in candidates.iter().zip(scores) {
            points.clone_from(&placed);
            self.add_corners(candidate.part, candidate.pose, &mut points)?;
            points.sort_by(left_to_right);
            wrap(&points, &mut ring);
            *score = ring.windows(2).map(|edge| turn(ring[0], edge[0], edge[1])).sum::<f64>() / 2.0;
        }
        Ok(())
    }
}

fn left_to_right(first: &Point, second: &Point) -> Ordering {
    first.x.total_cmp(&second.x).then(first.y.total_cmp(&second.y))
}

/// Twice the triangle's area, positive if it runs counter-clockwise.
fn turn(a: Point, b: Point, c: Point) -> f64 {
    (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x)
}

/// Writes the convex hull of points that are sorted from left to right: its lower chain, then its upper one.
fn wrap(sorted: &[Point], ring: &mut Vec<Point>) {
    fn add_chain<'a>(points: impl Iterator<Item = &'a Point>, ring: &mut Vec<Point>) {
        let start = ring.len();
        for &point in points {
            while ring.len() >= start + 2 && turn(ring[ring.len() - 2], ring[ring.len() - 1], point) <= 0.0 {
                ring.pop();
            }
            ring.push(point);
        }
        ring.pop();
    }
    ring.clear();
    add_chain(sorted.iter(), ring);
    add_chain(sorted.iter().rev(), ring);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wrapping_drops_inner_repeated_and_collinear_points() {
        let points = [(0, 0), (0, 0), (0, 2), (1, 0), (1, 1), (3, 0), (3, 2)];
        let sorted = points.map(|(x, y)| Point { x: x.into(), y: y.into() });
        let mut ring = Vec::new();
        wrap(&sorted, &mut ring);
        assert_eq!(ring, [sorted[0], sorted[5], sorted[6], sorted[2]]);
    }
}
