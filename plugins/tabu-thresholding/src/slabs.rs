//! Horizontal overlap: how far a point must move along x to leave a no-fit polygon.

use marquetry_compaction::Outline;
use marquetry_sdk::Point;
use std::rc::Rc;

/// An edge within one slab.
#[derive(Clone, Copy)]
struct Side {
    /// At the slab's bottom.
    x: f64,
    slope: f64,
    /// The slack, measured along x.
    allowance: f64,
    /// The least and the most x within the slack of the edge. On one that is nearly level, the allowance ends there.
    span: [f64; 2],
}

/// A polygon cut into trapezoids at the heights of its corners.
pub struct Slabs {
    pub outline: Rc<Outline>,
    /// Rising.
    pub heights: Vec<f64>,
    /// For the slab above each height but the last, its trapezoids from left to right.
    spans: Vec<Vec<[Side; 2]>>,
    slack: f64,
}

impl Slabs {
    pub fn new(outline: Rc<Outline>, slack: f64) -> Self {
        let mut heights: Vec<f64> = outline.edges.iter().map(|edge| edge.from.y).collect();
        heights.sort_by(f64::total_cmp);
        heights.dedup();
        let mut sides = vec![Vec::new(); heights.len().saturating_sub(1)];
        for edge in &outline.edges {
            let slope = (edge.to.x - edge.from.x) / (edge.to.y - edge.from.y);
            let [from, to] = [edge.from.y, edge.to.y].map(|y| heights.partition_point(|&height| height < y));
            let span = [edge.from.x.min(edge.to.x) - slack, edge.from.x.max(edge.to.x) + slack];
            for slab in from.min(to)..from.max(to) {
                let x = edge.from.x + slope * (heights[slab] - edge.from.y);
                sides[slab].push(Side { x, slope, allowance: slack * (1.0 + slope.abs()), span });
            }
        }
        let pair_up = |(mut sides, ends): (Vec<Side>, &[f64])| {
            let middle = |side: &Side| side.x + side.slope * (ends[1] - ends[0]) / 2.0;
            sides.sort_by(|a, b| middle(a).total_cmp(&middle(b)));
            sides.as_chunks().0.to_vec()
        };
        Self { spans: sides.into_iter().zip(heights.windows(2)).map(pair_up).collect(), outline, heights, slack }
    }

    /// Zero outside, and within the slack of the boundary. A part that rests on a level edge must not count as
    /// overlapping by that edge's whole length.
    #[inline]
    pub fn depth(&self, point: Point) -> f64 {
        let mut above = self.heights.partition_point(|&height| height < point.y - self.slack);
        let mut depth = self.depth_below(above, point);
        while depth > 0.0 && self.heights[above] <= point.y + self.slack {
            above += 1;
            depth = depth.min(self.depth_below(above, point));
        }
        depth
    }

    /// In the slab below one of the heights.
    #[inline]
    fn depth_below(&self, height: usize, point: Point) -> f64 {
        let Some(spans) = self.spans.get(height.wrapping_sub(1)) else { return 0.0 };
        let rise = point.y - self.heights[height - 1];
        let inside = |[left, right]: &[Side; 2]| {
            let [from, to] = [left, right].map(|side| side.x + side.slope * rise);
            let (from, to) = ((from + left.allowance).min(left.span[1]), (to - right.allowance).max(right.span[0]));
            (point.x - from).min(to - point.x)
        };
        spans.iter().map(inside).fold(0.0, f64::max)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use marquetry_sdk::Bounds;

    #[test]
    fn depth_is_the_way_out_along_x_and_zero_on_level_edges() {
        let ring = [(0, 0), (10, 0), (14, 4), (6, 4), (6, 2), (2, 2), (2, 4), (0, 4)];
        let ring = ring.map(|(x, y)| Point { x: x.into(), y: y.into() }).to_vec();
        let slabs = Slabs::new(Rc::new(Outline::new(&[ring], Bounds::default(), false)), 1e-9);
        let cases =
            [(4.0, 1.0, 4.0), (9.0, 1.0, 2.0), (7.0, 3.0, 1.0), (4.0, 3.0, 0.0), (15.0, 3.0, 0.0), (4.0, 5.0, 0.0)];
        let touching = [(5.0, 1e-12, 0.0), (4.0, 2.0 - 1e-12, 0.0), (9.0, 4.0, 0.0), (1.0, 2.0, 1.0)];
        for (x, y, depth) in cases.into_iter().chain(touching) {
            assert!((slabs.depth(Point { x, y }) - depth).abs() < 1e-6, "({x}, {y})");
        }
    }

    #[test]
    fn a_nearly_level_step_does_not_free_the_points_level_with_it() {
        let ring = [(0.0, 0.0), (10.0, 0.0), (10.0, 4.0), (1.0, 4.0), (1.0, 2.0 + 1e-12), (0.0, 2.0)];
        let ring = ring.map(|(x, y)| Point { x, y }).to_vec();
        let slabs = Slabs::new(Rc::new(Outline::new(&[ring], Bounds::default(), false)), 1e-9);
        assert!((slabs.depth(Point { x: 5.0, y: 2.0 }) - 4.0).abs() < 1e-6);
        assert_eq!(slabs.depth(Point { x: 0.5, y: 2.0 }), 0.0);
    }
}
