//! Plain tests on edges: distance, touching and crossing. They share nothing with the no-fit construction,
//! so each can judge the other.

use crate::{Bounds, Point, Segment, Shape, ring_edges};
use std::ops::ControlFlow;

/// Edges per leaf of the tree.
const LEAF: usize = 8;
/// The most by which a distance is off, as a share of the coordinates.
const ROUNDING: f64 = 16.0 * f64::EPSILON;

/// A shape's edges under a tree of boxes, for repeated questions about distance.
#[derive(Clone, Debug)]
pub struct IndexedShape {
    edges: Vec<Segment>,
    /// A complete binary tree from index 1. Its second half are the leaves, over consecutive edges.
    boxes: Vec<Bounds>,
    /// A point of each ring.
    samples: Vec<Point>,
}

impl IndexedShape {
    pub fn new(shape: &Shape) -> Self {
        Self::from_edges(shape.edges().collect(), shape.rings().iter().map(|ring| ring[0]).collect())
    }

    fn from_edges(edges: Vec<Segment>, samples: Vec<Point>) -> Self {
        let leaves = edges.len().div_ceil(LEAF).next_power_of_two();
        let mut boxes = vec![Bounds::EMPTY; 2 * leaves];
        for (leaf, chunk) in edges.chunks(LEAF).enumerate() {
            boxes[leaves + leaf] = chunk.iter().fold(Bounds::EMPTY, |all, edge| all.union(edge.bounds()));
        }
        for node in (1..leaves).rev() {
            boxes[node] = boxes[2 * node].union(boxes[2 * node + 1]);
        }
        Self { edges, boxes, samples }
    }

    pub fn bounds(&self) -> Bounds {
        self.boxes[1]
    }

    /// Points on the boundary may count as either side.
    pub fn contains(&self, point: Point) -> bool {
        let mut inside = false;
        if self.bounds().contains(point) {
            let ray = Bounds::new(point.x, point.y, f64::MAX, point.y);
            let _ = self.visit(1, ray, &mut |_, edge| {
                inside ^= edge.crosses_ray(point);
                ControlFlow::<()>::Continue(())
            });
        }
        inside
    }

    /// A point of this boundary that is at most `distance` from the other's.
    pub fn boundary_within(&self, other: &Self, distance: f64) -> Option<Point> {
        // Boundaries that pass through each other at corners have no crossing, and may be rounded apart.
        let extent = |Bounds { min, max }| [min.x, min.y, max.x, max.y].map(f64::abs).into_iter().fold(0.0, f64::max);
        let distance = distance + ROUNDING * extent(self.bounds()).min(extent(other.bounds())).min(f64::MAX);
        let found = self.visit(1, other.bounds().grown(distance), &mut |_, own| {
            other.visit(1, own.bounds().grown(distance), &mut |_, theirs| match own.approach(theirs) {
                (gap, point) if gap <= distance => ControlFlow::Break(point),
                _ => ControlFlow::Continue(()),
            })
        });
        found.break_value()
    }

    /// A point where the two overlap, touch, or come within `distance`.
    pub fn within(&self, other: &Self, distance: f64) -> Option<Point> {
        self.boundary_within(other, distance).or_else(|| self.sample_in(other)).or_else(|| other.sample_in(self))
    }

    /// A point where this shape is not strictly inside `container`.
    pub fn escape_from(&self, container: &Self) -> Option<Point> {
        self.boundary_within(container, 0.0)
            .or_else(|| self.samples.iter().copied().find(|&point| !container.contains(point)))
            .or_else(|| container.sample_in(self))
    }

    /// The least distance between the two: zero where they overlap, infinite where one is empty.
    pub fn distance(&self, other: &Self) -> f64 {
        let (Some(own), Some(theirs)) = (self.samples.first(), other.samples.first()) else { return f64::INFINITY };
        if self.within(other, 0.0).is_some() {
            return 0.0;
        }
        self.edges.iter().fold(own.distance(*theirs), |mut least, own| {
            let _ = other.visit(1, own.bounds().grown(least), &mut |_, theirs| {
                least = least.min(own.approach(theirs).0);
                ControlFlow::<()>::Continue(())
            });
            least
        })
    }

    fn sample_in(&self, other: &Self) -> Option<Point> {
        self.samples.iter().copied().find(|&point| other.contains(point))
    }

    /// Calls `visitor` with each edge under `node` whose box meets `window`.
    fn visit<T>(
        &self,
        node: usize,
        window: Bounds,
        visitor: &mut impl FnMut(usize, Segment) -> ControlFlow<T>,
    ) -> ControlFlow<T> {
        if !self.boxes[node].meets(window) {
            return ControlFlow::Continue(());
        }
        let Some(leaf) = node.checked_sub(self.boxes.len() / 2) else {
            self.visit(2 * node, window, visitor)?;
            return self.visit(2 * node + 1, window, visitor);
        };
        for index in leaf * LEAF..self.edges.len().min((leaf + 1) * LEAF) {
            if self.edges[index].bounds().meets(window) {
                visitor(index, self.edges[index])?;
            }
        }
        ControlFlow::Continue(())
    }
}

/// Where a ring crosses itself, with the indices of the points at which the two edges start.
pub fn self_crossing(ring: &[Point]) -> Option<(Point, usize, usize)> {
    let indexed = IndexedShape::from_edges(ring_edges(ring).collect(), Vec::new());
    indexed.edges.iter().enumerate().find_map(|(first, edge)| {
        let found = indexed.visit(1, edge.bounds(), &mut |second, other| match edge.crossing(other) {
            Some(point) if second > first => ControlFlow::Break((point, first, second)),
            _ => ControlFlow::Continue(()),
        });
        found.break_value()
    })
}
