//! The edges of a forbidden region, and a convex piece of the free space beside it.

use marquetry_sdk::{Bounds, Point, Result, Shape};

/// The forbidden side is on its left.
#[derive(Clone, Copy, Debug)]
pub struct Edge {
    pub from: Point,
    pub to: Point,
    /// The unit vector towards the free side.
    normal: Point,
}

/// Allows the moves `step` for which `normal · step + clearance` is not negative.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Wall {
    pub normal: Point,
    pub clearance: f64,
}

#[derive(Debug)]
pub struct Outline {
    pub edges: Vec<Edge>,
    pub bounds: Bounds,
    /// The rings enclose the free space, not the forbidden.
    encloses_free: bool,
}

impl Edge {
    fn at(&self, share: f64) -> Point {
        let run = self.to - self.from;
        Point { x: self.from.x + share * run.x, y: self.from.y + share * run.y }
    }

    /// How far a point is from the edge's line; negative on the forbidden side.
    #[inline]
    pub fn clearance(&self, point: Point) -> f64 {
        self.normal.dot(point - self.from)
    }

    fn nearest(&self, point: Point) -> Point {
        let run = self.to - self.from;
        self.at(((point - self.from).dot(run) / run.dot(run)).clamp(0.0, 1.0))
    }

    /// Whether some of it lies more than `slack` inside all the walls, which are seen from `origin`.
    fn intrudes<'a>(&self, origin: Point, walls: impl IntoIterator<Item = &'a Wall>, slack: f64) -> bool {
        let (mut start, mut end) = (0.0_f64, 1.0_f64);
        walls.into_iter().all(|wall| {
            let [from, to] = [self.from, self.to].map(|end| wall.normal.dot(end - origin) + wall.clearance - slack);
            match (from > 0.0, to > 0.0) {
                (true, true) => {}
                (true, false) => end = end.min(from / (from - to)),
                (false, true) => start = start.max(from / (from - to)),
                (false, false) => return false,
            }
            start < end
        })
    }
}

impl Outline {
    pub(crate) fn of(shape: &Shape, encloses_free: bool) -> Result<Self> {
        let rings = (0..shape.ring_count()?).map(|index| shape.ring(index)).collect::<Result<Vec<_>>>()?;
        Ok(Self::new(&rings, shape.bounds()?, encloses_free))
    }

    /// From outlines that run counter-clockwise and holes that run clockwise.
    pub fn new(rings: &[Vec<Point>], bounds: Bounds, encloses_free: bool) -> Self {
        let ends = rings.iter().flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)));
        let edges = ends.filter(|(a, b)| a != b).map(|(&a, &b)| {
            let (from, to) = if encloses_free { (b, a) } else { (a, b) };
            let (run, length) = (to - from, to.distance(from));
            Edge { from, to, normal: Point { x: run.y / length, y: -run.x / length } }
        });
        Self { edges: edges.collect(), bounds, encloses_free }
    }

    /// Whether the point is free, or within `slack` of being so.
    pub fn allows(&self, point: Point, slack: f64) -> bool {
        !self.forbids(point) || self.way_out(point).is_some_and(|free| free.distance(point) <= slack)
    }

    /// The nearest point of the boundary.
    pub fn way_out(&self, point: Point) -> Option<Point> {
        let nearest = self.edges.iter().map(|edge| edge.nearest(point));
        nearest.min_by(|&a, &b| a.distance(point).total_cmp(&b.distance(point)))
    }

    pub(crate) fn forbids(&self, point: Point) -> bool {
        let crosses = |edge: &&Edge| {
            (edge.from.y > point.y) != (edge.to.y > point.y) && (edge.clearance(point) < 0.0) == (edge.normal.x > 0.0)
        };
        (self.edges.iter().filter(crosses).count() % 2 == 1) != self.encloses_free
    }

    /// Walls that keep a point free while it moves by at most `reach` along each axis. From a forbidden point they lead
    /// to the nearest free space. At a corner, the edge that faces `leaning` is taken.
    ///
    /// The nearest edge gives the first wall, and so does every further edge that still reaches into what is left.
    /// Edges that face away are hidden behind ones that do not.
    pub(crate) fn walls(&self, point: Point, reach: f64, leaning: Point, slack: f64) -> Vec<Wall> {
        let view = self.forbids(point).then(|| self.way_out(point)).flatten().unwrap_or(point);
        let clearance = reach + view.distance(point) + 2.0 * slack;
        let square =
            [(1.0, 0.0), (-1.0, 0.0), (0.0, 1.0), (0.0, -1.0)].map(|(x, y)| Wall { normal: Point { x, y }, clearance });
        let rank = |edge: &Edge| {
            edge.nearest(view).distance(view) - 1e-3 * edge.clearance(view) - 10.0 * slack * edge.normal.dot(leaning)
        };
        let mut facing: Vec<(f64, &Edge)> = (self.edges.iter())
            .filter(|edge| edge.clearance(view) >= -slack && edge.intrudes(point, &square, slack))
            .map(|edge| (rank(edge), edge))
            .collect();
        facing.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut walls = Vec::new();
        for (_, edge) in facing {
            if edge.intrudes(point, square.iter().chain(&walls), slack) {
                walls.push(Wall { normal: edge.normal, clearance: edge.clearance(point) });
            }
        }
        walls
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A block with a slot from the top and a hole.
    fn block(encloses_free: bool) -> Outline {
        let ring = |points: &[(i32, i32)]| points.iter().map(|&(x, y)| Point { x: x.into(), y: y.into() }).collect();
        let outer = ring(&[(0, 0), (12, 0), (10, 8), (6, 8), (7, 3), (4, 2), (4, 8), (0, 8)]);
        Outline::new(&[outer, ring(&[(1, 1), (1, 5), (3, 4)])], Bounds::default(), encloses_free)
    }

    #[test]
    fn whatever_the_walls_allow_is_free_and_a_free_point_may_stay() {
        let grid = |count: i32, step: f64, start: f64| {
            let along = move |index: i32| start + step * f64::from(index);
            (0..count * count).map(move |index| Point { x: along(index / count), y: along(index % count) })
        };
        for outline in [block(false), block(true)] {
            let mut allowed = 0;
            for point in grid(29, 0.5, -1.0) {
                let walls = outline.walls(point, 2.0, Point { x: 1.0, y: 0.0 }, 1e-9);
                assert!(outline.forbids(point) || walls.iter().all(|wall| wall.clearance > -1e-9), "{point:?}");
                for step in grid(11, 0.39, -1.97) {
                    if walls.iter().all(|wall| wall.normal.dot(step) + wall.clearance > 1e-6) {
                        allowed += 1;
                        assert!(
                            !outline.forbids(Point { x: point.x + step.x, y: point.y + step.y }),
                            "{point:?} {step:?}"
                        );
                    }
                }
            }
            assert!(allowed > 10_000);
        }
    }
}
